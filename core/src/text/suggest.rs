//! "Did you mean": finds the word that a misspelt one stands for.

use alloc::{format, string::String, vec::Vec};

/// Greek and Cyrillic letters, each above the Latin letter that it looks like.
const LOOK_ALIKES: (&str, &str) = (
    "аеорсухіјѕԁһАВЕКМНОРСТХІЅοναιρΑΒΕΖΗΙΚΜΝΟΡΤΥΧ",
    "aeopcyxijsdhABEKMHOPCTXISovaipABEZHIKMNOPTYX",
);

/// The ASCII character that `c` is easily taken for, or else `c`.
pub fn plain(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => '-',
        '\u{37e}' => ';',
        '\u{2223}' | '\u{2502}' | '\u{a6}' => '|',
        '\u{2236}' => ':',
        _ if c.is_ascii() => c,
        _ => {
            let mut pairs = LOOK_ALIKES.0.chars().zip(LOOK_ALIKES.1.chars());
            pairs.find(|pair| pair.0 == c).map_or(c, |pair| pair.1)
        }
    }
}

pub fn describe_character(c: char) -> String {
    match c.is_control() {
        true => format!("U+{:04X}", c as u32),
        false => format!("`{c}` (U+{:04X})", c as u32),
    }
}

/// Says which character makes `word` differ from a candidate that looks the same.
pub fn look_alike(word: &str, candidate: &str) -> Option<String> {
    if !word.chars().map(plain).eq(candidate.chars().map(plain)) {
        return None;
    }
    let (written, meant) = word.chars().zip(candidate.chars()).find(|(a, b)| a != b)?;
    let (written, meant) = (describe_character(written), describe_character(meant));
    Some(format!(
        "did you mean `{candidate}`? {written} only looks like {meant}"
    ))
}

pub fn did_you_mean<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let lower: Vec<char> = word.to_lowercase().chars().collect();
    let allowed = lower.len() / 3;
    let mut best: Option<(usize, &str)> = None;
    for candidate in candidates
        .into_iter()
        .filter(|candidate| *candidate != word)
    {
        if let Some(help) = look_alike(word, candidate) {
            return Some(help);
        }
        if candidate.chars().count().abs_diff(lower.len()) <= allowed {
            let other: Vec<char> = candidate.to_lowercase().chars().collect();
            let distance = edit_distance(&lower, &other);
            if distance <= allowed && best.is_none_or(|(least, _)| distance < least) {
                best = Some((distance, candidate));
            }
        }
    }
    best.map(|(distance, candidate)| match distance {
        0 => format!("did you mean `{candidate}`? Upper and lower case differ"),
        _ => format!("did you mean `{candidate}`?"),
    })
}

/// Swapping two neighbours counts as one edit.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut previous: Vec<usize> = (0..=b.len()).collect();
    let mut earlier = previous.clone();
    for i in 0..a.len() {
        let mut row = alloc::vec![i + 1];
        for j in 0..b.len() {
            let mut cost = (previous[j] + usize::from(a[i] != b[j]))
                .min(previous[j + 1] + 1)
                .min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                cost = cost.min(earlier[j - 1] + 1);
            }
            row.push(cost);
        }
        earlier = core::mem::replace(&mut previous, row);
    }
    previous[b.len()]
}

/// "`a`, `b` or `c`", cut short when there are many.
pub fn one_of<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 8;
    let mut quoted: Vec<String> = words
        .into_iter()
        .take(SHOWN + 1)
        .map(|word| format!("`{word}`"))
        .collect();
    let cut = quoted.len() > SHOWN;
    match quoted.pop() {
        None => "nothing".into(),
        Some(last) if quoted.is_empty() => last,
        Some(_) if cut => format!("{}, …", quoted.join(", ")),
        Some(last) => format!("{} or {last}", quoted.join(", ")),
    }
}
