//! Expressions, from the loosest operator to the tightest. Label patterns are read as calls.

use super::ast::{Arguments, Binder, Call, Expr, ExprKind, Name};
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::text::source::Span;
use crate::warnings;
use alloc::{boxed::Box, vec::Vec};

impl Parser<'_, '_> {
    fn finish(&self, start: Span, kind: ExprKind) -> Expr {
        Expr {
            kind,
            span: self.since(start),
        }
    }

    pub fn expr(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let left = parser.chain("or", ExprKind::Or, |parser| {
                parser.chain("and", ExprKind::And, Self::negation)
            })?;
            if !parser.eat("=>") && !parser.eat("implies") {
                return Ok(left);
            }
            let (start, right) = (left.span, parser.expr()?);
            Ok(parser.finish(start, ExprKind::Implies(left.into(), right.into())))
        })
    }

    fn chain(
        &mut self,
        operator: &str,
        join: fn(Vec<Expr>) -> ExprKind,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let start = self.span();
        let mut operands = self.separated(operator, operand)?;
        Ok(match operands.len() {
            1 => operands.remove(0),
            _ => self.finish(start, join(operands)),
        })
    }

    fn negation(&mut self) -> Parsed<Expr> {
        let start = self.span();
        if !self.eat("not") {
            return self.comparison();
        }
        let inner = self.nested(Self::negation)?;
        Ok(self.finish(start, ExprKind::Not(inner.into())))
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let left = self.postfix()?;
        let negated = self.at("!=") || (self.is_ahead(1, "in") && self.eat("not"));
        let kind = if self.eat("=") || self.eat("!=") {
            ExprKind::Equal(left.into(), self.postfix()?.into())
        } else if self.eat("in") {
            ExprKind::In(left.into(), self.postfix()?.into())
        } else if self.eat("knows") {
            ExprKind::Knows(left.into(), self.postfix()?.into())
        } else if self.eat("at") {
            ExprKind::At(left.into(), self.name()?)
        } else {
            return Ok(left);
        };
        let compared = self.finish(start, kind);
        Ok(if negated {
            self.finish(start, ExprKind::Not(compared.into()))
        } else {
            compared
        })
    }

    pub fn postfix(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let mut expr = self.primary()?;
        for depth in 0.. {
            self.check_depth(depth)?;
            let kind = if self.eat(".") {
                ExprKind::Field(expr.into(), self.name()?)
            } else if self.continues_with("[") {
                self.advance();
                let index = self.expr()?;
                self.expect("]")?;
                ExprKind::Index(expr.into(), index.into())
            } else {
                break;
            };
            expr = self.finish(start, kind);
        }
        Ok(expr)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = if self.eat("(") {
            let inner = self.expr()?;
            self.expect(")")?;
            inner.kind
        } else if self.at("[") {
            ExprKind::List(self.enclosed("[", "]", Self::list_item)?)
        } else if self.at("{") {
            ExprKind::Set(self.enclosed("{", "}", Self::expr)?)
        } else if self.eat("_") {
            ExprKind::Wildcard
        } else if self.eat("any") {
            ExprKind::Any
        } else if self.eat("unmapped") {
            ExprKind::Unmapped
        } else if self.eat("echo") {
            ExprKind::Echo(self.nested(Self::postfix)?.into())
        } else if self.eat("?") {
            self.decision()?
        } else if self.eat("if") {
            self.conditional()?
        } else if self.at("all") || self.at("some") {
            self.quantified()?
        } else if self.ahead(0).kind == Kind::Number {
            ExprKind::Number(self.number()?)
        } else if self.at_name() {
            let name = self.name()?;
            match self.continues_with("(") {
                true => ExprKind::Call(self.call_of(name)?.into()),
                false => ExprKind::Name(name),
            }
        } else {
            return self.expected("a value", "write a name, a label or a condition here");
        };
        Ok(self.finish(start, kind))
    }

    fn conditional(&mut self) -> Parsed<ExprKind> {
        let condition = self.expr()?;
        self.expect("then")?;
        let yes = self.expr()?;
        self.expect("else")?;
        Ok(ExprKind::If(Box::new([condition, yes, self.expr()?])))
    }

    fn quantified(&mut self) -> Parsed<ExprKind> {
        let all = self.at("all");
        self.advance();
        let binder = self.binder()?.into();
        self.expect(":")?;
        Ok(ExprKind::Quantified {
            all,
            binder,
            body: self.expr()?.into(),
        })
    }

    fn decision(&mut self) -> Parsed<ExprKind> {
        let by = match self.eat("by") {
            true if self.at("(") => self.enclosed("(", ")", Self::name)?,
            true => alloc::vec![self.name()?],
            false => Vec::new(),
        };
        let options = self
            .eat("in")
            .then(|| self.enclosed("{", "}", Self::expr))
            .transpose()?;
        Ok(ExprKind::Decision { by, options })
    }

    pub fn binder(&mut self) -> Parsed<Binder> {
        let name = self.name()?;
        self.expect("in")?;
        Ok(Binder {
            name,
            range: self.name()?,
        })
    }

    /// A name with arguments, which may be left out when there are none.
    pub fn call(&mut self) -> Parsed<Call> {
        let name = self.name()?;
        self.call_of(name)
    }

    fn call_of(&mut self, name: Name) -> Parsed<Call> {
        let arguments = match self.continues_with("(") {
            true => self.arguments()?,
            false => Arguments {
                span: name.span,
                ..Arguments::default()
            },
        };
        let results = self.eat("returns").then(|| self.arguments()).transpose()?;
        Ok(Call {
            span: self.since(name.span),
            name,
            arguments,
            results,
        })
    }

    fn arguments(&mut self) -> Parsed<Arguments> {
        let (start, mut arguments) = (self.span(), Arguments::default());
        self.enclosed("(", ")", |parser| {
            let dots = parser.span();
            if parser.eat("..") {
                let between = &arguments.list[arguments.list.len() - arguments.after_rest..];
                if between.iter().any(|(label, _)| label.is_none()) {
                    parser.warn(warnings::double_rest(dots));
                }
                (arguments.rest, arguments.after_rest) = (true, 0);
                return Ok(());
            }
            if parser.is_ahead(2, ":") && parser.ahead(1).kind == Kind::Word && parser.eat("for") {
                arguments.each = Some((parser.name_and(":")?, parser.expr()?).into());
                return Ok(());
            }
            let label = parser.is_ahead(1, ":").then(|| parser.name()).transpose()?;
            if label.is_some() {
                parser.advance();
            }
            arguments.list.push((label, parser.expr()?));
            arguments.after_rest += usize::from(arguments.rest);
            Ok(())
        })?;
        arguments.span = self.since(start);
        Ok(arguments)
    }

    fn list_item(&mut self) -> Parsed<Expr> {
        let start = self.span();
        match self.eat("..") {
            true => Ok(self.finish(start, ExprKind::Rest)),
            false => self.expr(),
        }
    }
}
