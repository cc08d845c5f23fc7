//! Walks through one system a step at a time. The engine proposes each step, and the replay must agree.

use super::step_ids::read_id;
use crate::FastMap;
use crate::engine::search::Path;
use crate::engine::step::{Aim, Listed, Precision, Stepper, System, Word};
use crate::explain::narrate;
use crate::language::program::*;
use crate::reference::replay::{Replay, Replayed, World};
use crate::report::{self, Error, Layer};
use crate::text::limits;
use alloc::{format, string::String, vec::Vec};

/// A step that has more labels than this for one effect is listed once.
const LABELS_LISTED: usize = 12;

#[derive(Clone)]
pub struct Offer {
    pub witness: Witness,
    marks: Marks,
    next: Vec<Word>,
    /// Tells it from offers that have the same labels, and lead elsewhere.
    suffix: String,
    /// The same labels and effect, by other transitions.
    alike: Vec<Witness>,
}

pub struct Walker<'a> {
    pub replay: Replay<'a>,
    stepper: Stepper<'a>,
    /// What undermines the run that it followed last.
    pub doubts: Vec<report::Diagnostic>,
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
            .chain(alike.map(move |witness| Offer {
                witness,
                ..self.clone()
            }))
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
            stepper: Stepper::new(
                System::new(program, space, precision.min(Precision::Exact)).without_spending(),
            ),
            doubts: Vec::new(),
        }
    }

    /// What can happen next, and whether there was too much to list it all. Of steps that differ
    /// only in values that make no difference, it has one.
    pub fn listing(&self, world: &World) -> Result<(Vec<Offer>, bool), Error> {
        let (listed, abridged) = self.all_listed(world)?;
        Ok((self.as_offers(listed, '#'), abridged))
    }

    fn all_listed(&self, world: &World) -> Result<(Vec<Listed>, bool), Error> {
        let aim = |spelt_out| Aim {
            spelt_out,
            abridged: true,
            ..Aim::default()
        };
        // One label for each effect may still be within the limits.
        self.aimed(world, aim(Some(LABELS_LISTED)))
            .or_else(|_| self.aimed(world, aim(None)))
    }

    fn aimed(&self, world: &World, aim: Aim) -> Result<(Vec<Listed>, bool), Error> {
        let state = self.stepper.system.state_of(&world.cells, &world.knowledge);
        self.stepper.witnesses(&state, aim)
    }

    /// Steps that have the same labels are numbered, after the `mark`.
    fn as_offers(&self, listed: Vec<Listed>, mark: char) -> Vec<Offer> {
        let (mut offers, mut by_labels) = (
            Vec::<Offer>::new(),
            FastMap::<Vec<usize>, Vec<usize>>::default(),
        );
        for Listed {
            witness,
            marks,
            next,
            ..
        } in listed
        {
            let namesakes = by_labels.entry(self.labels_key(&witness)).or_default();
            if let Some(same) = namesakes.iter().find(|other| offers[**other].next == next) {
                offers[*same].alike.push(witness);
                continue;
            }
            namesakes.push(offers.len());
            let suffix = match namesakes.len() {
                1 => String::new(),
                number => format!(" {mark}{number}"),
            };
            offers.push(Offer {
                witness,
                marks,
                next,
                suffix,
                alike: Vec::new(),
            });
        }
        offers
    }

    /// The steps in which a node sends this label, whether or not the listing has them.
    ///
    /// Where several have the same labels, the listing's own numbers count if it has the step.
    pub fn offers_of(
        &self,
        world: &World,
        sender: usize,
        label: &Label,
    ) -> Result<Vec<Offer>, Error> {
        let aim = Aim {
            sender: Some(sender),
            label: Some(label),
            ..Aim::default()
        };
        let mut offers = self.as_offers(self.aimed(world, aim)?.0, '@');
        let numbered = offers.iter().filter(|offer| !offer.suffix.is_empty());
        let ambiguous: Vec<_> = numbered
            .map(|offer| self.labels_key(&offer.witness))
            .collect();
        if ambiguous.is_empty() {
            return Ok(offers);
        }
        let request = self.replay.program.events[label.event].parameter_slots();
        let is_alike = |sent: &Label| {
            sent.event == label.event
                && sent.values[request.clone()] == label.values[request.clone()]
        };
        let mut listed = self.all_listed(world).map_or(Vec::new(), |listed| listed.0);
        listed.retain(|other| other.witness.carrier().is_some_and(is_alike));
        let listed = self.as_offers(listed, '#');
        for offer in &mut offers {
            let labels = self.labels_key(&offer.witness);
            let is_same = |other: &&Offer| {
                other.next == offer.next && self.labels_key(&other.witness) == labels
            };
            match listed.iter().find(is_same) {
                Some(same) => offer.suffix = same.suffix.clone(),
                None if offer.suffix.is_empty() && ambiguous.contains(&labels) => {
                    offer.suffix = " @1".into()
                }
                None => {}
            }
        }
        Ok(offers)
    }

    /// The step with this id, if it can happen.
    pub fn offer_named(&self, world: &World, id: &str) -> Result<Option<Offer>, Error> {
        let Some((sender, label)) = read_id(self.replay.program, id) else {
            return Ok(None);
        };
        let is_named = |offer: &Offer| self.id(offer) == id;
        Ok(self
            .offers_of(world, sender, &label)?
            .into_iter()
            .find(is_named))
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
        searched: &Stepper,
        path: &Path,
        goal: usize,
    ) -> Result<Vec<report::Step>, Error> {
        if path.len() > limits::TRACE_STEPS {
            return Err(Error::Limit(format!(
                "the limit of {} steps in a trace",
                limits::TRACE_STEPS
            )));
        }
        let (mut world, mut trace) = (self.replay.start(), Vec::new());
        let mut marks = self.replay.state_marks(&world);
        self.doubts.clear();
        for (witness, cells) in searched.events_of(path)? {
            let label = witness
                .carrier()
                .ok_or_else(|| internal("nothing is sent"))?;
            let mut offers = self.offers_of(&world, witness.sender, label)?.into_iter();
            let offer =
                offers.find(|offer| offer.witness == witness || offer.alike.contains(&witness));
            let offer = offer.ok_or_else(|| internal("one of its steps cannot happen"))?;
            let offer = Offer { witness, ..offer };
            let (step, replayed) = self.take(&world, &offer)?;
            let doubts = super::unopened::warnings(self.replay, &offer.witness, &replayed.world);
            self.doubts.extend(doubts);
            if replayed.world.cells != cells {
                return Err(internal("a step leads to another state than in the search"));
            }
            trace.push(step);
            (world, marks) = (replayed.world, replayed.marks);
        }
        if marks >> goal & 1 == 1 {
            Ok(trace)
        } else {
            Err(internal("it does not end at its goal"))
        }
    }

    /// Equal where `labels_text` is, and much cheaper to make.
    fn labels_key(&self, witness: &Witness) -> Vec<usize> {
        let mut key = alloc::vec![witness.sender, witness.unanswered.into()];
        for (label, handed_to) in labels_of(witness) {
            let shown = match witness.unanswered {
                true => &label.values[self.replay.program.events[label.event].parameter_slots()],
                false => &label.values,
            };
            key.extend([label.event, handed_to.unwrap_or(usize::MAX)]);
            key.extend(shown.iter().copied().map(usize::from));
        }
        key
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
        self.labels_text(&offer.witness) + &offer.suffix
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
            story: narrate::story(
                program,
                witness,
                &replayed.overhearers,
                replayed.intercepted,
            ),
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
            intercepted: replayed.intercepted,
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
            let entries = narrate::entries(program, variable, before)
                .into_iter()
                .zip(narrate::entries(program, variable, after));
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

pub fn is_running(machine: &Machine, replay: Replay) -> bool {
    machine.layer != Layer::Platform || replay.mapping.is_some()
}
