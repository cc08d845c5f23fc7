//! What keeps one step from happening in one state.

use super::trial::*;
use crate::explain::narrate;
use crate::language::program::*;
use crate::reference::replay::{Replay, Scene, World};
use crate::report::Obstacle;
use alloc::{format, vec, vec::Vec};

pub fn report(program: &Program, wanted: &Witness, snags: Vec<Snag>) -> Obstacle {
    let name = |node: usize| program.nodes[node].name.clone();
    let (label, first) = (
        wanted.design_labels().chain(&wanted.platform).next(),
        snags.into_iter().next(),
    );
    Obstacle {
        step: Some(narrate::story(program, wanted, &[], false)),
        sender: Some(name(wanted.sender)),
        receivers: wanted.receivers(program).into_iter().map(name).collect(),
        label: label.map(|label| program.label_halves(label).0),
        place: first
            .as_ref()
            .and_then(|it| it.line)
            .map(|line| program.sources.place(line)),
        reason: first.map_or("no step of the system does this here".into(), |it| {
            it.reason
        }),
    }
}

/// `None` where no platform label travels.
fn trial<'a>(replay: Replay<'a>, world: &'a World, wanted: &'a Witness) -> Option<Trial<'a>> {
    let (program, mapping) = (replay.program, replay.mapping?);
    let design = wanted.design_labels().next();
    let rule = design.and_then(|it| Some(&mapping.rules[mapping.rule_for(it)?]));
    let (event, mut values) = match design {
        Some(label) => image_values(program, rule?.images[0].as_ref()?, label),
        None => {
            let label = wanted.platform.as_ref()?;
            (
                label.event,
                label.values.iter().copied().map(Some).collect(),
            )
        }
    };
    if wanted.unanswered {
        values[program.events[event].result_slots()].fill(None);
    }
    Some(Trial {
        replay,
        world,
        wanted,
        design,
        rule,
        event,
        values,
    })
}

/// The label, without its results, that the step's sender would most likely send here.
pub fn request(replay: Replay, world: &World, wanted: &Witness) -> Option<Label> {
    let mut label = match trial(replay, world, wanted) {
        Some(trial) => trial.label(),
        None => wanted.design.clone()?,
    };
    label
        .values
        .truncate(replay.program.events[label.event].parameters.width);
    Some(label)
}

pub fn snags(replay: Replay, world: &World, wanted: &Witness) -> Vec<Snag> {
    let impossible = |reason: &str, line| vec![snag(NO_TRANSITION, reason.into(), line)];
    let mut snags = match (trial(replay, world, wanted), replay.mapping) {
        (Some(trial), _) => trial.snags(),
        _ if wanted.design.is_some() => Vec::new(),
        (None, None) => impossible("the design alone has no platform", None),
        (None, Some(mapping)) => {
            let rule = wanted.design_labels().find_map(|it| mapping.rule_for(it));
            impossible(
                "only a platform can hand a label over, and this one does not travel on it",
                rule.map(|it| mapping.rules[it].span),
            )
        }
    };
    if snags.is_empty() {
        snags.extend(in_the_design(replay, world, wanted));
    }
    snags
}

/// A design process that is not ready for its label, or a sender that lacks a parameter.
pub fn in_the_design(replay: Replay, world: &World, wanted: &Witness) -> Option<Snag> {
    let program = replay.program;
    wanted.moves.iter().find_map(|(index, number)| {
        let machine = &program.machines[*index];
        let node = machine
            .node
            .filter(|node| program.nodes[*node].design == Some(*index))?;
        let handed = wanted.handed.iter().find(|it| it.0 == node).map(|it| &it.1);
        let (label, name) = (
            handed.or(wanted.design.as_ref())?,
            &program.nodes[node].name,
        );
        let (text, sends) = (program.label_halves(label).0, node == wanted.sender);
        let parameters = &label.values[program.events[label.event].parameter_slots()];
        let unknown = program.data - world.knowledge[node];
        if let Some(value) = parameters.iter().find(|it| sends && unknown.contains(**it)) {
            let value = program.value_name(*value);
            return Some(snag(
                ONE_FIELD,
                format!("{name} never learned {value}, which `{text}` needs"),
                None,
            ));
        }
        let scene = Scene {
            program,
            world,
            sender: wanted.sender,
            label: &label.values,
        };
        let (state, transitions) = current(machine, world);
        // A transition that reads a switch has a copy for the setting in force.
        let written = machine.transitions[*number].written;
        let in_force =
            |it: &&Transition| it.written == written && it.exists_under(program, replay.mapping);
        let taken = Some(&machine.transitions[*number])
            .filter(in_force)
            .or_else(|| transitions.iter().find(in_force))
            .unwrap_or(&machine.transitions[*number]);
        let fits = |it: &Transition| {
            it.exists_under(program, replay.mapping)
                && it.direction == taken.direction
                && it.trigger.event == label.event
                && scene.matches(&it.trigger)
        };
        let verb = if sends { "send" } else { "accept" };
        let reason = match machine.written[taken.written].guard {
            _ if transitions.iter().any(fits) => return None,
            Some(guard)
                if state.transitions.contains(number)
                    && !(taken.exists_under(program, replay.mapping)
                        && scene.holds(&taken.trigger.guard)) =>
            {
                format!(
                    "{name} does not {verb} `{text}` now, as `{}` does not hold",
                    program.sources.quote(guard)
                )
            }
            _ => format!(
                "{name} is in the state {}, where it does not {verb} `{text}`",
                state.declaration.name
            ),
        };
        Some(snag(
            A_GUARD,
            reason,
            Some(machine.written[taken.written].head),
        ))
    })
}
