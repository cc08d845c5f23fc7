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
            "## A run that works\n\n1. Alice's browser sends start",
            "| `network` | `false` | given | She reads all that is sent without TLS. |",
            "- Request: `GET https://client/callback?state=<nonce(session)>&code=<code>&iss=<issuer> · Cookie: sid=<session>`",
            "The receiver refuses it unless `query.state` is `nonce(session)`.",
            "- `Client`: `recv start(h) returns (next)`, only if `h in Servers`; then, all at once, `server[next] := h`",
            "- `table nonce(Session): Nonce = in order`",
            "## What `Client` stores",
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
            "| `checks` | `true` | **required** | Whether the door looks at who knocks. |",
            "- `checks` as `false` allows an attack on `Shut` (run 1).",
        ],
    );
}

#[test]
fn an_option_that_only_breaks_the_system_has_the_attack_on_its_repair() {
    has_all(
        example("oauth2"),
        &[
            "- `authorize.query[1]` as `none` stops the system working. With `forward.query[1] = none` it works, and allows an attack on `Authenticity`",
        ],
    );
}
