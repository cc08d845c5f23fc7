//! The values that make a goal true, and so break a safety property.

use crate::language::program::*;
use crate::reference::replay::{Scene, World};
use alloc::{format, string::String, vec::Vec};

/// The end of a trace.
pub struct Moment<'a> {
    pub world: &'a World,
    /// Its last step, with the state before that.
    pub last: Option<(&'a World, &'a Witness)>,
}

pub fn evidence(program: &Program, goal: &Goal, end: Moment) -> Vec<String> {
    let mut facts = Vec::new();
    match (goal, end.last) {
        (Goal::State(term), _) => {
            let scene = Scene {
                program,
                world: end.world,
                sender: 0,
                label: &[],
            };
            gather(&scene, term, &mut facts);
        }
        (Goal::Event(trigger), Some((world, witness))) => {
            let sent = witness
                .design
                .iter()
                .chain(&witness.platform)
                .map(|it| (it, Route::Sent));
            let labels = sent.chain(witness.handed.iter().map(|it| (&it.1, Route::Handed)));
            for (label, route) in labels.filter(|it| it.0.event == trigger.event) {
                let scene = Scene {
                    program,
                    world,
                    sender: witness.sender,
                    label: &label.values,
                };
                if [Route::Either, route].contains(&trigger.route) && scene.matches(trigger) {
                    let (request, _) = program.label_halves(label);
                    facts.push(format!(
                        "{request} from {}",
                        program.nodes[witness.sender].name
                    ));
                    trigger
                        .terms()
                        .for_each(|term| gather(&scene, term, &mut facts));
                    break;
                }
            }
        }
        (Goal::Event(_), None) => {}
    }
    facts
}

/// What the state holds, in the parts of the term that settle its value.
fn gather(scene: &Scene, term: &Term, facts: &mut Vec<String>) {
    let (program, holds) = (scene.program, scene.holds(term));
    let fact = match term {
        Term::And(parts) | Term::Or(parts) => {
            let one_settles = matches!(term, Term::Or(_)) == holds;
            let deciding = parts.iter().filter(|part| scene.holds(part) == holds);
            let deciding = deciding.take(if one_settles { 1 } else { parts.len() });
            return deciding.for_each(|part| gather(scene, part, facts));
        }
        Term::If(parts) => {
            gather(scene, &parts[0], facts);
            return gather(
                scene,
                &parts[if scene.holds(&parts[0]) { 1 } else { 2 }],
                facts,
            );
        }
        Term::Not(inner) => return gather(scene, inner, facts),
        Term::Read(address) => scene
            .cell(address)
            .and_then(|cell| content(program, scene.world, cell)),
        Term::At(control, _) => {
            let machine = program.machines.iter().find(|it| it.control == *control);
            machine.map(|machine| {
                let state = &machine.states[usize::from(scene.world.cells[*control])];
                format!(
                    "{} at {}",
                    program.owner_name(machine),
                    state.declaration.name
                )
            })
        }
        Term::Knows(operands) => {
            operands
                .iter()
                .for_each(|operand| gather(scene, operand, facts));
            let [node, value] = [0, 1].map(|it| program.value_name(scene.value(&operands[it])));
            Some(format!(
                "{node} {} {value}",
                if holds { "knows" } else { "does not know" }
            ))
        }
        _ => {
            return term.walk(&mut |inner| {
                if matches!(inner, Term::Read(_) | Term::At(..) | Term::Knows(_)) {
                    gather(scene, inner, facts);
                }
            });
        }
    };
    facts.extend(fact.filter(|fact| !facts.contains(fact)));
}

/// `Client.token[session1] = eveToken`, for the variable or entry that has this cell.
fn content(program: &Program, world: &World, cell: usize) -> Option<String> {
    let machine = program
        .machines
        .iter()
        .find(|it| it.value_cells().contains(&cell))?;
    let state = &machine.states[usize::from(world.cells[machine.control])];
    let mut variables = machine.variables.iter().chain(&state.parameters);
    let variable = variables.find(|it| it.cells().contains(&cell))?;
    let entry = if variable.is_set {
        0
    } else {
        (cell - variable.first_cell) / variable.ty.width()
    };
    let (name, value) = super::entries(program, variable, &world.cells)
        .into_iter()
        .nth(entry)?;
    Some(format!("{}.{name} = {value}", program.owner_name(machine)))
}
