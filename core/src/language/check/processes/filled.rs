//! `fills FIELD`: the platform process fills a field whatever its design process had in mind.
//!
//! So each `send` of the design process gets variants that leave a parameter to the platform. They
//! exist only under the mappings that put that parameter in such a field.

use super::variants::{also_ask, condition_for};
use crate::language::check::Checker;
use crate::language::program::*;
use crate::text::source::Span;
use alloc::{vec, vec::Vec};

/// Of one `send`. A label rarely has more than two parameters in such fields.
const MOST_VARIANTS: usize = 256;

/// The slots of a platform event that a node's platform process fills.
#[derive(PartialEq)]
pub struct Filled {
    pub node: usize,
    pub event: usize,
    pub slots: Vec<usize>,
    pub span: Span,
}

fn mentions(term: &Term, slot: usize) -> bool {
    term.any(|term| *term == Term::Slot(slot))
}

/// Lets a slot hold anything, whenever the trigger allows something there.
fn set_free(trigger: &mut Trigger, slot: usize, domain: ValueSet) {
    if trigger.terms().any(|term| mentions(term, slot)) {
        let ways = domain.iter().map(|it| condition_for(trigger, slot, it));
        trigger.guard = Term::And(vec![Term::Or(ways.collect())]);
        trigger.pattern[slot] = None;
    } else if let Some(meant) = trigger.pattern[slot].take() {
        also_ask(trigger, Term::In(meant.clone().into(), domain));
        also_ask(trigger, Term::equal(Term::Slot(slot), meant).negated());
    }
}

impl Program {
    /// For each parameter that a `send` decides: no placement, and each that puts it in a filled slot.
    fn overruling(&self, send: &Trigger, filled: &Filled) -> Vec<Vec<Option<(usize, Placement)>>> {
        let design = &self.events[send.event];
        let is_decided = |slot: &usize| {
            design.slots[*slot].domain.len() > 1
                && (send.pattern[*slot].is_some() || mentions(&send.guard, *slot))
        };
        let placements = |parameter: usize| {
            let placements = filled.slots.iter().map(|slot| Placement {
                event: filled.event,
                slot: *slot,
                holding: Holding::Parameter(send.event, parameter),
                in_design: false,
            });
            let made = placements.filter(|placement| self.is_ever_made(placement));
            let made = made.map(|placement| Some((parameter, placement)));
            [None].into_iter().chain(made).collect()
        };
        let decided = design.parameter_slots().filter(is_decided);
        decided.map(placements).collect()
    }
}

impl Checker {
    pub fn overrule_filled_parameters(&mut self) -> Option<()> {
        for filled in core::mem::take(&mut self.filled) {
            let Some(machine) = self.program.nodes[filled.node].design else {
                continue;
            };
            // From the last, so that the earlier ones keep their numbers.
            for number in (0..self.program.machines[machine].transitions.len()).rev() {
                let send = self.program.machines[machine].transitions[number].clone();
                if send.direction != Direction::Send {
                    continue;
                }
                let domains = self.program.events[send.trigger.event].domains();
                let choices = combinations(self.program.overruling(&send.trigger, &filled));
                let variants = choices.take(MOST_VARIANTS).map(|choice| {
                    let mut variant = send.clone();
                    for (parameter, placement) in choice.into_iter().flatten() {
                        set_free(&mut variant.trigger, parameter, domains[parameter]);
                        variant.requires.push(placement);
                    }
                    variant
                });
                self.replace_transition((machine, number), variants, filled.span)?;
            }
        }
        Some(())
    }
}
