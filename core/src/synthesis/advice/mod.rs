//! A valid mapping for people: its defences, the attack that each of them stops, and the other ways.

mod groups;
mod other_ways;
mod trials;
mod wording;

use super::doubts;
use super::preferences::{self, Ranking};
use crate::answer::caveats::Topic;
use crate::engine::sets::SetStore;
use crate::language::program::Program;
use crate::report::{Advice, Defence, Error, Preference, Scope};
use crate::{Budget, warnings};
use alloc::{string::String, vec::Vec};
use groups::Chosen;
use trials::{Fate, Trials};

/// A group of decisions, and what is known of it so far.
struct Inquiry {
    group: Vec<usize>,
    /// The mapping without it.
    undone: Vec<usize>,
    fate: Fate,
    /// A mapping that shows an attack, with the name of another group that it lacks too.
    attacked: Option<(Vec<usize>, Option<String>)>,
}

pub fn advice(
    program: &Program,
    member: &[usize],
    scope: Scope,
    budget: &mut Budget,
) -> Result<Advice, Error> {
    let space = program.require_space()?;
    space.check_options(member.iter().map(|option| [*option]))?;
    let shown = program.examine(space, member.to_vec(), "synthesized", budget)?;
    if !shown.verification.valid {
        return Err(Error::Input(
            "this mapping of the space is not valid".into(),
        ));
    }
    let chosen = Chosen {
        program,
        space,
        member,
    };
    let mut trials = Trials::new(chosen, budget)?;
    let ranking = Ranking::of(program, space, &mut trials.sets);
    let (mut defences, mut other_ways) = (Vec::new(), Vec::new());
    let inquiries = inquiries(chosen, scope, &mut trials, budget)?;
    let threats = budget.each(&inquiries, |it, budget| {
        let threat = |attacked| trials.threat(&it.group, attacked, budget);
        it.attacked.clone().map(threat).transpose()
    });
    for (inquiry, threat) in inquiries.into_iter().zip(threats) {
        let Inquiry {
            group,
            undone,
            fate,
            ..
        } = inquiry;
        let rivals = match fate {
            Fate::Valid if undone == member => chosen.neighbours(&group),
            Fate::Valid => alloc::vec![undone],
            _ => Vec::new(),
        };
        let setting = |it: &usize| program.assignment_text(space, *it, member[*it]);
        let defence = Defence {
            name: chosen.name(&group),
            settings: group.iter().map(setting).collect(),
            sentence: chosen.sentence(&group),
            is_change: group.iter().any(|it| chosen.is_change(*it)),
            threat: threat?,
            preference: chosen.preferred_to(&rivals, &ranking, &trials.sets),
            is_needed: matches!(fate, Fate::Broken | Fate::AttackedAndBroken),
            decisions: group,
        };
        if let (Some(backup), [without]) = (
            defence.threat.iter().find_map(|it| it.backup.clone()),
            &rivals[..],
        ) {
            let (name, against) = (defence.name.clone(), defence.preference.clone());
            other_ways.push(chosen.other_way(without, name, alloc::vec![backup], against));
        }
        if defence.is_change || defence.threat.is_some() || defence.preference.is_some() {
            add(&mut defences, defence);
        }
    }
    defences.sort_by_key(|it| (it.threat.is_none(), it.preference.is_some()));

    let mut found = doubts::of_space(program, Topic::Space, &mut trials.sets)?;
    found.extend(doubts::nothing_must_work(program));
    let other_ways = chosen.undoubted(other_ways, &shown.verification.warnings, budget)?;
    let honest_run = shown.verification.honest_run().unwrap_or_default().to_vec();
    warnings::merge_about(&mut found, "the mapping shown", shown.verification.warnings);
    if scope == Scope::All {
        trials.warn_of_neighbours(&mut found, budget)?;
    }
    let text = |mapping| program.mapping_text(mapping, "");
    let own = space.member(member);
    let namesake = program
        .mappings
        .iter()
        .position(|it| text(&it.1) == text(&own));
    Ok(Advice {
        against: preferences::reports(program, space, ranking.missed_by(&trials.sets, member)),
        member: shown.member,
        mapping: shown.mapping,
        base: space.extends.clone(),
        known_as: namesake.map(|index| program.outline().mappings.swap_remove(index)),
        defences,
        other_ways,
        honest_run,
        warnings: found,
    })
}

/// Looks for an attack that each group stops: without it, then without it and another, and then
/// with any other option in one of its decisions.
fn inquiries(
    chosen: Chosen,
    scope: Scope,
    trials: &mut Trials,
    budget: &mut Budget,
) -> Result<Vec<Inquiry>, Error> {
    let mut groups = chosen.groups();
    let only_changes = scope == Scope::Changes && groups.iter().any(|it| chosen.is_change(it[0]));
    groups.retain(|it| !only_changes || chosen.is_change(it[0]));
    let undone = Vec::from_iter(groups.iter().map(|it| chosen.without(it)));
    trials.decide(&undone, budget)?;
    let mut all = Vec::from_iter(groups.into_iter().zip(undone).map(|(group, undone)| {
        let fate = trials.fate(&undone);
        Inquiry {
            attacked: fate.has_attack().then(|| (undone.clone(), None)),
            group,
            undone,
            fate,
        }
    }));
    in_pairs(chosen, &mut all, trials, budget)?;

    let is_open = |it: &Inquiry| it.attacked.is_none() && !(only_changes && it.fate == Fate::Valid);
    let open = all.iter().filter(|it| is_open(it));
    trials.decide(
        &Vec::from_iter(open.flat_map(|it| chosen.neighbours(&it.group))),
        budget,
    )?;
    for inquiry in all.iter_mut().filter(|it| is_open(it)) {
        let neighbours = chosen.neighbours(&inquiry.group).into_iter();
        let worst = neighbours.min_by_key(|it| trials.fate(it));
        inquiry.attacked = worst
            .filter(|it| trials.fate(it).has_attack())
            .map(|it| (it, None));
    }
    Ok(all)
}

/// Two groups that can each be spared may stop one attack. One that is only there to make another
/// work becomes a part of that.
fn in_pairs(
    chosen: Chosen,
    all: &mut Vec<Inquiry>,
    trials: &mut Trials,
    budget: &mut Budget,
) -> Result<(), Error> {
    let is_spare = |it: &Inquiry| it.fate == Fate::Valid && it.undone != chosen.member;
    let may_serve = |one: &Inquiry, other: &Inquiry| {
        one.fate == Fate::Broken && other.fate == Fate::Attacked && chosen.is_switch(other.group[0])
    };
    let pairs = (0..all.len()).flat_map(|one| (0..all.len()).map(move |other| (one, other)));
    let pairs = Vec::from_iter(pairs.filter(|(one, other)| {
        let (one, other) = (&all[*one], &all[*other]);
        one.group != other.group && (may_serve(one, other) || (is_spare(one) && is_spare(other)))
    }));
    let without_both = |(one, other): &(usize, usize)| {
        chosen.without(&[&all[*one].group[..], &all[*other].group].concat())
    };
    let members = Vec::from_iter(pairs.iter().map(without_both));
    trials.decide(&members, budget)?;
    for ((one, other), member) in pairs.into_iter().zip(members) {
        if trials.fate(&member) != Fate::Attacked || all[one].attacked.is_some() {
            continue;
        }
        if all[one].fate == Fate::Broken {
            let part = core::mem::take(&mut all[one].group);
            all[other].group.extend(part);
        } else {
            all[one].attacked = Some((member, Some(chosen.name(&all[other].group))));
        }
    }
    all.retain(|it| !it.group.is_empty());
    Ok(())
}

/// Defences that stop no attack, and follow one preference, are told as one.
fn add(defences: &mut Vec<Defence>, new: Defence) {
    let is_like = |it: &&mut Defence| {
        (it.threat.is_none() && new.threat.is_none() && new.preference.is_some())
            && (&it.preference, it.is_change) == (&new.preference, new.is_change)
    };
    match defences.iter_mut().find(is_like) {
        Some(like) => {
            like.decisions.extend(new.decisions);
            like.settings.extend(new.settings);
            like.sentence = [&*like.sentence, &new.sentence].join(" ");
        }
        None => defences.push(new),
    }
}

impl Chosen<'_> {
    /// The weightiest line that the mapping follows, and one of its `rivals` does not.
    fn preferred_to(
        &self,
        rivals: &[Vec<usize>],
        ranking: &Ranking,
        sets: &SetStore,
    ) -> Option<Preference> {
        let Chosen {
            program,
            space,
            member,
        } = *self;
        let missed = ranking.missed_by(sets, member);
        let lines = rivals.iter().flat_map(|it| ranking.missed_by(sets, it));
        let line = lines.filter(|it| !missed.contains(it)).min();
        preferences::reports(program, space, line)
            .pop()
            .or_else(|| {
                let mut conventions = program.conventions_for(space).into_iter();
                let span = conventions
                    .find(|it| {
                        it.is_met_by(member) && rivals.iter().any(|rival| !it.is_met_by(rival))
                    })?
                    .span;
                let line = program.sources.quote(span);
                Some(Preference {
                    text: line.trim_start_matches("prefer").trim_start().into(),
                    description: program.sources.comment_above(span),
                    place: program.sources.place(span),
                })
            })
    }
}
