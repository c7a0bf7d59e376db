//! Applying a source to a node, at once.

use enhance_runtime::cursor::Cursor;
use enhance_runtime::node::Load;
use enhance_runtime::problem::Result;
use enhance_runtime::read::View;
use enhance_runtime::value::Value;

use super::Source;
use super::interpolate::{Interpolator, Lookup, is_marked_secret};
use super::layer::{Layer, Reading, SCHEMA_KEY};
use super::screen::Audience;

impl Load for Source {
    fn load_into(self, target: &mut Cursor<'_>) {
        (&self).load_into(target);
    }
}

impl Load for &Source {
    fn load_into(self, target: &mut Cursor<'_>) {
        let Reading { mut layers, variables, mut problems } =
            self.read(target.scope(), Audience::Node(target.view()));
        if target.view().lacks(SCHEMA_KEY) {
            layers.iter_mut().for_each(Layer::drop_schema_key);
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
            target.write(layer.item, &layer.dialect);
        }
        if !variables.is_empty() {
            target.write_variables(variables, &self.options.words_dialect(target.scope()));
        }
    }
}

impl Lookup for View<'_> {
    fn value(&self, path: &str) -> Result<Value> {
        self.value_at(path)
    }

    fn holds_secret(&self, path: &str) -> bool {
        self.is_secret(path)
    }

    fn keeps_secret(&self, path: &str) -> bool {
        is_marked_secret(self, path)
    }
}
