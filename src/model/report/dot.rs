//! The elements and rules as a Graphviz graph.

use std::collections::HashMap;
use std::sync::Arc;

use enhance_runtime::problem::Result;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::wording::printable;

use crate::model::Model;
use crate::model::outline::Condition;

impl Model {
    /// Closes what can be closed, and writes the elements and rules in Graphviz's DOT language.
    /// An edge leads from each input to its rule, and from each rule to its subject. It holds no
    /// values. Elements that failed are red, and those that needed them orange.
    ///
    /// # Errors
    ///
    /// A rule does not bind.
    pub fn graph(&self) -> Result<String> {
        let outline = {
            let mut graph = self.lock();
            graph.bind()?;
            graph.close_each();
            graph.outline()
        };
        let mut lines = vec!["rankdir=LR".to_owned(), "node [shape=box]".to_owned()];
        let mut rules = HashMap::new();
        let mut owners: Vec<&str> = Vec::new();
        for element in outline
            .elements
            .iter()
            .filter(|it| !(it.is_built_in && matches!(it.condition, Condition::Unclosed)))
        {
            let name = quoted(&element.path);
            let colour = match &element.condition {
                Condition::Failed(problems, _) if problems.is_empty() => ", color=orange",
                Condition::Failed(..) => ", color=red",
                Condition::Unclosed | Condition::Closed(_) => "",
            };
            lines.push(format!(
                "{name} [label={}{colour}]",
                quoted(&format!("{}\n{}", element.path, element.schema.name()))
            ));
            owners.truncate(element.depth);
            lines.extend(
                owners.last().map(|owner| format!("{name} -> {} [style=dotted]", quoted(owner))),
            );
            owners.push(&element.path);
            for rule in
                element.rules.iter().filter(|_| !element.is_built_in || element.rules.len() > 1)
            {
                let next = rules.len();
                let number = *rules.entry(Arc::as_ptr(&rule.info)).or_insert(next);
                let id = quoted(&format!("rule {number}"));
                if number == next {
                    lines.push(format!(
                        "{id} [shape=ellipse, label={}]",
                        quoted(&rule.info.title())
                    ));
                    lines.extend(
                        rule.inputs
                            .iter()
                            .map(|input| format!("{} -> {id}", quoted(&input.element))),
                    );
                }
                lines.push(format!("{id} -> {name} [label={}]", quoted(rule.info.stage.name())));
            }
            let Condition::Closed(sealed) = &element.condition else { continue };
            sealed.view().walk(&Trail::Root(""), &mut |trail, part| {
                if let (Shape::Scalar(ScalarKind::Reference(ops), _), false) =
                    (&part.schema.shape, part.secrecy.is_secret())
                {
                    lines.push(format!(
                        "{} -> {name} [style=dashed, label={}]",
                        quoted(ops.path(part.value)),
                        quoted(&trail.path())
                    ));
                }
            });
        }
        Ok(format!("digraph model {{\n  {};\n}}\n", lines.join(";\n  ")))
    }
}

fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
    )
}
