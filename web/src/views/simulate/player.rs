//! Playing one node, such as the attacker: who that is, her goal, and what she knows.

use crate::{
    App,
    engine::requests::Simulate,
    jobs::Answer,
    views::segments::{segments, set, toggle},
    widgets::with_code,
};
use mapsynth_core::report::Simulation;
use yew::prelude::*;

const SETTING: &str = "play";

/// `None` while the user moves everyone.
pub(super) fn chosen(app: &App, answer: &Answer<Simulate>) -> Option<String> {
    let name = app.focus().settings.get(SETTING)?;
    let mut nodes = answer.model.outline.nodes.iter();
    nodes.any(|node| node.name == *name).then(|| name.clone())
}

/// It offers the attackers, or every node if the model does not show who attacks.
pub(super) fn roles(app: &App, answer: &Answer<Simulate>) -> Html {
    let (attackers, current) = (&answer.value.attackers, chosen(app, answer));
    let nodes = answer.model.outline.nodes.iter().map(|node| &node.name);
    let offered = nodes.filter(|name| {
        attackers.is_empty() || attackers.contains(name) || current.as_ref() == Some(name)
    });
    let button = |player: Option<&String>| {
        let text = player.map_or("Move everyone".into(), |name| format!("Play {name}"));
        let (is_pressed, player) = (player == current.as_ref(), player.cloned());
        toggle(
            &text,
            is_pressed,
            app.callback(move |app, _| set(app, SETTING, player.clone())),
        )
    };
    segments(
        "Whom you play",
        [None]
            .into_iter()
            .chain(offered.map(Some))
            .map(button)
            .collect(),
    )
}

pub(super) fn briefing(simulation: &Simulation, player: &str) -> Html {
    let knowledge = simulation.state.knowledge.iter();
    let known = Vec::from_iter(
        knowledge
            .filter(|it| it.node == player)
            .flat_map(|it| &it.values),
    );
    let news = simulation.trace.iter().flat_map(|step| &step.learned);
    let news = Vec::from_iter(
        news.filter(|it| it.node == player)
            .flat_map(|it| &it.values),
    );
    html! {
        <dl class="briefing">
            <dt>{ "Your goal" }</dt>
            <dd>
                for (index, target) in simulation.targets.iter().enumerate() {
                    <p>
                        { if index == 0 { "Break " } else { "Or break " } }<strong>{ &target.property }</strong>
                        if !target.description.is_empty() {
                            { with_code(&format!(": “{}”", target.description)) }
                        }
                    </p>
                }
                if simulation.targets.is_empty() {
                    { "None: the model has no safety property to break." }
                }
            </dd>
            <dt>{ format!("{player} knows") }</dt>
            <dd class="known">
                for value in &known {
                    <code class={classes!(news.contains(value).then_some("learned"))}>{ *value }</code>{ " " }
                }
                if known.is_empty() {
                    { "No secret yet." }
                }
            </dd>
        </dl>
    }
}
