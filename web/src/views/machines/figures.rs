//! The picture of one machine, marked with where a run has taken it.

use crate::{
    App,
    engine::requests::DrawMachines,
    jobs::{Answer, use_query},
    use_app,
    views::{
        figure::{Figure, MarkedPart},
        trace::Run,
    },
    widgets::JobView,
};
use mapsynth_core::report::{Layer, Outline, Subject};
use std::rc::Rc;
use yew::prelude::*;

/// `at` is a run, and how many of its steps have been taken.
pub(super) fn figure(
    app: &App,
    answer: &Answer<DrawMachines>,
    index: usize,
    at: Option<(&Run, usize)>,
) -> Html {
    let model = answer.model.clone();
    let title = title(&model.outline, index);
    let is_running = |run: &Run| {
        run.subject != Subject::Design || model.outline.machines[index].layer != Layer::Platform
    };
    let at = at.filter(|(run, _)| run.model.sources == model.sources && is_running(run));
    let marks = at.map_or_else(Vec::new, |(run, position)| marks(run, position, index));
    let onpick = app.callback(move |app, key: String| {
        let (machine, (kind, part)) = (&model.outline.machines[index], key.split_at(1));
        match (kind, part.parse::<usize>()) {
            ("s", Ok(state)) => app.reveal(&machine.states[state].place),
            (_, Ok(transition)) => app.reveal(&machine.transitions[transition].place),
            _ => {}
        }
    });
    let picture = Rc::new(answer.value[index].clone());
    html! { <Figure key={index} class="machine" zoomable=true {title} {picture} {marks} {onpick} /> }
}

fn title(outline: &Outline, index: usize) -> String {
    let name = &outline.machines[index].name;
    match outline
        .nodes
        .iter()
        .find(|node| [node.design, node.platform].contains(&Some(index)))
    {
        Some(node) if node.name != *name => format!("{}’s {name}", node.name),
        _ => name.clone(),
    }
}

/// The state that the machine is in, and the transitions that it has just taken.
fn marks(run: &Run, position: usize, machine: usize) -> Vec<MarkedPart> {
    let taken = &run.steps[..position];
    let latest = taken
        .iter()
        .flat_map(|step| &step.moves)
        .rfind(|moved| moved.machine == machine);
    let mut marks = vec![(format!("s{}", latest.map_or(0, |moved| moved.state)), "now")];
    for moved in taken
        .last()
        .iter()
        .flat_map(|step| &step.moves)
        .filter(|moved| moved.machine == machine)
    {
        marks.push((format!("t{}", moved.transition), "now"));
    }
    marks
}

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub run: Run,
    pub position: usize,
}

/// The machines that take part in the step at the position; at the start, those of the first step.
#[component]
pub(crate) fn MovingMachines(Props { run, position }: &Props) -> Html {
    let (app, job) = (use_app(), use_query(Some(DrawMachines {})));
    let Some(step) = run.steps.get(position.saturating_sub(1)) else {
        return Html::default();
    };
    let heading = match position {
        0 => "The machines before step 1".into(),
        _ => format!("The machines that move in step {position}"),
    };
    let figures = job
        .answer
        .as_ref()
        .filter(|answer| answer.model.sources == run.model.sources)
        .map(|answer| {
            let machines = &answer.model.outline.machines;
            let mut figures = Vec::new();
            for (layer, ..) in super::LAYERS {
                let moves = |index: &usize| {
                    machines[*index].layer == layer
                        && step.moves.iter().any(|moved| moved.machine == *index)
                };
                figures.extend(
                    (0..machines.len())
                        .filter(moves)
                        .map(|index| figure(&app, answer, index, Some((run, *position)))),
                );
            }
            html! { <div class="machines">{ figures }</div> }
        });
    html! {
        <>
            <h2 class="section">{ heading }</h2>
            <JobView status={job.status} doing="Laying out">{ figures }</JobView>
        </>
    }
}
