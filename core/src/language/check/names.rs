//! Declaring and looking up names. Both leave a record for the editor.

use super::{Checker, Typed};
use crate::language::program::{Term, Type, Value, ValueSet, Variable, tuple_count, tuples};
use crate::language::syntax::ast::{self, Binder, Name};
use crate::report::TokenClass;
use crate::text::limits;
use crate::text::source::{Problem, Span};
use crate::text::suggest::did_you_mean;
use crate::warnings;
use alloc::{collections::BTreeMap, format, rc::Rc, string::String, sync::Arc, vec::Vec};

pub type Namespace<T> = BTreeMap<String, (Span, T)>;

/// The span of what is built in.
pub const NOWHERE: Span = Span {
    file: usize::MAX,
    start: 0,
    end: 0,
};

#[derive(Clone, Debug)]
pub enum Global {
    /// With the name of its type.
    Value(Value, Arc<str>),
    /// With the types of its keys and values.
    Table(usize, Type, Type),
    Function(usize),
    Formula(Rc<ast::Function>),
    Switch(usize),
    Set(Type),
    Number(usize),
}

#[derive(Clone, Debug)]
pub enum Local {
    Value(Typed),
    /// A map or a set.
    Collection(Variable),
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub class: TokenClass,
    pub declaration: Span,
    /// Where a local name can be used.
    pub scope: Option<Span>,
}

#[derive(Debug, Default)]
pub struct Symbols {
    /// By the span of the name in its declaration.
    pub declared: BTreeMap<Span, Symbol>,
    /// From each use to that span.
    pub uses: BTreeMap<Span, Span>,
    /// Values that no text spells out, such as `session1`.
    pub generated: Vec<Symbol>,
}

impl Symbols {
    pub(super) fn declare(
        &mut self,
        name: &Name,
        class: TokenClass,
        declaration: Span,
        scope: Option<Span>,
    ) {
        self.declared.entry(name.span).or_insert_with(|| Symbol {
            name: name.text.clone(),
            class,
            declaration,
            scope,
        });
    }

    pub(super) fn refer(&mut self, name: &Name, definition: Span) {
        self.uses.insert(name.span, definition);
    }
}

/// A formula or a record, while it cannot be used yet.
pub struct Undeclared {
    name: String,
    what: &'static str,
    span: Span,
}

impl Undeclared {
    pub fn of(item: &ast::Item) -> Option<Undeclared> {
        let (name, what) = match &item.kind {
            ast::ItemKind::Function(it) if it.formula.is_some() => (&it.name, "formula"),
            ast::ItemKind::Record { name, .. } => (name, "record"),
            _ => return None,
        };
        Some(Undeclared {
            name: name.text.clone(),
            what,
            span: item.span,
        })
    }

    fn problem(&self, used: Span) -> Problem {
        let Undeclared { name, what, span } = self;
        match span.file == used.file && (span.start..span.end).contains(&used.start) {
            true => Problem::error(used, format!("a {what} cannot use itself"))
                .help(format!("`{name}` is written out wherever it is used, so it must be finite; spell out each level")),
            false => Problem::error(used, format!("the {what} `{name}` is declared after this"))
                .help(format!("move it up; a {what} cannot use itself, not even through another")),
        }
    }
}

/// Selects one of the checker's namespaces.
pub type Select<T> = fn(&mut Checker) -> &mut Namespace<T>;

impl Checker {
    pub(super) fn declared_twice(&mut self, name: &Name, earlier: Span) {
        // Only the model can be mended, whichever of the two was read first.
        if name.span.file != 0 && earlier.file == 0 {
            let own = Name {
                span: earlier,
                ..name.clone()
            };
            return self.declared_twice(&own, name.span);
        }
        let place = (earlier != NOWHERE).then(|| self.program.sources.place(earlier));
        let help = match place {
            None => "it is built in; choose another name".into(),
            Some(place) => match place.library {
                Some(library) => {
                    format!("the library `{library}` declares it too; choose another name")
                }
                None => format!(
                    "it is also declared on line {}; rename one of the two",
                    place.line
                ),
            },
        };
        self.reject(
            name.span,
            format!("`{}` is declared twice", name.text),
            help,
        );
    }

    pub(super) fn define<T>(
        &mut self,
        select: Select<T>,
        name: &Name,
        class: TokenClass,
        declaration: Span,
        meaning: T,
    ) {
        self.symbols.declare(name, class, declaration, None);
        match select(self).get(&name.text).map(|entry| entry.0) {
            Some(earlier) => self.declared_twice(name, earlier),
            None => drop(select(self).insert(name.text.clone(), (name.span, meaning))),
        }
    }

    pub(super) fn look_up<T: Clone>(
        &mut self,
        select: Select<T>,
        name: &Name,
        what: &str,
    ) -> Option<T> {
        if let Some((definition, meaning)) = select(self).get(&name.text).cloned() {
            self.symbols.refer(name, definition);
            return Some(meaning);
        }
        let known: Vec<String> = if self.problems.is_full() {
            Vec::new()
        } else {
            select(self).keys().cloned().collect()
        };
        self.unknown(name, what, &known)
    }

    pub(super) fn unknown<T>(&mut self, name: &Name, what: &str, known: &[String]) -> Option<T> {
        let is_pending = |it: &&Undeclared| {
            it.name == name.text
                && !self.globals.contains_key(&it.name)
                && !self.types.contains_key(&it.name)
        };
        if let Some(pending) = self.undeclared.iter().find(is_pending) {
            return self.fail(pending.problem(name.span));
        }
        let known = || known.iter().map(String::as_str);
        let help = match known().count() {
            1..=8 => format!("it could be {}", crate::text::suggest::one_of(known())),
            _ => "declare it, or check its spelling".into(),
        };
        let problem =
            Problem::error(name.span, format!("there is no {what} `{}`", name.text)).help(help);
        self.fail(problem.or_better(did_you_mean(&name.text, known())))
    }

    pub(super) fn local(&self, name: &str) -> Option<&(String, Span, Option<Local>)> {
        self.locals.iter().rfind(|local| local.0 == name)
    }

    pub(super) fn global_value(&self, name: &str) -> Option<Value> {
        match self.globals.get(name) {
            Some((_, Some(Global::Value(value, _)))) => Some(*value),
            _ => None,
        }
    }

    /// A library's own variables hide the values of the model, which its author could not know.
    pub(super) fn is_bound(&self, name: &str) -> bool {
        let hidden = || self.scope.file != 0 && self.globals[name].0.file == 0;
        self.local(name).is_some() || (self.global_value(name).is_some() && !hidden())
    }

    /// Hiding another name is an error: in a pattern it would change what is matched.
    pub(super) fn bind(&mut self, name: &Name, declaration: Span, local: Option<Local>) {
        if self.is_bound(&name.text) {
            let earlier = self
                .local(&name.text)
                .map(|local| local.1)
                .or(self.globals.get(&name.text).map(|global| global.0));
            self.declared_twice(name, earlier.unwrap_or(NOWHERE));
        }
        self.symbols
            .declare(name, TokenClass::Name, declaration, Some(self.scope));
        self.locals.push((name.text.clone(), name.span, local));
    }

    pub(super) fn bind_terms(
        &mut self,
        name: &Name,
        terms: impl IntoIterator<Item = Term>,
        ty: &Type,
    ) {
        let typed = Typed {
            terms: terms.into_iter().collect(),
            ty: ty.clone(),
        };
        self.bind(name, name.span, Some(Local::Value(typed)));
    }

    /// Locals that `inner` declares end with it.
    pub(super) fn scoped<T>(&mut self, scope: Span, inner: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, outer) = (
            self.locals.len(),
            core::mem::replace(&mut self.scope, scope),
        );
        let result = inner(self);
        self.locals.truncate(depth);
        self.scope = outer;
        result
    }

    pub(super) fn is_range(&self, name: &str) -> bool {
        self.types.contains_key(name)
            || matches!(self.globals.get(name), Some((_, Some(Global::Set(_)))))
    }

    pub(super) fn range_names(&self) -> Vec<String> {
        let names = self.types.keys().chain(self.globals.keys());
        names.filter(|name| self.is_range(name)).cloned().collect()
    }

    /// The values of a type or of a constant set.
    pub(super) fn range(&mut self, name: &Name) -> Option<Type> {
        if let Some((definition, Some(Global::Set(ty)))) = self.globals.get(&name.text).cloned() {
            self.symbols.refer(name, definition);
            return Some(ty);
        }
        if let Some(nodes) = self
            .roles
            .get(&name.text)
            .filter(|_| !self.types.contains_key(&name.text))
        {
            return Some(super::declarations::types::scalar(
                "Node",
                nodes.iter().copied(),
            ));
        }
        let ty = self.look_up(|checker| &mut checker.types, name, "type or set")??;
        self.plain_values(&ty, name.span).map(|_| ty)
    }

    pub(super) fn plain_values(&mut self, ty: &Type, span: Span) -> Option<ValueSet> {
        ty.values().or_else(|| {
            self.error(
                span,
                format!("`{ty}` is not a type of plain values"),
                "a record or a list cannot be used here",
            )
        })
    }

    /// Runs `body` once for each combination of the binders' values, until it fails.
    pub(super) fn for_each<T>(
        &mut self,
        binders: &[Binder],
        scope: Span,
        mut body: impl FnMut(&mut Self, &[Value]) -> Option<T>,
    ) -> Option<Vec<T>> {
        let ranges = super::all_of(binders.iter().map(|binder| self.range(&binder.range)))?;
        let domains: Vec<ValueSet> = ranges.iter().filter_map(Type::values).collect();
        for (binder, domain) in binders.iter().zip(&domains) {
            // A library's open set may well be left empty.
            if domain.is_empty() && binder.range.span.file == 0 {
                let range = &binder.range;
                self.problems.add(warnings::empty_range(
                    range.span,
                    &range.text,
                    "ranges over",
                ));
            }
        }
        self.spend(tuple_count(domains.iter().copied()), scope)?;
        let each = tuples(domains).map(|values| {
            self.scoped(scope, |checker| {
                for ((binder, ty), value) in binders.iter().zip(&ranges).zip(&values) {
                    checker.bind_terms(&binder.name, [Term::Constant(*value)], ty);
                }
                body(checker, &values)
            })
        });
        each.collect()
    }

    /// Counts work against the limit on the size of the expanded model.
    pub(super) fn spend(&mut self, terms: usize, span: Span) -> Option<()> {
        let was_within = self.terms_made <= limits::TERMS;
        self.terms_made = self.terms_made.saturating_add(terms);
        was_within.then_some(())?;
        self.within_limit(
            self.terms_made,
            limits::TERMS,
            span,
            "terms once `for`, `all` and `some` are expanded",
        )
    }
}
