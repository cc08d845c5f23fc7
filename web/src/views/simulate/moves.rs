//! What can be sent next, under the node whose move it is.

use super::form::{RequestForm, is_lost};
use crate::{engine::requests::Simulate, jobs::Answer, use_app};
use mapsynth_core::report::{Form, Layer, Simulation, Step};
use mapsynth_share::Trace;
use std::rc::Rc;
use web_sys::{FocusOptions, HtmlElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Simulate>>,
    /// `None` if the user moves everyone.
    pub player: Option<String>,
}

/// The ids of the steps that were taken, and one more.
fn continued(simulation: &Simulation, id: String) -> Vec<String> {
    let taken = simulation.trace.iter().map(|step| step.id.clone());
    taken.chain([id]).collect()
}

/// What the honest nodes would do next, unless that is the player's to decide.
fn others_step(simulation: &Simulation, player: Option<&String>) -> Option<String> {
    let next = &simulation.enabled[simulation.honest?];
    (Some(&next.by) != player).then(|| next.step.id.clone())
}

/// The button that was pressed is gone a moment later, and the keyboard's place with it.
fn take_focus(section: &NodeRef) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    if let Some(section) = section.cast::<HtmlElement>() {
        section.focus_with_options(&options).ok();
        // What the step does is drawn at the top.
        let view = section.closest(".view").ok().flatten();
        view.inspect(|view| view.set_scroll_top(0));
    }
}

fn first_step<'a>(simulation: &'a Simulation, form: &Form) -> Option<&'a Step> {
    Some(&simulation.enabled[*form.moves.first()?].step)
}

/// A step that a platform process takes by itself, with nothing to send or to choose.
fn is_bookkeeping(simulation: &Simulation, form: &Form) -> bool {
    form.fields.is_empty()
        && first_step(simulation, form).is_some_and(|step| {
            step.receivers.is_empty()
                && step.overheard_by.is_empty()
                && step.details.iter().all(|it| it.layer == Layer::Platform)
        })
}

fn caption(simulation: &Simulation, form: &Form) -> Html {
    let first = first_step(simulation, form);
    // To bring another node to oneself is no request of one's own, so its sentence says it better.
    let is_lure = |step: &Step| step.using.is_none() && step.receivers.contains(&form.by);
    match first.filter(|step| is_lure(step) || is_bookkeeping(simulation, form)) {
        Some(step) => step.story.trim_end_matches('.').into(),
        None => {
            // Set as code, `transfer` reads as the name of a message, and not as what is done to Bank.
            let mut events = first.iter().flat_map(|step| &step.details);
            let word = form.title.split(' ').next().unwrap_or_default();
            let is_named = first.is_none() || events.any(|label| label.event == word);
            let (event, rest) = form.title.split_at(if is_named { word.len() } else { 0 });
            html! {
                <>
                    <span>if is_named { <code>{ event }</code> }{ rest }</span>
                    if form.sender != form.by {
                        { " " }<span class="hint">{ format!("by way of {}", form.sender) }</span>
                    }
                </>
            }
        }
    }
}

#[component]
pub(super) fn Moves(Props { answer, player }: &Props) -> Html {
    let (app, section, simulation) = (use_app(), use_node_ref(), &answer.value);
    let opened = use_state(|| None::<(Rc<Answer<Simulate>>, usize)>);
    let open = opened.as_ref().filter(|it| it.0 == *answer).map(|it| it.1);
    let others_follow = use_state(|| true);
    // The run that ends in the player's latest move, until the others have had their turn.
    let awaited = use_mut_ref(|| None::<Vec<String>>);

    let (turn, reply, replying) = (
        awaited.clone(),
        others_step(simulation, player.as_ref()),
        app.clone(),
    );
    use_effect_with(answer.clone(), move |answer| {
        let is_their_turn = turn.take().is_some_and(|path| {
            path == answer.request.path && path == replying.focus().steps_taken()
        });
        if let Some(id) = reply.filter(|_| is_their_turn && answer.value.broken.is_empty()) {
            replying.set_trace(Trace::Steps(continued(&answer.value, id)), None);
        }
    });
    let take = |by: Option<&String>| {
        let wants_reply = *others_follow && by.is_some() && by == player.as_ref();
        let (answer, awaited) = (answer.clone(), awaited.clone());
        app.callback(move |app, id| {
            let path = continued(&answer.value, id);
            awaited.replace(wants_reply.then(|| path.clone()));
            app.set_trace(Trace::Steps(path), None);
        })
    };
    let button = |(index, form): (usize, &Form)| {
        let (opened, this) = (opened.setter(), (answer.clone(), index));
        let onclick = move |_| opened.set((open != Some(index)).then(|| this.clone()));
        html! {
            <button class="small move" aria-expanded={(open == Some(index)).to_string()} {onclick}>
                { caption(simulation, form) }
            </button>
        }
    };
    let is_worth_listing = |form: &Form| {
        let mut moves = form.moves.iter().map(|index| &simulation.enabled[*index]);
        form.moves.is_empty() || !moves.all(|next| is_lost(next, &simulation.state.id))
    };
    let is_players =
        |form: &Form| Some(&form.by) == player.as_ref() && !is_bookkeeping(simulation, form);
    let moves_of = |node: &String, of_player: bool| {
        let forms = || {
            simulation.forms.iter().enumerate().filter(|(_, form)| {
                form.by == *node && is_worth_listing(form) && is_players(form) == of_player
            })
        };
        let place = section.clone();
        let onsend = take(Some(node)).reform(move |id| {
            take_focus(&place);
            id
        });
        html! {
            if forms().next().is_some() {
                <div class="moves" role="group" aria-label={format!("{node}’s moves")}>
                    <h3>{ node }</h3>
                    <div class="row">{ for forms().map(button) }</div>
                    if let Some((index, _)) = forms().find(|(index, _)| open == Some(*index)) {
                        <RequestForm key={index} {answer} {index} {onsend} />
                    }
                </div>
            }
        }
    };
    let nodes = answer.model.outline.nodes.iter().map(|node| &node.name);
    let others: Html = nodes.map(|node| moves_of(node, false)).collect();
    let mut forms = simulation.forms.iter();
    let has_own = forms.any(|form| Some(&form.by) == player.as_ref() && !is_players(form));
    let wait =
        others_step(simulation, player.as_ref()).map(|id| take(None).reform(move |_| id.clone()));
    let (follow, set_follow) = (*others_follow, others_follow.setter());
    html! {
        <section class="next-moves" aria-label="The next step" tabindex="-1" ref={&section}>
            <div class="row">
                <h2 class="section">{ if player.is_some() { "Your move" } else { "Choose the next step" } }</h2>
                if player.is_some() {
                    <label>
                        <input type="checkbox" checked={follow} onchange={move |_| set_follow.set(!follow)} />
                        { "The others move by themselves" }
                    </label>
                }
                <button class="small" aria-disabled={wait.is_none().to_string()} onclick={wait}>
                    { if player.is_some() { "Wait for the others" } else { "Take an honest step" } }
                </button>
            </div>
            if simulation.abridged {
                <p class="caption">{ "There are too many moves to list them all. A form can still be filled in any way." }</p>
            }
            if simulation.enabled.is_empty() {
                <p>{ "Nothing more can happen." }</p>
            }
            if let Some(player) = player {
                { moves_of(player, true) }
                if simulation.forms.iter().all(|form| !is_players(form) || !is_worth_listing(form)) {
                    <p>{ format!("{player} has no move now.") }</p>
                }
                <details>
                    <summary>
                        { "Move the others yourself" }
                        if has_own {
                            { format!(", or change what {player} is set up to do") }
                        }
                    </summary>
                    { others }
                </details>
            } else {
                { others }
            }
        </section>
    }
}
