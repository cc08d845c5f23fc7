//! The results pane: a tab for each view.

use super::tabs::is_used;
use crate::{
    App,
    editor::Report,
    engine::explain,
    jobs::Shown,
    use_app,
    views::{VIEWS, View},
    widgets::{Outcome, Tone, count, with_code},
};
use gloo::utils::document;
use mapsynth_core::report::Severity;
use mapsynth_share::Focus;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub report: Option<Rc<Report>>,
    /// The rule of its exercise that the text breaks.
    pub broken_rule: Option<String>,
    /// Whether its exercise has been passed since it was opened.
    pub has_passed: bool,
    /// Goes at the start of the pane's bar.
    pub children: Html,
}

#[component]
pub(super) fn Results(props: &Props) -> Html {
    let app = use_app();
    let current = chosen_view(app.focus());
    // A button that leads to another view is hidden with its own, and would drop the keyboard's focus.
    let shown = use_mut_ref(|| current);
    use_effect_with(current, move |&current| {
        let active = document().active_element();
        let is_lost = active.is_none_or(|it| {
            it.tag_name() == "BODY" || matches!(it.closest("[hidden]"), Ok(Some(_)))
        });
        if shown.replace(current) != current && is_lost {
            focus(&format!("view-{}", VIEWS[current].id));
        }
    });
    // A view that has been opened stays alive while hidden, so its search goes on and its result stays.
    let opened = use_mut_ref(|| vec![false; VIEWS.len()]);
    opened.borrow_mut()[current] = true;
    let has_tab = |i: &usize| opened.borrow()[*i] || is_used(&VIEWS[*i], &app, props.has_passed);
    let tabs = Vec::from_iter((0..VIEWS.len()).filter(has_tab));
    let views = || tabs.iter().map(|i| (*i, &VIEWS[*i]));

    let tab = |(i, view): (usize, &'static View)| {
        html! {
            <button
                key={view.id}
                class="tab"
                role="tab"
                id={format!("tab-{}", view.id)}
                aria-selected={(i == current).to_string()}
                tabindex={if i == current { "0" } else { "-1" }}
                onclick={app.callback(|app, _| app.show_view(view.id))}
            >
                { view.title }
            </button>
        }
    };
    let panel = |(i, view): (usize, &View)| {
        html! {
            <div
                key={view.id}
                class="view"
                role="tabpanel"
                id={format!("view-{}", view.id)}
                tabindex="0"
                aria-labelledby={format!("tab-{}", view.id)}
                hidden={i != current}
            >
                if opened.borrow()[i] && app.model.is_some() {
                    <ContextProvider<Shown> context={Shown(i == current)}>
                        { (view.draw)() }
                    </ContextProvider<Shown>>
                } else if props.report.is_none() && i == current {
                    <p class="job-progress slow" role="status"><strong>{ "Reading the model…" }</strong><span class="spinner" /></p>
                }
            </div>
        }
    };
    let onkeydown = {
        let tabs = tabs.clone();
        app.callback(move |app, event| move_between_tabs(app, &tabs, &event))
    };
    html! {
        <section class="results-pane" aria-label="Results">
            <div class="pane-bar">
                { props.children.clone() }
                <div class="tabs" role="tablist" aria-label="Views" {onkeydown}>
                    { for views().map(tab) }
                </div>
            </div>
            { props.report.as_ref().and_then(|report| mistakes(&app, report)).unwrap_or_default() }
            if let Some(rule) = &props.broken_rule {
                <Outcome tone={Tone::Mistake} title="These results are not about the task">{ with_code(rule) }</Outcome>
            }
            <>{ for views().map(panel) }</>
        </section>
    }
}

fn chosen_view(focus: &Focus) -> usize {
    let is_chosen = |view: &View| Some(view.id) == focus.view.as_deref();
    VIEWS.iter().position(is_chosen).unwrap_or(0)
}

fn focus(id: &str) {
    if let Some(element) = document().get_element_by_id(id) {
        element.unchecked_into::<HtmlElement>().focus().ok();
    }
}

/// `tabs` has the indexes of the views that have one.
fn move_between_tabs(app: &App, tabs: &[usize], event: &KeyboardEvent) {
    // Keys can come faster than the page is drawn, so this reads where it is by now.
    let current = chosen_view(&app.workspace.snapshot().open.document.focus);
    let current = tabs.iter().position(|i| *i == current).unwrap_or(0);
    let next = match event.key().as_str() {
        // With Alt, the arrows are the browser's Back and Forward.
        _ if event.alt_key() || event.meta_key() => return,
        "ArrowRight" => current + 1,
        "ArrowLeft" => current + tabs.len() - 1,
        "Home" => 0,
        "End" => tabs.len() - 1,
        _ => return,
    };
    let id = VIEWS[tabs[next % tabs.len()]].id;
    event.prevent_default();
    app.show_view(id);
    focus(&format!("tab-{id}"));
}

/// Says why the text has no results of its own, if it has none.
fn mistakes(app: &App, report: &Report) -> Option<Html> {
    if let Err(failure) = &report.analysis {
        return Some(html! {
            <Outcome tone={Tone::Fault} title="The model could not be checked">{ explain(failure) }</Outcome>
        });
    }
    let all = report.diagnostics().iter();
    let mut errors = all.filter(|diagnostic| diagnostic.severity == Severity::Error);
    let first = errors.next()?;
    let more = errors.count();
    let place = first.place.clone();
    let actions = html! {
        <button onclick={app.callback(move |app, _| app.reveal(&place))}>
            { format!("Go to line {}", first.place.line) }
        </button>
    };
    Some(html! {
        <Outcome tone={Tone::Mistake} title="Error in the model" {actions}>
            { with_code(&first.message) }
            if more > 0 {
                { format!(" (and {})", count(more, "more error")) }
            }
        </Outcome>
    })
}
