//! The course, exercises, and the modes for a projector and for an iframe.

mod course;
mod exercise_dialog;
mod exercise_form;
mod hand_in;
mod mode;
mod progress;
mod prose;
mod task;

pub(crate) use mode::{Mode, ModeControl, embed_snippet, use_mode};

use crate::{documents::Open, export::ExportDialog, widgets::Icon};
use course::CourseDialog;
use exercise_dialog::TeachDialog;
use task::TaskPanel;
use yew::prelude::*;

/// The id of the header's element that takes the buttons.
pub(crate) const TOOLS: &str = "tools";

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub open: Open,
}

#[derive(Clone, Copy, PartialEq)]
enum Shown {
    Course,
    Teach,
    Export,
}

/// The open document's task, and the header's buttons that need its model.
#[component]
pub(crate) fn Teaching(Props { open }: &Props) -> Html {
    let dialog = use_state(|| None);
    let form = use_state(|| None);
    let setter = dialog.setter();
    let show = Callback::from(move |shown| setter.set(shown));
    let onclose = show.reform(|()| None);
    // The header is not in the page until the first drawing is over.
    let tools = use_state(|| None);
    let found = tools.setter();
    use_effect_with((), move |()| {
        found.set(gloo::utils::document().get_element_by_id(TOOLS))
    });

    let button = |shown, icon: Icon, label: &'static str| {
        html! {
            <button class="quiet" onclick={show.reform(move |_| Some(shown))}>
                { icon.html() }<span class="wide-only">{ label }</span>
            </button>
        }
    };
    let buttons = [
        button(Shown::Course, Icon::Cap, "Course"),
        button(Shown::Teach, Icon::Board, "Teach"),
        button(Shown::Export, Icon::Export, "Export"),
    ];
    html! {
        <>
            if let Some(tools) = (*tools).clone() {
                { create_portal(buttons.into_iter().collect(), tools) }
            }
            if open.document.exercise.is_some() {
                <TaskPanel open={open.clone()} show_course={show.reform(|()| Some(Shown::Course))} />
            }
            { match *dialog {
                Some(Shown::Course) => html! { <CourseDialog {onclose} /> },
                Some(Shown::Teach) => html! { <TeachDialog open={open.clone()} {form} {onclose} /> },
                Some(Shown::Export) => html! { <ExportDialog {onclose} /> },
                None => Html::default(),
            } }
        </>
    }
}
