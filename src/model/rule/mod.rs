//! Rules as the model receives them. `#[rules]`, `model!`, scripts, files and the closure API are
//! all front ends that make these.

mod binding;
mod inputs;

use std::borrow::Cow;
use std::sync::Arc;

pub use binding::{Binding, InputEvaluation, TypeRef};
pub(crate) use inputs::seal_plain;
pub use inputs::{Input, Inputs};

use enhance_engine::handle::{Configurable, schema_of};
use enhance_engine::read::container_ops;
use enhance_engine::write::Cursor;
use enhance_runtime::data::Item;
use enhance_runtime::erased::{Boxed, mismatch};
use enhance_runtime::field::Blank;
use enhance_runtime::origin::Origin;
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::source::SourceOptions;
use enhance_runtime::state::Actor;

/// The name of the one rule whose place, inside this library, is of no use to a reader.
pub(crate) const BUILT_IN_LAYOUT: &str = "the built-in layout";

/// The name of every rule of a `model!`.
pub(crate) const MODEL_BLOCK: &str = "model! block";

/// When a rule runs on its element. The order of the variants is the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum Stage {
    Defaults,
    BeforeEach,
    Create,
    Mutate,
    /// `model!` blocks, scripts, files and the environment.
    User,
    Arguments,
    /// `finalize` and `after_each`.
    Finalize,
    /// `validate` and `validate_each`.
    Validate,
}

impl Stage {
    /// The word that reports use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Defaults => "defaults",
            Self::BeforeEach => "before each",
            Self::Create => "create",
            Self::Mutate => "mutate",
            Self::User => "user",
            Self::Arguments => "arguments",
            Self::Finalize => "finalize",
            Self::Validate => "validate",
        }
    }
}

/// What messages, reports and docs say of a rule.
#[derive(Clone)]
pub struct Label {
    /// Such as `ArchivePlugin::pack`, `model! block` or `dist.toml`.
    pub name: Cow<'static, str>,
    /// Where the rule is written.
    pub origin: Origin,
    /// Its doc comment, as in [`Notes`](enhance_runtime::schema::Notes).
    pub docs: &'static str,
    /// What its result depends on.
    pub purity: Purity,
}

/// What a rule's result depends on, besides its subject, its inputs and the scope.
#[derive(Clone)]
pub enum Purity {
    /// Anything at all, so it is never cached.
    Unknown,
    /// Only the code of the running program, as `#[rules(cacheable)]` promises.
    Code,
    /// Only that code and some data, such as a file's or a script's text. The function feeds the
    /// data to a hasher, and is called only where there is a cache.
    Data(Arc<Fingerprint>),
}

/// Feeds a rule's data to a hasher. The box keeps the pointer in every [`Label`] thin.
pub type Fingerprint = Box<dyn Fn(&mut dyn FnMut(&[u8])) + Send + Sync>;

impl Purity {
    /// A [`Purity::Data`].
    pub fn data(fingerprint: impl Fn(&mut dyn FnMut(&[u8])) + Send + Sync + 'static) -> Self {
        Self::Data(Arc::new(Box::new(fingerprint)))
    }
}

impl Label {
    /// An undocumented rule that is never cached, written at the caller.
    #[track_caller]
    pub fn new(name: impl Into<Cow<'static, str>>) -> Self {
        Self::at(name, Origin::caller())
    }

    /// An undocumented rule that is never cached.
    pub fn at(name: impl Into<Cow<'static, str>>, origin: Origin) -> Self {
        Self { name: name.into(), origin, docs: "", purity: Purity::Unknown }
    }
}

/// A plugin, as its rules that take `&self` keep it.
pub trait PluginSettings: Send + Sync {
    /// The value that they take.
    fn settings(&self) -> Option<&dyn std::any::Any>;
}

/// How a rule ended: `Err` holds the text of its error. A rule can also report to its cursor.
pub type Ending = Result<(), String>;

/// The body of a rule that writes, and can run for many elements or many models.
pub type WriteBody = dyn Fn(Cursor<'_>, &Inputs<'_>) -> Ending + Send + Sync;
/// The body of a rule that writes once.
pub type WriteOnce = dyn FnOnce(Cursor<'_>, &Inputs<'_>) -> Ending + Send;
/// The body of a rule that judges its subject.
pub type Check = dyn Fn(&Input, &Inputs<'_>) -> Ending + Send + Sync;
/// The body of a rule that makes an unmanaged value.
pub type Produce = dyn Fn(&Inputs<'_>) -> Result<Boxed, String> + Send + Sync;

/// What a rule does.
pub enum Action {
    /// It writes to its subject.
    Write(Arc<WriteBody>),
    /// It writes to its subject, and is used up by that.
    WriteOnce(Box<WriteOnce>),
    /// It merges data into its subject, and is used up by that.
    Merge(Box<(Item, SourceOptions)>),
    /// It judges its subject.
    Check(Arc<Check>),
    /// It makes an unmanaged value.
    Produce(Arc<Produce>),
    /// It has nothing to do, or has done it.
    Nothing,
}

impl Action {
    /// An [`Action::Write`].
    pub fn write(body: impl Fn(Cursor<'_>, &Inputs<'_>) -> Ending + Send + Sync + 'static) -> Self {
        Self::Write(Arc::new(body))
    }

    /// An [`Action::WriteOnce`].
    pub fn write_once(
        body: impl FnOnce(Cursor<'_>, &Inputs<'_>) -> Ending + Send + 'static,
    ) -> Self {
        Self::WriteOnce(Box::new(body))
    }

    /// An [`Action::Merge`].
    pub fn merge(item: Item, source: SourceOptions) -> Self {
        Self::Merge(Box::new((item, source)))
    }

    /// An [`Action::Check`].
    pub fn check(body: impl Fn(&Input, &Inputs<'_>) -> Ending + Send + Sync + 'static) -> Self {
        Self::Check(Arc::new(body))
    }

    /// A copy, unless the action can run only once.
    pub(crate) fn try_clone(&self) -> Option<Self> {
        Some(match self {
            Self::Write(body) => Self::Write(Arc::clone(body)),
            Self::Check(body) => Self::Check(Arc::clone(body)),
            Self::Produce(body) => Self::Produce(Arc::clone(body)),
            Self::Nothing => Self::Nothing,
            Self::WriteOnce(_) | Self::Merge(_) => return None,
        })
    }

    /// The action for one run.
    pub(crate) fn take(&mut self) -> Self {
        self.try_clone().unwrap_or_else(|| std::mem::replace(self, Self::Nothing))
    }
}

/// The type of an element that is to be made.
#[derive(Clone, Copy)]
pub struct Blueprint {
    /// The type.
    pub schema: &'static Schema,
    /// Makes a blank value; `None` for an unmanaged type.
    pub blank: Option<fn() -> Boxed>,
}

impl Blueprint {
    /// A struct or a container.
    pub fn managed<T: Blank>() -> Self {
        Self { schema: T::field_schema(), blank: Some(|| Box::new(T::blank())) }
    }

    /// A new `T`, which is a struct or a container.
    pub fn configurable<T: Configurable>() -> Self {
        Self::of_element(schema_of::<T>()).unwrap_or_else(|| mismatch())
    }

    /// The struct or the container that `schema` describes.
    pub fn of_element(schema: &'static Schema) -> Option<Self> {
        let blank = match &schema.shape {
            Shape::Struct(record) => record.blank,
            Shape::Container(container) => container_ops(container).constructor(),
            _ => return None,
        };
        Some(Self { schema, blank: Some(blank) })
    }

    /// A value of which the model knows nothing.
    pub fn unmanaged<T: Send + Sync + 'static>() -> Self {
        Self { schema: const { &Schema::plain::<T>(Shape::Opaque) }, blank: None }
    }
}

/// A rule, before it is bound.
pub struct Rule {
    pub(crate) label: Label,
    pub(crate) stage: Stage,
    pub(crate) subject: Binding,
    pub(crate) inputs: Vec<Binding>,
    pub(crate) action: Action,
    pub(crate) creates: Option<Blueprint>,
    /// As in [`RuleInfo::hides_inputs`].
    pub(crate) hides_inputs: bool,
}

impl Rule {
    /// A rule on something that another rule creates. A rule in [`Stage::Validate`] has an
    /// [`Action::Check`], and any other one writes.
    pub fn new(
        label: Label,
        stage: Stage,
        subject: Binding,
        inputs: Vec<Binding>,
        action: Action,
    ) -> Self {
        Self { label, stage, subject, inputs, action, creates: None, hides_inputs: false }
    }

    /// A rule that creates the managed top-level element `name`, and writes to it.
    pub fn create<T: Blank>(
        label: Label,
        name: impl AsRef<str>,
        inputs: Vec<Binding>,
        action: Action,
    ) -> Self {
        Self::create_from(Blueprint::managed::<T>(), label, name.as_ref(), inputs, action)
    }

    /// A rule that makes the unmanaged top-level element `name`.
    pub fn produce<T: Send + Sync + 'static>(
        label: Label,
        name: impl AsRef<str>,
        inputs: Vec<Binding>,
        body: impl Fn(&Inputs<'_>) -> Result<T, String> + Send + Sync + 'static,
    ) -> Self {
        let action = Action::Produce(Arc::new(move |inputs| Ok(Box::new(body(inputs)?))));
        Self::create_from(Blueprint::unmanaged::<T>(), label, name.as_ref(), inputs, action)
    }

    /// A rule that creates the top-level element `name`.
    pub fn create_from(
        blueprint: Blueprint,
        label: Label,
        name: &str,
        inputs: Vec<Binding>,
        action: Action,
    ) -> Self {
        let subject = Binding::untyped(name).written_at(label.origin.clone());
        Self {
            creates: Some(blueprint),
            ..Self::new(label, Stage::Create, subject, inputs, action)
        }
    }
}

/// A rule that a model has taken, as records and reports name it.
pub struct RuleInfo {
    /// What it says of itself.
    pub label: Label,
    /// When it runs.
    pub stage: Stage,
    /// The id of the plugin that added it, or that plugin's type where it has no id.
    pub plugin: Option<Arc<str>>,
    /// Orders the rules of one stage: as applied, then as written.
    pub sequence: u32,
    /// Whether the paths of its inputs may be written in a secret, so that no problem quotes them.
    pub hides_inputs: bool,
}

impl Actor for RuleInfo {
    fn plugin(&self) -> Option<&str> {
        self.plugin.as_deref()
    }
}

impl RuleInfo {
    /// The rule behind a record or an extension.
    pub fn of(actor: &dyn Actor) -> Option<&Self> {
        (actor as &dyn std::any::Any).downcast_ref()
    }

    /// A rule that this one requested. It inherits the plugin and the sequence number.
    pub(crate) fn delegate(&self, label: Label, stage: Stage) -> Arc<Self> {
        let plugin = self.plugin.clone();
        Arc::new(Self { label, stage, plugin, sequence: self.sequence, hides_inputs: false })
    }

    /// The rule's name, with its plugin.
    pub fn title(&self) -> String {
        match &self.plugin {
            Some(plugin) => format!("{} (plugin `{plugin}`)", self.label.name),
            None => self.label.name.to_string(),
        }
    }

    /// The rule's name, with its plugin and its place. The place of a file or an argument says it all.
    pub fn citation(&self) -> String {
        let place = self.label.origin.to_string();
        if self.label.name == BUILT_IN_LAYOUT {
            self.title()
        } else if self.stage == Stage::Arguments
            || (self.label.origin.variable().is_some() && self.plugin.is_none())
            || place.starts_with(&format!("{}:", self.title()))
        {
            place
        } else {
            format!("{} at {place}", self.title())
        }
    }
}
