//! A page as a tree, which HTML and Markdown both write. Only their writers make markup, so all
//! text here is just text.

mod html;
mod markdown;

use super::prose::Prose;

pub(super) struct Page {
    pub title: String,
    pub version: Option<String>,
    pub chapters: Vec<Chapter>,
}

/// A group of topics in the table of contents.
pub(super) struct Chapter {
    pub title: &'static str,
    pub topics: Vec<Topic>,
}

/// A section of the page, with a heading.
#[derive(Default)]
pub(super) struct Topic {
    /// Its own anchor, and then any others that lead here.
    pub anchors: Vec<String>,
    pub title: String,
    /// Whether the title is a name in code.
    pub is_code: bool,
    /// Words after the title, which tell it from another topic with the same one.
    pub qualifier: Option<String>,
    /// What the topic is about, such as "setting".
    pub category: &'static str,
    /// What search results call it, where the title would not be enough.
    pub full_name: Option<String>,
    pub badges: Vec<Badge>,
    pub blocks: Vec<PageBlock>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Badge {
    Required,
    ReadOnly,
    Secret,
    Deprecated,
    Incubating,
    Default,
    NotApplied,
    SetByUser,
}

impl Badge {
    fn label(self) -> &'static str {
        match self {
            Self::Required => "required",
            Self::ReadOnly => "read-only",
            Self::Secret => "secret",
            Self::Deprecated => "deprecated",
            Self::Incubating => "incubating",
            Self::Default => "default",
            Self::NotApplied => "not applied",
            Self::SetByUser => "set by you",
        }
    }
}

pub(super) enum PageBlock {
    Prose(Prose),
    Paragraph(Phrase),
    Facts(Vec<(&'static str, Phrase)>),
    /// Facts that take as few lines as they can.
    Brief(Vec<(&'static str, Phrase)>),
    Samples(CodeSamples),
    Table(PageTable),
    /// A subheading for the blocks that follow.
    Heading(&'static str),
    Topics(Vec<Topic>),
}

/// One example in several syntaxes, which HTML shows as tabs.
pub(super) struct CodeSamples {
    pub all: Vec<CodeSample>,
    pub in_markdown: MarkdownSamples,
}

pub(super) struct CodeSample {
    pub label: &'static str,
    pub language: &'static str,
    pub code: String,
}

/// What Markdown, which has no tabs, shows of an example.
pub(super) enum MarkdownSamples {
    First,
    /// The first syntax, shortened to this.
    OneLine(String),
    /// Every syntax, each of which is one line.
    All,
}

pub(super) struct PageTable {
    pub head: &'static [&'static str],
    pub rows: Vec<PageRow>,
}

pub(super) struct PageRow {
    /// An anchor and a name, for a row that search finds.
    pub target: Option<(String, String)>,
    pub cells: Vec<Phrase>,
    /// Whether it shows a value that the user set.
    pub is_highlighted: bool,
}

impl From<Vec<Phrase>> for PageRow {
    fn from(cells: Vec<Phrase>) -> Self {
        Self { target: None, cells, is_highlighted: false }
    }
}

/// Running text.
#[derive(Clone, Default)]
pub(super) struct Phrase(Vec<PhraseSpan>);

#[derive(Clone)]
enum PhraseSpan {
    Text(String),
    Code(String),
    /// A name in code, and the anchor that it leads to.
    Link(String, String),
    /// An environment variable, and the example value that Markdown shows with it.
    Variable(String, String),
    Summary(Prose),
    /// Something that no longer holds.
    Struck(Phrase),
    Badge(Badge),
    /// Something less important, on a line of its own.
    Aside(Phrase),
}

impl Phrase {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the library's own text, in which backticks mark code. Never pass a user's text.
    pub fn words(mut self, words: &str) -> Self {
        for (position, part) in words.split('`').enumerate() {
            self = if position % 2 == 0 { self.text(part) } else { self.code(part) };
        }
        self
    }

    pub fn text(mut self, text: &str) -> Self {
        match self.0.last_mut() {
            _ if text.is_empty() => {}
            Some(PhraseSpan::Text(before)) => before.push_str(text),
            _ => self.0.push(PhraseSpan::Text(text.to_owned())),
        }
        self
    }

    pub fn code(self, code: impl Into<String>) -> Self {
        self.with(PhraseSpan::Code(code.into()))
    }

    pub fn link(self, name: impl Into<String>, anchor: String) -> Self {
        self.with(PhraseSpan::Link(name.into(), anchor))
    }

    pub fn variable(self, name: String, example: String) -> Self {
        self.with(PhraseSpan::Variable(name, example))
    }

    pub fn struck(self) -> Self {
        Self::new().with(PhraseSpan::Struck(self))
    }

    pub fn summary(self, prose: &Prose) -> Self {
        self.with(PhraseSpan::Summary(prose.summary()))
    }

    pub fn badge(self, badge: Badge) -> Self {
        let gap = if self.is_empty() { "" } else { " " };
        self.text(gap).with(PhraseSpan::Badge(badge))
    }

    pub fn aside(self, aside: Self) -> Self {
        self.with(PhraseSpan::Aside(aside))
    }

    pub fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    /// Adds `parts`, with `separator` between them.
    pub fn list(mut self, parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        for (position, part) in parts.into_iter().enumerate() {
            if position > 0 {
                self = self.text(separator);
            }
            self = self.then(part);
        }
        self
    }

    /// Adds names in code, with commas between them.
    pub fn codes<S: Into<String>>(self, names: impl IntoIterator<Item = S>) -> Self {
        self.list(names.into_iter().map(|name| Self::new().code(name)), ", ")
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|span| matches!(span, PhraseSpan::Summary(prose) if prose.is_empty()))
    }

    fn with(mut self, span: PhraseSpan) -> Self {
        self.0.push(span);
        self
    }
}

impl From<&str> for Phrase {
    fn from(words: &str) -> Self {
        Self::new().words(words)
    }
}

impl Topic {
    /// A topic about something that has a name in code.
    pub fn named(category: &'static str, name: impl Into<String>, anchor: String) -> Self {
        Self {
            anchors: vec![anchor],
            title: name.into(),
            is_code: true,
            category,
            ..Self::default()
        }
    }

    /// A topic with one of the library's own titles.
    pub fn titled(category: &'static str, title: &str, anchor: &str) -> Self {
        Self { is_code: false, ..Self::named(category, title, anchor.to_owned()) }
    }

    pub fn prose(&mut self, prose: Prose) {
        if !prose.is_empty() {
            self.blocks.push(PageBlock::Prose(prose));
        }
    }

    /// Adds the facts that are not empty.
    pub fn facts(&mut self, facts: impl IntoIterator<Item = (&'static str, Phrase)>) {
        let facts: Vec<_> = facts.into_iter().filter(|(_, fact)| !fact.is_empty()).collect();
        if !facts.is_empty() {
            self.blocks.push(PageBlock::Facts(facts));
        }
    }

    /// Adds an example. Markdown shows `one_line`, or else the first sample.
    pub fn samples(&mut self, all: Vec<CodeSample>, one_line: Option<String>) {
        if !all.is_empty() {
            let in_markdown = one_line.map_or(MarkdownSamples::First, MarkdownSamples::OneLine);
            self.blocks.push(PageBlock::Samples(CodeSamples { all, in_markdown }));
        }
    }

    /// Adds an example whose samples are all short enough for Markdown to show.
    pub fn all_samples(&mut self, all: Vec<CodeSample>) {
        if !all.is_empty() {
            self.blocks
                .push(PageBlock::Samples(CodeSamples { all, in_markdown: MarkdownSamples::All }));
        }
    }

    /// Adds a table under a heading, unless it has no rows.
    pub fn table(
        &mut self,
        heading: &'static str,
        head: &'static [&'static str],
        rows: Vec<PageRow>,
    ) {
        if !rows.is_empty() {
            self.blocks
                .extend([PageBlock::Heading(heading), PageBlock::Table(PageTable { head, rows })]);
        }
    }

    /// Adds topics under a heading, unless there are none.
    pub fn topics(&mut self, heading: &'static str, topics: Vec<Topic>) {
        if !topics.is_empty() {
            self.blocks.extend([PageBlock::Heading(heading), PageBlock::Topics(topics)]);
        }
    }

    fn subtopics(&self) -> impl Iterator<Item = &Self> {
        self.blocks.iter().flat_map(|block| match block {
            PageBlock::Topics(topics) => &topics[..],
            _ => &[],
        })
    }

    fn anchor(&self) -> &str {
        self.anchors.first().map_or("", String::as_str)
    }
}

impl PageTable {
    /// The positions of the columns in which some row has something.
    fn used_columns(&self) -> Vec<usize> {
        let is_used = |at: &usize| self.rows.iter().any(|row| !row.cells[*at].is_empty());
        (0..self.head.len()).filter(is_used).collect()
    }
}

/// `name` as a part of an anchor. No two names give the same one, and none gives a dot.
pub(super) fn anchor_word(name: &str) -> String {
    let escape = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' => char::from(byte).to_string(),
        _ => format!("~{byte:02x}"),
    };
    name.bytes().map(escape).collect()
}

/// The anchor of an element or a value.
pub(super) fn path_anchor(category: &str, path: &str) -> String {
    let words: Vec<_> = path.split('.').map(anchor_word).collect();
    format!("{category}-{}", words.join("."))
}
