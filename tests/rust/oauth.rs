//! The paper's case studies.

use crate::support::*;
use mapsynth_core::report::{Strategy, Subject, Verification};
use mapsynth_core::{Budget, Model};

/// Authenticity, then Completion for Alice and for Eve. Progress goes with Alice's Completion.
fn row(model: &Model, mapping: &str, expected: [bool; 3]) -> Verification {
    let verification = verify(model, mapping);
    let clauses = verification
        .properties
        .iter()
        .flat_map(|property| &property.clauses);
    let found: Vec<bool> = clauses.map(|clause| clause.holds).collect();
    assert_eq!(
        found,
        [expected[0], expected[1], expected[2], expected[1]],
        "{mapping}"
    );
    assert_eq!(verification.valid, expected == [true; 3]);
    verification
}

fn attack(verification: &Verification) -> Vec<String> {
    story(&property(verification, "Authenticity").trace)
}

fn eve_learns(verification: &Verification, value: &str) -> bool {
    let mut learned = property(verification, "Authenticity")
        .trace
        .iter()
        .flat_map(|step| &step.learned);
    learned
        .any(|learned| learned.node == "Eve" && learned.values.iter().any(|other| other == value))
}

const SESSION_SWAPPING: [&str; 5] = [
    "Alice: initiate()",
    "Eve: authorize(eve, evePwd)",
    "Alice: GET evil/index",
    "Alice: forward(eveCode, session1)",
    "Client: getToken(eveCode)",
];

#[test]
fn both_designs_are_valid_alone_and_have_no_warnings() {
    for model in ["oauth2", "oauth1"].map(example) {
        let verification = check(&model);
        assert!(verification.valid);
        assert_eq!(
            (model.warnings(), &verification.warnings[..]),
            (&[][..], &[][..])
        );
    }
}

#[test]
fn oauth2_plain_allows_session_swapping() {
    let verification = row(&example("oauth2"), "plain", [false, true, true]);
    assert_eq!(attack(&verification), SESSION_SWAPPING);
    let forged = &property(&verification, "Authenticity").trace[3];
    assert_eq!(forged.using.as_deref(), Some("Eve"));
    assert_eq!(
        forged.details[1].request,
        "GET client/forward?0=eveCode · Cookie: session1"
    );
}

#[test]
fn oauth2_state_and_double_submit_are_valid() {
    row(&example("oauth2"), "state", [true; 3]);
    row(&example("oauth2"), "double_submit", [true; 3]);
}

#[test]
fn oauth2_open_redirect_gives_eve_alices_code() {
    assert!(eve_learns(
        &row(&example("oauth2"), "open_redirect", [false, true, true]),
        "aliceCode"
    ));
}

#[test]
fn oauth2_state_unchecked_allows_session_swapping() {
    assert_eq!(
        attack(&row(
            &example("oauth2"),
            "state_unchecked",
            [false, true, true]
        )),
        SESSION_SWAPPING
    );
}

#[test]
fn oauth2_state_undelivered_is_safe_because_nobody_can_finish() {
    let verification = row(
        &example("oauth2"),
        "state_undelivered",
        [true, false, false],
    );
    assert_eq!(
        story(&property(&verification, "Progress").trace),
        ["Alice: initiate()"]
    );
}

#[test]
fn oauth2_state_not_echoed_stops_only_alice() {
    row(&example("oauth2"), "state_not_echoed", [true, false, true]);
}

#[test]
fn without_using_no_request_is_forged_and_plain_passes_for_secure() {
    let source = edited(
        source("oauth2"),
        "use http",
        &edited(mapsynth_examples::LIBRARIES[0].source, "-> OnEvilPage", ""),
    );
    assert!(verify(&parse(&source), "plain").valid);
}

#[test]
fn oauth1_plain_allows_session_fixation() {
    let attack = attack(&row(&example("oauth1"), "plain", [false, true, true]));
    let expected = [
        "Client: getReqToken()",
        "Eve: initiate()",
        "Eve: notify(session1, reqToken1)",
        "Alice: GET evil/index",
        "Alice: authorize(alice, alicePwd, reqToken1)",
        "Client: getAccessToken(reqToken1)",
    ];
    assert_eq!(attack, expected);
}

#[test]
fn oauth1_verifier_is_valid() {
    row(&example("oauth1"), "verifier", [true; 3]);
}

#[test]
fn oauth1_verifier_unchecked_is_insecure() {
    row(
        &example("oauth1"),
        "verifier_unchecked",
        [false, true, true],
    );
}

#[test]
fn oauth1_verifier_undelivered_is_safe_because_nobody_can_finish() {
    row(
        &example("oauth1"),
        "verifier_undelivered",
        [true, false, false],
    );
}

#[test]
fn oauth1_open_callback_gives_eve_the_verifier() {
    assert!(eve_learns(
        &row(&example("oauth1"), "open_callback", [false, true, true]),
        "nonce1"
    ));
}

/// Whether each named mapping is a valid member of the space. It must be a member.
fn validity_as_members<const N: usize>(source: &str, mappings: [&str; N]) -> [bool; N] {
    // With no properties, every member is valid, so a mapping is one if its repair changes nothing.
    let unconstrained = ["Authenticity", "Completion", "Progress"]
        .iter()
        .fold(source.to_string(), |source, name| {
            without(&source, &format!("property {name}"))
        });
    let one_session = edited(&unconstrained, "Sessions = 2", "Sessions = 1");
    let [mut members, mut valid] =
        [&one_session, source].map(|source| parse(source).solve(&mut Budget::default()).unwrap());
    mappings.map(|mapping| {
        assert_eq!(
            members.repair(mapping).unwrap().unwrap().changes,
            [],
            "{mapping} is no member"
        );
        valid.repair(mapping).unwrap().unwrap().changes.is_empty()
    })
}

#[test]
fn the_oauth2_space_has_state_and_double_submit_as_valid_members_and_the_rest_as_invalid_ones() {
    let mappings = [
        "state",
        "double_submit",
        "plain",
        "open_redirect",
        "state_unchecked",
        "state_undelivered",
        "state_not_echoed",
    ];
    assert_eq!(
        validity_as_members(source("oauth2"), mappings),
        [true, true, false, false, false, false, false]
    );
}

#[test]
fn the_oauth1_space_has_verifier_as_a_valid_member_and_the_rest_as_invalid_ones() {
    let mappings = [
        "verifier",
        "plain",
        "verifier_unchecked",
        "verifier_undelivered",
        "open_callback",
    ];
    assert_eq!(
        validity_as_members(source("oauth1"), mappings),
        [true, false, false, false, false]
    );
}

/// The benchmark's `naive --all` run confirms these counts, one candidate at a time.
#[test]
fn the_spaces_are_larger_than_the_papers_and_valid_mappings_are_rare() {
    for (name, candidates, valid) in [("oauth2", "72600", "16"), ("oauth1", "97920", "54")] {
        let synthesis = synthesize(&example(name));
        assert_eq!(
            (synthesis.candidates.as_str(), synthesis.valid.as_deref()),
            (candidates, Some(valid))
        );
    }
}

#[test]
fn every_oauth_decision_is_restricted_by_a_constraint_or_read_by_an_echo() {
    for name in ["oauth2", "oauth1"] {
        let model = example(name);
        let mut solutions = model.solve(&mut Budget::default()).unwrap();
        let synthesis = solutions
            .synthesis(usize::MAX, &mut Budget::default())
            .unwrap();
        for (index, decision) in synthesis.decisions.iter().enumerate() {
            let restricted = synthesis
                .constraints
                .iter()
                .any(|constraint| constraint.options[index].len() < decision.options.len());
            let echo = format!("echo {}", decision.name.split_once('.').unwrap().1);
            let echoed = synthesis
                .decisions
                .iter()
                .any(|other| other.event == decision.event && other.options.contains(&echo));
            assert!(
                restricted || echoed,
                "{name}: nothing reads {}",
                decision.name
            );
        }
    }
}

#[test]
fn generalize_ends_at_a_maximal_constraint_of_the_oauth1_space() {
    let model = example("oauth1");
    let found = model
        .synthesize(Strategy::Generalize, false, &mut Budget::default())
        .unwrap();
    let all = model
        .solve(&mut Budget::default())
        .unwrap()
        .synthesis(usize::MAX, &mut Budget::default())
        .unwrap();
    assert!(all.constraints.contains(&found.constraints[0]));
    assert!(found.stats.skipped > found.stats.verified);
}

#[test]
fn the_verdicts_are_the_same_with_three_sessions() {
    for (name, secure) in [("oauth2", "state"), ("oauth1", "verifier")] {
        let model = parse(&edited(source(name), "Sessions = 2", "Sessions = 3"));
        row(&model, secure, [true; 3]);
        row(&model, "plain", [false, true, true]);
    }
}

#[test]
fn the_wide_space_is_oauth2_with_over_a_billion_candidates() {
    let (wide, narrow) = (source("oauth2_wide"), source("oauth2"));
    let shared = &wide[wide.find("use http").unwrap()..wide.find("// With `by session`").unwrap()];
    assert!(narrow.contains(shared));
    let model = parse(wide);
    let synthesis = synthesize(&model);
    assert!(synthesis.candidates.parse::<u64>().unwrap() > 1_000_000_000);
    for constraint in &synthesis.constraints {
        let last = constraint
            .options
            .iter()
            .map(|options| *options.last().unwrap())
            .collect();
        assert!(
            model
                .verify(&Subject::Candidate(last), &mut Budget::default())
                .unwrap()
                .valid
        );
    }
}
