//! Which warnings undermine which answer. Reading a model warns of all its parts; an answer carries
//! only the warnings about the parts that it rests on.

mod libraries;
pub mod unused;

use crate::Library;
use crate::explain::narrate;
use crate::language::program::{Caveat, Concern, Direction, Mapping, Program};
use crate::language::syntax::ast::{Item, ItemKind};
use crate::report::{Diagnostic, Layer, Place};
use crate::text::source::{Problems, Span};
use crate::warnings;
use alloc::{string::String, vec, vec::Vec};

/// What an answer is about.
#[derive(Clone, Copy)]
pub enum Topic<'a> {
    Design,
    Mapping(&'a str),
    /// The `synthesize` block, or a member of it.
    Space,
    Constraint(&'a str),
}

/// The declarations of the model, or of one library.
struct File<'a> {
    library: Option<&'a str>,
    items: Vec<Item>,
}

/// Sorts the checker's warnings by what they concern, and adds those about the use of libraries.
pub fn read(
    program: &Program,
    source: &str,
    libraries: &[Library],
    warnings: Vec<Diagnostic>,
) -> Vec<Caveat> {
    let used = program.sources.libraries().filter_map(|name| {
        let library = libraries.iter().find(|library| library.name == name)?;
        Some((Some(library.name), library.source))
    });
    let files: Vec<File> = [(None, source)]
        .into_iter()
        .chain(used)
        .enumerate()
        .map(|(number, (library, text))| File {
            library,
            items: crate::language::syntax::parse(number, text, &mut Problems::default()),
        })
        .collect();
    let idle = libraries::idle_attackers(program, &files).map(|problem| Caveat {
        warning: program.sources.diagnostic(problem),
        concern: Concern::Platform,
    });
    let wording = narrate::mistakes(program).into_iter();
    let wording = wording.map(|problem| program.sources.diagnostic(problem));
    let sorted = warnings.into_iter().chain(wording).map(|warning| Caveat {
        concern: concern(program, &files, &warning.place),
        warning,
    });
    idle.chain(sorted).collect()
}

fn concern(program: &Program, files: &[File], place: &Place) -> Concern {
    let file = files
        .iter()
        .filter(|file| file.library == place.library.as_deref());
    let around = file
        .flat_map(|file| &file.items)
        .find(|item| (item.span.start..item.span.end).contains(&place.start));
    let Some(item) = around else {
        return Concern::Everything;
    };
    match &item.kind {
        // Each mapping gets its own warnings at its name, and inherits those in a body.
        ItemKind::Mapping(name, _) if name.span.start == place.start => Concern::Mappings {
            names: vec![name.text.clone()],
            space: false,
        },
        ItemKind::Mapping(name, _) => heirs(files, &name.text),
        ItemKind::Synthesize(..) => Concern::Mappings {
            names: Vec::new(),
            space: true,
        },
        ItemKind::Constraint(name, _) => Concern::Constraint(name.text.clone()),
        _ if item.layer == Some(Layer::Platform) => Concern::Platform,
        _ => unreachable_receiver(program, place).map_or(Concern::Everything, Concern::Mapped),
    }
}

/// A mapping, and all that extend it. A mapping can extend only an earlier one.
fn heirs(files: &[File], first: &str) -> Concern {
    let (mut names, mut space) = (vec![String::from(first)], false);
    let items = || files.iter().rev().flat_map(|file| &file.items);
    for item in items() {
        if let ItemKind::Mapping(name, body) = &item.kind
            && body.base.iter().any(|base| names.contains(&base.text))
        {
            names.push(name.text.clone());
        }
    }
    for item in items() {
        if let ItemKind::Synthesize(_, body) = &item.kind {
            space |= body.base.iter().any(|base| names.contains(&base.text));
        }
    }
    Concern::Mappings { names, space }
}

/// The event of the `recv` at this place, if its node has no platform process and something maps it.
fn unreachable_receiver(program: &Program, place: &Place) -> Option<usize> {
    let bare = program.nodes.iter().filter(|node| node.platform.is_none());
    let event = bare.filter_map(|node| node.design).find_map(|machine| {
        let machine = &program.machines[machine];
        let here = machine.transitions.iter().find(|transition| {
            transition.direction == Direction::Receive
                && program
                    .sources
                    .place(machine.written[transition.written].head)
                    == *place
        });
        Some(here?.trigger.event)
    })?;
    let named = program.mappings.iter().map(|named| &named.1);
    named
        .chain(program.space.iter().map(|space| &space.mapping))
        .any(|mapping| maps(mapping, event))
        .then_some(event)
}

fn maps(mapping: &Mapping, event: usize) -> bool {
    let mut rules = mapping.rules.iter();
    rules.any(|rule| rule.event == event && rule.images.iter().any(Option::is_some))
}

impl Program {
    /// The warnings about a topic that need no search.
    pub fn caveats_for(&self, topic: Topic) -> Vec<Diagnostic> {
        let mapping = match topic {
            Topic::Design => None,
            Topic::Mapping(name) => {
                let mut named = self.mappings.iter();
                named.find(|it| it.0.name == name).map(|it| &it.1)
            }
            Topic::Space | Topic::Constraint(_) => self.space.as_ref().map(|it| &it.mapping),
        };
        let bears = |caveat: &&Caveat| match (&caveat.concern, topic) {
            (Concern::Everything, _) => true,
            (_, Topic::Design) => false,
            (Concern::Platform, _) => true,
            (Concern::Mapped(event), _) => mapping.is_some_and(|mapping| maps(mapping, *event)),
            (Concern::Mappings { names, .. }, Topic::Mapping(name)) => {
                names.iter().any(|other| other == name)
            }
            (Concern::Mappings { space, .. }, _) => *space,
            (Concern::Constraint(name), Topic::Constraint(checked)) => name == checked,
            (Concern::Constraint(_), _) => false,
        };
        let unchecked = self.properties.is_empty().then(|| {
            self.sources
                .diagnostic(warnings::no_property(Span::default()))
        });
        let read = self.caveats.iter().filter(bears);
        unchecked
            .into_iter()
            .chain(read.map(|caveat| caveat.warning.clone()))
            .collect()
    }
}
