use super::Run;
use crate::{
    use_app,
    views::{
        figure::{Figure, use_width},
        segments::set,
    },
};
use mapsynth_core::report::Subject;
use mapsynth_draw::{ChartOptions, sequence_chart};
use std::rc::Rc;
use yew::prelude::*;

/// A longer trace is drawn this many steps at a time, so that the page never stalls.
const PAGE: usize = 40;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub run: Run,
    /// How many steps have been taken. Without it, none is marked.
    #[prop_or_default]
    pub position: Option<usize>,
    /// Hears the number of a step that is clicked.
    #[prop_or_default]
    pub onpick: Callback<usize>,
    /// Only the sentences and the arrows.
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
    let picture = use_memo(
        (
            props.run.clone(),
            skipped,
            width,
            hides_changes,
            props.is_brief,
        ),
        |(run, _, width, ..)| {
            let options = ChartOptions {
                width: (*width)?,
                skipped,
                ending: run.ending.as_ref().filter(|_| end == total),
                obstacle: run.obstacle.as_ref().filter(|_| end == total),
                on_platform: run.subject != Subject::Design,
                hides_changes,
                is_brief: props.is_brief,
            };
            Some(Rc::new(sequence_chart(
                &run.model.outline,
                &run.steps[..end],
                options,
            )))
        },
    );
    let fold =
        app.callback(move |app, _| set(app, "changes", (!hides_changes).then(|| "hidden".into())));
    let options = html! {
        if !props.is_brief && props.run.steps.iter().any(|step| !step.changes.is_empty()) {
            <button class="quiet" title="Show or hide the variables that change" aria-pressed={(!hides_changes).to_string()} onclick={fold}>{ "Variables" }</button>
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
        // The step that is blocked comes out with the last one that is not.
        let last = if position < total { end + 1 } else { end };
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
                    follows=true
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
