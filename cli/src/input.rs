//! Reads models and libraries, and points into them.

use crate::outcome::Failure;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use mapsynth_core::report::{Diagnostic, Error, Severity};
use mapsynth_core::{Library, Model, decode_source};
use std::fmt::Display;
use std::io::{IsTerminal, Read};
use std::path::{Path, PathBuf};

/// More than any model may have, so that the core refuses it and an endless stream ends.
const MOST_BYTES_READ: u64 = 8 << 20;

fn unreadable(path: &Path, cause: impl Display) -> Error {
    Error::Input(format!("cannot read {}: {cause}", path.display()))
}

fn read_bytes(path: &Path, most: u64) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = match path.to_str() {
        Some("-") => std::io::stdin().take(most).read_to_end(&mut bytes),
        _ => std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes)),
    };
    read.map(|_| bytes).map_err(|error| unreadable(path, error))
}

pub fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = read_bytes(path, MOST_BYTES_READ)?;
    // A diagnostic would quote its lines, and with them its secrets.
    if mapsynth_audit::is_recording(&bytes) {
        return Err(unreadable(
            path,
            "it is a recording, which `mapsynth audit` reads",
        ));
    }
    decode_source(&bytes).map_err(|error| unreadable(path, error))
}

pub fn read_recording(path: &Path) -> Result<Vec<u8>, Error> {
    let most = mapsynth_audit::MAX_BYTES as u64;
    if std::fs::metadata(path).is_ok_and(|file| file.len() > most) {
        let cause = format!(
            "it is larger than {} MiB, the most that a recording may be",
            most >> 20
        );
        return Err(unreadable(path, cause));
    }
    read_bytes(path, most + 1)
}

struct File {
    library: Option<String>,
    path: String,
    text: String,
}

/// A model's text, then the libraries that it can use.
pub struct Input(Vec<File>);

impl Input {
    pub fn read(model: &Path, libraries: &[PathBuf]) -> Result<Self, Error> {
        Self::of(Some(model), libraries)
    }

    /// Without a model, it has only the libraries.
    pub fn of(model: Option<&Path>, libraries: &[PathBuf]) -> Result<Self, Error> {
        let file = |path: &Path, library| {
            Ok(File {
                library,
                path: path.display().to_string(),
                text: read_text(path)?,
            })
        };
        let given = libraries.iter().map(|path| {
            file(
                path,
                Some(
                    path.file_stem()
                        .unwrap_or_default()
                        .to_string_lossy()
                        .into_owned(),
                ),
            )
        });
        let bundled = mapsynth_examples::LIBRARIES.iter().map(|library| {
            Ok(File {
                library: Some(library.name.into()),
                path: format!("library {}", library.name),
                text: library.source.into(),
            })
        });
        model
            .map(|model| file(model, None))
            .into_iter()
            .chain(given)
            .chain(bundled)
            .collect::<Result<_, _>>()
            .map(Input)
    }

    pub fn text(&self) -> &str {
        &self.0[0].text
    }

    pub fn libraries(&self) -> Vec<Library<'_>> {
        let libraries = self.0.iter().filter_map(|file| {
            Some(Library {
                name: file.library.as_ref()?,
                source: &file.text,
            })
        });
        libraries.collect()
    }

    pub fn parse(&self) -> Result<Model, Failure> {
        Model::parse(self.text(), &self.libraries()).map_err(|diagnostics| Failure::Model {
            rendered: self.render(&diagnostics),
            diagnostics,
        })
    }

    /// Each with its line, an underline and its help.
    pub fn render(&self, diagnostics: &[Diagnostic]) -> String {
        let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        let renderer = if coloured {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        diagnostics
            .iter()
            .map(|diagnostic| self.render_one(&renderer, diagnostic) + "\n\n")
            .collect()
    }

    fn render_one(&self, renderer: &Renderer, diagnostic: &Diagnostic) -> String {
        let place = &diagnostic.place;
        let file = self
            .0
            .iter()
            .find(|file| file.library == place.library)
            .unwrap_or(&self.0[0]);
        // The renderer knows only LF and CRLF, so it gets the one line.
        let is_break = |c| matches!(c, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}');
        let (before, after) = file.text.split_at(place.start);
        let start = before.rsplit(is_break).next().map_or(0, str::len);
        let rest = after.find(is_break).unwrap_or(after.len());
        let line = &file.text[place.start - start..place.start + rest];
        let underline =
            AnnotationKind::Primary.span(start..start + rest.min(place.end - place.start));
        let level = if diagnostic.severity == Severity::Error {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let group = Group::with_title(level.primary_title(&diagnostic.message))
            .element(
                Snippet::source(line)
                    .path(&file.path)
                    .line_start(place.line)
                    .annotation(underline),
            )
            .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)));
        renderer.render(&[group])
    }
}
