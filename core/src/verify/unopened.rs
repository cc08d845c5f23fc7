//! A receiver is handed any label with the image that it takes, even when the label's values lie in
//! a term that it has no key for. A run that rests on that would not work.

use crate::language::program::Witness;
use crate::reference::replay::{Replay, World};
use crate::report::{Diagnostic, Layer};
use crate::warnings;
use alloc::vec::Vec;

pub fn warnings(replay: Replay, event: &Witness, after: &World) -> Vec<Diagnostic> {
    let (program, mut warnings) = (replay.program, Vec::new());
    let movers = event.moves.iter().map(|step| &program.machines[step.0]);
    let designs = movers.filter(|machine| machine.layer == Layer::Design && !event.unanswered);
    // A run takes such a term unchecked, and may only pass it on.
    for node in designs
        .filter_map(|it| it.node)
        .filter(|node| !program.nodes[*node].is_run)
    {
        let handed = event.handed.iter().find(|handed| handed.0 == node);
        let label = handed.map(|handed| &handed.1).or(event.design.as_ref());
        let Some((label, rule, image)) = label.zip(replay.mapping).and_then(|(label, mapping)| {
            let rule = &mapping.rules[mapping.rule_for(label)?];
            Some((label, rule, rule.images[0].as_ref()?))
        }) else {
            continue;
        };
        let unknown = program.data - after.knowledge[node];
        for (parameter, value) in label.values.iter().enumerate() {
            let mut sources = image.sources.iter().enumerate();
            if unknown.contains(*value)
                && sources.any(|(slot, it)| program.carries(rule, parameter, image, slot, it))
            {
                let (node, value) = (&program.nodes[node].name, program.value_name(*value));
                warnings.push(
                    program
                        .sources
                        .diagnostic(warnings::unopened_term(rule.span, node, value)),
                );
            }
        }
    }
    warnings
}
