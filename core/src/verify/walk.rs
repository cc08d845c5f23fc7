//! Walks through one system a step at a time. The engine proposes each step, and the replay must agree.

use crate::explore::Path;
use crate::program::*;
use crate::replay::{Replay, Replayed, World};
use crate::report::{self, Error, Layer};
use crate::step::{Actors, Precision, Stepper, System, Witness, Word, byte};
use crate::{FastMap, limits, narrate};
use alloc::{format, string::String, vec::Vec};

/// A step that has more labels than this for one effect is listed once.
const LABELS_LISTED: usize = 12;

#[derive(Clone)]
pub struct Offer {
    pub witness: Witness,
    marks: Marks,
    next: Vec<Word>,
    /// How many earlier offers have the same labels, and lead elsewhere.
    twins: usize,
    actors: Actors,
    /// The same labels and effect, by other transitions.
    alike: Vec<(Actors, Witness)>,
}

pub struct Walker<'a> {
    pub replay: Replay<'a>,
    stepper: Stepper<'a>,
}

fn internal(fault: &str) -> Error {
    Error::Internal(format!("a trace failed its replay: {fault}"))
}

impl Offer {
    /// The same step once for each set of transitions that can take it.
    pub fn ways(mut self) -> impl Iterator<Item = Offer> {
        let alike = core::mem::take(&mut self.alike).into_iter();
        [self.clone()]
            .into_iter()
            .chain(alike.map(move |(actors, witness)| Offer {
                actors,
                witness,
                ..self.clone()
            }))
    }

    fn owed_to(mut self, actors: Actors) -> Option<Offer> {
        if self.actors != actors {
            self.witness = self.alike.iter().find(|other| other.0 == actors)?.1.clone();
        }
        Some(self)
    }
}

impl<'a> Walker<'a> {
    /// It never forgets, whatever the `precision`, as its states must be the replay's.
    pub fn new(program: &'a Program, space: Option<&'a Space>, precision: Precision) -> Self {
        let replay = Replay {
            program,
            mapping: space.map(|space| &space.mapping),
        };
        Walker {
            replay,
            stepper: Stepper::new(System::new(program, space, precision.min(Precision::Exact))),
        }
    }

    pub fn offers(&mut self, world: &World) -> Result<Vec<Offer>, Error> {
        let state = self.stepper.system.state_of(&world.cells, &world.knowledge);
        let (mut offers, mut targets) = (
            Vec::new(),
            FastMap::<String, Vec<(Vec<Word>, usize)>>::default(),
        );
        let listed = self.stepper.witnesses(&state, Some(LABELS_LISTED));
        // A trace needs only one label for each effect, and so may be within the limits.
        for (witness, marks, next) in listed.or_else(|_| self.stepper.witnesses(&state, None))? {
            let known = targets.entry(self.labels_text(&witness)).or_default();
            let actors = Actors::of(
                self.replay.program,
                witness.sender,
                witness.moves.iter().copied(),
            );
            if let Some((_, index)) = known.iter().find(|known| known.0 == next) {
                let same: &mut Offer = &mut offers[*index];
                same.alike.push((actors, witness));
            } else {
                offers.push(Offer {
                    witness,
                    marks,
                    next: next.clone(),
                    twins: known.len(),
                    actors,
                    alike: Vec::new(),
                });
                known.push((next, offers.len() - 1));
            }
        }
        Ok(offers)
    }

    pub fn take(&self, world: &World, offer: &Offer) -> Result<(report::Step, Replayed), Error> {
        let replayed = self.replay.step(world, &offer.witness).map_err(internal)?;
        let World { cells, knowledge } = &replayed.world;
        if self.stepper.system.state_of(cells, knowledge) != offer.next
            || replayed.marks != offer.marks | self.replay.state_marks(&replayed.world)
        {
            return Err(internal(
                "a step has another effect than the search gave it",
            ));
        }
        Ok((self.describe(world, offer, &replayed), replayed))
    }

    /// Turns a path that `searched` found into a trace, and checks that it ends at the goal.
    pub fn follow(
        &mut self,
        searched: &System,
        path: &Path,
        goal: usize,
    ) -> Result<Vec<report::Step>, Error> {
        if path.len() > limits::TRACE_STEPS {
            return Err(Error::Limit(format!(
                "the limit of {} steps in a trace",
                limits::TRACE_STEPS
            )));
        }
        let (program, mut world, mut trace) =
            (self.replay.program, self.replay.start(), Vec::new());
        let mut marks = self.replay.state_marks(&world);
        for (searched_step, wanted) in path {
            let offers = self.offers(&world)?;
            let fits = |next: &[Word]| {
                let knowledge_fits = |node| {
                    let (least, real) = (
                        searched.learned(wanted, node),
                        self.stepper.system.learned(next, node),
                    );
                    real.includes(least)
                        && (least | searched.unrecorded(wanted, node)).includes(real)
                };
                (0..world.cells.len()).all(|cell| byte(next, cell) == byte(wanted, cell))
                    && (0..program.nodes.len()).all(knowledge_fits)
            };
            let offer = offers
                .into_iter()
                .filter(|offer| offer.marks == searched_step.marks && fits(&offer.next))
                .find_map(|offer| offer.owed_to(searched_step.actors));
            let (step, replayed) = self.take(
                &world,
                &offer.ok_or_else(|| internal("one of its steps cannot happen"))?,
            )?;
            trace.push(step);
            (world, marks) = (replayed.world, replayed.marks);
        }
        if marks >> goal & 1 == 1 {
            Ok(trace)
        } else {
            Err(internal("it does not end at its goal"))
        }
    }

    /// `Alice: writeBob(secret); Eve gets writeEve(secret); encWrite(secret, none)`
    fn labels_text(&self, witness: &Witness) -> String {
        let program = self.replay.program;
        let labels = labels_of(witness).map(|(label, handed_to)| match handed_to {
            Some(node) => format!(
                "{} gets {}",
                program.nodes[node].name,
                program.label_text(label)
            ),
            None => self.label_text(witness, label),
        });
        format!(
            "{}: {}{}",
            program.nodes[witness.sender].name,
            labels.collect::<Vec<_>>().join("; "),
            if witness.unanswered {
                "; no answer"
            } else {
                ""
            }
        )
    }

    fn label_text(&self, witness: &Witness, label: &Label) -> String {
        let mut text = self.replay.program.label_text(label);
        if let Some(end) = text.find(" returns (").filter(|_| witness.unanswered) {
            text.truncate(end);
        }
        text
    }

    pub fn id(&self, offer: &Offer) -> String {
        match offer.twins {
            0 => self.labels_text(&offer.witness),
            twins => format!("{} #{}", self.labels_text(&offer.witness), twins + 1),
        }
    }

    fn describe(&self, before: &World, offer: &Offer, replayed: &Replayed) -> report::Step {
        let (program, witness, after) = (self.replay.program, &offer.witness, &replayed.world);
        let name = |node: usize| program.nodes[node].name.clone();
        let took_part = |node: &usize| {
            witness
                .moves
                .iter()
                .any(|step| program.machines[step.0].node == Some(*node))
        };
        let details = labels_of(witness).map(|(label, handed_to)| {
            let (event, (request, response)) =
                (&program.events[label.event], program.label_halves(label));
            let (named_request, named_response) =
                narrate::named_halves(program, self.replay.mapping, witness, label);
            report::Label {
                named_request,
                named_response: named_response.filter(|_| !witness.unanswered),
                event: event.name.clone(),
                layer: event.layer,
                request,
                response: response.filter(|_| !witness.unanswered),
                handed_to: handed_to.map(name),
            }
        });
        let gained = after
            .knowledge
            .iter()
            .zip(&before.knowledge)
            .map(|(after, before)| *after - *before - program.computable(*after));
        let moves = replayed
            .moves
            .iter()
            .map(|(machine, transition, state)| report::Move {
                machine: *machine,
                transition: program.machines[*machine].outline_edge(*transition, *state),
                state: *state,
            });
        report::Step {
            id: self.id(offer),
            story: narrate::story(program, witness, &replayed.overhearers),
            places: narrate::places(program, self.replay.mapping, witness),
            sender: name(witness.sender),
            receivers: (0..program.nodes.len())
                .filter(|node| *node != witness.sender)
                .filter(took_part)
                .map(name)
                .collect(),
            labels: labels_of(witness)
                .map(|(label, _)| self.label_text(witness, label))
                .collect(),
            details: details.collect(),
            using: witness
                .moves
                .iter()
                .find_map(|(machine, transition)| {
                    program.machines[*machine].transitions[*transition].using
                })
                .map(name),
            overheard_by: (replayed.overhearers.iter().copied())
                .filter(|node| !took_part(node))
                .map(name)
                .collect(),
            unanswered: witness.unanswered,
            learned: knowledge_report(program, gained)
                .filter(|learned| !learned.values.is_empty())
                .collect(),
            derived: super::derived::sentences(program, witness, before, after),
            changes: changes(program, &before.cells, &after.cells),
            moves: moves.collect(),
        }
    }
}

/// Design labels first, each handed one with its node.
fn labels_of(witness: &Witness) -> impl Iterator<Item = (&Label, Option<usize>)> {
    let handed = witness
        .handed
        .iter()
        .map(|(node, label)| (label, Some(*node)));
    witness
        .design
        .iter()
        .map(|label| (label, None))
        .chain(handed)
        .chain(witness.platform.iter().map(|label| (label, None)))
}

pub fn knowledge_report(
    program: &Program,
    by_node: impl Iterator<Item = Knowledge>,
) -> impl Iterator<Item = report::Learned> {
    let learned = |(node, known): (&Node, Knowledge)| report::Learned {
        node: node.name.clone(),
        values: program.names_of(known.iter()),
    };
    program.nodes.iter().zip(by_node).map(learned)
}

fn changes(program: &Program, before: &[Value], after: &[Value]) -> Vec<report::Change> {
    let mut changes = Vec::new();
    for (machine, process) in program.machines.iter().enumerate() {
        for variable in process
            .variables
            .iter()
            .filter(|variable| before[variable.cells()] != after[variable.cells()])
        {
            let entries = entries(program, variable, before)
                .into_iter()
                .zip(entries(program, variable, after));
            let changed = entries.filter(|(from, to)| from != to);
            changes.extend(changed.map(|((variable, from), (_, to))| report::Change {
                machine,
                owner: program.owner_name(process).into(),
                variable,
                from,
                to,
            }));
        }
    }
    changes
}

/// A variable's name and value; for a map, those of each entry.
pub fn entries(program: &Program, variable: &Variable, cells: &[Value]) -> Vec<(String, String)> {
    let (name, held) = (&variable.name, &cells[variable.cells()]);
    match variable.key_values() {
        None => alloc::vec![(name.clone(), program.typed_text(&variable.ty, held))],
        Some(keys) if variable.is_set => {
            let members = keys
                .iter()
                .zip(held)
                .filter(|entry| *entry.1 == TRUE)
                .map(|entry| entry.0);
            alloc::vec![(
                name.clone(),
                format!("{{{}}}", program.names_of(members).join(", "))
            )]
        }
        Some(keys) => {
            let entry = |(key, value)| {
                (
                    format!("{name}[{}]", program.value_name(key)),
                    program.typed_text(&variable.ty, value),
                )
            };
            keys.iter()
                .zip(held.chunks(variable.ty.width()))
                .map(entry)
                .collect()
        }
    }
}

pub fn is_running(machine: &Machine, replay: Replay) -> bool {
    machine.layer != Layer::Platform || replay.mapping.is_some()
}
