//! On random spaces, the search for the best mapping agrees with verifying every candidate by itself.

use super::brute_space::{Judged, for_random_spaces};
use super::random::Tally;
use crate::Budget;
use crate::engine::sets::{Options, Set};
use crate::synthesis::best::{Aim, BestFirst};
use std::vec::Vec;

/// It asks the search itself, with no exact valid set to fall back on.
fn check_best(judged: &Judged, tally: &mut Tally, case: &str) {
    let (program, budget) = (&judged.model.program, &mut Budget::default());
    let space = program.require_space().expect(case);
    let candidates = Vec::from_iter(judged.candidates().map(|one| &one.options));
    let mut search = BestFirst::new(program, space, budget).expect(case);
    // One search answers for several origins, so that a wrong lesson has more chances to show.
    for origin in candidates.iter().step_by(1 + candidates.len() / 4) {
        let aim = Aim {
            kept: origin.iter().map(|it| Options::only(*it as u8)).collect(),
            is_repair: true,
        };
        let outcome = search.best(&aim, Set::ALL, 1 << 40, &mut |_, _| Ok(()), budget);
        let outcome = outcome.expect(case);
        let changes =
            |member: &[usize]| member.iter().zip(*origin).filter(|it| it.0 != it.1).count();
        let valid = judged.valid().map(|one| one.options.clone());
        let nearest = valid.min_by_key(|member| (changes(member), member.clone()));
        assert!(outcome.is_settled, "{case}");
        assert_eq!(outcome.member, nearest, "from {origin:?}, {case}");
        tally.note("a repair", nearest.is_some_and(|it| changes(&it) > 0));
    }
    let was_spared = search.seeker.known.proposed < candidates.len() as u64;
    tally.note("candidates that were never verified", was_spared);
}

#[test]
fn the_best_mapping_is_the_nearest_of_the_valid_ones() {
    let tally = for_random_spaces(check_best);
    tally.expect(&[
        ("a repair", 10),
        ("candidates that were never verified", 10),
    ]);
}
