//! Parses a model, and puts each library's items where it is first `use`d.

use super::hiding;
use crate::language::syntax;
use crate::language::syntax::ast::{Item, ItemKind, Name};
use crate::text::limits;
use crate::text::source::{Problem, Problems, Sources, Span};
use crate::text::suggest::{did_you_mean, one_of};
use crate::{Library, warnings};
use alloc::{collections::BTreeMap, format, string::String, vec::Vec};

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
        loaded: BTreeMap::new(),
    };
    let (_, mut model) = loader.parse(None, source);
    for name in used(&model) {
        loader.load(&name, &mut model);
    }
    let mut items = Vec::new();
    loader.splice(model, &mut items);
    items
}

fn used(items: &[Item]) -> Vec<Name> {
    let names = items.iter().filter_map(|item| match &item.kind {
        ItemKind::Use(name) => Some(name.clone()),
        _ => None,
    });
    names.collect()
}

struct Loader<'a> {
    libraries: &'a [Library<'a>],
    sources: &'a mut Sources,
    problems: &'a mut Problems,
    /// The items of each library, until they are put in their place.
    loaded: BTreeMap<String, Vec<Item>>,
}

impl Loader<'_> {
    /// Returns the file's number too.
    fn parse(&mut self, library: Option<&str>, text: &str) -> (usize, Vec<Item>) {
        if text.len() > limits::SOURCE_BYTES {
            let file = self.sources.add(library, "");
            let message = format!(
                "this text has {} bytes: the limit is {}",
                text.len(),
                limits::SOURCE_BYTES
            );
            let span = Span {
                file,
                start: 0,
                end: 0,
            };
            self.problems
                .add(Problem::error(span, message).help("is it the right file?"));
            return (file, Vec::new());
        }
        let file = self.sources.add(library, text);
        (file, syntax::parse(file, text, self.problems))
    }

    fn load(&mut self, name: &Name, model: &mut [Item]) {
        if self.sources.libraries().any(|loaded| *loaded == name.text) {
            return;
        }
        let known = || self.libraries.iter().map(|library| library.name);
        let Some(library) = self.libraries.iter().find(|it| it.name == name.text) else {
            let problem = Problem::error(name.span, format!("there is no library `{}`", name.text));
            let problem = problem.help(format!("you can use {}", one_of(known())));
            return self
                .problems
                .add(problem.or_better(did_you_mean(&name.text, known())));
        };
        if self.sources.libraries().count() >= limits::LIBRARIES {
            let message = format!("too many libraries: the limit is {}", limits::LIBRARIES);
            return self
                .problems
                .add(Problem::error(name.span, message).help("merge some of them"));
        }
        let (file, mut items) = self.parse(Some(library.name), library.source);
        hiding::drop_repeated_members(model, &items);
        let hidden = hiding::hiding(model, &items);
        for own in hidden.iter().filter(|own| !hiding::is_formula(&items, own)) {
            self.problems
                .add(warnings::hidden_name(own.span, &own.text, library.name));
        }
        if !hidden.is_empty() {
            let rename = |word: &str| {
                let is_hidden = hidden.iter().any(|own| own.text == word);
                is_hidden.then(|| format!("{}·{word}", library.name))
            };
            items = syntax::parse_renaming(file, library.source, self.problems, rename);
        }
        for name in used(&items) {
            self.load(&name, model);
        }
        self.loaded.insert(library.name.into(), items);
    }

    fn splice(&mut self, items: Vec<Item>, all: &mut Vec<Item>) {
        for item in items {
            match &item.kind {
                ItemKind::Use(name) => {
                    let library = self.loaded.remove(&name.text).unwrap_or_default();
                    self.splice(library, all);
                }
                _ => all.push(item),
            }
        }
    }
}
