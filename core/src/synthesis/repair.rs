//! The best valid mapping near a given one, with the reason for each change.

use super::best::{self, Aim, BestFirst, RATION};
use super::changes::{differences, takes};
use super::{Solutions, candidates, partial, preferences};
use crate::Budget;
use crate::answer::caveats::Topic;
use crate::engine::search::{Search, VAST};
use crate::engine::sets::{Options, Set};
use crate::language::program::*;
use crate::report::{Error, Flaw, Repair};
use crate::warnings;
use alloc::{format, string::ToString, sync::Arc, vec::Vec};

/// What changes are counted from.
pub struct Origin<'a> {
    /// `None` for the mapping that the space extends.
    named: Option<(&'a str, &'a Mapping)>,
    aim: Aim,
    /// Whether the whole space is decided, where nothing else settles which mapping is best.
    counts: bool,
}

impl<'a> Origin<'a> {
    pub fn new(program: &'a Program, mapping: Option<&'a str>) -> Result<Self, Error> {
        let space = program.require_space()?;
        let find = |name| Ok((name, find_named(&program.mappings, name, "mapping")?));
        let named: Option<(&str, &Mapping)> = mapping.map(find).transpose()?;
        let keeps = |decision, option| match named {
            Some((_, mapping)) => takes(program, space, mapping, decision, option),
            None => (space.choice(decision).inherited).is_none_or(|it| it == option),
        };
        let kept = |(decision, arity): (usize, usize)| -> Options {
            let options = (0..arity).filter(|option| keeps(decision, *option));
            options.map(|option| option as u8).collect()
        };
        let aim = Aim {
            kept: space.arities().into_iter().enumerate().map(kept).collect(),
            is_repair: named.is_some(),
        };
        Ok(Origin {
            named,
            aim,
            counts: true,
        })
    }

    /// For a caller that decides the whole space itself, unless it is vast.
    pub fn leaving_the_count(self) -> Self {
        Origin {
            counts: false,
            ..self
        }
    }

    fn is_change(&self, decision: usize, option: usize) -> bool {
        !self.aim.kept[decision].contains(option as u8)
    }

    /// The option that takes the change of a decision back, if it has one.
    fn undoing(&self, decision: usize, option: usize) -> Option<usize> {
        let kept = self.aim.kept[decision].first();
        kept.filter(|_| self.is_change(decision, option))
            .map(usize::from)
    }
}

/// Like [`Solutions::repair_within`], but it decides the whole space only if it must.
pub fn repair(
    program: &Arc<Program>,
    mapping: &str,
    budget: &mut Budget,
) -> Result<Option<Repair>, Error> {
    let origin = Origin::new(program, Some(mapping))?;
    let mut best = best_so_far(program, &origin, budget)?;
    if let Some(repair) = &mut best
        && repair.changes.iter().all(|it| it.undone.is_none())
    {
        Solutions::open(program, budget)?.justify(&origin, repair, budget)?;
    }
    Ok(best)
}

pub fn best(program: &Arc<Program>, budget: &mut Budget) -> Result<Option<Repair>, Error> {
    best_so_far(program, &Origin::new(program, None)?, budget)
}

/// If a limit ends the search after a valid mapping was found, that is the answer.
pub fn best_so_far(
    program: &Arc<Program>,
    origin: &Origin,
    budget: &mut Budget,
) -> Result<Option<Repair>, Error> {
    let (mut solutions, mut latest) = (Solutions::open(program, budget)?, None);
    match solutions.improve(origin, &mut latest, budget) {
        Err(Error::Cancelled | Error::Limit(_)) if latest.is_some() => Ok(latest),
        ended => ended.map(|()| latest),
    }
}

impl Solutions {
    /// As [`repair_within`](Self::repair_within), with the default budget.
    pub fn repair(&mut self, mapping: &str) -> Result<Option<Repair>, Error> {
        self.repair_within(mapping, &mut Budget::default())
    }

    /// Of the most preferred valid members of the space, the one that changes the fewest decisions
    /// of a named mapping. A valid member is left as it is.
    /// `None` when the space has no valid member.
    pub fn repair_within(
        &mut self,
        mapping: &str,
        budget: &mut Budget,
    ) -> Result<Option<Repair>, Error> {
        let program = &self.program.clone();
        let origin = Origin::new(program, Some(mapping))?;
        let Some(member) = self.best_of_all(&origin, Set::ALL)? else {
            return Ok(None);
        };
        let mut repair = self.offer(&origin, member, budget)?;
        if self.is_doubted(&origin, &repair)? {
            repair = self
                .less_doubted(&origin, &repair, budget)?
                .unwrap_or(repair);
        }
        repair.proven = true;
        self.justify(&origin, &mut repair, budget)?;
        Ok(Some(repair))
    }

    /// The valid set must be whole. Members of `clear` go before all others.
    fn best_of_all(&mut self, origin: &Origin, clear: Set) -> Result<Option<Vec<usize>>, Error> {
        let mut ranking = self.ranking()?;
        ranking.clear = clear;
        let (sets, changed) = (&mut self.sets, |it, option| origin.is_change(it, option));
        if !origin.aim.is_repair {
            let best = ranking.best_member(sets, self.valid);
            return sets.check().map(|()| best);
        }
        let itself = sets.product(|decision, option| !changed(decision, option));
        let among = match sets.and(self.valid, itself) {
            Set::EMPTY => ranking.best(sets, self.valid),
            unchanged => unchanged,
        };
        let mut circles = best::circles(sets, &origin.aim.kept).into_iter();
        let nearest = circles.find(|circle| sets.meets(*circle, among));
        let nearest = sets.and(among, nearest.unwrap_or_default());
        let best = ranking.conventional(sets, nearest);
        sets.check().map(|()| sets.first(best))
    }

    /// Leaves the best mapping so far in `latest`, however it ends.
    fn improve(
        &mut self,
        origin: &Origin,
        latest: &mut Option<Repair>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let program = &self.program.clone();
        let (space, mut ration) = (program.require_space()?, RATION);
        let (mut best_first, mut search) = (
            BestFirst::new(program, space, budget)?,
            Search::new(program, space),
        );
        search.report = Some(partial::report);
        loop {
            let listener = &mut |member: &[usize], budget: &mut Budget| {
                self.adopt(origin, member, false, latest, budget)
            };
            let outcome = best_first.best(&origin.aim, Set::ALL, ration, listener, budget)?;
            if let Some(member) = &outcome.member {
                self.adopt(origin, member, outcome.is_settled, latest, budget)?;
            }
            if outcome.is_settled {
                break;
            }
            // The exact valid set settles everything, where it can be had.
            let all = self.sets.count(self.candidates);
            let effort = match all > VAST {
                _ if latest.is_some() && (!origin.counts || all > VAST * VAST) => break,
                true if latest.is_some() => Some(ration / 4),
                true if best_first.seeker.known.limit.is_none() => Some(ration),
                false if !origin.counts => break,
                _ => None,
            };
            if self.settle(origin, &mut search, effort, latest, budget)? || latest.is_some() {
                break;
            }
            ration = ration.saturating_mul(4);
        }
        if let Some(best) = latest
            && self.is_doubted(origin, best)?
        {
            // In a vast space, only those nearby are compared with it.
            let (sets, mut within) = (&mut self.sets, self.candidates);
            if sets.count(within) > VAST {
                let near = sets.around(&best.member, 2, |_| 1);
                within = sets.and(within, near);
            }
            if within == self.candidates && !origin.counts {
                best.proven = false;
            } else if let Some(valid) = search.try_valid(sets, within, RATION, budget)? {
                self.valid = valid;
                if let Some(better) = self.less_doubted(origin, best, budget)? {
                    let is_whole = within == self.candidates;
                    self.adopt(origin, &better.member, is_whole, latest, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Decides the whole space, and returns whether the `effort` did for that.
    ///
    /// That mostly confirms the best so far, so the reasons for a repair are found meanwhile.
    fn settle(
        &mut self,
        origin: &Origin,
        search: &mut Search,
        effort: Option<u64>,
        latest: &mut Option<Repair>,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let program = &self.program.clone();
        let likely = latest.clone().filter(|_| origin.aim.is_repair);
        let count = |budget: &mut Budget| {
            let valid = search.valid_in_parts(&mut self.sets, self.candidates, effort, budget)?;
            if let Some(valid) = valid {
                self.valid = valid;
                if let Some(member) = self.best_of_all(origin, Set::ALL)? {
                    self.adopt(origin, &member, true, latest, budget)?;
                }
            }
            Ok((valid.is_some(), latest.as_ref().map(|it| it.member.clone())))
        };
        let Some(likely) = likely else {
            return Ok({ count }(budget)?.0);
        };
        let is_confirmed = |it: &(bool, Option<Vec<usize>>)| it.1.as_ref() == Some(&likely.member);
        let reasons = |budget: &mut Budget| {
            let mut repair = likely.clone();
            Solutions::open(program, budget)?.justify(origin, &mut repair, budget)?;
            Ok(repair.changes)
        };
        let ((is_decided, _), changes) = budget.ahead(count, is_confirmed, reasons)?;
        if let Some((repair, changes)) = latest.as_mut().zip(changes) {
            repair.changes = changes;
        }
        Ok(is_decided)
    }

    /// Whether the verification of a proposed mapping warns of more than the model's text does.
    fn is_doubted(&mut self, origin: &Origin, repair: &Repair) -> Result<bool, Error> {
        let is_proposed = !origin.aim.is_repair || !repair.changes.is_empty();
        Ok(is_proposed && repair.warnings.len() > self.validity_warnings(Topic::Space)?.len())
    }

    /// The best in the valid set of those whose options bring no warning, if it has fewer than `doubted`.
    fn less_doubted(
        &mut self,
        origin: &Origin,
        doubted: &Repair,
        budget: &mut Budget,
    ) -> Result<Option<Repair>, Error> {
        self.screen(budget)?;
        let clear = self.ranking()?.clear;
        let other = self.best_of_all(origin, clear)?;
        let other = other.map(|member| self.offer(origin, member, budget));
        let is_better = |it: &Repair| it.warnings.len() < doubted.warnings.len();
        Ok(other.transpose()?.filter(is_better))
    }

    fn adopt(
        &mut self,
        origin: &Origin,
        member: &[usize],
        is_proven: bool,
        latest: &mut Option<Repair>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let repair = match latest {
            Some(same) if same.member == member => same,
            _ => {
                let itself = self.sets.only(member);
                self.valid = self.sets.or(self.valid, itself);
                let repair = self.offer(origin, member.to_vec(), budget)?;
                latest.insert(repair)
            }
        };
        repair.proven = is_proven;
        let candidates = self.sets.count(self.candidates);
        budget.announce(|told| {
            if told.candidates.is_empty() {
                (told.decided, told.valid) = ("0".into(), "0".into());
                told.candidates = candidates.to_string();
            }
            told.best = Some(repair.clone());
        });
        Ok(())
    }

    /// A valid member as a repair. It is verified once more, by itself, with its witnesses replayed.
    fn offer(
        &mut self,
        origin: &Origin,
        member: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Repair, Error> {
        let (program, ranking) = (&self.program.clone(), self.ranking()?);
        let space = program.require_space()?;
        let (before, stem) = match origin.named {
            Some((name, mapping)) => (mapping.clone(), format!("{name}_repaired")),
            None => {
                let undone = |(it, option): (_, &_)| origin.undoing(it, *option).unwrap_or(*option);
                let extended = Vec::from_iter(member.iter().enumerate().map(undone));
                (space.member(&extended), "synthesized".into())
            }
        };
        let against = preferences::reports(program, space, ranking.missed_by(&self.sets, &member));
        let repaired = program.examine(space, member, &stem, budget)?;
        if !repaired.verification.valid {
            return Err(Error::Internal(
                "a repaired mapping failed its own verification".into(),
            ));
        }
        let mut warnings = self.validity_warnings(Topic::Space)?;
        let found = repaired.verification.warnings;
        let subject = origin
            .named
            .map_or("the mapping shown", |_| "the repaired mapping");
        warnings::merge_about(&mut warnings, subject, found);
        Ok(Repair {
            changes: differences(program, &before, &space.member(&repaired.member)),
            mapping: repaired.mapping,
            member: repaired.member,
            proven: false,
            against,
            warnings,
        })
    }

    /// Finds what undoing each change brings back.
    fn justify(
        &mut self,
        origin: &Origin,
        repair: &mut Repair,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (program, sets) = (&*self.program, &mut self.sets);
        let space = program.require_space()?;
        let requirements = candidates::requirements(program, space, sets);
        sets.check()?;
        let undone = repair
            .member
            .iter()
            .enumerate()
            .filter_map(|(decision, option)| {
                let mut member = repair.member.clone();
                member[decision] = origin.undoing(decision, *option)?;
                Some(member)
            });
        let (undone, sets) = (Vec::from_iter(undone), &*sets);
        let flaws = budget.each(&undone, |member, budget| {
            if let Some(unmet) = requirements
                .iter()
                .find(|it| !sets.contains(it.set, member))
            {
                return Ok(Some(Flaw::IllFormed(unmet.text.clone())));
            }
            let tried = program.attacked_or_examined(space, member.clone(), budget)?;
            Ok((!tried.verification.valid).then_some(Flaw::Fails(tried)))
        });
        for (member, flaw) in undone.iter().zip(flaws) {
            let flaw = match flaw {
                // The repair stands without its reasons.
                Err(Error::Cancelled | Error::Limit(_)) => None,
                flaw => flaw?,
            };
            let own = differences(
                program,
                &space.member(member),
                &space.member(&repair.member),
            );
            for change in &mut repair.changes {
                if own.iter().any(|it| it.field == change.field) {
                    change.undone.clone_from(&flaw);
                }
            }
        }
        Ok(())
    }
}
