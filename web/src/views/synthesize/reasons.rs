//! Each decision's options under a constraint, and why those that it excludes are excluded.

use crate::{
    engine::requests::{Solve, ValidWith, WhyExcluded},
    jobs::{Answer, use_query},
    use_app,
    views::mapping::{Look, OptionButton, OtherChoices, decision_table, reason},
};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Solve>>,
    pub options: Vec<Vec<usize>>,
}

#[component]
pub(super) fn Reasons(Props { answer, options }: &Props) -> Html {
    let (app, state) = (use_app(), use_state(|| None::<WhyExcluded>));
    let decisions = &answer.value.decisions;
    let fits = |asked: &WhyExcluded| {
        asked.constraint == *options && asked.option < decisions[asked.decision].options.len()
    };
    let asked = (*state).clone().filter(fits);
    let job = use_query(asked.clone());
    let is_possible = |decision: usize, option: usize| {
        let overview = answer.value.overview.as_ref();
        overview.is_some_and(|overview| overview.possible[decision].contains(&option))
    };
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
        let (look, note) = match (is_allowed, is_possible(decision, option)) {
            (true, _) => (Look::Taken, "allowed"),
            (_, true) => (Look::Elsewhere, "not with these other choices"),
            _ => (Look::Dead, "no secure mapping has this"),
        };
        let state = state.clone();
        OptionButton {
            look,
            note: note.into(),
            is_current,
            onclick: (!is_allowed)
                .then(|| (move |_| state.set((!is_current).then(|| request.clone()))).into()),
        }
    };
    let detail = asked.as_ref().map(|asked @ &WhyExcluded { decision, option, .. }| {
        let name = format!("{} = {}", decisions[decision].name, decisions[decision].options[option]);
        let detail = html! {
            <>
                if is_possible(decision, option) {
                    <OtherChoices request={ValidWith { constraint: options.clone(), decision, option }} name={name.clone()} />
                }
                { reason(&app, &job, asked, &name) }
            </>
        };
        (decision, detail)
    });
    html! {
        <>
            <h2 class="section">
                { "Why these rules?" }
                <span class="hint">{ "No secure mapping has a crossed option. Click a dashed one to see why it is out." }</span>
            </h2>
            { decision_table(decisions, &option, detail) }
        </>
    }
}
