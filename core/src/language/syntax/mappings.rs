//! The lines of mappings, spaces and constraints.

use super::ast::*;
use super::items::ITEMS;
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use alloc::vec::Vec;

impl Parser<'_, '_> {
    pub fn lines<T>(&mut self, mut line: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut lines = Vec::new();
        self.block(&[], ITEMS, |parser| {
            line(parser).map(|read| lines.push(read))
        })?;
        Ok(lines)
    }

    pub fn mapping_body(&mut self) -> Parsed<MappingBody> {
        let base = self.eat("extends").then(|| self.name()).transpose()?;
        let lines = self.lines(Self::mapping_line)?;
        Ok(MappingBody { base, lines })
    }

    fn mapping_line(&mut self) -> Parsed<MappingLine> {
        let start = self.span();
        if self.is_ahead(1, ".") {
            let field = self.postfix()?;
            self.expect("=")?;
            return Ok(MappingLine::Change(field, self.expr()?));
        }
        if self.is_ahead(1, "=") {
            return Ok(MappingLine::Switch(self.name_and("=")?, self.expr()?));
        }
        if !self.at_rule() {
            if self.eat("where") {
                return self.condition().map(MappingLine::Where);
            }
            if self.eat("prefer") {
                return Ok(MappingLine::Prefer(start, self.condition()?));
            }
            if self.eat("may") {
                self.expect("drop")?;
                return self.separated(",", Self::postfix).map(MappingLine::MayDrop);
            }
        }
        let label = self.call()?;
        self.expect("->")?;
        Ok(MappingLine::Rule(label, self.expr()?))
    }

    /// Whether the word here is the event of a rule, though it may be spelt like a keyword.
    fn at_rule(&self) -> bool {
        let after = self.past_brackets(1);
        self.is_ahead(after, "->") || self.is_ahead(after, "returns")
    }

    pub fn convention(&mut self) -> Parsed<Convention> {
        let avoids = !self.is_ahead(1, "in") && !self.is_ahead(1, "|") && self.eat("no");
        let contents = self.separated("|", |parser| parser.token(Kind::Word, "a value"))?;
        if !self.eat("in") {
            let help = "here a preference reads `prefer [no] VALUE in RECORD.FIELD`; one about a design event belongs in the `synthesize` block";
            return self.expected("`in`", help);
        }
        let places = self.separated(",", |parser| {
            let whole = parser.name()?;
            Ok((whole, parser.eat(".").then(|| parser.name()).transpose()?))
        })?;
        Ok(Convention {
            avoids,
            contents,
            places,
        })
    }

    pub fn condition(&mut self) -> Parsed<Condition> {
        let start = self.span();
        let event = self
            .is_ahead(1, ":")
            .then(|| self.name_and(":"))
            .transpose()?;
        Ok(Condition {
            event,
            expr: self.expr()?,
            span: self.since(start),
        })
    }
}
