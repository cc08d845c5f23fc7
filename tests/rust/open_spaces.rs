//! Spaces whose fields are bare question marks, and what is said of one that is too large.

use crate::support::*;
use mapsynth_core::report::{Error, Partial, Strategy, Subject};
use mapsynth_core::{Budget, Model};
use std::cell::RefCell;

const OAUTH2: &str = include_str!("../spaces/oauth2-bare.msyn");
const OAUTH1: &str = include_str!("../spaces/oauth1-bare.msyn");
const COOKIES: &str = include_str!("../spaces/oauth2-cookies.msyn");
const BANK: &str = include_str!("../spaces/bank-all.msyn");
const EVERYTHING: &str = include_str!("../spaces/oauth2-all.msyn");

fn counts(model: &Model) -> (String, String) {
    let synthesis = synthesize(model);
    (synthesis.valid.unwrap(), synthesis.candidates)
}

/// With more lines at the end of its `synthesize` block.
fn with_lines(source: &str, lines: &str) -> Model {
    parse(&format!(
        "{}{lines}\n}}",
        source.trim_end().strip_suffix('}').unwrap()
    ))
}

#[test]
fn bare_spaces_have_the_counts_of_searches_that_split_them_by_hand() {
    for (source, valid, candidates) in [
        (OAUTH2, "972", "55651050"),
        (OAUTH1, "8964", "12393108"),
        (COOKIES, "30", "189618"),
    ] {
        assert_eq!(counts(&parse(source)), (valid.into(), candidates.into()));
    }
}

#[test]
fn the_open_examples_keep_the_password_out_of_the_url() {
    assert_eq!(counts(&example("oauth1_open")).0, (8964 - 8784).to_string());
    let synthesis = synthesize(&example("oauth2_open"));
    assert_eq!(synthesis.valid.unwrap(), "540");
    assert!(synthesis.mapping.unwrap().contains("reply: nonce(session)"));
}

#[test]
fn the_order_of_rules_changes_no_count() {
    let start = OAUTH1
        .find("  authorize(userid, pwd, reqToken) ->")
        .unwrap();
    let rule = &OAUTH1[start
        ..start
            + OAUTH1[start..]
                .find("  notify(session, reqToken) ->")
                .unwrap()];
    let moved = edited(
        &edited(OAUTH1, rule, ""),
        "  getAccessToken(reqToken) returns (accessToken) ->",
        &format!("{rule}  getAccessToken(reqToken) returns (accessToken) ->"),
    );
    assert_eq!(counts(&parse(&moved)).0, "8964");
}

/// No other search gives this count, so members and their neighbours are verified one by one.
#[test]
fn the_wide_open_bank_agrees_with_verifying_samples() {
    let (model, budget) = (parse(BANK), &mut Budget::default());
    let mut solutions = model.solve(budget).unwrap();
    assert_eq!(
        solutions.synthesis(1, budget).unwrap().valid.unwrap(),
        "652448736"
    );
    let unasked = BANK
        .split("\n\n")
        .filter(|part| !part.contains("property "));
    let mut candidates = parse(&unasked.collect::<Vec<_>>().join("\n\n"))
        .solve(budget)
        .unwrap();
    let (decisions, mut seed, mut seen) = (model.decisions().unwrap().len(), 1_usize, [0, 0]);
    for _ in 0..4 {
        let mut choices = vec![None; decisions];
        for decision in 0..decisions {
            let counts = &solutions.remaining(&choices).unwrap().counts[decision];
            let open = Vec::from_iter((0..counts.len()).filter(|option| counts[*option] != "0"));
            seed = seed * 75 % 65_537;
            choices[decision] = Some(open[seed % open.len()]);
        }
        let [valid, carrying] =
            [&mut solutions, &mut candidates].map(|it| it.remaining(&choices).unwrap().counts);
        for (decision, counts) in carrying.iter().enumerate() {
            for option in (0..counts.len()).filter(|option| counts[*option] == "1") {
                let mut member = Vec::from_iter(choices.iter().flatten().copied());
                member[decision] = option;
                let verified = model
                    .verify(&Subject::Candidate(member.clone()), budget)
                    .unwrap()
                    .valid;
                assert_eq!(verified, valid[decision][option] == "1", "{member:?}");
                seen[usize::from(verified)] += 1;
            }
        }
    }
    assert!(seen[0] >= 40 && seen[1] >= 40, "{seen:?}");
}

#[test]
fn the_wide_open_bank_narrowed_by_where_is_the_bundled_one() {
    let narrowed = with_lines(
        BANK,
        "
        where login: method = POST and query[0] = user and query[1] = none and query[2] = none
        where login: cookie = none and body = pwd and setCookie = session
        where login: reply = none or reply = session or reply = formToken(session)
        where transfer: query[0] = payee and query[2] = none and cookie = session
        where transfer: setCookie = none and reply = none",
    );
    assert_eq!(counts(&narrowed), counts(&example("bank")));
}

#[test]
fn generalize_reaches_a_first_constraint_on_open_spaces() {
    for source in [OAUTH1, COOKIES, BANK] {
        let found = parse(source)
            .synthesize(Strategy::Generalize, false, &mut Budget::default())
            .unwrap();
        assert_eq!((found.constraints.len(), found.valid), (1, None));
    }
}

#[test]
fn a_search_that_is_stopped_has_said_what_it_has_proven() {
    let latest: RefCell<Option<Partial>> = RefCell::default();
    let mut budget = Budget::default()
        .with_partial(|partial| drop(latest.replace(Some(partial))))
        .with_progress(|_| {
            latest
                .borrow()
                .as_ref()
                .is_none_or(|partial| partial.constraints.is_empty())
        });
    assert_eq!(
        parse(EVERYTHING).solve(&mut budget).err(),
        Some(Error::Cancelled)
    );
    let partial = latest.take().unwrap();
    assert_eq!(partial.candidates, "8568729538180004160000");
    assert!(
        partial.share > 0.0 && partial.share < 1.0 && !partial.costly.is_empty(),
        "{partial:?}"
    );

    // The constraint, as `where` clauses, leaves a space in which every candidate is valid.
    let clauses = partial.constraints[0]
        .lines()
        .map(|line| format!("where {line}\n"));
    let (valid, candidates) = counts(&with_lines(EVERYTHING, &clauses.collect::<String>()));
    assert!(
        valid == candidates && valid != "0",
        "{valid} of {candidates}"
    );
}

#[test]
fn a_space_that_outgrows_the_limit_on_states_is_decided_in_parts() {
    let (model, budget) = (
        example("oauth2_wide"),
        &mut Budget::default().with_states(40_000),
    );
    let synthesis = model.synthesize(Strategy::Family, false, budget).unwrap();
    assert_eq!(synthesis.valid.unwrap(), "46886400");
    assert!(synthesize(&model).stats.states > 40_000);
}
