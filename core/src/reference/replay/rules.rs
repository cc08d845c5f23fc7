//! Whether an event obeys the rules: its labels, who takes part, and what they know.

use super::{Fault, Replay, World, ensure, labels_of};
use crate::language::program::*;

impl Replay<'_> {
    fn transition_of(&self, event: &Witness, machine: Option<usize>) -> Option<&Transition> {
        let (machine, number) = event.moves.iter().find(|step| Some(step.0) == machine)?;
        Some(&self.program.machines[*machine].transitions[*number])
    }

    /// Whether `m(design)` is `platform`, or with no platform label undefined.
    pub fn maps_to(&self, design: &Label, platform: Option<&Label>) -> bool {
        self.agrees(design, platform, usize::MAX)
    }

    /// Likewise, whatever the platform label's results.
    pub fn requests(&self, design: &Label, platform: &Label) -> bool {
        let request = self.program.events[platform.event].parameters.width;
        self.agrees(design, Some(platform), request)
    }

    fn agrees(&self, design: &Label, platform: Option<&Label>, slots: usize) -> bool {
        match (
            self.mapping.and_then(|mapping| mapping.image_of(design)),
            platform,
        ) {
            (Some(image), Some(platform)) => {
                image.event == platform.event
                    && image.sources.iter().zip(&platform.values).take(slots).all(
                        |(source, value)| match source {
                            Source::Any => true,
                            Source::Echo(slot) => platform.values[*slot] == *value,
                            _ => source.values(self.program, &design.values).contains(*value),
                        },
                    )
            }
            (image, platform) => image.is_none() && platform.is_none(),
        }
    }

    pub(super) fn check_labels(&self, event: &Witness) -> Result<(), Fault> {
        for (label, _) in labels_of(event) {
            for (slot, declared) in self.program.events[label.event].slots.iter().enumerate() {
                ensure(
                    declared.domain.contains(label.values[slot]),
                    "a value is not of its field's type",
                )?;
                let mut inner = declared
                    .guards
                    .iter()
                    .flatten()
                    .zip(&label.values[slot + 1..]);
                let fits = |(domain, value): (&ValueSet, &Value)| {
                    if label.values[slot] == TRUE {
                        domain.contains(*value)
                    } else {
                        *value == NONE
                    }
                };
                ensure(inner.all(fits), "a record is neither whole nor absent")?;
            }
        }
        let platform = event.platform.as_ref();
        ensure(
            platform.is_none() || self.mapping.is_some(),
            "the design alone has a platform label",
        )?;
        ensure(
            event
                .design
                .iter()
                .all(|design| match platform.filter(|_| event.unanswered) {
                    Some(platform) => self.requests(design, platform),
                    None => self.maps_to(design, platform),
                }),
            "a sent label is not with its image",
        )?;
        ensure(
            event
                .handed
                .iter()
                .all(|(_, handed)| platform.is_some() && self.maps_to(handed, platform)),
            "a handed label has another image",
        )
    }

    pub(super) fn check_participants(&self, world: &World, event: &Witness) -> Result<(), Fault> {
        let program = self.program;
        let (mut receivers, diverter) = ([0, 0], program.diverter(event.moves.iter().copied()));
        let takes_part = |node: &usize| {
            let mut moves = event.moves.iter();
            *node != event.sender && moves.any(|step| program.machines[step.0].node == Some(*node))
        };
        let runs = (0..program.nodes.len()).filter(|node| program.nodes[*node].is_run);
        let run = runs.filter(takes_part).min();
        for (index, node) in program.nodes.iter().enumerate() {
            ensure(
                node.machines().all(|machine| {
                    event.moves.iter().filter(|step| step.0 == machine).count() <= 1
                }),
                "a process moves twice",
            )?;
            let (design, platform) = (
                self.transition_of(event, node.design),
                self.transition_of(event, node.platform),
            );
            let handed = event
                .handed
                .iter()
                .filter(|handed| handed.0 == index)
                .count();
            ensure(
                design.is_some() || !platform.is_some_and(|transition| transition.mapped),
                "a `mapped` transition has no design label",
            )?;
            if index == event.sender {
                let needs_platform =
                    event.platform.is_some() && (node.platform.is_some() || design.is_none());
                ensure(
                    handed == 0
                        && design.is_some() == event.design.is_some()
                        && platform.is_some() == needs_platform,
                    "the sender does not send its labels",
                )?;
                continue;
            }
            if event.unanswered {
                ensure(
                    design.is_none() && platform.is_none() && handed == 0,
                    "a process takes a request that gets no answer",
                )?;
                continue;
            }
            if let Some(taker) = diverter {
                ensure(
                    event.design.is_some()
                        && design.is_none()
                        && handed == 0
                        && platform.is_some() == (index == taker),
                    "a label that is taken `instead` is no image, or is taken by another too",
                )?;
                receivers = [1, 1];
                continue;
            }
            if node.is_run && run.is_some_and(|run| run != index) {
                ensure(
                    !takes_part(&index) && handed == 0,
                    "two runs take one message",
                )?;
                continue;
            }
            let listens = |machine: Option<usize>, label: &Option<Label>| {
                let listened = machine.zip(label.as_ref()).and_then(|(machine, label)| {
                    Some((program.machines[machine].listens_to(label.event)?, label))
                });
                listened
                    .is_some_and(|(pattern, label)| self.scene(world, event, label).holds(pattern))
            };
            let addressed = listens(node.design, &event.design);
            ensure(
                platform.is_some() == listens(node.platform, &event.platform),
                "a platform process does not take exactly what it listens to",
            )?;
            ensure(
                design.is_some() == (addressed || handed > 0) && handed <= 1,
                "a design process does not take exactly what it is given",
            )?;
            ensure(
                event
                    .handed
                    .iter()
                    .all(|handed| Some(&handed.1) != event.design.as_ref()),
                "the label that was sent is said to be handed over",
            )?;
            let carried = platform.is_some()
                || (handed == 0 && (event.platform.is_none() || node.platform.is_none()));
            ensure(
                design.is_none() || carried,
                "a design process takes a label whose image its platform process does not",
            )?;
            receivers = [
                receivers[0] + usize::from(design.is_some() || platform.is_some()),
                receivers[1] + usize::from(platform.is_some()),
            ];
        }
        let has_results = |label: &Option<Label>| {
            label
                .as_ref()
                .is_some_and(|label| program.events[label.event].has_results())
        };
        let design_answered = receivers[0] == 1 || (receivers[0] > 1 && event.platform.is_some());
        ensure(
            event.unanswered
                || ((design_answered || !has_results(&event.design))
                    && (receivers[1] == 1 || !has_results(&event.platform))),
            "an event with results does not have one receiver",
        )
    }

    pub(super) fn check_knowledge(&self, world: &World, event: &Witness) -> Result<(), Fault> {
        let knows = |known: Knowledge, values: &[Value]| known.includes(self.secrets(values));
        let (own, mut just_sent) = (world.knowledge[event.sender], Knowledge::EMPTY);
        if let Some(design) = &event.design {
            let send = self.transition_of(event, self.program.nodes[event.sender].design);
            for (slot, value) in self.halves(design).0.iter().enumerate() {
                let is_passed_on = send.is_some_and(|it| {
                    it.trigger.event == design.event
                        && self.program.passes_on(event.sender, it, slot)
                });
                ensure(
                    is_passed_on || knows(own, &[*value]),
                    "the sender does not know a parameter",
                )?;
            }
            just_sent = self.secrets(self.halves(design).0);
        }
        if let Some(platform) = &event.platform {
            let transition = self.transition_of(event, self.program.nodes[event.sender].platform);
            for (slot, value) in self.halves(platform).0.iter().enumerate() {
                let known = transition
                    .and_then(|transition| transition.lender_for(slot))
                    .map_or(own, |lender| world.knowledge[lender]);
                ensure(knows(known, &[*value]), "the sender does not know a field")?;
            }
            just_sent = self.secrets(self.halves(platform).0);
        }
        for (machine, _) in &event.moves {
            if let (Some(node), Some(label)) = (
                self.program.machines[*machine]
                    .node
                    .filter(|node| *node != event.sender),
                self.label_for(event, *machine),
            ) {
                ensure(
                    knows(
                        self.program.closed(world.knowledge[node] | just_sent),
                        self.halves(label).1,
                    ),
                    "the receiver does not know a result",
                )?;
            }
        }
        Ok(())
    }
}
