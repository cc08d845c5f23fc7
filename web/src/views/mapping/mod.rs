//! What the views of the mapping space share.

mod adopt;
mod census;
mod flaw;
mod options;
mod preferences;
mod wires;

pub(crate) use adopt::Adopt;
pub(super) use census::{empty_space, left_out};
pub(super) use flaw::{candidate_run, flaw, reason};
pub(super) use options::{Look, OptionButton, decision_table};
pub(super) use preferences::{OtherChoices, against};
pub(super) use wires::{BriefPicture, ConstraintPicture, MappingPicture};

use crate::{
    App,
    widgets::{Outcome, Tone},
};
use yew::prelude::*;

/// What to show in place of a view that needs a `synthesize` block, if the model has none.
pub(super) fn missing_space(app: &App) -> Option<Html> {
    let has_space = app
        .model
        .as_ref()
        .is_some_and(|model| model.outline.space.is_some());
    (!has_space).then(|| {
        html! {
            <Outcome tone={Tone::Note} title="Nothing to synthesize yet">
                { "Add a " }<code>{ "synthesize" }</code>{ " block: a mapping with a " }
                <code>{ "?" }</code>{ " wherever the choice is left to the synthesizer." }
            </Outcome>
        }
    })
}
