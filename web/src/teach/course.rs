//! The list of lessons.

use crate::{
    documents::LessonRecord,
    use_app,
    widgets::{Dialog, Icon},
};
use mapsynth_teach::{Lesson, course};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub onclose: Callback<()>,
}

#[component]
pub(crate) fn CourseDialog(Props { onclose }: &Props) -> Html {
    let app = use_app();
    let entry = |lesson: Lesson| {
        let (progress, close) = (LessonRecord::of(lesson.name()), onclose.clone());
        let onclick = app.callback(move |app, _| {
            close.emit(());
            app.workspace.resume(lesson);
        });
        html! {
            <li>
                <button class="quiet" {onclick}>
                    <span class="lesson-number">{ lesson.number.to_string() }</span>
                    <span class="lesson-title">{ lesson.title() }</span>
                    if progress.passed {
                        <span class="passed">{ Icon::Check.html() }{ "Passed" }</span>
                    } else if progress.draft.is_some() {
                        <span class="hint">{ "Begun" }</span>
                    }
                </button>
            </li>
        }
    };
    let passed = course().filter(|lesson| LessonRecord::of(lesson.name()).passed);
    html! {
        <Dialog title="Course" onclose={onclose.clone()}>
            <p>{ "From a first state machine to a model of your own. Each lesson has a task, which the engine checks." }</p>
            <ol class="lessons">{ course().map(entry).collect::<Html>() }</ol>
            <p class="hint">
                { format!("{} of {} passed. This browser keeps your progress, but may clear it: Documents has a backup.", passed.count(), course().count()) }
            </p>
        </Dialog>
    }
}
