//! The models in the manual.

use crate::support::*;
use mapsynth_core::Budget;

fn snippets(page: &str) -> Vec<&str> {
    page.split("```msyn\n")
        .skip(1)
        .map(|rest| rest.split_once("```").unwrap().0)
        .collect()
}

const LANGUAGE: &str = include_str!("../../docs/language.md");

#[test]
fn the_first_model_of_the_reference_has_an_attack_and_a_fix() {
    let model = parse(snippets(LANGUAGE)[0]);
    assert!(check(&model).valid);
    assert_eq!(failing(&verify(&model, "wireless")), ["Secrecy"]);
    assert_eq!(constraints(&synthesize(&model)), ["unlock: b.over = wire"]);
}

#[test]
fn the_other_snippets_of_the_reference_form_a_valid_model() {
    let model = parse(&snippets(LANGUAGE)[1..].join("\n"));
    assert_eq!(model.warnings(), []);
    for verification in [
        check(&model),
        verify(&model, "simple"),
        verify(&model, "stamped"),
    ] {
        assert!(verification.valid);
        assert_eq!(verification.warnings, []);
    }
    assert!(
        model
            .solve(&mut Budget::default())
            .unwrap()
            .check("Mine", &mut Budget::default())
            .unwrap()
            .valid
    );
}

#[test]
fn the_snippet_of_the_http_page_is_open_to_forgery() {
    let model = parse(&snippets(include_str!("../../docs/http.md")).join("\n"));
    assert!(check(&model).valid);
    assert_eq!(failing(&verify(&model, "byCookie")), ["OnlyAlice"]);
    assert_eq!(
        constraints(&synthesize(&model)),
        ["buy: b.query[0] = a.session"]
    );
}

/// The sample is never edited: every release must read it with these results.
#[test]
fn a_model_in_version_1_of_the_language_keeps_its_meaning() {
    let model = parse(include_str!("../formats/language-v1.msyn"));
    let verdicts = ["plain", "state", "state_not_echoed"]
        .map(|mapping| failing(&verify(&model, mapping)).join(", "));
    assert_eq!(verdicts, ["Authenticity", "", "Completion, Progress"]);
    let synthesis = synthesize(&model);
    assert_eq!(
        (synthesis.candidates.as_str(), synthesis.valid.as_deref()),
        ("72600", Some("16"))
    );
    let tour = parse(include_str!("../formats/language-v1-tour.msyn"));
    assert!(verify(&tour, "stamped").valid);
    assert_eq!(synthesize(&tour).valid.as_deref(), Some("24"));
}

#[test]
fn a_newer_version_of_the_language_gets_one_clear_message() {
    let errors = mapsynth_core::Model::parse("language 2\nsomething new { }", &[]).unwrap_err();
    assert_eq!(
        messages(&errors),
        ["this model is in version 2 of the language, and this mapsynth reads up to version 1"]
    );
}

#[test]
fn each_stage_of_the_tutorial_gives_what_it_says() {
    let stages = snippets(include_str!("../../docs/tutorial.md"));
    let after = |count: usize| parse(&stages[..count].join("\n"));
    assert!(check(&after(1)).valid);
    assert_eq!(failing(&verify(&after(3), "careless")), ["Secrecy"]);
    let synthesis = synthesize(&after(4));
    assert_eq!(synthesis.candidates, "2");
    assert_eq!(constraints(&synthesis), ["tell: b.way = envelope"]);
}

#[test]
fn the_snippet_of_the_web_page_falls_to_a_link() {
    let model = parse(&snippets(include_str!("../../docs/web.md")).join("\n"));
    assert_eq!(model.warnings(), []);
    assert_eq!(failing(&verify(&model, "byLink")), ["NoYacht"]);
    assert_eq!(
        constraints(&synthesize(&model)),
        ["login: b.setCookie.sid.sameSite != None\nbuy: b.method = POST"]
    );
}
