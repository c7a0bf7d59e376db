//! Computing the result of each template.
//!
//! Only the engine knows what merging makes of a value, such as where a relative path leads. So the
//! layers are *rehearsed*: written without their *templates*, the strings that contain `${`, and
//! then undone. During a rehearsal, each template reads the target and its result is written too.
//!
//! ```toml
//! url = "https://${host}/"  # 3. reads "a.example"
//! host = "${name}.example"  # 2. reads "a"
//! name = "a"                # 1. is written as it is
//! ```
//!
//! A list or a table cannot be written out of turn, since its place among the layers matters. Nor
//! can a part of a `Property`, which a rehearsal evaluates only once. A template that reads such a
//! result waits for the next rehearsal, which includes it.

use std::collections::HashMap;

use enhance_engine::read::{Export, View, unstable_reads, value_of};
use enhance_engine::secrecy::{CopiedValue, Sensitivity, made_from, sensitivity_at};
use enhance_engine::write::Cursor;
use enhance_runtime::data::{Data, Item};
use enhance_runtime::path::{Segment, print_path};
use enhance_runtime::problem::{Problem, ProblemKind, Result};
use enhance_runtime::secrecy::MASK;
use enhance_runtime::value::{Map, Value};

use super::plan::{ExpansionPlan, OwnReference};
use super::spot::{KeyRole, Spot};
use super::templates::item_at;
use super::templates::{Template, Unfinished, filled};
use super::text::TextExpansion;
use crate::config::interpolate::Interpolator;
use crate::config::layer::Layer;

/// Where the paths of a source lead.
#[derive(Clone, Copy)]
pub(in crate::config) enum PathRoot<'a> {
    /// Into the target. A loop reads the earlier layer.
    Node,
    /// Into a model, in which the target is at `path`. A loop is an error.
    Element { path: &'a [Segment], input: &'a dyn Fn(&[Segment]) -> Option<CopiedValue> },
}

impl<'a> PathRoot<'a> {
    fn path(self) -> &'a [Segment] {
        match self {
            Self::Node => &[],
            Self::Element { path, .. } => path,
        }
    }
}

pub(super) struct ExpandedTemplates {
    /// For each template, unless it failed or is overridden.
    pub results: Vec<Option<Item>>,
    /// Each with the index of its template.
    pub problems: Vec<(usize, Problem)>,
    pub warnings: Vec<Problem>,
}

/// Expands the `templates` that were taken out of `layers`, and leaves `target` as it was.
pub(super) fn expand_templates(
    interpolator: &Interpolator,
    layers: &[Layer],
    templates: &[Template],
    target: &mut Cursor<'_>,
    root: PathRoot<'_>,
) -> ExpandedTemplates {
    let plan = ExpansionPlan::new(templates, root.path(), Spot::root(Some(target.schema())));
    let mut expansion = Expansion {
        interpolator,
        root,
        layers,
        templates,
        references: &plan.references,
        shares_key: &plan.shares_key,
        waits: plan.waits,
        progress: vec![Progress::Waiting; templates.len()],
        results: templates.iter().map(|_| None).collect(),
        problems: Vec::new(),
        warnings: Vec::new(),
    };
    expansion.run(plan.order, target);
    let Expansion { results, problems, warnings, .. } = expansion;
    ExpandedTemplates { results, problems, warnings }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    /// It has a result, which the next rehearsal will include.
    Expanded,
    /// Its result is in the rehearsal.
    Written,
    Failed,
}

/// What each loop read from the earlier layer, by the reference's wait and path.
type EarlierValues<'a> = HashMap<(usize, &'a [Segment]), Result<CopiedValue, Problem>>;

struct Expansion<'a> {
    interpolator: &'a Interpolator,
    root: PathRoot<'a>,
    layers: &'a [Layer],
    templates: &'a [Template],
    references: &'a [Vec<OwnReference>],
    shares_key: &'a [bool],
    /// Templates are removed from these as they are written.
    waits: Vec<Vec<usize>>,
    progress: Vec<Progress>,
    results: Vec<Option<Item>>,
    /// Each with the index of its template.
    problems: Vec<(usize, Problem)>,
    warnings: Vec<Problem>,
}

impl<'a> Expansion<'a> {
    fn run(&mut self, mut waiting: Vec<usize>, target: &mut Cursor<'_>) {
        for &index in &waiting {
            let references = &self.references[index];
            let has_loop = references.iter().any(|reference| reference.is_loop);
            if has_loop && matches!(self.root, PathRoot::Element { .. }) {
                self.fail(index, needs_itself(), target.view());
            } else if references.is_empty() {
                self.expand_one(index, target.view(), &HashMap::new());
            }
        }
        // Each rehearsal writes the whole source, so their number is limited.
        for _ in 0..=self.interpolator.limits().depth {
            waiting.retain(|index| self.progress[*index] == Progress::Waiting);
            if waiting.is_empty() {
                return;
            }
            target.rehearse(|target| self.rehearse(&waiting, target));
            if waiting.iter().all(|index| self.progress[*index] == Progress::Waiting) {
                return self.fail(waiting[0], needs_itself(), target.view());
            }
        }
        if let Some(&index) =
            waiting.iter().find(|index| self.progress[**index] == Progress::Waiting)
        {
            self.fail(index, self.interpolator.limits().too_many_references(), target.view());
        }
    }

    fn rehearse(&mut self, waiting: &[usize], target: &mut Cursor<'_>) {
        for progress in &mut self.progress {
            if *progress == Progress::Expanded {
                *progress = Progress::Written;
            }
        }
        let earlier = self.write_layers(waiting, target);
        for &index in waiting {
            let mut state = Progress::Written;
            for reference in &self.references[index] {
                match self.state_of(reference.wait) {
                    Progress::Failed => state = Progress::Failed,
                    _ if state == Progress::Failed => {}
                    Progress::Written
                        if !reference.is_loop
                            || earlier.contains_key(&(reference.wait, &reference.path[..])) => {}
                    _ => state = Progress::Waiting,
                }
            }
            if state == Progress::Written {
                for reference in &self.references[index] {
                    target.freeze_around(&reference.path, &self.templates[index].origin);
                }
                self.expand_one(index, target.view(), &earlier);
                self.write_if_scalar(index, target);
            } else {
                self.progress[index] = state;
            }
        }
    }

    /// Writes what is known so far. Before each layer, its loops read the earlier ones.
    fn write_layers(&mut self, waiting: &[usize], target: &mut Cursor<'_>) -> EarlierValues<'a> {
        let mut loops = vec![Vec::new(); self.layers.len()];
        let references = self.references;
        for &index in waiting {
            for reference in &references[index] {
                if reference.is_loop && self.state_of(reference.wait) == Progress::Written {
                    let template = &self.templates[index];
                    loops[template.layer].push((reference, &template.origin));
                }
            }
        }
        let mut earlier = HashMap::new();
        for (layer, loops) in self.layers.iter().zip(loops) {
            target.rehearse(|target| {
                for (OwnReference { wait, path, .. }, origin) in loops {
                    target.freeze_around(path, origin);
                    let read = || self.read(target.view(), path);
                    earlier.entry((*wait, &path[..])).or_insert_with(read);
                }
            });
            if let Some(item) = filled(&layer.item, &self.results, Unfinished::Truncate) {
                target.write(item, &layer.source_options);
            }
        }
        earlier
    }

    /// `Written` if all the templates of a wait are, and otherwise the progress of one that is not.
    fn state_of(&mut self, wait: usize) -> Progress {
        let templates = &mut self.waits[wait];
        while templates.pop_if(|index| self.progress[*index] == Progress::Written).is_some() {}
        templates.last().map_or(Progress::Written, |index| self.progress[*index])
    }

    fn write_if_scalar(&mut self, index: usize, target: &mut Cursor<'_>) {
        let template = &self.templates[index];
        let Some(result) = &self.results[index] else { return };
        let is_scalar = !matches!(
            result.data,
            Data::List(_) | Data::Table(_) | Data::Value(Value::List(_) | Value::Map(_))
        );
        let stands_alone = template.list_depth.is_none()
            && template.spot.role != KeyRole::Tag
            && !template.is_overridden
            && !self.shares_key[index]
            && target.view().route_to_property_around(&template.path).is_none();
        if is_scalar
            && stands_alone
            && let Some(item) = result.repeatable()
        {
            target.write(
                item.under(template.path.clone()),
                &self.layers[template.layer].source_options,
            );
            self.progress[index] = Progress::Written;
        }
    }

    fn text<'t>(&self, index: usize, target: View<'t>) -> TextExpansion<'t>
    where
        'a: 't,
    {
        let template = &self.templates[index];
        TextExpansion { interpolator: self.interpolator, template, target, root: self.root.path() }
    }

    fn fail(&mut self, index: usize, problem: Problem, target: View<'_>) {
        self.progress[index] = Progress::Failed;
        self.problems.push((index, self.text(index, target).placed(problem)));
    }

    fn expand_one(&mut self, index: usize, target: View<'_>, earlier: &EarlierValues<'_>) {
        self.progress[index] = Progress::Failed;
        // That has been reported once.
        if self.interpolator.is_exhausted() {
            return;
        }
        let mut references = self.references[index].iter();
        let expanded = self.text(index, target).expand(&mut |path| {
            if let PathRoot::Element { path: root, input } = self.root
                && !path.starts_with(root)
            {
                return input(path).ok_or_else(not_an_input);
            }
            let reference = references.next().ok_or_else(not_an_input)?;
            match earlier.get(&(reference.wait, &reference.path[..])) {
                Some(value) => value.clone(),
                None => self.read(target, &reference.path).or_else(|problem| {
                    self.read_as_written(target, &reference.path).ok_or(problem)
                }),
            }
        });
        match expanded {
            Ok(item) => {
                self.results[index] = Some(item);
                self.progress[index] = Progress::Expanded;
                let origin = &self.templates[index].origin;
                for reference in &self.references[index] {
                    let warnings =
                        unstable_reads(target, &print_path(self.root.path()), &reference.path);
                    self.warnings.extend(
                        warnings.into_iter().map(|warning| warning.with_origin(origin.clone())),
                    );
                }
            }
            Err(problem) => self.problems.push((index, problem)),
        }
    }

    fn read(&self, target: View<'_>, path: &[Segment]) -> Result<CopiedValue, Problem> {
        let root = print_path(self.root.path());
        let found = target.locate(path).map_err(|not_found| not_found.problem(&root))?;
        let value = found
            .value(&root, Export::READ)
            .map_err(|error| error.into_problems().swap_remove(0))?;
        Ok(CopiedValue::of(target, path, found.path(&root), value))
    }

    /// What the layers themselves have at `path`, for when the target cannot tell: the elements of
    /// a container are built later.
    fn read_as_written(&self, target: View<'_>, path: &[Segment]) -> Option<CopiedValue> {
        let written = self.layers.iter().filter_map(|layer| item_at(&layer.item, path));
        let items: Vec<_> =
            written.filter_map(|item| filled(item, &self.results, Unfinished::Drop)).collect();
        let value = items.iter().map(|item| value_of(&item.data)).reduce(merged)?;
        let shown =
            items.iter().map(|item| shown(item, &mut path.to_vec(), target)).reduce(merged)?;
        Some(CopiedValue::with_report(value, shown, print_path(&[self.root.path(), path].concat())))
    }
}

/// `item`, which is written at `path` below `target`, with what may be secret masked.
fn shown(item: &Item, path: &mut Vec<Segment>, target: View<'_>) -> Value {
    let sensitivity = sensitivity_at(target, path);
    match &item.data {
        Data::Table(entries)
            if sensitivity != Sensitivity::Marked && !item.origin.secrecy().is_secret() =>
        {
            let mut table = Map::new();
            for entry in entries {
                path.push(Segment::Key(entry.key.to_string()));
                table.insert(entry.key.to_string(), shown(&entry.item, path, target));
                path.pop();
            }
            table.into()
        }
        _ if sensitivity.may_be_secret()
            || made_from(&item.origin, std::slice::from_ref(item)).secrecy().is_secret() =>
        {
            MASK.into()
        }
        data => value_of(data),
    }
}

fn merged(earlier: Value, later: Value) -> Value {
    match (earlier, later) {
        (Value::Map(mut table), Value::Map(entries)) => {
            for (key, value) in entries {
                let slot = table.entry(key).or_insert(Value::Null);
                *slot = merged(std::mem::take(slot), value);
            }
            Value::Map(table)
        }
        (_, later) => later,
    }
}

fn needs_itself() -> Problem {
    Problem::new(ProblemKind::Cycle, "this value needs itself, through its `${..}` references")
        .with_help("write one of the values in the loop without a reference")
}

fn not_an_input() -> Problem {
    Problem::new(ProblemKind::Unbound, "this path is not an input of the rule")
}
