//! The states of the whole system, a neighbourhood at a time.

use crate::{
    App,
    engine::requests::{DrawStates, Simulate},
    jobs::use_query,
    use_app,
    views::{figure::Figure, simulate::snapshot, trace::Run},
    widgets::{JobView, Outcome, SubjectPicker, Tone, count},
};
use mapsynth_core::report::Subject;
use mapsynth_share::Trace;
use std::rc::Rc;
use yew::prelude::*;

/// More would be too many to read, and slow to lay out.
const MOST_STATES: usize = 60;

type Path = Vec<String>;

/// What the user has opened and selected, from one root under one subject.
#[derive(Clone, PartialEq)]
struct Tour {
    subject: Subject,
    /// The first is the root.
    expanded: Vec<Path>,
    selected: Path,
}

#[component]
pub(super) fn AllTogether() -> Html {
    let (app, state) = (use_app(), use_state(|| None::<Tour>));
    let (subject, root) = (app.subject(), app.focus().steps_taken().to_vec());
    let kept = (*state)
        .clone()
        .filter(|tour| tour.subject == subject && tour.expanded[0] == root);
    let tour = kept.unwrap_or_else(|| Tour {
        subject: subject.clone(),
        expanded: vec![root.clone()],
        selected: root.clone(),
    });
    let graph = use_query(Some(DrawStates {
        subject: subject.clone(),
        paths: tour.expanded.clone(),
    }));
    let selected = use_query(Some(Simulate {
        subject,
        path: tour.selected.clone(),
    }));

    let figure = graph.answer.clone().map(|answer| {
        let is_full = answer.value.paths.len() >= MOST_STATES;
        let marked = answer.value.paths.iter().position(|path| *path == tour.selected);
        let marks = Vec::from_iter(marked.map(|index| (index.to_string(), "now")));
        let picture = Rc::new(answer.value.picture.clone());
        let (tour, state) = (tour.clone(), state.clone());
        let onpick = move |key: String| {
            let Ok(index) = key.parse::<usize>() else { return };
            let mut tour = Tour { selected: answer.value.paths[index].clone(), ..tour.clone() };
            if answer.value.has_more[index] && !is_full {
                tour.expanded.push(tour.selected.clone());
            }
            state.set(Some(tour));
        };
        html! {
            <Figure title="The states of the whole system" zoomable=true follows=true {picture} {marks} {onpick}>
                <p class="caption">
                    if is_full {
                        { "The picture is full. Select a state, and start from there." }
                    } else {
                        { "Click a state to see what can follow it. Each box says what is new in it." }
                    }
                </p>
            </Figure>
        }
    });
    html! {
        <>
            <SubjectPicker />
            if !root.is_empty() {
                <Outcome tone={Tone::Note} title={format!("Starting after {}", count(root.len(), "chosen step"))} actions={go_on(&app, "Back to the first state", "machines", Path::new())}>
                    { "The picture begins where the run in Simulate has got to." }
                </Outcome>
            }
            { selected.answer.as_ref().map(|answer| Run::of_simulation(answer).stuck_notice()) }
            <JobView status={graph.status} doing="Laying out">{ figure }</JobView>
            <div class="row">
                <h2 class="section">{ "The selected state" }</h2>
                { go_on(&app, "Start from here", "machines", tour.selected.clone()) }
                { go_on(&app, "Simulate from here", "simulate", tour.selected) }
            </div>
            <JobView status={selected.status} doing="Replaying">{ selected.answer.as_deref().map(snapshot) }</JobView>
        </>
    }
}

fn go_on(app: &App, text: &str, view: &'static str, path: Path) -> Html {
    let onclick = app.callback(move |app, _| {
        app.refocus(|focus| {
            focus.view = Some(view.into());
            (focus.trace, focus.position) =
                ((!path.is_empty()).then(|| Trace::Steps(path.clone())), None);
        });
    });
    html! { <button class="small" {onclick}>{ text }</button> }
}
