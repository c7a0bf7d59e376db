//! Loading a source into a node, which writes its settings immediately.

use enhance_engine::write::Cursor;
use enhance_runtime::data::Data;

use super::keys::SCHEMA_KEY;
use super::layer::{SourceContents, holds_anchor};
use super::read_source::read_source;
use super::screen::LoadTarget;
use super::{Source, declared_variables};
use crate::node::Load;
use crate::variables::{DeclaredVariables, write_item, write_variables};

impl Load for Source {
    fn load_into(self, target: &mut Cursor<'_>) {
        (&self).load_into(target);
    }
}

impl Load for &Source {
    fn load_into(self, target: &mut Cursor<'_>) {
        let SourceContents { mut layers, variables, lookup, problems, warnings } =
            read_source(self, target.scope(), LoadTarget::Node(target.view()));
        for warning in warnings {
            target.warn(warning);
        }
        for layer in &mut layers {
            if let Data::Table(entries) = &mut layer.item.data {
                entries.retain(|entry| !(holds_anchor(entry) && target.view().lacks(&entry.key)));
            }
        }
        if target.view().lacks(SCHEMA_KEY) {
            for layer in &mut layers {
                layer.drop_schema_key();
            }
        }
        for problem in problems {
            target.report(problem);
        }
        if let Some(expand) = self.options.expand_for_node {
            layers = expand(&self.options, layers, target);
        }
        for layer in layers {
            write_item(target, layer.item, &layer.source_options);
        }
        if let Some(lookup) = lookup {
            let source_options = self.options.for_env_or_argument(target.scope());
            let declared = DeclaredVariables::new(lookup, &variables, source_options);
            write_variables(target, variables, &declared.options);
            declared_variables::write_to_node(target, declared);
        }
    }
}
