//! The valid set as a report: its counts, its maximal constraints, and one mapping.

use super::{Solutions, census, notation};
use crate::Budget;
use crate::caveats::{self, Topic};
use crate::diagram::Boxes;
use crate::report::{Constraint, Error, Synthesis};
use alloc::{string::ToString, vec::Vec};

impl Solutions {
    /// The counts, one valid mapping, and the largest `constraints` maximal constraints (at least one).
    pub fn synthesis(
        &mut self,
        constraints: usize,
        budget: &mut Budget,
    ) -> Result<Synthesis, Error> {
        let (started, mut boxes, mut listed) = (budget.now(), Boxes::of(self.valid), Vec::new());
        let mut next = boxes.next(&mut self.sets, budget)?;
        while listed.len() < constraints.max(1)
            && let Some(options) = next
        {
            listed.push(options);
            next = boxes.next(&mut self.sets, budget)?;
        }
        let mut synthesis = self.report(listed, budget)?;
        let spent = budget.now() - started;
        synthesis.stats.seconds += spent;
        synthesis.stats.seconds_generalizing += spent;
        Ok(Synthesis {
            valid: Some(self.sets.count(self.valid).to_string()),
            more: Some(next.is_some()),
            ..synthesis
        })
    }

    /// The mapping that is shown is verified once more, by itself, with its witnesses replayed.
    pub(super) fn report(
        &mut self,
        boxes: Vec<Vec<Vec<usize>>>,
        budget: &mut Budget,
    ) -> Result<Synthesis, Error> {
        let program = &self.program.clone();
        let space = program.require_space()?;
        let member = boxes
            .first()
            .map(|options| options.iter().map(|options| options[0]).collect());
        let shown = member
            .map(|member| program.examine(space, member, "synthesized", budget))
            .transpose()?;
        if shown
            .as_ref()
            .is_some_and(|shown| !shown.verification.valid)
        {
            return Err(Error::Internal(
                "a synthesized mapping failed its own verification".into(),
            ));
        }
        let census = census::census(program, space, &mut self.sets)?;
        let mut warnings = self.validity_warnings(Topic::Space)?;
        warnings.extend(census::emptiness(&census));
        if let Some(shown) = &shown {
            let found = shown.verification.warnings.clone();
            caveats::merge_about(&mut warnings, "the mapping shown", found);
        }
        let (mapping, member) = shown.map(|shown| (shown.mapping, shown.member)).unzip();
        let constraint = |options: Vec<Vec<usize>>| Constraint {
            size: options
                .iter()
                .map(|options| options.len() as u128)
                .product::<u128>()
                .to_string(),
            text: notation::constraint_text(program, space, &options),
            options,
        };
        Ok(Synthesis {
            candidates: self.sets.count(self.candidates).to_string(),
            constraints: boxes.into_iter().map(constraint).collect(),
            decisions: program.decision_reports(space),
            stats: self.stats.clone(),
            mapping,
            member,
            valid: None,
            more: None,
            log: Vec::new(),
            log_cut: false,
            census,
            warnings,
        })
    }
}
