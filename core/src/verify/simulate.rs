//! Takes the steps that a user chose, and lists what can happen next.

use super::walk::{Offer, Walker, is_running, knowledge_report};
use crate::engine::step::Precision;
use crate::explain::narrate::entries;
use crate::explain::play;
use crate::language::program::{Claim, Marks, Program, Space};
use crate::reference::replay::{Replay, World};
use crate::report::{Enabled, Error, Simulation, Snapshot, Variable};
use crate::text::limits;
use alloc::{format, string::String, vec::Vec};

pub fn simulate(
    program: &Program,
    space: Option<&Space>,
    path: &[String],
) -> Result<Simulation, Error> {
    if path.len() > limits::TRACE_STEPS {
        return Err(Error::Input(format!(
            "a trace can have at most {} steps",
            limits::TRACE_STEPS
        )));
    }
    let walker = Walker::new(program, space, Precision::Exact);
    let (mut world, mut trace) = (walker.replay.start(), Vec::new());
    let mut met = walker.replay.state_marks(&world);
    for id in path {
        let Some(offer) = walker.offer_named(&world, id)? else {
            break;
        };
        let (step, replayed) = walker.take(&world, &offer)?;
        trace.push(step);
        (world, met) = (replayed.world, met | replayed.marks);
    }
    let (offers, abridged) = walker.listing(&world)?;
    let enabled = offers.iter().map(|offer| enabled(&walker, &world, offer));
    let reached = program
        .clauses
        .iter()
        .filter(|clause| matches!(clause.claim, Claim::Possible(goal) if met >> goal & 1 == 1));
    let mut simulation = Simulation {
        attackers: Vec::new(),
        targets: Vec::new(),
        honest: None,
        forms: Vec::new(),
        stuck: path.get(trace.len()).cloned(),
        enabled: enabled.collect::<Result<_, Error>>()?,
        state: snapshot(walker.replay, &world),
        broken: broken(program, met),
        reached: reached.map(|clause| clause.text.clone()).collect(),
        trace,
        abridged,
    };
    let moves: Vec<_> = offers.iter().map(|offer| &offer.witness).collect();
    play::arrange(walker.replay, &world, &moves, &mut simulation);
    Ok(simulation)
}

pub fn enabled(walker: &Walker, world: &World, offer: &Offer) -> Result<Enabled, Error> {
    let (program, (step, replayed)) = (walker.replay.program, walker.take(world, offer)?);
    Ok(Enabled {
        step,
        target: id_of(&replayed.world),
        breaks: broken(program, replayed.marks & !walker.replay.state_marks(world)),
        by: (program.nodes[play::mover(program, &offer.witness)].name).clone(),
        fields: Vec::new(),
    })
}

pub fn broken(program: &Program, met: Marks) -> Vec<String> {
    let clauses = program
        .clauses
        .iter()
        .filter(|clause| matches!(clause.claim, Claim::Never(goal) if met >> goal & 1 == 1));
    let mut names: Vec<String> = clauses
        .map(|clause| program.properties[clause.property].name.clone())
        .collect();
    names.dedup();
    names
}

fn id_of(world: &World) -> String {
    let cells = world.cells.iter().map(|cell| format!("{cell:02x}"));
    cells
        .chain(world.knowledge.iter().map(|known| {
            let words = (0..4).map(|index| format!("{:x}", known.word(index)));
            format!(
                "-{}",
                words.collect::<Vec<_>>().join(".").trim_end_matches(".0")
            )
        }))
        .collect()
}

fn snapshot(replay: Replay, world: &World) -> Snapshot {
    let program = replay.program;
    let states: Vec<usize> = program
        .machines
        .iter()
        .map(|machine| usize::from(world.cells[machine.control]))
        .collect();
    let mut variables = Vec::new();
    for (machine, process) in program
        .machines
        .iter()
        .enumerate()
        .filter(|(_, machine)| is_running(machine, replay))
    {
        let all = process
            .variables
            .iter()
            .chain(&process.states[states[machine]].parameters);
        let filled = all
            .flat_map(|variable| entries(program, variable, &world.cells))
            .filter(|(_, value)| value != "none" && value != "{}");
        variables.extend(filled.map(|(name, value)| Variable {
            machine,
            name,
            value,
        }));
    }
    Snapshot {
        id: id_of(world),
        states,
        variables,
        knowledge: knowledge_report(
            program,
            world
                .knowledge
                .iter()
                .map(|known| *known - program.computable(*known)),
        )
        .collect(),
    }
}
