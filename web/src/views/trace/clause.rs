use mapsynth_core::report::{ClauseKind, ClauseVerdict, Verdict, Verification};
use mapsynth_draw::Ending;
use mapsynth_share::Trace;

/// One clause of one property.
#[derive(Clone, Copy)]
pub(crate) struct Clause<'a> {
    pub property: &'a Verdict,
    pub index: usize,
    pub verdict: &'a ClauseVerdict,
}

impl Clause<'_> {
    pub fn trace(&self) -> Trace {
        Trace::Clause {
            property: self.property.name.clone(),
            clause: self.index,
        }
    }

    pub fn is_attack(&self) -> bool {
        !self.verdict.holds && self.verdict.kind == ClauseKind::Safety
    }

    /// What its evidence is.
    pub fn title(&self) -> String {
        let name = &self.property.name;
        match (self.verdict.kind, self.verdict.holds, &self.verdict.trace) {
            (ClauseKind::Safety, false, _) => format!("A shortest attack on {name}"),
            (ClauseKind::Progress, false, _) => format!("A dead end for {name}"),
            (_, false, _) if self.verdict.blocked.is_some() => {
                format!("How far a run gets towards {name}")
            }
            (_, false, _) => format!("No run gets to what {name} asks for"),
            (_, true, Some(_)) => format!("A run that shows {name}"),
            (_, true, None) => format!("No run breaks this part of {name}"),
        }
    }

    /// A blocked run ends in its obstacle instead.
    pub fn ending(&self) -> Option<Ending> {
        let name = &self.property.name;
        Some(match self.verdict.holds {
            false if self.verdict.blocked.is_some() => return None,
            true => Ending::Goal(format!("This is what {name} asks for")),
            false if self.is_attack() => Ending::Attack(format!("This step breaks {name}")),
            false => Ending::DeadEnd(format!("From here, {name} is out of reach")),
        })
    }
}

pub(crate) fn clauses_of(property: &Verdict) -> impl Iterator<Item = Clause<'_>> {
    let clauses = property.clauses.iter().enumerate();
    clauses.map(move |(index, verdict)| Clause {
        property,
        index,
        verdict,
    })
}

pub(super) fn clauses(verification: &Verification) -> impl Iterator<Item = Clause<'_>> {
    verification.properties.iter().flat_map(clauses_of)
}

/// The clause whose witness shows the protocol as it is meant to go.
pub(crate) fn honest(verification: &Verification) -> Option<Clause<'_>> {
    let (property, clause) = verification.honest?;
    clauses_of(verification.properties.get(property)?).nth(clause)
}

/// The clause that matters most: an attack, or else any that fails.
pub(crate) fn worst(verification: &Verification) -> Option<Clause<'_>> {
    let failing = || clauses(verification).find(|clause| !clause.verdict.holds);
    clauses(verification)
        .find(Clause::is_attack)
        .or_else(failing)
}
