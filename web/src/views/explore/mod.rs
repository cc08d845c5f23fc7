//! The decision explorer: each choice shows at once what secure mappings it leaves.

mod clash;
mod repair;

use super::{
    mapping::{
        Adopt, Look, MappingPicture, OptionButton, OtherChoices, against, decision_table,
        missing_space, reason,
    },
    segments::{set, setting},
};
use crate::{
    App,
    engine::requests::{Decisions, Narrow, ValidWith, WhyNot},
    jobs::{Answer, use_query},
    use_app,
    widgets::{JobView, Outcome, Tone, count, grouped},
};
use mapsynth_core::report::{Decision, Subject};
use yew::prelude::*;

/// For each decision, the option that the user has chosen.
type Choices = Vec<Option<usize>>;

/// Links keep choices as `0-x-2`, with `x` for an open decision. What does not fit is left open.
fn read_choices(text: &str, decisions: &[Decision]) -> Choices {
    let parts: Vec<&str> = text.split('-').collect();
    let choice = |(index, decision): (usize, &Decision)| {
        let option = parts
            .get(index)
            .filter(|_| parts.len() == decisions.len())?
            .parse()
            .ok()?;
        (option < decision.options.len()).then_some(option)
    };
    decisions.iter().enumerate().map(choice).collect()
}

fn write_choices(choices: &Choices) -> Option<String> {
    let parts: Vec<String> = choices
        .iter()
        .map(|choice| choice.map_or("x".into(), |option| option.to_string()))
        .collect();
    choices.iter().any(Option::is_some).then(|| parts.join("-"))
}

#[component]
pub(super) fn ExploreView() -> Html {
    let app = use_app();
    let parts = [
        ("decisions", "Make the decisions"),
        ("repair", "Repair a mapping"),
    ];
    let (part, buttons) = setting(&app, "explore", "What to explore", &parts);
    missing_space(&app).unwrap_or_else(|| {
        html! {
            <>
                { buttons }
                if part == "repair" {
                    <repair::Repair />
                } else {
                    <Explorer />
                }
            </>
        }
    })
}

#[component]
fn Explorer() -> Html {
    let (app, listing) = (use_app(), use_query(Some(Decisions {})));
    let decisions = listing.value().map_or(&[][..], Vec::as_slice);
    let choices = read_choices(
        app.focus()
            .settings
            .get("choices")
            .map_or("", String::as_str),
        decisions,
    );
    let job = use_query(listing.value().map(|_| Narrow {
        choices: choices.clone(),
    }));
    let state = use_state(|| None::<WhyNot>);
    let asked = (*state).clone().filter(|asked| {
        asked.choices == choices && asked.option < decisions[asked.decision].options.len()
    });
    let why = use_query(asked.clone());

    // After an edit the two answers come one after the other, and counts must not meet other options.
    let fits = |answer: &&Answer<Narrow>| {
        answer
            .value
            .remaining
            .counts
            .iter()
            .map(Vec::len)
            .eq(decisions.iter().map(|decision| decision.options.len()))
    };
    let Some(answer) = job.answer.as_deref().filter(fits) else {
        let status = if listing.answer.is_none() {
            listing.status
        } else {
            job.status
        };
        return html! { <JobView {status} doing="Synthesizing" /> };
    };
    let option = |decision: usize, option: usize| {
        let left = &answer.value.remaining.counts[decision][option];
        let request = WhyNot {
            choices: choices.clone(),
            decision,
            option,
        };
        let (is_taken, is_current) = (
            choices[decision] == Some(option),
            asked.as_ref() == Some(&request),
        );
        let look = if is_taken {
            Look::Taken
        } else if left != "0" {
            Look::Open
        } else if answer.value.remaining.possible[decision].contains(&option) {
            Look::Elsewhere
        } else {
            Look::Dead
        };
        let state = state.clone();
        let onclick = app.callback(move |app, _| {
            if matches!(look, Look::Dead | Look::Elsewhere) {
                return state.set((!is_current).then(|| request.clone()));
            }
            let mut choices = request.choices.clone();
            choices[decision] = (!is_taken).then_some(option);
            set(app, "choices", write_choices(&choices));
        });
        let note = match look {
            Look::Dead => "no secure mapping has this".into(),
            Look::Elsewhere => "not with your choices".into(),
            _ => format!("{} secure", grouped(left)),
        };
        OptionButton {
            look,
            note,
            is_current,
            onclick: Some(onclick),
        }
    };
    let detail = asked.as_ref().map(
        |asked @ &WhyNot {
             decision, option, ..
         }| {
            let allowed = |(choice, decision): (&Option<usize>, &Decision)| {
                choice.map_or_else(
                    || (0..decision.options.len()).collect(),
                    |chosen| vec![chosen],
                )
            };
            let request = ValidWith {
                constraint: choices.iter().zip(decisions).map(allowed).collect(),
                decision,
                option,
            };
            let name = format!(
                "{} = {}",
                decisions[decision].name, decisions[decision].options[option]
            );
            let detail = html! {
                <>
                    if answer.value.remaining.possible[decision].contains(&option) {
                        <OtherChoices {request} name={name.clone()} />
                    }
                    { reason(&app, &why, asked, &name) }
                </>
            };
            (decision, detail)
        },
    );
    let is_current = app
        .model
        .as_ref()
        .is_some_and(|model| model.sources == answer.model.sources);
    html! {
        <JobView status={job.status.clone()} doing="Synthesizing">
            { headline(&app, answer) }
            { against("Your choices go", &answer.value.against) }
            { decision_table(decisions, &option, detail) }
            if let Some(member) = answer.value.remaining.member.clone().filter(|_| is_current) {
                <MappingPicture title="The best secure mapping with these choices" subject={Subject::Candidate(member)} />
            }
        </JobView>
    }
}

fn headline(app: &App, answer: &Answer<Narrow>) -> Html {
    let has_chosen = answer.request.choices.iter().any(Option::is_some);
    let clear = html! {
        if has_chosen {
            <button onclick={app.callback(|app, _| set(app, "choices", None))}>{ "Clear" }</button>
        }
    };
    match &answer.value.remaining.mapping {
        Some(mapping) => {
            let title = count(&answer.value.remaining.valid, "secure mapping")
                + if has_chosen { " left" } else { "" };
            let actions = html! { <>{ clear }<Adopt text={mapping.clone()} /></> };
            html! {
                <Outcome tone={Tone::Secure} {title} {actions} warnings={answer.value.warnings.clone()}>
                    { "Choose an option, or ask a dashed one why not. No secure mapping has a crossed one." }
                </Outcome>
            }
        }
        None if has_chosen => html! {
            <Outcome tone={Tone::Useless} title="No secure mapping is left" actions={clear}>
                { "None has all the chosen options." }
            </Outcome>
        },
        None => html! { <clash::WhyNone /> },
    }
}
