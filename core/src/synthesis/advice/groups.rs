//! Which decisions of a mapping belong together, and what the mapping would be without them.

use crate::language::program::{NONE, Naming, Program, Source, Space};
use alloc::{string::String, vec, vec::Vec};

/// One member of a space.
#[derive(Clone, Copy)]
pub struct Chosen<'a> {
    pub program: &'a Program,
    pub space: &'a Space,
    pub member: &'a [usize],
}

impl<'a> Chosen<'a> {
    pub fn event(&self, decision: usize) -> usize {
        self.space.mapping.rules[self.space.decisions[decision].rule].event
    }

    pub fn sources(&self, decision: usize, option: usize) -> &'a [Source] {
        &self.space.choice(decision).options[option]
    }

    pub fn text(&self, decision: usize, option: usize) -> String {
        (self.program).option_text(self.space, decision, option, Naming::Bare)
    }

    pub fn is_switch(&self, decision: usize) -> bool {
        self.program.events[self.event(decision)].is_switch
    }

    fn is_empty(&self, decision: usize, option: usize) -> bool {
        let sources = self.sources(decision, option);
        !sources.is_empty() && sources.iter().all(|it| *it == Source::Constant(NONE))
    }

    /// Whether the option depends on the label, or is left open.
    pub fn varies(&self, decision: usize, option: usize) -> bool {
        let mut sources = self.sources(decision, option).iter();
        sources.any(|it| !matches!(it, Source::Constant(_)))
    }

    pub fn is_change(&self, decision: usize) -> bool {
        let taken = self.member[decision];
        match self.space.choice(decision).inherited {
            _ if self.space.extends.is_none() => false,
            Some(inherited) => inherited != taken,
            None => !self.is_empty(decision, taken),
        }
    }

    /// The last part of its field's name: `state` of `location.query.state`.
    fn field(&self, decision: usize) -> Option<&'a str> {
        self.space
            .choice(decision)
            .part
            .as_ref()?
            .name
            .rsplit('.')
            .next()
    }

    /// Whether one value, by the look of it, passes through both fields.
    fn are_linked(&self, first: usize, second: usize) -> bool {
        let both = [first, second];
        let text = |it: usize| self.text(it, self.member[it]);
        let echoes = |one: usize, other: usize| {
            let echoed = self
                .space
                .choice(other)
                .part
                .iter()
                .flat_map(|it| it.slots());
            let sources = self.sources(one, self.member[one]);
            self.event(one) == self.event(other)
                && echoed.map(Source::Echo).any(|it| sources.contains(&it))
        };
        let holds_a_value = |it: usize| {
            !matches!(
                self.sources(it, self.member[it]),
                [Source::Any | Source::Echo(_)]
            )
        };
        // Of one field, decided case by case, each case stands by itself.
        let [one, other] = both.map(|it| &self.space.decisions[it]);
        (one.rule, one.choice) != (other.rule, other.choice)
            && both.iter().all(|it| self.varies(*it, self.member[*it]))
            && self.is_change(first) == self.is_change(second)
            && (self.field(first) == self.field(second)
                || (holds_a_value(first) && text(first) == text(second))
                || echoes(first, second)
                || echoes(second, first))
    }

    /// The decisions that hold something or are changes, with those that are linked in one group.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for (decision, taken) in self.member.iter().enumerate() {
            // What the attacker can do is nothing that an engineer chooses.
            let mut powers = self.program.assumptions.powers.iter();
            if (self.is_empty(decision, *taken) && !self.is_change(decision))
                || powers.any(|it| it.event == Some(self.event(decision)))
            {
                continue;
            }
            let is_linked =
                |group: &mut Vec<usize>| group.iter().any(|it| self.are_linked(*it, decision));
            let mut joined: Vec<usize> = groups.extract_if(.., is_linked).flatten().collect();
            joined.push(decision);
            joined.sort_unstable();
            groups.push(joined);
        }
        groups.sort();
        groups
    }

    /// Its switch; else the name that its fields share, the table that they hold, or its last field.
    pub fn name(&self, group: &[usize]) -> String {
        let last = group[group.len() - 1];
        let switch = group.iter().find(|it| self.is_switch(**it));
        let shared = self.field(last).filter(|name| {
            let namesakes = group.iter().filter(|it| self.field(**it) == Some(name));
            !name.ends_with(']') && namesakes.count() > 1
        });
        match (switch, shared, self.sources(last, self.member[last])) {
            (Some(switch), ..) => self.program.decision_name(self.space, *switch),
            (_, Some(name), _) => name.into(),
            (.., [Source::Lookup(table, _)]) => self.program.tables[*table].name.clone(),
            _ => self.program.decision_name(self.space, last),
        }
    }

    /// What was there before, or else nothing, or else the only other option.
    fn undone(&self, decision: usize) -> usize {
        let (choice, taken) = (self.space.choice(decision), self.member[decision]);
        let mut options = 0..choice.options.len();
        (choice.inherited.filter(|it| *it != taken))
            .or_else(|| options.find(|it| self.is_empty(decision, *it)))
            .unwrap_or(if choice.options.len() == 2 {
                1 - taken
            } else {
                taken
            })
    }

    pub fn without(&self, decisions: &[usize]) -> Vec<usize> {
        let mut member = self.member.to_vec();
        decisions
            .iter()
            .for_each(|it| member[*it] = self.undone(*it));
        member
    }

    /// The mappings that differ in one of these decisions, the likeliest mistakes first.
    pub fn neighbours(&self, decisions: &[usize]) -> Vec<Vec<usize>> {
        let mut changes = vec![];
        for decision in decisions.iter().copied() {
            let alike = self.space.alike_options(decision);
            let others =
                (0..alike.len()).filter(|it| alike[*it] == *it && *it != self.member[decision]);
            changes.extend(others.map(|option| (decision, option)));
        }
        changes.sort_by_key(|(decision, option)| {
            let is_unchecked = self.sources(*decision, *option) == [Source::Any];
            (*option != self.undone(*decision), !is_unchecked)
        });
        let neighbour = |(decision, option)| {
            let mut member = self.member.to_vec();
            member[decision] = option;
            member
        };
        changes.into_iter().map(neighbour).collect()
    }

    /// How another member differs, as lines of a mapping.
    pub fn differences(&self, other: &[usize]) -> Vec<String> {
        let changed = (0..other.len()).filter(|it| other[*it] != self.member[*it]);
        let line = |it| self.program.assignment_text(self.space, it, other[it]);
        changed.map(line).collect()
    }
}
