//! Sends a request that a user has filled in.

use super::refusal::refusal;
use super::{Run, walker};
use crate::explain::play::{self, Blank};
use crate::language::program::{Label, Program, Space, Transition};
use crate::reference::replay::{Scene, World};
use crate::report::{Composed, Enabled, Error};
use crate::verify;
use alloc::{format, string::String, vec::Vec};

pub fn compose(
    program: &Program,
    space: Option<&Space>,
    path: &[String],
    form: usize,
    values: &[String],
) -> Result<Composed, Error> {
    let walker = walker(program, space);
    let run = Run::of_path(&walker, path)?;
    let (world, listed) = (run.end(), walker.listing(run.end())?.0);
    let moves: Vec<_> = listed.iter().map(|offer| &offer.witness).collect();
    let blank = (play::blanks(walker.replay, world, &moves).into_iter())
        .nth(form)
        .ok_or_else(|| Error::Input(format!("there is no form {form} after these steps")))?;

    let typed = read(program, &blank, values)?;
    let completed = |it: &&Transition| completed(program, world, blank.sender, it, &typed);
    let mut requests = Vec::from([typed.clone()]);
    requests.extend(blank.transitions.iter().map(completed));
    for request in &requests {
        let mut steps: Vec<Enabled> = Vec::new();
        for offer in walker.offers_of(world, blank.sender, request)? {
            let mut step = verify::enabled(&walker, world, &offer)?;
            step.fields = blank.values_of(program, &offer.witness);
            let is_same = |other: &Enabled| {
                other.target == step.target && other.step.labels.last() == step.step.labels.last()
            };
            if !steps.iter().any(is_same) {
                steps.push(step);
            }
        }
        if let Some(label) = steps.first().and_then(|it| it.step.details.last()) {
            return Ok(Composed {
                request: label.named_request.clone(),
                steps,
                refusal: None,
            });
        }
    }
    let request = requests.get(1).unwrap_or(&typed);
    let refusal = refusal(walker.replay, world, blank.sender, request);
    Ok(Composed {
        request: refusal.label.clone().unwrap_or_default(),
        steps: Vec::new(),
        refusal: Some(refusal),
    })
}

/// A label without its results.
fn read(program: &Program, blank: &Blank, values: &[String]) -> Result<Label, Error> {
    if values.len() != blank.allowed.len() {
        let (wanted, given) = (blank.allowed.len(), values.len());
        return Err(Error::Input(format!(
            "the form has {wanted} fields, but {given} values were given"
        )));
    }
    let slots = program.events[blank.event].slots.iter().zip(&blank.allowed);
    let values = slots.zip(values).map(|((slot, allowed), name)| {
        let found = allowed.iter().find(|it| program.value_name(*it) == name);
        found.ok_or_else(|| {
            let mover = &program.nodes[blank.mover].name;
            Error::Input(format!("{mover} cannot put `{name}` in `{}`", slot.name))
        })
    });
    Ok(Label {
        event: blank.event,
        values: values.collect::<Result<_, _>>()?,
    })
}

/// With what the sender's process fills in by itself, as a browser does the cookie of the host.
fn completed(
    program: &Program,
    world: &World,
    sender: usize,
    transition: &Transition,
    typed: &Label,
) -> Label {
    let (mut request, whole) = (typed.clone(), super::refusal::padded(program, typed));
    let scene = Scene {
        program,
        world,
        sender,
        label: &whole.values,
    };
    for (slot, value) in request.values.iter_mut().enumerate() {
        let term = transition.trigger.pattern[slot].as_ref();
        if let Some(term) =
            term.filter(|it| !transition.leaves_open(slot) && it.constant().is_none())
        {
            *value = scene.value(term);
        }
    }
    request
}
