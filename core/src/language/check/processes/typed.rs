//! `with VALUE`: the sender adds a value wherever the mapping puts it, or puts a term of it.

use super::forms::Form;
use crate::language::check::Checker;
use crate::language::check::declarations::formulas::folded;
use crate::language::program::*;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{vec, vec::Vec};
use core::ops::Range;

#[derive(Clone)]
pub struct With {
    /// `none` asks for no value.
    pub value: Value,
    /// The slots of the field after `in`.
    pub form: Option<Range<usize>>,
    pub span: Span,
}

impl Program {
    /// A value, and the terms that are made of it.
    fn guises(&self, value: Value) -> ValueSet {
        let has_it = |term: &Value| self.with_arguments(ValueSet::only(*term)).contains(value);
        self.terms().iter().filter(has_it).chain([value]).collect()
    }

    /// For each slot that some mapping puts one of the values in: no placement, and each of those.
    fn placements_of(&self, event: usize, values: ValueSet) -> Vec<Vec<Option<Placement>>> {
        let of_slot = |slot: usize| {
            let fitting = (values & self.events[event].slots[slot].domain).iter();
            let placements = fitting.map(|value| Placement {
                event,
                slot,
                holding: Holding::Value(value),
                in_design: false,
            });
            let made = placements.filter(|placement| self.is_ever_made(placement));
            Vec::from_iter([None].into_iter().chain(made.map(Some)))
        };
        let slots = self.events[event].parameter_slots().map(of_slot);
        slots.filter(|placements| placements.len() > 1).collect()
    }
}

fn placed(mut transition: Transition, choice: Vec<Option<Placement>>) -> Transition {
    for placement in choice.into_iter().flatten() {
        if let Holding::Value(value) = placement.holding {
            transition.trigger.pattern[placement.slot] = Some(Term::Constant(value));
        }
        transition.requires.push(placement);
    }
    transition
}

impl Checker {
    /// Replaces each transition that has a `with` by one for each way in which some mapping places the value.
    pub fn place_typed_values(&mut self) -> Option<()> {
        // From the last, so that the earlier ones keep their numbers.
        for ((machine, number), with) in core::mem::take(&mut self.typed).into_iter().rev() {
            let written = self.program.machines[machine].transitions[number].clone();
            let guises = match with.value {
                NONE => ValueSet::EMPTY,
                value => self.program.guises(value),
            };
            let mut slots = self.program.placements_of(written.trigger.event, guises);
            let what = "fields in which the mappings put this value";
            self.within_limit(slots.len(), limits::TYPED_FIELDS, with.span, what)?;
            // The first slot varies fastest, as links number the steps that have the same labels.
            slots.reverse();
            // The first choice places nothing.
            let choices = combinations(slots).skip(usize::from(with.value != NONE));
            let is_on = folded(&written.trigger.guard) != Term::FALSE;
            let node = self.program.machines[machine].node;
            let deployed = node.and_then(|it| self.owners.get(&self.program.nodes[it].name));
            if let Some(&(deployed, _)) = deployed.filter(|_| is_on && with.value != NONE) {
                let (written, value) = (written.written, with.value);
                self.program.typed.push(TypedValue {
                    machine,
                    written,
                    value,
                    deployed,
                });
            }
            let bare = choices.map(|choice| placed(written.clone(), choice));
            let forms = with
                .form
                .map(|slots| Form::all(&self.program, machine, &written.trigger, slots, guises));
            let program = &self.program;
            let variants = bare.flat_map(|variant| match &forms {
                None => vec![variant],
                Some(forms) => Vec::from_iter(
                    forms
                        .iter()
                        .flat_map(|form| form.filled_in(program, machine, &variant, guises)),
                ),
            });
            let most = if is_on { limits::TRANSITIONS + 1 } else { 0 };
            let variants = Vec::from_iter(variants.take(most));
            self.replace_transition((machine, number), variants.into_iter(), with.span)?;
        }
        Some(())
    }
}
