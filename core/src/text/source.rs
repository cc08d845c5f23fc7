//! Model texts, places in them, and the diagnostics that point there.

use crate::report::{Diagnostic, Place, Severity};
use crate::text::limits;
use alloc::{collections::BTreeSet, string::String, vec::Vec};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// File 0 is the model; the others are libraries.
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Span) -> Span {
        Span {
            end: last.end.max(self.start),
            ..self
        }
    }

    pub fn touches(self, offset: usize) -> bool {
        self.file == 0 && (self.start..=self.end).contains(&offset)
    }
}

/// With the vertical tab and the form feed, which word processors leave for a line and a page.
pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Characters that take no room, and that editors and mail programs slip into text.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}'
    )
}

#[derive(Debug)]
struct File {
    library: Option<String>,
    text: String,
    /// Offset, line and column: at each line's start, and now and then along a long line.
    landmarks: Vec<(usize, usize, usize)>,
}

#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<File>,
}

impl Sources {
    pub fn add(&mut self, library: Option<&str>, text: &str) -> usize {
        let mut landmarks = alloc::vec![(0, 1, 1)];
        let (mut line, mut column) = (1, 1);
        for (offset, c) in text.char_indices() {
            let next = offset + c.len_utf8();
            if is_line_break(c) && !text[offset..].starts_with("\r\n") {
                (line, column) = (line + 1, 1);
            } else if offset > 0 || c != '\u{feff}' {
                column += 1;
            }
            if column % 256 == 1 {
                landmarks.push((next, line, column));
            }
        }
        self.files.push(File {
            library: library.map(String::from),
            text: text.into(),
            landmarks,
        });
        self.files.len() - 1
    }

    pub fn libraries(&self) -> impl Iterator<Item = &String> {
        self.files.iter().filter_map(|file| file.library.as_ref())
    }

    /// The model's own text, then its libraries'.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.files.iter().map(|file| file.text.as_str())
    }

    pub fn place(&self, span: Span) -> Place {
        let file = &self.files[span.file];
        let nearest = file.landmarks.partition_point(|mark| mark.0 <= span.start) - 1;
        let (offset, line, column) = file.landmarks[nearest];
        Place {
            library: file.library.clone(),
            start: span.start,
            end: span.end,
            line,
            column: column + file.text[offset..span.start].chars().count(),
        }
    }

    /// The text at `span` on one line, without its line comments.
    pub fn quote(&self, span: Span) -> String {
        let text = &self.files[span.file].text[span.start..span.end];
        let code = text
            .split(is_line_break)
            .filter_map(|line| line.split("//").next());
        let words: Vec<&str> = code.flat_map(str::split_whitespace).collect();
        words.join(" ").replace(is_invisible, "")
    }

    /// The `//` lines directly above a declaration that begins its line.
    pub fn comment_above(&self, span: Span) -> String {
        let before = self.files[span.file].text[..span.start].trim_end_matches(|c: char| {
            (c.is_whitespace() || is_invisible(c)) && !is_line_break(c)
        });
        let mut comment = Vec::new();
        let mut rest = before;
        while let Some(above) = rest
            .strip_suffix("\r\n")
            .or_else(|| rest.strip_suffix(is_line_break))
        {
            let line = above.rsplit(is_line_break).next().unwrap_or_default();
            let trimmed = line.trim_start_matches(|c: char| c.is_whitespace() || is_invisible(c));
            let Some(text) = trimmed.strip_prefix("//") else {
                break;
            };
            comment.push(text.trim());
            rest = &above[..above.len() - line.len()];
        }
        comment.reverse();
        comment.join(" ")
    }

    pub fn diagnostic(&self, problem: Problem) -> Diagnostic {
        let place = self.place(problem.span);
        problem.at(place)
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub severity: Severity,
    /// A warning has one.
    pub name: Option<&'static str>,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Problem {
            severity: Severity::Error,
            name: None,
            span,
            message: message.into(),
            help: None,
        }
    }

    pub fn at(self, place: Place) -> Diagnostic {
        Diagnostic {
            severity: self.severity,
            name: self.name.map(String::from),
            message: self.message,
            help: self.help,
            place,
        }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Problem {
            help: Some(help.into()),
            ..self
        }
    }

    /// Replaces the help when there is a better one.
    pub fn or_better(self, help: Option<String>) -> Self {
        Problem {
            help: help.or(self.help),
            ..self
        }
    }
}

/// Keeps one problem for each place, as text that is expanded is checked many times.
#[derive(Debug, Default)]
pub struct Problems {
    list: Vec<Problem>,
    seen: BTreeSet<(Span, bool)>,
    errors: usize,
}

impl Problems {
    pub fn add(&mut self, problem: Problem) {
        let is_error = problem.severity == Severity::Error;
        let alike = if is_error {
            self.errors
        } else {
            self.list.len() - self.errors
        };
        if alike < limits::DIAGNOSTICS && self.seen.insert((problem.span, is_error)) {
            self.errors += usize::from(is_error);
            self.list.push(problem);
        }
    }

    pub fn append(&mut self, more: Problems) {
        more.list.into_iter().for_each(|problem| self.add(problem));
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub fn is_full(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    /// Errors first, each kind in the order of the text.
    pub fn into_diagnostics(mut self, sources: &Sources) -> Vec<Diagnostic> {
        self.list
            .sort_by_cached_key(|problem| (problem.severity != Severity::Error, problem.span));
        self.list
            .into_iter()
            .map(|problem| sources.diagnostic(problem))
            .collect()
    }
}
