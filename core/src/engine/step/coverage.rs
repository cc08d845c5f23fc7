//! What has happened in some step so far. The warnings of a verification are drawn from it.

use super::generator::Generator;
use super::rules::effects::Effect;
use super::sketch::Sketch;
use crate::language::program::*;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// A design machine, one of its `send` transitions as written, and another node.
pub type Delivery = (usize, usize, usize);

pub struct Coverage {
    /// By machine and written transition.
    pub fired: Vec<Vec<bool>>,
    pub events: Vec<bool>,
    /// The `data` values that some label could hold.
    pub travelled: Knowledge,
    /// Machines and transitions that a value outside a variable's type has blocked.
    pub unstorable: BTreeSet<(usize, usize)>,
    /// The node listens to the request's image, and does not overhear it.
    pub reached: BTreeSet<Delivery>,
    pub answered: BTreeSet<Delivery>,
}

fn delivery(program: &Program, sketch: &Sketch, node: usize) -> Delivery {
    let send = sketch.moves[0];
    let written = program.machines[send.machine].transitions[send.transition].written;
    (send.machine, written, node)
}

impl Coverage {
    pub fn new(program: &Program) -> Self {
        let machines = program.machines.iter();
        Coverage {
            fired: machines
                .map(|machine| vec![false; machine.written.len()])
                .collect(),
            events: vec![false; program.events.len()],
            travelled: Knowledge::default(),
            unstorable: BTreeSet::new(),
            reached: BTreeSet::new(),
            answered: BTreeSet::new(),
        }
    }

    pub(super) fn note_step(&mut self, program: &Program, sketch: &Sketch, effect: &Effect) {
        let moves = sketch.moves.iter().filter(|_| effect.is_taken);
        let moves = moves.map(|step| (step.machine, step.transition));
        let watchers = effect.observed.iter().chain(&effect.overheard).copied();
        for (index, transition) in moves.clone().chain(watchers) {
            self.fired[index][program.machines[index].transitions[transition].written] = true;
        }
        let nodes = moves.filter_map(|(machine, _)| program.machines[machine].node);
        self.answered
            .extend(nodes.map(|node| delivery(program, sketch, node)));
        for label in sketch.labels() {
            let event = &program.events[label.event];
            let slots = match !effect.is_taken {
                true if event.layer == crate::report::Layer::Design => continue,
                true => event.parameter_slots(),
                false => 0..event.slots.len(),
            };
            self.events[label.event] = true;
            self.travelled = slots.fold(self.travelled, |all, slot| {
                all | sketch.values(label.first + slot) & program.data
            });
        }
    }
}

impl Generator<'_> {
    /// Notes the nodes that these requests reach.
    pub(super) fn probe(&mut self, sketches: Vec<Sketch>, coverage: &mut Coverage) {
        let program = self.program;
        self.settle(sketches, |this, sketch| {
            let Some(label) = sketch.platform else {
                return Ok(None::<()>);
            };
            let overheard = this.overhearing(sketch)?;
            for (index, machine) in program.machines.iter().enumerate() {
                if let Some(node) = machine.node.filter(|node| *node != sketch.sender)
                    && let Some(listens) = machine.listens_to(label.event)
                    && overheard.iter().all(|heard| heard.0 != index)
                    && this.reader.holds(listens, sketch, label.first)?
                    && !this.sets.surely(sketch.condition).is_empty()
                {
                    coverage.reached.insert(delivery(program, sketch, node));
                }
            }
            Ok(None)
        });
    }
}
