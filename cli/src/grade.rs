//! `mapsynth grade`.

use crate::arguments::{Arguments, Grade, Limits};
use crate::input::read_text;
use crate::outcome::Answer;
use crate::progress::with_time_of_its_own;
use mapsynth_core::Library;
use mapsynth_core::report::Error;
use mapsynth_examples::LIBRARIES;
use mapsynth_share::Exercise;
use mapsynth_teach::{Check, Mark, grade_document, read_answer, read_exercise};
use serde::Serialize;
use serde_json::json;
use std::path::{Path, PathBuf};

/// Each with its exit status, in the order in which they take precedence.
const RESULTS: [(&str, u8); 4] = [
    ("unreadable", 2),
    ("undecided", 3),
    ("fail", 1),
    ("pass", 0),
];

#[derive(Default, Serialize)]
struct Row {
    /// The file's path, or the link's place among the answers.
    answer: String,
    /// The title of a link's document, in which the student may give a name.
    title: Option<String>,
    result: &'static str,
    reason: Option<String>,
    checks: Vec<Check>,
}

impl Grade {
    pub fn run(&self, arguments: &Arguments) -> Result<Answer, Error> {
        if !arguments.libraries.is_empty() {
            let why = "--library does not go with grade: an exercise brings its own libraries";
            return Err(Error::Input(why.into()));
        }
        let (exercise, document) = read_exercise(&read(&self.exercise)?, LIBRARIES)?;
        let libraries = document.libraries_over(LIBRARIES);
        let row = |(index, answer): (usize, &PathBuf)| Row {
            answer: match as_link(answer) {
                Some(_) => format!("link {}", index + 1),
                None => answer.display().to_string(),
            },
            ..mark(answer, &exercise, &libraries, &arguments.limits)
        };
        let rows: Vec<Row> = self.answers.iter().enumerate().map(row).collect();
        let occurs = |(result, _): &(&str, u8)| rows.iter().any(|row| row.result == *result);
        let json = json!({ "exercise": document.title, "answers": rows });
        Ok(Answer {
            status: RESULTS.into_iter().find(occurs).map_or(0, |it| it.1),
            ..Answer::new(true, table(&rows), json)
        })
    }
}

fn as_link(argument: &Path) -> Option<&str> {
    let marks = ["://", "%3A%2F%2F", "model=", "lesson="];
    let text = argument.to_str().filter(|_| !argument.exists())?;
    marks.iter().any(|mark| text.contains(mark)).then_some(text)
}

fn read(argument: &Path) -> Result<String, Error> {
    as_link(argument).map_or_else(|| read_text(argument), |link| Ok(link.into()))
}

/// Each answer has the limits to itself, and whatever goes wrong stays in its row.
fn mark(answer: &Path, exercise: &Exercise, libraries: &[Library], limits: &Limits) -> Row {
    let stopped = |result, error: Error| Row {
        result,
        reason: Some(error.to_string()),
        ..Row::default()
    };
    let document = match read(answer).and_then(|text| read_answer(&text, exercise, libraries)) {
        Ok(document) => document,
        Err(error) => return stopped("unreadable", error),
    };
    let graded = with_time_of_its_own(limits, |budget| {
        grade_document(exercise, &document, libraries, budget)
    });
    let row = match graded {
        Ok(grade) => Row {
            result: match grade.mark {
                Mark::Pass => "pass",
                Mark::Undecided => "undecided",
                Mark::Fail => "fail",
            },
            reason: (grade.checks.iter())
                .find(|check| check.mark == grade.mark)
                .and_then(|check| check.reason.clone()),
            checks: grade.checks,
            ..Row::default()
        },
        Err(why) => stopped("undecided", why.0),
    };
    let title = Some(document.title).filter(|title| !title.is_empty());
    Row { title, ..row }
}

fn table(rows: &[Row]) -> String {
    let cells = rows.iter().map(|row| {
        let title = row.title.iter().map(|title| format!(" ({title:.60})"));
        let answer = row.answer.clone() + &title.collect::<String>();
        [row.result, &answer, row.reason.as_deref().unwrap_or("")].map(printable)
    });
    let heading = ["result", "answer", "why"].map(String::from);
    let lines: Vec<_> = [heading].into_iter().chain(cells).collect();
    let width = lines
        .iter()
        .map(|line| line[1].chars().count())
        .max()
        .unwrap_or(0);
    let mut table = String::new();
    for [result, answer, why] in lines {
        table += format!("{result:10}  {answer:width$}  {why}").trim_end();
        table += "\n";
    }
    let counts = RESULTS.iter().rev().filter_map(|(result, _)| {
        let count = rows.iter().filter(|row| row.result == *result).count();
        (count > 0).then(|| format!("{count} {result}"))
    });
    format!("{table}\n{}\n", counts.collect::<Vec<_>>().join(", "))
}

/// A student's text must not be able to redraw the terminal, or start a row of its own.
fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(steers, " ")
}
