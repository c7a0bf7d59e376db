//! Doc comments, read as rustdoc reads them and made harmless: raw HTML becomes text, nothing is
//! loaded from elsewhere, and links lead only to the web, to mail or within the page.

mod escape;
mod write;

use pulldown_cmark::{
    BrokenLink, CodeBlockKind, CowStr, Event, HeadingLevel, LinkType, Options, Parser, Tag, TagEnd,
};

use self::write::{ProseStyle, ProseWriter};

pub(super) use self::escape::{code_span, escape_text};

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
            let is_item = name.starts_with('`') || name.contains("::") || resolve(&name).is_some();
            is_item.then(|| (name.into(), "".into()))
        };
        let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
        let mut sanitizer =
            Sanitizer { resolve, events: Vec::new(), links: Vec::new(), code: None };
        for event in Parser::new_with_broken_link_callback(markdown, options, Some(intra_doc)) {
            sanitizer.take(event.into_static());
        }
        Self(sanitizer.events)
    }

    /// A doc comment as plain text, for a comment or a tooltip.
    pub fn plain(markdown: &str) -> String {
        ProseWriter::write(&Self::parse(markdown, &|_| None).0, ProseStyle::Plain)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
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

    pub fn html(&self) -> String {
        let mut html = String::new();
        pulldown_cmark::html::push_html(&mut html, self.0.iter().cloned());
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
}

impl Sanitizer<'_> {
    fn take(&mut self, event: Event<'static>) {
        let event = match (event, &mut self.code) {
            (Event::Text(text), Some((_, code))) => return code.push_str(&text),
            (Event::End(TagEnd::CodeBlock), _) => return self.end_code(),
            (Event::Start(Tag::CodeBlock(kind)), _) => {
                let language = language(&kind);
                self.code = Some((language == "rust", String::new()));
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language.into())))
            }
            (Event::Start(Tag::HtmlBlock), _) => Event::Start(Tag::Paragraph),
            (Event::End(TagEnd::HtmlBlock), _) => {
                self.events.pop_if(|last| *last == Event::SoftBreak);
                Event::End(TagEnd::Paragraph)
            }
            (Event::Html(text) | Event::InlineHtml(text), _) => return self.take_html(&text),
            (Event::Start(Tag::Heading { level, .. }), _) => {
                let classes = Vec::new();
                let attrs = Vec::new();
                Event::Start(Tag::Heading { level: demoted(level), id: None, classes, attrs })
            }
            (Event::End(TagEnd::Heading(level)), _) => Event::End(TagEnd::Heading(demoted(level))),
            (Event::Start(Tag::Link { link_type: LinkType::Email, dest_url, .. }), _) => {
                return self.start_link(&format!("mailto:{dest_url}"));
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

    fn take_html(&mut self, html: &str) {
        for line in html.split_inclusive('\n').filter(|line| !line.trim().is_empty()) {
            self.events.push(Event::Text(line.trim().to_owned().into()));
            if line.ends_with('\n') {
                self.events.push(Event::SoftBreak);
            }
        }
    }

    fn start_link(&mut self, target: &str) {
        let is_web =
            ["https://", "http://", "mailto:"].iter().any(|scheme| target.starts_with(scheme));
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

/// As in rustdoc, a block is Rust unless it names something else.
fn language(kind: &CodeBlockKind<'_>) -> String {
    const FOR_TESTS: [&str; 6] =
        ["ignore", "no_run", "should_panic", "compile_fail", "edition", "standalone_crate"];
    let CodeBlockKind::Fenced(info) = kind else { return "rust".to_owned() };
    let mut words = info.split([',', ' ']).filter(|word| !word.is_empty());
    match words.find(|word| !FOR_TESTS.iter().any(|known| word.starts_with(known))) {
        Some(word) if word.chars().all(|c| c.is_ascii_alphanumeric()) => word.to_owned(),
        Some(_) => "text".to_owned(),
        None => "rust".to_owned(),
    }
}
