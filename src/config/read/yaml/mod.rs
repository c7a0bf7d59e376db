//! YAML 1.2, with anchors and merge keys. A key is the text that was written, whatever it looks like.

mod events;
mod mistakes;
mod scalar;
#[cfg(feature = "edit")]
pub(super) mod tokens;

use std::mem;
use std::ops::Range;
use std::sync::Arc;

use enhance_engine::write::written_string;
use enhance_runtime::data::{Data, Entry, Item};
use enhance_runtime::origin::{Origin, SourceText, Written};
use enhance_runtime::problem::Problem;
use enhance_runtime::value::Value;

use self::events::{Event, EventKind};
use self::scalar::Tag;
use super::builder::{InputDocument, TableEntries, styled};
use crate::config::{Format, Limits};

const MERGE_KEY: &str = "<<";
/// As in Docker Compose, a top-level key that starts so may exist only to define anchors.
const HOLDER_PREFIX: &str = "x-";

pub(super) fn parse(source: &Arc<SourceText>, limits: &Limits) -> (Option<Item>, Vec<Problem>) {
    let document = InputDocument::new(Format::Yaml, source, limits);
    let events = match events::scan(&document) {
        Ok(events) => events,
        Err(problem) => return (None, vec![problem]),
    };
    // `title:x` alone is valid YAML: a document that is one string.
    if let [Event { kind: EventKind::Scalar(_, Tag::Inferred), span, .. }] = &events[..]
        && let Some(problem) = mistakes::spacing_mistake(&document, span.clone())
    {
        return (None, vec![problem]);
    }
    let mut builder = YamlBuilder { document, events: &events, next: 0, end: 0 };
    let content = builder.peek().map(|first| builder.element(first));
    (content, builder.document.into_problems())
}

struct YamlBuilder<'a> {
    document: InputDocument<'a>,
    events: &'a [Event<'a>],
    next: usize,
    /// Where the last value ended in the text.
    end: usize,
}

/// What a table's `<<` brings in.
struct Merge {
    origin: Origin,
    /// How many of the table's own entries come before it.
    position: usize,
    entries: Vec<Entry>,
}

impl<'a> YamlBuilder<'a> {
    /// The first event of the next node, unless its collection ends here.
    fn peek(&mut self) -> Option<&'a Event<'a>> {
        let event = self.events.get(self.next)?;
        if !matches!(event.kind, EventKind::End) {
            return Some(event);
        }
        // A block ends wherever the next one starts; only a bracket is part of the value.
        if matches!(self.document.source.text().get(event.span.clone()), Some("]" | "}")) {
            self.end = event.span.end;
        }
        self.next += 1;
        None
    }

    fn element(&mut self, first: &Event<'_>) -> Item {
        let position = self.next;
        let data = self.value();
        let origin = self.document.place(first.span.start..self.end.max(first.span.start));
        let written = match self.written(position, &data) {
            // A dash with nothing after it is not a section.
            Written::Blank => Written::Plainly,
            written => written,
        };
        styled(data, written, origin)
    }

    /// How `data`, which was read from the event at `position`, was written.
    fn written(&self, position: usize, data: &Data) -> Written {
        let (Some(event), Data::Value(value)) = (self.events.get(position), data) else {
            return Written::Plainly;
        };
        match (&event.kind, value) {
            (EventKind::Alias(first_event), _) => self.written(*first_event, data),
            (EventKind::Scalar(text, Tag::Inferred), Value::Null) if text.is_empty() => {
                Written::Blank
            }
            (EventKind::Scalar(text, _), Value::Bool(_) | Value::Number(_)) => {
                scalar::written(text)
            }
            (_, Value::String(decoded)) => {
                let raw = self.document.source.text().get(event.span.clone());
                written_string(raw.unwrap_or_default(), decoded)
            }
            _ => Written::Plainly,
        }
    }

    fn value(&mut self) -> Data {
        let Some(Event { kind, span, .. }) = self.events.get(self.next) else {
            return Data::Value(Value::Null);
        };
        self.next += 1;
        match kind {
            EventKind::Scalar(text, tag) => {
                if !span.is_empty() {
                    self.end = span.end;
                }
                Data::Value(tag.resolve(text).unwrap_or_else(|| {
                    self.report_syntax(span, "the value is not of the type that its tag names");
                    Value::Null
                }))
            }
            EventKind::ListStart => {
                let mut elements = Vec::new();
                while let Some(first) = self.peek() {
                    elements.push(self.element(first));
                }
                Data::List(elements)
            }
            EventKind::TableStart => self.table(),
            EventKind::Alias(first_event) => {
                // The anchored node's own mistakes were reported where it is defined.
                let was_rereading = mem::replace(&mut self.document.is_rereading, true);
                let resume = mem::replace(&mut self.next, *first_event);
                let data = self.value();
                self.document.is_rereading = was_rereading;
                self.next = resume;
                self.end = span.end;
                data
            }
            EventKind::End => Data::Value(Value::Null),
        }
    }

    fn table(&mut self) -> Data {
        let mut own = TableEntries::default();
        let mut merge: Option<Merge> = None;
        let is_outermost = self.next == 1;
        while let Some(Event { kind, span, .. }) = self.peek() {
            let kind = if let EventKind::Alias(first_event) = kind {
                &self.events[*first_event].kind
            } else {
                kind
            };
            let EventKind::Scalar(key, tag) = kind else {
                self.report_syntax(span, "a key must be a string, not a list or a table");
                // Skips the key and its value.
                self.value();
                self.value();
                continue;
            };
            self.next += 1;
            self.end = span.end;
            if *tag == Tag::Inferred && key.starts_with(mistakes::NO_BREAK_SPACES) {
                self.report_syntax(span, mistakes::NO_BREAK_SPACE);
            }
            let position = self.next;
            let data = self.value();
            let holds_anchor = is_outermost
                && key.starts_with(HOLDER_PREFIX)
                && self.events[position..self.next].iter().any(|event| event.has_anchor);
            let written =
                if holds_anchor { Written::AnchorHolder } else { self.written(position, &data) };
            let origin = self.document.entry(span, self.end);
            match &merge {
                _ if key != MERGE_KEY || *tag != Tag::Inferred => {
                    let item = styled(data, written, origin);
                    own.insert(key.as_ref(), span, item, &mut self.document);
                }
                Some(first) => self.document.duplicate(key, span, &first.origin),
                None => {
                    merge = Some(Merge {
                        origin,
                        position: own.list.len(),
                        entries: self.merged(data, span),
                    })
                }
            }
        }
        Data::Table(match merge {
            Some(merge) => merge.apply(own.list),
            None => own.list,
        })
    }

    fn merged(&mut self, value: Data, key: &Range<usize>) -> Vec<Entry> {
        let tables = match value {
            Data::List(elements) => elements.into_iter().map(|element| element.data).collect(),
            single => vec![single],
        };
        let mut entries = Vec::new();
        // Only the schema knows that two spellings are one key, so each entry records its precedence.
        let mut last_order = 0_u8;
        for table in tables {
            let Data::Table(mut more) = table else {
                self.report_syntax(key, "`<<` takes a table or a list of tables");
                continue;
            };
            let first_order = last_order.saturating_add(1);
            for style in more.iter_mut().filter_map(|entry| entry.item.origin.style_mut()) {
                style.merge_order = style.merge_order.saturating_add(first_order);
                last_order = last_order.max(style.merge_order);
            }
            entries.append(&mut more);
        }
        entries
    }

    fn report_syntax(&mut self, span: &Range<usize>, what: &str) {
        self.document.report(|document| document.syntax(span.clone(), what));
    }
}

impl Merge {
    /// The table's own entries beat merged ones, and earlier merged tables beat later ones.
    fn apply(self, mut own: Vec<Entry>) -> Vec<Entry> {
        let later = own.split_off(self.position);
        let mut all = TableEntries::default();
        for Entry { key, item } in own.into_iter().chain(self.entries) {
            if all.position(&key).is_none() {
                all.push(&key, item);
            }
        }
        for Entry { key, item } in later {
            match all.position(&key) {
                Some(position) => all.list[position].item = item,
                None => all.push(&key, item),
            }
        }
        all.list
    }
}
