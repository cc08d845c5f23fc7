//! Parts a pasted text into answers. Every line ends up in one of them.

use mapsynth_share::Exercise;
use mapsynth_teach::answer_in;

/// Mail wraps a link into lines that are longer than this, and a name is seldom as long.
const SHORTEST_PIECE: usize = 30;

#[derive(Debug, PartialEq)]
pub enum Pasted {
    /// A link, or a model's text. The name may be empty.
    Answer {
        name: String,
        text: String,
    },
    Stray(String),
}

fn has_fragment(text: &str) -> bool {
    let kinds = ["model", "lesson", "draft", "example"];
    let is_in = |kind| {
        ["#", "%23", "%2523"]
            .iter()
            .any(|it| text.contains(&format!("{it}{kind}")))
    };
    text.starts_with("model=") || kinds.into_iter().any(is_in)
}

fn begins_link(text: &str) -> bool {
    text.contains("://") || has_fragment(text)
}

/// How many of the lines, the first of which begins a link, belong to it.
fn lines_of_link(lines: &[&str]) -> usize {
    let mut room = 1;
    // An address can be wrapped before its `#`, or inside the word after it.
    while lines.get(room).is_some_and(|next| {
        !begins_link(next) || !(next.contains("://") || has_fragment(&lines[..room].concat()))
    }) {
        room += 1;
    }
    let is_whole = |count: &usize| {
        let text = lines[..*count].join("\n");
        answer_in(&text, false, &Exercise::default()).is_ok_and(|it| it.source != text)
    };
    let counts = Vec::from_iter(1..=room);
    match counts.get(counts.partition_point(|count| !is_whole(count))) {
        // A link is whole without the padding at its end.
        Some(&count) => {
            let is_padding = |line: &&str| line.len() < 6 && line.bytes().all(|it| it == b'A');
            count + usize::from(lines[count..room].first().is_some_and(is_padding))
        }
        None => {
            let is_piece = |line: &&&str| line.len() >= SHORTEST_PIECE && !line.contains(' ');
            1 + lines[1..room].iter().take_while(is_piece).count()
        }
    }
}

fn as_name(words: &str) -> String {
    let is_mark = |c: char| c.is_whitespace() || ":,;-–—".contains(c);
    words.trim_matches(is_mark).into()
}

pub fn answers_in(text: &str) -> Vec<Pasted> {
    if text.contains('{') && !has_fragment(text) {
        let (name, text) = (String::new(), text.into());
        return vec![Pasted::Answer { name, text }];
    }
    let unquoted = text
        .lines()
        .map(|it| it.trim_start_matches(['>', ' ']).trim());
    let lines = Vec::from_iter(unquoted.filter(|line| !line.is_empty()));
    let (mut found, mut rest) = (Vec::new(), &lines[..]);
    while let Some(first) = rest.first() {
        let count = if begins_link(first) {
            lines_of_link(rest)
        } else {
            1
        };
        let (own, later) = rest.split_at(count);
        rest = later;
        if !own.concat().split_whitespace().any(has_fragment) {
            found.push(Pasted::Stray(own.concat()));
            continue;
        }
        // In a line of a CSV file, no space parts the name from the link.
        let start = first.find("https://").or(first.find("http://"));
        let (before, link) = first.split_at(start.unwrap_or(0));
        let words = before.split_whitespace().chain(link.split_whitespace());
        let words = Vec::from_iter(words.filter(|word| !begins_link(word)));
        found.push(Pasted::Answer {
            name: as_name(&words.join(" ")),
            text: own.join("\n"),
        });
    }
    with_names_from_above(found)
}

/// A line above a link is its name if it ends in a colon, or if every link has such a line.
/// Any other might be about somebody else.
fn with_names_from_above(found: Vec<Pasted>) -> Vec<Pasted> {
    let is_pair = |pair: &[Pasted]| matches!(pair, [Pasted::Stray(_), Pasted::Answer { name, .. }] if name.is_empty());
    let all_have_one = found.chunks(2).all(is_pair);
    let mut named = Vec::new();
    for mut next in found {
        if let (Some(Pasted::Stray(above)), Pasted::Answer { name, .. }) = (named.last(), &mut next)
            && name.is_empty()
            && (all_have_one || above.ends_with(':'))
        {
            *name = as_name(above);
            named.pop();
        }
        named.push(next);
    }
    named
}

#[cfg(test)]
mod tests {
    use super::*;
    use mapsynth_share::{Document, Link};

    fn link() -> String {
        let mut document = Document::default();
        document.source = mapsynth_examples::EXAMPLES[0].source.into();
        let fragment = Link::Document(document).to_fragment().unwrap();
        format!("https://example.org/course/#{fragment}")
    }

    /// Each answer's name, and each stray line after a `!`.
    fn rows(text: &str) -> Vec<String> {
        let row = |pasted| match pasted {
            Pasted::Answer { name, .. } => name,
            Pasted::Stray(line) => format!("!{line}"),
        };
        answers_in(&text.replace("LINK", &link()))
            .into_iter()
            .map(row)
            .collect()
    }

    #[test]
    fn names_and_stray_lines_are_kept() {
        assert_eq!(
            rows("Ann Lee: LINK\nBob is ill\nLINK\nCy,LINK\nLINK - Di\nEd:\nLINK\nnothing"),
            ["Ann Lee", "!Bob is ill", "", "Cy", "Di", "Ed", "!nothing"]
        );
        assert_eq!(rows("Ann\nLINK\n\nBob\nLINK"), ["Ann", "Bob"]);
        assert_eq!(
            rows("https://example.org/\nLINK\nLINK")[0],
            "!https://example.org/"
        );
        assert_eq!(rows("design {\n}\n"), [""]);
    }

    #[test]
    fn a_wrapped_link_ends_where_it_ends_even_if_it_is_cut_short() {
        for width in (20..40).chain(72..80) {
            let link = link();
            let pieces = link
                .as_bytes()
                .chunks(width)
                .map(|it| str::from_utf8(it).unwrap());
            let wrapped = Vec::from_iter(pieces).join("\n> ");
            let text = format!("{wrapped}\nBob\n{wrapped}\n{}\nCy", &link[..200]);
            assert_eq!(rows(&text), ["", "!Bob", "", "", "!Cy"], "{width}");
        }
    }
}
