//! A node or a model that has loaded one version of the file, to validate it and to look up keys.

use std::sync::Arc;

use enhance_engine::destination::declares;
use enhance_engine::read::{Sealed, View};
use enhance_engine::secrecy::{Sensitivity, sensitivity_at};
use enhance_engine::write::Cursor;
use enhance_runtime::field::Field;
use enhance_runtime::origin::Origin;
use enhance_runtime::path::{Segment, parse_path};
use enhance_runtime::problem::{Error, Problem, ProblemKind};
use enhance_runtime::route::{Step, Trail};
use enhance_runtime::schema::{Schema, Shape};
use enhance_runtime::scope::Scope;
use enhance_runtime::secrecy::Secrecy;

use crate::config::expansion::Spot;
use crate::model::outline::Condition;
use crate::model::{Model, PLUGINS_KEY};
use crate::node::Parts;

pub(super) struct Trial {
    /// The node, or each element of the model, with those of containers after their owners.
    roots: Vec<TrialRoot>,
    /// The elements whose properties a file may give at its top level.
    flattened: Vec<(String, &'static Schema)>,
    pub scope: Scope,
    /// Unknown keys, invalid values and failures.
    pub faults: Vec<Problem>,
    /// Required properties that are not set. Another source may still set them.
    pub unset: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

struct TrialRoot {
    path: Vec<Segment>,
    schema: &'static Schema,
    value: TrialValue,
}

enum TrialValue {
    Node(Box<Parts>),
    Element(Option<Arc<Sealed>>),
}

/// What a path leads to.
#[derive(Clone, Default)]
pub(super) struct Setting {
    /// With each name in its declared spelling.
    pub path: Vec<Segment>,
    pub spot: Spot,
}

impl Trial {
    pub fn of_node(mut parts: Parts, schema: &'static Schema) -> Self {
        let cursor =
            Cursor::root(&mut *parts.value, schema, &mut parts.state, &mut parts.session, "");
        let error = cursor.run(|cursor| cursor.finish(&Origin::caller())).err();
        let warnings = std::mem::take(&mut parts.session.warnings);
        let scope = parts.session.scope.clone();
        let root = TrialRoot { path: Vec::new(), schema, value: TrialValue::Node(Box::new(parts)) };
        Self::new(vec![root], scope, error, warnings)
    }

    pub fn of_model(model: &Model) -> Self {
        let error = model.close_all().err();
        let mut roots = vec![TrialRoot {
            path: vec![Segment::Key(PLUGINS_KEY.to_owned())],
            schema: Vec::<String>::field_schema(),
            value: TrialValue::Element(None),
        }];
        for element in model.outline().elements {
            let sealed = match element.condition {
                Condition::Closed(sealed) => Some(sealed),
                Condition::Failed(_, remains) => remains,
                Condition::Unclosed => None,
            };
            if let Ok(path) = parse_path(&element.path) {
                roots.push(TrialRoot {
                    path,
                    schema: element.schema,
                    value: TrialValue::Element(sealed),
                });
            }
        }
        Self {
            flattened: model.flattened(),
            ..Self::new(roots, model.scope(), error, model.warnings())
        }
    }

    /// The file is loaded leniently, so that one fault hides no other. Some warnings are thus faults.
    fn new(
        roots: Vec<TrialRoot>,
        scope: Scope,
        error: Option<Error>,
        warnings: Vec<Problem>,
    ) -> Self {
        use ProblemKind::{Ambiguous, InvalidValue, Missing, Unbound, UnknownName, Validation};
        let errors = error.into_iter().flat_map(Error::into_problems);
        let (unset, mut faults): (Vec<_>, Vec<_>) =
            errors.partition(|error| error.kind() == Missing);
        let (skipped, warnings): (Vec<_>, Vec<_>) = warnings.into_iter().partition(|warning| {
            matches!(
                warning.kind(),
                Ambiguous | InvalidValue | Missing | Unbound | UnknownName | Validation
            )
        });
        faults.extend(skipped);
        Self { roots, flattened: Vec::new(), scope, faults, unset, warnings }
    }

    /// The innermost root on `path`, and the rest of the path.
    fn root_of<'p>(&self, path: &'p [Segment]) -> Option<(&TrialRoot, &'p [Segment])> {
        self.roots.iter().rev().find_map(|root| Some((root, path.strip_prefix(&root.path[..])?)))
    }

    pub fn top_level(&self) -> Setting {
        Setting {
            path: Vec::new(),
            spot: Spot::root(self.root_of(&[]).map(|(root, _)| root.schema)),
        }
    }

    /// The flattened element that `key` lies in, whether or not it names that, and the path inside it.
    pub fn flattened_owner<'k>(&self, key: &'k [Segment]) -> Option<(Segment, &'k [Segment])> {
        let [Segment::Key(first), rest @ ..] = key else { return None };
        let is_element = self.root_of(&key[..1]).is_some();
        self.flattened.iter().find_map(|(name, schema)| {
            let inside = if name == first {
                rest
            } else if !is_element && declares(schema, first) {
                key
            } else {
                return None;
            };
            (!inside.is_empty()).then(|| (Segment::Key(name.clone()), inside))
        })
    }

    /// The value at `path`, if there is one.
    pub fn view_at(&self, path: &[Segment]) -> Option<View<'_>> {
        let (root, rest) = self.root_of(path)?;
        let found = root.view()?.locate(rest).ok()?;
        found.rest.is_empty().then_some(found.view)
    }

    /// The part of `owner` that `segment` names. Types decide, unless a value says more: which variant
    /// an enum has, which extensions were added, and of what type an element is.
    pub fn enter(&self, owner: &Setting, segment: &Segment) -> Setting {
        let mut declared = Vec::new();
        let mut spot = owner.spot.enter(segment, &mut declared);
        let mut name = declared.pop().unwrap_or_else(|| segment.clone());
        let given = [&owner.path[..], std::slice::from_ref(segment)].concat();
        match self.root_of(&given) {
            Some((root, [])) => spot.schema = Some(root.schema),
            Some((root, rest)) => {
                let found = root.view().and_then(|view| view.locate(rest).ok());
                if let Some(found) = found.filter(|found| found.rest.is_empty()) {
                    spot.schema = Some(found.view.schema);
                    let property = found.view.property.map(|(_, property)| property);
                    spot.verbatim =
                        property.and_then(|own| own.options().verbatim).or(spot.verbatim);
                    if let Some(Step::Field(_, usual) | Step::Extension(usual)) =
                        found.route.last().map(Step::borrowed)
                    {
                        name = Segment::Key(usual.to_owned());
                    }
                }
            }
            None => {}
        }
        Setting { path: [&owner.path[..], &[name]].concat(), spot }
    }

    pub fn secrecy_at(&self, path: &[Segment]) -> Secrecy {
        let sensitivity =
            self.root_of(path).and_then(|(root, rest)| Some(sensitivity_at(root.view()?, rest)));
        let mut is_secret = sensitivity == Some(Sensitivity::Marked);
        // `logins = ["hunter2"]` sets a secret in each element, if that is their shorthand.
        if let Some(list) =
            self.view_at(path).filter(|view| matches!(view.schema.core().shape, Shape::List(_)))
        {
            list.walk(&Trail::Root(""), &mut |_, part| {
                is_secret |= part.secrecy.is_secret() && part.origin().is_some();
            });
        }
        Secrecy::when(is_secret)
    }
}

impl TrialRoot {
    fn view(&self) -> Option<View<'_>> {
        match &self.value {
            TrialValue::Node(parts) => Some(View::new(&*parts.value, self.schema, &parts.state)),
            TrialValue::Element(sealed) => sealed.as_deref().map(Sealed::view),
        }
    }
}
