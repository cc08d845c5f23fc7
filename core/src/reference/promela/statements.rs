//! One command as Promela statements.

use super::choices::{Choice, choice, due_at};
use super::commands::Command;
use super::effects::{Change, Effect};
use super::expressions::Printer;
use super::layout::comment;
use crate::language::program::*;
use alloc::{format, string::String, vec::Vec};

/// Spin's table for one `d_step` has 2,048 entries. Each of its statements takes a few, and each
/// `d_step` before it in the file keeps one.
const MOST_BLOCKS: usize = 1000;
const BLOCK_STATEMENTS: usize = 100;

/// The scratch variables that the commands so far need, and the `d_step`s that they have used.
#[derive(Default)]
pub struct Scratch {
    pub fields: usize,
    pub staged: usize,
    blocks: usize,
}

impl Scratch {
    /// Statements that are one transition to Spin.
    pub fn indivisible(&mut self, statements: &[String], indent: &str) -> String {
        let block = |statements: &[String]| {
            self.blocks += 1;
            let lines = lines(statements, &format!("{indent}  "));
            format!("{indent}d_step {{\n{lines}{indent}}};\n")
        };
        statements.chunks(BLOCK_STATEMENTS).map(block).collect()
    }

    /// Inside `atomic` they mean the same without a `d_step`, which only makes Spin faster.
    pub fn sequence(&mut self, statements: &[String], indent: &str) -> String {
        match self.blocks + statements.len() / BLOCK_STATEMENTS < MOST_BLOCKS {
            true => self.indivisible(statements, indent),
            false => lines(statements, indent),
        }
    }
}

fn lines(statements: &[String], indent: &str) -> String {
    let each = statements.iter();
    each.map(|line| format!("{indent}{line};\n")).collect()
}

fn description(command: &Command) -> String {
    let program = command.program();
    let moves = command.moves.iter().map(|taken| {
        let node = taken
            .machine
            .node
            .map_or("", |node| &program.nodes[node].name);
        let head = program
            .sources
            .quote(taken.machine.written[taken.transition.written].head);
        let handed = if taken.label.route == Route::Handed {
            ", handed over"
        } else if command.intercepted {
            ", intercepted"
        } else if command.unanswered {
            ", only overheard"
        } else {
            ""
        };
        format!("    {}\n", comment(&format!("{node}{handed}: {head}")))
    });
    moves.collect()
}

fn choose(printer: Printer, Choice { field, options }: &Choice) -> String {
    let (field, mut text) = (
        printer.value(&Term::Slot(*field)),
        String::from("       if\n"),
    );
    for (value, allowed) in options {
        let value = printer.fields.layout.value(*value);
        text += &match allowed {
            &Term::TRUE => format!("       :: {field} = {value}\n"),
            _ => format!("       :: {} -> {field} = {value}\n", printer.test(allowed)),
        };
    }
    if options.iter().all(|option| option.1 != Term::TRUE) {
        text += "       :: else -> goto finish\n";
    }
    text + "       fi;\n"
}

/// All that reads the state is staged first, so that no change sees another.
fn changes(printer: Printer, effects: &[Effect], scratch: &mut Scratch) -> Vec<String> {
    let (layout, mut staging, mut changes) = (printer.fields.layout, Vec::new(), Vec::new());
    let mut stage = |term: &Term, text: String| {
        if !term.reads_state() {
            return text;
        }
        let index = staging
            .iter()
            .position(|staged| *staged == text)
            .unwrap_or_else(|| {
                staging.push(text);
                staging.len() - 1
            });
        format!("staged[{index}]")
    };
    for Effect { when, change } in effects {
        let mut when = when.clone();
        let assignment = match change {
            Change::Meet(clause) => format!("met_clause{} = true", clause + 1),
            Change::Help(clause) => format!("helped_clause{} = true", clause + 1),
            Change::Store(Address { cell, key }, value) => {
                let offset = key
                    .as_ref()
                    .map(|key| stage(&key.term, printer.offset(key)));
                format!(
                    "{} = {}",
                    printer.cell(*cell, offset),
                    stage(value, printer.content(*cell, value))
                )
            }
            Change::Learn(node, value) => {
                let is_recorded = Term::In(value.clone().into(), printer.recorded[*node]);
                when = printer.fields.test(&Term::And([when, is_recorded].into()));
                if when == Term::FALSE {
                    continue;
                }
                format!(
                    "{}[{}] = true",
                    layout.knowledge(*node),
                    stage(value, printer.value(value))
                )
            }
        };
        changes.push(match when {
            Term::TRUE => assignment,
            _ => format!(
                "if :: {} -> {assignment} :: else fi",
                stage(&when, printer.test(&when))
            ),
        });
    }
    scratch.staged = scratch.staged.max(staging.len());
    let staging = staging
        .iter()
        .enumerate()
        .map(|(index, text)| format!("staged[{index}] = {text}"));
    staging.chain(changes).collect()
}

/// One option of the system's `if`. `None` when some field is left without a value.
pub fn option(
    command: &Command,
    effects: &[Effect],
    recorded: &[ValueSet],
    scratch: &mut Scratch,
) -> Option<String> {
    let fields = &command.fields;
    let chosen: Vec<usize> = fields.free().collect();
    let printer = Printer {
        fields,
        chosen: &chosen,
        recorded,
    };
    let mut text = format!(
        "{}    :: {} ->\n",
        description(command),
        printer.test(&due_at(fields, None))
    );
    for field in &chosen {
        let choice = choice(fields, effects, recorded, *field);
        match &choice.options[..] {
            [] => return None,
            [(NONE, Term::TRUE)] => {}
            _ => text += &choose(printer, &choice),
        }
    }
    scratch.fields = scratch.fields.max(chosen.len());
    // A field that nobody reads may now be `none`, whatever its type.
    let mut fields = fields.clone();
    for field in &chosen {
        fields.domains[*field] |= ValueSet::only(NONE);
    }
    let printer = Printer {
        fields: &fields,
        ..printer
    };
    let changes = changes(printer, effects, scratch);
    Some(text + &scratch.sequence(&changes, "       ") + "       goto finish\n")
}
