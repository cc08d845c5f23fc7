//! The rules of knowledge: which values a node can put in a request or a result.

use crate::engine::sets::Set;
use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::{Placed, Sketch, Weight};
use crate::language::program::*;
use alloc::{vec, vec::Vec};

impl Generator<'_> {
    /// A node sends only what it knows, or what a `using` lends it.
    pub fn draw_request(
        &mut self,
        sketch: &mut Sketch,
        label: Placed,
        transition: Option<&Transition>,
    ) -> bool {
        self.program.events[label.event]
            .parameter_slots()
            .all(|slot| {
                let node = transition
                    .and_then(|transition| transition.lender_for(slot))
                    .unwrap_or(sketch.sender);
                transition.is_some_and(|it| self.program.passes_on(sketch.sender, it, slot))
                    || self.defer(sketch, label.first + slot, node)
                    || self.draw(sketch, label.first + slot, node)
            })
    }

    /// Whether the value comes from an open cell of the node, which then knows it.
    pub fn holds_open(&self, sketch: &Sketch, unknown: usize, node: usize) -> bool {
        sketch.loaded.iter().any(|loaded| {
            sketch.root(loaded.unknown) == sketch.root(unknown)
                && self.system.owners[loaded.cell] == Some(node)
        })
    }

    /// A step that is wanted with its labels must be sure.
    fn guesses(&mut self, node: usize, among: Knowledge) -> Knowledge {
        match self.aim {
            Some(_) => Knowledge::EMPTY,
            None => self.reader.guessable(node, among),
        }
    }

    pub fn draw(&mut self, sketch: &mut Sketch, unknown: usize, node: usize) -> bool {
        let secrets = sketch.values(unknown) & self.program.data;
        if let Some(tables) = self.reader.tables {
            return secrets.is_empty()
                || sketch.weigh(
                    self.sets,
                    unknown,
                    &self.reader.contents(tables.knowledge(node)),
                );
        }
        if self.holds_open(sketch, unknown, node) {
            return true;
        }
        let missing = secrets - self.reader.known(node, secrets);
        let (sure, guessed) = (ValueSet::ALL - missing, self.guesses(node, missing));
        if guessed.is_empty() {
            return sketch.narrow(self.sets, unknown, sure);
        }
        let weight = Weight::from([(sure, Set::ALL), (guessed, Set::GUESS)]);
        sketch.weigh(self.sets, unknown, &weight)
    }

    /// A result is known to its receiver, or has just been sent to it.
    pub fn draw_result(&mut self, mut sketch: Sketch, unknown: usize, node: usize) -> Vec<Sketch> {
        let Some(carrier) = sketch.carrier() else {
            return Vec::new();
        };
        let request = self.program.events[carrier.event]
            .parameter_slots()
            .map(|slot| carrier.first + slot);
        if let Some(tables) = self.reader.tables {
            // What the node derives from a request is known to the estimate only after the step.
            let derivable: Knowledge = self
                .program
                .derivations
                .iter()
                .map(|rule| rule.gives)
                .collect();
            let mut known = self.reader.contents(tables.knowledge(node)).to_vec();
            known.extend((!self.exact_tables).then_some((derivable, Set::ALL)));
            let fits = self.weigh_loosely(
                &mut sketch,
                unknown,
                &known,
                request.map(|sent| (sent, Set::ALL)),
            );
            return fits.then_some(sketch).into_iter().collect();
        }
        if self.holds_open(&sketch, unknown, node)
            || request
                .clone()
                .any(|sent| sketch.root(sent) == sketch.root(unknown))
        {
            return vec![sketch];
        }
        let secrets = sketch.values(unknown) & self.program.data;
        let missing = secrets - self.reader.known(node, secrets);
        if !self.program.derivations.is_empty() && !missing.is_empty() {
            return self.derive_result(sketch, unknown, node, request, missing);
        }
        let repeats = request.filter(|sent| !(sketch.values(*sent) & missing).is_empty());
        let repeats = repeats.filter_map(|sent| {
            self.variant(&sketch, |this, copy| {
                copy.narrow(this.sets, unknown, missing) && copy.merge(this.sets, sent, unknown)
            })
        });
        let mut sketches: Vec<Sketch> = repeats.collect();
        sketches.extend(self.draw(&mut sketch, unknown, node).then_some(sketch));
        sketches
    }

    /// Likewise, where the `missing` values may follow from the request and what the node knows.
    fn derive_result(
        &mut self,
        sketch: Sketch,
        unknown: usize,
        node: usize,
        request: impl Iterator<Item = usize> + Clone,
        missing: Knowledge,
    ) -> Vec<Sketch> {
        let system = self.system;
        let useful = self
            .program
            .with_ingredients(missing, system.knowers[node].initial);
        let known = self.reader.known(node, useful);
        let guessed = self.guesses(node, useful - known);
        self.keep(vec![sketch], |this, sketch| {
            let mut given = known;
            for sent in request.clone() {
                if sketch.is_among(sent, useful - known)? {
                    given |= ValueSet::only(sketch.value(sent)?);
                }
            }
            let sure = (ValueSet::ALL - missing) | system.closed(given);
            if guessed.is_empty() {
                return Ok(sketch.narrow(this.sets, unknown, sure));
            }
            let weight = [
                (sure, Set::ALL),
                (system.closed(given | guessed) - sure, Set::GUESS),
            ];
            Ok(sketch.weigh(this.sets, unknown, &Weight::from(weight)))
        })
    }
}
