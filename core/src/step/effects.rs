//! What a finished draft does: the cells that it writes, and the goals that it meets.

use super::draft::{Draft, Need, Placed};
use super::generator::Generator;
use super::learning::Lesson;
use super::state::{Word, set_byte};
use super::{Actors, Coverage, Witness};
use crate::diagram::Set;
use crate::program::*;
use crate::report::Layer;
use alloc::{boxed::Box, vec, vec::Vec};

#[derive(Clone)]
pub struct Outcome {
    pub condition: Set,
    pub marks: Marks,
    pub actors: Actors,
    /// The bits of the state that it keeps, then those that it sets.
    pub masks: Vec<Word>,
    pub witness: Option<Box<Witness>>,
}

pub struct Effect {
    pub writes: Vec<(usize, Value)>,
    /// What a `using` step stores, which its node then knows.
    pub planted: ValueSet,
    marks: Marks,
    /// Machines and transitions.
    pub observed: Vec<(usize, usize)>,
    pub overheard: Vec<(usize, usize)>,
}

impl<'a> Generator<'a> {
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
            let lessons = self.lessons(&draft, &effect, masks);
            let actors = Actors::of(
                self.program,
                draft.sender,
                draft
                    .moves
                    .iter()
                    .map(|step| (step.machine, step.transition)),
            );
            if let Some(coverage) = coverage
                .as_mut()
                .filter(|_| self.system.surveys && !lessons.is_empty())
            {
                coverage.note_step(self.program, &draft, &effect);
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
                        actors,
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
            planted: ValueSet::EMPTY,
            observed: Vec::new(),
            overheard: self.overhearing(draft)?,
        };
        if draft.unanswered && effect.overheard.is_empty() {
            return Ok(None);
        }
        for step in draft.moves.iter().filter(|_| !draft.unanswered) {
            let Some(stored) = self.fire(
                step.machine,
                step.transition,
                draft,
                step.label,
                &mut effect.writes,
            )?
            else {
                return Ok(None);
            };
            if program.machines[step.machine].transitions[step.transition]
                .using
                .is_some()
            {
                effect.planted = stored;
            }
        }
        // Of a request with no answer, only the wire shows anything.
        let is_seen = |label: &Placed, trigger: &Trigger, terms: &dyn Fn() -> Vec<&'a Term>| {
            let event = &program.events[trigger.event];
            label.event == trigger.event
                && !(draft.unanswered
                    && (event.layer == Layer::Design || event.needs_results(trigger, terms())))
        };
        for index in (0..program.machines.len())
            .filter(|index| program.machines[*index].layer == Layer::Observer)
        {
            for (number, transition) in self.offered(index, Direction::Observe, None) {
                let terms = || transition.terms();
                for label in draft
                    .labels()
                    .filter(|label| is_seen(label, &transition.trigger, &terms))
                {
                    let before = effect.writes.len();
                    if self.sees(&transition.trigger, draft, label)?
                        && self
                            .fire(index, number, draft, label, &mut effect.writes)?
                            .is_some()
                    {
                        effect.observed.push((index, number));
                    } else {
                        effect.writes.truncate(before);
                    }
                }
            }
        }
        for (index, goal) in program.goals[..self.system.goals].iter().enumerate() {
            let Goal::Event(trigger) = goal else { continue };
            for label in draft
                .labels()
                .filter(|label| is_seen(label, trigger, &|| goal.terms()))
            {
                effect.marks |= Marks::from(self.sees(trigger, draft, label)?) << index;
            }
        }
        Ok(Some(effect))
    }

    /// The `overhear` transitions of other nodes that match the request.
    pub(super) fn overhearing(&mut self, draft: &Draft) -> Result<Vec<(usize, usize)>, Need> {
        let mut heard = Vec::new();
        for (machine, label) in self
            .system
            .overhearers
            .iter()
            .filter_map(|machine| Some((*machine, draft.platform?)))
        {
            if self.program.machines[machine].node == Some(draft.sender) {
                continue;
            }
            for (number, transition) in
                self.offered(machine, Direction::Overhear, Some(label.event))
            {
                if self.exists_in(draft, transition)
                    && self.sees(&transition.trigger, draft, label)?
                {
                    heard.push((machine, number));
                }
            }
        }
        Ok(heard)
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

    /// Returns the values and keys that it stores, or `None` if a variable cannot hold one.
    fn fire(
        &mut self,
        index: usize,
        number: usize,
        draft: &Draft,
        label: Placed,
        writes: &mut Vec<(usize, Value)>,
    ) -> Result<Option<ValueSet>, Need> {
        let machine = &self.program.machines[index];
        let (transition, mut stored) = (&machine.transitions[number], ValueSet::EMPTY);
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
                self.unstorable.push((index, number));
                return Ok(None);
            };
            let value = self.reader.eval(&update.value, draft, label.first)?;
            if !update.domain.contains(value) {
                self.unstorable.push((index, number));
                return Ok(None);
            }
            writes.push((cell, value));
            stored = stored | ValueSet::only(value);
            if let Some(key) = update.address.key.as_ref().filter(|_| value != NONE) {
                stored =
                    stored | ValueSet::only(self.reader.eval(&key.term, draft, label.first)?);
            }
        }
        Ok(Some(stored))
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
            unanswered: draft.unanswered,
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
