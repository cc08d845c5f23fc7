//! Two reductions of what states record about knowledge. Neither changes a verdict.
//!
//! **Relevance.** A value that a node could never send, and that nothing asks about, is not recorded.
//! Some are recorded only for what can be derived from them. Once all of that is known they are
//! *spent*, and count as known, so that states do not differ in the way that a value was come by.
//!
//! **Forgetting.** A victim of `using` picks up the attacker's values in every combination. So in a
//! coarse system a node forgets each value that a *lender* (a node named by `using`) knows too,
//! unless one of its variables holds it or something asks about it. What it really knows then lies
//! between what is recorded, and that together with the lenders' knowledge. A step that needs only
//! the first surely happens. One that needs the second carries the guess flag. Where the two give
//! different verdicts, the search is repeated without forgetting.

use crate::engine::step::state::{Bits, Masks};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

pub struct Knower {
    pub initial: Knowledge,
    /// The values whose learning is recorded.
    pub tracked: Knowledge,
    pub recorded: Bits,
    /// Those of them that are only ingredients of others, so that they can be spent.
    pub spendable: Knowledge,
    /// Those of them that it drops once a lender knows them too.
    pub forgettable: Knowledge,
    /// Where values can be derived: all that it may know, had it not forgotten.
    pub possible: Option<Bits>,
    /// The cells of its variables and its states' parameters that can hold a forgettable value.
    pub cells: Masks,
    /// The bits of `recorded`.
    pub own: Masks,
}

impl Knower {
    pub fn forgets(&self) -> bool {
        !self.forgettable.is_empty()
    }
}

/// For each node, the values that some guard or property may ask whether it knows.
pub fn asked_about(program: &Program) -> Vec<Knowledge> {
    let terms = program.goals.iter().flat_map(Goal::terms);
    program.asked_in(program.mentions().asked.clone(), terms)
}

/// The parts of a condition that more knowledge might turn from `wanted` to the opposite.
fn fragile_parts<'t>(term: &'t Term, wanted: bool, parts: &mut Vec<&'t Term>) {
    match term {
        Term::Not(inner) => fragile_parts(inner, !wanted, parts),
        Term::And(terms) | Term::Or(terms) => terms
            .iter()
            .for_each(|term| fragile_parts(term, wanted, parts)),
        Term::Knows(operands) if wanted => parts.extend(operands.iter()),
        _ => parts.push(term),
    }
}

/// For each node, the values that it may have to be ignorant of, for a step or for a goal.
pub fn hindering(program: &Program) -> Vec<Knowledge> {
    let mut parts = Vec::new();
    for goal in &program.goals {
        match goal {
            Goal::State(term) => fragile_parts(term, true, &mut parts),
            Goal::Event(_) => parts.extend(goal.terms()),
        }
    }
    program.asked_in(program.mentions().asked.clone(), parts)
}

/// The values that a source can put in a slot.
pub fn range_of(program: &Program, rule: &Rule, source: &Source) -> ValueSet {
    match source {
        Source::Constant(value) => ValueSet::only(*value),
        Source::Parameter(slot) => rule.domains[*slot],
        Source::Lookup(table, _) => program.tables[*table].range | ValueSet::only(NONE),
        Source::Apply(..) | Source::Unopened(..) => source.range(program, &rule.domains),
        Source::Echo(_) | Source::Any => ValueSet::ALL,
    }
}

/// For each node, the values that it, or a node that borrows from it, may need to know for a step.
pub fn needed(program: &Program, space: Option<&Space>) -> Vec<Knowledge> {
    let mut needed = vec![Knowledge::EMPTY; program.nodes.len()];
    let in_images = space.map(|space| needed_for_images(program, &space.mapping));
    for machine in program
        .machines
        .iter()
        .filter(|machine| machine.layer == Layer::Design || space.is_some())
    {
        let Some(node) = machine.node else { continue };
        let acting = machine.transitions.iter();
        for transition in acting.filter(|transition| transition.direction != Direction::Overhear) {
            let (event, sends) = (
                &program.events[transition.trigger.event],
                transition.direction == Direction::Send,
            );
            for slot in if sends {
                event.parameter_slots()
            } else {
                event.result_slots()
            } {
                let values = transition
                    .trigger
                    .constant_at(slot)
                    .map_or(event.slots[slot].domain, ValueSet::only)
                    & program.data;
                match transition.lender_for(slot) {
                    Some(lender) => needed[lender] |= values,
                    // Its label is always the image of a design label, which is counted below.
                    None if transition.mapped => {}
                    None => needed[node] |= values,
                }
            }
            if let Some(in_images) = &in_images {
                needed[node] |= in_images[transition.trigger.event][usize::from(!sends)];
            }
        }
    }
    needed
}

/// For each design event, the values that its images can hold: in the request, and in the results.
fn needed_for_images(program: &Program, mapping: &Mapping) -> Vec<[Knowledge; 2]> {
    let mut needed = vec![[Knowledge::EMPTY; 2]; program.events.len()];
    for rule in &mapping.rules {
        for image in rule.images.iter().flatten() {
            let event = &program.events[image.event];
            for (slot, declared) in event.slots.iter().enumerate() {
                // An echoed value has just been sent to the node, which need not know it.
                for source in rule
                    .sources_at(image, slot)
                    .into_iter()
                    .filter(|source| !matches!(source, Source::Echo(_)))
                {
                    needed[rule.event][usize::from(event.is_result(slot))] |=
                        (range_of(program, rule, source) & declared.domain) & program.data;
                }
            }
        }
    }
    needed
}
