//! TOML's rules on which tables may be added to, and when.

use std::borrow::Cow;
use std::mem;
use std::ops::Range;

use enhance_runtime::data::{Data, Entry};
use enhance_runtime::origin::{Origin, Written};

use crate::config::read::builder::{InputDocument, TableEntries, styled};

/// One part of a dotted key.
pub(super) struct KeyPart<'a> {
    pub name: Cow<'a, str>,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TableId(usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Header {
    /// `[table]`
    Table,
    /// `[[element]]`
    Element,
}

/// How a table was defined, which decides what may be added to it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum TableKind {
    /// By its own header or braces.
    #[default]
    Declared,
    /// As the parent in a header, so its own header may still follow.
    Implied,
    /// As the parent in a dotted key.
    Dotted,
}

#[derive(Default)]
struct OpenTable {
    entries: TableEntries,
    /// The entries that later lines can still add to, by their positions, which ascend. Their
    /// data is filled in at the end.
    children: Vec<(usize, Child)>,
    kind: TableKind,
    depth: usize,
}

enum Child {
    Table(TableId),
    Elements(Vec<(TableId, Origin)>),
}

/// Every table that is still open to additions.
pub(super) struct Tables<'a> {
    pub document: InputDocument<'a>,
    all: Vec<OpenTable>,
}

impl<'a> Tables<'a> {
    pub const ROOT: TableId = TableId(0);
    /// Receives the keys under an invalid header.
    pub const DISCARDED: TableId = TableId(1);

    pub fn new(document: InputDocument<'a>) -> Self {
        Self { document, all: vec![OpenTable::default(), OpenTable::default()] }
    }

    pub fn depth(&self, table: TableId) -> usize {
        self.all[table.0].depth
    }

    pub fn open_inline(&mut self) -> TableId {
        self.create(TableKind::Declared, 0)
    }

    /// An inline table is complete at its closing brace, and all later tables lie inside it.
    pub fn take_inline(&mut self, table: TableId) -> Vec<Entry> {
        let entries = self.take(table);
        self.all.truncate(table.0);
        entries
    }

    /// The finished entries of `table`.
    pub fn take(&mut self, table: TableId) -> Vec<Entry> {
        let OpenTable { entries, children, .. } = mem::take(&mut self.all[table.0]);
        let mut entries = entries.list;
        for (position, child) in children {
            entries[position].item.data = match child {
                Child::Table(table) => Data::Table(self.take(table)),
                Child::Elements(elements) => Data::List(
                    elements
                        .into_iter()
                        .map(|(table, origin)| Data::Table(self.take(table)).at(origin))
                        .collect(),
                ),
            };
        }
        entries
    }

    /// Adds `keys = data`, where the value ends at `end`.
    #[inline(always)]
    pub fn insert(
        &mut self,
        mut table: TableId,
        keys: &[KeyPart<'_>],
        data: Data,
        written: Written,
        end: usize,
    ) {
        let Some((last, parents)) = split_last_key(keys) else { return };
        let start = keys[0].span.start;
        for key in parents {
            match self.descend(table, key, TableKind::Dotted, start..key.span.end) {
                Some(inner) => table = inner,
                None => return,
            }
        }
        let item = styled(data, written, self.document.entry(&(start..last.span.end), end));
        self.all[table.0].entries.insert(&last.name, &last.span, item, &mut self.document);
    }

    /// The table that the header at `span` starts, unless the header is invalid.
    pub fn open_section(
        &mut self,
        header: Header,
        keys: &[KeyPart<'_>],
        span: Range<usize>,
    ) -> Option<TableId> {
        let (last, parents) = split_last_key(keys)?;
        let implied = |table, key| self.descend(table, key, TableKind::Implied, span.clone());
        let parent = parents.iter().try_fold(Self::ROOT, implied)?;
        let origin = self.document.entry(&span, span.end);
        let depth = self.depth(parent) + if header == Header::Element { 2 } else { 1 };
        let Some(position) = self.all[parent.0].entries.position(&last.name) else {
            let table = self.create(TableKind::Declared, depth);
            let child = match header {
                Header::Table => Child::Table(table),
                Header::Element => Child::Elements(vec![(table, origin.clone())]),
            };
            self.attach(parent, last, child, origin);
            return Some(table);
        };
        let next = TableId(self.all.len());
        let existing = match self.child(parent, position) {
            Some(Child::Elements(elements)) if header == Header::Element => {
                elements.push((next, origin));
                return Some(self.create(TableKind::Declared, depth));
            }
            Some(Child::Table(table)) if header == Header::Table => Some(*table),
            _ => None,
        };
        let Some(table) = existing.filter(|table| self.all[table.0].kind == TableKind::Implied)
        else {
            return self.report_duplicate(parent, position, last, &span);
        };
        self.all[table.0].kind = TableKind::Declared;
        self.all[parent.0].entries.list[position].item.origin = origin;
        Some(table)
    }

    /// Steps to the table that `key` names in a header or a dotted key, creating it if need be.
    fn descend(
        &mut self,
        parent: TableId,
        key: &KeyPart<'_>,
        kind: TableKind,
        span: Range<usize>,
    ) -> Option<TableId> {
        let Some(position) = self.all[parent.0].entries.position(&key.name) else {
            let table = self.create(kind, self.depth(parent) + 1);
            self.attach(parent, key, Child::Table(table), self.document.entry(&span, span.end));
            return Some(table);
        };
        let found = self.child(parent, position).and_then(|child| match child {
            Child::Table(table) => Some(*table),
            Child::Elements(elements) => elements.last().map(|(table, _)| *table),
        });
        match found {
            Some(table) if kind == TableKind::Implied => Some(table),
            Some(table) if self.all[table.0].kind != TableKind::Declared => {
                self.all[table.0].kind = TableKind::Dotted;
                Some(table)
            }
            _ => self.report_duplicate(parent, position, key, &span),
        }
    }

    fn create(&mut self, kind: TableKind, depth: usize) -> TableId {
        // Neighbouring tables tend to be alike, and growing a list step by step is slow.
        let neighbour = self.all.last().filter(|table| table.depth == depth);
        let entries = TableEntries::sized_like(neighbour.map(|table| &table.entries));
        self.all.push(OpenTable { entries, kind, depth, children: Vec::new() });
        TableId(self.all.len() - 1)
    }

    fn attach(&mut self, parent: TableId, key: &KeyPart<'_>, child: Child, origin: Origin) {
        let parent = &mut self.all[parent.0];
        parent.children.push((parent.entries.list.len(), child));
        parent.entries.push(&key.name, Data::Empty.at(origin));
    }

    fn child(&mut self, parent: TableId, position: usize) -> Option<&mut Child> {
        let children = &mut self.all[parent.0].children;
        let found = children.binary_search_by_key(&position, |(position, _)| *position).ok()?;
        Some(&mut children[found].1)
    }

    fn report_duplicate(
        &mut self,
        parent: TableId,
        position: usize,
        key: &KeyPart<'_>,
        span: &Range<usize>,
    ) -> Option<TableId> {
        let first = &self.all[parent.0].entries.list[position].item.origin;
        self.document.duplicate(&key.name, span, first);
        None
    }
}

/// The last key and its parents. The parser substitutes an empty key for one that is missing, and
/// has reported it.
fn split_last_key<'k, 'a>(keys: &'k [KeyPart<'a>]) -> Option<(&'k KeyPart<'a>, &'k [KeyPart<'a>])> {
    keys.split_last().filter(|_| keys.iter().all(|key| !key.span.is_empty()))
}
