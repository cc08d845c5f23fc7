//! Finds what a caller asks for by name.

use super::Declaration;
use crate::report::Error;
use crate::text::suggest::{did_you_mean, one_of};
use alloc::format;

pub fn find_named<'a, T>(
    declared: &'a [(Declaration, T)],
    name: &str,
    what: &str,
) -> Result<&'a T, Error> {
    declared
        .iter()
        .find(|entry| entry.0.name == name)
        .map(|entry| &entry.1)
        .ok_or_else(|| {
            let names = || declared.iter().map(|entry| entry.0.name.as_str());
            let help = did_you_mean(name, names()).unwrap_or_else(|| match declared {
                [] => "it has none at all".into(),
                _ => format!("choose {}", one_of(names())),
            });
            Error::Input(format!("the model has no {what} `{name}`: {help}"))
        })
}
