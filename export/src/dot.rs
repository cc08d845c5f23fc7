//! State machines in Graphviz's DOT: a cluster for each node, and in it one for each process.

use crate::on_one_line;
use mapsynth_core::report::{Layer, Outline, Transition};

/// Longer lines of a label are broken at a space.
const LINE_CHARACTERS: usize = 44;

pub(crate) fn machines(title: &str, outline: &Outline) -> String {
    let mut dot = format!(
        "digraph model {{\n  label=\"{}\"; labelloc=t; fontname=Helvetica;\n  \
         node [shape=box, style=rounded, fontname=Helvetica];\n  \
         edge [fontname=Courier, fontsize=10];\n",
        escape(title)
    );
    for (index, node) in outline.nodes.iter().enumerate() {
        let name = escape(&node.name);
        dot += &format!("  subgraph cluster_node{index} {{\n    label=\"{name}\";\n");
        for index in [node.design, node.platform].into_iter().flatten() {
            dot += &machine(outline, index, "    ");
        }
        dot += "  }\n";
    }
    for (index, process) in outline.machines.iter().enumerate() {
        if process.layer == Layer::Observer {
            dot += &machine(outline, index, "  ");
        }
    }
    dot + "}\n"
}

fn machine(outline: &Outline, index: usize, indent: &str) -> String {
    let machine = &outline.machines[index];
    let (layer, style) = match machine.layer {
        Layer::Design => ("design", "solid"),
        Layer::Platform => ("platform", "dashed"),
        _ => ("observer", "dotted"),
    };
    let name = escape(&machine.name);
    let mut lines = vec![
        format!("label=\"{layer}: {name}\"; style={style};"),
        format!("m{index}_start [shape=point, label=\"\"];"),
    ];
    for (number, state) in machine.states.iter().enumerate() {
        let name = escape(&state.name);
        lines.push(format!("m{index}_{number} [label=\"{name}\"];"));
    }
    lines.push(format!("m{index}_start -> m{index}_0;"));
    // Graphviz draws the labels of a state's loops over each other, so they share one arrow.
    let mut arrows: Vec<((usize, usize), String)> = Vec::new();
    for transition in &machine.transitions {
        let ends = (transition.from, transition.to);
        match arrows.iter_mut().find(|arrow| arrow.0 == ends) {
            Some((_, text)) => *text += &format!(" \\l{}", label(transition)),
            None => arrows.push((ends, label(transition))),
        }
    }
    for ((from, to), text) in arrows {
        lines.push(format!(
            "m{index}_{from} -> m{index}_{to} [label=\"{text}\"];"
        ));
    }
    let body: String = lines.iter().map(|it| format!("{indent}  {it}\n")).collect();
    format!("{indent}subgraph cluster_machine{index} {{\n{body}{indent}}}\n")
}

fn label(transition: &Transition) -> String {
    let guard = transition.guard.iter().map(|guard| format!("if {guard}"));
    let updates = transition.updates.iter().map(|it| format!("do {it}"));
    let parts = [transition.event.clone()]
        .into_iter()
        .chain(guard)
        .chain(updates);
    parts.map(|part| wrapped(&part)).collect()
}

/// `\l` ends a line, and sets it flush left.
fn wrapped(text: &str) -> String {
    let (mut lines, mut width) = (String::new(), 0);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if width > 0 && width + length > LINE_CHARACTERS {
            (lines, width) = (lines + "\\l  ", 2);
        } else if width > 0 {
            lines.push(' ');
        }
        lines += &escape(word);
        width += length + 1;
    }
    lines + "\\l"
}

/// In a label, Graphviz reads backslash escapes and HTML's entities.
fn escape(text: &str) -> String {
    let line: String = on_one_line(text).collect();
    line.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
