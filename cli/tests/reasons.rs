//! The command says why a mapping does not work, and why a fix does.

mod support;

use serde_json::json;
use support::{Ran, example, run};

fn oauth(command: &str) -> Ran {
    let mut words: Vec<&str> = command.split(' ').collect();
    words.insert(1, "-");
    run(&words, example("oauth2"))
}

#[test]
fn what_blocks_a_goal_is_in_the_text_the_json_and_the_chart() {
    for command in [
        "verify --mapping state_undelivered",
        "verify --mapping state_undelivered --json",
        "explain --option initiate.reply=none",
        "export --format mermaid --mapping state_undelivered --property Completion",
        "export --format mermaid --mapping state_undelivered --property Progress",
    ] {
        let out = oauth(command).out;
        assert!(
            out.contains("and Alice never learned it"),
            "{command}: {out}"
        );
    }
}

#[test]
fn a_rerun_shows_where_the_attack_stops_and_ends_with_the_verdict() {
    let ran = oauth("rerun --from plain --mapping state");
    assert_eq!(ran.status, 0);
    assert!(ran.out.contains("  4. BLOCKED: Eve's page"), "{}", ran.out);
    assert!(
        ran.out
            .ends_with("stops at its step 4. `state` is valid.\n")
    );
}

#[test]
fn that_one_attack_stops_does_not_pass_for_a_verdict() {
    let ran = oauth("rerun --from plain --mapping open_redirect --json");
    let json = ran.json();
    assert_eq!((ran.status, &json["valid"]), (1, &json!(false)));
    assert_eq!(json["rerun"]["breaks"], json!([]));
}

#[test]
fn a_rerun_needs_an_attack() {
    let ran = oauth("rerun --from state --mapping plain");
    assert_eq!(
        (ran.status, &*ran.err),
        (2, "error: `state` has no attack to try\n")
    );
}

#[test]
fn the_honest_run_comes_first_when_it_is_asked_for() {
    let out = oauth("verify --mapping plain --honest").out;
    let (honest, verdicts) = out.split_once("Authenticity: FAILS").unwrap();
    assert!(honest.contains("  4. Client sends getToken") && !honest.contains("Eve"));
    assert!(verdicts.contains("It ends with Client.token[session1] = eveToken"));
}
