//! A recording of CAS, against a model of it.

use crate::har::*;
use crate::secrets::assert_clean;
use mapsynth_audit::{Comparison, compare};
use mapsynth_core::{Budget, report::Error};
use mapsynth_examples::{LIBRARIES, example};
use serde_json::Value;

const CAS: &str = include_str!("../cas.msyn");

/// No path is the model's, and the login takes several requests.
fn cas_login() -> String {
    let login = format!(
        "https://cas.uni.test/cas/signon?service={}",
        encoded("https://wiki.uni.test/sso")
    );
    let back = format!("https://wiki.uni.test/sso?ticket=ST-1-{CODE}");
    let entries = [
        entry("GET https://wiki.uni.test/", 200),
        entry("GET https://wiki.uni.test/private", 302).to(&login),
        entry(&format!("GET {login}"), 200),
        entry(&format!("POST {login}"), 302)
            .body(&format!("username=ann&password={PASSWORD}"))
            .to(&back)
            .sets(&format!("TGC={PROVIDERS_SESSION}")),
        entry(&format!("GET {back}"), 302)
            .to("/page")
            .sets("lang=en")
            .sets(&format!("wiki={SESSION}; Secure; SameSite=Lax")),
        entry("GET https://wiki.uni.test/page", 200).brings(&format!("lang=en; wiki={SESSION}")),
    ];
    String::from_utf8(file(&entries)).unwrap()
}

fn compared(har: &str, model: &str, mapping: Option<&str>) -> Result<Comparison, Error> {
    let comparison = compare(
        har.as_bytes(),
        model,
        LIBRARIES,
        mapping,
        &mut Budget::default(),
    );
    assert_clean(&format!("{comparison:?}"));
    comparison
}

fn departures(har: &str) -> Vec<String> {
    compared(har, CAS, Some("standard")).unwrap().departures
}

fn entries(har: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(har).unwrap()["log"]["entries"]
        .as_array()
        .unwrap()
        .clone()
}

fn text(entries: &[Value]) -> String {
    String::from_utf8(file(entries)).unwrap()
}

#[test]
fn a_login_that_keeps_to_the_mapping_has_no_departures() {
    let comparison = compared(&cas_login(), CAS, Some("standard")).unwrap();
    assert_eq!(comparison.departures, [""; 0]);
    assert_eq!(
        comparison.messages,
        [
            "ask: GET https://wiki.uni.test/private → 302",
            "signIn: POST https://cas.uni.test/cas/signon → 302",
            "enter: GET https://wiki.uni.test/sso → 200 (2 requests)",
        ]
    );
    assert_eq!(
        comparison.notes,
        ["Not compared, as servers send them: `validate`."]
    );
    assert!(comparison.is_valid);
}

#[test]
fn each_kind_of_departure_is_listed() {
    let arrival = format!("\"url\":\"https://wiki.uni.test/sso?ticket=ST-1-{CODE}");
    for (from, to, expected) in [
        (
            "; Secure",
            "",
            "`enter.setCookie.sid.secure`: the mapping has `true`, and the recording `false`.",
        ),
        (
            "; SameSite=Lax",
            "",
            "`enter.setCookie.sid.sameSite`: the mapping has `Lax`, and the recording no `SameSite` on `wiki`, which some browsers take for `None`.",
        ),
        (
            "&password=",
            "&pin=",
            "`signIn.form.password`: the mapping has `password`, and the recording nothing.",
        ),
        (
            "\"url\":\"https://wiki.uni.test/sso",
            "\"url\":\"http://wiki.uni.test/sso",
            "`enter.scheme`: the mapping has `https`, and the recording `http`.",
        ),
        (
            &arrival,
            &arrival.replace(CODE, NONCE),
            "`enter.query.ticket`: the mapping has `ticket`, and the recording a value other than the one that stood for it before.",
        ),
        (
            &arrival,
            &arrival.replace("ticket", "st"),
            "`enter.query.ticket`: the mapping has `ticket`, and the recording that value under the name `st`.",
        ),
        (
            "/page",
            &format!("/page?s={SESSION}"),
            "`enter.query`: the mapping has nothing, and the recording the value of `session` in `s`.",
        ),
    ] {
        assert_eq!(departures(&cas_login().replace(from, to)), [expected]);
    }
}

#[test]
fn a_step_that_is_missing_is_a_departure() {
    assert_eq!(
        departures(&text(&entries(&cas_login())[..4])),
        ["`enter` is not in the recording."]
    );
}

#[test]
fn a_second_login_is_compared_too() {
    let second = cas_login()
        .replace(CODE, NONCE)
        .replace(SESSION, ACCOUNT)
        .replace("; Secure", "");
    let both = text(&[entries(&cas_login()), entries(&second)].concat());
    assert_eq!(departures(&both), departures(&second));
    assert_eq!(departures(&both).len(), 1);
}

#[test]
fn without_a_mapping_the_recording_itself_is_judged() {
    let verdict = |har: &str| judged(&compared(har, CAS, None).unwrap().reading.unwrap());
    assert!(verdict(&cas_login()).secure_if_checked);

    let mut reposting = entries(&cas_login());
    reposting[3]["response"]["status"] = 307.into();
    let verdict = verdict(&text(&reposting));
    assert_eq!(verdict.attack.unwrap().property, "PasswordSecrecy");
    assert_eq!(
        verdict.repair,
        ["Change `signIn.status` from `Redirect307` to `Redirect302`."]
    );
}

#[test]
fn a_form_that_posts_itself_is_read_as_in_saml() {
    let service = encoded("https://calendar.test/");
    let entries = [
        entry("POST https://idp.test/session", 200)
            .body(&format!("password={PASSWORD}"))
            .sets(&format!("idp={SESSION}; Secure; SameSite=Lax")),
        entry(&format!("GET https://idp.test/sso?service={service}"), 200)
            .brings(&format!("idp={SESSION}")),
        entry("POST https://calendar.test/acs", 200).body(&format!("Assertion={CODE}")),
    ];
    let comparison = compared(&text(&entries), example("saml").unwrap().source, None).unwrap();
    assert_eq!(
        (comparison.mapping.as_str(), comparison.departures.len()),
        ("audience", 0)
    );
    assert!(
        comparison
            .notes
            .iter()
            .any(|it| it.contains("fits `no_audience` as well"))
    );
}

#[test]
fn what_cannot_be_compared_is_an_error() {
    let error = |har: &str, model, mapping| compared(har, model, mapping).unwrap_err().to_string();
    assert!(error(&cas_login(), CAS, Some("standart")).contains("did you mean `standard`"));
    assert!(error(&cas_login(), example("channel").unwrap().source, None).contains("`use web`"));
    assert!(
        error(&text(&entries(&cas_login())[..1]), CAS, None)
            .contains("no request of this recording")
    );
}
