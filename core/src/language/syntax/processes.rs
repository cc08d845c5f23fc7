//! Processes and observers: variables, states and transitions.

use super::ast::*;
use super::items::ITEMS;
use super::parser::{Parsed, Parser};
use alloc::vec::Vec;

const MEMBERS: &[&str] = &["state", "var"];
const TRANSITIONS: &[&str] = &["send", "recv", "overhear", "mapped", "on", "for"];

impl Parser<'_, '_> {
    pub fn process(&mut self, observer: bool) -> Parsed<Process> {
        let (name, parameters) = (self.name()?, self.fields()?);
        let fresh = if self.eat("fresh") {
            self.separated(",", Self::fresh_value)?
        } else {
            Vec::new()
        };
        let knows = if self.eat("knows") {
            self.separated(",", Self::postfix)?
        } else {
            Vec::new()
        };
        let (mut variables, mut states) = (Vec::new(), Vec::new());
        self.block(MEMBERS, ITEMS, |parser| match () {
            _ if parser.at("var") => parser.variable().map(|variable| variables.push(variable)),
            _ if parser.at("state") => parser.state(observer).map(|state| states.push(state)),
            _ => parser.expected(
                "`state` or `var`",
                "transitions stand inside a `state NAME { … }`",
            ),
        })?;
        Ok(Process {
            name,
            observer,
            is_host: false,
            parameters,
            fresh,
            knows,
            variables,
            states,
        })
    }

    fn fresh_value(&mut self) -> Parsed<Field> {
        let (name, ty) = (self.name_and(":")?, self.type_name()?);
        Ok(Field {
            span: self.since(name.span),
            name,
            ty,
            default: None,
            by_name: false,
            shown: None,
        })
    }

    fn variable(&mut self) -> Parsed<Variable> {
        let start = self.span();
        self.advance();
        let name = self.name()?;
        let mut key = None;
        if self.eat("[") {
            key = Some(self.type_name()?);
            self.expect("]")?;
        }
        self.expect(":")?;
        let mut ty = None;
        if key.is_none() && self.eat("set") {
            self.expect("of")?;
            key = Some(self.type_name()?);
        } else {
            ty = Some(self.type_name()?);
        }
        let initial = self.eat("=").then(|| self.expr()).transpose()?;
        Ok(Variable {
            name,
            key,
            ty,
            initial,
            span: self.since(start),
        })
    }

    fn state(&mut self, observer: bool) -> Parsed<State> {
        let start = self.span();
        self.advance();
        let (name, parameters) = (self.name()?, self.fields()?);
        let mut transitions = Vec::new();
        if self.at("{") {
            let outer = [MEMBERS, ITEMS].concat();
            self.block(TRANSITIONS, &outer, |parser| {
                parser
                    .transition(observer)
                    .map(|read| transitions.push(read))
            })?;
        }
        Ok(State {
            name,
            parameters,
            transitions,
            span: self.since(start),
        })
    }

    /// `for x in T, y in U:`
    pub fn binders(&mut self) -> Parsed<Vec<Binder>> {
        let mut binders = Vec::new();
        while self.eat("for") {
            binders.extend(self.separated(",", Self::binder)?);
            self.check_depth(binders.len())?;
            self.expect(":")?;
        }
        Ok(binders)
    }

    fn transition(&mut self, observer: bool) -> Parsed<Transition> {
        let start = self.span();
        let binders = self.binders()?;
        let mapped = !observer && self.eat("mapped");
        let intercepts = !observer && self.eat("intercept");
        let direction = match observer {
            false if intercepts => Direction::Overhear,
            true if self.eat("on") => Direction::Observe,
            true => return self.expected("`on`", "an observer only watches: write `on LABEL`"),
            false if self.eat("send") => Direction::Send,
            false if self.eat("recv") => Direction::Receive,
            false if self.eat("overhear") => Direction::Overhear,
            false => {
                return self.expected(
                    "`send`, `recv` or `overhear`",
                    "a transition begins with one of these",
                );
            }
        };
        let route = if observer {
            self.route()
        } else {
            Route::Either
        };
        let call = self.call()?;
        let subject = Expr {
            span: call.span,
            kind: ExprKind::Call(call.into()),
        };
        let from = self.sender()?;
        let using = self.eat("using").then(|| self.name()).transpose()?;
        let with = self.eat("with").then(|| self.postfix()).transpose()?;
        let form = (with.is_some() && self.eat("in"))
            .then(|| self.postfix())
            .transpose()?;
        let fills = (mapped && direction == Direction::Send && self.eat("fills"))
            .then(|| self.separated(",", Self::postfix))
            .transpose()?;
        let instead = direction == Direction::Receive && self.eat("instead");
        let only = self
            .eat("only")
            .then(|| self.separated(",", Self::postfix))
            .transpose()?;
        let head = self.since(start);
        let trigger = Trigger {
            route,
            subject,
            from,
            guard: self.guard()?,
            without: Vec::new(),
        };
        let updates = if self.eat("do") {
            self.separated(",", Self::update)?
        } else {
            Vec::new()
        };
        if self.at("=>") {
            return self.expected("`->`", "");
        }
        let target = self.eat("->").then(|| self.expr()).transpose()?;
        let shown = self.text_after("shown")?;
        let told = self.text_after("told")?;
        let shown = shown.map_or_else(|| self.text_after("shown"), |text| Ok(Some(text)))?;
        Ok(Transition {
            told,
            shown,
            binders,
            direction,
            mapped,
            intercepts,
            trigger,
            using,
            with,
            form,
            fills: fills.unwrap_or_default(),
            instead,
            only: only.unwrap_or_default(),
            updates,
            target,
            head,
            span: self.since(start),
        })
    }

    pub fn route(&mut self) -> Route {
        match () {
            _ if self.eat("sent") => Route::Sent,
            _ if self.eat("handed") => Route::Handed,
            _ => Route::Either,
        }
    }

    pub fn sender(&mut self) -> Parsed<Option<Expr>> {
        self.eat("from").then(|| self.postfix()).transpose()
    }

    pub fn guard(&mut self) -> Parsed<Option<Expr>> {
        self.eat("if").then(|| self.expr()).transpose()
    }

    fn update(&mut self) -> Parsed<Update> {
        let target = self.postfix()?;
        let kind = match () {
            _ if self.eat(":=") => UpdateKind::Assign,
            _ if self.eat("+=") => UpdateKind::Insert,
            _ if self.eat("-=") => UpdateKind::Remove,
            _ => {
                return self.expected(
                    "`:=`, `+=` or `-=`",
                    "`:=` sets a variable; `+=` and `-=` change a set",
                );
            }
        };
        Ok(Update {
            target,
            kind,
            value: self.expr()?,
        })
    }
}
