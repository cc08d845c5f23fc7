//! Turns a finished sketch into changes to the state.
//!
//! Some of its unknowns may still have several values. Each such unknown branches only as far as
//! the next state would show the difference: by what somebody learns from it, or by what is stored.

use super::generator::Generator;
use super::reductions::open_cells::CellMask;
use super::rules::effects::Effect;
use super::sketch::{Loaded, Operand, Sketch};
use super::state::Word;
use crate::FastMap;
use crate::engine::sets::Set;
use crate::language::program::*;
use alloc::{vec, vec::Vec};

/// When the steps of one sketch are listed for people, and are more than this, only one unknown
/// varies at a time.
const MOST_LISTED: usize = 4096;

/// One way for a sketch's unknowns to turn out.
#[derive(Clone)]
pub struct Ending {
    pub condition: Set,
    /// The bits of the state that it keeps, then those that it sets.
    pub masks: Vec<Word>,
    /// The open cells of which it needs some values rather than others.
    pub narrows: CellMask,
    /// When labels are wanted: values for the unknowns that were branched on.
    pub picks: Vec<(usize, Value)>,
}

/// An unknown that still has several values, and where it shows.
struct Fork {
    root: usize,
    /// The cells that hold it after the step.
    cells: Vec<usize>,
    /// The open cells that it was read from.
    sources: Vec<Loaded>,
    /// Nodes, each with the values that would be news to it.
    learners: Vec<(usize, Knowledge)>,
    /// Values with one effect, and the candidates under which it can take them.
    branches: Vec<(ValueSet, Set)>,
}

impl Generator<'_> {
    pub(super) fn endings(&mut self, sketch: &Sketch, effect: &Effect) -> Vec<Ending> {
        let (system, words) = (self.system, self.system.words);
        let mut base = Ending {
            condition: sketch.condition,
            masks: vec![0; 2 * words],
            narrows: 0,
            picks: Vec::new(),
        };
        base.masks[..words].fill(Word::MAX);
        // An open cell that is read is written back, with what is left of its values.
        let written_back = sketch
            .loaded
            .iter()
            .map(|loaded| (loaded.cell, sketch.operand(loaded.unknown)));
        let (mut kept, mut stored) = (Vec::new(), Vec::new());
        for (cell, content) in written_back.chain(effect.writes.iter().copied()) {
            kept.retain(|(_, other)| *other != cell);
            match content {
                Operand::Open(root) => kept.push((root, cell)),
                Operand::Value(value) => {
                    system
                        .open_cells
                        .write(&mut base.masks, cell, ValueSet::only(value));
                    stored.push((cell, value));
                }
            }
        }
        let mut learned = self.learned(sketch, effect);
        for loaded in sketch
            .loaded
            .iter()
            .filter(|loaded| sketch.value(loaded.unknown).is_ok())
        {
            base.narrows |= system.open_cells.bit(loaded.cell);
            learned.extend(
                system.owners[loaded.cell].map(|node| (node, sketch.operand(loaded.unknown))),
            );
        }
        for (node, value) in &learned {
            if let Operand::Value(value) = value {
                system.record(&mut base.masks[words..], *node, ValueSet::only(*value));
            }
        }

        let mut forks = Vec::new();
        for root in sketch.open() {
            let fork = self.fork(sketch, root, &kept, &learned, &stored);
            match fork.branches[..] {
                [] => return Vec::new(),
                [branch] => {
                    self.take_branch(&mut base, &fork, branch.0);
                    base.condition = self.sets.and(base.condition, branch.1);
                }
                _ => forks.push(fork),
            }
        }
        if !self.matters(base.condition) {
            return Vec::new();
        }
        let count = forks.iter().fold(1, |count: usize, fork| {
            count.saturating_mul(fork.branches.len())
        });
        if count <= MOST_LISTED || !self.aim.is_some_and(|aim| aim.abridged) {
            return forks.iter().fold(vec![base], |endings, fork| {
                self.branch(sketch, endings, fork, &fork.branches)
            });
        }
        self.abridged = true;
        let varying = |this: &mut Self, varied: usize| {
            forks.iter().fold(vec![base.clone()], |endings, fork| {
                let taken = if fork.root == varied {
                    fork.branches.len()
                } else {
                    1
                };
                this.branch(sketch, endings, fork, &fork.branches[..taken])
            })
        };
        forks
            .iter()
            .flat_map(|fork| varying(self, fork.root))
            .collect()
    }

    fn fork(
        &mut self,
        sketch: &Sketch,
        root: usize,
        kept: &[(usize, usize)],
        learned: &[(usize, Operand)],
        stored: &[(usize, Value)],
    ) -> Fork {
        let values = sketch.values(root);
        let sources = sketch
            .loaded
            .iter()
            .filter(|loaded| sketch.root(loaded.unknown) == root);
        let mut fork = Fork {
            root,
            cells: kept
                .iter()
                .filter(|kept| kept.0 == root)
                .map(|kept| kept.1)
                .collect(),
            sources: sources.copied().collect(),
            learners: Vec::new(),
            branches: Vec::new(),
        };
        let mut news = Knowledge::EMPTY;
        for (node, value) in learned {
            if matches!(value, Operand::Open(other) if *other == root)
                && fork.learners.iter().all(|learner| learner.0 != *node)
                && !self.holds_open(sketch, root, *node)
            {
                let new = self.news(*node, values, learned, stored);
                fork.learners.push((*node, new));
                news |= new;
            }
        }
        let wanted = self
            .aim
            .and_then(|aim| Some(aim.cells?[*fork.cells.first()?]));
        let (mut singles, rest) = match wanted {
            Some(value) => (values & ValueSet::only(value), ValueSet::EMPTY),
            None => (news, values - news),
        };
        if fork.cells.is_empty() && fork.sources.is_empty() {
            fork.branches.extend(
                (!rest.is_empty()).then(|| (rest, sketch.weight_of_any(self.sets, root, rest))),
            );
        } else {
            for (class, weight) in self.coarsest_classes(sketch, root, rest) {
                match fork.cells[..] {
                    [] => fork.branches.push((class, weight)),
                    [cell]
                        if class.single().is_none()
                            && self.system.open_cells.admits(cell, class) =>
                    {
                        fork.branches.push((class, weight))
                    }
                    _ => singles |= class,
                }
            }
        }
        for value in singles.iter() {
            fork.branches
                .push((ValueSet::only(value), sketch.weight(self.sets, root, value)));
        }
        let mut branches = core::mem::take(&mut fork.branches);
        branches.retain(|branch| self.matters(branch.1));
        Fork { branches, ..fork }
    }

    /// Candidates under which the root can take all of the values get them as one class.
    fn coarsest_classes(
        &mut self,
        sketch: &Sketch,
        root: usize,
        values: ValueSet,
    ) -> Vec<(ValueSet, Set)> {
        let mut classes = sketch.classes(self.sets, root, values);
        let all = self.sets.intersection(classes.iter().map(|class| class.1));
        let all = self.sets.surely(all);
        let covered = classes
            .iter()
            .fold(ValueSet::EMPTY, |covered, class| covered | class.0);
        if classes.len() > 1
            && !all.is_empty()
            && covered == values
            && sketch
                .loaded
                .iter()
                .any(|loaded| sketch.root(loaded.unknown) == root)
        {
            classes
                .iter_mut()
                .for_each(|class| class.1 = self.sets.minus(class.1, all));
            classes.retain(|class| !class.1.is_empty());
            classes.insert(0, (values, all));
        }
        classes
    }

    fn take_branch(&self, ending: &mut Ending, fork: &Fork, values: ValueSet) {
        let (system, words) = (self.system, self.system.words);
        for cell in &fork.cells {
            system.open_cells.write(&mut ending.masks, *cell, values);
        }
        if values.single().is_some() {
            let is_kept = !fork.cells.is_empty();
            for (node, news) in &fork.learners {
                system.record(
                    &mut ending.masks[words..],
                    *node,
                    if is_kept { values } else { values & *news },
                );
            }
            for node in fork.cells.iter().filter_map(|cell| system.owners[*cell]) {
                system.record(&mut ending.masks[words..], node, values);
            }
        }
        for source in &fork.sources {
            let moves = fork.cells.iter().any(|cell| *cell != source.cell);
            if values != source.values || moves || fork.sources.len() > 1 {
                ending.narrows |= system.open_cells.bit(source.cell);
            }
        }
        if self.aim.is_some() {
            ending
                .picks
                .extend(values.first().map(|value| (fork.root, value)));
        }
    }

    /// Endings with one effect are joined as they arise, which keeps the product small.
    fn branch(
        &mut self,
        sketch: &Sketch,
        endings: Vec<Ending>,
        fork: &Fork,
        branches: &[(ValueSet, Set)],
    ) -> Vec<Ending> {
        let mut branched: Vec<Ending> = Vec::with_capacity(endings.len() * branches.len());
        let mut by_effect: FastMap<(Vec<Word>, CellMask), usize> = FastMap::default();
        for (values, weight) in branches {
            for ending in &endings {
                let condition = self.sets.and(ending.condition, *weight);
                if !self.matters(condition) || !self.may_branch(sketch) {
                    continue;
                }
                let mut ending = Ending {
                    condition,
                    ..ending.clone()
                };
                self.take_branch(&mut ending, fork, *values);
                let index = match fork.cells.is_empty() {
                    true => *by_effect
                        .entry((ending.masks.clone(), ending.narrows))
                        .or_insert(branched.len()),
                    false => branched.len(),
                };
                match branched.get_mut(index) {
                    Some(same) => same.condition = self.sets.or(same.condition, condition),
                    None => branched.push(ending),
                }
            }
        }
        branched
    }
}
