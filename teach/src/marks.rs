//! The marks of a class, as a table that a spreadsheet can open.

use crate::{Grade, Mark};

/// One answer's line of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Marked {
    /// The file's name, or the link's place among the answers.
    pub answer: String,
    /// The title of a link's document, in which the student may give a name.
    pub title: String,
    /// `None` if the answer could not be read.
    pub mark: Option<Mark>,
    pub reason: String,
}

impl Marked {
    pub fn new(answer: &str, title: &str, grade: &Grade) -> Self {
        let telling = grade.checks.iter().find(|check| check.mark == grade.mark);
        let reason = telling.and_then(|check| check.reason.as_deref());
        Marked {
            mark: Some(grade.mark),
            ..Marked::undecided(answer, title, reason.unwrap_or_default())
        }
    }

    pub fn undecided(answer: &str, title: &str, reason: &str) -> Self {
        Marked {
            answer: answer.into(),
            title: title.into(),
            mark: Some(Mark::Undecided),
            reason: reason.into(),
        }
    }

    pub fn unreadable(answer: &str, reason: &str) -> Self {
        Marked {
            mark: None,
            ..Marked::undecided(answer, "", reason)
        }
    }

    /// The word that `mapsynth grade` has for it.
    pub fn result(&self) -> &'static str {
        match self.mark {
            Some(Mark::Pass) => "pass",
            Some(Mark::Fail) => "fail",
            Some(Mark::Undecided) => "undecided",
            None => "unreadable",
        }
    }
}

/// A spreadsheet reads a cell that begins with a sign or a digit as a formula, a number or a date.
/// An apostrophe before it keeps it text. Where `;` parts the cells, one can begin after each of those too.
fn cell(text: &str) -> String {
    let guarded = text.split(';').map(|part| {
        let first = part
            .chars()
            .find(|c| !c.is_whitespace() && !c.is_control() && *c != '"');
        let is_text = first.is_none_or(|c| c.is_alphabetic() || c == '`');
        let part = part.replace(char::is_control, " ").replace('"', "\"\"");
        if is_text { part } else { format!("'{part}") }
    });
    format!("\"{}\"", Vec::from_iter(guarded).join(";"))
}

/// As RFC 4180 has it. The byte order mark tells spreadsheets that it is UTF-8.
pub fn marks_csv(rows: &[Marked]) -> String {
    let mut csv = String::from("\u{feff}answer,title,result,reason\r\n");
    for row in rows {
        csv += &[&row.answer, &row.title, row.result(), &row.reason]
            .map(cell)
            .join(",");
        csv += "\r\n";
    }
    csv
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_becomes_a_formula_a_number_or_another_cell() {
        for (name, written) in [
            ("Zoë", r#""Zoë""#),
            ("=1+1", r#""'=1+1""#),
            (" @SUM(A1)", r#""' @SUM(A1)""#),
            ("\t-2", r#""' -2""#),
            ("＝1", r#""'＝1""#),
            ("007", r#""'007""#),
            ("a;+1", r#""a;'+1""#),
            ("a\",\r\n=b", r#""a"",  =b""#),
        ] {
            assert_eq!(cell(name), written);
        }
    }
}
