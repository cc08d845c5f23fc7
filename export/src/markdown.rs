//! Puts the author's words into Markdown so that they stay text. Only `opening` may start a line.

use crate::on_one_line;

pub(crate) fn text(text: &str) -> String {
    let mut escaped = String::new();
    let mut characters = on_one_line(text).peekable();
    while let Some(c) = characters.next() {
        // Bare addresses become links, and `:name:` a picture, unless they are broken up.
        let starts_word = characters.peek().is_some_and(|next| *next != ' ');
        if "\\`*_[]<>#|~&!$@".contains(c)
            || (".:".contains(c) && starts_word && !is_decimal(&escaped, c))
        {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

fn is_decimal(before: &str, c: char) -> bool {
    c == '.' && before.ends_with(|last: char| last.is_ascii_digit())
}

/// A code span, fenced by more backquotes than it holds in a row.
pub(crate) fn code(text: &str) -> String {
    let line: String = on_one_line(text).collect();
    let longest = line.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest + 1);
    let padding = if longest > 0 || line.is_empty() {
        " "
    } else {
        ""
    };
    format!("{fence}{padding}{line}{padding}{fence}")
}

/// `a`, `b` or `c`, with `joint` for "or".
pub(crate) fn listed<'a>(items: impl IntoIterator<Item = &'a str>, joint: &str) -> String {
    let items: Vec<String> = items.into_iter().map(code).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {joint} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// A sentence of the core's, which has its code between backquotes.
pub(crate) fn sentence(sentence: &str) -> String {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            return code(part);
        }
        let space = |there: bool| if there { " " } else { "" };
        let (before, after) = (part.starts_with(' '), part.trim_start().ends_with(' '));
        format!("{}{}{}", space(before), text(part), space(after))
    };
    sentence.split('`').enumerate().map(part).collect()
}

/// As [`comment`], for the start of a line, where Markdown could take it for a list or a rule.
pub(crate) fn opening(words: &str) -> String {
    match comment(words) {
        plain if plain.is_empty() || plain.starts_with(|c: char| c.is_alphabetic() || c == '`') => {
            plain
        }
        other => format!("&#8203;{other}"),
    }
}

/// A comment of the author's, which may have code between backquotes.
pub(crate) fn comment(words: &str) -> String {
    match words.matches('`').count().is_multiple_of(2)
        && !words.contains('|')
        && !words.contains("``")
    {
        true => sentence(words),
        false => text(words),
    }
}
