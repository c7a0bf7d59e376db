//! The YAML parser's events, for loading. It also computes what aliases would cost, so
//! that a document over the limits is rejected before any of it is built.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use enhance_runtime::problem::{Problem, ProblemKind};
use granit_parser::{ErrorKind, Event as ParserEvent, Options, Parser, ScalarStyle, ScanError};

use super::mistakes::spacing_mistake;
use super::scalar::Tag;
use crate::config::limits::VALUE_COST;
use crate::config::read::builder::{BAD_ESCAPE, InputDocument};

pub(super) struct Event<'a> {
    pub kind: EventKind<'a>,
    pub span: Range<usize>,
    pub has_anchor: bool,
}

pub(super) enum EventKind<'a> {
    Scalar(Cow<'a, str>, Tag),
    ListStart,
    TableStart,
    End,
    /// The position of the first event of the anchored node.
    Alias(usize),
}

/// The size of a node once its aliases are expanded.
#[derive(Clone, Copy)]
struct ExpandedSize {
    first_event: usize,
    cost: usize,
    levels: usize,
}

struct Indent {
    /// The indentation of the innermost collection that has no brackets.
    block: Option<usize>,
    is_in_brackets: bool,
}

struct EventScanner<'a, 'd> {
    document: &'d InputDocument<'a>,
    events: Vec<Event<'a>>,
    /// The collections that are not yet closed, each with its anchor.
    open: Vec<(usize, ExpandedSize)>,
    /// One for each of `open`.
    indents: Vec<Indent>,
    anchors: HashMap<usize, ExpandedSize>,
    expansion: usize,
}

/// The events of the only document. They are balanced, and every alias follows the whole of its node.
pub(super) fn scan<'a>(document: &InputDocument<'a>) -> Result<Vec<Event<'a>>, Problem> {
    let mut options = Options::default();
    options.emit_comments = false;
    options.flow_nesting_limit = document.limits.depth.saturating_add(2);
    options.block_nesting_limit = options.flow_nesting_limit;

    let mut scanner = EventScanner {
        document,
        events: Vec::new(),
        open: Vec::new(),
        indents: Vec::new(),
        anchors: HashMap::new(),
        expansion: 0,
    };
    let mut has_started = false;
    for step in Parser::new_from_str_with_options(document.source.text(), options) {
        let (event, span) = step.map_err(|error| scanner.problem(&error))?;
        let span = span.byte_range().unwrap_or_default();
        if matches!(event, ParserEvent::DocumentStart { .. })
            && std::mem::replace(&mut has_started, true)
        {
            let problem = document
                .syntax(span, "a second document starts here, and a file may hold only one");
            return Err(
                problem.with_help("remove the `---`, or move what follows to a file of its own")
            );
        }
        scanner.add(event, span)?;
    }
    Ok(scanner.events)
}

impl<'a> EventScanner<'a, '_> {
    fn add(&mut self, event: ParserEvent<'a>, span: Range<usize>) -> Result<(), Problem> {
        let first_event = self.events.len();
        let size =
            |text: usize, levels| ExpandedSize { first_event, cost: VALUE_COST + text, levels };
        let has_anchor = matches!(
            event,
            ParserEvent::Scalar { anchor_id: 1.., .. }
                | ParserEvent::SequenceStart { anchor_id: 1.., .. }
                | ParserEvent::MappingStart { anchor_id: 1.., .. }
        );
        let kind = match event {
            ParserEvent::Scalar { value, style, anchor_id, tag, .. } => {
                if matches!(
                    style,
                    ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. }
                ) {
                    self.check_continuation(&span)?;
                }
                let tag = match (tag_name(tag.as_deref()), style) {
                    (None, ScalarStyle::Plain { .. }) => Some(Tag::Inferred),
                    (None, _) => Some(Tag::Text),
                    (Some(name), _) => Tag::named(name),
                };
                let tag = tag.ok_or_else(|| self.unknown_tag(&span))?;
                let value = if matches!(style, ScalarStyle::Plain { implicit: true, .. }) {
                    "".into()
                } else {
                    value
                };
                self.complete(anchor_id, size(value.len(), 0));
                EventKind::Scalar(value, tag)
            }
            ParserEvent::SequenceStart { anchor_id, tag, .. } => {
                self.start(anchor_id, tag.as_deref(), "seq", &span)?;
                EventKind::ListStart
            }
            ParserEvent::MappingStart { anchor_id, tag, .. } => {
                self.start(anchor_id, tag.as_deref(), "map", &span)?;
                EventKind::TableStart
            }
            ParserEvent::SequenceEnd { .. } | ParserEvent::MappingEnd { .. } => {
                self.indents.pop();
                if let Some((anchor, size)) = self.open.pop() {
                    self.complete(anchor, size);
                }
                EventKind::End
            }
            ParserEvent::Alias { anchor_id, .. } => self.alias(anchor_id, &span)?,
            _ => return Ok(()),
        };
        self.events.push(Event { kind, span, has_anchor });
        Ok(())
    }

    fn start(
        &mut self,
        anchor: usize,
        tag: Option<&granit_parser::Tag>,
        own_tag: &str,
        span: &Range<usize>,
    ) -> Result<(), Problem> {
        if tag_name(tag).is_some_and(|name| name != own_tag && name != Tag::NON_SPECIFIC) {
            return Err(self.unknown_tag(span));
        }
        if self.open.len() > self.document.limits.depth {
            return Err(self.document.too_deep(span.clone()));
        }
        let is_block =
            span.is_empty() && self.indents.last().is_none_or(|indent| !indent.is_in_brackets);
        let outer = self.indents.last().and_then(|indent| indent.block);
        let block = if is_block { Some(self.indent_of_block(span, own_tag)) } else { outer };
        self.indents.push(Indent { block, is_in_brackets: !is_block });
        self.open.push((
            anchor,
            ExpandedSize { first_event: self.events.len(), cost: VALUE_COST, levels: 1 },
        ));
        Ok(())
    }

    /// The column, from 0, of the first key or dash of the collection that starts at `span`.
    fn indent_of_block(&self, span: &Range<usize>, own_tag: &str) -> usize {
        let before = self.document.source.text().get(..span.start).unwrap_or_default();
        let line = &before[before.rfind('\n').map_or(0, |at| at + 1)..];
        // A list that is not indented under its key is reported to start after its dash.
        let is_past_dash = own_tag == "seq"
            && line.trim() == "-"
            && !self.document.source.text()[span.start..].starts_with("- ");
        if is_past_dash { line.len() - line.trim_start().len() } else { line.chars().count() }
    }

    /// The parser is lenient with indentation, for the sake of a `]` at the start of a line. But a
    /// quoted text that runs on unindented has lost its closing quote, and swallows the next keys.
    fn check_continuation(&self, span: &Range<usize>) -> Result<(), Problem> {
        let Some(block) = self.indents.last().and_then(|indent| indent.block) else {
            return Ok(());
        };
        let text = self.document.source.text().get(span.clone()).unwrap_or_default();
        let is_outside = |line: &str| {
            !line.trim().is_empty() && line.len() - line.trim_start_matches(' ').len() <= block
        };
        if !text.lines().skip(1).any(is_outside) {
            return Ok(());
        }
        let what = "this quote is not closed on its line, and the string does not continue on an indented one";
        let problem = self.document.syntax(span.start..span.start + 1, what);
        Err(problem
            .with_help("add the closing quote, or indent the lines that belong to the string"))
    }

    fn alias(&mut self, anchor: usize, span: &Range<usize>) -> Result<EventKind<'a>, Problem> {
        let limits = self.document.limits;
        let placed = |problem: Problem| problem.with_origin(self.document.place(span.clone()));
        let Some(&size) = self.anchors.get(&anchor) else {
            return Err(placed(Problem::new(
                ProblemKind::Cycle,
                "this alias is inside the value that it names",
            )));
        };
        self.expansion = self.expansion.saturating_add(size.cost);
        if self.expansion > limits.expansion {
            return Err(placed(limits.expands_too_far("aliases")));
        }
        if self.open.len() + size.levels > limits.depth.saturating_add(1) {
            return Err(self.document.too_deep(span.clone()));
        }
        self.complete(0, size);
        Ok(EventKind::Alias(size.first_event))
    }

    /// Counts a finished node towards its parent. The parser's anchor 0 means none.
    fn complete(&mut self, anchor: usize, size: ExpandedSize) {
        if anchor != 0 {
            self.anchors.insert(anchor, size);
        }
        if let Some((_, parent)) = self.open.last_mut() {
            parent.cost = parent.cost.saturating_add(size.cost);
            parent.levels = parent.levels.max(size.levels + 1);
        }
    }

    fn problem(&self, error: &ScanError) -> Problem {
        let at = error.marker().byte_offset().unwrap_or_default();
        let what = match error.kind() {
            ErrorKind::RecursionLimitExceeded => return self.document.too_deep(at..at + 1),
            ErrorKind::UnexpectedCharacter { .. } => {
                "this character cannot appear here; a string that starts with it needs quotes"
                    .to_owned()
            }
            ErrorKind::UnknownAnchor => {
                "this alias names no anchor above it; a string that starts with `*` needs quotes"
                    .to_owned()
            }
            ErrorKind::UnknownQuotedScalarEscape
            | ErrorKind::InvalidQuotedScalarHexEscape
            | ErrorKind::InvalidUnicodeEscape => BAD_ESCAPE.to_owned(),
            // The parser points at the value above the line with the tab.
            ErrorKind::TabInPlainScalar => match spacing_mistake(self.document, at..usize::MAX) {
                Some(problem) => return problem,
                None => error.info(),
            },
            _ => match self.earlier_mistake(at) {
                Some(problem) => return problem,
                None => error.info(),
            },
        };
        self.document.syntax(at..at + 1, &what)
    }

    /// The cause of an error at `at`, if it is white space since the last value that was read well.
    fn earlier_mistake(&self, at: usize) -> Option<Problem> {
        if self.indents.last().is_some_and(|indent| indent.is_in_brackets) {
            return None;
        }
        let last = self.events.iter().rfind(|event| !event.span.is_empty());
        let start = match last {
            // A string without quotes may have swallowed the lines after it.
            Some(Event { kind: EventKind::Scalar(_, Tag::Inferred), span, .. }) => span.start,
            Some(Event { span, .. }) => span.end,
            None => 0,
        };
        spacing_mistake(self.document, start.min(at)..at)
    }

    fn unknown_tag(&self, span: &Range<usize>) -> Problem {
        self.document
            .syntax(span.clone(), "this value has a tag that is unknown or does not fit it")
            .with_note(
                "the tags are `!!str`, `!!int`, `!!float`, `!!bool`, `!!null`, `!!seq` and `!!map`",
            )
            .with_help("remove the tag, or put quotes around a string that starts with `!`")
    }
}

/// A core tag's name, `!` for the non-specific tag, and the empty name for any other.
fn tag_name(tag: Option<&granit_parser::Tag>) -> Option<&str> {
    tag.map(|tag| match tag.parts() {
        ("", "!") | ("!", "") => Tag::NON_SPECIFIC,
        _ => tag.core_suffix().unwrap_or_default(),
    })
}
