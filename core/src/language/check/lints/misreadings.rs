//! Warnings of text that is accepted, but probably does not mean what its author thinks.

use crate::language::check::Checker;
use crate::language::check::names::Global;
use crate::language::program::{Part, Type, Update};
use crate::language::syntax::ast::{self, Expr, ExprKind, MappingLine, Name};
use crate::text::source::{Problem, Span};
use crate::text::suggest::{did_you_mean, look_alike, one_of};
use crate::warnings;
use alloc::{
    collections::{BTreeMap, BTreeSet},
    format,
    string::String,
    vec::Vec,
};

/// Whether `short` is `long`, perhaps with letters left out after the first: `pwd` for `Password`.
fn abbreviates(short: &str, long: &str) -> bool {
    let (short, long) = (short.to_lowercase(), long.to_lowercase());
    let mut letters = long.chars();
    long.contains(&short)
        || short.contains(long.trim_end_matches('?'))
        || (short.chars().next() == long.chars().next()
            && short
                .chars()
                .all(|letter| letters.any(|other| other == letter)))
}

fn no_value(name: &Name, help: &str) -> Problem {
    warnings::accidental_variable(name.span, format!("`{}` is not a value", name.text), help)
}

impl Checker {
    /// A name that nothing uses, and that is no word for its field, was probably meant as a value.
    pub fn doubt_variable(&mut self, name: &Name, field: &str, ty: &Type, chosen: bool) {
        let word = name.text.trim_end_matches(|c: char| c.is_ascii_digit());
        let states = self
            .machine
            .iter()
            .flat_map(|machine| &self.program.machines[*machine].states);
        let mut holders = states.filter(|state| {
            state
                .parameters
                .iter()
                .any(|parameter| parameter.name == name.text)
        });
        let is_plain = word.chars().count() <= 2
            || word.starts_with('_')
            || abbreviates(word, field)
            || abbreviates(word, &format!("{ty}"));
        let problem = match holders.next().filter(|_| chosen) {
            _ if name.span.file != 0 => return,
            Some(state) => {
                warnings::other_states_parameter(name.span, &name.text, &state.declaration.name)
            }
            None if is_plain => return,
            None => no_value(
                name,
                "nothing uses it: declare the value, or write `_` for any value",
            ),
        };
        self.if_unused.insert(name.span, problem);
    }

    pub fn warn_of_unused_variables(&mut self) {
        let used: BTreeSet<_> = self.symbols.uses.values().collect();
        for (variable, problem) in core::mem::take(&mut self.if_unused) {
            if !used.contains(&variable) && !self.problems.has_errors() {
                self.problems.add(problem);
            }
        }
    }

    /// What else a pattern's variable is the name of, and how to mend that.
    fn other_meaning(&self, name: &Name) -> Option<(&'static str, String)> {
        if self.ended_binders.contains(&name.text) {
            let help = "a `for` covers one clause: repeat it before this one";
            return Some(("is outside its `for`", help.into()));
        }
        self.is_process(&name.text).then(|| {
            let nodes = one_of(self.program.nodes.iter().map(|node| node.name.as_str()));
            (
                "is a process, not a node",
                format!("name the node that runs it: {nodes}"),
            )
        })
    }

    pub fn is_process(&self, word: &str) -> bool {
        self.process_names.contains(word)
    }

    pub fn warn_of_double_writes(&mut self, written: &[ast::Update], updates: &[Vec<Update>]) {
        let mut seen = BTreeSet::new();
        for (written, updates) in written.iter().zip(updates) {
            let mut place = self.program.sources.quote(written.target.span);
            if written.kind != ast::UpdateKind::Assign {
                place = format!(
                    "{place}[{}]",
                    self.program.sources.quote(written.value.span)
                );
            }
            let cells = updates.iter().map(|update| {
                // Two keys that are written differently may well differ.
                let key = update
                    .address
                    .key
                    .as_ref()
                    .and(place.split(['[', ']']).nth(1));
                (update.address.cell, key.map(String::from))
            });
            if cells.filter(|cell| !seen.insert(cell.clone())).count() > 0 {
                self.problems
                    .add(warnings::double_write(written.target.span, place));
            }
        }
    }

    /// A change is undone by a second one to the same field or switch, or by its event's first rule.
    pub fn warn_of_lost_changes(&mut self, lines: &[MappingLine]) {
        let (mut changes, mut rewritten) = (BTreeMap::new(), BTreeSet::new());
        for line in lines {
            let lost: Vec<Span> = match line {
                MappingLine::Change(field, _) => {
                    let earlier =
                        changes.insert(self.program.sources.quote(field.span), field.span);
                    earlier.into_iter().collect()
                }
                MappingLine::Switch(name, _) => {
                    Vec::from_iter(changes.insert(name.text.clone(), name.span))
                }
                MappingLine::Rule(label, _) if rewritten.insert(&label.name.text) => {
                    let event = &label.name.text;
                    let own = changes.range(format!("{event}.")..format!("{event}/"));
                    own.map(|change| *change.1).collect()
                }
                _ => continue,
            };
            for span in lost {
                self.problems.add(warnings::replaced_line(span));
            }
        }
    }

    /// A formula is filled in as it stands, so `u != eve` also holds of what is no user at all.
    pub fn warn_of_wider_argument(&mut self, argument: &Expr, parameter: &Part) {
        let is_plain = match &argument.kind {
            ExprKind::Name(_) | ExprKind::Field(..) | ExprKind::Index(..) => true,
            ExprKind::Call(call) => matches!(
                self.globals.get(&call.name.text),
                Some((_, Some(Global::Table(..))))
            ),
            _ => false,
        };
        let Some(allowed) = parameter
            .ty
            .values()
            .filter(|_| is_plain && argument.span.file == 0)
        else {
            return;
        };
        let given = self.aside(|checker| checker.infer(argument)).0;
        let Some(outside) = given.and_then(|it| (it.ty.values()? - allowed).iter().last()) else {
            return;
        };
        let sources = &self.program.sources;
        let (text, around) = (sources.quote(argument.span), sources.quote(self.scope));
        let tests = ["in ", "not in ", "= none", "!= none"];
        if !tests
            .iter()
            .any(|test| around.contains(&format!("{text} {test}")))
        {
            let value = self.program.value_name(outside);
            self.problems.add(warnings::wider_argument(
                argument.span,
                text,
                value,
                &parameter.ty,
            ));
        }
    }

    /// `P => Q` is true wherever `P` is false, which is rarely what one looks for.
    pub fn warn_of_sought_implication(&mut self, sought: &Expr) {
        if matches!(sought.kind, ExprKind::Implies(..)) {
            self.problems.add(warnings::sought_implication(sought.span));
        }
    }

    /// A misspelt value in a pattern is a variable, which matches everything.
    pub fn warn_if_misspelt(&mut self, name: &Name, field: &str, ty: &Type) {
        // A printed mapping names each variable after its field.
        if name.text.trim_end_matches('_') == field.trim_end_matches('_') || name.span.file != 0 {
            return;
        }
        if let Some((meaning, help)) = self.other_meaning(name) {
            let why = format!("`{}` {meaning}", name.text);
            return self
                .problems
                .add(warnings::accidental_variable(name.span, why, help));
        }
        let values = ty.values().unwrap_or_default().iter();
        let locals = self
            .locals
            .iter()
            .map(|local| local.0.as_str())
            .filter(|local| local.len() > 2);
        // `x` and `x2` beside `x1` are meant as other names.
        let is_digit = |c: char| c.is_ascii_digit();
        let numbered = |other: &str| {
            let stem = other.trim_end_matches(is_digit);
            stem == name.text
                || (stem == name.text.trim_end_matches(is_digit) && self.local(other).is_some())
        };
        let known: Vec<&str> = values
            .map(|value| self.program.value_name(value))
            .chain(locals)
            .filter(|other| !numbered(other))
            .collect();
        if let Some(help) = known.iter().find_map(|value| look_alike(&name.text, value)) {
            self.reject(name.span, no_value(name, &help).message, help);
        } else if let Some(help) = did_you_mean(&name.text, known) {
            self.problems.add(no_value(name, &help));
        }
    }
}
