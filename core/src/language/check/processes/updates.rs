//! What a transition does: the variables that it sets, and the state that it leads to.

use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Expr, ExprKind, UpdateKind};
use alloc::{format, string::String, vec, vec::Vec};

/// The slots of an optional record admit `none`, but only when it is absent. One that is there
/// with a field outside its type becomes undefined, so that it cannot be stored.
fn whole_or_undefined(mut values: Vec<Term>, ty: &Type) -> Vec<Term> {
    for (slot, declared) in ty.slots("").iter().enumerate() {
        let Some(inner) = &declared.guards else {
            continue;
        };
        let fields = values[slot + 1..].iter().zip(inner);
        let whole = Term::And(
            fields
                .map(|(value, domain)| Term::In(value.clone().into(), *domain))
                .collect(),
        );
        let fits = Term::Or(vec![values[slot].clone().negated(), whole]);
        values[slot] = Term::If([fits, values[slot].clone(), Term::Constant(UNDEFINED)].into());
    }
    values
}

fn stores(terms: Vec<Term>, values: Vec<Term>, domains: Vec<ValueSet>) -> Option<Vec<Update>> {
    let store = |((place, value), domain)| match place {
        Term::Read(address) => Some(Update {
            address: *address,
            value,
            domain,
        }),
        _ => None,
    };
    terms
        .into_iter()
        .zip(values)
        .zip(domains)
        .map(store)
        .collect()
}

impl Checker {
    pub fn update(&mut self, machine: usize, written: &ast::Update) -> Option<Vec<Update>> {
        let updates = match written.kind {
            UpdateKind::Assign => {
                let place = self.infer(&written.target)?;
                stores(
                    place.terms,
                    whole_or_undefined(self.expect(&written.value, &place.ty)?, &place.ty),
                    place.ty.domains(),
                )
            }
            kind => {
                let mark = Term::Constant(if kind == UpdateKind::Insert {
                    TRUE
                } else {
                    NONE
                });
                stores(
                    vec![self.set_entry(&written.target, &written.value)?],
                    vec![mark],
                    vec![ValueSet::ALL],
                )
            }
        };
        let machine = &self.program.machines[machine];
        let own = machine.control + 1..machine.arguments.start;
        updates
            .filter(|updates| {
                updates
                    .iter()
                    .all(|update| own.contains(&update.address.cell))
            })
            .or_else(|| {
                self.error(
                    written.target.span,
                    "this is not a variable of this process",
                    "only what the process declares with `var` can change",
                )
            })
    }

    pub fn target(&mut self, machine: usize, expr: &Expr) -> Option<Target> {
        let (name, arguments) = match &expr.kind {
            ExprKind::If(parts) => {
                let (test, yes, no) = (
                    self.condition(&parts[0]),
                    self.target(machine, &parts[1]),
                    self.target(machine, &parts[2]),
                );
                return Some(Target::If(test?, yes?.into(), no?.into()));
            }
            ExprKind::Name(name) => (name, &[][..]),
            ExprKind::Call(call) if call.results.is_none() => {
                (&call.name, &call.arguments.list[..])
            }
            _ => {
                return self.error(
                    expr.span,
                    "this is not a state",
                    "after `->` comes a state, or `if … then STATE else STATE`",
                );
            }
        };
        let states = &self.program.machines[machine].states;
        let Some(index) = states
            .iter()
            .position(|state| state.declaration.name == name.text)
        else {
            let known: Vec<String> = states
                .iter()
                .map(|state| state.declaration.name.clone())
                .collect();
            return self.unknown(name, "state", &known);
        };
        self.symbols
            .refer(name, states[index].declaration.name_span);
        let parameters = states[index].parameters.clone();
        let in_order = arguments
            .iter()
            .zip(&parameters)
            .all(|((label, _), parameter)| {
                label
                    .as_ref()
                    .is_none_or(|label| label.text == parameter.name)
            });
        if arguments.len() != parameters.len() || !in_order {
            let names: Vec<&str> = parameters
                .iter()
                .map(|parameter| parameter.name.as_str())
                .collect();
            return self.error(
                expr.span,
                format!("these values do not fit the state `{}`", name.text),
                format!("it takes ({}), in that order", names.join(", ")),
            );
        }
        let updates = parameters
            .iter()
            .zip(arguments)
            .map(|(parameter, (_, value))| {
                stores(
                    parameter.read(None).terms,
                    whole_or_undefined(self.expect(value, &parameter.ty)?, &parameter.ty),
                    parameter.ty.domains(),
                )
            });
        Some(Target::State(
            index,
            all_of(updates)?.into_iter().flatten().collect(),
        ))
    }
}
