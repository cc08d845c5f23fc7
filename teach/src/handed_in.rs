//! Reads what teachers and students pass on: a model's text, a link, or a mail with a link in it.

use crate::grade::teachers_model;
use crate::lesson;
use mapsynth_core::report::Error;
use mapsynth_core::{Library, Model, editor};
use mapsynth_share::{Document, Exercise, Link};

/// Far more than a thread of mails has. Each is decoded from its start to the end of the text.
const MOST_LINKS: usize = 20;

/// Every link in a text, in order. Mail may have wrapped, quoted or encoded them.
fn links(text: &str) -> Vec<Result<Document, String>> {
    // A link in a model's comment is no answer.
    let lines = text.lines().filter(|line| !line.trim().starts_with("// "));
    let mut joined: String = lines
        .map(|line| line.trim_start_matches(['>', ' ']))
        .collect::<Vec<_>>()
        .join("\n");
    // A saved mail is often quoted-printable.
    if joined.replace("=\n", "").contains("=3D") {
        joined = joined.replace("=\n", "").replace("=3D", "=");
    }
    let mut found = Vec::new();
    let squeezed: String = joined.split_whitespace().collect();
    for rest in fragments(&squeezed) {
        match Link::parse(&format!("#{rest}")) {
            Ok(Link::Document(document)) => found.push(Ok(document)),
            Err(error) if rest.starts_with("model") => found.push(Err(error.to_string())),
            _ => {}
        }
    }
    // Short links have no mark at their end, so white space ends them.
    for rest in joined.split_whitespace().flat_map(fragments) {
        found.extend(match Link::parse(&format!("#{rest}")) {
            Ok(Link::Lesson { name, .. }) => {
                let missing = || format!("The course has no lesson named “{name}”.");
                Some(lesson(&name).map(|it| it.document()).ok_or_else(missing))
            }
            Ok(Link::Draft { .. } | Link::Example { .. }) => Some(Err(
                "This is a page's address, which holds no model. Ask for the link that Hand in or Share gives."
                    .into(),
            )),
            _ => None,
        });
    }
    found
}

/// The text from each `NAME=` on that could begin a link's fragment.
fn fragments(text: &str) -> impl Iterator<Item = &str> {
    let starts = text.char_indices().filter_map(|(at, _)| {
        let (before, rest) = text.split_at(at);
        let kinds = ["model", "lesson", "draft", "example"];
        let after = kinds.iter().find_map(|kind| rest.strip_prefix(kind))?;
        let follows_hash = at == 0 || ["#", "%23", "%2523"].iter().any(|it| before.ends_with(it));
        (follows_hash && after.starts_with(['=', '%'])).then_some(rest)
    });
    starts.take(MOST_LINKS)
}

/// The exercise of a teacher's link, and the document that has its libraries.
pub fn read_exercise(text: &str, bundled: &[Library]) -> Result<(Exercise, Document), Error> {
    let (exercise, document) = exercise_in(text)?;
    teachers_model(&exercise, &document.libraries_over(bundled))?;
    Ok((exercise, document))
}

/// As [`read_exercise`], but without reading its model, so that it needs no engine.
pub fn exercise_in(text: &str) -> Result<(Exercise, Document), Error> {
    let none = "this is no exercise: give the link that the playground made, or a file with it";
    let first = links(text).into_iter().next();
    let mut document = first.unwrap_or(Err(none.into())).map_err(Error::Input)?;
    let exercise = document.exercise.take().ok_or(Error::Input(none.into()))?;
    if !document.source.lines().eq(exercise.start.lines()) {
        return Err(Error::Input(
            "this is an answer, whose copy of the exercise cannot be trusted: give your own link first".into(),
        ));
    }
    Ok((*exercise, document))
}

/// An answer: a model's text, or a text with a link. A mail may quote the exercise's link as well.
pub fn read_answer(
    text: &str,
    exercise: &Exercise,
    libraries: &[Library],
) -> Result<Document, Error> {
    answer_in(text, is_model(text, libraries), exercise)
}

/// Whether a text is an answer by itself, whatever links its comments hold.
pub fn is_model(text: &str, libraries: &[Library]) -> bool {
    Model::parse(text, libraries).is_ok() && !editor::declarations(text).is_empty()
}

/// As [`read_answer`], for a caller that knows what [`is_model`] says. It needs no engine.
pub fn answer_in(text: &str, is_model: bool, exercise: &Exercise) -> Result<Document, Error> {
    let mut found = if is_model { Vec::new() } else { links(text) };
    let is_start = |it: &Document| it.source.lines().eq(exercise.start.lines());
    // Best first: an answer, then a damaged link that may have been one, then the bare exercise.
    found.sort_by_cached_key(|link| {
        link.as_ref()
            .map_or(1, |it| if is_start(it) { 2 } else { 0 })
    });
    let mut found = found.into_iter();
    let Some(first) = found.next() else {
        let mut document = Document::default();
        document.source = text.into();
        return Ok(document);
    };
    let first = first.map_err(Error::Input)?;
    match found
        .flatten()
        .any(|other| !is_start(&other) && other.source != first.source)
    {
        true => Err(Error::Input(
            "It holds links to different answers. Keep one.".into(),
        )),
        false => Ok(first),
    }
}
