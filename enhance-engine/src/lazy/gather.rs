//! One read of one property: its base value, then its additions.

use std::collections::HashMap;
use std::sync::Arc;

use enhance_runtime::origin::Origin;
use enhance_runtime::problem::Result;

use super::graph::{
    AbsenceReason, AbsenceTrail, Addition, Answer, Attachment, CellState, Instruction, Need,
    PropertyName, ValueType, Wiring,
};
use super::shared::Shared;
use super::{additions, messages};

/// The progress of that read.
pub(super) struct Gathering {
    name: PropertyName,
    value_type: ValueType,
    wiring: Arc<Wiring>,
    base: Option<Shared>,
    /// The values of the additions, by position.
    parts: Vec<Option<Shared>>,
    /// The positions of the additions still to ask, the next one last.
    unasked: Vec<usize>,
    /// The addition whose answer comes next, or `None` for the base.
    asked: Option<usize>,
    /// For each key found so far, the addition that holds it alone, if one does. Only a map with
    /// entries worth skipping has this, and its additions are asked last to first.
    winners: Option<HashMap<String, Option<usize>>>,
}

impl Gathering {
    pub fn new(state: &CellState, created: &Origin) -> Self {
        let additions = &state.wiring.additions;
        let skips = additions.iter().any(Addition::can_be_skipped);
        let positions = 0..additions.len();
        Self {
            name: state.name(created),
            value_type: state.value_type,
            wiring: Arc::clone(&state.wiring),
            base: None,
            parts: vec![None; additions.len()],
            unasked: if skips { positions.collect() } else { positions.rev().collect() },
            asked: None,
            winners: skips.then(HashMap::new),
        }
    }

    pub fn start(&mut self) -> Instruction {
        let schema = (self.value_type.schema)();
        match self.wiring.base() {
            Some(base) => Instruction::Ask(base.link.clone()),
            None if self.parts.is_empty() && !additions::starts_empty(schema) => {
                Instruction::Finish(Ok(Answer::Absent(self.extended(AbsenceTrail::default()))))
            }
            None => {
                self.base = additions::empty(schema).map(Shared::from);
                self.next()
            }
        }
    }

    pub fn resume(&mut self, answer: Answer) -> Instruction {
        match (self.asked, answer) {
            (None, Answer::Present(value)) => self.base = Some(value),
            (None, Answer::Absent(trail)) => {
                let trail = self.extended(trail);
                return Instruction::Finish(match self.wiring.additions.first() {
                    None => Ok(Answer::Absent(trail)),
                    Some(first) => {
                        Err(messages::nothing_to_add_to(&self.name, first, &trail).into())
                    }
                });
            }
            (Some(position), Answer::Present(value)) => self.keep(position, value),
            (Some(position), Answer::Absent(trail)) => {
                let addition = &self.wiring.additions[position];
                if addition.need == Need::Required {
                    return Instruction::Finish(Err(messages::absent_addition(
                        &self.name, addition, &trail,
                    )
                    .into()));
                }
            }
        }
        self.next()
    }

    fn extended(&self, mut trail: AbsenceTrail) -> AbsenceTrail {
        trail.push_nearer(AbsenceReason::through(self.name.clone(), &self.wiring));
        trail
    }

    fn keep(&mut self, position: usize, value: Shared) {
        if let Some(winners) = &mut self.winners {
            let keys = additions::map_keys((self.value_type.schema)(), &*value);
            let alone = (keys.len() == 1).then_some(position);
            for key in keys {
                winners.entry(key).or_insert(alone);
            }
        }
        self.parts[position] = Some(value);
    }

    fn next(&mut self) -> Instruction {
        while let Some(position) = self.unasked.pop() {
            let addition = &self.wiring.additions[position];
            let overriding = self.winners.as_ref().filter(|winners| {
                addition.can_be_skipped()
                    && addition.keys.iter().all(|key| winners.contains_key(key))
            });
            let Some(winners) = overriding else {
                self.asked = Some(position);
                return Instruction::Ask(addition.assignment.link.clone());
            };
            // The later addition's entry is used here too, so that the key keeps its place in an ordered map.
            self.parts[position] =
                winners[&addition.keys[0]].and_then(|winner| self.parts[winner].clone());
        }
        Instruction::Finish(self.assemble())
    }

    fn assemble(&mut self) -> Result<Answer> {
        let Some(mut value) = self.base.take() else {
            return Ok(Answer::Absent(self.extended(AbsenceTrail::default())));
        };
        if !self.parts.is_empty() {
            let ValueType { schema, own } = self.value_type;
            let mut whole = own(value);
            for part in self.parts.drain(..).flatten() {
                additions::join(schema(), &mut *whole, &mut *own(part));
            }
            value = Shared::from(whole);
        }
        if let Some(Attachment { path_resolver: Some(resolve), .. }) = self.name.attachment() {
            let resolved =
                resolve(&*value).map_err(|error| messages::placed(error, self.wiring.origin()))?;
            value = Shared::from(resolved);
        }
        Ok(Answer::Present(value))
    }
}
