//! Splits text into tokens. The paper's symbols become their ASCII spelling here.

use crate::text::limits;
use crate::text::source::{Problem, Problems, Span, is_invisible, is_line_break};
use crate::text::suggest::{describe_character, plain};
use alloc::{borrow::Cow, format, vec::Vec};
use unicode_ident::{is_xid_continue, is_xid_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    Text,
    Symbol,
    Comment,
    /// Reported already.
    Stray,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: Cow<'a, str>,
    pub span: Span,
    pub starts_line: bool,
}

/// Each spelling with the token that it stands for; longer ones come before their prefixes.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("->", "->"), ("=>", "=>"), (":=", ":="), ("+=", "+="), ("-=", "-="), ("!=", "!="), ("==", "="),
    ("...", ".."), ("..", ".."), ("&&", "and"), ("||", "or"), ("!", "not"),
    ("(", "("), (")", ")"), ("{", "{"), ("}", "}"), ("[", "["), ("]", "]"), (",", ","), (":", ":"),
    (";", ";"), (".", "."), ("=", "="), ("|", "|"), ("?", "?"),
    ("↦", "->"), ("⟼", "->"), ("→", "->"), ("⟶", "->"), ("⇒", "=>"), ("⟹", "=>"), ("≠", "!="),
    ("≔", ":="), ("…", ".."), ("∧", "and"), ("∨", "or"), ("¬", "not"), ("∈", "in"), ("∉", "not in"),
    ("∀", "all"), ("∃", "some"),
];

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

fn length_while(text: &str, keep: impl Fn(char) -> bool) -> usize {
    text.find(|c| !keep(c)).unwrap_or(text.len())
}

/// The last token is always `End`.
pub fn tokens<'a>(file: usize, text: &'a str, problems: &mut Problems) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let (mut start, mut starts_line) = (0, true);
    while let Some(first) = text[start..].chars().next() {
        // Old DOS tools end a file with Ctrl-Z.
        if first.is_whitespace() || is_invisible(first) || &text[start..] == "\u{1a}" {
            starts_line |= is_line_break(first);
            start += first.len_utf8();
            continue;
        }
        let span_of = |length| Span {
            file,
            start,
            end: start + length,
        };
        let (kind, length, content) = scan(&text[start..], first, span_of, problems);
        let span = span_of(length);
        if content == "not in" && kind == Kind::Word {
            tokens.extend(["not", "in"].map(|word| Token {
                kind,
                text: word.into(),
                span,
                starts_line,
            }));
        } else {
            tokens.push(Token {
                kind,
                text: content,
                span,
                starts_line,
            });
        }
        starts_line &= kind == Kind::Comment;
        start += length;
    }
    let end = text.trim_end().len();
    tokens.push(Token {
        kind: Kind::End,
        text: "".into(),
        span: Span {
            file,
            start: end,
            end,
        },
        starts_line: true,
    });
    tokens
}

fn scan<'a>(
    rest: &'a str,
    first: char,
    span_of: impl Fn(usize) -> Span,
    problems: &mut Problems,
) -> (Kind, usize, Cow<'a, str>) {
    let whole = |kind, length: usize| (kind, length, Cow::Borrowed(&rest[..length]));
    if rest.starts_with("//") {
        return whole(Kind::Comment, length_while(rest, |c| !is_line_break(c)));
    }
    if let Some(inside) = rest.strip_prefix("/*") {
        let length = inside.find("*/").map(|end| end + 4);
        if length.is_none() {
            problems.add(
                Problem::error(span_of(2), "this comment never ends").help("close it with `*/`"),
            );
        }
        return whole(Kind::Comment, length.unwrap_or(rest.len()));
    }
    if is_quote(first) {
        let inside = &rest[first.len_utf8()..];
        let content = &inside[..length_while(inside, |c| !is_quote(c) && !is_line_break(c))];
        let closing = inside[content.len()..]
            .chars()
            .next()
            .filter(|c| is_quote(*c));
        let length = first.len_utf8() + content.len() + closing.map_or(0, char::len_utf8);
        if closing.is_none() {
            problems.add(
                Problem::error(span_of(length), "this text never ends")
                    .help("close it with `\"` on the same line"),
            );
        }
        return (Kind::Text, length, content.into());
    }
    if first.is_ascii_digit() {
        return whole(Kind::Number, length_while(rest, |c| c.is_ascii_digit()));
    }
    if is_xid_start(first) || first == '_' {
        let length = length_while(rest, |c| is_xid_continue(c) || is_invisible(c));
        let word = &rest[..length];
        if word.chars().count() > limits::NAME_CHARACTERS {
            let message = format!(
                "a name can have at most {} characters",
                limits::NAME_CHARACTERS
            );
            problems.add(Problem::error(span_of(length), message).help("shorten it"));
            return (Kind::Stray, length, "".into());
        }
        return match word.contains(is_invisible) {
            true => (Kind::Word, length, word.replace(is_invisible, "").into()),
            false => whole(Kind::Word, length),
        };
    }
    if let Some((spelling, meaning)) = SYMBOLS.iter().find(|symbol| rest.starts_with(symbol.0)) {
        let kind = if meaning.starts_with(char::is_alphabetic) {
            Kind::Word
        } else {
            Kind::Symbol
        };
        return (kind, spelling.len(), Cow::Borrowed(meaning));
    }
    let help = match (first, plain(first)) {
        ('#' | '%', _) => "a comment starts with `//`".into(),
        (_, ascii) if ascii != first => format!("it only looks like `{ascii}`; type that instead"),
        _ => alloc::string::String::from("remove it, or put it in a comment"),
    };
    let message = format!(
        "the character {} has no meaning here",
        describe_character(first)
    );
    problems.add(Problem::error(span_of(first.len_utf8()), message).help(help));
    whole(Kind::Stray, first.len_utf8())
}
