//! The valid set as a report: its counts, its maximal constraints, and its best mapping.

use super::notation::{self, Style};
use super::preferences::{self, Ranking};
use super::{Solutions, census, maximal};
use crate::Budget;
use crate::answer::caveats::Topic;
use crate::engine::sets::Region;
use crate::report::{Constraint, Error, Synthesis};
use crate::warnings;
use alloc::{string::ToString, vec::Vec};

impl Solutions {
    /// The counts, the best valid mapping, and the first `constraints` maximal constraints and
    /// alternatives (at least one).
    pub fn synthesis(
        &mut self,
        constraints: usize,
        budget: &mut Budget,
    ) -> Result<Synthesis, Error> {
        self.screen(budget)?;
        let (started, wanted, ranking) = (budget.now(), constraints.max(1), self.ranking()?);
        let listed = maximal::list(&mut self.sets, self.valid, &ranking, wanted, budget)?;
        let mut synthesis = self.report(listed.regions, budget)?;
        let first = synthesis.constraints.first().map(|it| it.preferred.clone());
        let overview = self.overview(&ranking, first, wanted, budget)?;
        let spent = budget.now() - started;
        synthesis.stats.seconds += spent;
        synthesis.stats.seconds_generalizing += spent;
        Ok(Synthesis {
            valid: Some(self.sets.count(self.valid).to_string()),
            proven: true,
            more: listed.more,
            largest_first: listed.largest_first,
            overview: Some(overview),
            ..synthesis
        })
    }

    /// The constraint that allows these options. All its mappings must be valid.
    pub fn constraint(
        &mut self,
        options: &[Vec<usize>],
        budget: &mut Budget,
    ) -> Result<Constraint, Error> {
        let space = self.program.require_space()?;
        space.check_options(options.iter().cloned())?;
        if !self.sets.covers(self.valid, options) {
            let why = "these options are no constraint: they allow no mapping, or an invalid one";
            return Err(Error::Input(why.into()));
        }
        let ranking = self.ranking()?;
        let mut region = options.to_vec();
        for options in &mut region {
            options.sort_unstable();
            options.dedup();
        }
        self.described(&ranking, region, budget)
    }

    pub(super) fn ranking(&mut self) -> Result<Ranking, Error> {
        let space = self.program.require_space()?;
        let mut ranking = Ranking::of(&self.program, space, &mut self.sets);
        ranking.clear = self.screened.1.clear(&mut self.sets);
        Ok(ranking)
    }

    pub(super) fn described(
        &mut self,
        ranking: &Ranking,
        options: Region,
        budget: &mut Budget,
    ) -> Result<Constraint, Error> {
        let (program, sets) = (&self.program, &mut self.sets);
        let (space, members) = (program.require_space()?, sets.region(&options));
        let preferred = match ranking.best(sets, members) {
            best if best == members => None,
            best => maximal::large_box(sets, best, budget)?,
        };
        sets.check()?;
        let preferred = preferred.unwrap_or_else(|| options.clone());
        let first = || preferred.iter().map(|options| options[0]).collect();
        let member = ranking.best_member(sets, members).unwrap_or_else(first);
        let against = ranking.missed_by(sets, &member);
        let mut partly_against = ranking.missed_within(sets, &options);
        partly_against.retain(|line| !against.contains(line));
        Ok(Constraint {
            size: sets.count(members).to_string(),
            text: notation::constraint_text(program, space, &options, Style::Paper),
            readable: notation::constraint_text(program, space, &options, Style::Readable),
            options,
            preferred,
            member,
            against,
            partly_against,
        })
    }

    /// The mapping that is shown is verified once more, by itself, with its witnesses replayed.
    pub(super) fn report(
        &mut self,
        regions: Vec<Region>,
        budget: &mut Budget,
    ) -> Result<Synthesis, Error> {
        let (program, ranking) = (&self.program.clone(), self.ranking()?);
        let (space, mut synthesis) = (program.require_space()?, self.outline(regions, budget)?);
        let best = ranking.best_member(&mut self.sets, self.valid);
        if let Some(member) = best.or_else(|| Some(synthesis.constraints.first()?.member.clone())) {
            let shown = program.examine(space, member, "synthesized", budget)?;
            if !shown.verification.valid {
                return Err(Error::Internal(
                    "a synthesized mapping failed its own verification".into(),
                ));
            }
            let found = shown.verification.warnings;
            warnings::merge_about(&mut synthesis.warnings, "the mapping shown", found);
            (synthesis.mapping, synthesis.member) = (Some(shown.mapping), Some(shown.member));
        }
        Ok(synthesis)
    }

    /// A report that shows no mapping yet.
    pub(super) fn outline(
        &mut self,
        regions: Vec<Region>,
        budget: &mut Budget,
    ) -> Result<Synthesis, Error> {
        let (program, ranking) = (&self.program.clone(), self.ranking()?);
        let space = program.require_space()?;
        let constraints = regions
            .into_iter()
            .map(|region| self.described(&ranking, region, budget))
            .collect::<Result<Vec<_>, _>>()?;
        let census = census::census(program, space, &mut self.sets)?;
        let mut warnings = self.validity_warnings(Topic::Space)?;
        let screening = &self.screened.1;
        screening.warn_of(&mut self.sets, self.valid, &mut warnings);
        warnings.extend(census::emptiness(&census));
        Ok(Synthesis {
            candidates: self.sets.count(self.candidates).to_string(),
            constraints,
            decisions: program.decision_reports(space),
            preferences: preferences::reports(program, space, 0..space.preferences.len()),
            stats: self.stats.clone(),
            mapping: None,
            member: None,
            proven: false,
            cut_short: false,
            valid: None,
            more: None,
            largest_first: false,
            overview: None,
            log: Vec::new(),
            log_cut: false,
            census,
            warnings,
        })
    }
}
