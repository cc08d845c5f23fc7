//! A stand-in for part of a state that serves all candidates at once.
//!
//! In place of one value, a cell has a table: values, each with the candidates under which the cell
//! may hold it. What a node knows is a table too. Steps are taken from tables by the usual rules, and
//! need not branch for each option of a decision, nor for each value that is stored or learned.
//! The modules in this folder are built on this.

pub mod estimate;
pub mod imitation;
pub mod rehearsal;
pub mod shortfall;

use super::generator::Generator;
use super::rules::effects::Effect;
use super::sketch::{Need, Operand, Sketch, Weight};
use super::state::Word;
use super::{Actors, System};
use crate::engine::sets::{Set, SetStore};
use crate::language::program::*;
use alloc::{vec, vec::Vec};

/// Each value is in one class at most.
pub type Classes = Vec<(ValueSet, Set)>;

/// The entries are the program's cells, then what each node knows.
pub struct Tables {
    pub entries: Vec<Weight>,
    /// By cell: whether the state holds it as usual, so that its entry is not used.
    pub explicit: Vec<bool>,
}

pub fn possible(classes: &[(ValueSet, Set)], value: Value) -> Set {
    let mut classes = classes.iter();
    classes
        .find(|class| class.0.contains(value))
        .map_or(Set::EMPTY, |class| class.1)
}

/// A table with more values possible. What adds nothing for the candidates of `scope` is left out.
pub fn joined(
    sets: &mut SetStore,
    table: &[(ValueSet, Set)],
    more: &[(ValueSet, Set)],
    scope: Set,
) -> Classes {
    let mut table = table.to_vec();
    for (values, under) in more.iter().copied() {
        let absent = table.iter().fold(values, |absent, class| absent - class.0);
        let mut classes = Classes::new();
        for (class, before) in table.into_iter().chain([(absent, Set::EMPTY)]) {
            let new = if class.meets(values) {
                sets.minus(under, before)
            } else {
                Set::EMPTY
            };
            let after = if sets.meets(new, scope) {
                sets.or(before, under)
            } else {
                before
            };
            for (part, set) in [(class & values, after), (class - values, before)] {
                match classes.iter_mut().find(|class| class.1 == set) {
                    Some(class) => class.0 |= part,
                    None => {
                        classes.extend((!part.is_empty() && !set.is_empty()).then_some((part, set)))
                    }
                }
            }
        }
        table = classes;
    }
    table.sort_unstable_by_key(|class| class.1);
    table
}

/// What a node knows, with all that it can derive and has a use for.
pub fn closed(
    system: &System,
    sets: &mut SetStore,
    node: usize,
    mut known: Classes,
    scope: Set,
) -> Classes {
    let rules = system.program.derivations.iter();
    let rules = rules.filter(|rule| system.knowers[node].tracked.contains(rule.gives));
    if sets.has_circuits() {
        let derived = derivable(sets, rules, &known);
        return joined(sets, &known, &derived, scope);
    }
    loop {
        let derived = rules.clone().map(|rule| {
            let needs = rule.needs.iter().map(|value| possible(&known, value));
            (ValueSet::only(rule.gives), sets.intersection(needs))
        });
        let derived: Classes = derived.filter(|class| !class.1.is_empty()).collect();
        let more = joined(sets, &known, &derived, scope);
        if more == core::mem::replace(&mut known, more.clone()) {
            return known;
        }
    }
}

/// All that follows from what is known, in any number of steps. Circuits do not show when a round adds
/// nothing, so the rounds are made on *premises*: least sets of uncertain values that give a value.
fn derivable<'r>(
    sets: &mut SetStore,
    rules: impl Iterator<Item = &'r Derivation> + Clone,
    known: &Classes,
) -> Classes {
    let own = |value: Value| match possible(known, value) {
        Set::EMPTY => Vec::new(),
        Set::ALL => vec![ValueSet::EMPTY],
        _ => vec![ValueSet::only(value)],
    };
    let (mut premises, mut grew) = (Vec::from_iter((0..=Value::MAX).map(own)), true);
    while core::mem::take(&mut grew) {
        for rule in rules.clone() {
            let choices = rule
                .needs
                .iter()
                .map(|it| premises[usize::from(it)].clone());
            for choice in combinations(choices.collect()) {
                let premise = choice.into_iter().fold(ValueSet::EMPTY, |all, it| all | it);
                let least = &mut premises[usize::from(rule.gives)];
                sets.spend(1 + least.len());
                if sets.is_spent() {
                    return Vec::new();
                }
                if !least.iter().any(|other| premise.includes(*other)) {
                    least.retain(|other| !other.includes(premise));
                    least.push(premise);
                    grew = true;
                }
            }
        }
    }
    let mut derived = Classes::new();
    for (value, least) in (0..=Value::MAX).zip(premises) {
        for premise in least.iter().filter(|it| !own(value).contains(it)) {
            let needs = premise.iter().map(|value| possible(known, value));
            derived.push((ValueSet::only(value), sets.intersection(needs)));
        }
    }
    derived
}

impl Tables {
    pub fn start(system: &System, explicit: Vec<bool>) -> Self {
        let program = system.program;
        let cells = program.initial_cells.iter().copied().map(ValueSet::only);
        let known = system
            .knowers
            .iter()
            .map(|knower| ValueSet::ALL - (program.data - knower.initial));
        Tables {
            entries: cells
                .chain(known)
                .map(|values| [(values, Set::ALL)].into())
                .collect(),
            explicit,
        }
    }

    pub fn has(&self, cell: usize) -> bool {
        self.explicit.get(cell) != Some(&true)
    }

    /// The starts to try, where the explicit cells are those of `state`.
    pub fn starts(&self, system: &System, state: &[Word]) -> Vec<usize> {
        match self.explicit.contains(&true) {
            true => (0..system.senders.len())
                .flat_map(|sender| system.starts_of(sender, state))
                .collect(),
            false => (0..system.starts.len()).collect(),
        }
    }

    pub fn knowledge(&self, node: usize) -> usize {
        self.explicit.len() + node
    }

    /// A cell that would hold whether a node knows a value.
    pub fn question(&self, node: usize, value: Value) -> usize {
        self.entries.len() + 256 * node + usize::from(value)
    }

    /// What a cell or a question may hold, and the entry that says so.
    pub fn contents(&self, cell: usize) -> (Weight, usize) {
        let Some(question) = cell.checked_sub(self.entries.len()) else {
            return (self.entries[cell].clone(), cell);
        };
        let entry = self.knowledge(question / 256);
        let known = possible(&self.entries[entry], question as Value);
        (
            [
                (ValueSet::only(TRUE), known),
                (ValueSet::only(FALSE), Set::ALL),
            ]
            .into(),
            entry,
        )
    }
}

/// How some candidates take a step from tables.
pub struct Way {
    pub under: Set,
    pub marks: Marks,
    /// Cells, each once, with their new values.
    pub writes: Vec<(usize, Classes)>,
    /// Nodes, with what they learn and have a use for.
    pub learned: Vec<(usize, Classes)>,
}

impl Generator<'_> {
    /// The ways of these sketches in which none of the `absent` nodes sends or lends.
    fn ways_without(&mut self, mut sketches: Vec<Sketch>, absent: &[usize]) -> Vec<Way> {
        let program = self.program;
        sketches.retain(|sketch| !Actors::of_sketch(program, sketch).include_any(absent));
        let settled = self.settle(sketches, |this, sketch| {
            let effect = this.effect(sketch)?;
            for (cell, value) in effect.iter().flat_map(|effect| &effect.writes) {
                if let (false, Operand::Open(unknown)) = (this.reader.has_table(*cell), value) {
                    return Err(Need::Split(*unknown, None));
                }
            }
            Ok(effect)
        });
        let mut ways = Vec::from_iter(settled.iter().map(|it| self.way(&it.0, &it.1)));
        ways.retain(|way| self.matters(way.under));
        ways
    }

    /// Narrows an unknown to some `cases`, or to what other unknowns may be, without tying it to them.
    pub(super) fn weigh_loosely(
        &mut self,
        sketch: &mut Sketch,
        unknown: usize,
        cases: &[(ValueSet, Set)],
        others: impl Iterator<Item = (usize, Set)>,
    ) -> bool {
        let mut cases = cases.to_vec();
        for (other, condition) in others {
            if self.exact_tables && !self.pin(sketch, other) {
                return false;
            }
            let shared = sketch.values(other) & sketch.values(unknown);
            for (values, weight) in sketch.classes(self.sets, sketch.root(other), shared) {
                cases.push((values, self.sets.and(weight, condition)));
            }
        }
        sketch.weigh(self.sets, unknown, &cases.into())
    }

    /// The candidates under which every unknown can take a value.
    pub(super) fn feasible(&mut self, sketch: &Sketch) -> Set {
        sketch.open().fold(sketch.condition, |all, root| {
            let any = sketch.weight_of_any(self.sets, root, sketch.values(root));
            self.sets.and(all, any)
        })
    }

    /// The candidates under which a condition on states can hold.
    pub(super) fn satisfying(&mut self, term: &Term) -> Set {
        let sketches = self.keep(vec![Sketch::new(0)], |this, sketch| {
            this.reader.holds(term, sketch, 0)
        });
        let ways: Vec<Set> = sketches
            .iter()
            .map(|sketch| self.feasible(sketch))
            .collect();
        self.sets.union(ways)
    }

    pub(super) fn way(&mut self, sketch: &Sketch, effect: &Effect) -> Way {
        let (under, learned) = (self.feasible(sketch), self.learned(sketch, effect));
        let mut classes = |value, among: ValueSet| match value {
            Operand::Value(value) => Vec::from_iter(
                among
                    .contains(value)
                    .then_some((ValueSet::only(value), Set::ALL)),
            ),
            Operand::Open(root) => sketch.classes(self.sets, root, sketch.values(root) & among),
        };
        let mut writes: Vec<(usize, Classes)> = Vec::new();
        for (cell, value) in effect.writes.iter().rev() {
            if writes.iter().all(|later| later.0 != *cell) {
                writes.push((*cell, classes(*value, ValueSet::ALL)));
            }
        }
        let learned = learned
            .into_iter()
            .map(|(node, value)| (node, classes(value, self.system.knowers[node].tracked)));
        Way {
            under,
            marks: effect.marks,
            writes,
            learned: learned.collect(),
        }
    }
}
