//! A term that nothing matches is junk to every process, and one such is as good as another. So a node
//! that picks terms as it likes gets two of each function, as easy for it to make as any.

use super::pool::{Id, Pool, ids_of, value_of};
use crate::language::program::*;
use crate::report::Layer;
use crate::text::limits;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// The functions that have theirs. Chosen anew, they would count as matched once a process passes them on.
#[derive(Default)]
pub struct StandIns(BTreeSet<usize>);

impl StandIns {
    /// The terms of `applied`, and those that the pool keeps, are matched.
    pub fn add(&mut self, pool: &mut Pool, applied: ValueSet) {
        let (program, matched) = (pool.program, pool.kept.clone());
        let (atoms, none) = (ValueSet::ALL - program.terms(), ValueSet::only(NONE));
        let fields = program.events.iter().flat_map(|it| it.domains());
        let typed = ValueSet::from_iter(fields.filter(|it| !(*it - none).meets(atoms)));
        let picks_terms = |node: &usize| {
            let machines = program.nodes[*node]
                .machines()
                .map(|it| &program.machines[it]);
            let designs = machines.filter(|it| it.layer == Layer::Design);
            designs.flat_map(|it| &it.transitions).any(|transition| {
                let event = &program.events[transition.trigger.event];
                let mut slots = event.slots.iter().enumerate();
                slots.any(|(slot, it)| {
                    event.is_result(slot) != (transition.direction == Direction::Send)
                        && transition.leaves_open(slot)
                        && !(it.domain - none).meets(atoms)
                })
            })
        };
        let pickers = Vec::from_iter(
            (0..program.nodes.len())
                .filter(picks_terms)
                .chain(program.forgers()),
        );
        for (index, function) in program.functions.iter().enumerate() {
            // In a `Value` field, a plain value is junk enough.
            let is_needless = function.takes_any_number() && !function.range.meets(typed);
            let domains = Vec::from_iter(
                function
                    .parameters
                    .iter()
                    .map(|it| it.domain - function.range),
            );
            if is_needless || tuple_count(domains.iter().copied()) == 0 || !self.0.insert(index) {
                continue;
            }
            let is_junk = |id: &Id| {
                !matched.contains(id) && value_of(*id).is_none_or(|it| !applied.contains(it))
            };
            for node in &pickers {
                let free = ValueSet::ALL - (program.data - program.initial_knowledge(*node, true));
                // For each choice of the arguments that it has yet to learn.
                let cases = domains.iter().map(|domain| match domain.meets(free) {
                    true => vec![*domain],
                    false => domain.iter().map(ValueSet::only).collect(),
                });
                for case in combinations(cases.collect()).take(limits::VALUES) {
                    let easy = case
                        .iter()
                        .map(|it| if it.meets(free) { *it & free } else { *it });
                    let mut junk = |domains: Vec<ValueSet>| {
                        let mut found: Vec<(ValueSet, Id)> = Vec::new();
                        for arguments in tuples(domains).take(limits::APPLICATIONS) {
                            let needs = ValueSet::from_iter(arguments.iter().copied()) - free;
                            let mut as_easy = found.iter().filter(|it| needs.includes(it.0));
                            match as_easy.nth(1) {
                                Some(_) if needs.is_empty() => break,
                                Some(_) => continue,
                                None => {}
                            }
                            let term = pool.apply(index, ids_of(arguments)).filter(is_junk);
                            found.extend(term.map(|id| (needs, id)));
                        }
                        found
                    };
                    let mut found = junk(easy.collect());
                    if found.is_empty() {
                        found = junk(case);
                    }
                    found.into_iter().for_each(|it| pool.keep(it.1));
                }
            }
        }
    }
}
