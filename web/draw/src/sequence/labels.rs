//! The words on a step's arrows.

use crate::text::Block;
use mapsynth_core::report::{Layer, Step};

/// Room for the word `platform` before a label.
const TAG: i32 = 58;

/// `Alice → Bob, Eve`
pub fn parties(step: &Step) -> String {
    match step.receivers.is_empty() {
        true => step.sender.clone(),
        false => format!("{} → {}", step.sender, step.receivers.join(", ")),
    }
}

/// The nodes that learned the request without taking part in it.
pub(super) fn eavesdroppers(step: &Step) -> impl Iterator<Item = &String> {
    let overhearers = step.overheard_by.iter();
    overhearers.filter(|node| !step.receivers.contains(node))
}

/// What a step's labels do not tell: whose values it used, who overheard it, and whether it was answered.
pub fn remarks(step: &Step) -> Vec<String> {
    let lender = step
        .using
        .iter()
        .map(|node| format!("using what {node} knows"));
    let heard = eavesdroppers(step).map(|node| format!("overheard by {node}"));
    let silence = step.unanswered.then(|| {
        if step.intercepted {
            "is not delivered"
        } else {
            "gets no answer"
        }
        .into()
    });
    lender.chain(heard).chain(silence).collect()
}

/// What goes above the arrow, and what goes below the arrow back: the lowest layer's response.
pub(super) fn labels(step: &Step, room: i32, is_opened: bool) -> (Block, Block) {
    let (mut above, mut below) = (Block::of(room, "story", &step.story), Block::new(room));
    for (index, label) in step.details.iter().enumerate().filter(|_| is_opened) {
        let (layer, class) = match label.layer {
            Layer::Platform => ("platform", "code platform"),
            _ => ("design", "code design"),
        };
        above.tag("tag", layer);
        above.add_at(TAG, class, &label.named_request);
        match &label.named_response {
            Some(response) if index + 1 == step.details.len() => {
                below.tag("tag", "returns");
                below.add_at(TAG, class, response);
            }
            Some(response) => above.follow(TAG, class, &format!("returns {response}")),
            None => {}
        }
        if let Some(node) = &label.handed_to {
            above.follow(TAG, "faint", &format!("handed to {node}"));
        }
    }
    (above, below)
}
