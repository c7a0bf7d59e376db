//! Doc comments, read as rustdoc reads them and made harmless: raw HTML becomes text, its comments
//! are dropped, nothing is loaded from elsewhere, and links lead only to the web, to mail or within
//! the page.

mod escape;
mod rustdoc;
mod write;

use pulldown_cmark::{
    BrokenLink, CodeBlockKind, CowStr, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd,
};

use self::rustdoc::{is_item_name, language, without_disambiguator};
use self::write::{ProseStyle, ProseWriter};

pub(super) use self::escape::{code_block, code_span, escape_text};

/// Gives the anchor of the type that a doc comment names.
pub(super) type Resolve<'r> = &'r dyn Fn(&str) -> Option<String>;

/// A doc comment.
#[derive(Clone, Default)]
pub(super) struct Prose(Vec<Event<'static>>);

impl Prose {
    pub fn parse(markdown: &str, resolve: Resolve<'_>) -> Self {
        // Brackets that hold no name of an item, as in `list[0]`, are text.
        let intra_doc = |link: BrokenLink<'_>| {
            let name = link.reference.to_string();
            let is_item = is_item_name(&name) || resolve(&name).is_some();
            is_item.then(|| (name.into(), "".into()))
        };
        let options = Options::ENABLE_TABLES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_TASKLISTS;
        let mut sanitizer = Sanitizer::new(resolve);
        for event in Parser::new_with_broken_link_callback(markdown, options, Some(intra_doc)) {
            sanitizer.take(event.into_static());
        }
        Self(sanitizer.finish())
    }

    /// A doc comment as plain text, for a comment or a tooltip.
    pub fn plain(markdown: &str) -> String {
        ProseWriter::write(&Self::parse(markdown, &|_| None).0, ProseStyle::Plain)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_one_paragraph(&self) -> bool {
        let end = self.0.iter().position(|event| *event == Event::End(TagEnd::Paragraph));
        self.0.first() == Some(&Event::Start(Tag::Paragraph)) && end == Some(self.0.len() - 1)
    }

    /// The first paragraph, on one line.
    pub fn summary(&self) -> Self {
        let [Event::Start(Tag::Paragraph), rest @ ..] = &self.0[..] else { return Self::default() };
        let inline = rest.iter().take_while(|event| **event != Event::End(TagEnd::Paragraph));
        let unbroken = inline.map(|event| match event {
            Event::SoftBreak | Event::HardBreak => Event::Text(" ".into()),
            other => other.clone(),
        });
        Self(unbroken.collect())
    }

    /// A page holds many doc comments, so the anchors of footnotes start with that of their `owner`.
    /// Without one, a footnote's mark is not a link.
    pub fn html(&self, owner: Option<&str>) -> String {
        let linked = |event: &Event<'static>| match (event, owner) {
            (Event::FootnoteReference(number), Some(owner)) => Event::InlineHtml(
                format!(r##"<sup><a href="#{owner}~note-{number}">{number}</a></sup>"##).into(),
            ),
            (Event::Start(Tag::FootnoteDefinition(number)), Some(owner)) => {
                Event::InlineHtml(format!(r#"<sup id="{owner}~note-{number}">{number}"#).into())
            }
            (Event::FootnoteReference(number), None) => {
                Event::InlineHtml(format!("<sup>{number}</sup>").into())
            }
            (Event::End(TagEnd::FootnoteDefinition), _) => Event::InlineHtml("</sup>".into()),
            _ => event.clone(),
        };
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, self.0.iter().map(linked));
        html
    }

    pub fn markdown(&self) -> String {
        ProseWriter::write(&self.0, ProseStyle::Markdown)
    }

    /// A [summary](Self::summary) for a cell of a table.
    pub fn markdown_in_cell(&self) -> String {
        ProseWriter::write(&self.0, ProseStyle::Cell)
    }
}

struct Sanitizer<'r> {
    resolve: Resolve<'r>,
    events: Vec<Event<'static>>,
    /// For each link or image that is open, whether it was kept.
    links: Vec<bool>,
    /// Whether the code block that is open is Rust, and its text so far.
    code: Option<(bool, String)>,
    /// The block of raw HTML that is open.
    html: String,
    /// Whether the next text is an intra-doc link's own target, as in `[struct@Inner]`.
    is_at_item_name: bool,
    /// The labels of footnotes, in the order of their numbers.
    footnote_labels: Vec<String>,
    /// The footnotes so far, which go at the end.
    footnotes: Vec<Event<'static>>,
    /// Where the footnote that is open starts in `events`, and its label.
    open_footnote: Option<(usize, String)>,
}

impl<'r> Sanitizer<'r> {
    fn new(resolve: Resolve<'r>) -> Self {
        Self {
            resolve,
            events: Vec::new(),
            links: Vec::new(),
            code: None,
            html: String::new(),
            is_at_item_name: false,
            footnote_labels: Vec::new(),
            footnotes: Vec::new(),
            open_footnote: None,
        }
    }

    fn finish(mut self) -> Vec<Event<'static>> {
        self.events.append(&mut self.footnotes);
        self.events
    }

    fn footnote_number(&mut self, label: &str) -> CowStr<'static> {
        let label = label.to_lowercase();
        let known = self.footnote_labels.iter().position(|other| *other == label);
        let position = known.unwrap_or_else(|| {
            self.footnote_labels.push(label);
            self.footnote_labels.len() - 1
        });
        (position + 1).to_string().into()
    }

    fn end_footnote(&mut self) {
        let Some((start, label)) = self.open_footnote.take() else { return };
        let mut note = self.events.split_off(start);
        let at = usize::from(note.first() == Some(&Event::Start(Tag::Paragraph)));
        // The definition is left empty, as a mark at the start of the footnote's text.
        let mark = [
            Event::Start(Tag::FootnoteDefinition(self.footnote_number(&label))),
            Event::End(TagEnd::FootnoteDefinition),
            Event::Text(" ".into()),
        ];
        note.splice(at..at, mark);
        self.footnotes.append(&mut note);
    }

    fn take(&mut self, event: Event<'static>) {
        let is_item_name = std::mem::take(&mut self.is_at_item_name);
        let event = match (event, &mut self.code) {
            (Event::Text(text), Some((_, code))) => return code.push_str(&text),
            (Event::Text(name), _) if is_item_name => {
                Event::Text(without_disambiguator(&name).to_owned().into())
            }
            (Event::Code(name), _) if is_item_name => {
                Event::Code(without_disambiguator(&name).to_owned().into())
            }
            (Event::FootnoteReference(label), _) => {
                Event::FootnoteReference(self.footnote_number(&label))
            }
            (Event::Start(Tag::FootnoteDefinition(label)), _) => {
                self.open_footnote = Some((self.events.len(), label.to_string()));
                return;
            }
            (Event::End(TagEnd::FootnoteDefinition), _) => return self.end_footnote(),
            (Event::End(TagEnd::CodeBlock), _) => return self.end_code(),
            (Event::Start(Tag::CodeBlock(kind)), _) => {
                let language = language(&kind);
                self.code = Some((language == "rust", String::new()));
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language.into())))
            }
            (Event::Start(Tag::HtmlBlock), _) => return,
            (Event::Html(text), _) => return self.html.push_str(&text),
            (Event::End(TagEnd::HtmlBlock), _) => return self.end_html_block(),
            (Event::InlineHtml(text), _) => return self.take_html(&without_comments(&text)),
            (Event::Start(Tag::Heading { level, .. }), _) => {
                let classes = Vec::new();
                let attrs = Vec::new();
                Event::Start(Tag::Heading { level: demoted(level), id: None, classes, attrs })
            }
            (Event::End(TagEnd::Heading(level)), _) => Event::End(TagEnd::Heading(demoted(level))),
            (Event::Start(Tag::Link { link_type: LinkType::Email, dest_url, .. }), _) => {
                return self.start_link(&format!("mailto:{dest_url}"));
            }
            (
                Event::Start(Tag::Link {
                    link_type: LinkType::ShortcutUnknown | LinkType::CollapsedUnknown,
                    dest_url,
                    ..
                }),
                _,
            ) => {
                self.is_at_item_name = true;
                return self.start_link(&dest_url);
            }
            (Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }), _) => {
                return self.start_link(&dest_url);
            }
            (Event::End(TagEnd::Link | TagEnd::Image), _) => {
                if self.links.pop() == Some(true) {
                    self.events.push(Event::End(TagEnd::Link));
                }
                return;
            }
            (event, _) => event,
        };
        self.events.push(event);
    }

    fn end_html_block(&mut self) {
        let html = without_comments(&std::mem::take(&mut self.html));
        if !html.trim().is_empty() {
            self.events.push(Event::Start(Tag::Paragraph));
            self.take_html(html.trim());
            self.events.push(Event::End(TagEnd::Paragraph));
        }
    }

    fn take_html(&mut self, html: &str) {
        for line in html.split_inclusive('\n').filter(|line| !line.trim().is_empty()) {
            self.events.push(Event::Text(line.trim().to_owned().into()));
            if line.ends_with('\n') {
                self.events.push(Event::SoftBreak);
            }
        }
    }

    fn start_link(&mut self, target: &str) {
        let lowercase = target.to_ascii_lowercase();
        let is_web =
            ["https://", "http://", "mailto:"].iter().any(|scheme| lowercase.starts_with(scheme));
        let target = if is_web {
            Some(target.to_owned())
        } else {
            (self.resolve)(target).map(|anchor| format!("#{anchor}"))
        };
        let target = target.filter(|_| !self.links.contains(&true));
        self.links.push(target.is_some());
        if let Some(target) = target {
            self.events.push(Event::Start(Tag::Link {
                link_type: LinkType::Inline,
                dest_url: target.into(),
                title: CowStr::from(""),
                id: CowStr::from(""),
            }));
        }
    }

    fn end_code(&mut self) {
        let (is_rust, code) = self.code.take().unwrap_or_default();
        let shown = code.lines().filter_map(|line| match line.trim_start() {
            rest if is_rust && (rest == "#" || rest.starts_with("# ")) => None,
            rest if is_rust && rest.starts_with("##") => Some(line.replacen('#', "", 1) + "\n"),
            _ => Some(format!("{line}\n")),
        });
        self.events.push(Event::Text(shown.collect::<String>().into()));
        self.events.push(Event::End(TagEnd::CodeBlock));
    }
}

/// Moves a doc comment's headings below the page's own heading levels.
fn demoted(level: HeadingLevel) -> HeadingLevel {
    if level == HeadingLevel::H1 { HeadingLevel::H5 } else { HeadingLevel::H6 }
}

/// A comment that is never closed stays, as text.
fn without_comments(mut html: &str) -> String {
    let mut kept = String::new();
    while let Some((before, rest)) = html.split_once("<!--")
        && let Some((_, after)) = rest.split_once("-->")
    {
        kept.push_str(before);
        html = after;
    }
    kept + html
}
