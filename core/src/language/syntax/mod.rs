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
use alloc::vec::Vec;

/// The version of the language that this parser reads.
pub const LANGUAGE_VERSION: usize = 1;

pub fn parse(file: usize, text: &str, problems: &mut Problems) -> Vec<ast::Item> {
    let tokens = lexer::tokens(file, text, problems);
    parser::Parser::new(tokens, problems).file()
}
