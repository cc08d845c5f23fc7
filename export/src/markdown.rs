//! Puts the author's words into Markdown so that they stay text. Only `opening` may start a line.

use crate::on_one_line;

fn text(text: &str) -> String {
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
fn code(text: &str) -> String {
    let line: String = on_one_line(text).collect();
    let longest = longest_quote(&line);
    let fence = "`".repeat(longest + 1);
    let padding = if longest > 0 || line.is_empty() {
        " "
    } else {
        ""
    };
    format!("{fence}{padding}{line}{padding}{fence}")
}

/// Each part with whether it is code.
pub(crate) fn line<'a>(parts: impl Iterator<Item = (bool, &'a str)>) -> String {
    let part = |(is_code, part): (bool, &str)| {
        if is_code {
            return code(part);
        }
        let space = |there: bool| if there { " " } else { "" };
        let (before, after) = (part.starts_with(' '), part.trim_start().ends_with(' '));
        format!("{}{}{}", space(before), text(part), space(after))
    };
    parts.map(part).collect::<String>().trim().into()
}

/// For the start of a line, where Markdown could take it for a list or a rule.
pub(crate) fn opening(line: String) -> String {
    match line.starts_with(|c: char| c.is_alphabetic() || c == '`') {
        true => line,
        false => format!("&#8203;{line}"),
    }
}

/// A block of code, fenced by more backquotes than it holds in a row.
pub(crate) fn fenced(lines: &[String]) -> String {
    let lines = lines.iter().flat_map(|it| on_one_line(it).chain(['\n']));
    let block: String = lines.collect();
    let fence = "`".repeat(longest_quote(&block).max(2) + 1);
    format!("{fence}\n{block}{fence}\n")
}

fn longest_quote(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}
