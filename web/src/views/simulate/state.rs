use crate::{engine::requests::Simulate, jobs::Answer, widgets::table};
use mapsynth_core::report::{Layer, Subject};
use yew::prelude::*;

/// Where each node and observer is, what it holds, and what it knows.
pub(crate) fn snapshot(answer: &Answer<Simulate>) -> Html {
    let (outline, state) = (&answer.model.outline, &answer.value.state);
    let row = |name: &str, upper: Option<usize>, lower: Option<usize>| {
        let machines: Vec<usize> = upper.into_iter().chain(lower).collect();
        let at = |machine: Option<usize>| {
            machine.map_or_else(String::new, |index| {
                outline.machines[index].states[state.states[index]]
                    .name
                    .clone()
            })
        };
        let variables = state
            .variables
            .iter()
            .filter(|variable| machines.contains(&variable.machine));
        let variables = variables.map(|variable| format!("{} = {}", variable.name, variable.value));
        let known = state.knowledge.iter().find(|known| known.node == name);
        let cells = [
            at(upper),
            at(lower),
            variables.collect::<Vec<_>>().join("\n"),
            known
                .map(|known| known.values.join(", "))
                .unwrap_or_default(),
        ];
        html! {
            if !machines.is_empty() {
                <tr>
                    <th scope="row">{ name }</th>
                    for cell in cells {
                        <td><code>{ cell }</code></td>
                    }
                </tr>
            }
        }
    };
    let mut rows = Vec::new();
    for node in &outline.nodes {
        let platform = node
            .platform
            .filter(|_| answer.request.subject != Subject::Design);
        rows.push(row(&node.name, node.design, platform));
    }
    for (index, machine) in outline.machines.iter().enumerate() {
        if machine.layer == Layer::Observer {
            rows.push(row(&machine.name, Some(index), None));
        }
    }
    table(
        "State",
        &["Who", "State", "Platform state", "Variables", "Knows"],
        rows,
    )
}
