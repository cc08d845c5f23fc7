//! Guesses swaps, and keeps those that turn each part of the system into itself or into its twin.

use super::{Cell, Swap};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};
use core::cell::OnceCell;

/// Each is tried on every new state.
const MOST_SWAPS: usize = 32;
/// Values that can trade places are declared side by side.
const FARTHEST: Value = 4;

pub fn swaps(program: &Program, space: Option<&Space>) -> Vec<Swap> {
    let atoms = ValueSet::ALL - program.terms();
    let knows = |node: &Node| {
        let machines = node.machines().map(|it| &program.machines[it]);
        machines.fold(ValueSet::EMPTY, |all, machine| all | machine.knows) & atoms
    };
    let processes =
        |node: &Node| Vec::from_iter(node.machines().map(|it| program.machines[it].span));
    let mut guesses = Vec::new();
    for (second, b) in program.nodes.iter().enumerate() {
        for (first, a) in program.nodes[..second].iter().enumerate() {
            if processes(a) == processes(b) {
                let own = (knows(a) - knows(b))
                    .iter()
                    .zip((knows(b) - knows(a)).iter());
                let pairs = own.chain([(a.value, b.value)]);
                guesses.push((pairs.collect(), Some([first, second])));
            }
        }
    }
    let sent: ValueSet = program.events.iter().flat_map(|it| it.domains()).collect();
    for first in (sent & atoms).iter().filter(|value| *value > TRUE) {
        let near = first + 1..=first.saturating_add(FARTHEST);
        for second in near.filter(|value| (sent & atoms).contains(*value)) {
            guesses.push((vec![(first, second)], None));
        }
    }
    let swaps = guesses
        .into_iter()
        .filter_map(|(pairs, nodes)| completed(program, pairs, nodes));
    // Values that no state records, such as two statuses of a response, save nothing by trading places.
    let changes_states = |swap: &Swap| !swap.cells.is_empty() || swap.moved.meets(program.data);
    let machines = vec![OnceCell::new(); program.machines.len()];
    let is_kept = |swap: &Swap| Mirror { program, swap }.keeps_system(space, &machines);
    swaps
        .filter(changes_states)
        .filter(is_kept)
        .take(MOST_SWAPS)
        .collect()
}

/// A swap of these values, of their entries in tables, and of the terms that are made of them.
fn completed(
    program: &Program,
    mut pairs: Vec<(Value, Value)>,
    nodes: Option<[usize; 2]>,
) -> Option<Swap> {
    let mut swap = Swap {
        values: (0..=Value::MAX).collect(),
        moved: ValueSet::EMPTY,
        nodes,
        cells: Vec::new(),
    };
    while let Some((a, b)) = pairs.pop() {
        if swap.value(a) == b {
            continue;
        }
        let both = ValueSet::from_iter([a, b]);
        if swap.moved.meets(both) || a.min(b) <= TRUE {
            return None;
        }
        swap.values.swap(a.into(), b.into());
        swap.moved |= both;
        let entries = program.tables.iter().map(|table| &table.entries);
        pairs.extend(entries.map(|it| (it[usize::from(a)], it[usize::from(b)])));
    }
    for (function, arguments, term) in program.terms_in_order() {
        let arguments = Vec::from_iter(arguments.iter().map(|value| swap.value(*value)));
        let mirrored = *program.functions[function].terms.get(&arguments)?;
        swap.values[usize::from(term)] = mirrored;
        swap.moved |= ValueSet::from_iter((mirrored != term).then_some(term));
    }
    swap.cells = cells(program, &swap)?;
    Some(swap)
}

fn cells(program: &Program, swap: &Swap) -> Option<Vec<Cell>> {
    let mut cells = Vec::new();
    for (index, machine) in program.machines.iter().enumerate() {
        let twin = &program.machines[swap.machine(program, index)];
        let mut sources = Vec::from_iter(twin.own_cells());
        (sources.len() == machine.own_cells().len()).then_some(())?;
        for variable in &twin.variables {
            let (keys, width) = (
                variable.key_values().unwrap_or_default(),
                variable.ty.width(),
            );
            for (rank, key) in keys.iter().enumerate() {
                let from = variable.first_cell + keys.rank(swap.value(key))? * width;
                let entry = &mut sources[variable.first_cell + rank * width - twin.control..];
                (from..from + width)
                    .zip(entry)
                    .for_each(|(from, source)| *source = from);
            }
        }
        let affected = machine.cell_domains().filter(|it| it.1.meets(swap.moved));
        let affected = Vec::from_iter(affected.map(|it| it.0));
        let all = machine.own_cells().zip(sources);
        let changing = all.filter(|(at, from)| at != from || affected.contains(at));
        cells.extend(changing.map(|(at, from)| Cell {
            at,
            from,
            holds_value: at != machine.control,
        }));
    }
    Some(cells)
}

/// A part of the program, spelt so that the order of what has no order does not show.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Shape(&'static str, Vec<usize>, Vec<Shape>);

fn leaf(kind: &'static str, numbers: impl IntoIterator<Item = usize>) -> Shape {
    Shape(kind, numbers.into_iter().collect(), Vec::new())
}

fn list(kind: &'static str, parts: impl IntoIterator<Item = Shape>) -> Shape {
    Shape(kind, Vec::new(), parts.into_iter().collect())
}

fn bag(kind: &'static str, parts: impl IntoIterator<Item = Shape>) -> Shape {
    let mut shape = list(kind, parts);
    shape.2.sort_unstable();
    shape
}

/// The program as it looks after a swap.
#[derive(Clone, Copy)]
struct Mirror<'a> {
    program: &'a Program,
    swap: &'a Swap,
}

impl Mirror<'_> {
    /// `shapes` keeps those of the machines as they are.
    fn keeps_system(self, space: Option<&Space>, shapes: &[OnceCell<Shape>]) -> bool {
        let Mirror { program, swap } = self;
        let plain = Mirror {
            swap: &Swap {
                values: (0..=Value::MAX).collect(),
                moved: ValueSet::EMPTY,
                nodes: None,
                cells: Vec::new(),
            },
            program,
        };
        let machines = program.machines.iter().enumerate();
        let mut twins =
            Vec::from_iter(machines.map(|(index, it)| (it, swap.machine(program, index))));
        // The small ones are the quickest to differ.
        twins.sort_by_key(|(own, _)| own.transitions.len());
        let shape =
            |twin: usize| shapes[twin].get_or_init(|| plain.machine(&program.machines[twin]));
        let keeps_goal = |goal: &Goal| match goal {
            Goal::State(term) => self.term(term) == plain.term(term),
            Goal::Event(trigger) => self.trigger(trigger) == plain.trigger(trigger),
        };
        self.keeps_declarations()
            && twins
                .iter()
                .all(|(own, twin)| swap.set(own.knows) == program.machines[*twin].knows)
            && space.is_none_or(|space| space.mapping.rules.iter().all(|it| self.keeps_rule(it)))
            && program
                .absent
                .iter()
                .flatten()
                .all(|node| swap.node(*node) == *node)
            && program.goals.iter().all(keeps_goal)
            && twins
                .iter()
                .all(|(own, twin)| self.machine(own) == *shape(*twin))
            && self.derivations() == plain.derivations()
    }

    fn keeps(self, values: ValueSet) -> bool {
        self.swap.set(values) == values
    }

    fn keeps_declarations(self) -> bool {
        let Mirror { program, swap } = self;
        let slots = program.events.iter().flat_map(|event| &event.slots);
        let slots = slots.flat_map(|slot| slot.guards.iter().flatten().chain([&slot.domain]));
        let parameters = program.functions.iter().flat_map(|it| &it.parameters);
        let keeps_table = |table: &Table| {
            let mut entries = (0..=Value::MAX).zip(&table.entries);
            entries.all(|(key, value)| {
                table.entries[usize::from(swap.value(key))] == swap.value(*value)
            })
        };
        let keeps_start = |cell: &Cell| {
            let first = &program.initial_cells;
            !cell.holds_value || first[cell.at] == swap.value(first[cell.from])
        };
        let mut domains = slots
            .chain(parameters.map(|it| &it.domain))
            .chain([&program.data]);
        domains.all(|values| self.keeps(*values))
            && program.tables.iter().all(keeps_table)
            && swap.cells.iter().all(keeps_start)
    }

    fn keeps_rule(self, rule: &Rule) -> bool {
        let moved = self.swap.moved;
        let written = rule
            .images
            .iter()
            .flatten()
            .flat_map(|image| &image.sources);
        let open = rule
            .choices
            .iter()
            .flat_map(|it| it.options.iter().flatten());
        let mut cases = rule.choices.iter().flat_map(|choice| &choice.by);
        rule.domains.iter().all(|values| self.keeps(*values))
            && cases.all(|slot| !rule.domains[*slot].meets(moved))
            && written
                .chain(open)
                .all(|source| !source.constants().meets(moved))
    }

    fn values(self, values: ValueSet) -> Shape {
        leaf("values", self.swap.set(values).iter().map(usize::from))
    }

    fn derivations(self) -> Shape {
        let each = self.program.derivations.iter().map(|rule| {
            list(
                "rule",
                [rule.needs, ValueSet::only(rule.gives)].map(|it| self.values(it)),
            )
        });
        bag("derivations", each)
    }

    /// The same cell of the machine's twin.
    fn cell(self, cell: usize) -> usize {
        let machines = &self.program.machines;
        let owner = machines
            .iter()
            .position(|it| it.own_cells().contains(&cell));
        owner.map_or(cell, |owner| {
            cell - machines[owner].control
                + machines[self.swap.machine(self.program, owner)].control
        })
    }

    fn address(self, address: &Address) -> Shape {
        let key = address.key.iter();
        let key = key.flat_map(|key| [self.term(&key.term), self.values(key.among)]);
        Shape("cell", vec![self.cell(address.cell)], key.collect())
    }

    fn term(self, term: &Term) -> Shape {
        let each = |terms: &[Term]| Vec::from_iter(terms.iter().map(|it| self.term(it)));
        match term {
            Term::Constant(value) => self.values(ValueSet::only(*value)),
            Term::Slot(slot) => leaf("slot", [*slot]),
            Term::Sender => leaf("sender", []),
            Term::Read(address) => self.address(address),
            Term::At(control, state) => leaf("at", [self.cell(*control), *state]),
            Term::Lookup(table, key) => Shape("table", vec![*table], vec![self.term(key)]),
            Term::Apply(function, arguments) => Shape("apply", vec![*function], each(arguments)),
            Term::Not(inner) => list("not", [self.term(inner)]),
            Term::And(parts) => bag("and", each(parts)),
            Term::Or(parts) => bag("or", each(parts)),
            Term::Equal(sides) => bag("equal", each(&sides[..])),
            Term::In(member, values) => list("in", [self.term(member), self.values(*values)]),
            Term::If(parts) => list("if", each(&parts[..])),
            Term::Knows(operands) => list("knows", each(&operands[..])),
        }
    }

    fn trigger(self, trigger: &Trigger) -> Shape {
        let slots = trigger.pattern.iter();
        let slots = slots.map(|term| list("field", term.iter().map(|it| self.term(it))));
        let parts = slots.chain([self.term(&trigger.guard)]).collect();
        Shape("label", vec![trigger.event, trigger.route as usize], parts)
    }

    fn updates(self, updates: &[Update]) -> Shape {
        let parts = updates.iter().flat_map(|it| {
            [
                self.address(&it.address),
                self.term(&it.value),
                self.values(it.domain),
            ]
        });
        list("do", parts)
    }

    fn target(self, target: &Target) -> Shape {
        match target {
            Target::Stay => leaf("stay", []),
            Target::State(state, updates) => Shape("go", vec![*state], vec![self.updates(updates)]),
            Target::If(test, yes, no) => {
                list("if", [self.term(test), self.target(yes), self.target(no)])
            }
        }
    }

    /// What is not spelt here is the same for all that come from one `written` transition.
    fn transition(self, transition: &Transition) -> Shape {
        let lender = transition.using.map(|node| self.swap.node(node));
        let parts = [
            leaf("written", [transition.written]),
            leaf("using", lender),
            leaf("unlent", transition.unlent.iter().copied()),
            self.trigger(&transition.trigger),
            self.updates(&transition.updates),
            self.target(&transition.target),
        ];
        let placements = transition.requires.iter().map(|it| {
            let value = match it.holding {
                Holding::Value(value) => self.values(ValueSet::only(value)),
                Holding::Parameter(event, slot) => leaf("parameter", [event, slot]),
            };
            Shape("requires", vec![it.event, it.slot], vec![value])
        });
        list("transition", parts.into_iter().chain(placements))
    }

    fn machine(self, machine: &Machine) -> Shape {
        let transitions = machine.transitions.iter().map(|it| self.transition(it));
        match machine.layer {
            // Of two writes to one cell, the later wins.
            Layer::Observer => list("observer", transitions),
            _ => bag("process", transitions),
        }
    }
}
