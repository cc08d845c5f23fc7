//! The models and libraries that the playground and the command line bundle.
#![no_std]

mod lessons;
mod starters;

pub use lessons::{LESSONS, LessonFiles};
use mapsynth_core::Library;
pub use starters::{STARTERS, Starter};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The file's stem. Short links use it, so it never changes.
    pub name: &'static str,
    pub title: &'static str,
    /// One of [`TOPICS`].
    pub topic: &'static str,
    /// What it shows, in a line.
    pub summary: &'static str,
    pub source: &'static str,
}

macro_rules! example {
    ($name:literal, $topic:ident, $title:literal, $summary:literal) => {
        Example {
            name: $name,
            title: $title,
            topic: $topic,
            summary: $summary,
            source: include_str!(concat!($name, ".msyn")),
        }
    };
}

const BASICS: &str = "First models";
const BROWSERS: &str = "Browsers and cookies";
const LOGINS: &str = "OAuth and single sign-on";
const CRYPTOGRAPHY: &str = "Cryptographic protocols";
const PAPER: &str = "From the paper";

/// In the order in which to show them.
pub const TOPICS: &[&str] = &[BASICS, BROWSERS, LOGINS, CRYPTOGRAPHY, PAPER];

pub const EXAMPLES: &[Example] = &[
    example!(
        "channel",
        BASICS,
        "Alice, Bob and Eve",
        "A private channel in the design becomes a public one with keys."
    ),
    example!(
        "oauth2",
        LOGINS,
        "OAuth 2.0",
        "Session swapping, and the state parameter that stops it."
    ),
    example!(
        "oauth1",
        LOGINS,
        "OAuth 1.0",
        "Session fixation, and the verifier that stops it."
    ),
    example!(
        "oauth2_open",
        LOGINS,
        "OAuth 2.0, with bare question marks",
        "Synthesis finds the state parameter with no list of options."
    ),
    example!(
        "oauth1_open",
        LOGINS,
        "OAuth 1.0, with bare question marks",
        "Synthesis finds the verifier with no list of options."
    ),
    example!(
        "bank",
        BROWSERS,
        "Bank transfer and request forgery",
        "A cookie alone lets another site move money."
    ),
    example!(
        "reset",
        BROWSERS,
        "Password reset and the Referer",
        "A secret in a link leaks to whatever the page loads."
    ),
    example!(
        "bus",
        BASICS,
        "Two controllers on a bus",
        "One frame on a shared bus can mean two commands."
    ),
    example!(
        "paper_parallel",
        PAPER,
        "The paper's parallel composition",
        "Two processes that share labels."
    ),
    example!(
        "paper_mapping",
        PAPER,
        "The paper's mapping composition",
        "Two processes that a mapping joins."
    ),
    example!(
        "oauth2_wide",
        PAPER,
        "OAuth 2.0, every field open",
        "The paper's case study, with a far larger space."
    ),
    example!(
        "cookies",
        BROWSERS,
        "SameSite, Secure and __Host-",
        "Which cookie attribute stops which attacker."
    ),
    example!(
        "redirect",
        BROWSERS,
        "The redirect after a login",
        "Status 307 posts the password to the next site."
    ),
    example!(
        "pkce",
        LOGINS,
        "PKCE",
        "A hash makes a stolen code useless, unless it can be left out."
    ),
    example!(
        "mixup",
        LOGINS,
        "Mix-up between servers",
        "A client hands one server's code to another."
    ),
    example!(
        "oauth2_modern",
        LOGINS,
        "OAuth 2.0 today",
        "Synthesis finds the rules of RFC 9700."
    ),
    example!(
        "saml",
        LOGINS,
        "Signed assertions, as in SAML",
        "One service replays an assertion to another."
    ),
    example!(
        "needham_schroeder",
        CRYPTOGRAPHY,
        "Needham-Schroeder",
        "Lowe's attack, and the one name that repairs it."
    ),
    example!(
        "lowe",
        CRYPTOGRAPHY,
        "Needham-Schroeder on a network",
        "The same in 40 lines, with two runs of each role."
    ),
    example!(
        "woo_lam",
        CRYPTOGRAPHY,
        "Woo-Lam",
        "Bob takes the server's word about Eve for one about Alice."
    ),
    example!(
        "iso9798",
        CRYPTOGRAPHY,
        "ISO 9798-2",
        "Without a name in it, Bob answers his own challenge."
    ),
];

pub const LIBRARIES: &[Library<'static>] = &[
    Library {
        name: "http",
        source: include_str!("http.msyn"),
    },
    Library {
        name: "web",
        source: include_str!("web.msyn"),
    },
    Library {
        name: "network",
        source: include_str!("network.msyn"),
    },
];

pub fn example(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}
