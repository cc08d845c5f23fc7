//! What a step changes: a note on each node's lifeline, and one at the edge for each observer.

use super::Chart;
use crate::{
    canvas::{Canvas, Rect},
    machine::bare_name,
    text::Block,
};
use mapsynth_core::report::{Layer, Node, Step};

impl Chart<'_> {
    /// A note goes below any that it would cover.
    pub(super) fn notes(&mut self, canvas: &mut Canvas, step: &Step) {
        let of_nodes = self
            .nodes
            .iter()
            .map(|node| ("note", self.x(&node.name), self.node_note(step, node)));
        let machines = self.outline.machines.iter().enumerate();
        let observers =
            machines.filter(|(_, machine)| machine.layer == Layer::Observer && !self.hides_changes);
        let of_observers = observers
            .map(|(index, _)| ("note observed", self.width, self.observer_note(step, index)));
        let notes: Vec<_> = of_nodes
            .chain(of_observers)
            .filter(|note| !note.2.is_empty())
            .collect();

        let (top, mut placed) = (self.y + 4, Vec::<Rect>::new());
        for (class, middle, note) in notes {
            let size = (note.width() + 16, note.height() + 6);
            let mut rect = Rect::new((self.inside(middle - size.0 / 2, size.0), top), size);
            while let Some(other) = placed.iter().find(|other| other.overlaps(rect)) {
                rect.y = other.bottom() + 4;
            }
            canvas.rect(class, rect, 6);
            note.draw(canvas, (rect.x + 8, rect.y + 3));
            self.y = self.y.max(rect.bottom() + 2);
            placed.push(rect);
        }
    }

    /// How terms were made and opened. It comes before the notes, which say what was learned from them.
    pub(super) fn derivations(&mut self, canvas: &mut Canvas, step: &Step) {
        for sentence in &step.derived {
            let block = Block::of(self.room(), "remark", sentence);
            self.y += 2;
            self.label(canvas, 0, &block);
        }
    }

    fn blank_note(&self) -> Block {
        Block::new((self.column + 30).max(210).min(self.room() - 16))
    }

    /// The state that the step takes a machine to, if that is another.
    fn new_state(&self, step: &Step, machine: usize) -> Option<&str> {
        let moved = step
            .moves
            .iter()
            .find(|moved| moved.machine == machine && moved.state != self.states[machine])?;
        Some(&self.outline.machines[machine].states[moved.state].name)
    }

    /// `heading` goes first if the note has no line yet.
    fn add_changes(&self, note: &mut Block, step: &Step, machine: usize, heading: &str) {
        for change in step
            .changes
            .iter()
            .filter(|change| change.machine == machine && !self.hides_changes)
        {
            if note.is_empty() {
                note.add("plain", heading);
            }
            note.add(
                "code faint",
                &format!("{} = {}", change.variable, change.to),
            );
        }
    }

    fn node_note(&self, step: &Step, node: &Node) -> Block {
        let mut note = self.blank_note();
        for learned in step
            .learned
            .iter()
            .filter(|learned| learned.node == node.name)
        {
            note.add(
                "learned",
                &format!("{} learns {}", node.name, learned.values.join(", ")),
            );
        }
        let machines = || node.design.into_iter().chain(node.platform);
        for (place, machine) in machines().enumerate() {
            if let Some(state) = self.new_state(step, machine) {
                let who = if place == 0 {
                    &node.name
                } else {
                    bare_name(&self.outline.machines[machine])
                };
                note.add("plain", &format!("{who} is at {state}"));
            }
        }
        for machine in machines() {
            self.add_changes(&mut note, step, machine, &format!("{} sets", node.name));
        }
        note
    }

    fn observer_note(&self, step: &Step, machine: usize) -> Block {
        let (mut note, name) = (
            self.blank_note(),
            bare_name(&self.outline.machines[machine]),
        );
        if let Some(state) = self.new_state(step, machine) {
            note.add("plain", &format!("Observer {name} is at {state}"));
        }
        self.add_changes(&mut note, step, machine, &format!("Observer {name} notes"));
        note
    }
}
