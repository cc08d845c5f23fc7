//! The token cursor, and recovery: after an error, parsing resumes at the next line that starts something.

use super::ast::Name;
use super::keywords::{MEANINGS, RESERVED};
use super::lexer::{Kind, Token};
use crate::text::limits;
use crate::text::source::{Problem, Problems, Span};
use crate::text::suggest::did_you_mean;
use alloc::{format, string::String, vec::Vec};

/// The problem has been reported.
pub struct Failed;
pub type Parsed<T> = Result<T, Failed>;

pub struct Parser<'a, 'p> {
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
    problems: &'p mut Problems,
}

impl<'a, 'p> Parser<'a, 'p> {
    pub fn new(mut tokens: Vec<Token<'a>>, problems: &'p mut Problems) -> Self {
        tokens.retain(|token| token.kind != Kind::Comment);
        Parser {
            tokens,
            position: 0,
            depth: 0,
            problems,
        }
    }

    pub fn ahead(&self, distance: usize) -> &Token<'a> {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    pub fn span(&self) -> Span {
        self.ahead(0).span
    }

    /// From `start` to the end of the last token read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position.saturating_sub(1)].span)
    }

    pub fn at_end(&self) -> bool {
        self.ahead(0).kind == Kind::End
    }

    pub fn is_ahead(&self, distance: usize, text: &str) -> bool {
        let token = self.ahead(distance);
        token.kind != Kind::Text && token.text == text
    }

    pub fn at(&self, text: &str) -> bool {
        self.is_ahead(0, text)
    }

    /// How far ahead the token after a `( … )` is; `distance` itself if none opens there.
    pub fn past_brackets(&self, mut distance: usize) -> usize {
        let mut open = 0_usize;
        while open > 0 || self.is_ahead(distance, "(") {
            let token = self.ahead(distance);
            // Stopping at an arrow keeps a text of unclosed brackets from being read many times.
            if token.kind == Kind::End || self.is_ahead(distance, "->") || open > limits::NESTING {
                break;
            }
            open += usize::from(self.is_ahead(distance, "("));
            open -= usize::from(self.is_ahead(distance, ")"));
            distance += 1;
            if open == 0 {
                break;
            }
        }
        distance
    }

    /// Brackets continue a name only on its own line, so that lines need no separator.
    pub fn continues_with(&self, text: &str) -> bool {
        self.at(text) && !self.ahead(0).starts_line
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn fail<T>(&mut self, problem: Problem) -> Parsed<T> {
        self.problems.add(problem);
        Err(Failed)
    }

    pub fn warn(&mut self, problem: Problem) {
        self.problems.add(problem);
    }

    pub fn expected<T>(&mut self, what: &str, help: &str) -> Parsed<T> {
        let token = self.ahead(0);
        let found = match token.kind {
            Kind::Stray => return Err(Failed),
            Kind::End => String::from("the end of the text"),
            Kind::Text => String::from("a quoted text"),
            _ => format!(
                "`{}`",
                token
                    .text
                    .chars()
                    .take(limits::NAME_CHARACTERS)
                    .collect::<String>()
            ),
        };
        let unknown_word = token.kind == Kind::Word
            && !self.is_ahead(1, "(")
            && MEANINGS.iter().all(|entry| entry.0 != token.text);
        let keyword =
            unknown_word.then(|| did_you_mean(&token.text, MEANINGS.iter().map(|entry| entry.0)));
        let help = match &*found {
            "`=>`" => "`=>` joins conditions; the arrow to a state or to a platform label is `->`",
            "`->`" if !["a name", "a value"].contains(&what) && !what.starts_with('`') => {
                "`->` leads to a state or to a platform label; \"implies\" is `=>`"
            }
            _ => help,
        };
        let problem = Problem::error(token.span, format!("expected {what}, found {found}"));
        self.fail(problem.help(help).or_better(keyword.flatten()))
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.expected(&format!("`{text}`"), &format!("add `{text}` before this")),
        }
    }

    pub fn token(&mut self, kind: Kind, what: &str) -> Parsed<Name> {
        let token = self.ahead(0);
        if token.kind != kind {
            return self.expected(what, &format!("write {what} here"));
        }
        let name = Name {
            text: token.text.clone().into_owned(),
            span: token.span,
        };
        self.advance();
        Ok(name)
    }

    pub fn at_name(&self) -> bool {
        self.ahead(0).kind == Kind::Word && !RESERVED.iter().any(|word| self.at(word))
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if self.ahead(0).kind == Kind::Word && !self.at_name() {
            return self.expected(
                "a name",
                "this word is a keyword; put a name before it, or choose another",
            );
        }
        self.token(Kind::Word, "a name")
    }

    pub fn number(&mut self) -> Parsed<usize> {
        let digits = self.token(Kind::Number, "a number")?;
        match digits.text.parse::<u32>() {
            Ok(number) => Ok(number as usize),
            Err(_) => self.fail(
                Problem::error(digits.span, "this number is too large").help("use a smaller one"),
            ),
        }
    }

    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut one: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut list = alloc::vec![one(self)?];
        while self.eat(separator) {
            list.push(one(self)?);
        }
        Ok(list)
    }

    /// A comma-separated list between brackets; a trailing comma is fine.
    pub fn enclosed<T>(
        &mut self,
        open: &str,
        close: &str,
        mut one: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(open)?;
        let mut list = Vec::new();
        while !self.eat(close) {
            list.push(one(self)?);
            if !self.eat(",") && !self.at(close) {
                return self.expected(
                    &format!("`,` or `{close}`"),
                    &format!("close the `{open}` before this with `{close}`"),
                );
            }
        }
        Ok(list)
    }

    pub fn check_depth(&mut self, extra: usize) -> Parsed<()> {
        if self.depth + extra <= limits::NESTING {
            return Ok(());
        }
        let message = format!("this is nested more than {} deep", limits::NESTING);
        self.fail(Problem::error(self.span(), message).help("split it into smaller parts"))
    }

    pub fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.check_depth(1)?;
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    /// A keyword that begins a declaration, rather than a name that is spelt like one.
    fn at_declaration(&self, words: &[&str]) -> bool {
        let goes_on = self.is_ahead(1, "in") || self.is_ahead(1, "returns");
        let before_name_or_block =
            (self.ahead(1).kind == Kind::Word && !goes_on) || self.is_ahead(1, "{");
        self.ahead(0).starts_line && before_name_or_block && words.iter().any(|word| self.at(word))
    }

    /// `{ … }`. A line that begins with one of the `outer` words shows that the `}` is missing.
    pub fn block(
        &mut self,
        starters: &[&str],
        outer: &[&str],
        mut entry: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        let open = self.span();
        self.expect("{")?;
        while !self.eat("}") {
            if self.at_end() || (self.at_declaration(outer) && !self.at_declaration(starters)) {
                self.problems.add(
                    Problem::error(open, "this `{` is never closed")
                        .help("add a `}` after its last line"),
                );
                break;
            }
            self.recovering(starters, outer, &mut entry);
        }
        Ok(())
    }

    /// With no `starters`, any line at the indentation of the failed entry may start the next.
    pub fn recovering(
        &mut self,
        starters: &[&str],
        outer: &[&str],
        entry: &mut impl FnMut(&mut Self) -> Parsed<()>,
    ) {
        let start = self.position;
        if self.eat(";") || entry(self).is_ok() {
            return;
        }
        let failed_at = self.position;
        self.position = start;
        let mut braces = 0_usize;
        loop {
            braces = (braces + usize::from(self.at("{"))).saturating_sub(usize::from(self.at("}")));
            self.advance();
            let resumes = match starters {
                [] => self.at_next_rule(),
                _ => self.at_declaration(starters),
            };
            let past_error = self.position >= failed_at;
            let block_ends = self.at("}") && !outer.is_empty();
            if self.at_end()
                || (past_error
                    && (self.at_declaration(outer) || (braces == 0 && (resumes || block_ends))))
            {
                return;
            }
        }
    }

    fn at_next_rule(&self) -> bool {
        let before = &self.tokens[self.position.saturating_sub(1)].text;
        self.ahead(0).starts_line
            && self.at_name()
            && !["->", ",", "(", "=", "and"].contains(&&**before)
    }
}
