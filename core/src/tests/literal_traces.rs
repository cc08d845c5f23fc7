//! The engine's traces are those of the literal algebra.
//!
//! Each case is a few explicit automata. The engine gets them as model text, and the algebra as
//! sets of traces, so the two sides share nothing: not even the parser's output.

use super::parse;
use super::random::{Rng, Tally, seeds};
use crate::algebra::{Event, Mapping, Process, Trace};
use crate::engine::step::{Listed, Precision, Stepper, System};
use crate::language::program::{Label, Program};
use crate::report::Subject;
use std::collections::BTreeSet;
use std::{format, string::String, vec, vec::Vec};

const DEPTH: usize = 3;
/// A label is a number. Its event is its half, its value its last bit, and its layer its quarter.
const EVENTS: [&str; 4] = ["ask", "tell", "push", "post"];
const VALUES: [&str; 2] = ["left", "right"];
const DESIGN: usize = 0;
const PLATFORM: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Tagged {
    /// A label, and its sender.
    Sent(usize, usize),
    /// A label, the sender of its image, and the node that it is handed to.
    Handed(usize, usize, usize),
    /// Joins the label of a `mapped` transition of this node, so that the node can be restricted.
    Mapped(usize),
}

struct Edge {
    from: usize,
    to: usize,
    sends: bool,
    mapped: bool,
    event: usize,
    value: Option<usize>,
    /// Whether a guard asks for the value, and not the pattern.
    guarded: bool,
}

struct Case {
    /// For each node, its design process and its platform process.
    nodes: Vec<[Option<Vec<Edge>>; 2]>,
    images: [Option<usize>; 4],
}

fn labels_of(layer: usize) -> core::ops::Range<usize> {
    4 * layer..4 * layer + 4
}

fn label_text(label: usize) -> String {
    format!("{}({})", EVENTS[label / 2], VALUES[label % 2])
}

impl Edge {
    fn random(rng: &mut Rng, layer: usize) -> Edge {
        Edge {
            from: usize::from(rng.chance(35)),
            to: rng.below(2),
            sends: rng.chance(50),
            mapped: layer == PLATFORM && rng.chance(40),
            event: 2 * layer + rng.below(2),
            value: rng.chance(45).then(|| rng.below(2)),
            guarded: rng.chance(30),
        }
    }

    fn takes(&self, label: usize) -> bool {
        self.event == label / 2 && self.value.is_none_or(|value| value == label % 2)
    }

    fn listens(&self, label: usize) -> bool {
        !self.sends && (self.takes(label) || self.guarded && self.event == label / 2)
    }

    fn text(&self) -> String {
        let pattern = match self.value {
            Some(value) if self.guarded => format!("(x) if x = {}", VALUES[value]),
            Some(value) => format!("({})", VALUES[value]),
            None => "(_)".into(),
        };
        let mapped = if self.mapped { "mapped " } else { "" };
        let (verb, event) = (if self.sends { "send" } else { "recv" }, EVENTS[self.event]);
        format!("    {mapped}{verb} {event}{pattern} -> S{}\n", self.to)
    }
}

impl Case {
    fn random(rng: &mut Rng) -> Case {
        let nodes = (0..2 + rng.below(2)).map(|_| {
            let missing = rng.below(9);
            [DESIGN, PLATFORM].map(|layer| {
                let edges = (0..3 + 2 * layer + rng.below(3)).map(|_| Edge::random(rng, layer));
                (layer != missing).then(|| edges.collect())
            })
        });
        Case {
            nodes: nodes.collect(),
            images: [(); 4].map(|()| rng.chance(85).then(|| 4 + rng.below(4))),
        }
    }

    fn text(&self) -> String {
        let mut text = String::from("type Side = left | right\n");
        for (layer, block) in ["design", "platform"].into_iter().enumerate() {
            text += &format!("{block} {{\n");
            for event in &EVENTS[2 * layer..][..2] {
                text += &format!("event {event}(side: Side)\n");
            }
            for (node, processes) in self.nodes.iter().enumerate() {
                let Some(edges) = &processes[layer] else {
                    continue;
                };
                text += &format!("process P{node}{layer} {{\n");
                for state in 0..2 {
                    let here = edges.iter().filter(|edge| edge.from == state);
                    let here: String = here.map(Edge::text).collect();
                    text += &format!("  state S{state} {{\n{here}  }}\n");
                }
                text += "}\n";
            }
            text += "}\n";
        }
        for (node, processes) in self.nodes.iter().enumerate() {
            let layers = (0..2).filter(|layer| processes[*layer].is_some());
            let names: Vec<String> = layers.map(|layer| format!("P{node}{layer}")).collect();
            text += &format!("deploy N{node} = {}\n", names.join(" on "));
        }
        text += "mapping m {\n";
        for (label, image) in self.images.iter().enumerate() {
            let image = image.map_or("unmapped".into(), label_text);
            text += &format!("  {} -> {image}\n", label_text(label));
        }
        text + "}\n"
    }

    fn others(&self, node: usize) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(move |other| *other != node)
    }

    /// With `handed`, its platform process can hand it what it accepts.
    fn process(&self, node: usize, layer: usize, edges: &[Edge], handed: bool) -> Process<Tagged> {
        let mut alphabet: Vec<_> = labels_of(layer).map(|a| Tagged::Sent(a, node)).collect();
        let mut arcs: Vec<(usize, Event<Tagged>, usize)> = Vec::new();
        for edge in edges {
            for label in labels_of(layer) {
                let mut tagged: Vec<_> = self
                    .others(node)
                    .map(|from| Tagged::Sent(label, from))
                    .collect();
                alphabet.extend(tagged.iter().filter(|_| edge.listens(label)));
                if edge.sends {
                    tagged = vec![Tagged::Sent(label, node)];
                } else if handed && self.images[label].is_some() {
                    tagged.extend(
                        self.others(node)
                            .map(|from| Tagged::Handed(label, from, node)),
                    );
                }
                for tagged in tagged.into_iter().filter(|_| edge.takes(label)) {
                    let mark = edge.mapped.then_some(Tagged::Mapped(node));
                    arcs.push((
                        edge.from,
                        mark.into_iter().chain([tagged]).collect(),
                        edge.to,
                    ));
                }
            }
        }
        let (mut traces, mut runs) = (Vec::new(), BTreeSet::from([(Trace::new(), 0)]));
        for _ in 0..DEPTH {
            let longer = runs.iter().flat_map(|(trace, state)| {
                let leaving = arcs.iter().filter(move |arc| arc.0 == *state);
                leaving.map(|(_, event, to)| (trace.iter().chain([event]).cloned().collect(), *to))
            });
            runs = longer.collect();
            traces.extend(runs.iter().map(|run| run.0.clone()));
        }
        Process::new(alphabet, traces)
    }

    fn node(&self, node: usize, implemented: bool) -> Process<Tagged> {
        let [design, platform] = &self.nodes[node];
        let handed = implemented && platform.is_some();
        let design = self.process(node, DESIGN, design.as_deref().unwrap_or(&[]), handed);
        if !implemented {
            return design;
        }
        // Having no platform process is like having one that lets everything pass, and adds nothing.
        let passing = [(2, true), (3, true), (2, false), (3, false)].map(|(event, sends)| Edge {
            from: 0,
            to: 0,
            sends,
            mapped: sends,
            event,
            value: None,
            guarded: false,
        });
        let platform = self.process(
            node,
            PLATFORM,
            platform.as_deref().unwrap_or(&passing),
            false,
        );
        let image = |tagged: &Tagged| match *tagged {
            Tagged::Sent(label, from) | Tagged::Handed(label, from, _) => {
                Some((*tagged, Tagged::Sent(self.images[label]?, from)))
            }
            Tagged::Mapped(_) => None,
        };
        let mapping: Mapping<Tagged> = design.alphabet().iter().filter_map(image).collect();
        let both = design.mapping_composition(&platform, &mapping);
        both.restricted(|event| {
            !event.contains(&Tagged::Mapped(node)) || !event.is_disjoint(design.alphabet())
        })
    }

    fn literal_traces(&self, implemented: bool) -> BTreeSet<Trace<Tagged>> {
        let nodes = (0..self.nodes.len()).map(|node| self.node(node, implemented));
        let system = nodes.reduce(|all, node| all.parallel_composition(&node));
        let unmarked = |mut trace: Trace<Tagged>| {
            for event in &mut trace {
                event.retain(|label| !matches!(label, Tagged::Mapped(_)));
            }
            trace
        };
        let traces = system.unwrap().traces_up_to(DEPTH);
        traces.into_iter().map(unmarked).collect()
    }
}

fn number(program: &Program, label: &Label) -> usize {
    let text = program.label_text(label);
    (0..8).find(|label| label_text(*label) == text).unwrap()
}

/// Leaves out where we differ from the paper: a listener that is handed another label than was sent.
fn engine_traces(case: &Case, subject: &Subject) -> BTreeSet<Trace<Tagged>> {
    let model = parse(&case.text());
    let (program, space) = (&*model.program, model.system(subject).unwrap());
    let stepper = Stepper::new(System::new(program, space.as_ref(), Precision::Exact));
    let mut runs = BTreeSet::from([(Trace::new(), stepper.system.initial_state())]);
    let mut traces = BTreeSet::from([Trace::new()]);
    for _ in 0..DEPTH {
        for (trace, state) in core::mem::take(&mut runs) {
            for Listed {
                witness: step,
                next,
                ..
            } in super::steps::every_label(&stepper, &state)
            {
                let listens = |(node, _): &(usize, Label)| {
                    let mut edges = case.nodes[*node][DESIGN].iter().flatten();
                    let sent = step.design.as_ref().map(|label| number(program, label));
                    sent.is_some_and(|sent| edges.any(|edge| edge.listens(sent)))
                };
                if step.handed.iter().any(listens) {
                    continue;
                }
                let sent = step.design.iter().chain(&step.platform);
                let sent = sent.map(|label| Tagged::Sent(number(program, label), step.sender));
                let handed = step.handed.iter();
                let handed =
                    handed.map(|(to, a)| Tagged::Handed(number(program, a), step.sender, *to));
                let longer = [trace.clone(), vec![sent.chain(handed).collect()]].concat();
                traces.insert(longer.clone());
                runs.insert((longer, next));
            }
        }
    }
    traces
}

#[test]
fn the_engine_has_exactly_the_traces_of_the_literal_algebra() {
    let mut tally = Tally::default();
    for seed in seeds(200) {
        let case = Case::random(&mut Rng::new(seed));
        let text = case.text();
        tally.case();
        for subject in [Subject::Design, Subject::Mapping("m".into())] {
            let implemented = subject != Subject::Design;
            let (literal, found) = (
                case.literal_traces(implemented),
                engine_traces(&case, &subject),
            );
            let odd = literal.symmetric_difference(&found).min_by_key(|t| t.len());
            assert_eq!(odd, None, "seed {seed}, {subject:?}\n{text}");
            if implemented {
                let handed = |label: &Tagged| matches!(label, Tagged::Handed(..));
                let mut events = literal.iter().flatten();
                tally.note("long", literal.iter().any(|trace| trace.len() == DEPTH));
                tally.note("handed", events.clone().flatten().any(handed));
                tally.note("three labels", events.any(|event| event.len() >= 3));
            }
        }
    }
    tally.expect(&[("long", 50), ("handed", 20), ("three labels", 10)]);
}
