//! One answer about a space looks at the same few mappings many times: to offer them, to explain them,
//! and for their warnings. Each is verified once.

use crate::Budget;
use crate::language::program::{Program, Space};
use crate::report::{Error, Subject, Verification};
use alloc::vec::Vec;

/// The verification of `subject`, which `alone` must be the system of.
pub fn remembered(
    program: &Program,
    subject: Subject,
    alone: &Space,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    const MOST: usize = 512;
    let known = program
        .verified
        .lock()
        .iter()
        .find(|it| it.0 == subject)
        .cloned();
    if let Some((_, verification)) = known {
        // A limit gives the same answer whatever was asked before.
        budget.check_states(verification.states as usize)?;
        return Ok(verification);
    }
    let verification = super::verify(program, Some(alone), budget)?;
    let mut verified = program.verified.lock();
    if verified.len() == MOST {
        verified.clear();
    }
    verified.push((subject, verification.clone()));
    Ok(verification)
}

/// Likewise for a member of a space.
pub fn member(
    program: &Program,
    space: &Space,
    member: &[usize],
    budget: &mut Budget,
) -> Result<Verification, Error> {
    let alone = Space::of(space.member(member));
    match program
        .space
        .as_ref()
        .is_some_and(|own| core::ptr::eq(own, space))
    {
        true => remembered(program, Subject::Candidate(member.into()), &alone, budget),
        false => super::verify(program, Some(&alone), budget),
    }
}

/// The members of the program's space that have been verified, and are valid.
pub fn known_valid(program: &Program) -> Vec<Vec<usize>> {
    let verified = program.verified.lock();
    let members = verified.iter().filter_map(|it| match it {
        (Subject::Candidate(member), verification) if verification.valid => Some(member.clone()),
        _ => None,
    });
    members.collect()
}
