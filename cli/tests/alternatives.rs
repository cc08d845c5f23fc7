//! `synth`, `explain` and the guide lead with the preferred mapping.

mod support;

use support::{example, run};

fn on_oauth2(arguments: &[&str]) -> String {
    let arguments = [&arguments[..1], &["-"], &arguments[1..]].concat();
    run(&arguments, example("oauth2")).out
}

#[track_caller]
fn has_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| {
        let found = rest.split_once(part);
        found.unwrap_or_else(|| panic!("{part} in {text}")).1
    });
}

#[test]
fn synth_gives_the_best_mapping_with_its_reasons_and_then_the_other_ways() {
    let parts = [
        "16 valid of",
        "The best makes 1 change to `plain`. It is the model's mapping `state`.",
        "It stops an attack on Authenticity: Eve's page makes Alice's browser send forward",
        "query: [code, nonce(session), none]",
        "Other ways:\n  Without `nonce`: initiate.reply = none, forward.query[1] = session.",
        "But: Whoever has",
    ];
    has_in_order(&on_oauth2(&["synth"]), &parts);
}

#[test]
fn synth_on_modern_oauth_fits_in_fifty_lines() {
    let out = run(&["synth", "-"], example("oauth2_modern")).out;
    assert!(out.lines().count() <= 50, "{out}");
    has_in_order(
        &out,
        &[
            "`pkce = S256`",
            "It stops an attack on",
            "mapping synthesized",
            "Other ways:",
        ],
    );
}

#[test]
fn on_request_synth_says_what_is_common_and_then_the_alternatives() {
    let parts = [
        "Every valid mapping has:\n",
        "  forward.cookie = session\n",
        "Alternative 1 (2 mappings in each of 2 variants):",
        "b.query[1] = nonce(a.session)",
        "Alternative 2 (6 mappings in each of 2 variants):",
        "It goes against `prefer forward: session not in b.query`.\n    Whoever has",
        "query: [code, nonce(session), none]",
    ];
    has_in_order(&on_oauth2(&["synth", "--alternatives", "5"]), &parts);
    let flat = [
        "Maximal constraint 4 (6 mappings)",
        "Constraints can overlap",
    ];
    has_in_order(&on_oauth2(&["synth", "--constraints", "9"]), &flat);
    let fewer = ["These hold 4 of the valid mappings"];
    has_in_order(&on_oauth2(&["synth", "--alternatives", "1"]), &fewer);
}

#[test]
fn explain_tells_an_option_that_needs_other_choices_from_a_hopeless_one() {
    let why = |option| on_oauth2(&["explain", "--alternative", "2", "--option", option]);
    assert!(why("forward.query[1] = any").starts_with("No valid mapping has this option."));
    let parts = ["Some valid mappings have", "forward.query[1] = code"];
    has_in_order(&why("forward.query[0] = session"), &parts);
}

#[test]
fn the_guide_recommends_the_preferred_mapping_and_warns_of_another() {
    let request = "GET client/forward?0=<code>&1=<nonce(session)>\nCookie: <session>";
    let guide = on_oauth2(&["export", "--format", "guide"]);
    assert!(guide.contains(request), "{guide}");
    assert!(!guide.contains("goes against"));
    let other = on_oauth2(&["export", "--format", "guide", "--alternative", "2"]);
    assert!(other.contains("**Warning:** This goes against the model's preference"));
}

#[test]
fn json_keeps_the_flat_list_beside_the_alternatives() {
    let ran = run(&["synth", "-", "--json"], example("oauth2"));
    let json = ran.json();
    let lists = [&json["constraints"], &json["overview"]["alternatives"]];
    assert_eq!(ran.status, 0);
    assert_eq!(lists.map(|list| list.as_array().unwrap().len()), [4, 2]);
}
