//! The whole file: instructions, declarations, and the loop of commands.

use super::commands::Command;
use super::effects::{Change, Effect, checked_clauses, left_out};
use super::expressions::Printer;
use super::fields::Fields;
use super::layout::{Layout, comment};
use super::statements::{self, Scratch};
use super::{MOST_BYTES, too_large};
use crate::language::program::*;
use crate::report::Error;
use alloc::{format, string::String, vec, vec::Vec};

/// `vector` is how many bytes a state may take.
fn instructions(vector: usize) -> String {
    format!(
        "\
/* Written by mapsynth. Spin checks all the clauses below in one search:

     spin -run -DVECTORSZ={vector} -c0 -n -m1000000 FILE

   It prints `assertion violated` once for each `met_clauseN` that some run makes true.
   For a safety clause that is an attack, and for a `possible` clause a witness.
   If it prints `max search depth too small` or `Search not completed`, its silence
   about a clause means nothing. To get the run for clause 1 alone, and replay it:

     spin -DCLAUSE=1 -run -DVECTORSZ={vector} -n -m1000000 FILE
     spin -DCLAUSE=1 -t -p FILE
*/
#ifndef CLAUSE
#define CLAUSE 0
#endif

"
    )
}

/// More than a state takes, and never less than docs/spin.md gives.
fn vector_size(program: &Program, recorded: &[ValueSet], scratch: &Scratch) -> usize {
    let knowledge = recorded.iter().filter_map(|values| values.iter().last());
    let knowledge: usize = knowledge.map(|last| usize::from(last) + 1).sum();
    let bytes = program.initial_cells.len() + knowledge + scratch.fields;
    (bytes + 256).next_power_of_two().max(8192)
}

fn clause_list(program: &Program) -> String {
    let line = |(index, clause): (usize, &Clause)| {
        let meaning = match clause.claim {
            Claim::Never(_) => "fails if met",
            Claim::Possible(_) => "holds if met",
            Claim::After(..) => "NOT CHECKED: after clauses are not exported",
        };
        let property = &program.properties[clause.property].name;
        comment(&format!(
            "Clause {} ({meaning}). {property}: {}",
            index + 1,
            clause.text
        )) + "\n"
    };
    program.clauses.iter().enumerate().map(line).collect()
}

/// Adds the values that a term may ask a node about, beyond those that it knows from the start.
fn record_questions(fields: &Fields, term: &Term, recorded: &mut [ValueSet]) {
    term.walk(&mut |term| {
        if let Term::Knows(operands) = term
            && let Some(node) = operands[0]
                .constant()
                .and_then(|node| fields.layout.program.node_of(node))
        {
            recorded[node] |= fields.values(&operands[1]) - fields.layout.given[node];
        }
    });
}

fn declarations(layout: &Layout, recorded: &[ValueSet], scratch: &Scratch) -> String {
    let (program, mut lines) = (layout.program, vec![comment("Values and states")]);
    let values = (0..program.value_names.len() as Value).chain([UNDEFINED]);
    lines.extend(values.map(|value| format!("#define {} {value}", layout.value(value))));
    for (index, machine) in program.machines.iter().enumerate() {
        lines.extend(
            (0..machine.states.len())
                .map(|state| format!("#define {} {state}", layout.state(index, state))),
        );
    }
    lines.push(format!(
        "\n{}",
        comment(
            "The state. Of what a node learns, only what some guard or clause asks about is kept."
        )
    ));
    lines.extend(layout.stores.iter().map(|store| match store.cells.len() {
        1 => format!("byte {};", store.name),
        length => format!("byte {}[{length}];", store.name),
    }));
    for (node, values) in recorded.iter().enumerate() {
        lines.extend(
            values
                .iter()
                .last()
                .map(|last| format!("byte {}[{}];", layout.knowledge(node), last + 1)),
        );
    }
    lines.push(format!("\n{}", comment("Constant tables")));
    lines.extend(
        (0..program.tables.len()).map(|table| format!("hidden byte {}[256];", layout.table(table))),
    );
    lines.push(format!(
        "\n{}",
        comment("Scratch, which is reset or dead between steps")
    ));
    lines.extend((0..scratch.fields).map(|field| format!("byte field{field};")));
    lines.extend((!program.derivations.is_empty()).then(|| "bool derived;".into()));
    lines.push(format!("hidden short staged[{}];", scratch.staged.max(1)));
    for (clause, _) in checked_clauses(program) {
        lines.push(format!(
            "bool met_clause{0}; hidden byte reported_clause{0};",
            clause + 1
        ));
        if !left_out(program, clause).is_empty() {
            lines.push(format!("bool helped_clause{};", clause + 1));
        }
    }
    lines.join("\n")
}

fn initialization(printer: Printer) -> Vec<String> {
    let (layout, program) = (printer.fields.layout, printer.fields.layout.program);
    let filled = |values: &[Value]| -> Vec<(usize, Value)> {
        values
            .iter()
            .copied()
            .enumerate()
            .filter(|entry| entry.1 != NONE)
            .collect()
    };
    let cells = filled(&program.initial_cells).into_iter();
    let mut lines: Vec<String> = cells
        .map(|(cell, value)| format!("{} = {}", printer.cell(cell, None), layout.value(value)))
        .collect();
    for (index, table) in program.tables.iter().enumerate() {
        for (key, value) in filled(&table.entries) {
            lines.push(format!(
                "{}[{}] = {}",
                layout.table(index),
                layout.value(key as Value),
                layout.value(value)
            ));
        }
    }
    lines
}

/// After a step, each node derives what it can, until nothing more follows.
fn derivations(layout: &Layout, recorded: &[ValueSet], scratch: &mut Scratch) -> String {
    let mut rules = Vec::new();
    for (node, values) in recorded.iter().enumerate() {
        let knows = |value| format!("{}[{}]", layout.knowledge(node), layout.value(value));
        for rule in layout
            .program
            .derivations
            .iter()
            .filter(|rule| values.contains(rule.gives))
        {
            let needs = (rule.needs - layout.given[node]).iter();
            let needs: String = needs.map(|value| knows(value) + " && ").collect();
            rules.push(format!(
                "if :: {needs}!{0} -> {0} = true; derived = true :: else fi",
                knows(rule.gives)
            ));
        }
    }
    if rules.is_empty() {
        return String::new();
    }
    format!(
        "    do\n    :: derived = false;\n{}       if :: derived :: else -> break fi\n    od;\n    skip;\n",
        scratch.sequence(&rules, "       ")
    )
}

/// Tests the goals that are about states, and reports each goal the first time that it is met.
/// A `hidden` variable that a `d_step` sets is not restored when Spin backtracks.
fn reports(printer: Printer, state_goals: &[(usize, Term)]) -> Vec<String> {
    let met = |(clause, goal): &(usize, Term)| {
        format!("met_clause{} = {}", clause + 1, printer.test(goal))
    };
    let mut lines: Vec<String> = state_goals.iter().map(met).collect();
    let program = printer.fields.layout.program;
    for number in checked_clauses(program).map(|(clause, _)| clause + 1) {
        if !left_out(program, number - 1).is_empty() {
            lines.push(format!(
                "met_clause{number} = met_clause{number} && !helped_clause{number}"
            ));
        }
        lines.push(format!(
            "if :: met_clause{number} && !reported_clause{number} && (CLAUSE == 0 || CLAUSE == {number}) -> \
             reported_clause{number} = true; assert(!met_clause{number}) :: else fi"
        ));
        lines.push(format!("met_clause{number} = false"));
    }
    lines
}

pub fn write(layout: &Layout, commands: &[Command], title: &str) -> Result<String, Error> {
    let (program, no_fields) = (layout.program, Fields::new(layout));
    let mut effects: Vec<Vec<Effect>> = commands.iter().map(Command::effects).collect();
    let state_goals = checked_clauses(program).filter_map(|(clause, goal)| match goal {
        Goal::State(term) => Some((clause, no_fields.test(term))),
        Goal::Event(_) => None,
    });
    let state_goals: Vec<(usize, Term)> = state_goals.collect();

    let mut recorded = vec![ValueSet::EMPTY; program.nodes.len()];
    for (_, goal) in &state_goals {
        record_questions(&no_fields, goal, &mut recorded);
    }
    for (Command { fields, .. }, effects) in commands.iter().zip(&effects) {
        let learned = effects.iter().filter_map(|effect| match &effect.change {
            Change::Learn(_, value) => Some(value),
            _ => None,
        });
        for term in effects
            .iter()
            .flat_map(Effect::reads)
            .chain(learned)
            .chain(&fields.conditions)
        {
            record_questions(fields, term, &mut recorded);
        }
    }

    for (values, given) in recorded.iter_mut().zip(&layout.given) {
        *values = program.with_ingredients(*values, *given) - *given;
    }

    let (mut scratch, mut options) = (Scratch::default(), String::new());
    let derive = derivations(layout, &recorded, &mut scratch);
    for (command, effects) in commands.iter().zip(&mut effects) {
        effects.retain(|effect| match &effect.change {
            Change::Learn(node, value) => {
                !(command.fields.values(value) & recorded[*node]).is_empty()
            }
            _ => true,
        });
        // A step that changes nothing, and meets nothing, is of no use to any run.
        if effects
            .iter()
            .all(|it| matches!(it.change, Change::Help(_)))
        {
            continue;
        }
        options.extend(statements::option(
            command,
            effects,
            &recorded,
            &mut scratch,
        ));
        if options.len() > MOST_BYTES {
            return Err(too_large(MOST_BYTES >> 20, "MiB"));
        }
    }
    if options.is_empty() {
        options = "    :: false -> goto finish\n".into();
    }
    let printer = Printer {
        fields: &no_fields,
        chosen: &[],
        recorded: &recorded,
    };
    let reports = reports(printer, &state_goals);
    let resets: Vec<String> = (0..scratch.fields)
        .map(|field| format!("field{field} = 0"))
        .collect();
    Ok(format!(
        "{title}\n{instructions}{clauses}\n{declarations}\n\n\
         active proctype system() {{\n  atomic {{\n    skip;\n{start}  }};\n\
         end:\n  do\n  :: atomic {{\n    if\n{options}    fi;\n\
         finish:\n    skip;\n{derive}{finish}  }}\n  od\n}}\n",
        title = comment(title),
        instructions = instructions(vector_size(program, &recorded, &scratch)),
        clauses = clause_list(program),
        declarations = declarations(layout, &recorded, &scratch),
        start = scratch.indivisible(&[initialization(printer), reports.clone()].concat(), "    "),
        finish = scratch.indivisible(&[resets, reports].concat(), "    "),
    ))
}
