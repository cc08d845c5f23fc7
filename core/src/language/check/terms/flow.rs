//! The terms of a mapping that some run may reach: those that a process sends, and those that a
//! process would take and an attacker can make.
//!
//! Each design process is followed by itself, through all that it may hold. One attacker stands for
//! every node that can forge. She hears all that any run sends, whichever way it goes, and can hand any
//! of it to any process at any time. That allows more than can happen, so no term is missed.

use super::noting::MOST_COUNTED;
use super::pool::{Id, Pool, ids_of};
use crate::FastMap;
use crate::language::program::*;
use crate::report::Layer;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// Past so many steps of the processes, every label is taken to be sent.
const MOST_STEPS: usize = 50_000;

/// One way for a label to travel: for each slot that the label decides, what may fill it.
type Fillings = Vec<Vec<Id>>;

/// A label that a process would take.
struct Demand {
    label: Label,
    ways: Vec<Fillings>,
    /// The machines that wait for it, each with its cells afterwards.
    waiting: Vec<(usize, Vec<Value>)>,
}

struct Flow<'p, 'a> {
    pool: &'p mut Pool<'a>,
    program: &'a Program,
    mapping: &'a Mapping,
    /// The terms that processes can tell from others without a mapping.
    telling: ValueSet,
    known: BTreeSet<Id>,
    /// Arguments of terms that she has, each with the key that she lacks.
    sealed: BTreeSet<(Id, Id)>,
    /// Terms that a process sends, with `None` where it puts in whatever it was given.
    oracles: BTreeSet<(usize, Vec<Option<Id>>)>,
    sent: BTreeSet<(usize, Vec<Value>)>,
    demands: Vec<Demand>,
    numbers: FastMap<Label, usize>,
}

/// `applied` are the terms that processes and properties make themselves.
pub fn reach<'a>(pool: &mut Pool<'a>, mapping: &'a Mapping, applied: ValueSet) {
    let program = pool.program;
    let design = program.events.iter().filter(|it| it.layer == Layer::Design);
    let typed = design
        .flat_map(|it| it.domains())
        .filter(|it| !program.is_loose(*it));
    let mut flow = Flow {
        pool,
        program,
        mapping,
        telling: applied | typed.collect(),
        known: BTreeSet::new(),
        sealed: BTreeSet::new(),
        oracles: BTreeSet::new(),
        sent: BTreeSet::new(),
        demands: Vec::new(),
        numbers: FastMap::default(),
    };
    for value in flow.first_knowledge(applied).iter() {
        flow.learn(value.into());
    }
    if flow.follow_processes().is_none() {
        for rule in &mapping.rules {
            let domains = Vec::from_iter(rule.domains.iter().map(|it| flow.worth_trying(*it)));
            for values in tuples(domains).take(MOST_STEPS) {
                flow.send(&Label {
                    event: rule.event,
                    values,
                });
            }
        }
    }
}

impl Program {
    /// Whether a field takes terms beside plain values, as a `Value` does, or terms inside each other.
    fn is_loose(&self, domain: ValueSet) -> bool {
        let nests = |function: &Function| {
            let mut parameters = function.parameters.iter();
            function.range.meets(domain)
                && parameters.any(|it| it.domain.meets(domain & self.terms()))
        };
        domain.meets(self.terms())
            && (!self.terms().includes(domain - ValueSet::only(NONE))
                || self.functions.iter().any(nests))
    }

    /// The nodes that can send a platform label of their own making.
    pub fn forgers(&self) -> impl Iterator<Item = usize> {
        let forges = |machine: usize| {
            let mut transitions = self.machines[machine].transitions.iter();
            transitions.any(|it| it.direction == Direction::Send && !it.mapped)
        };
        let nodes =
            (0..self.nodes.len()).filter(move |it| self.nodes[*it].platform.is_some_and(forges));
        nodes.chain(self.lenders())
    }
}

impl Flow<'_, '_> {
    /// Where an honest node may fill a field as it likes, any secret may get out.
    fn first_knowledge(&self, applied: ValueSet) -> Knowledge {
        let program = self.program;
        let is_careless = self.mapping.rules.iter().any(|rule| {
            rule.images.iter().flatten().any(|image| {
                let mut sources =
                    (0..image.sources.len()).flat_map(|it| rule.sources_at(image, it));
                program.events[image.event].has_results() || sources.any(|it| it.has_any())
            })
        });
        let forgers = program
            .forgers()
            .map(|node| program.initial_knowledge(node, true));
        let platform = program
            .machines
            .iter()
            .filter(|it| it.layer == Layer::Platform);
        let mut code = platform
            .flat_map(|it| &it.transitions)
            .flat_map(Transition::terms);
        let makes_terms = code.any(|term| {
            term.any(|it| {
                matches!(it, Term::Apply(..))
                    || it.constant().is_some_and(|it| applied.contains(it))
            })
        });
        match is_careless || makes_terms {
            true => program.data,
            false => forgers.collect(),
        }
    }

    /// A term in a loose field is as good as a plain value, unless a process can tell it from one.
    /// Where the term that is then sent matters, it is made for its [demand](Flow::can_make).
    fn worth_trying(&self, domain: ValueSet) -> ValueSet {
        if !self.program.is_loose(domain) {
            return domain;
        }
        let (terms, none) = (self.program.terms(), ValueSet::only(NONE));
        let needs_junk = terms.includes(domain - none);
        let junk = (domain & terms)
            .iter()
            .filter(|it| needs_junk && self.can_make((*it).into()));
        (domain - (terms - self.telling)) | junk.take(2).collect()
    }

    /// `None` if that takes too long.
    fn follow_processes(&mut self) -> Option<()> {
        let (program, mut steps) = (self.program, MOST_STEPS);
        let designs = program.nodes.iter().filter_map(|node| node.design);
        let first = |it: usize| program.initial_cells[program.machines[it].own_cells()].to_vec();
        let (mut open, mut seen) = (
            Vec::from_iter(designs.map(|it| (it, first(it)))),
            BTreeSet::new(),
        );
        open.iter()
            .all(|it| program.machines[it.0].is_self_contained())
            .then_some(())?;
        loop {
            while let Some((index, cells)) = open.pop() {
                if !seen.insert((index, cells.clone())) || self.pool.kept.len() > MOST_COUNTED {
                    continue;
                }
                let alone = Alone {
                    program,
                    machine: &program.machines[index],
                    cells: &cells,
                };
                for transition in alone.transitions() {
                    let (trigger, event) = (&transition.trigger, transition.trigger.event);
                    let domains = program.events[event].domains().into_iter();
                    let domains = domains
                        .zip(&trigger.pattern)
                        .map(|(domain, term)| match term {
                            Some(Term::Read(_) | Term::Constant(_)) => domain,
                            _ => self.worth_trying(domain),
                        });
                    let labels = alone.labels(trigger, domains.collect(), steps)?;
                    steps -= labels.len();
                    for values in labels {
                        let (next, label) =
                            (alone.after(transition, &values), Label { event, values });
                        let next = next.map(|cells| (index, cells));
                        // The receiver makes the results.
                        if transition.direction == Direction::Send
                            || program.events[event].has_results()
                        {
                            self.send(&label);
                            open.extend(next);
                        } else {
                            self.demand(label).waiting.extend(next);
                        }
                    }
                }
            }
            let before = (self.known.len(), self.pool.kept.len());
            self.open_terms();
            self.meet_demands(&mut open);
            if open.is_empty() && before == (self.known.len(), self.pool.kept.len()) {
                return Some(());
            }
        }
    }

    /// For each image, what may fill each slot. `None` where the label is unmapped.
    fn ways<'m>(mapping: &'m Mapping, label: &Label) -> Vec<Option<Vec<Vec<&'m Source>>>> {
        let Some(rule) = mapping.rule_for(label).map(|it| &mapping.rules[it]) else {
            return vec![None];
        };
        let sources = |image: &'m Image| {
            let slots = 0..image.sources.len();
            slots.map(|slot| rule.sources_at(image, slot)).collect()
        };
        rule.images
            .iter()
            .map(|it| it.as_ref().map(sources))
            .collect()
    }

    fn send(&mut self, label: &Label) {
        if self.pool.kept.len() > MOST_COUNTED
            || !self.sent.insert((label.event, label.values.clone()))
        {
            return;
        }
        let ids = ids_of(label.values.iter().copied());
        for way in Self::ways(self.mapping, label) {
            let Some(slots) = way else {
                ids.iter().for_each(|id| self.learn(*id));
                continue;
            };
            for source in slots.into_iter().flatten() {
                for id in self.pool.images(source, &ids) {
                    self.pool.keep(id);
                    self.learn(id);
                }
                self.note_oracles(source, label.event, &ids);
            }
        }
    }

    /// Returns whether the source holds whatever the process was given.
    fn note_oracles(&mut self, source: &Source, event: usize, label: &[Id]) -> bool {
        match source {
            Source::Parameter(slot) => self
                .program
                .is_loose(self.program.events[event].slots[*slot].domain),
            Source::Unopened(slot, _) if label[*slot] != Id::from(NONE) => true,
            Source::Unopened(_, inner) => self.note_oracles(inner, event, label),
            Source::Any => true,
            Source::Apply(function, arguments) => {
                let loose = Vec::from_iter(
                    arguments
                        .iter()
                        .map(|it| self.note_oracles(it, event, label)),
                );
                if !loose.contains(&true) {
                    return false;
                }
                let each = self
                    .pool
                    .arguments(*function, arguments, label)
                    .into_iter()
                    .zip(loose);
                let each = each.map(|(ids, is_loose)| match is_loose {
                    true => vec![None],
                    false => ids.into_iter().map(Some).collect(),
                });
                self.oracles
                    .extend(combinations(each.collect()).map(|it| (*function, it)));
                true
            }
            _ => false,
        }
    }

    fn demand(&mut self, label: Label) -> &mut Demand {
        let number = *self
            .numbers
            .entry(label.clone())
            .or_insert(self.demands.len());
        if number == self.demands.len() {
            let ids = ids_of(label.values.iter().copied());
            let ways = Self::ways(self.mapping, &label)
                .into_iter()
                .flatten()
                .map(|slots| {
                    let fillings = slots.into_iter().map(|sources| {
                        let each = sources.into_iter().flat_map(|source| match source {
                            Source::Any | Source::Echo(_) => ids_of([NONE]),
                            _ => self.pool.images(source, &ids),
                        });
                        each.collect()
                    });
                    fillings.collect()
                });
            let (ways, waiting) = (ways.collect(), Vec::new());
            self.demands.push(Demand {
                label,
                ways,
                waiting,
            });
        }
        &mut self.demands[number]
    }

    /// Adds the states of the processes that can now go on.
    fn meet_demands(&mut self, open: &mut Vec<(usize, Vec<Value>)>) {
        let mut demands = core::mem::take(&mut self.demands);
        for Demand {
            label,
            ways,
            waiting,
        } in &mut demands
        {
            let mut is_met =
                !waiting.is_empty() && self.sent.contains(&(label.event, label.values.clone()));
            for slots in ways {
                if !slots
                    .iter()
                    .all(|ids| ids.iter().any(|id| self.can_make(*id)))
                {
                    continue;
                }
                is_met = true;
                for id in slots.iter().flatten() {
                    if self.can_make(*id) {
                        self.pool.keep(*id);
                        self.learn(*id);
                    }
                }
            }
            if is_met {
                open.append(waiting);
            }
        }
        self.demands = demands;
    }

    /// By herself, or by having a process put her term in one of its own.
    fn can_make(&self, id: Id) -> bool {
        let has = |id: &Id| self.can_make(*id);
        self.pool.is_public(id)
            || self.known.contains(&id)
            || self.pool.parts(id).is_some_and(|(function, arguments)| {
                let fits = |(own, given): (&Id, &Option<Id>)| match given {
                    Some(given) => own == given,
                    None => self.pool.kept.contains(own) || has(own),
                };
                let mut oracles = self.oracles.iter().filter(|it| it.0 == function);
                arguments.iter().all(has) || oracles.any(|it| arguments.iter().zip(&it.1).all(fits))
            })
    }

    fn learn(&mut self, id: Id) {
        let Some((function, arguments)) = self.pool.parts(id).filter(|_| !self.known.contains(&id))
        else {
            self.known.insert(id);
            return;
        };
        let (program, arguments) = (self.program, arguments.to_vec());
        self.known.insert(id);
        for reveal in &program.functions[function].reveals {
            for shown in reveal.parameters.iter().map(|it| arguments[*it]) {
                match &reveal.key {
                    None => self.learn(shown),
                    Some(key) => {
                        let keys = self.pool.images(key, &arguments).into_iter();
                        let keys = keys.filter(|key| *key != Id::from(NONE));
                        self.sealed.extend(keys.map(|key| (shown, key)));
                    }
                }
            }
        }
    }

    fn open_terms(&mut self) {
        for (shown, key) in core::mem::take(&mut self.sealed) {
            match self.can_make(key) {
                true => self.learn(shown),
                false => self.sealed.extend([(shown, key)]),
            }
        }
    }
}
