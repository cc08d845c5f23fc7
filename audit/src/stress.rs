//! What becomes of a login, with all its checks made, against attackers that the verdict leaves out.

use crate::report::{Reading, Repairs, Stress};
use crate::{RECORDED, judge};
use mapsynth_core::report::{Error, StressKind, Subject};
use mapsynth_core::{Budget, Library};

impl Reading {
    /// Tries one stronger attacker. They are counted from 0, and after the last comes `None`.
    pub fn stress(
        &self,
        index: usize,
        libraries: &[Library],
        budget: &mut Budget,
    ) -> Result<Option<Stress>, Error> {
        let (model, subject) = (
            judge::parse(&self.model, libraries)?,
            Subject::Mapping(RECORDED.into()),
        );
        // The bundled model gives Eve a value of each kind that she has a use for.
        let is_bundled = matches!(self.repairs, Repairs::Among(_));
        let changes = model.stress_changes(&subject)?.into_iter().enumerate();
        let mut telling = changes.filter(|(_, it)| {
            !(it.change.ends_with("= evil") || is_bundled && it.kind == StressKind::OwnValue)
        });
        let Some((index, _)) = telling.nth(index) else {
            return Ok(None);
        };
        let stress = model.stress_one(&subject, index, budget)?;
        let attack = self.attack_in(&model, &stress.broken);
        let change = self.names.apply(&stress.change);
        let case = match (&stress.description, stress.kind) {
            (Some(power), _) => format!("If Eve can {power} (`{change}`)"),
            (None, StressKind::Power) => format!("With `{change}`"),
            (None, _) => format!("With {change}"),
        };
        let sentence = match (&attack, stress.holds) {
            (Some(attack), _) => format!("{case}, it falls. {}", attack.harm),
            (None, Some(true)) => format!("{case}, it stands."),
            (None, _) => format!(
                "{case}, it is undecided: {}.",
                stress.reason.unwrap_or_default()
            ),
        };
        Ok(Some(Stress {
            change,
            holds: stress.holds,
            sentence,
            attack,
        }))
    }
}
