//! The paper's running example.

use crate::support::*;
use mapsynth_core::Budget;
use mapsynth_core::report::{LogAction, Strategy};

#[test]
fn the_design_alone_is_valid() {
    assert!(check(&example("channel")).valid);
}

#[test]
fn plain_breaks_secrecy_in_one_event_with_three_labels() {
    let verification = verify(&example("channel"), "plain");
    assert_eq!(failing(&verification), ["Secrecy", "Confidentiality"]);
    let [step] = &property(&verification, "Secrecy").trace[..] else {
        panic!("not one event")
    };
    assert_eq!(
        step.labels,
        [
            "writeBob(secret)",
            "writeEve(secret)",
            "encWrite(secret, none)"
        ]
    );
    assert_eq!(step.details[1].handed_to.as_deref(), Some("Eve"));
}

#[test]
fn keyed_and_secret_only_are_valid() {
    let model = example("channel");
    assert!(verify(&model, "keyed").valid);
    assert!(verify(&model, "secret_only").valid);
}

/// All three strategies must agree with the expected count and constraints.
fn expect(source: &str, valid: &str, expected: &[&str]) {
    for strategy in [Strategy::Family, Strategy::Generalize, Strategy::Naive] {
        let synthesis = parse(source)
            .synthesize(strategy, true, &mut Budget::default())
            .unwrap();
        assert_eq!(
            (synthesis.candidates.as_str(), synthesis.valid.as_deref()),
            ("81", Some(valid)),
            "{strategy:?}"
        );
        let mut found = constraints(&synthesis);
        found.sort_unstable();
        assert_eq!(
            (&found[..], synthesis.more),
            (expected, Some(false)),
            "{strategy:?}"
        );
    }
}

fn secrecy_alone() -> String {
    without(
        &without(source("channel"), "property Delivery"),
        "property Confidentiality",
    )
}

#[test]
fn as_written_12_are_valid() {
    let constraint = "writeBob: (a.m = public => b.k != kY) and (a.m = secret => b.k = kX)\nwriteEve: (a.m = public => b.k != kX)";
    expect(source("channel"), "12", &[constraint]);
}

#[test]
fn without_delivery_54_are_valid() {
    expect(
        &without(source("channel"), "property Delivery"),
        "54",
        &["writeBob: (a.m = secret => b.k != none)"],
    );
}

#[test]
fn with_secrecy_alone_72_are_valid() {
    expect(
        &secrecy_alone(),
        "72",
        &[
            "writeBob: (a.m = secret => b.k != none)",
            "writeEve: (a.m = secret => b.k != none)",
        ],
    );
}

#[test]
fn with_a_sender_that_is_not_mapped_27_are_valid() {
    expect(
        &edited(&secrecy_alone(), "mapped send", "send"),
        "27",
        &["writeEve: (a.m = secret => b.k = kX)"],
    );
}

#[test]
fn generalize_skips_bad_regions_and_logs_its_steps() {
    let synthesis = example("channel")
        .synthesize(Strategy::Generalize, false, &mut Budget::default())
        .unwrap();
    let stats = &synthesis.stats;
    assert_eq!((stats.explored, stats.verified, stats.skipped), (10, 2, 8));
    assert_eq!(
        (
            synthesis.valid.as_deref(),
            synthesis.constraints[0].size.as_str()
        ),
        (None, "12")
    );
    let count = |action| {
        synthesis
            .log
            .iter()
            .filter(|entry| entry.action == action)
            .count()
    };
    let counts = [
        LogAction::FoundInvalid,
        LogAction::BadRegion,
        LogAction::Skipped,
        LogAction::FoundValid,
        LogAction::Maximal,
    ]
    .map(count);
    assert_eq!(counts, [1, 1, 8, 1, 1]);
    assert_eq!(
        synthesis.log.last().unwrap().options,
        synthesis.constraints[0].options
    );
}
