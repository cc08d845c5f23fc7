//! What an audit says. In its sentences, code is between backquotes.

use crate::names::Names;
use mapsynth_core::report::{Outline, Step};
use serde::{Deserialize, Serialize};

/// One login of a recording, as a model whose checks are open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reading {
    /// `OpenID Connect at login.idp.test, for shop.example`
    pub title: String,
    /// The requests that make up the login, with names in place of values.
    pub messages: Vec<String>,
    /// What the recording leaves unknown, and what else stands out in it.
    pub notes: Vec<String>,
    /// What a verdict rests on.
    pub assumptions: String,
    /// An ordinary model. Its mapping `recorded` is the login, and its space has the checks.
    pub model: String,
    pub(crate) checks: Vec<OpenCheck>,
    pub(crate) repairs: Repairs,
    pub(crate) names: Names,
}

/// A decision that a recording cannot show. Its first option is not to check, and its second to check.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct OpenCheck {
    pub decision: String,
    pub rule: String,
    pub trial: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Repairs {
    /// Further decisions of the model's space, each with what its second option changes. Its first
    /// is what was recorded.
    Among(Vec<(String, String)>),
    /// Another model, whose space is searched for the valid mapping nearest to `recorded`.
    Within(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether some choice of checks makes the recorded login secure.
    pub secure_if_checked: bool,
    /// If none does: what happens though every check is made that the login allows.
    pub attack: Option<Attack>,
    /// And the fewest changes after which one does. Empty if none was found.
    pub repair: Vec<String>,
    /// The checks that are needed in any case; after the repair, if there is one.
    pub checks: Vec<Check>,
    /// All the checks of one of these lists are needed too.
    pub alternatives: Vec<Vec<Check>>,
    /// For drawing the attacks.
    pub outline: Outline,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// Its decision in the model, such as `checksState`.
    pub name: String,
    pub rule: String,
    /// How to find out whether one's own site makes it.
    pub trial: String,
    /// What happens without it. After a repair, it is not looked for.
    pub stops: Option<Attack>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Attack {
    pub property: String,
    /// What comes of it, in a sentence.
    pub harm: String,
    /// With the recording's own hosts, paths and cookie names. Empty if the login cannot even finish.
    pub trace: Vec<Step>,
}

/// One stronger attacker, or a larger system, against the login with all its checks made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stress {
    /// `logs = true`
    pub change: String,
    /// `None` if it is undecided.
    pub holds: Option<bool>,
    pub sentence: String,
    pub attack: Option<Attack>,
}

impl Verdict {
    pub fn headline(&self) -> &'static str {
        match (
            self.secure_if_checked,
            self.checks.len() + self.alternatives.len(),
        ) {
            (true, 0) => "It is secure if each party makes the checks that the model describes",
            (true, _) => "It is secure if these checks are made",
            (false, _) => "No choice of checks makes it secure",
        }
    }
}
