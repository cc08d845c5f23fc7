//! A step under construction.
//!
//! Each slot of each of its labels is an *unknown*: a set of values that it may still take.
//! Unknowns that must be equal are merged. A *weight* on an unknown says under which candidates it
//! can take each value, so a mapping's open decisions narrow a slot without splitting the sketch.

use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Event, Label, Trigger, Value, ValueSet};
use alloc::{rc::Rc, vec::Vec};

/// A value is possible under the candidates of the cases that have it.
pub type Weight = Rc<[(ValueSet, Set)]>;

/// What must happen to a sketch before work on it can go on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Need {
    /// Split an unknown: into these values and the rest, or else value by value.
    Split(usize, Option<ValueSet>),
    /// Add an unknown for what an open cell holds.
    Load(usize),
    /// Settle all its debts.
    Knowledge,
}

/// What a term stands for: a value, or an unknown that still has several.
#[derive(Clone, Copy)]
pub enum Operand {
    Value(Value),
    Open(usize),
}

/// Which nodes a step is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Addressee {
    /// No run listens.
    NoRun,
    /// This run takes part, and no other.
    Run(usize),
    /// There are no runs, and of the nodes that listen this is the first. Past the last node, none does.
    First(usize),
}

/// An open cell that the step reads.
#[derive(Clone, Copy)]
pub struct Loaded {
    pub cell: usize,
    pub unknown: usize,
    /// What it could hold before the step.
    pub values: ValueSet,
}

#[derive(Clone, Copy)]
pub struct Placed {
    pub event: usize,
    /// The unknown of its first slot.
    pub first: usize,
    pub handed_to: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub machine: usize,
    pub transition: usize,
    pub label: Placed,
}

#[derive(Clone, Copy)]
struct Unknown {
    /// Itself, or the unknown that it was merged into, which then has the values.
    root: u32,
    /// A node that must know its value, where that is yet to be checked. See `debts`.
    debtor: Option<u8>,
    values: ValueSet,
}

#[derive(Clone)]
pub struct Sketch {
    pub sender: usize,
    /// Whether it is a request that gets no answer.
    pub unanswered: bool,
    /// Whether a `recv … instead` takes it.
    pub diverted: bool,
    /// Nodes that listen to the sent design label, and are to be handed another with its image.
    pub misled: Vec<usize>,
    pub addressee: Addressee,
    /// Machines, each with an `overhear` transition that none of its candidates has.
    pub deaf: Vec<(usize, usize)>,
    /// How many slots of its latest move are known to fit the pattern, so that a split need not start over.
    pub fitted: Option<usize>,
    pub condition: Set,
    pub design: Option<Placed>,
    pub platform: Option<Placed>,
    pub moves: Vec<Move>,
    pub loaded: Vec<Loaded>,
    unknowns: Vec<Unknown>,
    /// Only on roots that have several values.
    weights: Vec<(usize, Weight)>,
}

impl Sketch {
    pub fn new(sender: usize) -> Self {
        Sketch {
            sender,
            unanswered: false,
            diverted: false,
            misled: Vec::new(),
            addressee: Addressee::NoRun,
            deaf: Vec::new(),
            fitted: None,
            condition: Set::ALL,
            design: None,
            platform: None,
            moves: Vec::new(),
            loaded: Vec::new(),
            unknowns: Vec::new(),
            weights: Vec::new(),
        }
    }

    pub fn place(&mut self, index: usize, event: &Event, handed_to: Option<usize>) -> Placed {
        let first = self.unknowns.len();
        self.unknowns.extend(
            event
                .slots
                .iter()
                .enumerate()
                .map(|(slot, declared)| Unknown {
                    root: (first + slot) as u32,
                    debtor: None,
                    values: declared.domain,
                }),
        );
        Placed {
            event: index,
            first,
            handed_to,
        }
    }

    /// Its unknowns and moves, which are about equally large.
    pub fn width(&self) -> usize {
        self.unknowns.len() + self.moves.len()
    }

    /// Every label of the event: the sent ones, then those handed over.
    pub fn labels(&self) -> impl Iterator<Item = Placed> {
        let handed = self
            .moves
            .iter()
            .map(|step| step.label)
            .filter(|label| label.handed_to.is_some());
        self.design.into_iter().chain(self.platform).chain(handed)
    }

    /// The label whose values really travel.
    pub fn carrier(&self) -> Option<Placed> {
        self.platform.or(self.design)
    }

    pub fn root(&self, unknown: usize) -> usize {
        self.unknowns[unknown].root as usize
    }

    pub fn values(&self, unknown: usize) -> ValueSet {
        self.unknowns[self.root(unknown)].values
    }

    /// The roots that still have several values.
    pub fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.unknowns.len()).filter(|unknown| {
            self.root(*unknown) == *unknown && self.values(*unknown).single().is_none()
        })
    }

    pub fn value(&self, unknown: usize) -> Result<Value, Need> {
        self.values(unknown)
            .single()
            .ok_or(Need::Split(unknown, None))
    }

    pub fn operand(&self, unknown: usize) -> Operand {
        self.value(unknown)
            .map_or(Operand::Open(self.root(unknown)), Operand::Value)
    }

    pub fn is_among(&self, unknown: usize, part: ValueSet) -> Result<bool, Need> {
        let (values, inside) = (self.values(unknown), self.values(unknown) & part);
        if inside.is_empty() || inside == values {
            Ok(inside == values)
        } else {
            Err(Need::Split(unknown, Some(part)))
        }
    }

    /// Whether a label can still have the constants of a pattern.
    pub fn may_match(&self, label: Placed, trigger: &Trigger) -> bool {
        (0..trigger.pattern.len()).all(|slot| {
            trigger
                .constant_at(slot)
                .is_none_or(|value| self.values(label.first + slot).contains(value))
        })
    }

    pub fn label(&self, placed: Placed, event: &Event) -> Result<Label, Need> {
        let values = (0..event.slots.len())
            .map(|slot| self.value(placed.first + slot))
            .collect::<Result<_, _>>()?;
        Ok(Label {
            event: placed.event,
            values,
        })
    }

    /// Unknowns, each with the node that must know its value.
    pub fn debts(&self) -> impl Iterator<Item = (usize, usize)> {
        let unknowns = self.unknowns.iter().enumerate();
        unknowns.filter_map(|(index, unknown)| Some((index, unknown.debtor?.into())))
    }

    pub fn set_debtor(&mut self, unknown: usize, node: Option<usize>) {
        self.unknowns[unknown].debtor = node.map(|node| node as u8);
    }

    // Each method below that returns `false` has left the sketch impossible.

    pub fn load(&mut self, sets: &mut SetStore, cell: usize, contents: &Weight) -> bool {
        let (unknown, values) = (self.unknowns.len(), ValueSet::ALL);
        self.unknowns.push(Unknown {
            root: unknown as u32,
            debtor: None,
            values,
        });
        let possible = self.weigh(sets, unknown, contents);
        let values = self.values(unknown);
        self.loaded.push(Loaded {
            cell,
            unknown,
            values,
        });
        possible
    }

    pub fn require(&mut self, sets: &mut SetStore, condition: Set) -> bool {
        self.condition = sets.and(self.condition, condition);
        !self.condition.is_empty()
    }

    pub fn narrow(&mut self, sets: &mut SetStore, unknown: usize, to: ValueSet) -> bool {
        let root = self.root(unknown);
        let values = self.unknowns[root].values & to;
        self.unknowns[root].values = values;
        match self.is_weighted(root).then(|| values.single()).flatten() {
            Some(value) => {
                let weight = self.weight(sets, root, value);
                self.weights.retain(|weight| weight.0 != root);
                self.require(sets, weight)
            }
            None => !values.is_empty(),
        }
    }

    /// Narrows the first slots of a label.
    pub fn narrow_all(&mut self, sets: &mut SetStore, label: Placed, to: &[ValueSet]) -> bool {
        let mut slots = to.iter().enumerate();
        slots.all(|(slot, values)| self.narrow(sets, label.first + slot, *values))
    }

    pub fn merge(&mut self, sets: &mut SetStore, a: usize, b: usize) -> bool {
        let (kept, merged) = (self.root(a), self.root(b));
        let values = self.unknowns[merged].values;
        for unknown in &mut self.unknowns {
            if unknown.root as usize == merged {
                unknown.root = kept as u32;
            }
        }
        for weight in self.weights.iter_mut().filter(|weight| weight.0 == merged) {
            weight.0 = kept;
        }
        self.narrow(sets, kept, values)
    }

    pub fn weigh(&mut self, sets: &mut SetStore, unknown: usize, weight: &Weight) -> bool {
        let possible = weight
            .iter()
            .fold(ValueSet::EMPTY, |all, case| all | case.0);
        if weight.iter().any(|case| case.1 != Set::ALL) {
            self.weights.push((self.root(unknown), weight.clone()));
        }
        self.narrow(sets, unknown, possible)
    }

    /// The candidates under which a root can take at least one of some values.
    pub fn weight_of_any(&self, sets: &mut SetStore, root: usize, values: ValueSet) -> Set {
        let mut weights = self.weights.iter().filter(|weight| weight.0 == root);
        match (weights.next(), weights.next()) {
            (None, _) => Set::ALL,
            (Some((_, cases)), None) => sets.union(
                cases
                    .iter()
                    .filter(|case| !(case.0 & values).is_empty())
                    .map(|case| case.1),
            ),
            _ => {
                let classes = self.classes(sets, root, values);
                sets.union(classes.iter().map(|class| class.1))
            }
        }
    }

    /// Sorts some values of a root into classes, each with the candidates under which it can take them.
    pub fn classes(
        &self,
        sets: &mut SetStore,
        root: usize,
        values: ValueSet,
    ) -> Vec<(ValueSet, Set)> {
        let mut classes = Vec::with_capacity(8);
        classes.push((values, Set::EMPTY));
        let weights = self.weights.iter().filter(|weight| weight.0 == root);
        for (_, cases) in weights {
            for (case, _) in cases.iter().filter(|case| case.0.meets(values)) {
                for index in 0..classes.len() {
                    let part = classes[index].0;
                    if part.meets(*case) && !case.includes(part) {
                        classes[index].0 = part & *case;
                        classes.push((part - *case, Set::EMPTY));
                    }
                }
            }
        }
        let mut kept = 0;
        for index in 0..classes.len() {
            let part = classes[index].0;
            let weight = part
                .first()
                .map_or(Set::EMPTY, |it| self.weight(sets, root, it));
            match classes[..kept].iter_mut().find(|class| class.1 == weight) {
                Some(class) => class.0 |= part,
                None if weight.is_empty() => {}
                None => (classes[kept], kept) = ((part, weight), kept + 1),
            }
        }
        classes.truncate(kept);
        classes
    }

    pub fn is_weighted(&self, root: usize) -> bool {
        self.weights.iter().any(|weight| weight.0 == root)
    }

    /// The candidates under which a root can take a value.
    pub fn weight(&self, sets: &mut SetStore, root: usize, value: Value) -> Set {
        self.weights
            .iter()
            .filter(|weight| weight.0 == root)
            .fold(Set::ALL, |all, (_, cases)| {
                let any = sets.union(
                    cases
                        .iter()
                        .filter(|case| case.0.contains(value))
                        .map(|case| case.1),
                );
                sets.and(all, any)
            })
    }
}
