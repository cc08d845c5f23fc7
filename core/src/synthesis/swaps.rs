//! Constraints that differ only in which of some interchangeable fields holds what.
//!
//! Which fields might be interchangeable is read off the platform. Whether a swap really gives valid
//! mappings is always checked against the valid set, so a wrong guess here can mislead nobody.

use crate::engine::sets::{Region, Set, SetStore};
use crate::language::program::*;
use alloc::{collections::BTreeSet, format, string::String, vec, vec::Vec};

/// Five lists of three items have 7776 orders.
const MOST_VARIANTS: usize = 8000;

/// Choices of one rule whose fields might be interchangeable.
pub struct Family {
    pub rule: usize,
    pub choices: Vec<usize>,
}

/// The items of one list, or fields of one type that no process or property names.
pub fn families(program: &Program, space: &Space) -> Vec<Family> {
    let mut families: Vec<Family> = Vec::new();
    for (index, rule) in space.mapping.rules.iter().enumerate() {
        let [Some(image)] = &rule.images[..] else {
            continue;
        };
        let event = &program.events[image.event];
        let alike = |a: &Choice, b: &Choice| {
            let (Some(x), Some(y)) = (&a.part, &b.part) else {
                return false;
            };
            let ignored = |part: &Part| {
                part.slots()
                    .all(|slot| !is_named(program, image.event, slot))
            };
            let one_list = list_of(x).is_some() && list_of(x) == list_of(y);
            a.by == b.by
                && x.ty.domains() == y.ty.domains()
                && event.is_result(x.start) == event.is_result(y.start)
                && (one_list || (ignored(x) && ignored(y)))
        };
        for (number, choice) in rule.choices.iter().enumerate() {
            let mut earlier = families.iter_mut().filter(|family| family.rule == index);
            match earlier.find(|family| alike(&rule.choices[family.choices[0]], choice)) {
                Some(family) => family.choices.push(number),
                None => families.push(Family {
                    rule: index,
                    choices: vec![number],
                }),
            }
        }
    }
    families.retain(|family| family.choices.len() > 1);
    families
}

fn list_of(part: &Part) -> Option<&str> {
    Some(part.name.strip_suffix(']')?.rsplit_once('[')?.0)
}

fn is_named(program: &Program, event: usize, slot: usize) -> bool {
    let names = |trigger: &Trigger, terms: Vec<&Term>| {
        let reads = |term: &&Term| term.any(|term| *term == Term::Slot(slot));
        trigger.event == event && (trigger.pattern[slot].is_some() || terms.iter().any(reads))
    };
    let mut transitions = program.machines.iter().flat_map(|it| &it.transitions);
    transitions.any(|it| names(&it.trigger, it.terms()))
        || (program.goals.iter())
            .any(|goal| matches!(goal, Goal::Event(it) if names(it, goal.terms())))
}

/// Two fields of a family trade what they hold, and echoes of them follow.
struct Swap {
    family: usize,
    choices: [usize; 2],
    /// A decision, the one that takes its place, and what each option becomes there.
    moves: Vec<(usize, usize, Vec<Option<usize>>)>,
}

impl Swap {
    fn new(space: &Space, family: usize, rule: usize, choices: [usize; 2]) -> Swap {
        let written = &space.mapping.rules[rule].choices;
        let [a, b] = choices.map(|it| written[it].part.as_ref().map_or(0..0, Part::slots));
        let follow = |source: &Source| match source {
            Source::Echo(slot) if a.contains(slot) => Source::Echo(slot - a.start + b.start),
            Source::Echo(slot) if b.contains(slot) => Source::Echo(slot - b.start + a.start),
            other => other.clone(),
        };
        let of_rule = || {
            space
                .decisions
                .iter()
                .enumerate()
                .filter(|it| it.1.rule == rule)
        };
        let moves = of_rule().filter_map(|(from, decision)| {
            let side = choices.iter().position(|it| *it == decision.choice);
            let choice = side.map_or(decision.choice, |side| choices[1 - side]);
            let (to, _) =
                of_rule().find(|(_, it)| it.choice == choice && it.case == decision.case)?;
            let options = space.choice(from).options.iter().map(|option| {
                let moved: Vec<Source> = option.iter().map(follow).collect();
                written[choice].options.iter().position(|it| *it == moved)
            });
            Some((from, to, options.collect()))
        });
        Swap {
            family,
            choices,
            moves: moves.collect(),
        }
    }

    /// `None` if a field lacks an option that the other has here.
    fn apply(&self, region: &Region) -> Option<Region> {
        let mut swapped = region.clone();
        for (from, to, options) in &self.moves {
            swapped[*to] = region[*from]
                .iter()
                .map(|it| options[*it])
                .collect::<Option<_>>()?;
            swapped[*to].sort_unstable();
        }
        Some(swapped)
    }
}

pub struct Swaps(Vec<Swap>);

/// A box with all that swaps make of it.
pub struct Variants {
    pub regions: BTreeSet<Region>,
    /// A line for each set of fields that can trade places.
    pub interchangeable: Vec<String>,
}

impl Swaps {
    pub fn of(space: &Space, families: &[Family]) -> Swaps {
        let mut swaps = Vec::new();
        for (index, Family { rule, choices }) in families.iter().enumerate() {
            for (place, first) in choices.iter().enumerate() {
                let later = choices[place + 1..].iter();
                swaps.extend(later.map(|second| Swap::new(space, index, *rule, [*first, *second])));
            }
        }
        Swaps(swaps)
    }

    /// The swaps that keep the region within `set`, alone or else two at once: what one message
    /// holds, the next may have to hold in the same place.
    fn moves(&self, sets: &SetStore, set: Set, region: &Region) -> Vec<Vec<&Swap>> {
        let works = |swaps: &[&Swap]| moved(swaps, region).is_some_and(|it| sets.covers(set, &it));
        let (alone, others): (Vec<_>, Vec<_>) = self.0.iter().partition(|swap| works(&[swap]));
        let mut moves: Vec<Vec<&Swap>> = alone.into_iter().map(|swap| vec![swap]).collect();
        for (place, first) in others.iter().enumerate() {
            let later = others[place + 1..]
                .iter()
                .filter(|it| it.family != first.family);
            moves.extend(
                later
                    .map(|second| vec![*first, *second])
                    .filter(|pair| works(pair)),
            );
        }
        moves
    }

    /// `name` gives the field of a family's choice.
    pub fn variants(
        &self,
        sets: &SetStore,
        set: Set,
        region: &Region,
        name: impl Fn(usize, usize) -> String,
    ) -> Variants {
        let moves = self.moves(sets, set, region);
        let (mut regions, mut open) = (BTreeSet::from([region.clone()]), vec![region.clone()]);
        while let Some(from) = open.pop().filter(|_| regions.len() < MOST_VARIANTS) {
            for next in moves.iter().filter_map(|swaps| moved(swaps, &from)) {
                if !regions.contains(&next) && sets.covers(set, &next) {
                    regions.insert(next.clone());
                    open.push(next);
                }
            }
        }

        // By the families that move together: the choices of each that take part.
        let mut groups: Vec<Vec<(usize, BTreeSet<usize>)>> = Vec::new();
        for swaps in moves
            .iter()
            .filter(|it| moved(it, region).as_ref() != Some(region))
        {
            let same = |group: &&mut Vec<(usize, _)>| {
                group
                    .iter()
                    .map(|it| it.0)
                    .eq(swaps.iter().map(|it| it.family))
            };
            match groups.iter_mut().find(same) {
                Some(group) => {
                    (group.iter_mut().zip(swaps)).for_each(|(it, swap)| it.1.extend(swap.choices))
                }
                None => groups.push(
                    swaps
                        .iter()
                        .map(|it| (it.family, it.choices.into()))
                        .collect(),
                ),
            }
        }
        let line = |group: Vec<(usize, BTreeSet<usize>)>| {
            let fields = group.into_iter().map(|(family, choices)| {
                let names: Vec<String> = choices
                    .into_iter()
                    .map(|it| format!("`{}`", name(family, it)))
                    .collect();
                crate::text::words::listed(&names)
            });
            fields.collect::<Vec<_>>().join(", together with ")
        };
        Variants {
            regions,
            interchangeable: groups.into_iter().map(line).collect(),
        }
    }
}

fn moved(swaps: &[&Swap], region: &Region) -> Option<Region> {
    let (first, rest) = swaps.split_first()?;
    rest.iter()
        .try_fold(first.apply(region)?, |region, swap| swap.apply(&region))
}
