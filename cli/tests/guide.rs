//! The implementation guide has what a developer needs to build the system.

mod support;

use support::{example, run};

#[track_caller]
fn has_all(model: &str, lines: &[&str]) {
    let ran = run(&["export", "-", "--format", "guide", "--json"], model);
    let json = ran.json();
    let guide = json["text"].as_str().unwrap();
    assert_eq!(ran.status, 0);
    for line in lines {
        assert!(guide.contains(line), "{line} in {guide}");
    }
}

#[test]
fn it_gives_each_message_what_is_compared_and_what_each_party_does() {
    has_all(
        example("mixup"),
        &[
            "and the `iss` parameter that stops it",
            "A run that works:\n\n1. Alice's browser sends start",
            "GET https://client/callback?state=<nonce(session)>&code=<code>&iss=<issuer>\nCookie: sid=<session>\n",
            "The receiver refuses it unless `query.state = nonce(session)`.",
            "- Client: `recv start(h) returns (next)`, only if `h in Servers`; then, all at once, `server[next] := h`",
            "- `table nonce(Session): Nonce = in order`",
            "Client stores:",
        ],
    );
}

#[test]
fn a_switch_is_a_setting_with_its_reason() {
    let model = "
        // Whether the door looks at who knocks.
        switch checks: Bool = true
        type Who = guest | owner
        design {
          event knock(who: Who)
          process Street { state S { send knock(_) } }
          process Door { state S { recv knock(w) if w = owner or not checks } }
        }
        property Shut: never knock(guest)
        property Opens: possible knock(owner)
        synthesize { knock(w) -> unmapped  checks = ? }";
    has_all(
        model,
        &[
            "Set `checks = true`. Whether the door looks at who knocks.",
            "With `checks = false` instead, `Shut` is broken",
        ],
    );
}

#[test]
fn fields_that_only_work_together_are_one_rule_with_one_attack() {
    has_all(
        example("oauth2"),
        &[
            "### Rule 1: `nonce`",
            "`authorize.redirect.query[1] = none` and `forward.query[1] = none` instead, `Authenticity` is broken",
        ],
    );
}

#[test]
fn a_login_by_mail_gets_a_short_guide_in_real_http_with_one_attack_for_each_rule() {
    let model = include_str!("../../tests/cases/mail-login.msyn");
    let guide = run(&["export", "-", "--format", "guide"], model).out;
    assert!(guide.lines().count() <= 200, "{guide}");
    let response = "200 OK\n\
        Set-Cookie: sid=<session>; Path=/; SameSite=Lax; Secure\n\
        Set-Cookie: __Host-token=<csrfOf(session)>; Path=/; SameSite=Lax; Secure\n";
    assert!(guide.contains(response), "{guide}");
    let rules = Vec::from_iter(guide.split("\n### Rule ").skip(1));
    assert!(rules.len() >= 3, "{guide}");
    for rule in rules {
        let rule = rule.split("\n#").next().unwrap();
        assert_eq!(rule.matches("\n1. ").count(), 1, "{rule}");
    }
    assert!(guide.contains("The attacker can: lure the user to her site; use a sibling"));
    assert!(!guide.contains("both read logs"));
    assert!(!guide.contains("`sibling") && !guide.contains("`network"));
}
