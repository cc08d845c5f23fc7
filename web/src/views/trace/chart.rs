use super::Run;
use crate::{
    mode::Mode,
    use_app,
    views::{
        figure::{Figure, use_width},
        segments::set,
    },
};
use mapsynth_core::report::Subject;
use mapsynth_draw::{ChartOptions, sequence_chart};
use std::rc::Rc;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

/// A longer trace is drawn this many steps at a time, so that the page never stalls.
const PAGE: usize = 40;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub run: Run,
    /// The number of the chosen step, which alone shows its labels and variables. Without it, none is marked.
    #[prop_or_default]
    pub position: Option<usize>,
    /// Hears the number of a step that is clicked.
    #[prop_or_default]
    pub onpick: Callback<usize>,
    /// Not even the chosen step shows them.
    #[prop_or_default]
    pub is_brief: bool,
    #[prop_or_default]
    pub tools: Html,
    #[prop_or_default]
    pub children: Html,
}

/// A trace as a sequence chart.
#[component]
pub(crate) fn Chart(props: &Props) -> Html {
    let (app, (node, width)) = (use_app(), use_width());
    let total = props.run.steps.len();
    let skipped = props.position.unwrap_or(total).saturating_sub(1) / PAGE * PAGE;
    let end = total.min(skipped + PAGE);
    let hides_changes = app.focus().settings.contains_key("changes");
    let opened = (props.position.or((total == 1).then_some(1))).filter(|_| !props.is_brief);
    let picture = use_memo(
        (props.run.clone(), skipped, width, hides_changes, opened),
        |(run, _, width, ..)| {
            let options = ChartOptions {
                width: (*width)?,
                skipped,
                ending: run.ending.as_ref().filter(|_| end == total),
                obstacle: run.obstacle.as_ref().filter(|_| end == total),
                on_platform: run.subject != Subject::Design,
                hides_changes,
                opened,
            };
            Some(Rc::new(sequence_chart(
                &run.model.outline,
                &run.steps[..end],
                options,
            )))
        },
    );
    let (shown, frame) = (use_mut_ref(|| None), node.clone());
    use_effect_with(
        (props.run.clone(), props.position),
        move |(run, position)| {
            // A new run must not move the page; a step through the same one may.
            if shown.replace(Some(run.clone())).as_ref() == Some(run) {
                reveal_step(&frame, position.unwrap_or(0).max(1));
            }
        },
    );
    let options = html! {
        // Only a link can hide them.
        if hides_changes && !props.is_brief {
            <button class="quiet" onclick={app.callback(|app, _| set(app, "changes", None))}>{ "Show variables" }</button>
        }
    };
    let mut marks = Vec::new();
    if let Some(position) = props.position {
        let mark = |number: usize| {
            (
                number.to_string(),
                if number == position { "now" } else { "later" },
            )
        };
        // A presentation does not give the rest away. The step that is blocked comes out with the
        // last one that is not.
        let last = match Mode::current() {
            Mode::Present if position < total => end + 1,
            _ => position,
        };
        marks.extend((position..=last).map(mark));
    }
    html! {
        <div ref={node}>
            if let Some(picture) = &*picture {
                <Figure
                    class="chart"
                    title={props.run.title.clone()}
                    {picture}
                    {marks}
                    {options}
                    onpick={props.onpick.reform(|key: String| key.parse().unwrap_or(0))}
                    tools={props.tools.clone()}
                >
                    if total > PAGE {
                        <p class="caption">{ format!("These are steps {} to {end} of {total}.", skipped + 1) }</p>
                    }
                    { props.children.clone() }
                </Figure>
            }
        </div>
    }
}

fn reveal_step(frame: &NodeRef, number: usize) {
    let selector = format!("[data-key='{number}']");
    let frame = frame.cast::<Element>();
    if let Some(step) = frame.and_then(|frame| frame.query_selector(&selector).ok()?) {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        step.scroll_into_view_with_scroll_into_view_options(&options);
    }
}
