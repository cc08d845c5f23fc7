//! The `web` library does what browsers do, in models that are written the natural way.

use crate::support::*;
use mapsynth_core::report::Diagnostic;

macro_rules! case {
    ($name:literal) => {
        include_str!(concat!("../cases/web/", $name, ".msyn"))
    };
}

#[track_caller]
fn assert_broken(source: &str, mapping: &str, broken: &[&str]) {
    assert_eq!(failing(&verify(&parse(source), mapping)), broken);
}

fn names(warnings: &[Diagnostic]) -> Vec<&str> {
    warnings
        .iter()
        .filter_map(|it| it.name.as_deref())
        .collect()
}

#[test]
fn a_login_form_may_have_a_user_name() {
    for mapping in ["password_only", "with_username"] {
        assert_broken(case!("username"), mapping, &["Secrecy"]);
    }
    let as_parameter = [
        (
            "login(password: Password,",
            "login(user: User, password: Password,",
        ),
        ("login(alicePwd,", "login(alice, alicePwd,"),
        ("login(password, req)", "login(user, password, req)"),
        (
            "Form(password: password)",
            "Form(username: user, password: password)",
        ),
    ];
    let source = as_parameter
        .iter()
        .fold(case!("username").into(), |source: String, (old, new)| {
            edited(&source, old, new)
        });
    assert_broken(&source, "password_only", &["Secrecy"]);
}

#[test]
fn a_page_brings_its_hidden_fields() {
    for mapping in ["with_lt", "without_lt"] {
        assert_broken(case!("hidden-field"), mapping, &["Secrecy"]);
    }
    // The page copies the service from its address into its form.
    let copied = edited(
        case!("hidden-field"),
        "extend Form(",
        "extend Form(service: Host?, ",
    );
    let copied = edited(
        &copied,
        "body: Form(lt: lt)",
        "body: Form(lt: lt, service: service)",
    );
    let copied = edited(
        &copied,
        "Query(service: service), Form(",
        "none, Form(service: service, ",
    );
    assert_broken(&copied, "with_lt", &["Secrecy"]);
}

#[test]
fn the_attacker_picks_the_address_of_a_page_and_not_what_is_typed() {
    let source = case!("reauthentication");
    assert_broken(source, "reauth", &[]);
    let kept = edited(
        source,
        "knows alicePwd {",
        "knows alicePwd { var wanted: Mailbox = aliceNew",
    );
    assert_broken(
        &edited(&kept, "alicePwd, aliceNew)", "alicePwd, wanted)"),
        "reauth",
        &[],
    );
    let in_the_address = edited(
        source,
        "extend Form(",
        "extend Query(email: Mailbox?)\nextend Form(",
    );
    assert_broken(&in_the_address, "reauth", &[]);
    let in_the_address = edited(
        &in_the_address,
        "form: Form(password: password, email: email)",
        "Query(email), Form(password)",
    );
    assert_broken(&in_the_address, "reauth", &["NoTakeover"]);
}

#[test]
fn a_user_needs_no_password() {
    assert_broken(case!("consent"), "any_client", &["Secrecy"]);
    assert_broken(case!("consent"), "known_clients", &[]);
}

#[test]
fn a_step_goes_out_with_the_cookies_of_the_jar() {
    let source = case!("login-csrf");
    let mine = [
        ("send save(s, aliceCard)", "send save(s, aliceCard)"),
        (
            "send save(s, aliceCard)",
            "send save(aliceSession, aliceCard)",
        ),
        (
            "send save(s, aliceCard)",
            "send save(mine, aliceCard) if mine = s",
        ),
    ];
    for (old, new) in mine {
        assert_broken(&edited(source, old, new), "plain", &["CardSecrecy"]);
    }
    assert_broken(&format!("{source}switch lures = false"), "plain", &[]);
}

#[test]
fn the_attacker_acts_from_a_second_tab() {
    let source = case!("second-tab");
    assert_broken(source, "m", &["NotToEve"]);
    let redirecting = "Query(to: to), cookie: Cookies(sid: session))";
    let redirecting = edited(
        source,
        redirecting,
        &format!("{redirecting} returns (Redirect303, Url(shop, index))"),
    );
    assert_broken(&redirecting, "m", &["NotToEve"]);
}

#[test]
fn a_login_page_leaks_its_address_like_any_other() {
    let source = case!("login-page-referer");
    assert_broken(source, "m", &["StateSecrecy"]);
    assert_broken(&edited(source, "UnsafeUrl", "OriginOnly"), "m", &[]);
}

#[test]
fn what_the_attacker_can_do_does_not_depend_on_the_jar() {
    for mapping in ["strict", "strict_and_unrelated_cookie"] {
        assert_broken(case!("strict-in-chain"), mapping, &["NoYacht"]);
    }
}

#[test]
fn only_a_redirect_redirects_and_by_the_rules_of_fetch() {
    let repeats: &[&str] = &["PasswordSecrecy"];
    for (method, status, broken) in [
        ("POST", "Redirect301", &[][..]),
        ("POST", "Redirect302", &[]),
        ("POST", "Redirect308", repeats),
        ("PUT", "Redirect301", repeats),
        ("PUT", "Redirect302", repeats),
        ("PUT", "Redirect303", &[]),
        ("POST", "OK", &["Completion"]),
    ] {
        let mapping = format!(
            "mapping m extends status_303 {{ login.method = {method}  login.status = {status} }}"
        );
        assert_broken(&format!("{}{mapping}", case!("statuses")), "m", broken);
    }
}

#[test]
fn a_location_that_no_browser_follows_is_warned_of() {
    let added = format!(
        "{}extend Status = Found\nmapping m extends status_303 {{ login.status = Found }}\n",
        case!("statuses")
    );
    for mapping in ["ok_location", "m"] {
        assert!(names(&verify(&parse(&added), mapping).warnings).contains(&"doubted_image"));
    }
    let verification = verify(&parse(&format!("{added}extend Redirects = {{Found}}")), "m");
    assert!(verification.valid);
    assert_eq!(verification.warnings, []);
}

#[test]
fn a_cookie_that_the_model_adds_works_like_the_others() {
    let source = case!("fourth-cookie");
    assert_broken(source, "m", &["Secret"]);
    assert_broken(&edited(source, "Lax, false", "Lax, true"), "m", &[]);
    let planted = "property Own: never request(cookie: Cookies(remember: evil)) from Alice\n";
    assert_broken(&format!("{source}{planted}"), "m", &["Secret"]);
    assert_broken(
        &format!("{source}{planted}switch sibling = shop"),
        "m",
        &["Secret", "Own"],
    );
}

#[test]
fn a_cookie_that_the_library_cannot_use_is_warned_of() {
    for (old, new) in [
        ("extend Cookies(remember: Value?)", ""),
        ("extend Jar(", "extend Jar(flag: Bool?, "),
    ] {
        let model = parse(&edited(case!("fourth-cookie"), old, new));
        assert_eq!(names(&verify(&model, "m").warnings), ["unusable_field"]);
    }
}

#[test]
fn a_fragment_reaches_no_server_and_survives_a_redirect() {
    assert_broken(
        case!("implicit"),
        "open_redirector",
        &["Secrecy", "NotSent"],
    );
    assert_broken(case!("implicit"), "closed", &[]);
}

#[test]
fn an_attacker_who_tampers_answers_without_tls() {
    let source = case!("back-channel");
    assert_broken(source, "overheard", &[]);
    assert_broken(source, "tampered", &["Paid"]);
    assert_broken(source, "with_tls", &[]);
    let helped = format!("{source}property Helped: possible Shop.price = free without Eve");
    assert_broken(&helped, "tampered", &["Paid", "Helped"]);
}

#[test]
fn an_attacker_who_tampers_plants_all_cookies_but_those_with_a_prefix() {
    let tampering = edited(source("cookies"), "sibling = bank\n}", "tampers = true\n}");
    let tampering = edited(&tampering, ", Lax)", ", None)");
    assert_broken(&tampering, "double_submit", &["NoTheft"]);
    assert_broken(&tampering, "host_prefix", &[]);
    assert_broken(
        &edited(&tampering, "tampers = true", ""),
        "double_submit",
        &[],
    );
}

#[test]
fn part_of_a_term_can_be_sent_and_not_checked() {
    let model = parse(case!("unchecked-claim"));
    assert!(verify(&model, "spec").valid);
    assert!(failing(&verify(&model, "no_aud_check")).contains(&"Authentication"));
    assert!(failing(&verify(&model, "no_nonce_check")).contains(&"SessionIntegrity"));
    let (named, _) = case!("unchecked-claim").split_once("synthesize").unwrap();
    let space = "synthesize extends spec {
        callback.form.id_token = jwt(opKey, sub, ? in {rp, any}, ? in {nonceOf(session), any})
    }";
    let synthesis = synthesize(&parse(&format!("{named}{space}")));
    assert_eq!(synthesis.valid.as_deref(), Some("1"));
}

#[test]
fn with_also_fills_a_field_that_holds_a_term_of_the_value() {
    for mapping in ["plain", "encoded"] {
        let verification = verify(&parse(include_str!("../cases/with-term.msyn")), mapping);
        assert_eq!(failing(&verification), ["S"]);
        assert_eq!(verification.warnings, []);
    }
}

#[test]
fn a_model_keeps_the_names_that_the_library_has_too() {
    let own =
        "type Fragment = Redirect301 | tampers\ntable kept(Fragment): Bool? = {tampers: true}\n";
    let model = parse(&format!("{}{own}", source("redirect")));
    assert_eq!(names(model.warnings()), ["hidden_name"; 3]);
    assert_eq!(failing(&verify(&model, "status_307")), ["PasswordSecrecy"]);
}

#[test]
fn the_last_field_of_a_request_is_still_its_scheme() {
    let plain = "property Plain: never request(.., http) from Alice\n";
    assert_broken(
        &format!("{}{plain}", source("redirect")),
        "status_303",
        &["Plain"],
    );
}
