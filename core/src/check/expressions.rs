//! Expressions to terms, with their types.

use super::names::{Global, Local};
use super::patterns::{Omitted, Piece};
use super::types::{boolean, scalar};
use super::{Checker, Typed, all_of};
use crate::program::{Address, Key, NONE, Part, Term, Type, UNDEFINED, Value, ValueSet, Variable};
use crate::report::TokenClass;
use crate::source::Span;
use crate::suggest::one_of;
use crate::syntax::ast::{Call, Expr, ExprKind, Name};
use alloc::{
    boxed::Box,
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

impl Variable {
    /// Its value, or that of its entry for `key`.
    pub(super) fn read(&self, key: Option<Term>) -> Typed {
        let stride = self.ty.width();
        let key = key.zip(self.key_values()).map(|(term, among)| Key {
            term,
            among,
            stride,
        });
        let cell = |offset| {
            Term::Read(Box::new(Address {
                cell: self.first_cell + offset,
                key: key.clone(),
            }))
        };
        Typed {
            terms: (0..stride).map(cell).collect(),
            ty: self.ty.clone(),
        }
    }

    pub(super) fn as_local(&self) -> Local {
        match self.keys {
            Some(_) => Local::Collection(self.clone()),
            None => Local::Value(self.read(None)),
        }
    }
}

/// Whether some value is of both types. `none` counts only when it is all that one of them has.
pub fn can_meet(a: &Type, b: &Type) -> bool {
    match (a, b) {
        (Type::Scalar { values: a, .. }, Type::Scalar { values: b, .. }) => {
            let none = ValueSet::only(NONE);
            !((*a & *b) - none).is_empty() || ((*a - *b).is_empty() || (*b - *a).is_empty())
        }
        (Type::List(a, length), Type::List(b, other)) => {
            length == other && a.width() == b.width() && can_meet(a, b)
        }
        (Type::Record { record: a, .. }, Type::Record { record: b, .. }) => a.name == b.name,
        _ => false,
    }
}

fn is_literal(expr: &Expr) -> bool {
    expr.is_none() || matches!(expr.kind, ExprKind::List(_))
}

impl Checker {
    pub(super) fn condition(&mut self, expr: &Expr) -> Option<Term> {
        self.plain(expr, &boolean())
    }

    pub(super) fn plain(&mut self, expr: &Expr, ty: &Type) -> Option<Term> {
        self.expect(expr, ty)?.pop()
    }

    pub(super) fn constant(&mut self, expr: &Expr, ty: &Type) -> Option<Vec<Value>> {
        let values: Option<Vec<Value>> =
            self.expect(expr, ty)?.iter().map(Term::constant).collect();
        match values {
            Some(values)
                if values
                    .iter()
                    .zip(ty.domains())
                    .all(|(value, domain)| domain.contains(*value)) =>
            {
                Some(values)
            }
            _ => self.error(
                expr.span,
                format!("this must be a constant of the type `{ty}`"),
                "write a value's name",
            ),
        }
    }

    pub(super) fn expect(&mut self, expr: &Expr, ty: &Type) -> Option<Vec<Term>> {
        let mut pieces = Vec::new();
        self.destructure(expr, Part::whole(ty.clone()), Omitted::Default, &mut pieces)?;
        let terms = all_of(pieces.into_iter().map(|piece| match piece {
            Piece::Values(values) => Some(values.into_iter().map(Term::Constant).collect()),
            Piece::Written(expr, part) => self.convert(expr, &part.ty),
            Piece::Free(_, span) => self.error(
                span,
                "a field cannot be left free here",
                "give each field a value",
            ),
        }))?;
        Some(terms.concat())
    }

    /// For an expression that is no literal of a record or a list.
    pub(super) fn convert(&mut self, expr: &Expr, ty: &Type) -> Option<Vec<Term>> {
        if let ExprKind::If(parts) = &expr.kind {
            let (test, yes, no) = (
                self.condition(&parts[0]),
                self.expect(&parts[1], ty),
                self.expect(&parts[2], ty),
            );
            let test = test?;
            self.spend(test.size() * ty.width(), expr.span)?;
            return Some(
                yes?.into_iter()
                    .zip(no?)
                    .map(|(yes, no)| Term::If(Box::new([test.clone(), yes, no])))
                    .collect(),
            );
        }
        let typed = self.infer(expr)?;
        self.coerce(typed, ty, expr.span)
    }

    fn coerce(&mut self, typed: Typed, to: &Type, span: Span) -> Option<Vec<Term>> {
        let Typed { mut terms, ty } = typed;
        if !can_meet(&ty, to) {
            let help = match to.values() {
                Some(values) => format!(
                    "use {}",
                    one_of(values.iter().map(|value| self.program.value_name(value)))
                ),
                None => match to {
                    Type::List(_, length) => {
                        format!("write a list, such as `[x{}]`", ", none".repeat(length - 1))
                    }
                    _ => format!("use a value of the type `{to}`"),
                },
            };
            return self.error(
                span,
                format!("this is of the type `{ty}`, but `{to}` is needed here"),
                help,
            );
        }
        match (ty, to) {
            (
                Type::Record {
                    optional: false, ..
                },
                Type::Record { optional: true, .. },
            ) => terms.insert(0, Term::TRUE),
            (
                Type::Record { optional: true, .. },
                Type::Record {
                    optional: false, ..
                },
            ) => {
                let present = Term::equal(terms.remove(0), Term::TRUE);
                terms[0] = Term::If(Box::new([
                    present,
                    terms[0].clone(),
                    Term::Constant(UNDEFINED),
                ]));
            }
            _ => {}
        }
        Some(terms)
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> Option<Typed> {
        match self.resolve(expr)? {
            Local::Value(typed) => self.spend(typed.terms.len(), expr.span).map(|()| typed),
            Local::Collection(Variable {
                name, is_set: true, ..
            }) => self.error(
                expr.span,
                format!("`{name}` is a set, not one value"),
                format!("ask `x in {name}`, or change it with `+=` and `-=`"),
            ),
            Local::Collection(Variable { name, .. }) => self.error(
                expr.span,
                format!("`{name}` is a map, not one value"),
                format!("give it a key: `{name}[key]`"),
            ),
        }
    }

    fn infer_plain(&mut self, expr: &Expr) -> Option<(Term, Type)> {
        let Typed { mut terms, ty } = self.infer(expr)?;
        self.plain_values(&ty, expr.span)?;
        Some((terms.pop()?, ty))
    }

    pub(super) fn resolve(&mut self, expr: &Expr) -> Option<Local> {
        let misplaced = |checker: &mut Self, what: &str, help: &str| {
            checker.error(expr.span, format!("{what} cannot stand here"), help)
        };
        match &expr.kind {
            ExprKind::Name(name) => self.resolve_name(name),
            ExprKind::Field(base, field) => self.resolve_field(base, field),
            ExprKind::Index(base, index) => self.resolve_index(base, index).map(Local::Value),
            ExprKind::Call(call) => self.resolve_call(call, expr).map(Local::Value),
            ExprKind::If(parts) => {
                let [(_, yes), (_, no)] =
                    [self.infer_plain(&parts[1])?, self.infer_plain(&parts[2])?];
                let ty = scalar(&yes.to_string(), (yes.values()? | no.values()?).iter());
                Some(Local::Value(Typed {
                    terms: self.convert(expr, &ty)?,
                    ty,
                }))
            }
            ExprKind::Number(_) => misplaced(
                self,
                "a number",
                "numbers only size types and index lists; use a value's name",
            ),
            ExprKind::Wildcard => misplaced(
                self,
                "`_`",
                "it leaves a field of a pattern free; write a value",
            ),
            ExprKind::List(_) => misplaced(self, "a list", "write a plain value"),
            ExprKind::Set(_) => misplaced(self, "a set", "a set follows `in`"),
            ExprKind::Any => misplaced(
                self,
                "`any`",
                "it fills a field in a mapping; in a pattern, write `_`",
            ),
            ExprKind::Echo(_) => misplaced(self, "`echo`", "it fills a result field in a mapping"),
            ExprKind::Decision { .. } => {
                misplaced(self, "`?`", "it fills a field in the `synthesize` block")
            }
            ExprKind::Unmapped => misplaced(
                self,
                "`unmapped`",
                "it follows the `->` of a mapping's rule",
            ),
            _ => Some(Local::Value(Typed {
                terms: vec![self.logic(expr)?],
                ty: boolean(),
            })),
        }
    }

    fn logic(&mut self, expr: &Expr) -> Option<Term> {
        Some(match &expr.kind {
            ExprKind::Not(inner) => self.condition(inner)?.negated(),
            ExprKind::And(parts) => {
                Term::And(all_of(parts.iter().map(|part| self.condition(part)))?)
            }
            ExprKind::Or(parts) => Term::Or(all_of(parts.iter().map(|part| self.condition(part)))?),
            ExprKind::Implies(premise, conclusion) => {
                let (premise, conclusion) = (self.condition(premise), self.condition(conclusion));
                Term::Or(vec![premise?.negated(), conclusion?])
            }
            ExprKind::Equal(left, right) if is_literal(left) => self.equality(right, left)?,
            ExprKind::Equal(left, right) => self.equality(left, right)?,
            ExprKind::In(member, set) => self.membership(member, set)?,
            ExprKind::Knows(node, value) => {
                let (node, (term, ty)) = (
                    self.plain(node, &self.node_type()?),
                    self.infer_plain(value)?,
                );
                if ty.values()?.among(self.program.data) == 0 {
                    return self.error(
                        value.span,
                        "everybody knows this value",
                        format!("declare `{ty}` with `data` instead of `type`"),
                    );
                }
                Term::Knows(Box::new([node?, term]))
            }
            ExprKind::At(owner, state) => self.state_test(owner, state)?,
            ExprKind::Quantified { all, binder, body } => {
                let cases =
                    self.for_each(core::slice::from_ref(binder), expr.span, |checker, _| {
                        checker.condition(body)
                    })?;
                if *all {
                    Term::And(cases)
                } else {
                    Term::Or(cases)
                }
            }
            _ => return None,
        })
    }

    fn equality(&mut self, left: &Expr, right: &Expr) -> Option<Term> {
        let typed = self.infer(left)?;
        let ty = match &typed.ty {
            Type::Record { optional: true, .. } if right.is_none() => {
                return Some(Term::equal(typed.terms[0].clone(), Term::Constant(NONE)));
            }
            Type::Record { record, .. } => Type::Record {
                record: record.clone(),
                optional: true,
            },
            other => other.clone(),
        };
        let sides = self
            .coerce(typed, &ty, left.span)?
            .into_iter()
            .zip(self.expect(right, &ty)?);
        let mut tests: Vec<Term> = sides
            .map(|(left, right)| Term::equal(left, right))
            .collect();
        if tests.len() == 1 {
            tests.pop()
        } else {
            Some(Term::And(tests))
        }
    }

    fn membership(&mut self, member: &Expr, set: &Expr) -> Option<Term> {
        match &set.kind {
            ExprKind::Set(options) => {
                let (term, ty) = self.infer_plain(member)?;
                self.spend(term.size() * options.len(), set.span)?;
                let tests = options
                    .iter()
                    .map(|option| Some(Term::equal(term.clone(), self.plain(option, &ty)?)));
                Some(Term::Or(all_of(tests)?))
            }
            ExprKind::Name(name) if self.local(&name.text).is_none() => {
                let range = self.range(name)?;
                Some(Term::In(
                    self.plain(member, &range)?.into(),
                    range.values()?,
                ))
            }
            _ => Some(Term::equal(self.set_entry(set, member)?, Term::TRUE)),
        }
    }

    /// The cell that says whether `member` is in a set variable.
    pub(super) fn set_entry(&mut self, set: &Expr, member: &Expr) -> Option<Term> {
        match self.resolve(set)? {
            Local::Collection(variable) if variable.is_set => {
                let key = self.plain(member, variable.keys.as_ref()?)?;
                variable.read(Some(key)).terms.pop()
            }
            _ => self.error(
                set.span,
                "this is not a set",
                "declare one with `var NAME: set of TYPE`",
            ),
        }
    }

    fn resolve_name(&mut self, name: &Name) -> Option<Local> {
        if let Some((_, definition, local)) = self.local(&name.text).cloned() {
            self.symbols.refer(name, definition);
            return local;
        }
        if self.events.contains_key(&name.text) && !self.globals.contains_key(&name.text) {
            return self.error(
                name.span,
                format!("`{}` is an event, not a value", name.text),
                format!("a label is written `{}(…)`", name.text),
            );
        }
        if !self.globals.contains_key(&name.text) && !self.problems.is_full() {
            let word = &name.text;
            if self.types.contains_key(word) {
                return self.error(
                    name.span,
                    format!("`{word}` is a type, not a value"),
                    format!("write `all x in {word}: …` or `some x in {word}: …`"),
                );
            }
            if self
                .symbols
                .declared
                .values()
                .any(|symbol| symbol.class == TokenClass::Process && symbol.name == *word)
            {
                let nodes = one_of(self.program.nodes.iter().map(|node| node.name.as_str()));
                return self.error(
                    name.span,
                    format!("`{word}` is a process, not a node"),
                    format!("name the node that runs it: {nodes}"),
                );
            }
            let known: Vec<String> = self
                .locals
                .iter()
                .map(|local| &local.0)
                .chain(self.globals.keys())
                .cloned()
                .collect();
            return self.unknown(name, "value or variable", &known);
        }
        match self.look_up(|checker| &mut checker.globals, name, "value")?? {
            Global::Value(value, ty) => Some(Local::Value(Typed {
                terms: vec![Term::Constant(value)],
                ty: scalar(&ty, [value]),
            })),
            Global::Table(..) => self.error(
                name.span,
                format!("`{}` is a table, not one value", name.text),
                format!("look a key up: `{}(key)`", name.text),
            ),
            _ => self.error(
                name.span,
                format!("`{}` is not a value", name.text),
                "a set follows `in`, and a number sizes a type",
            ),
        }
    }

    fn resolve_call(&mut self, call: &Call, expr: &Expr) -> Option<Typed> {
        let name = &call.name;
        if let Some((_, Some(ty @ Type::Record { .. }))) = self.types.get(&name.text).cloned() {
            return Some(Typed {
                terms: self.expect(expr, &ty)?,
                ty,
            });
        }
        if self.events.contains_key(&name.text) {
            return self.error(
                call.span,
                "a label cannot be part of an expression",
                "write the label alone, and add conditions after `if`",
            );
        }
        let Some((definition, Some(Global::Table(table, key_type, ty)))) =
            self.globals.get(&name.text).cloned()
        else {
            if let Some((_, None)) = self.globals.get(&name.text) {
                return None;
            }
            let known: Vec<String> = self
                .program
                .tables
                .iter()
                .map(|table| &table.name)
                .chain(self.events.keys())
                .cloned()
                .collect();
            return self.unknown(name, "event, table or record", &known);
        };
        self.symbols.refer(name, definition);
        let ([(None, key)], None) = (&call.arguments.list[..], &call.results) else {
            return self.error(
                call.span,
                "a table takes one key",
                format!("write `{}(key)`", name.text),
            );
        };
        let term = match self.plain(key, &key_type)? {
            Term::Constant(key) => {
                Term::Constant(self.program.tables[table].entries[usize::from(key)])
            }
            key => Term::Lookup(table, key.into()),
        };
        Some(Typed {
            terms: vec![term],
            ty,
        })
    }

    fn resolve_index(&mut self, base: &Expr, index: &Expr) -> Option<Typed> {
        match self.resolve(base)? {
            Local::Collection(variable) if !variable.is_set => {
                let key = self.plain(index, variable.keys.as_ref()?)?;
                self.spend(key.size() * variable.ty.width(), index.span)?;
                Some(variable.read(Some(key)))
            }
            Local::Value(Typed { terms, ty }) => {
                let item = self.list_item(&Part::whole(ty), index)?;
                Some(Typed {
                    terms: terms[item.slots()].to_vec(),
                    ty: item.ty,
                })
            }
            Local::Collection(set) => self.error(
                base.span,
                "a set has no entries to look up",
                format!("ask `x in {}`", set.name),
            ),
        }
    }

    fn resolve_field(&mut self, base: &Expr, field: &Name) -> Option<Local> {
        if let Some(name) = base
            .as_name()
            .filter(|name| self.local(&name.text).is_none())
        {
            // In a constraint, `a.m` is bound as one name.
            if let Some((_, _, local)) = self.local(&format!("{}.{}", name.text, field.text)) {
                return local.clone();
            }
            if self.may_read_others || self.owners.contains_key(&name.text) {
                return self.foreign_variable(base, field);
            }
        }
        let Typed { terms, ty } = self.infer(base)?;
        let part = self.record_field(&Part::whole(ty), field)?;
        Some(Local::Value(Typed {
            terms: terms[part.slots()].to_vec(),
            ty: part.ty,
        }))
    }

    fn machines_of(&mut self, owner: &Expr) -> Option<Vec<usize>> {
        let Some(name) = owner.as_name() else {
            return self.error(
                owner.span,
                "this is not the name of a node or an observer",
                "write one, as in `Eve at SecretLearned`",
            );
        };
        let machines = self.look_up(|checker| &mut checker.owners, name, "node or observer")?;
        if !self.may_read_others {
            return self.error(
                name.span,
                "a process cannot look into a node or an observer",
                "only properties and observers can; a process names its own variables directly",
            );
        }
        // A node with an error has no machine.
        (!machines.is_empty()).then_some(machines)
    }

    fn foreign_variable(&mut self, owner: &Expr, field: &Name) -> Option<Local> {
        let machines = self.machines_of(owner)?;
        let variables = || {
            machines
                .iter()
                .flat_map(|machine| &self.program.machines[*machine].variables)
        };
        match variables()
            .find(|variable| variable.name == field.text)
            .cloned()
        {
            Some(variable) => {
                self.symbols.refer(field, variable.name_span);
                Some(variable.as_local())
            }
            None => {
                let known: Vec<String> =
                    variables().map(|variable| variable.name.clone()).collect();
                self.unknown(field, "variable", &known)
            }
        }
    }

    fn state_test(&mut self, owner: &Expr, state: &Name) -> Option<Term> {
        let mut known = Vec::new();
        for machine in self.machines_of(owner)? {
            let machine = &self.program.machines[machine];
            if let Some(index) = machine
                .states
                .iter()
                .position(|other| other.declaration.name == state.text)
            {
                self.symbols
                    .refer(state, machine.states[index].declaration.name_span);
                return Some(Term::At(machine.control, index));
            }
            known.extend(
                machine
                    .states
                    .iter()
                    .map(|state| state.declaration.name.clone()),
            );
        }
        self.unknown(state, "state", &known)
    }
}
