//! Which templates each template has to wait for.

use std::collections::HashMap;

use enhance_runtime::path::Segment;
use indexmap::IndexSet;

use super::spot::Spot;
use super::templates::Template;
use crate::config::template::{self, TemplatePart};

/// A `${path}` that leads into the target of the source itself.
pub(super) struct OwnReference {
    /// As written, below the target.
    pub path: Vec<Segment>,
    /// Whether it leads back to the template that contains it.
    pub is_loop: bool,
    /// The index of what it waits for, in [`ExpansionPlan::waits`].
    pub wait: usize,
}

pub(super) struct ExpansionPlan {
    /// The templates to expand, each after those that it reads, as far as loops allow.
    pub order: Vec<usize>,
    /// For each template.
    pub references: Vec<Vec<OwnReference>>,
    /// Lists of templates. References to the same value share one.
    pub waits: Vec<Vec<usize>>,
    /// For each template, whether another one is written at its key.
    pub shares_key: Vec<bool>,
}

impl ExpansionPlan {
    /// `root` is the path of the target, and `spot` its type.
    pub fn new(templates: &[Template], root: &[Segment], spot: Spot) -> Self {
        let mut keys = IndexSet::new();
        let mut references = Vec::new();
        for template in templates {
            let mut own = Vec::new();
            for part in template::parse(&template.text).unwrap_or_default() {
                if let TemplatePart::Path(path) = part
                    && let Some(path) = path.strip_prefix(root)
                {
                    let (wait, _) = keys.insert_full(spot.key_of(path));
                    own.push(OwnReference { path: path.to_vec(), is_loop: false, wait });
                }
            }
            references.push(own);
        }
        let mut by_key: HashMap<&[Segment], Vec<usize>> = HashMap::new();
        for (index, template) in templates.iter().enumerate() {
            by_key.entry(&template.key).or_default().push(index);
        }
        let overlapping = overlapping(templates, &by_key, &keys);
        let winners = |found: &Vec<usize>| -> Vec<usize> {
            found.iter().copied().filter(|index| !templates[*index].is_overridden).collect()
        };
        let mut waits: Vec<_> = overlapping.iter().map(winners).collect();

        let loops = components(&edges(&references, &waits), 0..templates.len());
        let mut earlier_waits = HashMap::new();
        for (index, template) in templates.iter().enumerate() {
            for reference in &mut references[index] {
                let wanted = reference.wait;
                reference.is_loop = loops.of[index] == loops.of[templates.len() + wanted]
                    || keys[wanted].starts_with(&template.key);
                if reference.is_loop {
                    reference.wait =
                        *earlier_waits.entry((wanted, template.layer)).or_insert_with(|| {
                            let is_earlier =
                                |other: &usize| templates[*other].layer < template.layer;
                            waits.push(
                                overlapping[wanted].iter().copied().filter(is_earlier).collect(),
                            );
                            waits.len() - 1
                        });
                }
            }
        }

        let needed = (0..templates.len()).filter(|index| !templates[*index].is_overridden);
        let mut order = components(&edges(&references, &waits), needed).order;
        order.retain(|vertex| *vertex < templates.len());
        let shares_key =
            templates.iter().map(|template| by_key[&template.key[..]].len() > 1).collect();
        Self { order, references, waits, shares_key }
    }
}

/// For each of `keys`, the templates that are at it, inside it or around it.
fn overlapping(
    templates: &[Template],
    by_key: &HashMap<&[Segment], Vec<usize>>,
    keys: &IndexSet<Vec<Segment>>,
) -> Vec<Vec<usize>> {
    let mut found = vec![Vec::new(); keys.len()];
    for (index, template) in templates.iter().enumerate() {
        for end in 0..=template.key.len() {
            if let Some(key) = keys.get_index_of(&template.key[..end]) {
                found[key].push(index);
            }
        }
    }
    for (key, found) in keys.iter().zip(&mut found) {
        found.extend((0..key.len()).filter_map(|end| by_key.get(&key[..end])).flatten());
    }
    found
}

/// A graph whose vertices are the templates, and then the waits.
fn edges(references: &[Vec<OwnReference>], waits: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let to_waits = |own: &Vec<OwnReference>| {
        own.iter().map(|reference| references.len() + reference.wait).collect()
    };
    references.iter().map(to_waits).chain(waits.iter().cloned()).collect()
}

/// The strongly connected components of a graph: the sets of vertices that all reach each other.
struct Components {
    /// For each vertex that was reached, a number that only its component has.
    of: Vec<Option<usize>>,
    /// Those vertices, each after the other components that it reaches.
    order: Vec<usize>,
}

/// The path-based algorithm, without recursion, since a chain can be as long as the file.
fn components(edges: &[Vec<usize>], starts: impl Iterator<Item = usize>) -> Components {
    let mut found = Components { of: vec![None; edges.len()], order: Vec::new() };
    // The vertices that have no component yet, and the position of each vertex among them.
    let mut unassigned = Vec::new();
    let mut positions = vec![None; edges.len()];
    // The positions at which a component may start.
    let mut boundaries = Vec::new();
    for start in starts {
        let mut path = Vec::new();
        let mut next = Some(start);
        loop {
            match next.map(|vertex| (vertex, positions[vertex])) {
                Some((vertex, None)) => {
                    positions[vertex] = Some(unassigned.len());
                    boundaries.push(unassigned.len());
                    unassigned.push(vertex);
                    path.push((vertex, edges[vertex].iter()));
                }
                Some((vertex, Some(position))) if found.of[vertex].is_none() => {
                    while boundaries.pop_if(|boundary| *boundary > position).is_some() {}
                }
                Some(_) => {}
                None => {
                    let Some((vertex, _)) = path.pop() else { break };
                    let is_own = |boundary: &mut usize| Some(*boundary) == positions[vertex];
                    if let Some(first) = boundaries.pop_if(is_own) {
                        for member in unassigned.drain(first..) {
                            found.of[member] = Some(vertex);
                            found.order.push(member);
                        }
                    }
                }
            }
            next = path.last_mut().and_then(|(_, targets)| targets.next().copied());
        }
    }
    found
}
