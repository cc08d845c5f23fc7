//! Why a fix works: an attack, tried again under another mapping.

use super::follow::follow;
use super::{Run, walker};
use crate::language::program::{Program, Space};
use crate::report::{Error, Rerun};
use crate::{Budget, verify};
use alloc::{string::String, vec::Vec};

pub fn rerun(
    program: &Program,
    from: Option<&Space>,
    path: &[String],
    under: Option<&Space>,
    budget: &mut Budget,
) -> Result<Rerun, Error> {
    let (first, second) = (walker(program, from), walker(program, under));
    let original = Run::of_path(&first, path)?;
    let wanted: Vec<_> = original
        .offers
        .iter()
        .map(|it| it.witness.clone())
        .collect();
    let start = Run::from(&second, second.replay.start());
    let harms = |run: &Run| !verify::broken(program, run.met).is_empty();
    let followed = follow(&second, start, &wanted, &[], harms, budget)?;
    Ok(Rerun {
        original: original.trace(&first)?,
        trace: followed.run.trace(&second)?,
        counterparts: followed.counterparts,
        obstacle: followed.obstacle,
        broke: verify::broken(program, original.met),
        breaks: verify::broken(program, followed.run.met),
    })
}
