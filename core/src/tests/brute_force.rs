//! A model checker that knows no tricks. It lists every concrete event, keeps those that the
//! replay accepts, records all knowledge, and searches breadth first.

use crate::language::program::*;
use crate::reference::replay::{Replay, Scene, World};
use crate::report::Layer;
use std::collections::{HashMap, HashSet};
use std::{vec, vec::Vec};

pub struct Edge {
    pub event: Witness,
    /// Of the event, and of the state that it leads to.
    pub marks: Marks,
    pub target: usize,
    /// The sender, and the node whose knowledge it uses.
    actors: Vec<usize>,
    /// It needs one of these, if there are any.
    interceptors: Vec<usize>,
    pub overheard: bool,
}

pub struct Explored {
    pub worlds: Vec<World>,
    pub edges: Vec<Vec<Edge>>,
    marks: Vec<Marks>,
}

/// What one node does in an event: the transitions that it takes, and a label that it is handed.
type Share = (Vec<(usize, usize)>, Option<Label>);

struct Lister<'a> {
    replay: Replay<'a>,
    /// Each platform label, and `None`, with the design labels that are mapped to it.
    preimages: Vec<(Option<Label>, Vec<Label>)>,
    /// Each platform label of an event that can be overheard, with the design labels that have its request.
    requests: Vec<(Label, Vec<Label>)>,
}

pub fn labels(program: &Program, event: usize) -> impl Iterator<Item = Label> + Clone {
    let domains = program.events[event].slots.iter().map(|slot| slot.domain);
    tuples(domains).map(move |values| Label { event, values })
}

impl<'a> Lister<'a> {
    fn new(replay: Replay<'a>) -> Self {
        let program = replay.program;
        let of_layer = |layer| {
            let events =
                (0..program.events.len()).filter(move |e| program.events[*e].layer == layer);
            events.flat_map(|event| labels(program, event))
        };
        let design: Vec<Label> = of_layer(Layer::Design).collect();
        let platform = of_layer(Layer::Platform).filter(|_| replay.mapping.is_some());
        let is_overheard = |label: &Label| {
            let mut all = program
                .machines
                .iter()
                .flat_map(|machine| &machine.transitions);
            all.any(|t| t.direction == Direction::Overhear && t.trigger.event == label.event)
        };
        let requests = platform.clone().filter(is_overheard).map(|image| {
            let mapped = design.iter().filter(|a| replay.requests(a, &image));
            let mapped = mapped.cloned().collect();
            (image, mapped)
        });
        let preimages = platform.map(Some).chain([None]).map(|image| {
            let mapped = design.iter().filter(|a| replay.maps_to(a, image.as_ref()));
            let mapped = mapped.cloned().collect();
            (image, mapped)
        });
        Lister {
            replay,
            preimages: preimages.collect(),
            requests: requests.collect(),
        }
    }

    /// The transitions of its current state whose pattern and guard allow the label.
    fn takers(
        &self,
        world: &World,
        sender: usize,
        machine: Option<usize>,
        label: Option<&Label>,
    ) -> Vec<(usize, usize)> {
        let (program, Some(machine), Some(label)) = (self.replay.program, machine, label) else {
            return Vec::new();
        };
        let process = &program.machines[machine];
        let scene = Scene {
            program,
            world,
            sender,
            label: &label.values,
        };
        let current = &process.states[usize::from(world.cells[process.control])];
        let fits = |number: &usize| {
            let Transition {
                trigger, direction, ..
            } = &process.transitions[*number];
            let wanted = if process.node == Some(sender) {
                Direction::Send
            } else {
                Direction::Receive
            };
            trigger.event == label.event && *direction == wanted && scene.matches(trigger)
        };
        current
            .transitions
            .clone()
            .filter(fits)
            .map(|number| (machine, number))
            .collect()
    }

    /// Each process stays out or takes a label that it can. The replay judges which of these are right.
    fn shares(&self, world: &World, sent: &Witness, node: usize, handable: &[Label]) -> Vec<Share> {
        let Node {
            design, platform, ..
        } = self.replay.program.nodes[node];
        let takers = |machine, label| self.takers(world, sent.sender, machine, label).into_iter();
        let mut above: Vec<Share> = vec![(Vec::new(), None)];
        above.extend(takers(design, sent.design.as_ref()).map(|taken| (vec![taken], None)));
        let below: Vec<_> = takers(platform, sent.platform.as_ref())
            .map(Some)
            .chain([None])
            .collect();
        for label in handable
            .iter()
            .filter(|_| node != sent.sender && below.len() > 1)
        {
            above.extend(
                takers(design, Some(label)).map(|taken| (vec![taken], Some(label.clone()))),
            );
        }
        let both = below.iter().flat_map(|below| {
            above.iter().map(move |(moves, handed)| {
                (moves.iter().chain(below).copied().collect(), handed.clone())
            })
        });
        both.collect()
    }

    fn events(&self, world: &World) -> Vec<Witness> {
        let (nodes, mut events) = (&self.replay.program.nodes, Vec::new());
        for (sender, node) in nodes.iter().enumerate() {
            for (platform, preimages) in &self.requests {
                for design in preimages.iter().map(Some).chain([None]) {
                    let attempt = Witness {
                        sender,
                        unanswered: true,
                        design: design.cloned(),
                        platform: Some(platform.clone()),
                        ..Witness::default()
                    };
                    for (mut moves, _) in self.shares(world, &attempt, sender, &[]) {
                        moves.sort_unstable();
                        events.extend((!moves.is_empty()).then(|| Witness {
                            moves,
                            ..attempt.clone()
                        }));
                    }
                }
            }
            for (platform, preimages) in &self.preimages {
                for design in preimages.iter().map(Some).chain([None]) {
                    let first = match design {
                        Some(_) => self.takers(world, sender, node.design, design),
                        None => self.takers(world, sender, node.platform, platform.as_ref()),
                    };
                    if first.is_empty() {
                        continue;
                    }
                    let sent = Witness {
                        sender,
                        design: design.cloned(),
                        platform: platform.clone(),
                        ..Witness::default()
                    };
                    let shares =
                        (0..nodes.len()).map(|node| self.shares(world, &sent, node, preimages));
                    for shares in combinations(shares.collect()) {
                        let mut event = sent.clone();
                        for (node, (moves, handed)) in shares.into_iter().enumerate() {
                            event.moves.extend(moves);
                            event.handed.extend(handed.map(|label| (node, label)));
                        }
                        event.moves.sort_unstable();
                        events.push(event);
                    }
                }
            }
        }
        events
    }
}

/// `None` if the system has more than `most_edges` steps.
pub fn explore(replay: Replay, most_edges: usize) -> Option<Explored> {
    let (lister, start) = (Lister::new(replay), replay.start());
    let (mut numbers, mut count) = (HashMap::from([(start.clone(), 0)]), 0);
    let mut all = Explored {
        worlds: vec![start],
        edges: Vec::new(),
        marks: Vec::new(),
    };
    while let Some(world) = all.worlds.get(all.edges.len()).cloned() {
        let mut edges = Vec::new();
        for event in lister.events(&world) {
            let Ok(taken) = replay.step(&world, &event) else {
                continue;
            };
            let target = *numbers.entry(taken.world.clone()).or_insert_with(|| {
                all.worlds.push(taken.world);
                all.worlds.len() - 1
            });
            let machines = &replay.program.machines;
            let lenders = event
                .moves
                .iter()
                .filter_map(|step| machines[step.0].transitions[step.1].using);
            edges.push(Edge {
                actors: lenders
                    .chain([event.sender])
                    .chain(replay.program.diverter(event.moves.iter().copied()))
                    .collect(),
                interceptors: taken.interceptors,
                overheard: !taken.overhearers.is_empty(),
                event,
                marks: taken.marks,
                target,
            });
        }
        count += edges.len();
        if count > most_edges {
            return None;
        }
        all.marks.push(replay.state_marks(&world));
        all.edges.push(edges);
    }
    Some(all)
}

impl Explored {
    /// The steps from a state in which none of these nodes sends, lends or has to intercept.
    fn edges_without(&self, state: usize, absent: &[usize]) -> impl Iterator<Item = &Edge> {
        let edges = self.edges[state].iter();
        let is_there = |node: &usize| !absent.contains(node);
        edges.filter(move |edge| {
            edge.actors.iter().all(is_there)
                && (edge.interceptors.is_empty() || edge.interceptors.iter().any(is_there))
        })
    }

    /// The fewest events after which a run has just met the goal, in a state that `may_end` allows.
    fn shortest(
        &self,
        goal: usize,
        absent: &[usize],
        may_end: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        if self.marks[0] >> goal & 1 == 1 && may_end(0) {
            return Some(0);
        }
        let (mut layer, mut seen, mut length) = (vec![0], HashSet::from([0]), 0);
        while !layer.is_empty() {
            let edges = layer
                .iter()
                .flat_map(|state| self.edges_without(*state, absent));
            let edges: Vec<&Edge> = edges.collect();
            length += 1;
            if edges
                .iter()
                .any(|edge| edge.marks >> goal & 1 == 1 && may_end(edge.target))
            {
                return Some(length);
            }
            layer = edges
                .iter()
                .map(|edge| edge.target)
                .filter(|state| seen.insert(*state))
                .collect();
        }
        None
    }

    /// For each state, whether a run from it can meet the goal.
    fn hopeful(&self, goal: usize, absent: &[usize]) -> Vec<bool> {
        let mut hopeful: Vec<bool> = self
            .marks
            .iter()
            .map(|marks| marks >> goal & 1 == 1)
            .collect();
        loop {
            let leads_on = |edge: &Edge| edge.marks >> goal & 1 == 1 || hopeful[edge.target];
            let states = hopeful.iter().enumerate();
            let grown: Vec<bool> = states
                .map(|(state, was)| *was || self.edges_without(state, absent).any(leads_on))
                .collect();
            if grown == hopeful {
                return hopeful;
            }
            hopeful = grown;
        }
    }

    /// Whether the claim holds, and how long the shortest trace is that shows it, if any does.
    pub fn verdict(&self, program: &Program, claim: Claim) -> (bool, Option<usize>) {
        let length = match claim {
            Claim::Never(goal) | Claim::Possible(goal) => {
                self.shortest(goal, &program.absent[goal], |_| true)
            }
            Claim::After(first, then) => {
                let hopeful = self.hopeful(then, &program.absent[then]);
                self.shortest(first, &program.absent[first], |state| !hopeful[state])
            }
        };
        (
            length.is_some() == matches!(claim, Claim::Possible(_)),
            length,
        )
    }
}
