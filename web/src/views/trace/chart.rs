use super::Run;
use crate::views::diagram::{Diagram, use_width};
use mapsynth_core::report::Subject;
use mapsynth_draw::sequence_chart;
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
    #[prop_or_default]
    pub tools: Html,
    #[prop_or_default]
    pub children: Html,
}

/// A trace as a sequence chart.
#[component]
pub(crate) fn Chart(props: &Props) -> Html {
    let (node, width) = use_width();
    let total = props.run.steps.len();
    let skipped = props.position.unwrap_or(total).saturating_sub(1) / PAGE * PAGE;
    let end = total.min(skipped + PAGE);
    let picture = use_memo((props.run.clone(), skipped, width), |(run, _, width)| {
        let (ending, on_platform) = (
            run.ending.as_ref().filter(|_| end == total),
            run.subject != Subject::Design,
        );
        let (outline, steps) = (&run.model.outline, &run.steps[..end]);
        let chart = sequence_chart(outline, steps, skipped, ending, on_platform, (*width)?);
        Some(Rc::new(chart))
    });
    let mut marks = Vec::new();
    if let Some(position) = props.position {
        let mark = |number: usize| {
            (
                number.to_string(),
                if number == position { "now" } else { "later" },
            )
        };
        marks.extend((position..=end).map(mark));
    }
    html! {
        <div ref={node}>
            if let Some(picture) = &*picture {
                <Diagram
                    class="chart"
                    title={props.run.title.clone()}
                    {picture}
                    {marks}
                    follows=true
                    onpick={props.onpick.reform(|key: String| key.parse().unwrap_or(0))}
                    tools={props.tools.clone()}
                >
                    if total > PAGE {
                        <p class="caption">{ format!("These are steps {} to {end} of {total}.", skipped + 1) }</p>
                    }
                    { props.children.clone() }
                </Diagram>
            }
        </div>
    }
}
