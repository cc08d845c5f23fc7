//! A run takes a term that it can neither open nor compute without a look, and can pass it on.
//!
//! The design event gets a slot that no text names. While that is `none`, the term is the one that the
//! mapping says; otherwise the slot's value [stands in its place](Source::Unopened). The receiver leaves
//! the slot free, and keeps its value in a variable for the `send` that passes the term on.
//!
//! Other nodes keep the meaning that they had before there were runs, with a warning. In the space they
//! too take the term unchecked, so that no candidate is valid by a check that cannot be made.

use super::views::{Party, Site, are_alike};
use crate::language::check::Checker;
use crate::language::program::*;
use crate::text::limits;
use crate::text::source::Span;
use crate::warnings;
use alloc::collections::BTreeMap;
use alloc::{string::String, sync::Arc, vec, vec::Vec};

/// The sites that share a slot: one place in one event's images, for the nodes of one process.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    process: Span,
    is_sent: bool,
    event: usize,
    slot: usize,
    path: Vec<usize>,
}

/// Each site with the number of its mapping, among [`Program::all_mappings`].
type Places = BTreeMap<Place, Vec<(usize, Site)>>;

impl Program {
    fn mapping_mut(&mut self, number: usize) -> Option<&mut Mapping> {
        let named = self.mappings.iter_mut().map(|it| &mut it.1);
        named
            .chain(self.space.as_mut().map(|it| &mut it.mapping))
            .nth(number)
    }

    fn place_of(&self, site: &Site) -> Place {
        let machine = &self.machines[site.machine];
        let transition = &machine.transitions[site.transition];
        Place {
            process: machine.span,
            is_sent: transition.direction == Direction::Send,
            event: transition.trigger.event,
            slot: site.slot,
            path: site.path.clone(),
        }
    }

    /// Of the terms taken before, the most alike and then the latest. `used` ones come last.
    fn origin<'p>(&self, sent: &Place, places: &'p Places, used: &[&Place]) -> Option<&'p Place> {
        let state = |site: &Site| {
            let machine = &self.machines[site.machine];
            machine.written[machine.transitions[site.transition].written].from
        };
        let taken = places
            .iter()
            .filter(|it| !it.0.is_sent && it.0.process == sent.process);
        let ranked = taken.rev().filter_map(|(place, sites)| {
            let pairs = sites.iter().flat_map(|a| places[sent].iter().map(move |b| (a, b)));
            let ranks = pairs.filter(|(a, b)| a.0 == b.0).filter_map(|((_, taken), (_, sent))| {
                let later = self.machines[taken.machine].states_after(state(taken));
                let rank = (are_alike(&taken.term, &sent.term), !used.contains(&place), usize::MAX - later.len());
                let is_same_kind = matches!((&taken.term, &sent.term), (Source::Apply(f, _), Source::Apply(g, _)) if f == g);
                (is_same_kind && later.contains(&state(sent))).then_some(rank)
            });
            Some((ranks.max()?, place))
        });
        ranked.max_by_key(|it| it.0).map(|it| it.1)
    }

    /// The values that can stand at a site, and those that do in some term around it.
    fn values_at(&self, mapping: usize, site: &Site) -> Option<(ValueSet, ValueSet)> {
        let rule = &self.all_mappings().nth(mapping)?.rules[site.rule];
        let image = rule.images[site.image].as_ref()?;
        let Some((last, path)) = site.path.split_last() else {
            return Some((
                self.events[image.event].slots[site.slot].domain,
                ValueSet::EMPTY,
            ));
        };
        let mut whole = self.unfolded(rule.sources_at(image, site.slot)[site.option]);
        let Source::Apply(function, arguments) = inner_mut(&mut whole, path)? else {
            return None;
        };
        let function = &self.functions[*function];
        let ranges = Vec::from_iter(arguments.iter().map(|it| it.range(self, &rule.domains)));
        let is_around = |values: &&Vec<Value>| {
            let mut pairs = values.iter().zip(&ranges).zip(&*arguments).enumerate();
            pairs.all(|(index, ((value, range), source))| {
                index == *last || range.contains(*value) || matches!(source, Source::Apply(..))
            })
        };
        let inside = function.terms.keys().filter(is_around).map(|it| it[*last]);
        Some((function.parameters[*last].domain, inside.collect()))
    }

    /// An attacker gains nothing by what she sends in the open and gets back so, and one value of
    /// her own stands for all of that. If she has none at first, any that she gets may be the one.
    fn domain_for(&self, sites: &[&(usize, Site)]) -> ValueSet {
        let (none, mut domain) = (ValueSet::only(NONE), ValueSet::only(NONE));
        for (fitting, inside) in sites.iter().filter_map(|it| self.values_at(it.0, &it.1)) {
            let known = self
                .forgers()
                .map(|node| self.initial_knowledge(node, true));
            for known in known
                .chain([Knowledge::EMPTY])
                .take(self.forgers().count().max(1))
            {
                let own = (fitting & known).first();
                let junk = own.or((fitting - self.data - none).first());
                domain |= junk.map_or(fitting, ValueSet::only);
            }
            domain |= inside;
        }
        domain
    }

    /// Returns its number.
    fn add_slot(&mut self, index: usize, domain: ValueSet) -> Option<usize> {
        let event = Arc::get_mut(&mut self.events[index])
            .filter(|it| it.slots.len() < limits::LABEL_FIELDS)?;
        event.parameters.width += 1;
        event.slots.push(Slot {
            name: String::new(),
            domain,
            guards: None,
        });
        let slot = event.slots.len() - 1;
        let transitions = self.machines.iter_mut().flat_map(|it| &mut it.transitions);
        for transition in transitions.filter(|it| it.trigger.event == index) {
            let takes_part = transition.direction != Direction::Observe;
            transition
                .trigger
                .pattern
                .push(takes_part.then_some(Term::Constant(NONE)));
        }
        for goal in &mut self.goals {
            match goal {
                Goal::Event(trigger) if trigger.event == index => trigger.pattern.push(None),
                _ => {}
            }
        }
        for number in 0..=self.mappings.len() {
            let rules = self
                .mapping_mut(number)
                .into_iter()
                .flat_map(|it| &mut it.rules);
            rules
                .filter(|it| it.event == index)
                .for_each(|it| it.domains.push(domain));
        }
        Some(slot)
    }

    fn let_stand_in(&mut self, mapping: usize, site: &Site, slot: usize) -> Option<()> {
        let rule = &self.all_mappings().nth(mapping)?.rules[site.rule];
        let image = rule.images[site.image].as_ref()?;
        let mut whole = self.unfolded(rule.sources_at(image, site.slot)[site.option]);
        let inner = inner_mut(&mut whole, &site.path)?;
        if !matches!(inner, Source::Unopened(other, _) if *other == slot) {
            *inner = Source::Unopened(slot, inner.clone().into());
        }
        let rule = &mut self.mapping_mut(mapping)?.rules[site.rule];
        *match rule.choice_at(site.slot) {
            Some((choice, offset)) => &mut rule.choices[choice].options[site.option][offset],
            None => &mut rule.images[site.image].as_mut()?.sources[site.slot],
        } = whole;
        Some(())
    }

    /// The cell of a machine's variable for the term that it passes on at one place.
    fn unopened_cell(
        &mut self,
        machine: usize,
        number: usize,
        domain: ValueSet,
    ) -> Option<Address> {
        let variables = self.machines[machine].variables.iter_mut();
        let variable = variables.filter(|it| it.is_unopened()).nth(number)?;
        if let Type::Scalar { values, .. } = &mut variable.ty {
            *values |= domain;
        }
        Some(Address {
            cell: variable.first_cell,
            key: None,
        })
    }
}

fn inner_mut<'s>(source: &'s mut Source, path: &[usize]) -> Option<&'s mut Source> {
    match (path.split_first(), source) {
        (None, source) => Some(source),
        (Some(_), Source::Unopened(_, inner)) => inner_mut(inner, path),
        (Some((first, rest)), Source::Apply(_, arguments)) => {
            inner_mut(&mut arguments[*first], rest)
        }
        _ => None,
    }
}

/// Each transition once.
fn transitions_of(sites: &[(usize, Site)]) -> Vec<(usize, usize)> {
    let mut all = Vec::from_iter(sites.iter().map(|it| (it.1.machine, it.1.transition)));
    all.sort_unstable();
    all.dedup();
    all
}

impl Checker {
    pub fn leave_terms_unchecked(&mut self) {
        if self.program.functions.is_empty() {
            return;
        }
        let places = self.unchecked_places();
        // Each place that passes a term on, with where the term was taken.
        let mut links: Vec<(&Place, &Place)> = Vec::new();
        for sent in places.keys().filter(|it| it.is_sent) {
            let beside = links.iter().filter(|it| it.0.event == sent.event);
            let used = Vec::from_iter(beside.map(|it| it.1));
            links.extend(
                self.program
                    .origin(sent, &places, &used)
                    .map(|taken| (sent, taken)),
            );
        }
        let planned = Vec::from_iter(places.iter().filter(|it| !it.0.is_sent).map(
            |(taken, sites)| {
                let onward = links
                    .iter()
                    .filter(|it| it.1 == taken)
                    .flat_map(|it| &places[it.0]);
                (
                    taken,
                    self.program
                        .domain_for(&Vec::from_iter(sites.iter().chain(onward))),
                )
            },
        ));
        let mut variables: BTreeMap<Span, usize> = BTreeMap::new();
        for (taken, domain) in planned {
            if links.iter().all(|it| it.1 != taken) {
                let named = self.program.mappings.len();
                for (mapping, site) in places[taken].iter().filter(|it| it.0 < named) {
                    self.warn_of_site(*mapping, site, true);
                }
            }
            let Some(slot) = self.open_place(&places[taken], taken, domain) else {
                continue;
            };
            for (sent, _) in links.iter().filter(|it| it.1 == taken) {
                let count = variables.entry(sent.process).or_default();
                *count += 1;
                self.pass_on(
                    (&places[taken], slot),
                    (&places[*sent], sent),
                    *count - 1,
                    domain,
                );
            }
        }
        for (process, count) in variables {
            let had = self.terms.needs.unopened.entry(process).or_default();
            *had = count.max(*had);
        }
    }

    fn unchecked_places(&mut self) -> Places {
        let (program, mut places, mut others) = (&self.program, Places::new(), Vec::new());
        for (number, mapping) in program.all_mappings().enumerate() {
            for (index, node) in program.nodes.iter().enumerate() {
                let Some(mut party) = Party::new(program, mapping, index) else {
                    continue;
                };
                let taken = party.taken();
                let sent = if taken.is_empty() {
                    Vec::new()
                } else {
                    party.sent(&taken)
                };
                for site in taken.into_iter().chain(sent) {
                    let place = program.place_of(&site);
                    let is_in_space = number == program.mappings.len();
                    if (node.is_run || is_in_space) && !program.events[place.event].has_results() {
                        places.entry(place).or_default().push((number, site));
                    } else if !place.is_sent {
                        others.push((number, site));
                    }
                }
            }
        }
        for (mapping, site) in others {
            if self.rule_out(mapping, &site).is_none() {
                self.warn_of_site(mapping, &site, false);
            }
        }
        places
    }

    /// Keeps an option out of the space, where its event has results and so can get no further slot.
    fn rule_out(&mut self, mapping: usize, site: &Site) -> Option<()> {
        let is_space = mapping == self.program.mappings.len();
        let space = self.program.space.as_mut().filter(|_| is_space)?;
        let rule = &space.mapping.rules[site.rule];
        let (image, (choice, _)) = rule.images[site.image]
            .as_ref()
            .zip(rule.choice_at(site.slot))?;
        let field = FieldOf {
            design: rule.event,
            platform: image.event,
            slots: site.slot..site.slot + 1,
        };
        let option = rule.sources_at(image, site.slot)[site.option].clone();
        space.conditions.push(Condition {
            events: vec![rule.event],
            formula: Formula::Not(Formula::FieldIs(field, vec![option]).into()),
            span: rule.choices[choice].span,
        });
        Some(())
    }

    fn warn_of_site(&mut self, mapping: usize, site: &Site, is_unchecked: bool) -> Option<()> {
        let program = &self.program;
        let rule = &program.all_mappings().nth(mapping)?.rules[site.rule];
        let platform = rule.images[site.image].as_ref()?.event;
        let term = program.source_text(&site.term, rule.event, platform, Naming::Bare);
        // One warning for all the nodes of a process.
        let process = program.machines[site.machine].name.split('(').next()?;
        let span = rule.line_of(site.slot);
        self.problems.add(match is_unchecked {
            true => warnings::unchecked_term(span, process, term),
            false => warnings::uncheckable_term(span, process, term),
        });
        Some(())
    }

    /// Gives a place its slot, which its transitions leave free.
    fn open_place(
        &mut self,
        sites: &[(usize, Site)],
        place: &Place,
        domain: ValueSet,
    ) -> Option<usize> {
        let slot = self.program.add_slot(place.event, domain)?;
        for (mapping, site) in sites {
            self.program.let_stand_in(*mapping, site, slot);
        }
        for (machine, number) in transitions_of(sites).into_iter().filter(|_| !place.is_sent) {
            self.program.machines[machine].transitions[number]
                .trigger
                .pattern[slot] = None;
        }
        Some(slot)
    }

    /// Until the next check has laid out the variable, the term is not passed on.
    fn pass_on(
        &mut self,
        (taken, given): (&[(usize, Site)], usize),
        (sent, place): (&[(usize, Site)], &Place),
        variable: usize,
        domain: ValueSet,
    ) -> Option<()> {
        for (machine, number) in transitions_of(taken) {
            let address = self.program.unopened_cell(machine, variable, domain)?;
            self.program.machines[machine].transitions[number]
                .updates
                .push(Update {
                    address,
                    value: Term::Slot(given),
                    domain,
                });
        }
        let slot = self.open_place(sent, place, domain)?;
        for (machine, number) in transitions_of(sent) {
            let address = self.program.unopened_cell(machine, variable, domain)?;
            let trigger = &mut self.program.machines[machine].transitions[number].trigger;
            trigger.pattern[slot] = Some(Term::Read(address.into()));
        }
        Some(())
    }
}
