//! The elements and rules as a Graphviz graph.

use std::collections::HashMap;
use std::sync::Arc;

use enhance_engine::read::View;
use enhance_runtime::path::strip_ancestor;
use enhance_runtime::route::Trail;
use enhance_runtime::schema::{ScalarKind, Shape};
use enhance_runtime::wording::printable;

use crate::model::graph::ProducedProperty;
use crate::model::outline::{Condition, ElementOutline, Outline, RuleOutline};
use crate::model::rule::RuleInfo;

pub(super) fn write(outline: &Outline, produced: &[ProducedProperty]) -> String {
    let mut dot = DotWriter {
        statements: vec!["rankdir=LR".to_owned(), "node [shape=box]".to_owned()],
        rule_numbers: HashMap::new(),
    };
    // The paths of the elements that contain the current one, outermost first.
    let mut owners: Vec<&str> = Vec::new();
    for element in &outline.elements {
        if element.is_built_in && matches!(element.condition, Condition::Unclosed) {
            continue;
        }
        owners.truncate(element.depth);
        dot.element(element, owners.last().copied());
        owners.push(&element.path);
        // The creator of the built-in element is worth showing only next to other rules.
        if !element.is_built_in || element.rules.len() > 1 {
            for rule in &element.rules {
                dot.rule(rule, &element.path);
            }
        }
        if let Condition::Closed(sealed) = &element.condition {
            dot.references(sealed.view(), &element.path);
        }
    }
    for ProducedProperty { owner, property, producer, .. } in produced {
        let name = strip_ancestor(property, owner).unwrap_or(property).trim_start_matches('.');
        let label = quoted(&format!("builds {name}"));
        let edge = format!("{} -> {}", quoted(producer), quoted(owner));
        dot.statements.push(format!("{edge} [style=bold, label={label}]"));
    }
    format!("digraph model {{\n  {};\n}}\n", dot.statements.join(";\n  "))
}

struct DotWriter {
    statements: Vec<String>,
    /// A rule that runs on several elements is drawn once.
    rule_numbers: HashMap<*const RuleInfo, usize>,
}

impl DotWriter {
    fn element(&mut self, element: &ElementOutline, owner: Option<&str>) {
        let name = quoted(&element.path);
        let label = quoted(&format!("{}\n{}", element.path, element.schema.name()));
        let colour = match &element.condition {
            Condition::Failed(problems, _) if problems.is_empty() => ", color=orange",
            Condition::Failed(..) => ", color=red",
            Condition::Unclosed | Condition::Closed(_) => "",
        };
        self.statements.push(format!("{name} [label={label}{colour}]"));
        if let Some(owner) = owner {
            self.statements.push(format!("{name} -> {} [style=dotted]", quoted(owner)));
        }
    }

    fn rule(&mut self, rule: &RuleOutline, subject: &str) {
        let next_number = self.rule_numbers.len();
        let number = *self.rule_numbers.entry(Arc::as_ptr(&rule.info)).or_insert(next_number);
        let id = quoted(&format!("rule {number}"));
        if number == next_number {
            let title = quoted(&rule.info.title());
            self.statements.push(format!("{id} [shape=ellipse, label={title}]"));
            for input in &rule.inputs {
                self.statements.push(format!("{} -> {id}", quoted(&input.element)));
            }
        }
        let stage = quoted(rule.info.stage.name());
        self.statements.push(format!("{id} -> {} [label={stage}]", quoted(subject)));
    }

    /// Draws an edge from each element that `view` refers to, unless the reference is secret.
    fn references(&mut self, view: View<'_>, element: &str) {
        let name = quoted(element);
        view.walk(&Trail::Root(""), &mut |trail, part| {
            if let Shape::Scalar(ScalarKind::Reference(ops), _) = &part.schema.shape
                && !part.secrecy.is_secret()
            {
                let target = quoted(ops.path(part.value));
                let label = quoted(&trail.path());
                self.statements.push(format!("{target} -> {name} [style=dashed, label={label}]"));
            }
        });
    }
}

fn quoted(text: &str) -> String {
    // Graphviz expands entities such as `&lt;` in every label.
    let text = &text.replace('&', "&amp;");
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
    )
}
