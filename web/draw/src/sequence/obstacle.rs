//! The step at which a run stops: an arrow that does not arrive, and the reason.

use super::{Chart, Ending};
use crate::{canvas::Canvas, text::Block};
use mapsynth_core::report::Obstacle;

impl Chart<'_> {
    pub(super) fn blocked_row(&mut self, canvas: &mut Canvas, number: usize, obstacle: &Obstacle) {
        self.band(canvas, "blocked", number, |chart, content| {
            if let (Some(story), Some(sender)) = (&obstacle.step, &obstacle.sender) {
                let from = chart.x(sender);
                let receiver = obstacle.receivers.first();
                let to = receiver.map_or(from + chart.column / 2, |node| chart.x(node));
                let story = Block::of(chart.room(), "story", story);
                chart.label(content, from.min(to), &story);

                let (end, y) = (from + (to - from) * 3 / 4, chart.y + 9);
                content.line("message reply", (from, y), (end, y));
                content.shape("message lost", (end - 6, y - 6), "l12 12m0-12l-12 12");
                content.circle("head", (from, y), 4);
                chart.y += 14;
            }
            let mut effects = Canvas::default();
            let reason = format!("Blocked: {}", obstacle.reason.replace('`', ""));
            chart.ending(&mut effects, &Ending::DeadEnd(reason));
            content.group("effects", effects);
        });
    }
}
