//! The header's buttons that need the open model, and their dialogs.

use super::{
    export_dialog::ExportDialog,
    header::{TOOLS, tool},
};
use crate::{
    documents::Open,
    teach::{CourseDialog, MarkingDialog, TeachDialog},
    widgets::Icon,
};
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tool {
    Course,
    Teach,
    Marking,
    Export,
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub open: Open,
    pub shown: Option<Tool>,
    pub show: Callback<Option<Tool>>,
    pub show_manual: Callback<()>,
}

#[component]
pub(super) fn Tools(
    Props {
        open,
        shown,
        show,
        show_manual,
    }: &Props,
) -> Html {
    let form = use_state(|| None);
    let onclose = show.reform(|()| None);
    // The header is not in the page until the first drawing is over.
    let header = use_state(|| None);
    let found = header.setter();
    use_effect_with((), move |()| {
        found.set(gloo::utils::document().get_element_by_id(TOOLS))
    });

    let opening = |tool| show.reform(move |_| Some(tool));
    let buttons = [
        tool(Icon::Cap, "Course", opening(Tool::Course)),
        tool(Icon::Book, "Manual", show_manual.reform(|_| ())),
        tool(Icon::Board, "Teach", opening(Tool::Teach)),
        tool(Icon::Export, "Export", opening(Tool::Export)),
    ];
    let show_marking = show.reform(|()| Some(Tool::Marking));
    html! {
        <>
            if let Some(header) = (*header).clone() {
                { create_portal(buttons.into_iter().collect(), header) }
            }
            { match shown {
                Some(Tool::Course) => html! { <CourseDialog {onclose} /> },
                Some(Tool::Teach) => html! { <TeachDialog open={open.clone()} {form} {show_marking} {onclose} /> },
                Some(Tool::Marking) => html! { <MarkingDialog open={open.clone()} {onclose} /> },
                Some(Tool::Export) => html! { <ExportDialog {onclose} /> },
                None => Html::default(),
            } }
        </>
    }
}
