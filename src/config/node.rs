//! Loading a source into a node, which writes its settings immediately.

use enhance_engine::read::View;
use enhance_engine::secrecy::Sensitivity;
use enhance_engine::write::Cursor;
use enhance_runtime::problem::Result;
use enhance_runtime::value::Value;

use super::Source;
use super::interpolate::{Interpolator, Lookup, sensitivity_below};
use super::keys::SCHEMA_KEY;
use super::layer::SourceContents;
use super::read_source::read_source;
use super::screen::LoadTarget;
use crate::node::Load;
use crate::variables::write_variables;

impl Load for Source {
    fn load_into(self, target: &mut Cursor<'_>) {
        (&self).load_into(target);
    }
}

impl Load for &Source {
    fn load_into(self, target: &mut Cursor<'_>) {
        let SourceContents { mut layers, variables, mut problems } =
            read_source(self, target.scope(), LoadTarget::Node(target.view()));
        if target.view().lacks(SCHEMA_KEY) {
            for layer in &mut layers {
                layer.drop_schema_key();
            }
        }
        if self.options.interpolates {
            let interpolator = Interpolator::new(&self.options);
            let view = target.view();
            layers.retain_mut(|layer| {
                interpolator.expand(&mut layer.item, &[], &view, &mut problems)
            });
        }
        for problem in problems {
            target.report(problem);
        }
        for layer in layers {
            target.write(layer.item, &layer.source_options);
        }
        if !variables.is_empty() {
            let source_options = self.options.for_env_or_argument(target.scope());
            write_variables(target, variables, &source_options);
        }
    }
}

impl Lookup for View<'_> {
    fn value(&self, path: &str) -> Result<Value> {
        self.value_at("", path)
    }

    fn sensitivity(&self, path: &str) -> Sensitivity {
        sensitivity_below(*self, path)
    }
}
