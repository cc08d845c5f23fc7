//! Attacks in plain words.

use crate::support::*;
use mapsynth_core::report::Step;

fn sentences(trace: &[Step]) -> Vec<&str> {
    trace.iter().map(|step| step.story.as_str()).collect()
}

#[test]
fn session_swapping_is_told_with_the_words_of_the_library_and_the_property() {
    let verification = verify(&example("oauth2"), "plain");
    let verdict = property(&verification, "Authenticity");
    assert_eq!(
        sentences(&verdict.trace)[2..4],
        [
            "Alice is lured to Eve's site.",
            "Eve's page makes Alice's browser send forward with eveCode to Client, along with Alice's cookie session1.",
        ]
    );
    assert_eq!(
        verdict.description,
        "A session holds only the token of the user who began it."
    );
    assert_eq!(
        verdict.clauses[0].values,
        [
            "Client.token[session1] = eveToken",
            "Began.by[session1] = Alice"
        ]
    );
}

#[test]
fn the_items_of_a_query_are_named_even_where_no_design_label_travels() {
    let verification = verify(&example("oauth2"), "open_redirect");
    let trace = &property(&verification, "Authenticity").trace;
    let labels = trace.iter().filter_map(|step| step.details.last());
    let requests: Vec<&str> = labels.map(|it| it.named_request.as_str()).collect();
    let has = |part: &str| requests.iter().any(|request| request.contains(part));
    assert!(
        has("userid=alice") && has("&redirect.host=evil"),
        "{requests:?}"
    );
    assert!(has("GET evil/forward?code=aliceCode"), "{requests:?}");
    assert!(has("?code=aliceCode&nonce=nonce"), "{requests:?}");
}

#[test]
fn a_step_names_its_transitions_and_the_lines_of_its_mapping() {
    let verification = verify(&example("oauth2"), "state");
    let honest = verification.honest_run().unwrap();
    let events: Vec<_> = honest.iter().map(|it| &it.details[0].event).collect();
    assert_eq!(events, ["initiate", "authorize", "forward", "getToken"]);
    assert!(honest.iter().all(|step| step.sender != "Eve"));

    let (own, library): (Vec<_>, Vec<_>) =
        (honest[2].places.iter()).partition(|place| place.library.is_none());
    let lines: Vec<_> = own.iter().map(|it| line_at(source("oauth2"), it)).collect();
    let starts = [
        "state Authorized(",
        "recv forward(c, s)",
        "forward(code, session) ->",
        "forward.query[1] = nonce(session)",
    ];
    assert_eq!((lines.len(), library.len()), (starts.len(), 2), "{lines:?}");
    for (line, start) in lines.iter().zip(starts) {
        assert!(line.starts_with(start), "{line}");
    }
}

#[test]
fn a_receiver_that_reads_a_message_otherwise_is_said_to_believe_so() {
    let verification = verify(&example("oauth2_modern"), "no_iss");
    let failing = verification.properties.iter().find(|it| !it.holds);
    let story = sentences(&failing.unwrap().trace).join(" ");
    assert!(
        story.contains("to Client; Client believes that the issuer is evil."),
        "{story}"
    );
    assert!(!story.contains("overhears"), "{story}");
}

#[test]
fn an_observers_change_is_its_own() {
    let verification = verify(&example("oauth2"), "plain");
    let changes = &property(&verification, "Authenticity").trace[0].changes;
    let by = changes.iter().find(|it| it.variable.starts_with("by["));
    assert_eq!(by.unwrap().owner, "Began");
}

fn told(text: &str) -> mapsynth_core::Model {
    parse(&format!(
        "type Colour = red
         design {{
           event wave(flag: Colour?, hand: Colour?)
           process A {{ state S {{ send wave(red, none) told \"{text}\" }} }}
           process B {{ state S {{ recv wave(..) }} }}
         }}
         property Waves: possible wave(..)"
    ))
}

#[test]
fn a_bracket_is_left_out_when_a_part_in_it_is_missing() {
    let model = told("{sender} waves[ a {flag} flag][ with a {hand} hand] at {receiver}");
    assert_eq!(
        sentences(&check(&model).properties[0].trace),
        ["A waves a red flag at B."]
    );
    assert_eq!(model.warnings(), []);
}

#[test]
fn a_text_with_a_mistake_is_warned_of_and_still_told() {
    let model = told("{sender} waves {flog} ] [ {");
    assert_eq!(
        messages(model.warnings()),
        ["`flog` is no field of `wave`, so a story cannot tell it"]
    );
    assert_eq!(
        sentences(&check(&model).properties[0].trace),
        ["A waves none ] [ {."]
    );
}

#[test]
fn a_request_that_nobody_answers_still_has_its_addressee() {
    let start = example("oauth2").simulate(&named("plain"), &[]).unwrap();
    let steps = start.enabled.iter().map(|it| &it.step);
    let unanswered = steps.filter(|it| it.unanswered && it.sender == "Alice");
    let stories: Vec<&str> = unanswered.map(|it| it.story.as_str()).collect();
    assert_eq!(stories, ["Alice is lured to Eve's site; nobody answers."]);
}
