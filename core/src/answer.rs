//! A verification as a user gets it: the verdicts, with all that undermines them.

use crate::caveats::{self, Topic};
use crate::program::{Machine, Program, Space};
use crate::report::{Error, Verification};
use crate::{Budget, verify};

/// `space` has no decisions; `None` is the design alone.
pub fn verification(
    program: &Program,
    space: Option<&Space>,
    topic: Topic,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    let mut verification = verify::verify(program, space, budget)?;
    let found = core::mem::replace(&mut verification.warnings, program.caveats_for(topic));
    caveats::merge(&mut verification.warnings, found);
    Ok(verification)
}

impl Program {
    /// The node or observer by whose name a property reads a machine's variables.
    pub fn owner_name<'a>(&'a self, machine: &'a Machine) -> &'a str {
        machine
            .node
            .map_or(&machine.name, |node| &self.nodes[node].name)
    }
}
