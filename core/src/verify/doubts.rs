//! `doubt LABEL told "…"`: a platform warns of images that it takes otherwise than they look.

use crate::language::program::*;
use crate::reference::replay::{Replay, Scene};
use crate::text::source::Problems;
use crate::warnings;

/// Of one rule. What a doubt asks about is nearly always the same for all its labels.
const LABELS_TRIED: usize = 256;

pub fn warn_of_doubted_images(program: &Program, mapping: &Mapping, problems: &mut Problems) {
    let replay = Replay {
        program,
        mapping: Some(mapping),
    };
    let world = &replay.start();
    for rule in &mapping.rules {
        let Some(image) = &rule.images[0] else {
            continue;
        };
        for (trigger, text) in program.doubts.iter().filter(|it| it.0.event == image.event) {
            let is_doubted = |label: Label| {
                let value =
                    |source: &Source| source.value(program, &label.values).unwrap_or(UNDEFINED);
                let label = &alloc::vec::Vec::from_iter(image.sources.iter().map(value));
                Scene {
                    program,
                    world,
                    sender: 0,
                    label,
                }
                .matches(trigger)
            };
            if rule.labels().take(LABELS_TRIED).any(is_doubted) {
                let (message, help) = text.split_once(". ").unwrap_or((text, "change this rule"));
                let span = rule.changes.last().map_or(rule.span, |change| change.1);
                problems.add(warnings::doubted_image(
                    span,
                    &program.events[rule.event].name,
                    message,
                    help,
                ));
            }
        }
    }
}
