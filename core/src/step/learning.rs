//! Who learns what from a step.

use super::draft::Draft;
use super::effects::Effect;
use super::generator::Generator;
use super::state::Word;
use crate::diagram::Set;
use crate::program::*;
use alloc::{vec, vec::Vec};

/// One way for a draft's open unknowns to turn out.
pub struct Lesson {
    pub condition: Set,
    pub masks: Vec<Word>,
    /// Values for those that were branched on.
    pub picks: Vec<(usize, Value)>,
}

impl Generator<'_> {
    /// Receivers learn the request, and the sender learns the results. An unknown that is still
    /// open branches only by what would be learned from it.
    pub(super) fn lessons(
        &mut self,
        draft: &Draft,
        effect: &Effect,
        mut masks: Vec<Word>,
    ) -> Vec<Lesson> {
        let (program, words, Some(carrier)) = (self.program, self.system.words, draft.carrier())
        else {
            return Vec::new();
        };
        let (event, mut open_to) = (&program.events[carrier.event], Vec::new());
        let stored = effect.writes.iter().map(|write| write.1).collect();
        self.system
            .record(&mut masks[words..], draft.sender, effect.planted);
        let takers = draft.moves.iter().filter(|_| !draft.unanswered);
        let takers = takers.filter_map(|step| program.machines[step.machine].node);
        let takers = takers.map(|node| match node == draft.sender {
            true => (node, event.result_slots().collect()),
            false => (node, event.parameter_slots().collect()),
        });
        let overhearers = effect.overheard.iter().filter_map(|(machine, number)| {
            let machine = &program.machines[*machine];
            Some((
                machine.node?,
                machine.transitions[*number].heard_of(event, draft.unanswered),
            ))
        });
        for (node, slots) in takers.chain(overhearers) {
            for slot in slots {
                let values = draft.values(carrier.first + slot);
                match values.single() {
                    _ if !values.meets(self.system.knowers[node].tracked) => {}
                    Some(_) => self.system.record(&mut masks[words..], node, values),
                    None => open_to.push((draft.root(carrier.first + slot), node)),
                }
            }
        }
        let mut lessons = vec![Lesson {
            condition: draft.condition,
            masks,
            picks: Vec::new(),
        }];
        for root in draft.open() {
            let learners: Vec<(usize, Knowledge)> = open_to
                .iter()
                .filter(|open| open.0 == root)
                .map(|(_, node)| (*node, self.news(*node, draft.values(root), stored)))
                .collect();
            let news = learners
                .iter()
                .fold(Knowledge::EMPTY, |all, learner| all | learner.1);
            if !news.is_empty() {
                lessons = self.branch_on(draft, root, news, &learners, lessons);
            } else if draft.is_weighted(root) {
                let weight = draft.weight_of_any(self.sets, root, draft.values(root));
                lessons
                    .iter_mut()
                    .for_each(|lesson| lesson.condition = self.sets.and(lesson.condition, weight));
                lessons.retain(|lesson| !lesson.condition.is_empty());
            }
        }
        lessons
    }

    /// A value that the node would forget at once is no news. One that the step stores may be kept.
    fn news(&mut self, node: usize, values: ValueSet, stored: ValueSet) -> Knowledge {
        let tracked = values & self.system.knowers[node].tracked;
        let unforgotten = tracked - self.reader.guessable(node, tracked - stored);
        unforgotten - self.reader.known(node, unforgotten)
    }

    fn branch_on(
        &mut self,
        draft: &Draft,
        root: usize,
        news: Knowledge,
        learners: &[(usize, Knowledge)],
        lessons: Vec<Lesson>,
    ) -> Vec<Lesson> {
        let (words, dull) = (self.system.words, draft.values(root) - news);
        let mut branched: Vec<Lesson> = Vec::new();
        let mut by_masks: crate::FastMap<Vec<Word>, usize> = crate::FastMap::default();
        for group in [dull].into_iter().chain(news.iter().map(ValueSet::only)) {
            let Some(pick) = group.first() else { continue };
            let weight = draft.weight_of_any(self.sets, root, group);
            for lesson in &lessons {
                let condition = self.sets.and(lesson.condition, weight);
                if condition.is_empty() || !self.may_branch(draft) {
                    continue;
                }
                let mut masks = lesson.masks.clone();
                learners.iter().for_each(|(node, news)| {
                    self.system
                        .record(&mut masks[words..], *node, group & *news)
                });
                let index = *by_masks.entry(masks.clone()).or_insert(branched.len());
                match branched.get_mut(index) {
                    Some(same) => same.condition = self.sets.or(same.condition, condition),
                    None => branched.push(Lesson {
                        condition,
                        masks,
                        picks: [&lesson.picks[..], &[(root, pick)]].concat(),
                    }),
                }
            }
        }
        branched
    }
}
