//! Holds an answer to the teacher's model: only what the exercise opens may differ.

use mapsynth_core::report::{Highlight, Item, TokenClass};
use mapsynth_core::{Library, editor};
use mapsynth_share::Exercise;
use std::ops::Range;

/// Adding one of these changes neither the system nor what is asked of it.
const HARMLESS: [&str; 3] = ["mapping", "constraint", "synthesize"];

/// How [`Exercise::editable`] names a declaration: `process Lock`.
pub fn title_of(item: &Item) -> String {
    format!("{} {}", item.kind, item.name).trim_end().into()
}

/// What an answer is judged by stays locked, whatever an exercise says.
pub fn can_be_editable(item: &Item) -> bool {
    !["property", "observer", "use"].contains(&&*item.kind)
}

pub(crate) fn is_locked(exercise: &Exercise, item: &Item) -> bool {
    !can_be_editable(item) || !exercise.editable.contains(&title_of(item))
}

/// The first rule on what may be changed or added that an answer breaks.
pub fn broken_rule(exercise: &Exercise, answer: &str, libraries: &[Library]) -> Option<String> {
    enforce(exercise, answer, libraries).err()
}

/// The answer with the teacher's own text in the place of each locked declaration, or else the
/// rule that it breaks. Comments, spacing and the spelling of symbols are free.
pub(crate) fn enforce(
    exercise: &Exercise,
    answer: &str,
    libraries: &[Library],
) -> Result<String, String> {
    let originals = editor::declarations(&exercise.start);
    let mut unmatched: Vec<Option<&Item>> = originals.iter().map(Some).collect();
    let is_locked = |item: &Item| is_locked(exercise, item);
    let (mut text, mut copied, mut places, mut last) = (String::new(), 0, Vec::new(), 0);
    for item in editor::declarations(answer) {
        let title = title_of(&item);
        let same = |other: &mut &Item| (&other.kind, &other.name) == (&item.kind, &item.name);
        let Some(original) = unmatched.iter_mut().find_map(|other| other.take_if(same)) else {
            if HARMLESS.contains(&&*item.kind) || exercise.addable.contains(&item.kind) {
                continue;
            }
            return Err(format!("`{title}` was added, which is not allowed."));
        };
        if original.layer != item.layer {
            return Err(format!("`{title}` was moved to another block."));
        }
        if !is_locked(original) {
            continue;
        }
        if original.words != item.words {
            return Err(format!("`{title}` is locked, and was changed."));
        }
        // These declare values, whose order gives `in order` tables their meaning.
        if ["use", "type", "data", "extend"].contains(&&*item.kind) {
            if original.start < last {
                return Err(format!("`{title}` is locked, and its place has changed."));
            }
            last = original.start;
        }
        text += &answer[copied..item.start];
        places.push((original, text.len()));
        text += &exercise.start[original.start..original.end];
        copied = item.end;
    }
    text += &answer[copied..];
    if let Some(item) = unmatched.into_iter().flatten().find(|item| is_locked(item)) {
        return Err(format!("`{}` is locked, and is missing.", title_of(item)));
    }
    refuse_switching(&originals, &editor::declarations(answer), libraries)?;
    refuse_captures(&exercise.start, &text, &places, libraries).map(|()| text)
}

/// A library's switches say what its attacker can do, and a mapping can set them. An answer keeps
/// the teacher's settings, and makes none that the teacher's model does not.
fn refuse_switching(start: &[Item], answer: &[Item], libraries: &[Library]) -> Result<(), String> {
    let is_used = |name: &str| start.iter().any(|it| it.kind == "use" && it.name == name);
    let used = libraries.iter().filter(|library| is_used(library.name));
    let declared = used.flat_map(|library| editor::declarations(library.source));
    let switches = Vec::from_iter(declared.filter(|it| it.kind == "switch").map(|it| it.name));
    let settings = |item: &Item| {
        let is_setting = |words: &&[String]| {
            ["mapping", "switch"].contains(&&*item.kind)
                && words[0] != "."
                && switches.contains(&words[1])
                && words[2] == "="
        };
        let found = item.words.windows(4).filter(is_setting);
        Vec::from_iter(found.map(|words| words[1..].join(" ")))
    };
    let teachers = Vec::from_iter(start.iter().flat_map(settings));
    for item in answer {
        let own = settings(item);
        let original = start.iter().find(|it| title_of(it) == title_of(item));
        let mut kept = original.into_iter().flat_map(settings);
        if let Some(lost) = kept.find(|setting| !own.contains(setting)) {
            return Err(format!(
                "`{lost}` sets a library's switch, and has to stay."
            ));
        }
        if let Some(new) = own.iter().find(|setting| !teachers.contains(setting)) {
            return Err(format!(
                "`{new}` sets a library's switch, which is not allowed."
            ));
        }
    }
    Ok(())
}

/// A name in a pattern matches anything until a value of that name is declared. So a new value
/// could weaken a property without touching its text.
fn refuse_captures(
    start: &str,
    answer: &str,
    places: &[(&Item, usize)],
    libraries: &[Library],
) -> Result<(), String> {
    let [before, after] = [start, answer].map(|text| editor::analyze(text, libraries).highlights);
    let is_value = |word: &Highlight| word.class == TokenClass::Value;
    for (item, place) in places {
        let then = within(&before, item.start..item.end);
        let now = within(&after, *place..place + item.end - item.start);
        let mut pairs = then.iter().zip(now);
        if let Some((word, _)) = pairs.find(|(then, now)| !is_value(then) && is_value(now)) {
            return Err(format!(
                "The new value `{}` changes what the locked `{}` means. Give it another name.",
                &start[word.start..word.end],
                title_of(item)
            ));
        }
    }
    Ok(())
}

fn within(words: &[Highlight], bytes: Range<usize>) -> &[Highlight] {
    let at = |offset| words.partition_point(|word| word.start < offset);
    &words[at(bytes.start)..at(bytes.end)]
}
