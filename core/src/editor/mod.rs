//! What an editor needs, for a text that may be half typed. Offsets count bytes.

mod completion;
mod place;

pub use completion::complete;

use crate::Library;
use crate::language::check::{Checked, Symbol, check};
use crate::language::syntax::ast::ItemKind;
use crate::language::syntax::keywords::meaning;
use crate::language::syntax::lexer::{Kind, Token, tokens};
use crate::report::{Analysis, Highlight, Hover, Item, TokenClass};
use crate::text::limits;
use crate::text::source::Problems;
use alloc::{string::String, vec::Vec};

fn tokens_of(source: &str) -> Vec<Token<'_>> {
    if source.len() > limits::SOURCE_BYTES {
        Vec::new()
    } else {
        tokens(0, source, &mut Problems::default())
    }
}

impl Checked {
    /// The symbol that a word declares or uses, with the span of its name in the declaration.
    fn symbol_of(&self, token: &Token) -> Option<(&crate::text::source::Span, &Symbol)> {
        self.symbols
            .declared
            .get_key_value(self.symbols.uses.get(&token.span).unwrap_or(&token.span))
    }

    /// A declaration without its body.
    fn signature(&self, symbol: &Symbol) -> String {
        const LONGEST: usize = 300;
        let text = self.program.sources.quote(symbol.declaration);
        let has_body = ["process ", "observer ", "state ", "mapping ", "constraint "]
            .iter()
            .any(|keyword| text.starts_with(keyword));
        let head = if has_body {
            text.split('{').next()
        } else {
            text.split(" shown \"")
                .next()
                .filter(|_| !text.contains(" returns "))
        };
        head.unwrap_or(&text)
            .trim_end()
            .chars()
            .take(LONGEST)
            .collect()
    }
}

/// Errors, warnings and highlighting.
pub fn analyze(source: &str, libraries: &[Library]) -> Analysis {
    let checked = check(source, libraries);
    let mut highlights: Vec<Highlight> = tokens_of(source)
        .iter()
        .filter_map(|token| {
            let class = match (token.kind, &*token.text) {
                (Kind::Comment, _) => TokenClass::Comment,
                (Kind::Text, _) => TokenClass::Text,
                (Kind::Number, _) => TokenClass::Number,
                (Kind::Stray | Kind::End, _) => return None,
                // A `?` right after a name makes a type optional.
                (_, "?") if source[..token.span.start].ends_with(char::is_alphanumeric) => {
                    TokenClass::Type
                }
                (_, "?" | "any" | "echo") => TokenClass::Decision,
                (Kind::Symbol, _) => TokenClass::Operator,
                (_, "none" | "true" | "false") => TokenClass::Value,
                (_, word) => match checked.symbol_of(token) {
                    Some((_, symbol)) => symbol.class,
                    None if meaning(word).is_some() => TokenClass::Keyword,
                    None if ["Bool", "Value", "Node"].contains(&word) => TokenClass::Type,
                    None => TokenClass::Name,
                },
            };
            Some(Highlight {
                start: token.span.start,
                end: token.span.end,
                class,
            })
        })
        .collect();
    // `∉` is two words in one character.
    highlights.dedup();
    Analysis {
        diagnostics: checked.diagnostics,
        highlights,
    }
}

/// What the word at an offset means, and where it is declared.
pub fn hover(source: &str, libraries: &[Library], offset: usize) -> Option<Hover> {
    let token = tokens_of(source)
        .into_iter()
        .find(|token| token.kind == Kind::Word && token.span.touches(offset))?;
    let (checked, start, end) = (check(source, libraries), token.span.start, token.span.end);
    let sources = &checked.program.sources;
    Some(match checked.symbol_of(&token) {
        Some((name, symbol)) => Hover {
            start,
            end,
            signature: checked.signature(symbol),
            description: sources.comment_above(symbol.declaration),
            definition: Some(sources.place(*name)),
        },
        None => Hover {
            start,
            end,
            description: meaning(&token.text)?.into(),
            signature: token.text.into_owned(),
            definition: None,
        },
    })
}

/// The top-level declarations that can be read, in order. Those of libraries are not among them.
pub fn declarations(source: &str) -> Vec<Item> {
    let mut tokens = tokens_of(source);
    if tokens.is_empty() {
        return Vec::new();
    }
    tokens.retain(|token| token.kind != Kind::Comment);
    let items = crate::language::syntax::parse(0, source, &mut Problems::default());
    let report = |item: &crate::language::syntax::ast::Item| {
        let name = match &item.kind {
            ItemKind::Use(name)
            | ItemKind::Const(name, _)
            | ItemKind::Type { name, .. }
            | ItemKind::Extend(name, _)
            | ItemKind::Set { name, .. }
            | ItemKind::Record { name, .. }
            | ItemKind::ExtendRecord(name, _)
            | ItemKind::Switch(name, ..)
            | ItemKind::Event { name, .. }
            | ItemKind::Property(name, _)
            | ItemKind::Mapping(name, _)
            | ItemKind::Constraint(name, _) => &name.text,
            ItemKind::Power(power) => &power.switch.text,
            ItemKind::Table(table) => &table.name.text,
            ItemKind::Function(function) => &function.name.text,
            ItemKind::Process(process) => &process.name.text,
            ItemKind::Deploy(deploy) => &deploy.name.as_ref().unwrap_or(&deploy.first.name).text,
            ItemKind::Synthesize(..) | ItemKind::Prefer(_) | ItemKind::Doubt(..) => "",
        };
        let (start, end) = (item.span.start, item.span.end);
        let at = |offset| tokens.partition_point(|token| token.span.start < offset);
        let inside = tokens[at(start)..at(end)].iter();
        let words: Vec<String> = inside.map(|token| (*token.text).into()).collect();
        let keyword = words.iter().find(|word| *word != "open");
        Item {
            kind: keyword.cloned().unwrap_or_default(),
            name: name.into(),
            layer: item.layer,
            start,
            end,
            words,
        }
    };
    items.iter().map(report).collect()
}
