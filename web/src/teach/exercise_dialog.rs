//! The teacher's dialog: present the open model, make an exercise of it, or go on to marking.

use super::{
    Marking,
    exercise_form::{Form, fields},
};
use crate::{
    TextState,
    documents::{Open, Workspace, download},
    engine::requests::{Declarations, PrepareExercise, Wire},
    jobs::{use_action, use_query},
    mode::Mode,
    use_app,
    widgets::{CopyField, Dialog, JobView, Outcome, Tone, with_code},
};
use mapsynth_core::report::Subject;
use mapsynth_share::{Document, Error, Exercise, Focus, Link};
use mapsynth_teach::{Grade, Mark};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub open: Open,
    pub onclose: Callback<()>,
    pub show_marking: Callback<()>,
    /// The choices so far. They outlive the dialog, so that closing it loses no text.
    pub form: UseStateHandle<Option<Form>>,
}

#[component]
pub(crate) fn TeachDialog(props: &Props) -> Html {
    let app = use_app();
    let items = use_query(Some(Declarations {}));
    let (job, prepare) = use_action::<PrepareExercise>();
    let blank = || {
        Some(Form::new(
            &app.document.title,
            app.subject(),
            items.fresh()?,
        ))
    };
    let form = Option::clone(&props.form).or_else(blank);
    let wiring = use_query(form.as_ref().map(|form| Wire {
        subject: form.subject(),
    }));

    // The link appears below the form, which may fill the dialog.
    let end = use_node_ref();
    let shown = end.clone();
    use_effect_with(
        (job.answer.clone(), job.status.failure.is_some()),
        move |(answer, has_failed)| {
            if let Some(end) = shown
                .cast::<web_sys::Element>()
                .filter(|_| answer.is_some() || *has_failed)
            {
                end.scroll_into_view();
            }
        },
    );

    let marking: Marking = use_context().expect("the root provides the marking");
    // A link that was made for other choices must not be handed out.
    let made = form.as_ref().zip(job.answer.as_ref());
    let made = made.filter(|(form, answer)| answer.request == form.request(&app.sources.text));
    let made = made.map(|(form, answer)| (address(&props.open, form, &answer.value), answer));
    let (url, key) = (
        made.as_ref().and_then(|made| made.0.clone().ok()),
        props.open.key,
    );
    use_effect_with(url, move |url| {
        if let Some(url) = url {
            marking.offer(url.clone(), key);
        }
    });

    let asked = form.as_ref().zip(items.fresh()).filter(|_| made.is_some());
    let rivals = use_query(asked.and_then(|(form, items)| form.rivals(&app.sources.text, items)));

    let rules = wiring
        .fresh()
        .iter()
        .flat_map(|wiring| &wiring.rules)
        .collect::<Vec<_>>();
    let unmapped = rules.iter().filter(|rule| rule.target.is_none());
    let mut unmapped: Vec<String> = unmapped.map(|rule| rule.event.clone()).collect();
    unmapped.dedup();
    let setter = props.form.setter();
    let onchange = Callback::from(move |form| setter.set(Some(form)));
    let close = props.onclose.clone();
    let present = app.callback(move |app, _| {
        close.emit(());
        Mode::Present.enter();
        app.refocus(|focus| focus.position = None);
    });
    let body = match (form, items.fresh(), &app.model) {
        _ if app.text_state == TextState::Broken => {
            html! { <p role="alert">{ "The model has errors. Mend them first." }</p> }
        }
        (Some(form), Some(items), Some(model)) => {
            let request = form.request(&app.sources.text);
            let made = made.map(|(url, answer)| link(url, &answer.value));
            html! {
                <>
                    { fields(&form, &model.outline, items, &unmapped, &onchange) }
                    <div class="row form-actions">
                        <button class="primary" onclick={prepare.reform(move |_| request.clone())}>{ "Make the link" }</button>
                        <p class="hint">{ "A link cannot hide anything: students can read all that it holds, and run Synthesize." }</p>
                    </div>
                    <JobView status={rivals.status.clone()} doing="Trying the other mappings">
                        { rivals.fresh().and_then(given_away) }
                    </JobView>
                    <JobView status={job.status.clone()} doing="Checking">{ made.unwrap_or_default() }</JobView>
                    <div ref={end} />
                </>
            }
        }
        _ => html! { <JobView status={items.status.clone()} doing="Reading" /> },
    };
    html! {
        <Dialog title="Teach" onclose={props.onclose.clone()}>
            <div class="row form-actions">
                <button onclick={present}>{ "Present" }</button>
                <p class="hint">{ "Large type and no clutter. A clicker or the arrow keys step through a trace, and Escape ends it." }</p>
            </div>
            <div class="row form-actions">
                <button onclick={props.show_marking.reform(|_| ())}>{ "Mark answers" }</button>
                <p class="hint">{ "Drop in what students handed in, and get a table of marks." }</p>
            </div>
            <h3 class="part">{ "Make an exercise of this model" }</h3>
            { body }
        </Dialog>
    }
}

fn given_away(rivals: &Grade) -> Option<Html> {
    let passing = rivals
        .checks
        .iter()
        .filter(|check| check.mark == Mark::Pass);
    let names = Vec::from_iter(passing.filter_map(|check| match &check.subject {
        Some(Subject::Mapping(name)) => Some(name.as_str()),
        _ => None,
    }));
    let words = format!(
        "A copy of mapping `{}` passes. Set it to “Left out”, and make the link again.",
        names.join("` or `")
    );
    (!names.is_empty()).then(|| html! {
        <Outcome tone={Tone::Useless} title="The link gives an answer away">{ with_code(&words) }</Outcome>
    })
}

/// The exercise, and the grade of its start.
type Prepared = (Exercise, Grade);

fn address(open: &Open, form: &Form, (exercise, untouched): &Prepared) -> Result<String, Error> {
    let mut document: Document = open.self_contained();
    document.title.clone_from(&form.title);
    document.source.clone_from(&exercise.start);
    (document.exercise, document.example, document.focus) =
        (Some(exercise.clone().into()), None, Focus::default());
    document.focus.subject = untouched
        .checks
        .first()
        .and_then(|check| check.subject.clone());
    Workspace::url(&Link::Document(document))
}

fn link(url: Result<String, Error>, (_, untouched): &Prepared) -> Html {
    let url = match url {
        Ok(url) => url,
        Err(error) => return html! { <p role="alert">{ error.to_string() }</p> },
    };
    let text = format!("{url}\n");
    html! {
        <div>
            if untouched.mark == Mark::Pass {
                <Outcome tone={Tone::Useless} title="It passes as it stands">
                    { "Students would have nothing to do. Start from a model that fails." }
                </Outcome>
            } else if untouched.mark == Mark::Undecided {
                <Outcome tone={Tone::Stopped} title="Its check stopped at a limit">
                    { "Students' checks may stop there too." }
                </Outcome>
            }
            <CopyField key={url.clone()} label="Exercise link" url={url.clone()} at_once=false>
                { "Give it to the students, and keep it. You mark their answers against it, with Mark answers or with " }
                <code>{ "mapsynth grade exercise.txt ANSWER..." }</code>
            </CopyField>
            <div class="row form-actions">
                <button onclick={move |_| download("exercise.txt", "text/plain", text.as_str())}>{ "Download exercise.txt" }</button>
            </div>
        </div>
    }
}
