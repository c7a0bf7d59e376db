//! A place that is being written, whether or not it has a value yet.

use enhance_runtime::conversion::PathHandling;
use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Problem;
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{PropertyOptions, PropertySchema, Schema, Shape};
use enhance_runtime::secrecy::Secrecy;

use super::quota::{self, ProblemList, brief_path};
use super::session::Session;

/// Where a write is going. With a value, it makes a `Cursor`.
pub(super) struct WriteContext<'a> {
    pub session: &'a mut Session,
    pub trail: Trail<'a>,
    pub inherited: Inherited,
}

/// What the enclosing properties pass down to a place.
#[derive(Clone, Copy)]
pub(super) struct Inherited {
    /// The type that declares the nearest property.
    pub owner: &'static Schema,
    /// The options of that property.
    pub options: &'static PropertyOptions,
    /// Whether that type has `coerce`.
    pub coerces: bool,
    /// Whether the value's own names appear on the owner.
    pub is_flattened: bool,
    pub secrecy: Secrecy,
    /// From the nearest property that has the option `verbatim`.
    pub paths: PathHandling,
    /// Whether the property is marked `append`.
    pub appends: bool,
    /// Whether the property is marked `one_or_many`.
    pub takes_one: bool,
    pub table_rule: TableRule,
    /// How often the data was handed on whole, as from a struct to the key of its shorthand.
    pub detours: u8,
    /// Whether an argument set, as a whole, a value that contains this place.
    pub is_set_by_argument: bool,
    /// Whether the value is still being built, so that writes to it need no undo and no record.
    pub is_detached: bool,
    /// The outermost struct with a default that covers this place. `Reset` starts from that.
    pub outer_default: Option<&'static Schema>,
    /// How many steps lead from that struct to here.
    pub steps_from_default: u8,
    /// Whether the string being converted can only be a variant's name, and so is no secret.
    pub expects_variant_name: bool,
}

/// What a table does to the value of a property.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TableRule {
    Merge,
    Replace,
    /// It replaces a default, and is merged into anything else.
    ReplaceDefault,
}

impl TableRule {
    #[inline]
    pub fn of(owner: &Schema, property: &PropertySchema) -> Self {
        if property.options().replace {
            Self::Replace
        } else if owner.about.like_serde.is_some()
            && (property.default.is_some()
                || owner.about.starts_from_default
                || matches!(property.schema().core().shape, Shape::Enum(_)))
        {
            Self::ReplaceDefault
        } else {
            Self::Merge
        }
    }
}

impl Inherited {
    /// Counts one detour, and says whether it is allowed. In `enum Tree { Leaf(u8), Node(Vec<Tree>) }`
    /// an environment variable's `x` is a list of one `x`, and so on forever.
    pub fn take_detour(&mut self) -> bool {
        const MOST_DETOURS: u8 = 12;
        self.detours = self.detours.saturating_add(1);
        self.detours <= MOST_DETOURS
    }

    /// Steps into a newtype or a box. With `like_serde` its paths stay as written, unless the
    /// property around it says otherwise.
    pub fn enter_wrapper(&mut self, wrapper: &Schema) {
        if wrapper.about.like_serde.is_some() && self.options.verbatim.is_none() {
            self.paths = PathHandling::Verbatim;
        }
    }

    #[inline]
    pub fn root(owner: &'static Schema) -> Self {
        Self {
            owner,
            options: &PropertyOptions::NONE,
            coerces: owner.about.enhancements.coerce,
            is_flattened: false,
            secrecy: Secrecy::Public,
            paths: PathHandling::Resolve,
            appends: false,
            takes_one: false,
            table_rule: TableRule::Merge,
            detours: 0,
            is_set_by_argument: false,
            is_detached: false,
            outer_default: None,
            steps_from_default: 0,
            expects_variant_name: false,
        }
    }
}

impl WriteContext<'_> {
    #[inline]
    pub fn reborrow(&mut self) -> WriteContext<'_> {
        WriteContext { session: self.session, trail: self.trail, inherited: self.inherited }
    }

    /// The place one `step` further in.
    pub fn below<'s>(&'s mut self, step: Step<&'s str>) -> WriteContext<'s> {
        let mut inherited = self.inherited;
        // A field's options apply through an `Option`, but not to elements or nested properties.
        if step != Step::Inner {
            inherited.appends = false;
            inherited.takes_one = false;
            inherited.table_rule = TableRule::Merge;
            inherited.is_flattened = false;
        }
        inherited.steps_from_default = inherited.steps_from_default.saturating_add(1);
        if !matches!(step, Step::Field(..) | Step::Flattened(_) | Step::Inner) {
            inherited.outer_default = None;
        }
        let trail = self.trail.below(step, inherited.secrecy);
        WriteContext { session: self.session, trail, inherited }
    }

    /// How many errors there are so far. Comparing two counts shows whether a write failed.
    #[inline]
    pub fn problem_count(&self) -> usize {
        self.session.problems.len()
    }

    /// Runs `work`, and gives its result unless it reported a problem.
    pub fn unless_reported<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let problems_before = self.problem_count();
        work(self).filter(|_| self.problem_count() == problems_before)
    }

    /// Gives `problem` the secrecy of this place and, if it has none, the path.
    pub fn placed(&self, problem: Problem) -> Problem {
        let problem = problem.disclosing(self.inherited.secrecy.disclosure());
        if problem.path().is_empty() { problem.with_path(brief_path(&self.trail)) } else { problem }
    }

    pub fn report(&mut self, problem: Problem, origin: &Origin) {
        let problem = self.placed(problem);
        quota::add(self.session, ProblemList::Errors, problem, origin);
    }

    pub fn warn(&mut self, problem: Problem, origin: &Origin) {
        let problem = self.placed(problem);
        quota::add(self.session, ProblemList::Warnings, problem, origin);
    }

    /// What messages call this place: "`compression.level` of Compression".
    pub fn subject(&self) -> String {
        let path = brief_path(&self.trail);
        let owner = self.inherited.owner;
        if path.is_empty() {
            owner.name()
        } else if matches!(self.trail, Trail::Root(_)) || owner.is_dynamic_extension() {
            format!("`{path}`")
        } else {
            format!("`{path}` of {}", owner.name())
        }
    }
}
