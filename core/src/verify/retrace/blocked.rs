//! Why a goal cannot be met: the design's own way to it, followed under the mapping.

use super::follow::follow;
use super::{Run, walker};
use crate::language::program::{Claim, Goal, Program, Route, Term, Witness};
use crate::reference::replay::World;
use crate::report::{Blocked, Error, Layer, Obstacle, Verification};
use crate::verify::{self, Walker};
use crate::{Budget, FastMap};
use alloc::{collections::VecDeque, vec::Vec};

/// The states of the design that are searched for a way on from a dead end.
const MOST_STATES: usize = 5_000;

/// Knows the ways of the design alone.
pub struct Guide<'a> {
    design: Walker<'a>,
    verified: Option<Verification>,
}

impl<'a> Guide<'a> {
    pub fn new(program: &'a Program) -> Self {
        Guide {
            design: walker(program, None),
            verified: None,
        }
    }

    /// `start` is empty for a `possible` clause, and leads to the dead end of an `after`.
    pub fn blocked(
        &mut self,
        system: &Walker,
        clause: usize,
        start: Run,
        budget: &mut Budget,
    ) -> Result<Option<Blocked>, Error> {
        let program = self.design.replay.program;
        let (goal, way, otherwise) = match program.clauses[clause].claim {
            Claim::Never(_) => return Ok(None),
            Claim::Possible(goal) => (
                goal,
                self.witness(clause, budget)?,
                "the design alone has no such run either",
            ),
            Claim::After(_, goal) => (
                goal,
                self.way_on(start.end(), goal, budget)?,
                "from here the design itself has no way to the goal",
            ),
        };
        let (run, obstacle) = match way {
            Some(way) => {
                let meets = |run: &Run| run.met >> goal & 1 == 1;
                let followed = follow(system, start, &way, &program.absent[goal], meets, budget)?;
                let obstacle = followed
                    .obstacle
                    .unwrap_or_else(|| in_vain(&program.goals[goal]));
                (followed.run, obstacle)
            }
            None if is_about_the_platform(program, &program.goals[goal]) => return Ok(None),
            None => (start, only(otherwise)),
        };
        Ok(Some(Blocked {
            trace: run.trace(system)?,
            obstacle,
        }))
    }

    fn witness(
        &mut self,
        clause: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Witness>>, Error> {
        let program = self.design.replay.program;
        let verified = match &mut self.verified {
            Some(verified) => verified,
            empty => empty.insert(verify::verify(program, None, budget)?),
        };
        let mut clauses = verified.properties.iter().flat_map(|it| &it.clauses);
        let trace = clauses.nth(clause).and_then(|it| it.trace.as_deref());
        let run = trace.map(|trace| Run::of_trace(&self.design, trace));
        Ok(run.transpose()?.map(witnesses))
    }

    /// A shortest run of the design alone from this state to the goal.
    fn way_on(
        &mut self,
        from: &World,
        goal: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Witness>>, Error> {
        let (design, mut from) = (&self.design, from.clone());
        let program = design.replay.program;
        for machine in program
            .machines
            .iter()
            .filter(|it| it.layer == Layer::Platform)
        {
            let cells = machine.control..machine.arguments.end;
            from.cells[cells.clone()].copy_from_slice(&program.initial_cells[cells]);
        }
        let mut seen: FastMap<World, ()> = [(from.clone(), ())].into_iter().collect();
        let mut open = VecDeque::from([Run::from(design, from)]);
        while let Some(run) = open.pop_front() {
            budget.poll(0)?;
            budget.capped(MOST_STATES as u64, |budget| budget.check_states(seen.len()))?;
            for offer in design.listing(run.end())?.0 {
                if program.absent[goal].contains(&offer.witness.sender) {
                    continue;
                }
                let next = run.clone().then(design, offer)?;
                if next.met >> goal & 1 == 1 {
                    return Ok(Some(witnesses(next)));
                }
                if seen.insert(next.end().clone(), ()).is_none() {
                    open.push_back(next);
                }
            }
        }
        Ok(None)
    }
}

fn witnesses(run: Run) -> Vec<Witness> {
    run.offers.into_iter().map(|offer| offer.witness).collect()
}

/// The design alone cannot meet such a goal, which says nothing against the design.
fn is_about_the_platform(program: &Program, goal: &Goal) -> bool {
    let on_platform = |cell: usize| {
        let mut machines = program
            .machines
            .iter()
            .filter(|it| it.layer == Layer::Platform);
        machines.any(|it| (it.control..it.arguments.end).contains(&cell))
    };
    let reads_platform = |term: &&Term| {
        term.any(|term| match term {
            Term::Read(address) => on_platform(address.cell),
            Term::At(control, _) => on_platform(*control),
            _ => false,
        })
    };
    goal.terms().iter().any(reads_platform)
        || matches!(goal, Goal::Event(it) if it.route == Route::Handed || program.events[it.event].layer == Layer::Platform)
}

fn in_vain(goal: &Goal) -> Obstacle {
    only(match goal {
        Goal::Event(trigger) if trigger.route == Route::Sent => {
            "the design's run can be followed, but the platform hands the label over, and the goal asks that it be `sent`"
        }
        _ => "the design's run can be followed to its end, but here it does not meet the goal",
    })
}

fn only(reason: &str) -> Obstacle {
    Obstacle {
        step: None,
        sender: None,
        receivers: Vec::new(),
        label: None,
        reason: reason.into(),
        place: None,
    }
}
