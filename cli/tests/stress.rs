//! `verify --stress`.

mod support;

use serde_json::json;
use support::{example, run};

const ONE_SESSION: &str = include_str!("../../tests/cases/one-session.msyn");

#[test]
fn what_breaks_a_valid_mapping_is_shown_and_leaves_the_exit_status() {
    let model = include_str!("../../tests/cases/planted-over-http.msyn");
    let ran = run(
        &["verify", "-", "--mapping", "double_submit", "--stress"],
        model,
    );
    assert_eq!(ran.status, 0);
    for part in [
        "\n  Assumed: only 1 Password, 1 Session, 1 Csrf, and 3 nodes; the attacker cannot use a sibling subdomain",
        "\n  FALLS      tampers = true: she can change what is sent without TLS\n",
        "\n  survives   logs = true",
        "\nWith tampers = true:\nNoCsrf: FAILS\n",
    ] {
        assert!(ran.out.contains(part), "{part}\n{}", ran.out);
    }
}

#[test]
fn a_change_that_a_limit_stops_is_null_in_the_json() {
    let arguments = ["verify", "-", "--mapping", "no_nonce", "--json"];
    let plain = run(&arguments, ONE_SESSION).json();
    assert!(plain.get("stress").is_none());
    let states = plain["states"].to_string();
    let ran = run(
        &[&arguments[..], &["--stress", "--max-states", &states]].concat(),
        ONE_SESSION,
    );
    let json = ran.json();
    let last = json["stress"].as_array().unwrap().last().unwrap();
    assert_eq!(
        (ran.status, &last["change"], &last["holds"]),
        (0, &json!("one more Session and Nonce"), &json!(null))
    );
}

#[test]
fn an_invalid_mapping_is_not_stressed() {
    let ran = run(
        &["verify", "-", "--mapping", "plain", "--stress", "--json"],
        example("oauth2"),
    );
    assert_eq!((ran.status, &ran.json()["stress"]), (1, &json!([])));
}
