//! What never happens because a switch turns it off, or turns off all that leads to it. That is
//! meant, and gets no warning.

use crate::engine::step::Coverage;
use crate::language::check::folded;
use crate::language::program::{Direction, Mapping, Program, Target, Term, Transition};
use crate::text::source::Span;
use alloc::vec::Vec;

/// A transition of one machine, as it is written.
struct Way {
    machine: usize,
    span: Span,
    event: usize,
    direction: Direction,
    /// `None` if it is off under every mapping, and so is not in the machine.
    from: Option<usize>,
    /// The states that its text names.
    named: Vec<usize>,
    /// Those that a switch does not keep it from.
    open: Vec<usize>,
    has_fired: bool,
    is_dormant: bool,
}

pub struct Dormant(Vec<Way>);

/// With `decided`, without the branches that constants rule out.
fn add_states(target: &Target, decided: bool, states: &mut Vec<usize>) {
    match target {
        Target::Stay => {}
        Target::State(state, _) => states.push(*state),
        Target::If(test, yes, no) => {
            for (branch, unless) in [(yes, Term::FALSE), (no, Term::TRUE)] {
                if !decided || folded(test) != unless {
                    add_states(branch, decided, states);
                }
            }
        }
    }
}

impl Way {
    fn of(machine: usize, span: Span, transition: &Transition) -> Way {
        let mut named = Vec::new();
        add_states(&transition.target, false, &mut named);
        Way {
            machine,
            span,
            event: transition.trigger.event,
            direction: transition.direction,
            from: None,
            named,
            open: Vec::new(),
            has_fired: false,
            is_dormant: true,
        }
    }

    /// Whether a transition that is off may have been the only one to send or take its label.
    fn lacks_its_partner(&self, ways: &[Way]) -> bool {
        ways.iter().any(|other| {
            other.is_dormant
                && other.event == self.event
                && other.direction != self.direction
                && matches!(other.direction, Direction::Send | Direction::Receive)
        })
    }

    fn is_cut_off(&self, ways: &[Way]) -> bool {
        let Some(state) = self.from.filter(|state| *state != 0) else {
            return false;
        };
        let own = ways
            .iter()
            .filter(|it| it.machine == self.machine && it.from != self.from);
        let mut entries = own.filter(|it| it.named.contains(&state)).peekable();
        entries.peek().is_some() && entries.all(|it| it.is_dormant || !it.open.contains(&state))
    }
}

impl Dormant {
    pub fn of(program: &Program, mapping: Option<&Mapping>, coverage: &Coverage) -> Dormant {
        let switched = program.switched.iter();
        let mut ways =
            Vec::from_iter(switched.map(|it| Way::of(it.machine, it.span, &it.by_default)));
        let readers = ways.len();
        let machines = program.machines.iter().enumerate();
        for (index, machine) in machines.filter(|_| readers > 0) {
            for transition in &machine.transitions {
                let written = &machine.written[transition.written];
                let known = ways
                    .iter()
                    .position(|it| (it.machine, it.span) == (index, written.span));
                let number = known.unwrap_or(ways.len());
                ways.extend(
                    known
                        .is_none()
                        .then(|| Way::of(index, written.span, transition)),
                );
                let (way, reads_switch) = (&mut ways[number], number < readers);
                way.from = Some(written.from);
                way.has_fired = coverage.fired[index][transition.written];
                if !reads_switch
                    || (transition.exists_under(program, mapping)
                        && folded(&transition.trigger.guard) != Term::FALSE)
                {
                    way.is_dormant = false;
                    add_states(&transition.target, reads_switch, &mut way.open);
                }
            }
        }
        while let Some(next) = ways.iter().position(|way| {
            !way.is_dormant
                && !way.has_fired
                && (way.is_cut_off(&ways) || way.lacks_its_partner(&ways))
        }) {
            ways[next].is_dormant = true;
        }
        ways.retain(|way| way.is_dormant);
        Dormant(ways)
    }

    pub fn has_transition(&self, machine: usize, span: Span) -> bool {
        self.0
            .iter()
            .any(|way| (way.machine, way.span) == (machine, span))
    }

    pub fn has_event(&self, event: usize) -> bool {
        self.0.iter().any(|way| way.event == event)
    }
}
