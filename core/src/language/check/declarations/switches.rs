//! Switches: settings that the model, a mapping or the space decides.
//!
//! A switch that no mapping sets is a constant. A transition that reads any other is expanded,
//! as by `for`, into one for each value, which exists only under the mappings that set that value.

use super::formulas::folded;
use crate::language::check::names::Global;
use crate::language::check::{Checker, Typed};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Expr, Item, ItemKind, MappingLine, Name, TypeName};
use crate::report::Layer;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

struct Switch {
    ty: Type,
    default: Value,
    /// Its design event, if a mapping sets it. The next event holds its value.
    event: Option<usize>,
}

#[derive(Default)]
pub struct Switches {
    all: Vec<Switch>,
    /// Inside a transition: the switches that it has read, with their values.
    read: Option<BTreeMap<usize, Value>>,
    /// Whether those are all that it reads.
    is_settled: bool,
}

fn is_set_by_a_mapping(name: &Name, items: &[Item]) -> bool {
    items.iter().any(|item| match &item.kind {
        ItemKind::Mapping(_, body) | ItemKind::Synthesize(_, body) => body
            .lines
            .iter()
            .any(|line| matches!(line, MappingLine::Switch(other, _) if other.text == name.text)),
        _ => false,
    })
}

impl Checker {
    pub fn declare_switch(
        &mut self,
        name: &Name,
        ty: &TypeName,
        default: &Expr,
        items: &[Item],
    ) -> Option<Global> {
        self.within_limit(
            self.switches.all.len() + 1,
            limits::DECISIONS,
            name.span,
            "switches",
        )?;
        let (ty, _) = self.resolve_plain_type(ty)?;
        let mut settings = items.iter().filter_map(|item| match &item.kind {
            ItemKind::Switch(other, None, value) if other.text == name.text => Some((other, value)),
            _ => None,
        });
        let (mut default, setting) = (self.constant(default, &ty)?[0], settings.next());
        if let Some((first, value)) = setting {
            default = self.constant(value, &ty)?[0];
            settings.for_each(|(again, _)| self.declared_twice(again, first.span));
        }
        let event = is_set_by_a_mapping(name, items).then(|| self.add_switch_events(name, &ty));
        self.switches.all.push(Switch { ty, default, event });
        Some(Global::Switch(self.switches.all.len() - 1))
    }

    fn add_switch_events(&mut self, name: &Name, ty: &Type) -> usize {
        let value = Field {
            name: "value".into(),
            ty: ty.clone(),
            offset: 0,
            default: None,
            by_name: false,
            name_span: name.span,
        };
        for (text, layer, fields) in [
            (&*name.text, Layer::Design, vec![]),
            ("switch", Layer::Platform, vec![value]),
        ] {
            let parameters = Record {
                width: fields.len(),
                fields,
                ..Record::default()
            };
            let slots = parameters.slots("");
            let event = Event {
                name: text.into(),
                layer,
                parameters,
                results: Record::default(),
                slots,
                is_switch: true,
                span: name.span,
            };
            self.program.events.push(event.into());
        }
        self.program.events.len() - 2
    }

    pub fn switch_named(&mut self, name: &Name) -> Option<usize> {
        match self.globals.get(&name.text) {
            Some((definition, Some(Global::Switch(switch)))) => {
                self.symbols.refer(name, *definition);
                Some(*switch)
            }
            Some((_, None)) => None,
            _ => {
                let switches = self
                    .globals
                    .iter()
                    .filter(|entry| matches!(entry.1.1, Some(Global::Switch(_))));
                let known: Vec<String> = switches.map(|entry| entry.0.clone()).collect();
                self.unknown(name, "switch", &known)
            }
        }
    }

    /// The design event of a switch that a mapping sets.
    pub fn switch_event(&self, name: &str) -> Option<usize> {
        match self.globals.get(name)? {
            (_, Some(Global::Switch(switch))) => self.switches.all[*switch].event,
            _ => None,
        }
    }

    pub fn read_switch(&mut self, index: usize, name: &Name) -> Option<Typed> {
        let Switch { ty, default, event } = &self.switches.all[index];
        let value = match &mut self.switches.read {
            Some(read) => *read.entry(index).or_insert(*default),
            None if event.is_none() => *default,
            None => {
                return self.error(
                    name.span,
                    format!(
                        "a mapping sets `{}`, so only the transitions of a process can read it",
                        name.text
                    ),
                    "what is asked of every mapping cannot depend on the mapping",
                );
            }
        };
        Some(Typed {
            terms: vec![Term::Constant(value)],
            ty: ty.clone(),
        })
    }

    /// Whether the transition at hand is to be checked again, for each setting that a mapping can make.
    pub fn awaits_settings(&self) -> bool {
        let mut read = self.switches.read.iter().flat_map(BTreeMap::keys);
        !self.switches.is_settled && read.any(|switch| self.switches.all[*switch].event.is_some())
    }

    /// Runs `work`, and returns the switches that it read.
    pub fn with_default_switches<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, BTreeMap<usize, Value>) {
        self.switches.read = Some(BTreeMap::new());
        let result = work(self);
        (result, self.switches.read.take().unwrap_or_default())
    }

    /// One transition for each setting of the switches that it reads, but for those that are switched off.
    pub fn for_each_setting(
        &mut self,
        machine: usize,
        written: &ast::Transition,
    ) -> Option<Vec<Transition>> {
        let check = |checker: &mut Self| {
            checker.scoped(written.span, |checker| checker.transition(machine, written))
        };
        if self.program.machines[machine].layer == Layer::Observer {
            return Some(vec![check(self)?]);
        }
        let (plain, read) = self.with_default_switches(check);
        if plain.is_none() || read.is_empty() {
            return Some(vec![plain?]);
        }
        // A `recv` that is switched off still says what its process listens to.
        let is_on = |it: &Transition| it.listens() || folded(&it.trigger.guard) != Term::FALSE;
        if let Some(by_default) = plain.clone() {
            let (span, switched) = (written.span, &mut self.program.switched);
            if switched
                .last()
                .is_none_or(|last| (last.machine, last.span) != (machine, span))
            {
                switched.push(Switched {
                    machine,
                    span,
                    by_default,
                });
            }
        }
        if read
            .keys()
            .all(|switch| self.switches.all[*switch].event.is_none())
        {
            return Some(Vec::from_iter(plain.filter(is_on)));
        }
        let ranges = read.keys().map(|switch| match &self.switches.all[*switch] {
            Switch {
                event: Some(_), ty, ..
            } => ty.values().unwrap_or_default(),
            Switch { default, .. } => ValueSet::only(*default),
        });
        let ranges: Vec<ValueSet> = ranges.collect();
        self.within_limit(
            tuple_count(ranges.clone()),
            limits::TRANSITIONS,
            written.head,
            "transitions",
        )?;
        let mut transitions = Vec::new();
        for values in tuples(ranges) {
            let setting: BTreeMap<usize, Value> = read.keys().copied().zip(values).collect();
            self.switches.read = Some(setting.clone());
            self.switches.is_settled = true;
            let transition = check(self);
            (self.switches.read, self.switches.is_settled) = (None, false);
            let mut transition = transition?;
            transition
                .requires
                .extend(setting.into_iter().filter_map(|(switch, value)| {
                    let Switch { event, default, .. } = self.switches.all[switch];
                    Some(Placement {
                        event: event? + 1,
                        slot: 0,
                        holding: Holding::Value(value),
                        in_design: value == default,
                    })
                }));
            transitions.extend(Some(transition).filter(is_on));
        }
        Some(transitions)
    }

    /// The rules that give each switch its default.
    pub fn switch_rules(&self, span: Span) -> Vec<Rule> {
        let rules = self.switches.all.iter().filter_map(|switch| {
            let event = switch.event?;
            let image = Image {
                event: event + 1,
                sources: vec![Source::Constant(switch.default)],
            };
            Some(Rule {
                event,
                domains: Vec::new(),
                names: Vec::new(),
                images: vec![Some(image)],
                choices: Vec::new(),
                droppable: Vec::new(),
                changes: Vec::new(),
                span,
            })
        });
        rules.collect()
    }

    pub fn set_switch(&mut self, name: &Name, value: &Expr, mapping: &mut Mapping) -> Option<()> {
        let switch = self.switch_named(name)?;
        let event = self.switches.all[switch].event?;
        let part = self.program.events[event + 1].parts().pop()?;
        let (sources, mut choices) = self.filling(value, part, event, event + 1)?;
        let is_value = |sources: &Vec<Source>| matches!(sources[..], [Source::Constant(_)]);
        let is_fine = match choices.first_mut() {
            Some(choice) => {
                choice.options.retain(is_value);
                !choice.options.is_empty()
            }
            None => is_value(&sources),
        };
        if !is_fine {
            return self.error(
                value.span,
                "a switch holds one value",
                "write a value of its type, or `?`",
            );
        }
        let rule = mapping.rules.iter_mut().find(|rule| rule.event == event)?;
        (rule.images, rule.choices) = (
            vec![Some(Image {
                event: event + 1,
                sources,
            })],
            choices,
        );
        rule.span = name.span.to(value.span);
        Some(())
    }
}
