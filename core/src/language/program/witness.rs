//! A concrete event, as the engine hands it to the replay.

use super::Label;
use alloc::vec::Vec;

/// One event in full: what a replay needs to check it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Witness {
    pub sender: usize,
    /// The request is only overheard. The labels' results are then some that the sender would take.
    pub unanswered: bool,
    pub design: Option<Label>,
    pub platform: Option<Label>,
    /// Each with the node that it is handed to.
    pub handed: Vec<(usize, Label)>,
    /// Machines, each with the transition that it takes. Observers are not listed.
    pub moves: Vec<(usize, usize)>,
}

impl Witness {
    /// The label whose values really travel.
    pub fn carrier(&self) -> Option<&Label> {
        self.platform.as_ref().or(self.design.as_ref())
    }
}
