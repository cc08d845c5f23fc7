//! Beside the panes: a lesson's text, the task, its hints, and its check.

use super::{
    earlier_answer::EarlierAnswer,
    hand_in::HandInDialog,
    prose::{Hints, paragraphs},
    restart::Restart,
};
use crate::{
    App,
    documents::{LessonRecord, Open, Origin},
    engine::requests::GradeAnswer,
    jobs::use_action,
    mode::{Mode, use_mode},
    use_app,
    widgets::{Icon, JobView, with_code},
};
use mapsynth_core::report::{Outline, Place};
use mapsynth_share::{Exercise, Goal};
use mapsynth_teach::{Check, Grade, Lesson, Mark, course, describe};
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub open: Open,
    pub show_course: Callback<()>,
    pub onpass: Callback<()>,
}

#[component]
pub(crate) fn TaskPanel(
    Props {
        open,
        show_course,
        onpass,
    }: &Props,
) -> Html {
    let app = use_app();
    let (job, grade) = use_action::<GradeAnswer>();
    let (is_folded, is_handing_in) = (use_state(|| false), use_state(|| false));
    let (mode, fold) = (use_mode(), is_folded.setter());
    use_effect_with(mode, move |mode| fold.set(*mode == Mode::Present));

    let exercise = *open.document.exercise.clone().unwrap_or_default();
    let lesson = Lesson::of(&exercise);
    let has_passed = job.fresh().is_some_and(|grade| grade.mark == Mark::Pass);
    let draft = (open.origin == Origin::Draft).then(|| open.id.clone());
    let onpass = onpass.clone();
    use_effect_with((has_passed, draft), move |(has_passed, draft)| {
        if *has_passed {
            onpass.emit(());
        }
        if let Some(lesson) = lesson.filter(|_| *has_passed || draft.is_some()) {
            LessonRecord::update(lesson.name(), |progress| {
                progress.passed |= has_passed;
                progress.draft = draft.clone().or(progress.draft.take());
            });
        }
    });

    // The button that opened it is gone. A frame must not take the keyboard from the page around it.
    let (text, work) = (use_node_ref(), use_node_ref());
    let first = text.clone();
    use_effect_with((), move |()| {
        if let Some(text) = first.cast::<HtmlElement>().filter(|_| mode == Mode::Full) {
            text.focus().ok();
        }
    });
    let marked = work.clone();
    use_effect_with(job.answer.clone(), move |answer| {
        if let Some(work) = marked.cast::<HtmlElement>().filter(|_| answer.is_some()) {
            work.set_scroll_top(0);
            work.scroll_into_view();
        }
    });

    let (asked, fold, folded) = (exercise.clone(), is_folded.setter(), *is_folded);
    let check = app.callback(move |app, _| {
        fold.set(false);
        grade.emit(GradeAnswer {
            exercise: asked.clone(),
            steps: app.focus().steps_taken().to_vec(),
            libraries: Default::default(),
        });
    });
    let hand_in = is_handing_in.setter();
    let hand_in = Callback::from(move |shown| hand_in.set(shown));
    html! {
        <section class="task" aria-label="Task">
            <h2>
                <button class="quiet" aria-expanded={(!folded).to_string()} onclick={move |_| is_folded.set(!folded)}>
                    { Icon::Fold.html() }{ lesson.map_or_else(|| open.document.title.clone(), |lesson| lesson.heading()) }
                </button>
            </h2>
            <EarlierAnswer open={open.clone()} />
            <div class="task-body" hidden={folded}>
                <div class="task-text" tabindex="0" ref={text}>
                    { paragraphs(lesson.map_or(&exercise.task, |lesson| lesson.text())) }
                    if lesson.is_none() {
                        <p class="hint">{ "A link cannot hide anything: whoever has this one can read all of the exercise." }</p>
                    }
                </div>
                <div class="task-work" tabindex="0" ref={work}>
                    <JobView status={job.status.clone()} doing="Checking">
                        { job.value().map(|grade| verdict(&app, grade)).unwrap_or_default() }
                    </JobView>
                    if let Some(lesson) = lesson.filter(|_| has_passed) {
                        { paragraphs(lesson.afterword()) }
                    } else {
                        if lesson.is_some() {
                            <p><strong>{ "Task. " }</strong>{ with_code(&exercise.task) }</p>
                        } else {
                            for goal in &exercise.goals {
                                <p><strong>{ "Goal. " }</strong>{ with_code(&describe(goal)) }</p>
                            }
                        }
                        { freedoms(&app, &exercise) }
                        // A draft holds the hints of the release in which it was begun.
                        <Hints text={lesson.map_or_else(|| exercise.hint.clone(), |lesson| lesson.exercise().hint)} />
                    }
                </div>
            </div>
            <div class="row task-actions" hidden={folded && mode == Mode::Present}>
                <Restart start={exercise.start.clone()} />
                if lesson.is_none() {
                    <button onclick={hand_in.reform(|_| true)}>{ "Hand in" }</button>
                }
                <button class={classes!((!has_passed).then_some("primary"))} onclick={check}>{ "Check my answer" }</button>
                if let Some(lesson) = lesson.filter(|_| has_passed) {
                    { onward(&app, lesson, show_course) }
                }
            </div>
            if *is_handing_in {
                <HandInDialog open={open.clone()} onclose={hand_in.reform(|()| false)} />
            }
        </section>
    }
}

fn onward(app: &App, lesson: Lesson, show_course: &Callback<()>) -> Html {
    let (label, onclick) = match course().nth(lesson.number) {
        Some(next) => (
            "Next lesson",
            app.callback(move |app, _| app.workspace.resume(next)),
        ),
        None => ("Back to the course", show_course.reform(|_| ())),
    };
    html! { <button class="primary" {onclick}>{ label }</button> }
}

fn verdict(app: &App, grade: &Grade) -> Html {
    let (class, icon, word) = match grade.mark {
        Mark::Pass => ("pass", Icon::Check, "Passed"),
        Mark::Undecided => ("undecided", Icon::Pause, "Undecided"),
        Mark::Fail => ("fail", Icon::Cross, "Not yet"),
    };
    let line = |check: &Check| {
        let subject = check.subject.clone().filter(|_| check.mark == Mark::Fail);
        let show = subject.map(|subject| {
            app.callback(move |app, _| {
                app.set_subject(subject.clone());
                app.show_view("verify");
            })
        });
        html! {
            <p>
                { with_code(check.reason.as_ref().unwrap_or(&check.goal)) }
                if let Some(onclick) = show {
                    <button class="link" {onclick}>{ "Show" }</button>
                }
            </p>
        }
    };
    let telling = grade.checks.iter().filter(|check| check.mark == grade.mark);
    html! {
        <div class={classes!("mark", class)} role="status">
            <h3>{ icon.html() }{ word }</h3>
            <div>{ telling.map(line).collect::<Html>() }</div>
        </div>
    }
}

/// Says what may be edited, with a way to get there.
fn freedoms(app: &App, exercise: &Exercise) -> Html {
    let editable = |title: &String| {
        let name = html! { <code>{ title }</code> };
        match app
            .model
            .as_ref()
            .and_then(|model| place_of(&model.outline, title))
        {
            Some(place) => html! {
                <button class="link" onclick={app.callback(move |app, _| app.reveal(&place))}>{ name }</button>
            },
            None => html! { <span class="name">{ name }</span> },
        }
    };
    let may_add = |keyword: &str| exercise.addable.iter().any(|kind| kind == keyword);
    let additions = match (may_add("process"), may_add("property")) {
        (true, _) => "You may add declarations of your own.",
        (false, true) => "You may add properties and mappings.",
        (false, false)
            if app
                .model
                .as_ref()
                .is_some_and(|it| it.outline.mappings.is_empty()) =>
        {
            ""
        }
        (false, false) => "You may add mappings.",
    };
    if exercise
        .goals
        .iter()
        .all(|goal| matches!(goal, Goal::Plays { .. }))
    {
        return Html::default();
    }
    html! {
        <p class="hint">
            if !exercise.editable.is_empty() {
                { "Yours to edit:" }{ exercise.editable.iter().map(editable).collect::<Html>() }{ ". " }
            }
            { additions }{ " The rest is locked." }
        </p>
    }
}

/// Where a mapping or a process begins.
fn place_of(outline: &Outline, title: &str) -> Option<Place> {
    let mut place = match title.split_once(' ')? {
        ("mapping", name) => &outline.mappings.iter().find(|it| it.name == name)?.place,
        ("process", name) => {
            let mut machines = outline.machines.iter();
            &machines
                .find(|it| it.name.split('(').next() == Some(name))?
                .place
        }
        _ => return None,
    }
    .clone();
    place.end = place.start;
    Some(place)
}
