//! The maximal constraints: each in the paper's notation, as a picture, and with its reasons.

use crate::{
    engine::{
        Answer,
        requests::{Solve, WhyExcluded},
        use_query,
    },
    use_app,
    views::{
        mapping::{ConstraintPicture, Look, OptionButton, decision_table, reason},
        segments::{segments, set, toggle},
    },
    widgets::count,
};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Solve>>,
    pub onmore: Callback<MouseEvent>,
}

/// The language reads these symbols too, so the text can still be pasted into a model.
fn in_symbols(line: &str) -> Html {
    let line = line
        .replace(" and ", " ∧ ")
        .replace(" != ", " ≠ ")
        .replace(" => ", " ⇒ ");
    let (event, conjuncts) = line.split_at(line.find(':').map_or(0, |colon| colon + 1));
    // A line breaks between conjuncts, and not inside one.
    html! {
        <p>
            <strong>{ event }</strong>
            for conjunct in conjuncts.split_inclusive('∧') {
                { " " }<span>{ conjunct.trim() }</span>
            }
        </p>
    }
}

#[component]
pub(super) fn Constraints(props: &Props) -> Html {
    let (app, synthesis) = (use_app(), &props.answer.value);
    let wanted = app
        .focus()
        .settings
        .get("constraint")
        .and_then(|number| number.parse::<usize>().ok());
    let number = wanted
        .filter(|number| (1..=synthesis.constraints.len()).contains(number))
        .unwrap_or(1);
    let Some(constraint) = synthesis.constraints.get(number - 1) else {
        return Html::default();
    };
    let buttons = (1..)
        .zip(&synthesis.constraints)
        .map(|(other, constraint): (usize, _)| {
            let choose =
                app.callback(move |app, _| set(app, "constraint", Some(other.to_string())));
            toggle(
                &format!("{other}: {}", count(&constraint.size, "mapping")),
                other == number,
                choose,
            )
        });
    // Options are numbered, so they mean nothing to a model that has been edited since.
    let is_current = app
        .model
        .as_ref()
        .is_some_and(|model| model.sources == props.answer.model.sources);
    html! {
        <>
            <div class="row">
                <h2 class="section">{ if synthesis.constraints.len() > 1 { "Maximal constraints" } else { "The maximal constraint" } }</h2>
                if synthesis.constraints.len() > 1 {
                    { segments("Maximal constraints", buttons.collect()) }
                }
                if synthesis.more == Some(true) {
                    <button class="small" onclick={&props.onmore}>{ "List more" }</button>
                }
            </div>
            <div class="panel">
                <div class="notation">{ for constraint.text.lines().map(in_symbols) }</div>
                <p class="caption">
                    { "Every mapping that meets this is secure. " }<code>{ "a" }</code>{ " is the design’s label, and " }
                    <code>{ "b" }</code>{ " is the platform label that carries it." }
                </p>
            </div>
            if is_current {
                <ConstraintPicture title={format!("Constraint {number} as a picture")} options={constraint.options.clone()} />
                <Reasons answer={&props.answer} options={constraint.options.clone()} />
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct ReasonsProps {
    answer: Rc<Answer<Solve>>,
    options: Vec<Vec<usize>>,
}

#[component]
fn Reasons(ReasonsProps { answer, options }: &ReasonsProps) -> Html {
    let (app, state) = (use_app(), use_state(|| None::<WhyExcluded>));
    let decisions = &answer.value.decisions;
    let fits = |asked: &WhyExcluded| {
        asked.constraint == *options && asked.option < decisions[asked.decision].options.len()
    };
    let asked = (*state).clone().filter(fits);
    let job = use_query(asked.clone());
    let option = |decision: usize, option: usize| {
        let request = WhyExcluded {
            constraint: options.clone(),
            decision,
            option,
        };
        let (is_allowed, is_current) = (
            options[decision].contains(&option),
            asked.as_ref() == Some(&request),
        );
        let state = state.clone();
        OptionButton {
            look: if is_allowed { Look::Taken } else { Look::Dead },
            note: if is_allowed { "allowed" } else { "ruled out" }.into(),
            is_current,
            onclick: (!is_allowed)
                .then(|| (move |_| state.set((!is_current).then(|| request.clone()))).into()),
        }
    };
    let detail = asked.as_ref().map(|asked| {
        (
            asked.decision,
            reason(&app, &job, asked, &decisions[asked.decision], asked.option),
        )
    });
    html! {
        <>
            <h2 class="section">{ "Why these rules?" }<span class="hint">{ "Click a crossed option to see what it would break." }</span></h2>
            { decision_table(decisions, &option, detail) }
        </>
    }
}
