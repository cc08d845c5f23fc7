//! How a command ends: what it prints, and its exit status.

use crate::input::Input;
use crate::text;
use mapsynth_core::report::{Diagnostic, Error, Partial};
use serde_json::{Value, json};
use std::io::Write;
use std::process::ExitCode;

pub struct Answer {
    /// The exit status.
    pub status: u8,
    pub text: String,
    pub json: Value,
    pub warnings: Vec<Diagnostic>,
    /// For standard error: the warnings, each with its line and its help.
    pub notes: String,
}

impl Answer {
    pub fn new(good: bool, text: String, json: impl serde::Serialize) -> Self {
        Answer {
            status: u8::from(!good),
            text,
            json: json!(json),
            warnings: Vec::new(),
            notes: String::new(),
        }
    }

    /// Puts its warnings in the JSON, and shows each in its line of the input.
    pub fn with_notes(mut self, input: &Input) -> Self {
        self.notes = input.render(&self.warnings);
        self.json["warnings"] = json!(self.warnings);
        self
    }

    pub fn despite(self, warnings: Vec<Diagnostic>) -> Self {
        Answer { warnings, ..self }
    }
}

pub enum Failure {
    Model {
        diagnostics: Vec<Diagnostic>,
        rendered: String,
    },
    Engine(Error),
    /// A limit ended the search of a space, which had got this far.
    Unfinished(Error, Box<Partial>),
}

/// Why work ended early, and how far the search of a space had got.
pub struct Stopped(pub Error, pub Option<Box<Partial>>);

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        match stopped {
            Stopped(error @ Error::Limit(_), Some(partial)) => Failure::Unfinished(error, partial),
            Stopped(error, _) => Failure::Engine(error),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Engine(error)
    }
}

pub fn print(result: Result<Answer, Failure>, as_json: bool) -> ExitCode {
    let (status, text, notes, json) = match result {
        Ok(answer) => (answer.status, answer.text, answer.notes, answer.json),
        Err(Failure::Model {
            diagnostics,
            rendered,
        }) => {
            let error = json!({ "kind": "input", "message": "the model has errors", "diagnostics": diagnostics });
            (2, String::new(), rendered, json!({ "error": error }))
        }
        Err(Failure::Unfinished(error, partial)) => (
            3,
            String::new(),
            format!("stopped: {error}\n\n{}", text::partial::full(&partial)),
            json!({ "error": { "kind": "limit", "message": error.to_string() }, "partial": partial }),
        ),
        Err(Failure::Engine(error)) => {
            let (status, kind, heading) = match error {
                Error::Input(_) => (2, "input", "error"),
                Error::Limit(_) | Error::Cancelled => (3, "limit", "stopped"),
                _ => (4, "internal", "error"),
            };
            (
                status,
                String::new(),
                format!("{heading}: {error}\n"),
                json!({ "error": { "kind": kind, "message": error.to_string() } }),
            )
        }
    };
    let written = match as_json {
        true => writeln!(std::io::stdout(), "{json:#}"),
        false => write!(std::io::stderr(), "{notes}").and(write!(std::io::stdout(), "{text}")),
    };
    match written {
        // A reader such as `head` may leave early.
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the answer: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(status),
    }
}
