//! Top-level declarations.

use super::LANGUAGE_VERSION;
use super::ast::*;
use super::lexer::Kind;
use super::parser::{Parsed, Parser};
use crate::report::Layer;
use crate::text::source::Problem;
use crate::text::suggest::one_of;
use alloc::{format, vec::Vec};

pub const ITEMS: &[&str] = &[
    "design",
    "platform",
    "type",
    "data",
    "deploy",
    "property",
    "mapping",
    "synthesize",
    "constraint",
    "observer",
    "use",
    "const",
    "open",
    "extend",
    "set",
    "record",
    "table",
    "event",
    "process",
    "function",
    "switch",
    "power",
];
const LAYER_ITEMS: &[&str] = &[
    "event", "process", "type", "data", "record", "table", "set", "const", "open", "extend",
    "function", "switch", "power", "doubt",
];

impl Parser<'_, '_> {
    pub fn file(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        // What follows a newer version's header would only give misleading errors.
        if self.version().is_err() {
            return items;
        }
        while !self.at_end() {
            self.recovering(ITEMS, &[], &mut |parser| {
                let layer = match () {
                    _ if parser.eat("design") => Layer::Design,
                    _ if parser.eat("platform") => Layer::Platform,
                    _ => return parser.item(None, &mut items),
                };
                parser.block(LAYER_ITEMS, ITEMS, |parser| {
                    parser.item(Some(layer), &mut items)
                })
            });
        }
        items
    }

    fn version(&mut self) -> Parsed<()> {
        let start = self.span();
        if !self.eat("language") {
            return Ok(());
        }
        let (message, help) = match self.number()? {
            1..=LANGUAGE_VERSION => return Ok(()),
            0 => (
                "there is no version 0 of the language".into(),
                "write `language 1`",
            ),
            newer => (
                format!(
                    "this model is in version {newer} of the language, and this mapsynth reads up to version {LANGUAGE_VERSION}"
                ),
                "open it with a newer mapsynth",
            ),
        };
        self.fail(Problem::error(self.since(start), message).help(help))
    }

    fn item(&mut self, layer: Option<Layer>, items: &mut Vec<Item>) -> Parsed<()> {
        let start = self.span();
        // It is not among the `ITEMS`, as those end a `synthesize` block that lacks its brace.
        if self.eat("prefer") {
            let kind = ItemKind::Prefer(self.convention()?);
            let span = self.since(start);
            items.push(Item { kind, layer, span });
            return Ok(());
        }
        let allowed = if layer.is_some() { LAYER_ITEMS } else { ITEMS };
        let is_host = self.is_ahead(1, "process") && self.eat("host");
        let open = self.eat("open");
        let allowed = if open {
            &["type", "data", "set", "record"]
        } else {
            allowed
        };
        let Some(&keyword) = allowed.iter().find(|word| self.at(word)) else {
            let help = match &*self.ahead(0).text {
                "knows" => "only a process has `knows`: give this node a design process that knows the values".into(),
                "(" => "what comes before this takes no values; `at` names only a state".into(),
                "before" | "until" | "unless" => "to speak of order, let an `observer` remember what has happened".into(),
                _ => format!("here one begins with {}", one_of(allowed.iter().copied())),
            };
            return self.expected("a declaration", &help);
        };
        self.advance();
        let kind = match keyword {
            "use" => ItemKind::Use(self.name()?),
            "const" => ItemKind::Const(self.name_and("=")?, self.number()?),
            "type" | "data" => {
                let name = self.name()?;
                let members = if open && !self.at("=") {
                    Vec::new()
                } else {
                    self.expect("=").and_then(|()| self.members())?
                };
                ItemKind::Type {
                    name,
                    data: keyword == "data",
                    open,
                    members,
                }
            }
            "extend" if self.is_ahead(1, "(") => {
                ItemKind::ExtendRecord(self.name()?, self.fields()?)
            }
            "extend" => ItemKind::Extend(self.name_and("=")?, self.members()?),
            "set" => ItemKind::Set {
                name: self.name_and(":")?,
                open,
                element: self.name_and("=")?,
                members: self.members()?,
            },
            "record" => ItemKind::Record {
                name: self.name()?,
                open,
                fields: self.shown_fields()?,
            },
            "function" => ItemKind::Function(self.function()?.into()),
            "switch" => {
                let name = self.name()?;
                let ty = self.eat(":").then(|| self.type_name()).transpose()?;
                self.expect("=")?;
                ItemKind::Switch(name, ty, self.postfix()?)
            }
            "doubt" => {
                let trigger = self.goal()?.into();
                self.expect("told")?;
                ItemKind::Doubt(trigger, self.token(Kind::Text, "a quoted text")?)
            }
            "power" => ItemKind::Power(Power {
                negated: self.eat("not"),
                switch: self.name()?,
                description: self.token(Kind::Text, "a quoted text")?,
            }),
            "table" => ItemKind::Table(self.table()?),
            "event" => {
                let (name, parameters) = (self.name()?, self.shown_fields()?);
                let results = if self.eat("returns") {
                    self.shown_fields()?
                } else {
                    Fields::default()
                };
                ItemKind::Event {
                    name,
                    parameters,
                    results,
                }
            }
            "process" | "observer" => ItemKind::Process(Process {
                is_host,
                ..self.process(keyword == "observer")?
            }),
            "deploy" => ItemKind::Deploy(self.deploy()?.into()),
            "property" => {
                ItemKind::Property(self.name_and(":")?, self.separated(",", Self::clause)?)
            }
            "mapping" => ItemKind::Mapping(self.name()?, self.mapping_body()?),
            "synthesize" => ItemKind::Synthesize(start, self.mapping_body()?),
            _ => ItemKind::Constraint(self.name()?, self.lines(Self::condition)?),
        };
        items.push(Item {
            kind,
            layer,
            span: self.since(start),
        });
        Ok(())
    }

    pub fn name_and(&mut self, symbol: &str) -> Parsed<Name> {
        let name = self.name()?;
        self.expect(symbol)?;
        Ok(name)
    }

    /// Without a quoted text after it, the word is a name.
    pub fn text_after(&mut self, word: &str) -> Parsed<Option<Name>> {
        (self.ahead(1).kind == Kind::Text && self.eat(word))
            .then(|| self.token(Kind::Text, "a quoted text"))
            .transpose()
    }

    fn members(&mut self) -> Parsed<Vec<Member>> {
        let member = |parser: &mut Self| {
            let name = parser.name()?;
            let mut count = None;
            if parser.eat("[") {
                count = Some(parser.size()?);
                parser.expect("]")?;
            }
            let shown = parser.text_after("shown")?;
            Ok(Member { name, count, shown })
        };
        match self.at("{") {
            true => self.enclosed("{", "}", member),
            false => self.separated("|", member),
        }
    }

    fn size(&mut self) -> Parsed<Size> {
        let span = self.span();
        match self.ahead(0).kind {
            Kind::Word => self.name().map(Size::Named),
            _ => Ok(Size::Literal(self.number()?, span)),
        }
    }

    pub fn type_name(&mut self) -> Parsed<TypeName> {
        let start = self.span();
        if !self.eat("[") {
            return Ok(TypeName::Named {
                name: self.name()?,
                optional: self.eat("?"),
            });
        }
        let element = self.nested(Self::type_name)?;
        self.expect(";")?;
        let length = self.size()?;
        self.expect("]")?;
        Ok(TypeName::List(element.into(), length, self.since(start)))
    }

    /// `(name: Type = default, …)`, which may be left out when there are none.
    pub fn fields(&mut self) -> Parsed<Vec<Field>> {
        if !self.at("(") {
            return Ok(Vec::new());
        }
        let mut by_name = false;
        self.enclosed("(", ")", |parser| {
            if parser.eat("..") {
                parser.expect(",")?;
                by_name = true;
            }
            let (name, ty) = (parser.name_and(":")?, parser.type_name()?);
            let default = parser.eat("=").then(|| parser.expr()).transpose()?;
            Ok(Field {
                shown: parser.text_after("shown")?,
                span: parser.since(name.span),
                name,
                ty,
                default,
                by_name,
            })
        })
    }

    fn shown_fields(&mut self) -> Parsed<Fields> {
        let fields = self.fields()?;
        let shown = self
            .eat("shown")
            .then(|| self.token(Kind::Text, "a quoted text"))
            .transpose()?;
        Ok(Fields { fields, shown })
    }

    fn table(&mut self) -> Parsed<Table> {
        let (name, key) = (self.name_and("(")?, self.type_name()?);
        self.expect(")")?;
        self.expect(":")?;
        let value = self.type_name()?;
        self.expect("=")?;
        let entries = match self.eat("in") {
            true => self.expect("order").map(|()| None)?,
            false => Some(self.enclosed("{", "}", |parser| {
                let key = parser.postfix()?;
                parser.expect(":")?;
                Ok((key, parser.name()?))
            })?),
        };
        Ok(Table {
            name,
            key,
            value,
            entries,
        })
    }

    fn function(&mut self) -> Parsed<Function> {
        let (name, parameters) = (self.name()?, self.fields()?);
        self.expect(":")?;
        let result = self.type_name()?;
        let formula = self.eat("=").then(|| self.expr()).transpose()?;
        let mut reveals = Vec::new();
        while formula.is_none() && self.eat("reveals") {
            reveals.push(Reveal {
                parameters: self.separated(",", Self::name)?,
                key: self.eat("to").then(|| self.postfix()).transpose()?,
            });
        }
        Ok(Function {
            name,
            parameters,
            result,
            formula,
            reveals,
        })
    }

    fn deploy(&mut self) -> Parsed<Deploy> {
        let (mut name, mut count) = (None, None);
        if self.is_ahead(1, "=") || self.is_ahead(1, "[") {
            name = Some(self.name()?);
            if self.eat("[") {
                count = Some(self.size()?);
                self.expect("]")?;
            }
            self.expect("=")?;
        }
        let first = self.call()?;
        Ok(Deploy {
            name,
            count,
            first,
            second: self.eat("on").then(|| self.call()).transpose()?,
        })
    }

    fn clause(&mut self) -> Parsed<Clause> {
        let binders = self.binders()?;
        let start = self.span();
        let claim = if self.eat("never") {
            Claim::Never(self.goal()?)
        } else if self.eat("always") {
            Claim::Always(self.goal()?)
        } else if self.eat("possible") {
            Claim::Possible(self.goal()?)
        } else if self.eat("after") {
            let first = self.goal()?;
            self.expect("possible")?;
            Claim::After(first.into(), self.goal()?)
        } else {
            return self.expected(
                "`never`, `always`, `possible` or `after`",
                "each clause of a property begins with one of these",
            );
        };
        Ok(Clause {
            binders,
            claim,
            span: self.since(start),
        })
    }

    fn goal(&mut self) -> Parsed<Trigger> {
        let (route, mut subject) = (self.route(), self.expr()?);
        let from = self.sender()?;
        if from.is_some() && (self.eat("=>") || self.eat("implies")) {
            let conclusion = self.expr()?;
            subject = Expr {
                span: self.since(subject.span),
                kind: ExprKind::Implies(subject.into(), conclusion.into()),
            };
        }
        Ok(Trigger {
            route,
            subject,
            from,
            guard: self.guard()?,
            without: self.left_out()?,
        })
    }

    /// `without Eve`, or `without {Eve, Mallory}`.
    fn left_out(&mut self) -> Parsed<Vec<Name>> {
        match self.eat("without") {
            true if self.at("{") => self.enclosed("{", "}", Self::name),
            true => self.separated("and", Self::name),
            false => Ok(Vec::new()),
        }
    }
}
