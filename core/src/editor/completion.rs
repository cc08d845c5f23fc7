//! The words that fit a place.

use super::place::{Place, Wanted};
use super::tokens_of;
use crate::Library;
use crate::language::check::{Checked, Symbol, check};
use crate::language::syntax::ast::{Item, ItemKind, TypeName};
use crate::language::syntax::keywords::{MEANINGS, meaning};
use crate::language::syntax::lexer::{Kind, Token};
use crate::language::syntax::parse;
use crate::report::{Completion, Layer, TokenClass};
use crate::text::source::{Problems, Span};
use alloc::{collections::BTreeSet, format, vec::Vec};

/// The words that fit at an offset, the likeliest first. The editor filters them by what is typed.
pub fn complete(source: &str, libraries: &[Library], offset: usize) -> Vec<Completion> {
    let mut tokens = tokens_of(source);
    let in_prose = |token: &Token| {
        matches!(token.kind, Kind::Comment | Kind::Text)
            && token.span.start < offset
            && offset <= token.span.end
    };
    if tokens.iter().any(in_prose) {
        return Vec::new();
    }
    let is_typed = |token: &Token| token.kind == Kind::Word && token.span.touches(offset);
    let checked = match source.split_at_checked(offset) {
        // With a gap in it the line could not be read, and its variables would be unknown.
        Some((before, after)) if !tokens.iter().any(is_typed) => {
            check(&format!("{before}x{after}"), libraries)
        }
        _ => check(source, libraries),
    };
    tokens.retain(|token| {
        token.span.end <= offset
            && !is_typed(token)
            && !matches!(token.kind, Kind::Comment | Kind::End)
    });
    let texts = checked.program.sources.texts().enumerate();
    let items =
        Vec::from_iter(texts.flat_map(|(file, text)| parse(file, text, &mut Problems::default())));
    let offer = Offer {
        symbols: in_scope(&checked, offset),
        checked: &checked,
        place: Place {
            before: &tokens,
            items: &items,
        },
        offset,
    };
    let (mut found, mut seen) = (offer.fitting(libraries), BTreeSet::new());
    found.retain(|completion| seen.insert(completion.text.clone()));
    found
}

/// Local names first.
fn in_scope(checked: &Checked, offset: usize) -> Vec<&Symbol> {
    let declared = checked.symbols.declared.iter().filter(|(name, symbol)| {
        !name.touches(offset)
            && symbol
                .scope
                .is_none_or(|scope| scope.touches(offset) || scope.start == scope.end)
    });
    let mut symbols: Vec<&Symbol> = declared
        .map(|(_, symbol)| symbol)
        .chain(&checked.symbols.generated)
        .collect();
    symbols.sort_by_cached_key(|symbol| !is_local(symbol, offset));
    symbols
}

fn is_local(symbol: &Symbol, offset: usize) -> bool {
    symbol.scope.is_some_and(|scope| scope.touches(offset))
}

fn word(text: &str, class: TokenClass, detail: &str) -> Completion {
    Completion {
        text: text.into(),
        class,
        detail: detail.into(),
    }
}

fn keyword(text: &str) -> Completion {
    word(text, TokenClass::Keyword, meaning(text).unwrap_or_default())
}

fn holds(outer: Span, inner: Span) -> bool {
    outer.file == inner.file && (outer.start..outer.end).contains(&inner.start)
}

struct Offer<'a, 't> {
    checked: &'a Checked,
    symbols: Vec<&'a Symbol>,
    place: Place<'a, 't>,
    offset: usize,
}

impl Offer<'_, '_> {
    fn fitting(&self, libraries: &[Library]) -> Vec<Completion> {
        let of_class = |class| self.names(|symbol| symbol.class == class);
        let events = |layer| {
            self.items(TokenClass::Event, |item| {
                item.layer == Some(layer) && matches!(item.kind, ItemKind::Event { .. })
            })
        };
        match self.place.wanted() {
            Wanted::NewName => Vec::new(),
            Wanted::Libraries => Vec::from_iter(
                libraries
                    .iter()
                    .map(|it| word(it.name, TokenClass::Name, "library")),
            ),
            Wanted::Types => {
                let built_in =
                    ["Bool", "Value", "Node"].map(|it| word(it, TokenClass::Type, "built in"));
                [
                    of_class(TokenClass::Type),
                    built_in.into(),
                    [keyword("set")].into(),
                ]
                .concat()
            }
            Wanted::Mappings => self.items(TokenClass::Name, |item| {
                matches!(item.kind, ItemKind::Mapping(..)) && !self.place.is_in(item)
            }),
            Wanted::Nodes => [self.nodes(), self.locals()].concat(),
            Wanted::States => self.states(),
            Wanted::Processes(layer) => self.items(TokenClass::Process, |item| {
                matches!(&item.kind, ItemKind::Process(process) if !process.observer)
                    && (layer.is_none() || layer == item.layer)
            }),
            Wanted::Events(layer) => events(layer),
            Wanted::Image => [events(Layer::Platform), [keyword("unmapped")].into()].concat(),
            Wanted::Value(ty, fields) => {
                let mut found = ty.map_or_else(Vec::new, |ty| self.values(ty));
                let quote = |span| self.checked.program.sources.quote(span);
                found.extend(
                    fields
                        .iter()
                        .map(|it| word(&it.name.text, TokenClass::Name, &quote(it.span))),
                );
                found
            }
            Wanted::Anything => {
                let mut found = self.names(|_| true);
                found.extend(MEANINGS.iter().map(|entry| keyword(entry.0)));
                found
            }
        }
    }

    fn names(&self, fits: impl Fn(&Symbol) -> bool) -> Vec<Completion> {
        let symbols = self.symbols.iter().filter(|symbol| fits(symbol));
        Vec::from_iter(symbols.map(|it| word(&it.name, it.class, &self.checked.signature(it))))
    }

    /// The names of one class that some declarations bring in.
    fn items(&self, class: TokenClass, fits: impl Fn(&Item) -> bool) -> Vec<Completion> {
        let spans = Vec::from_iter(
            self.place
                .items
                .iter()
                .filter(|it| fits(it))
                .map(|it| it.span),
        );
        self.names(|symbol| {
            symbol.class == class
                && symbol.scope.is_none()
                && spans.iter().any(|span| holds(*span, symbol.declaration))
        })
    }

    fn locals(&self) -> Vec<Completion> {
        self.names(|symbol| is_local(symbol, self.offset) && symbol.class != TokenClass::State)
    }

    fn nodes(&self) -> Vec<Completion> {
        let nodes = self.checked.program.nodes.iter();
        Vec::from_iter(nodes.map(|node| word(&node.name, TokenClass::Process, "node")))
    }

    /// Those of the process at hand, or outside one, of all.
    fn states(&self) -> Vec<Completion> {
        let after_arrow = self.place.before.last().is_some_and(|it| it.text == "->");
        let mut found = Vec::new();
        for item in self.place.items {
            if let ItemKind::Process(process) = &item.kind
                && (!after_arrow || self.place.is_in(item))
            {
                let (states, detail) = (
                    process.states.iter(),
                    format!("state of {}", process.name.text),
                );
                found.extend(states.map(|it| word(&it.name.text, TokenClass::State, &detail)));
            }
        }
        found.extend(after_arrow.then(|| keyword("if")));
        found
    }

    /// Variables are not told apart by their types, so all in scope are among them.
    fn values(&self, ty: &TypeName) -> Vec<Completion> {
        let (name, mut admits_none) = match ty {
            TypeName::Named { name, optional } => (&*name.text, *optional),
            TypeName::List(..) => ("", true),
        };
        let declared = |item: &Item| match &item.kind {
            ItemKind::Type { name, .. } | ItemKind::Record { name, .. } => {
                Some((name.text.clone(), item.layer))
            }
            _ => None,
        };
        let mut types = BTreeSet::from([name.into()]);
        for (other, layer) in self.place.items.iter().filter_map(declared) {
            types.extend((name == "Value" && layer != Some(Layer::Platform)).then_some(other));
        }
        let gives = |ty: &TypeName| matches!(ty, TypeName::Named { name: it, .. } if name == "Value" || it.text == name);
        let mut found = self.locals();
        let mut makers = Vec::new();
        for item in self.place.items {
            match &item.kind {
                ItemKind::Type { name, members, .. } if types.contains(&name.text) => {
                    admits_none |= members.iter().any(|it| it.name.text == "none")
                }
                ItemKind::Set {
                    name: set, element, ..
                } if element.text == name && !self.place.in_mapping() => makers.push(set),
                ItemKind::Record {
                    name: record, open, ..
                } if record.text == name => {
                    admits_none |= open;
                    makers.push(record)
                }
                ItemKind::Table(table) if gives(&table.value) => makers.push(&table.name),
                ItemKind::Function(function) if gives(&function.result) => {
                    makers.push(&function.name)
                }
                _ => {}
            }
        }
        found.extend(self.items(TokenClass::Value, |item| {
            matches!(&item.kind, ItemKind::Type { name, .. } | ItemKind::Extend(name, _) if types.contains(&name.text))
        }));
        match name {
            "Bool" => found.extend(["true", "false"].map(keyword)),
            "Node" => found.extend(self.nodes()),
            _ => {}
        }
        found.extend(admits_none.then(|| keyword("none")));
        let symbols = makers
            .iter()
            .filter_map(|name| self.checked.symbols.declared.get(&name.span));
        found.extend(symbols.map(|it| word(&it.name, it.class, &self.checked.signature(it))));
        if self.place.in_mapping() {
            found.extend(["any", "echo"].map(keyword));
        }
        found
    }
}
