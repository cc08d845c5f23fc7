//! The models and libraries that the playground and the command line bundle.
#![no_std]

mod lessons;

pub use lessons::{LESSONS, LessonFiles};
use mapsynth_core::Library;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The file's stem. Short links use it, so it never changes.
    pub name: &'static str,
    pub title: &'static str,
    pub source: &'static str,
}

macro_rules! example {
    ($name:literal, $title:literal) => {
        Example {
            name: $name,
            title: $title,
            source: include_str!(concat!($name, ".msyn")),
        }
    };
}

pub const EXAMPLES: &[Example] = &[
    example!("channel", "Alice, Bob and Eve"),
    example!("oauth2", "OAuth 2.0"),
    example!("oauth1", "OAuth 1.0"),
    example!("bank", "Bank transfer and request forgery"),
    example!("reset", "Password reset and the Referer"),
    example!("bus", "Two controllers on a bus"),
    example!("paper_parallel", "The paper's parallel composition"),
    example!("paper_mapping", "The paper's mapping composition"),
    example!("oauth2_wide", "OAuth 2.0, every field open"),
];

pub const LIBRARIES: &[Library<'static>] = &[Library {
    name: "http",
    source: include_str!("http.msyn"),
}];

pub fn example(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}
