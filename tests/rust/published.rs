//! The examples of published attacks: each mapping's verdict, and what synthesis makes of the space.

use crate::support::*;
use mapsynth_core::Model;
use mapsynth_core::report::{Step, Subject, Synthesis};

/// Every named mapping, in order, with the properties that it breaks.
#[track_caller]
fn assert_verdicts(model: &Model, expected: &[(&str, &[&str])]) {
    let names = model.outline().mappings.into_iter().map(|it| it.name);
    assert_eq!(
        Vec::from_iter(names),
        Vec::from_iter(expected.iter().map(|it| it.0))
    );
    for (mapping, broken) in expected {
        let verification = verify(model, mapping);
        assert_eq!(failing(&verification), *broken, "{mapping}");
        assert_eq!(verification.warnings, [], "{mapping}");
    }
}

fn attack(model: &Model, mapping: &str, name: &str) -> Vec<Step> {
    property(&verify(model, mapping), name).trace.clone()
}

/// What holds of every valid mapping.
fn rules(synthesis: &Synthesis) -> &[String] {
    assert_eq!(synthesis.warnings, []);
    &synthesis.overview.as_ref().unwrap().common
}

#[test]
fn status_307_posts_the_password_to_the_client() {
    let model = example("redirect");
    assert_verdicts(
        &model,
        &[
            ("status_303", &[]),
            ("status_307", &["PasswordSecrecy"]),
            ("full_referer", &["CodeSecrecy"]),
        ],
    );
    let last = attack(&model, "status_307", "PasswordSecrecy").pop();
    assert_eq!(
        last.unwrap().details.pop().unwrap().request,
        "POST https://client/callback?code=aliceCode · Body: password=alicePwd"
    );
    assert_eq!(
        rules(&synthesize(&model)),
        [
            "login.status in {Redirect302, Redirect303, AutoSubmit, Redirect301}",
            "callback.policy not in {NoReferrerWhenDowngrade, UnsafeUrl}"
        ]
    );
}

#[test]
fn each_cookie_attribute_stops_one_attacker() {
    let model = example("cookies");
    assert_verdicts(
        &model,
        &[
            ("lax_post", &[]),
            ("lax_get", &["NoTheft"]),
            ("not_secure", &["NoTheft"]),
            ("lax_sibling", &["NoTheft"]),
            ("double_submit", &["NoTheft"]),
            ("host_prefix", &[]),
        ],
    );
    let tossed = attack(&model, "double_submit", "NoTheft");
    assert!(tossed.iter().any(|step| step.id.contains("tossCookie(")));
    let sniffed = attack(&model, "not_secure", "NoTheft");
    assert!(sniffed.iter().any(|step| step.unanswered));
    assert_eq!(sniffed.last().unwrap().sender, "Eve");
    let token = "transfer.form.token in {echo cookie.hostToken, tokenOf(session)}";
    assert!(rules(&synthesize(&model)).contains(&token.into()));
}

#[test]
fn without_iss_the_client_redeems_the_code_at_the_wrong_server() {
    let model = example("mixup");
    assert_verdicts(&model, &[("no_iss", &["CodeSecrecy"]), ("iss", &[])]);
    let story = story(&attack(&model, "no_iss", "CodeSecrecy"));
    assert_eq!(story[0], "Alice: start(evil)");
    assert_eq!(story[4..], ["Client: redeem(evil, aliceCode)"]);
    assert!(rules(&synthesize(&model)).contains(&"callback.query.iss = issuer".into()));
}

#[test]
fn an_assertion_without_an_audience_is_replayed() {
    let model = example("saml");
    assert_verdicts(&model, &[("no_audience", &["Privacy"]), ("audience", &[])]);
    let story = story(&attack(&model, "no_audience", "Privacy"));
    assert_eq!(story.last().unwrap(), "Eve: enter(calendar, alice)");
    assert_eq!(
        rules(&synthesize(&model)),
        [
            "vouch.body.assertion = sign(idpKey, user, service)",
            "enter.form.assertion = sign(idpKey, user, service)"
        ]
    );
}

#[test]
fn a_general_intruder_finds_lowes_attack_and_synthesis_his_repair() {
    let model = example("needham_schroeder");
    assert_verdicts(
        &model,
        &[("original", &["BobsPeer", "Secrecy"]), ("lowe", &[])],
    );
    assert_eq!(
        story(&attack(&model, "original", "BobsPeer")),
        [
            "Alice: hello(eve, alice, aliceNonce)",
            "Eve: hello(bob, alice, aliceNonce)",
            "Bob: reply(alice, bob, aliceNonce, bobNonce)",
            "Alice: confirm(eve, bobNonce)",
            "Eve: confirm(bob, bobNonce)"
        ]
    );
    assert_eq!(
        rules(&synthesize(&model)),
        [
            "hello.message = enc(to, nonce, none, sender)",
            "reply.message = enc(to, yours, mine, sender)"
        ]
    );
}

#[test]
fn pkce_needs_a_hash_a_check_and_no_downgrade() {
    let model = example("pkce");
    assert_verdicts(
        &model,
        &[
            ("s256", &[]),
            ("no_pkce", &["NoTheft", "NoInjection", "NoSwap"]),
            ("plain_challenge", &["NoTheft"]),
            ("downgrade", &["NoSwap"]),
            ("chosen_challenge", &["NoTheft", "NoInjection", "NoSwap"]),
        ],
    );
    assert_eq!(
        rules(&synthesize(&model)),
        [
            "pkce = S256",
            "checksVerifier = true",
            "refusesDowngrade = true"
        ]
    );
}

#[test]
fn breaking_a_rule_of_rfc_9700_lets_its_attack_in() {
    assert_verdicts(
        &example("oauth2_modern"),
        &[
            ("best_practice", &[]),
            ("session_in_url", &["NoHijack"]),
            ("any_redirect", &["NoTheft", "NoHijack"]),
            ("plain_challenge", &["NoTheft"]),
            ("no_iss", &["NoTheft", "NoHijack"]),
            ("status_307", &["PasswordSecrecy"]),
            ("no_state", &[]),
            ("downgrade", &["NoSwap"]),
            ("both_roles", &["NoTheft", "NoHijack", "NoSwap"]),
            ("form_post", &[]),
            (
                "naive",
                &["NoTheft", "NoHijack", "NoSwap", "PasswordSecrecy"],
            ),
        ],
    );
}

#[test]
fn a_planted_cookie_breaks_the_best_practice_unless_its_name_has_the_host_prefix() {
    let model = parse(&format!(
        "{}mapping tossed extends best_practice {{ sibling = client }}
        mapping tampered extends best_practice {{ tampers = true }}
        mapping prefixed extends tossed {{
          tampers = true
          start.setCookie = Jar(hostToken: Cookie(session, Lax))
          callback.cookie = Cookies(hostToken: session)
        }}",
        source("oauth2_modern")
    ));
    let is_valid = |name| {
        model
            .is_valid(name, &mut mapsynth_core::Budget::default())
            .unwrap()
    };
    assert_eq!(
        ["tossed", "tampered", "prefixed"].map(is_valid),
        [false, false, true]
    );
}

#[test]
fn synthesis_finds_the_rules_of_rfc_9700() {
    let synthesis = synthesize(&example("oauth2_modern"));
    assert_eq!(
        (synthesis.valid.as_deref(), &*synthesis.candidates),
        (Some("20"), "13608")
    );
    let manual = include_str!("../../docs/rfc9700.md");
    assert_eq!(rules(&synthesis).len(), 5);
    for rule in rules(&synthesis) {
        assert!(manual.contains(&format!("`{rule}`")), "{rule}");
    }

    // The best mapping is the one that the example gives as the RFC's.
    let mapping = synthesis.mapping.unwrap();
    let model = parse(&format!("{}{mapping}", source("oauth2_modern")));
    let wiring = |name: &str| model.wiring(&Subject::Mapping(name.into())).unwrap();
    assert_eq!(wiring("synthesized"), wiring("best_practice"));
    assert_ne!(wiring("synthesized"), wiring("no_state"));
}
