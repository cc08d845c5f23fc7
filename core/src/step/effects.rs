//! What a finished draft does: the cells that it writes, and the goals that it meets.

use super::draft::{Draft, Need, Placed};
use super::generator::Generator;
use super::learning::Lesson;
use super::state::{Word, set_byte};
use super::{Coverage, Witness};
use crate::diagram::Set;
use crate::program::*;
use crate::report::Layer;
use alloc::{boxed::Box, vec, vec::Vec};

#[derive(Clone)]
pub struct Outcome {
    pub condition: Set,
    pub marks: Marks,
    /// The bits of the state that it keeps, then those that it sets.
    pub masks: Vec<Word>,
    pub witness: Option<Box<Witness>>,
}

struct Effect {
    writes: Vec<(usize, Value)>,
    marks: Marks,
    /// Machines and transitions.
    observed: Vec<(usize, usize)>,
}

impl Generator<'_> {
    /// Splits drafts until their labels are concrete, where that gives at most `most` for a draft.
    pub fn spell_out(&mut self, drafts: Vec<Draft>, most: usize) -> Vec<Draft> {
        /// People choose between design labels, so those are listed more generously.
        const DESIGN_LABELS: usize = 256;
        self.keep(drafts, |_, draft| {
            let most = if draft.platform.is_none() {
                most.max(DESIGN_LABELS)
            } else {
                most
            };
            match draft.open().next() {
                Some(unknown)
                    if tuple_count(draft.open().map(|unknown| draft.values(unknown))) <= most =>
                {
                    Err(Need {
                        unknown,
                        part: None,
                    })
                }
                _ => Ok(true),
            }
        })
    }

    /// With no `coverage` to record, each outcome gets a witness instead.
    pub fn outcomes(
        &mut self,
        drafts: Vec<Draft>,
        mut coverage: Option<&mut Coverage>,
    ) -> Vec<Outcome> {
        let (words, mut outcomes) = (self.system.words, Vec::new());
        for (draft, effect) in self.settle(drafts, |this, draft| this.effect(draft)) {
            let mut masks = vec![0; 2 * words];
            masks[..words].fill(Word::MAX);
            for (cell, value) in &effect.writes {
                set_byte(&mut masks[..words], *cell, 0);
                set_byte(&mut masks[words..], *cell, *value);
            }
            let stored = effect.writes.iter().map(|write| write.1).collect();
            let lessons = self.lessons(&draft, stored, masks);
            if let Some(coverage) = coverage.as_mut().filter(|_| !lessons.is_empty()) {
                self.cover(coverage, &draft, &effect);
            }
            outcomes.extend(lessons.into_iter().map(
                |Lesson {
                     condition,
                     masks,
                     picks,
                 }| {
                    let witness = coverage
                        .is_none()
                        .then(|| self.witness(&draft, &picks).into());
                    Outcome {
                        condition,
                        marks: effect.marks,
                        masks,
                        witness,
                    }
                },
            ));
        }
        outcomes
    }

    /// `None` when a process would store a value that its variable cannot hold.
    fn effect(&mut self, draft: &Draft) -> Result<Option<Effect>, Need> {
        let program = self.program;
        // Room for a typical step, as growing this list showed up in profiles.
        let mut effect = Effect {
            writes: Vec::with_capacity(32),
            marks: 0,
            observed: Vec::new(),
        };
        for step in &draft.moves {
            if !self.fire(
                step.machine,
                step.transition,
                draft,
                step.label,
                &mut effect.writes,
            )? {
                return Ok(None);
            }
        }
        for index in (0..program.machines.len())
            .filter(|index| program.machines[*index].layer == Layer::Observer)
        {
            for (number, transition) in self.offered(index, Direction::Observe, None) {
                for label in draft.labels() {
                    let before = effect.writes.len();
                    if self.sees(&transition.trigger, draft, label)?
                        && self.fire(index, number, draft, label, &mut effect.writes)?
                    {
                        effect.observed.push((index, number));
                    } else {
                        effect.writes.truncate(before);
                    }
                }
            }
        }
        for (index, goal) in program.goals.iter().enumerate() {
            let Goal::Event(trigger) = goal else { continue };
            for label in draft.labels() {
                effect.marks |= Marks::from(self.sees(trigger, draft, label)?) << index;
            }
        }
        Ok(Some(effect))
    }

    fn sees(&mut self, trigger: &Trigger, draft: &Draft, label: Placed) -> Result<bool, Need> {
        let wrong_route = if label.handed_to.is_some() {
            Route::Sent
        } else {
            Route::Handed
        };
        if trigger.event != label.event || trigger.route == wrong_route {
            return Ok(false);
        }
        for (slot, term) in trigger.pattern.iter().enumerate() {
            if let Some(term) = term
                && !self
                    .reader
                    .equal(&Term::Slot(slot), term, draft, label.first)?
            {
                return Ok(false);
            }
        }
        self.reader.holds(&trigger.guard, draft, label.first)
    }

    fn fire(
        &mut self,
        machine: usize,
        transition: usize,
        draft: &Draft,
        label: Placed,
        writes: &mut Vec<(usize, Value)>,
    ) -> Result<bool, Need> {
        let machine = &self.program.machines[machine];
        let transition = &machine.transitions[transition];
        let mut target = &transition.target;
        while let Target::If(test, yes, no) = target {
            target = if self.reader.holds(test, draft, label.first)? {
                yes
            } else {
                no
            };
        }
        let mut arguments: &[Update] = &[];
        if let Target::State(state, updates) = target {
            writes.push((machine.control, *state as Value));
            writes.extend(machine.arguments.clone().map(|cell| (cell, NONE)));
            arguments = updates;
        }
        for update in transition.updates.iter().chain(arguments) {
            let Some(cell) = self.reader.locate(&update.address, draft, label.first)? else {
                return Ok(false);
            };
            let value = self.reader.eval(&update.value, draft, label.first)?;
            if !update.domain.contains(value) {
                return Ok(false);
            }
            writes.push((cell, value));
        }
        Ok(true)
    }

    fn cover(&self, coverage: &mut Coverage, draft: &Draft, effect: &Effect) {
        for (machine, transition) in draft
            .moves
            .iter()
            .map(|step| (step.machine, step.transition))
            .chain(effect.observed.iter().copied())
        {
            coverage.fired[machine]
                [self.program.machines[machine].transitions[transition].written] = true;
        }
        for label in draft.labels() {
            coverage.events[label.event] = true;
            let slots = 0..self.program.events[label.event].slots.len();
            coverage.travelled = slots.fold(coverage.travelled, |all, slot| {
                all | draft.values(label.first + slot).among(self.program.data)
            });
        }
    }

    /// Only for an exact system under one mapping, where no unknown has a weight.
    fn witness(&self, draft: &Draft, picks: &[(usize, Value)]) -> Witness {
        let label = |placed: Placed| {
            let value = |slot| {
                let root = draft.root(placed.first + slot);
                picks
                    .iter()
                    .find(|pick| pick.0 == root)
                    .map(|pick| pick.1)
                    .or(draft.values(root).first())
                    .unwrap_or(UNDEFINED)
            };
            Label {
                event: placed.event,
                values: (0..self.program.events[placed.event].slots.len())
                    .map(value)
                    .collect(),
            }
        };
        Witness {
            sender: draft.sender,
            design: draft.design.map(label),
            platform: draft.platform.map(label),
            handed: draft
                .labels()
                .filter_map(|placed| Some((placed.handed_to?, label(placed))))
                .collect(),
            moves: draft
                .moves
                .iter()
                .map(|step| (step.machine, step.transition))
                .collect(),
        }
    }
}
