//! Why a request has no reply, for people.

use super::Failure;

/// A failure in full sentences.
pub fn explain(failure: &Failure) -> String {
    match failure {
        Failure::Model => "The model had errors. Mend them, and run this again.".into(),
        Failure::Engine(error) => sentence(&error.to_string()),
        Failure::NotLoaded => "Part of mapsynth could not be downloaded. Check the connection, and run this again or reload. Your text is kept.".into(),
        Failure::Crashed(reason) => format!(
            "It may have run out of memory. There is no verdict; your text is kept, and a new \
             engine takes over. ({reason})"
        ),
    }
}

/// With a capital and a full stop.
pub fn sentence(text: &str) -> String {
    let mut sentence = text.to_owned();
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?']) {
        sentence.push('.');
    }
    sentence
}
