//! The implementation guide: one valid mapping, as rules with an attack each, and as the messages to build.

mod document;
mod operations;
mod rules;

pub use document::{Block, Guide, Line};

use document::{code, words};
use mapsynth_core::report::*;
use mapsynth_core::{Budget, Model};

const NO_MAPPING: &str = "no mapping of the space is valid, so there is nothing to implement";

/// The guide to a valid member of the space, or else to the best one.
pub fn guide(
    model: &Model,
    title: &str,
    member: Option<&[usize]>,
    budget: &mut Budget,
) -> Result<Guide, Error> {
    let member = match member {
        Some(member) => member.to_vec(),
        None => {
            let best = model.best(budget)?.map(|best| best.member);
            best.ok_or_else(|| Error::Input(NO_MAPPING.into()))?
        }
    };
    let advice = model.advice(&member, Scope::All, budget)?;
    let subject = Subject::Candidate(member);
    let (briefing, wiring) = (model.briefing(&subject)?, model.wiring(&subject)?);

    let mut guide = Guide::default();
    guide.heading(1, words("Implementation guide: ").text(title));
    guide.promise(&model.outline(), &advice);
    guide.assumptions(&briefing);
    guide.rules(&advice);
    guide.operations(&briefing, &wiring, &advice);
    Ok(guide)
}

/// For the best mapping of a maximal constraint, counted from 0.
pub(crate) fn numbered(
    model: &Model,
    title: &str,
    number: usize,
    budget: &mut Budget,
) -> Result<Guide, Error> {
    let synthesis = model
        .solve(budget)?
        .synthesis(number.saturating_add(1), budget)?;
    let constraint = synthesis.constraints.get(number).ok_or_else(|| {
        Error::Input(match synthesis.constraints.len() {
            0 => NO_MAPPING.into(),
            all => format!("there is no constraint {}: the space has {all}", number + 1),
        })
    })?;
    guide(model, title, Some(&constraint.member), budget)
}

pub(crate) fn for_options(
    model: &Model,
    title: &str,
    options: &[Vec<usize>],
    budget: &mut Budget,
) -> Result<Guide, Error> {
    let constraint = model.solve(budget)?.constraint(options, budget)?;
    guide(model, title, Some(&constraint.member), budget)
}

impl Guide {
    fn promise(&mut self, outline: &Outline, advice: &Advice) {
        let property = |it: &Declared| code(&it.name).text(" ").words(&it.description);
        let lead = "Built as this guide says, the system has these properties:";
        self.list(lead, outline.properties.iter().map(property));
        if outline.properties.is_empty() {
            self.paragraph(words(
                "The model has no properties, so this guide guarantees nothing.",
            ));
        }
        let warnings = advice
            .warnings
            .iter()
            .map(|it| words(&it.message).text("."));
        let objections = advice.against.iter().map(|it| {
            let lead = words("This goes against the model's preference ").code(&it.text);
            lead.text(". ").words(&it.description)
        });
        self.blocks
            .extend(warnings.chain(objections).map(Block::Warning));
    }

    fn assumptions(&mut self, briefing: &Briefing) {
        self.heading(2, words("What is assumed"));
        for paragraph in &briefing.introduction {
            self.paragraph(words(paragraph));
        }
        let mut limits = words(
            "The properties hold within the model: for its attacker, and for the numbers of users and values that it declares.",
        );
        for (lead, powers) in [
            ("The attacker can", &briefing.powers_held),
            ("Nothing is promised if she can", &briefing.powers_lacked),
        ] {
            if !powers.is_empty() {
                limits = limits.text(&format!(" {lead}: {}.", powers.join("; ")));
            }
        }
        self.paragraph(limits);
    }
}
