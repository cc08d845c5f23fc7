//! Which terms of a mapping a node can neither open nor compute, and which it can only pass on.
//!
//! As in a real implementation, that is settled for each transition, and not anew in each run: a node
//! opens a term only if it has the key for every label that the transition takes.

use crate::language::program::*;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// A term that one transition takes or sends whole.
#[derive(Clone)]
pub struct Site {
    pub machine: usize,
    pub transition: usize,
    pub rule: usize,
    pub image: usize,
    pub slot: usize,
    /// Among [`Rule::sources_at`].
    pub option: usize,
    /// The arguments that lead to it.
    pub path: Vec<usize>,
    pub term: Source,
}

/// What a node has, during one transition.
#[derive(Clone)]
struct View<'a> {
    program: &'a Program,
    /// The secrets that it has without a design label.
    secrets: Knowledge,
    domains: Vec<ValueSet>,
    /// By slot of the design label.
    known: Vec<bool>,
}

impl Program {
    /// A term that was folded into a constant, with its structure again.
    pub(super) fn unfolded(&self, source: &Source) -> Source {
        let each = |function: usize, arguments: &mut dyn Iterator<Item = Source>| {
            Source::Apply(function, arguments.map(|it| self.unfolded(&it)).collect())
        };
        match source {
            Source::Apply(function, arguments) => each(*function, &mut arguments.iter().cloned()),
            Source::Constant(value) if self.terms().contains(*value) => {
                let found = self.terms_in_order().into_iter().find(|it| it.2 == *value);
                found.map_or(source.clone(), |(function, arguments, _)| {
                    each(
                        function,
                        &mut arguments.iter().copied().map(Source::Constant),
                    )
                })
            }
            _ => source.clone(),
        }
    }
}

fn substituted(source: &Source, arguments: &[Source]) -> Source {
    match source {
        Source::Parameter(index) => arguments[*index].clone(),
        Source::Lookup(table, key) => Source::Lookup(*table, substituted(key, arguments).into()),
        Source::Apply(function, inner) => Source::Apply(
            *function,
            inner.iter().map(|it| substituted(it, arguments)).collect(),
        ),
        _ => source.clone(),
    }
}

impl View<'_> {
    fn has(&self, source: &Source) -> bool {
        let range = || source.range(self.program, &self.domains);
        match source {
            Source::Parameter(slot) => self.known[*slot],
            Source::Apply(_, arguments) => {
                arguments.iter().all(|it| self.has(it)) || self.secrets.includes(range())
            }
            Source::Any | Source::Echo(_) => true,
            _ => self.secrets.includes(range() & self.program.data),
        }
    }

    /// The arguments that it can read. Then it can check the others too, as it does a signer's key.
    fn opened(&self, function: usize, arguments: &[Source]) -> Vec<usize> {
        let reveals = self.program.functions[function].reveals.iter();
        let has_key = |key: &Source| self.has(&substituted(key, arguments));
        let opened = reveals.filter(|it| it.key.as_ref().is_none_or(has_key));
        opened.flat_map(|it| it.parameters.clone()).collect()
    }

    fn read(&mut self, source: &Source) {
        match source {
            Source::Parameter(slot) => self.known[*slot] = true,
            Source::Apply(function, arguments) => {
                for index in self.opened(*function, arguments) {
                    self.read(&arguments[index]);
                }
            }
            _ => {}
        }
    }

    fn having_read(&self, source: &Source) -> Self {
        let mut view = self.clone();
        loop {
            let before = view.known.clone();
            view.read(source);
            if view.known == before {
                return view;
            }
        }
    }

    /// Learns the parameters that some slot shows under each of its options.
    fn read_all(&mut self, slots: &[Vec<Source>]) {
        loop {
            let before = self.known.clone();
            for options in slots {
                let views = Vec::from_iter(options.iter().map(|it| self.having_read(it).known));
                for (slot, known) in self.known.iter_mut().enumerate() {
                    *known |= views.iter().all(|view| view[slot]);
                }
            }
            if self.known == before {
                return;
            }
        }
    }

    fn unchecked(&self, source: &Source, path: Vec<usize>) -> Vec<(Vec<usize>, Source)> {
        let Source::Apply(function, arguments) = source else {
            return Vec::new();
        };
        let opened = self.opened(*function, arguments);
        if opened.is_empty() && !self.has(source) {
            return vec![(path, source.clone())];
        }
        let inner = opened.into_iter().collect::<BTreeSet<_>>().into_iter();
        let inner =
            inner.flat_map(|it| self.unchecked(&arguments[it], [&path[..], &[it]].concat()));
        inner.collect()
    }

    /// `was_taken` says whether the node has taken a term like this one whole.
    fn passed_on(
        &self,
        source: &Source,
        path: Vec<usize>,
        was_taken: &impl Fn(&Source) -> bool,
    ) -> Vec<(Vec<usize>, Source)> {
        let Source::Apply(_, arguments) = source else {
            return Vec::new();
        };
        let is_within_reach = |it: &Source| matches!(it, Source::Apply(..)) || self.has(it);
        if !self.has(source) && (was_taken(source) || !arguments.iter().all(is_within_reach)) {
            return vec![(path, source.clone())];
        }
        let inner = arguments.iter().enumerate();
        let inner = inner
            .flat_map(|(it, inner)| self.passed_on(inner, [&path[..], &[it]].concat(), was_taken));
        inner.collect()
    }
}

/// Whether two terms differ at most in which parameters they have.
pub fn are_alike(a: &Source, b: &Source) -> bool {
    match (a, b) {
        (Source::Apply(f, a), Source::Apply(g, b)) => {
            f == g && a.iter().zip(b).all(|(a, b)| are_alike(a, b))
        }
        (Source::Lookup(f, _), Source::Lookup(g, _)) => f == g,
        (Source::Parameter(_), Source::Parameter(_)) => true,
        _ => a == b,
    }
}

/// One node under one mapping.
pub struct Party<'a> {
    program: &'a Program,
    mapping: &'a Mapping,
    machine: usize,
    is_run: bool,
    secrets: Knowledge,
    /// The cells that may hold a value which the node has not seen, a state's parameter with its state.
    unseen: BTreeSet<(Option<usize>, usize)>,
}

impl<'a> Party<'a> {
    /// `None` for a node whose labels no platform process carries.
    pub fn new(program: &'a Program, mapping: &'a Mapping, node: usize) -> Option<Self> {
        let (machine, below) = program.nodes[node]
            .design
            .zip(program.nodes[node].platform)?;
        program.machines[below]
            .transitions
            .iter()
            .find(|it| it.mapped)?;
        let (is_run, mut secrets) = (
            program.nodes[node].is_run,
            program.initial_knowledge(node, true),
        );
        for transition in &program.machines[machine].transitions {
            let is_given = |event: usize, slot: usize| {
                program.events[event].is_result(slot) == (transition.direction == Direction::Send)
            };
            let event = transition.trigger.event;
            // Of a node that is no run, only what it surely lacks counts.
            let domains = program.events[event].domains().into_iter().enumerate();
            secrets |= domains
                .filter(|it| !is_run && is_given(event, it.0))
                .map(|it| it.1)
                .collect();
            for rule in mapping.rules.iter().filter(|rule| rule.event == event) {
                for image in rule.images.iter().flatten() {
                    let given =
                        (0..image.sources.len()).filter(|slot| is_given(image.event, *slot));
                    for source in given.flat_map(|slot| rule.sources_at(image, slot)) {
                        secrets |= shown_constants(program, source, &rule.domains);
                    }
                }
            }
        }
        Some(Party {
            program,
            mapping,
            machine,
            is_run,
            secrets: secrets & program.data,
            unseen: BTreeSet::new(),
        })
    }

    fn process(&self) -> &'a Machine {
        &self.program.machines[self.machine]
    }

    fn is_unseen(&self, term: &Term, state: usize) -> bool {
        term.reads(|cell| {
            [None, Some(state)]
                .iter()
                .any(|it| self.unseen.contains(&(*it, cell)))
        })
    }

    /// Before the transition's label has told it anything.
    fn view(&self, transition: &Transition, rule: &Rule) -> Option<View<'a>> {
        let (program, machine) = (self.program, self.process());
        let alone = Alone {
            program,
            machine,
            cells: &[],
        };
        let domains = alone.allowed(&transition.trigger, rule.domains.clone());
        let state = machine.written[transition.written].from;
        let known = domains.iter().enumerate().map(|(slot, values)| {
            !self.is_run
                || self.secrets.includes(*values & program.data)
                || match &transition.trigger.pattern[slot] {
                    _ if transition.leaves_open(slot) => transition.direction == Direction::Send,
                    term => term.iter().all(|it| !self.is_unseen(it, state)),
                }
        });
        let (known, secrets) = (known.collect(), self.secrets);
        let is_possible = domains.iter().all(|values| !values.is_empty());
        is_possible.then_some(View {
            program,
            secrets,
            domains,
            known,
        })
    }

    /// `find` is given the view, and what may fill each slot of the request.
    fn sites(
        &self,
        direction: Direction,
        mut find: impl FnMut(&Transition, View, &[Vec<Source>]) -> Vec<Found>,
    ) -> Vec<Site> {
        let (program, mut sites) = (self.program, Vec::new());
        let transitions = self.process().transitions.iter().enumerate();
        for (number, transition) in transitions.filter(|it| it.1.direction == direction) {
            let rules = self.mapping.rules.iter().enumerate();
            for (index, rule) in rules.filter(|it| it.1.event == transition.trigger.event) {
                for (image, target) in rule.images.iter().enumerate() {
                    let Some((target, view)) = target.as_ref().zip(self.view(transition, rule))
                    else {
                        continue;
                    };
                    let slots = program.events[target.event].parameter_slots().map(|slot| {
                        let options = rule.sources_at(target, slot).into_iter();
                        options.map(|it| program.unfolded(it)).collect()
                    });
                    let found = find(transition, view, &Vec::from_iter(slots)).into_iter();
                    sites.extend(found.map(|(slot, option, (path, term))| Site {
                        machine: self.machine,
                        transition: number,
                        rule: index,
                        image,
                        slot,
                        option,
                        path,
                        term,
                    }));
                }
            }
        }
        sites
    }

    /// The terms that it takes unchecked.
    pub fn taken(&mut self) -> Vec<Site> {
        loop {
            let mut unseen = self.unseen.clone();
            let sites = self.sites(Direction::Receive, |transition, mut view, slots| {
                view.read_all(slots);
                self.note_unseen(transition, &view.known, &mut unseen);
                in_each(slots, |source| {
                    view.having_read(source).unchecked(source, Vec::new())
                })
            });
            let sends = self
                .process()
                .transitions
                .iter()
                .filter(|it| it.direction == Direction::Send);
            sends.for_each(|transition| self.note_unseen(transition, &[], &mut unseen));
            if core::mem::replace(&mut self.unseen, unseen) == self.unseen {
                return sites;
            }
        }
    }

    /// The terms that it sends, and cannot compute.
    pub fn sent(&self, taken: &[Site]) -> Vec<Site> {
        let was_taken = |term: &Source| taken.iter().any(|it| are_alike(&it.term, term));
        self.sites(Direction::Send, |_, view, slots| {
            in_each(slots, |source| {
                view.passed_on(source, Vec::new(), &was_taken)
            })
        })
    }

    fn note_unseen(
        &self,
        transition: &Transition,
        known: &[bool],
        unseen: &mut BTreeSet<(Option<usize>, usize)>,
    ) {
        let from = self.process().written[transition.written].from;
        let mut updates = Vec::from_iter(transition.updates.iter().map(|it| (None, it)));
        transition.target.walk(&mut |_| {}, &mut |target| {
            if let Target::State(state, arguments) = target {
                updates.extend(arguments.iter().map(|it| (Some(*state), it)));
            }
        });
        let is_hidden =
            |term: &Term| matches!(term, Term::Slot(slot) if known.get(*slot) == Some(&false));
        for (state, Update { address, value, .. }) in updates {
            if value.any(is_hidden) || self.is_unseen(value, from) {
                unseen.extend(address.cells().map(|cell| (state, cell)));
            }
        }
    }
}

/// A slot, one of its options, and a term there with the path to it.
type Found = (usize, usize, (Vec<usize>, Source));

fn in_each(
    slots: &[Vec<Source>],
    find: impl Fn(&Source) -> Vec<(Vec<usize>, Source)>,
) -> Vec<Found> {
    let mut found = Vec::new();
    for (slot, options) in slots.iter().enumerate() {
        for (option, source) in options.iter().enumerate() {
            found.extend(find(source).into_iter().map(|it| (slot, option, it)));
        }
    }
    found
}

/// The values that a source may show its receiver, other than those of the design label.
fn shown_constants(program: &Program, source: &Source, domains: &[ValueSet]) -> ValueSet {
    match source {
        Source::Constant(_) | Source::Lookup(..) => {
            source.range(program, domains) - program.terms()
        }
        Source::Apply(function, arguments) => {
            // A term that names its own key does not hand it over.
            let reveals = program.functions[*function].reveals.iter();
            let shown = reveals.flat_map(|reveal| {
                let is_key = move |it: &&usize| reveal.key == Some(Source::Parameter(**it));
                reveal.parameters.iter().filter(move |it| !is_key(it))
            });
            shown
                .map(|it| shown_constants(program, &arguments[*it], domains))
                .collect()
        }
        _ => ValueSet::EMPTY,
    }
}
