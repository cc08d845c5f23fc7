//! A checked model, and the questions that it can be asked.

use crate::answer;
use crate::answer::caveats::{self, Topic};
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::explain::briefing;
use crate::language::check;
use crate::language::program::{Program, Space, find_named};
use crate::reference::promela;
use crate::report::*;
use crate::synthesis::{self, CONSTRAINTS_LISTED, Solutions};
use crate::verify::{self, retrace};
use crate::{Budget, Library};
use alloc::{format, string::String, sync::Arc, vec::Vec};

/// A design, a platform, properties and mappings, read from text. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) program: Arc<Program>,
    warnings: Arc<[Diagnostic]>,
}

impl Model {
    /// Reads and checks a model. If it has errors, they come back with its warnings, errors first.
    pub fn parse(source: &str, libraries: &[Library]) -> Result<Model, Vec<Diagnostic>> {
        let checked = check::check(source, libraries);
        if checked.has_errors {
            return Err(checked.diagnostics);
        }
        let mut program = checked.program;
        program.caveats = caveats::read(&program, source, libraries, checked.diagnostics);
        let warnings = program.caveats.iter().map(|it| it.warning.clone());
        Ok(Model {
            warnings: warnings.collect(),
            program: program.into(),
        })
    }

    /// All that reading the model warned of. Each answer repeats those that bear on it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The warnings that bear on a named mapping, or else on the `synthesize` block, and need no search.
    pub fn warnings_about(&self, mapping: Option<&str>) -> Result<Vec<Diagnostic>, Error> {
        let topic = match mapping {
            Some(name) => {
                find_named(&self.program.mappings, name, "mapping").map(|_| Topic::Mapping(name))
            }
            None => self.program.require_space().map(|_| Topic::Space),
        };
        Ok(self.program.caveats_for(topic?))
    }

    pub fn outline(&self) -> Outline {
        self.program.outline()
    }

    /// The names of the libraries that it uses, directly or not.
    pub fn libraries(&self) -> Vec<String> {
        self.program.sources.libraries().cloned().collect()
    }

    /// A space with one member; `None` for the design alone.
    pub(crate) fn system(&self, subject: &Subject) -> Result<Option<Space>, Error> {
        Ok(Some(Space::of(match subject {
            Subject::Design => return Ok(None),
            Subject::Mapping(name) => find_named(&self.program.mappings, name, "mapping")?.clone(),
            Subject::Candidate(member) => self.space_with(member)?.member(member),
        })))
    }

    fn space_with(&self, member: &[usize]) -> Result<&Space, Error> {
        let space = self.program.require_space()?;
        space
            .check_options(member.iter().map(|option| [*option]))
            .map(|()| space)
    }

    /// Explores every state, and judges each property.
    pub fn verify(&self, subject: &Subject, budget: &mut Budget) -> Result<Verification, Error> {
        let topic = match subject {
            Subject::Design => Topic::Design,
            Subject::Mapping(name) => Topic::Mapping(name),
            Subject::Candidate(_) => Topic::Space,
        };
        answer::verification(&self.program, self.system(subject)?.as_ref(), topic, budget)
    }

    /// The changes that [`Model::stress`] tries, none of them decided yet.
    pub fn stress_changes(&self, subject: &Subject) -> Result<Vec<Stress>, Error> {
        let mapping = self.system(subject)?.map(|space| space.mapping);
        Ok(answer::stress::untried(&self.program, mapping.as_ref()))
    }

    /// Tries one of the [`Model::stress_changes`]. A limit leaves it undecided, and is no error.
    pub fn stress_one(
        &self,
        subject: &Subject,
        index: usize,
        budget: &mut Budget,
    ) -> Result<Stress, Error> {
        let mapping = self.system(subject)?.map(|space| space.mapping);
        answer::stress::attempt(&self.program, subject, mapping.as_ref(), index, budget)
    }

    /// Drops the [assumptions](Verification::assumptions) of a valid system one at a time, and verifies it again.
    pub fn stress(&self, subject: &Subject, budget: &mut Budget) -> Result<Vec<Stress>, Error> {
        let changes = 0..self.stress_changes(subject)?.len();
        changes
            .map(|index| self.stress_one(subject, index, budget))
            .collect()
    }

    /// The verdict of [`verify`](Self::verify) on a named mapping, by a search that ends at the first attack.
    pub fn is_valid(&self, mapping: &str, budget: &mut Budget) -> Result<bool, Error> {
        let alone = Space::of(find_named(&self.program.mappings, mapping, "mapping")?.clone());
        let sets = &mut SetStore::new(&[], budget.byte_limit());
        let valid = Search::new(&self.program, &alone).valid(sets, Set::ALL, budget)?;
        Ok(!valid.is_empty())
    }

    /// Takes the steps with these [`Step::id`]s as far as they go, and lists what can happen next.
    pub fn simulate(&self, subject: &Subject, path: &[String]) -> Result<Simulation, Error> {
        verify::simulate(&self.program, self.system(subject)?.as_ref(), path)
    }

    /// Sends one of the [`Simulation::forms`] after these steps, with a value for each of its fields.
    pub fn compose(
        &self,
        subject: &Subject,
        path: &[String],
        form: usize,
        values: &[String],
    ) -> Result<Composed, Error> {
        let system = self.system(subject)?;
        retrace::compose(&self.program, system.as_ref(), path, form, values)
    }

    /// Tries the run with these [`Step::id`]s of one system in another: an attack, say, under the
    /// mapping that mends it.
    pub fn rerun(
        &self,
        from: &Subject,
        path: &[String],
        under: &Subject,
        budget: &mut Budget,
    ) -> Result<Rerun, Error> {
        let (from, under) = (self.system(from)?, self.system(under)?);
        retrace::rerun(&self.program, from.as_ref(), path, under.as_ref(), budget)
    }

    /// The system as guarded commands for Spin. The text begins by saying how to check it.
    pub fn promela(&self, subject: &Subject) -> Result<String, Error> {
        let title = match subject {
            Subject::Design => "The design alone".into(),
            Subject::Mapping(name) => format!("The mapping {name}"),
            Subject::Candidate(options) => format!("The candidate with the options {options:?}"),
        };
        let mapping = self.system(subject)?.map(|space| space.mapping);
        promela::export(&self.program, mapping.as_ref(), &title)
    }

    /// The decisions of the `synthesize` block. Members and constraints list options in this order.
    pub fn decisions(&self) -> Result<Vec<Decision>, Error> {
        Ok(self.program.decision_reports(self.program.require_space()?))
    }

    /// Finds the exact set of valid mappings, with the `family` strategy.
    pub fn solve(&self, budget: &mut Budget) -> Result<Solutions, Error> {
        Solutions::solve(&self.program, budget)
    }

    /// With `all`, the strategies that go one by one do not stop at the first valid mapping.
    pub fn synthesize(
        &self,
        strategy: Strategy,
        all: bool,
        budget: &mut Budget,
    ) -> Result<Synthesis, Error> {
        match strategy {
            Strategy::Family => self.solve(budget)?.synthesis(CONSTRAINTS_LISTED, budget),
            Strategy::Generalize | Strategy::Naive => {
                synthesis::one_by_one(&self.program, strategy, all, budget)
            }
        }
    }

    /// A valid member of the space as its defences, each with an attack that it stops.
    pub fn advice(
        &self,
        member: &[usize],
        scope: Scope,
        budget: &mut Budget,
    ) -> Result<Advice, Error> {
        synthesis::advice(&self.program, member, scope, budget)
    }

    /// Of the most preferred valid members of the space, the one that changes the fewest decisions of
    /// a named mapping. A valid member is left as it is. `None` when the space has no valid member.
    ///
    /// It need not decide the whole space. Each better mapping is announced as a [`Partial::best`], and
    /// if a limit ends the search after that, the best so far is the answer: see [`Repair::proven`].
    pub fn repair(&self, mapping: &str, budget: &mut Budget) -> Result<Option<Repair>, Error> {
        synthesis::repair(&self.program, mapping, budget)
    }

    /// Like [`repair`](Self::repair), for the best mapping of all. Its changes are counted from the
    /// mapping that the space extends, and are not tried undone.
    pub fn best(&self, budget: &mut Budget) -> Result<Option<Repair>, Error> {
        synthesis::best(&self.program, budget)
    }

    /// Announces the [best](Self::best) mapping, and counts the valid ones. With the count come that
    /// many maximal `constraints`, and the valid set.
    ///
    /// If the space is too large for that, or a limit ends the count, the answer is one constraint
    /// around the best mapping.
    pub fn survey(
        &self,
        constraints: usize,
        budget: &mut Budget,
    ) -> Result<(Synthesis, Option<Solutions>), Error> {
        synthesis::count_first(&self.program, constraints, budget)
    }

    /// Likewise, but it looks for the best mapping before the count or beside it. If that is found first, `meanwhile` is called with it, on its thread.
    pub fn survey_with(
        &self,
        constraints: usize,
        meanwhile: impl Fn(&[usize], &mut Budget) + Sync,
        budget: &mut Budget,
    ) -> Result<(Synthesis, Option<Solutions>), Error> {
        synthesis::survey(&self.program, constraints, meanwhile, budget)
    }

    /// Looks for a mapping of the space that breaks a safety property.
    pub fn attack(&self, budget: &mut Budget) -> Result<Attack, Error> {
        synthesis::attack(&self.program, budget)
    }

    /// Explains why the space has no valid mapping. `None` when it has one.
    pub fn clash(&self, budget: &mut Budget) -> Result<Option<Clash>, Error> {
        synthesis::clash(&self.program, budget)
    }

    /// A member of the space, as the source text of a mapping with this name.
    pub fn mapping_text(&self, member: &[usize], name: &str) -> Result<String, Error> {
        Ok(self
            .program
            .mapping_text(&self.space_with(member)?.member(member), name))
    }

    /// The messages of one mapping, and what each party does with them.
    pub fn briefing(&self, subject: &Subject) -> Result<Briefing, Error> {
        let system = self.system(subject)?.unwrap_or_default();
        Ok(briefing::briefing(&self.program, &system.mapping))
    }

    /// What one mapping puts in each field.
    pub fn wiring(&self, subject: &Subject) -> Result<Wiring, Error> {
        match subject {
            Subject::Candidate(member) => self.constraint_wiring(
                &member
                    .iter()
                    .map(|option| alloc::vec![*option])
                    .collect::<Vec<_>>(),
            ),
            _ => Ok(synthesis::wiring(
                &self.program,
                &self.system(subject)?.unwrap_or_default(),
                &[],
            )),
        }
    }

    /// What the mappings with these options for each decision may put in each field.
    pub fn constraint_wiring(&self, options: &[Vec<usize>]) -> Result<Wiring, Error> {
        let space = self.program.require_space()?;
        space.check_options(options.iter().cloned())?;
        Ok(synthesis::wiring(&self.program, space, options))
    }
}
