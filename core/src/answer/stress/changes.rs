//! What a verification assumes, and the changes that each drop one assumption.

use super::runs;
use crate::explain::play;
use crate::language::program::{
    Direction, Mapping, NamedType, Power, Program, Transition, Value, ValueSet,
};
use crate::report::{Layer, Stress, StressKind};
use alloc::{format, string::String, vec, vec::Vec};

pub enum Change<'a> {
    Power(&'a Power, Value),
    /// For these nodes, of which there is at least one.
    OwnValue(&'a NamedType, Vec<usize>),
    /// Types that grow together.
    OneMore(Vec<&'a NamedType>),
    /// As it is deployed: `Init(alice) on Host(alice)`.
    Run(String),
}

impl Change<'_> {
    pub fn report(&self, program: &Program) -> Stress {
        let (kind, change, description) = match self {
            Change::Power(power, value) => (
                StressKind::Power,
                format!("{} = {}", power.switch, program.value_name(*value)),
                Some(power.description.clone()),
            ),
            Change::OwnValue(ty, nodes) => {
                let (vowel, owner) = (['A', 'E', 'I', 'O'], &program.nodes[nodes[0]].name);
                let article = if ty.name.starts_with(vowel) {
                    "an"
                } else {
                    "a"
                };
                let change = format!("{article} {} of {owner}'s own", ty.name);
                (StressKind::OwnValue, change, None)
            }
            Change::OneMore(types) => {
                let names = joined(types.iter().map(|ty| ty.name.clone()), "and");
                (StressKind::OneMore, format!("one more {names}"), None)
            }
            Change::Run(run) => (StressKind::OneMore, format!("one more run of {run}"), None),
        };
        Stress {
            kind,
            change,
            description,
            holds: None,
            reason: None,
            broken: Vec::new(),
            outline: None,
        }
    }
}

fn joined(parts: impl Iterator<Item = String>, word: &str) -> String {
    let mut parts: Vec<String> = parts.collect();
    let last = parts.pop().unwrap_or_default();
    match parts.len() {
        0 => last,
        1 => format!("{} {word} {last}", parts[0]),
        _ => format!("{}, {word} {last}", parts.join(", ")),
    }
}

/// A design that is meant for a platform has no attacker's view of the wire yet.
fn is_whole_system(program: &Program, mapping: Option<&Mapping>) -> bool {
    mapping.is_some()
        || program
            .machines
            .iter()
            .all(|it| it.layer != Layer::Platform)
}

pub fn all<'a>(program: &'a Program, mapping: Option<&Mapping>) -> Vec<Change<'a>> {
    if !is_whole_system(program, mapping) {
        return Vec::new();
    }
    let powers = powers_off(program, mapping).flat_map(|power| {
        power
            .strong
            .iter()
            .map(move |value| Change::Power(power, value))
    });
    let own = lacking(program).map(|(ty, nodes)| Change::OwnValue(ty, nodes));
    let more = sized_groups(program).into_iter().map(Change::OneMore);
    let runs = runs::further(program).into_iter().map(Change::Run);
    powers.chain(own).chain(more).chain(runs).collect()
}

/// The line under a valid verdict.
pub fn assumptions(program: &Program, mapping: Option<&Mapping>) -> Option<String> {
    if !is_whole_system(program, mapping) || program.properties.is_empty() {
        return None;
    }
    let types = || program.assumptions.types.iter();
    let runs = runs::counts(program);
    let has_sizes = !runs.is_empty() || types().any(|ty| ty.numbered.is_some());
    let counted = types().filter(|ty| match has_sizes {
        true => ty.numbered.is_some(),
        false => ty.is_data && !ty.values.is_empty(),
    });
    let counts = counted.map(|ty| format!("{} {}", ty.values.len(), ty.name));
    let plural = |count| if count == 1 { "" } else { "s" };
    let of_role =
        |(role, count): &(&str, usize)| format!("{count} run{} of {role}", plural(*count));
    let nodes = match program.nodes.len() {
        count if runs.is_empty() => vec![format!("{count} node{}", plural(count))],
        _ => runs.iter().map(of_role).collect(),
    };
    let mut line = format!("Assumed: only {}", joined(counts.chain(nodes), "and"));
    let cannot = joined(
        powers_off(program, mapping).map(|it| it.description.clone()),
        "or",
    );
    let has_no = joined(lacking(program).map(|it| it.0.name.clone()), "or");
    if !cannot.is_empty() {
        line += &format!("; the attacker cannot {cannot}");
    }
    if !has_no.is_empty() {
        let who = if cannot.is_empty() {
            "the attacker"
        } else {
            "she"
        };
        line += &format!("; {who} has no {has_no} of her own");
    }
    Some(line + ".")
}

fn powers_off<'a>(
    program: &'a Program,
    mapping: Option<&Mapping>,
) -> impl Iterator<Item = &'a Power> {
    let powers = program.assumptions.powers.iter();
    powers.filter(move |power| power.is_off_under(mapping))
}

/// The `data` types that attackers could send and have no value of, each with those attackers.
fn lacking(program: &Program) -> impl Iterator<Item = (&NamedType, Vec<usize>)> {
    let forgers = forgers(program);
    let types = program.assumptions.types.iter().filter(|ty| ty.is_data);
    types.filter_map(move |ty| {
        let senders = forgers.iter().filter(|forger| forger.1.meets(ty.values));
        let nodes: Vec<usize> = senders.map(|forger| forger.0).collect();
        let has_one = |node: &usize| program.initial_knowledge(*node, true).meets(ty.values);
        (!nodes.is_empty() && !nodes.iter().any(has_one)).then_some((ty, nodes))
    })
}

/// The attackers, each with the values that she could put in a label or a term if she knew them.
fn forgers(program: &Program) -> Vec<(usize, ValueSet)> {
    let named = play::attackers(program);
    let mut forgers = Vec::new();
    for (index, node) in program.nodes.iter().enumerate() {
        let own = || {
            node.machines()
                .flat_map(|it| &program.machines[it].transitions)
        };
        let is_victim = own().any(|it| it.using.is_some());
        if is_victim || !(named.contains(&index) || node.design.is_none()) {
            continue;
        }
        let everybodys = program.machines.iter().flat_map(|it| &it.transitions);
        let lent = everybodys.filter(|it| it.using == Some(index));
        let mut reach = ValueSet::EMPTY;
        for transition in own().filter(|it| !it.mapped).chain(lent) {
            let slots = &program.events[transition.trigger.event].slots;
            chosen_slots(program, transition).for_each(|slot| reach |= slots[slot].domain);
        }
        for function in program.functions.iter().rev() {
            if function.range.meets(reach) {
                function.parameters.iter().for_each(|it| reach |= it.domain);
            }
        }
        forgers.push((index, reach));
    }
    forgers
}

/// The slots that a transition fills as it likes.
pub fn chosen_slots(program: &Program, transition: &Transition) -> impl Iterator<Item = usize> {
    let event = &program.events[transition.trigger.event];
    let slots = match transition.direction {
        Direction::Send => event.parameter_slots(),
        Direction::Receive => event.result_slots(),
        _ => 0..0,
    };
    slots.filter(|slot| transition.leaves_open(*slot))
}

/// A sized type grows with those that one `const` sizes, and with those that its tables give.
fn sized_groups(program: &Program) -> Vec<Vec<&NamedType>> {
    let sized = || {
        program
            .assumptions
            .types
            .iter()
            .filter(|ty| ty.numbered.is_some())
    };
    let size = |ty: &NamedType| ty.numbered.as_ref().and_then(|it| it.size.clone());
    let follows = |leader: &NamedType, other: &NamedType| {
        let mut tables = program.tables.iter();
        size(leader).is_some_and(|it| Some(it) == size(other))
            || tables.any(|it| it.keys.meets(leader.values) && it.range.meets(other.values))
    };
    let has = |group: &[&NamedType], ty: &NamedType| group.iter().any(|it| it.name == ty.name);
    let mut groups: Vec<Vec<&NamedType>> = Vec::new();
    for ty in sized() {
        if groups.iter().any(|group| has(group, ty)) {
            continue;
        }
        let mut group = vec![ty];
        while let Some(next) =
            sized().find(|other| !has(&group, other) && group.iter().any(|it| follows(it, other)))
        {
            group.push(next);
        }
        groups.retain(|earlier| !has(&group, earlier[0]));
        groups.push(group);
    }
    groups
}
