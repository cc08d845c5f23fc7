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
fn synth_says_what_is_common_and_then_the_alternatives() {
    let parts = [
        "Every valid mapping has:\n",
        "  forward.cookie = session\n",
        "Alternative 1 (2 mappings in each of 2 variants):",
        "b.query[1] = nonce(a.session)",
        "Alternative 2 (6 mappings in each of 2 variants):",
        "It goes against `prefer forward: session not in b.query`.\n    Whoever has",
        "query: [code, nonce(session), none]",
    ];
    has_in_order(&on_oauth2(&["synth"]), &parts);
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
    let parts = [
        "## What every valid mapping has",
        "| `query[1]` | request | `nonce(session)` | **preferred** |",
        "| `cookie` | request | `session` | **required** |",
        "as `session` is valid in the model, but goes against its preference",
    ];
    let guide = on_oauth2(&["export", "--format", "guide"]);
    has_in_order(&guide, &parts);
    assert!(guide.contains("| `query[0]` | request | `code` | **required here** |"));
    assert!(guide.contains("`authorize.redirect.host` as `echo query[2]` allows an attack"));
    let other = on_oauth2(&["export", "--format", "guide", "--alternative", "2"]);
    assert!(other.contains("**These rules go against the model's preference**"));
}

#[test]
fn json_keeps_the_flat_list_beside_the_alternatives() {
    let ran = run(&["synth", "-", "--json"], example("oauth2"));
    let json = ran.json();
    let lists = [&json["constraints"], &json["overview"]["alternatives"]];
    assert_eq!(ran.status, 0);
    assert_eq!(lists.map(|list| list.as_array().unwrap().len()), [4, 2]);
}
