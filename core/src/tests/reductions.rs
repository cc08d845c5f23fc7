//! The reductions in `step::knowledge` change no verdict, and no trace's length.

use super::parse;
use crate::report::{Subject, Verification};
use crate::step::{Precision, Stepper, System};
use crate::verify::verify_with;
use crate::{Budget, Model};
use alloc::vec::Vec;

pub fn verify_at(model: &Model, subject: &Subject, precision: Precision) -> Verification {
    let space = model.system(subject).unwrap();
    let stepper = Stepper::new(System::new(&model.program, space.as_ref(), precision));
    verify_with(alloc::vec![stepper], &mut Budget::default()).unwrap()
}

/// For each clause, whether it holds and how long its trace is.
pub fn verdicts(verification: &Verification) -> Vec<(bool, Option<usize>)> {
    let clauses = verification
        .properties
        .iter()
        .flat_map(|property| &property.clauses);
    clauses
        .map(|clause| (clause.holds, clause.trace.as_ref().map(Vec::len)))
        .collect()
}

#[test]
fn forgetting_changes_no_verdict_of_a_named_oauth_mapping() {
    for source in [
        include_str!("../../../examples/oauth2.msyn"),
        include_str!("../../../examples/oauth1.msyn"),
    ] {
        let model = parse(source);
        for mapping in model.outline().mappings {
            let subject = Subject::Mapping(mapping.name);
            let reduced = model.verify(&subject, &mut Budget::default()).unwrap();
            let exact = verify_at(&model, &subject, Precision::Exact);
            assert_eq!(verdicts(&reduced), verdicts(&exact), "{subject:?}");
            assert!(reduced.states <= exact.states, "{subject:?}");
        }
    }
}

#[test]
fn relevance_changes_no_verdict_of_a_channel_mapping() {
    let model = parse(include_str!("../../../examples/channel.msyn"));
    for mapping in model.outline().mappings {
        let subject = Subject::Mapping(mapping.name);
        let [reduced, plain] = [Precision::Exact, Precision::Plain]
            .map(|precision| verify_at(&model, &subject, precision));
        assert_eq!(verdicts(&reduced), verdicts(&plain), "{subject:?}");
        assert!(reduced.states < plain.states, "{subject:?}");
    }
}
