//! The text of a file while it is being edited.
//!
//! Each change is made twice: to the text, and to the value that the text holds. The new text is
//! then parsed as a load would parse it, and the change is rejected unless the two agree. That is
//! what catches an edit of a YAML anchor, which would also change every alias of it.

use std::sync::Arc;

use enhance_engine::read::value_of;
use enhance_runtime::origin::SourceText;
use enhance_runtime::path::Segment;
use enhance_runtime::value::Value;

use super::layout::{TextForm, layout_of};
use super::text::{LaidOutText, Splice};
use super::values::{is_same, put, take, value_at};
use super::{insert, remove};
use crate::config::{Format, Limits, read};

/// Changing a list parses the text for each element that comes or goes, so a longer list is rewritten.
const MOST_LIST_CHANGES: usize = 64;

#[derive(Clone)]
pub(super) struct Draft {
    format: Format,
    limits: Limits,
    /// With line feeds only.
    pub text: String,
    pub content: Value,
}

/// Why a change cannot be made safely.
#[derive(Clone, Copy)]
pub(super) enum Hazard {
    InsideAlias,
    /// YAML's `<<` brings the key in.
    Merged,
    /// Like the next, in a YAML text that may have an anchor.
    Anchored,
    ChangesOtherValues,
}

impl Draft {
    /// `None` if `text` has an error.
    pub fn parse(format: Format, limits: Limits, text: String) -> Option<Self> {
        let source = Arc::new(SourceText::new("", text.as_str()));
        let mut problems = Vec::new();
        let document = read::document(format, &source, &limits, &mut problems)?;
        problems.is_empty().then(|| Self {
            format,
            limits,
            text,
            content: value_of(&document.data),
        })
    }

    pub fn set(&self, path: &[Segment], value: &Value) -> Result<Self, Hazard> {
        let old = value_at(&self.content, path);
        if old.is_some_and(|old| is_same(old, value)) {
            return Ok(self.clone());
        }
        if let (Some(Value::List(old)), Value::List(new)) = (old, value)
            && let Some(edited) = self.edit_list(path, old, new)
        {
            return Ok(edited);
        }
        let mut expected = self.content.clone();
        put(&mut expected, path, value);
        let set_in = |draft: &Self| {
            let edited = draft.spliced(path, |text| insert::set(text, path, value))?;
            edited.filter(|edited| is_same(&edited.content, &expected)).ok_or(self.side_effect())
        };
        match old {
            // A table with a header or with dotted keys has no one span to replace.
            Some(Value::Map(_) | Value::List(_)) if self.format == Format::Toml => {
                set_in(self).or_else(|_| set_in(&self.remove(path)?))
            }
            _ => set_in(self),
        }
    }

    /// Keeps the elements of `old` that `new` starts with, and so their layout and their comments.
    fn edit_list(&self, path: &[Segment], old: &[Value], new: &[Value]) -> Option<Self> {
        let mut to_add = new;
        let mut to_remove = Vec::new();
        for (position, element) in old.iter().enumerate() {
            match to_add {
                [first, rest @ ..] if is_same(first, element) => to_add = rest,
                _ => to_remove.push(position),
            }
        }
        if old.is_empty() || to_add.len() + to_remove.len() > MOST_LIST_CHANGES {
            return None;
        }
        let at = |position| [path, &[Segment::Index(position)]].concat();
        let mut draft = self.clone();
        for (offset, element) in to_add.iter().enumerate() {
            draft = draft.set(&at(old.len() + offset), element).ok()?;
        }
        for position in to_remove.into_iter().rev() {
            draft = draft.remove(&at(position)).ok()?;
        }
        // The last `[[table]]` takes its list with it.
        value_at(&draft.content, path).is_some().then_some(draft)
    }

    /// Removes `path`, at which the content has a value.
    pub fn remove(&self, path: &[Segment]) -> Result<Self, Hazard> {
        let remove_once = |draft: &Self| draft.spliced(path, |text| remove::remove(text, path));
        let mut edited = remove_once(self)?.ok_or(Hazard::Merged)?;
        let is_key = matches!(path.last(), Some(Segment::Key(_)));
        while is_key && let Some(further) = remove_once(&edited)? {
            edited = further;
        }
        let mut expected = self.content.clone();
        take(&mut expected, path);
        // A TOML table that is written only in `a.b = 1` goes with its last key.
        for depth in (1..path.len()).rev() {
            let is_empty = |value: &Value| match value {
                Value::List(elements) => elements.is_empty(),
                value => value.as_map().is_some_and(|table| table.is_empty()),
            };
            let parent = &path[..depth];
            if value_at(&expected, parent).is_some_and(is_empty)
                && value_at(&edited.content, parent).is_none()
            {
                take(&mut expected, parent);
            }
        }
        // The key may have hidden one that `<<` brings in.
        if is_key && let Some(revealed) = value_at(&edited.content, path) {
            put(&mut expected, path, revealed);
        }
        if is_same(&edited.content, &expected) { Ok(edited) } else { Err(self.side_effect()) }
    }

    fn side_effect(&self) -> Hazard {
        let has_anchor = self.format == Format::Yaml && self.text.contains('&');
        if has_anchor { Hazard::Anchored } else { Hazard::ChangesOtherValues }
    }

    /// The draft after the splices that `plan` gives for `path`, or `None` if it gives none.
    fn spliced(
        &self,
        path: &[Segment],
        plan: impl FnOnce(&LaidOutText<'_>) -> Vec<Splice>,
    ) -> Result<Option<Self>, Hazard> {
        let lacks_line_end = !self.text.is_empty() && !self.text.ends_with('\n');
        let padded = if lacks_line_end { format!("{}\n", self.text) } else { self.text.clone() };
        let layout = layout_of(self.format, &padded).ok_or(Hazard::ChangesOtherValues)?;
        if layout.enclosing(path).value.form == TextForm::Alias {
            return Err(Hazard::InsideAlias);
        }
        let text = LaidOutText { text: &padded, format: self.format, layout };
        let splices = plan(&text);
        if splices.is_empty() {
            return Ok(None);
        }
        let mut edited = text.spliced(splices).ok_or(Hazard::ChangesOtherValues)?;
        if lacks_line_end && edited.ends_with('\n') {
            edited.pop();
        }
        Self::parse(self.format, self.limits, edited).map(Some).ok_or(self.side_effect())
    }
}
