//! Parses a model, and puts each library's items where it is first `use`d.

use crate::Library;
use crate::language::syntax;
use crate::language::syntax::ast::{Item, ItemKind};
use crate::text::limits;
use crate::text::source::{Problem, Problems, Sources, Span};
use crate::text::suggest::{did_you_mean, one_of};
use alloc::{format, vec::Vec};

pub fn load(
    source: &str,
    libraries: &[Library],
    sources: &mut Sources,
    problems: &mut Problems,
) -> Vec<Item> {
    let mut loader = Loader {
        libraries,
        sources,
        problems,
        items: Vec::new(),
    };
    loader.read(None, source);
    loader.items
}

struct Loader<'a> {
    libraries: &'a [Library<'a>],
    sources: &'a mut Sources,
    problems: &'a mut Problems,
    items: Vec<Item>,
}

impl Loader<'_> {
    fn read(&mut self, library: Option<&str>, text: &str) {
        if text.len() > limits::SOURCE_BYTES {
            let file = self.sources.add(library, "");
            let message = format!(
                "this text has {} bytes: the limit is {}",
                text.len(),
                limits::SOURCE_BYTES
            );
            return self.problems.add(
                Problem::error(
                    Span {
                        file,
                        start: 0,
                        end: 0,
                    },
                    message,
                )
                .help("is it the right file?"),
            );
        }
        let file = self.sources.add(library, text);
        for item in syntax::parse(file, text, self.problems) {
            let ItemKind::Use(name) = &item.kind else {
                self.items.push(item);
                continue;
            };
            if self.sources.libraries().any(|loaded| *loaded == name.text) {
                continue;
            }
            let known = || self.libraries.iter().map(|library| library.name);
            match self
                .libraries
                .iter()
                .find(|library| library.name == name.text)
            {
                Some(_) if self.sources.libraries().count() >= limits::LIBRARIES => {
                    let message = format!("too many libraries: the limit is {}", limits::LIBRARIES);
                    self.problems
                        .add(Problem::error(name.span, message).help("merge some of them"));
                }
                Some(library) => self.read(Some(library.name), library.source),
                None => {
                    let problem =
                        Problem::error(name.span, format!("there is no library `{}`", name.text));
                    let problem = problem.help(format!("you can use {}", one_of(known())));
                    self.problems
                        .add(problem.or_better(did_you_mean(&name.text, known())));
                }
            }
        }
    }
}
