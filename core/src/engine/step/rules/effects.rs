//! What a finished sketch does: the cells that it writes, and the goals that it meets.

use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::{Need, Operand, Placed, Sketch};
use crate::language::program::*;
use crate::report::Layer;
use alloc::vec::Vec;

pub struct Effect {
    /// Where two write the same cell, the later wins.
    pub writes: Vec<(usize, Operand)>,
    /// What a `using` step stores, which its node then knows.
    pub planted: Vec<Operand>,
    pub marks: Marks,
    /// Machines and transitions.
    pub observed: Vec<(usize, usize)>,
    pub overheard: Vec<(usize, usize)>,
    /// Whether the label is answered or intercepted, so that the processes move.
    pub is_taken: bool,
}

impl<'a> Generator<'a> {
    /// `None` when a process would store a value that its variable cannot hold.
    pub fn effect(&mut self, sketch: &Sketch) -> Result<Option<Effect>, Need> {
        let program = self.program;
        // Room for a typical step, as growing this list showed up in profiles.
        let mut effect = Effect {
            writes: Vec::with_capacity(32),
            marks: 0,
            planted: Vec::new(),
            observed: Vec::new(),
            is_taken: false,
            overheard: self.overhearing(sketch)?,
        };
        if sketch.unanswered && effect.overheard.is_empty() {
            return Ok(None);
        }
        let intercepts = |(machine, number): &(usize, usize)| {
            program.machines[*machine].transitions[*number].intercepts
        };
        effect.is_taken = !sketch.unanswered
            || (effect.overheard.iter().any(intercepts)
                && sketch
                    .labels()
                    .all(|label| !program.events[label.event].has_results()));
        let is_taken = effect.is_taken;
        for step in sketch.moves.iter().filter(|_| is_taken) {
            if !self.fire(
                step.machine,
                step.transition,
                sketch,
                step.label,
                &mut effect,
            )? {
                return Ok(None);
            }
        }
        // Of a request with no answer, only the wire shows anything.
        let is_seen = |label: &Placed, trigger: &Trigger, terms: &dyn Fn() -> Vec<&'a Term>| {
            let event = &program.events[trigger.event];
            label.event == trigger.event
                && (is_taken
                    || (event.layer != Layer::Design && !event.needs_results(trigger, terms())))
        };
        for index in (0..program.machines.len())
            .filter(|index| program.machines[*index].layer == Layer::Observer)
        {
            for (number, transition) in self.offered(index, Direction::Observe, None) {
                let terms = || transition.terms();
                for label in sketch
                    .labels()
                    .filter(|label| is_seen(label, &transition.trigger, &terms))
                {
                    let before = effect.writes.len();
                    if self.is_current(index, transition, sketch)?
                        && self.sees(&transition.trigger, sketch, label)?
                        && self.fire(index, number, sketch, label, &mut effect)?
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
            for label in sketch
                .labels()
                .filter(|label| is_seen(label, trigger, &|| goal.terms()))
            {
                effect.marks |= Marks::from(self.sees(trigger, sketch, label)?) << index;
            }
        }
        Ok(Some(effect))
    }

    /// The `overhear` transitions of other nodes that match the request.
    pub fn overhearing(&mut self, sketch: &Sketch) -> Result<Vec<(usize, usize)>, Need> {
        let mut heard = Vec::new();
        for (machine, label) in self
            .system
            .overhearers
            .iter()
            .filter_map(|machine| Some((*machine, sketch.platform?)))
        {
            if self.program.machines[machine].node == Some(sketch.sender) {
                continue;
            }
            for (number, transition) in
                self.offered(machine, Direction::Overhear, Some(label.event))
            {
                if self.exists_in(sketch, machine, number)
                    && self.is_current(machine, transition, sketch)?
                    && self.sees(&transition.trigger, sketch, label)?
                {
                    heard.push((machine, number));
                }
            }
        }
        Ok(heard)
    }

    /// With a table for its state, a machine offers the transitions of every state.
    fn is_current(
        &mut self,
        machine: usize,
        transition: &Transition,
        sketch: &Sketch,
    ) -> Result<bool, Need> {
        let machine = &self.program.machines[machine];
        let from = Term::At(machine.control, machine.written[transition.written].from);
        Ok(!self.reader.has_table(machine.control) || self.reader.holds(&from, sketch, 0)?)
    }

    fn sees(&mut self, trigger: &Trigger, sketch: &Sketch, label: Placed) -> Result<bool, Need> {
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
                    .equal(&Term::Slot(slot), term, sketch, label.first)?
            {
                return Ok(false);
            }
        }
        self.reader.holds(&trigger.guard, sketch, label.first)
    }

    /// It is worth a warning only if the step could happen otherwise.
    fn refuse_to_store(
        &mut self,
        machine: usize,
        transition: usize,
        sketch: &Sketch,
    ) -> Result<bool, Need> {
        if sketch.debts().next().is_some() {
            return Err(Need::Knowledge);
        }
        self.unstorable.push((machine, transition));
        Ok(false)
    }

    /// Returns `false` if a variable cannot hold its new value.
    fn fire(
        &mut self,
        index: usize,
        number: usize,
        sketch: &Sketch,
        label: Placed,
        effect: &mut Effect,
    ) -> Result<bool, Need> {
        let machine = &self.program.machines[index];
        let transition = &machine.transitions[number];
        let mut target = &transition.target;
        while let Target::If(test, yes, no) = target {
            target = if self.reader.holds(test, sketch, label.first)? {
                yes
            } else {
                no
            };
        }
        let mut arguments: &[Update] = &[];
        if let Target::State(state, updates) = target {
            effect
                .writes
                .push((machine.control, Operand::Value(*state as Value)));
            effect.writes.extend(
                machine
                    .arguments
                    .clone()
                    .map(|cell| (cell, Operand::Value(NONE))),
            );
            arguments = updates;
        }
        for update in transition.updates.iter().chain(arguments) {
            let cell = self.reader.locate(&update.address, sketch, label.first)?;
            let value = self.reader.operand(&update.value, sketch, label.first)?;
            let Some(cell) = cell else {
                return self.refuse_to_store(index, number, sketch);
            };
            if !value.is_among(update.domain, sketch)? {
                return self.refuse_to_store(index, number, sketch);
            }
            effect.writes.push((cell, value));
            if transition.using.is_some() {
                effect.planted.push(value);
                if let Some(key) = &update.address.key
                    && !value.is_among(ValueSet::only(NONE), sketch)?
                {
                    effect
                        .planted
                        .push(self.reader.operand(&key.term, sketch, label.first)?);
                }
            }
        }
        Ok(true)
    }
}
