//! Text to syntax tree. Parsing never fails: it returns the items that it could read, and problems.

pub mod ast;
mod expressions;
mod items;
pub mod keywords;
pub mod lexer;
mod mappings;
mod parser;
mod processes;

use crate::text::source::Problems;
use alloc::{string::String, vec::Vec};

/// The version of the language that this parser reads.
pub const LANGUAGE_VERSION: usize = 1;

pub fn parse(file: usize, text: &str, problems: &mut Problems) -> Vec<ast::Item> {
    parse_renaming(file, text, problems, |_| None)
}

/// Reads some words as others.
pub fn parse_renaming(
    file: usize,
    text: &str,
    problems: &mut Problems,
    rename: impl Fn(&str) -> Option<String>,
) -> Vec<ast::Item> {
    let mut tokens = lexer::tokens(file, text, problems);
    for token in tokens.iter_mut().filter(|it| it.kind == lexer::Kind::Word) {
        if let Some(other) = rename(&token.text) {
            token.text = other.into();
        }
    }
    parser::Parser::new(tokens, problems).file()
}
