use crate::views::figure::{Figure, use_width};
use mapsynth_audit::{Attack, Verdict};
use mapsynth_draw::{ChartOptions, Ending, sequence_chart};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub verdict: Rc<Verdict>,
    pub attack: Attack,
}

/// The whole story, with the request and response of one step: at first, the first that Eve forges.
#[component]
pub(super) fn AttackChart(Props { verdict, attack }: &Props) -> Html {
    let ((node, width), picked) = (use_width(), use_state(|| None));
    let forged = attack.trace.iter().position(|step| step.using.is_some());
    let opened = picked.unwrap_or(forged.map_or(attack.trace.len(), |index| index + 1));
    let picture = use_memo((attack.clone(), width, opened), |(attack, width, _)| {
        let ending = Ending::Attack(attack.harm.clone());
        let options = ChartOptions {
            width: (*width)?,
            ending: Some(&ending),
            on_platform: true,
            opened: Some(opened),
            ..ChartOptions::default()
        };
        Some(Rc::new(sequence_chart(
            &verdict.outline,
            &attack.trace,
            options,
        )))
    });
    let onpick = Callback::from(move |key: String| picked.set(key.parse().ok()));
    html! {
        <div ref={node}>
            if let Some(picture) = &*picture {
                <Figure class="chart" title="The attack" {picture} marks={vec![(opened.to_string(), "now")]} {onpick} />
            }
        </div>
    }
}
