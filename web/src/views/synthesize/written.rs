//! Whether each `constraint` block of the model is valid, and maximal.

use crate::{
    App,
    engine::requests::CheckConstraint,
    jobs::{Answer, use_query},
    use_app,
    views::mapping::flaw,
    widgets::{Diagnostics, JobView, Outcome, Tone, count},
};
use yew::prelude::*;

#[component]
pub(super) fn Written() -> Html {
    let app = use_app();
    let constraints = app
        .model
        .as_ref()
        .map_or(&[][..], |model| &model.outline.constraints);
    html! {
        <>
            if constraints.is_empty() {
                <Outcome tone={Tone::Note} title="The model has no constraint yet">
                    { "Write your own rules as " }<code>{ "constraint Mine { EVENT: b.FIELD = OPTION }" }</code>
                    { ", to learn here whether they are enough, and whether they ask too much." }
                </Outcome>
            }
            for constraint in constraints {
                <Checked key={&*constraint.name} name={constraint.name.clone()} />
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    name: String,
}

#[component]
fn Checked(props: &Props) -> Html {
    let (app, job) = (
        use_app(),
        use_query(Some(CheckConstraint {
            name: props.name.clone(),
        })),
    );
    html! {
        <JobView status={job.status.clone()} doing={format!("Checking {}", props.name)}>
            { job.answer.as_ref().map(|answer| verdict(&app, answer)) }
        </JobView>
    }
}

fn verdict(app: &App, answer: &Answer<CheckConstraint>) -> Html {
    let (name, check) = (&answer.request.name, &answer.value);
    let size = count(&check.size, "mapping");
    if !check.valid {
        return html! {
            <>
                <h2 class="section">{ format!("{name} is not valid") }</h2>
                if !check.warnings.is_empty() {
                    <Diagnostics items={check.warnings.clone()} />
                }
                { check.flaw.as_ref().map(|found| flaw(app, &answer.model, found, &format!("Within what {name} allows"))) }
            </>
        };
    }
    let (tone, title, text) = match &check.addable {
        Some(option) => (
            Tone::Note,
            format!("{name} is valid, but not maximal"),
            format!("It allows {size}, all secure. It could also allow {option}."),
        ),
        None => (
            Tone::Secure,
            format!("{name} is valid and maximal"),
            format!("It allows {size}, all secure, and no option can be added."),
        ),
    };
    html! { <Outcome {tone} {title} warnings={check.warnings.clone()}>{ text }</Outcome> }
}
