//! Each way to build a login gets the answer that the standards give it.

use crate::har::*;
use mapsynth_audit::{Check, Verdict};
use mapsynth_core::{Budget, Model, report::Subject};
use mapsynth_examples::LIBRARIES;

const PROVIDERS: [&str; 2] = ["authorize.query.redirect_uri", "checksAudience"];

fn verdict(login: &Login) -> Verdict {
    judged(&reading(&login.entries()))
}

fn names(checks: &[Check]) -> Vec<&str> {
    checks.iter().map(|it| it.name.as_str()).collect()
}

/// The property that breaks, and the first words of each change.
fn flaw(verdict: &Verdict) -> (&str, Vec<&str>) {
    assert!(!verdict.secure_if_checked);
    let changes = verdict
        .repair
        .iter()
        .map(|it| it.split(':').next().unwrap());
    (
        &verdict.attack.as_ref().unwrap().property,
        changes.collect(),
    )
}

#[test]
fn state_must_be_checked_and_each_check_has_its_attack() {
    let verdict = verdict(&Login::usual());
    assert_eq!(verdict.headline(), "It is secure if these checks are made");
    assert_eq!(
        names(&verdict.checks),
        [PROVIDERS[0], PROVIDERS[1], "checksState"]
    );
    let stopped = verdict
        .checks
        .iter()
        .map(|it| &it.stops.as_ref().unwrap().property);
    assert_eq!(
        Vec::from_iter(stopped),
        ["NoTakeover", "NoTakeover", "NoLoginCsrf"]
    );
    assert!(verdict.alternatives.is_empty() && verdict.repair.is_empty());
}

#[test]
fn state_nonce_and_pkce_each_suffice() {
    let usual = Login::usual();
    let request = format!(
        "{}&nonce={NONCE}&code_challenge={CHALLENGE}&code_challenge_method=S256",
        usual.request
    );
    let verdict = verdict(&Login { request, ..usual });
    assert_eq!(names(&verdict.checks), PROVIDERS);
    assert_eq!(
        Vec::from_iter(verdict.alternatives.iter().map(|it| names(it))),
        [
            vec!["checksState"],
            vec!["checksNonce"],
            vec!["checksVerifier", "refusesDowngrade"]
        ]
    );
}

#[test]
fn an_id_token_in_the_browser_needs_its_signature_checked() {
    for (mode, asked) in [("form", "form_post"), ("#", "fragment")] {
        let verdict = verdict(&Login {
            request: format!("response_type=id_token&response_mode={asked}&nonce={NONCE}"),
            answer: format!("id_token={CODE}"),
            mode,
            set: format!("visit={SESSION}; Secure; SameSite=None"),
            ..Login::usual()
        });
        assert_eq!(
            names(&verdict.checks),
            [PROVIDERS[0], PROVIDERS[1], "checksSignature", "checksNonce"]
        );
    }
}

#[test]
fn a_login_with_nothing_to_check_falls_to_login_csrf_in_its_own_names() {
    let verdict = verdict(&Login::bare());
    assert_eq!(
        flaw(&verdict),
        (
            "NoLoginCsrf",
            vec!["Send `state`", "Tie the login to the browser"]
        )
    );
    assert_eq!(
        names(&verdict.checks),
        [PROVIDERS[0], PROVIDERS[1], "checksState"]
    );
    let trace = verdict.attack.unwrap().trace;
    let forged = trace.iter().find(|it| it.using.is_some()).unwrap();
    let label = forged.details.last().unwrap();
    assert_eq!(forged.receivers, ["shop.test"]);
    assert!(
        label
            .named_request
            .contains("https://shop.test/back?code=eveCode"),
        "{}",
        label.named_request
    );
    assert!(
        label
            .named_response
            .as_ref()
            .unwrap()
            .contains("user=eveAccount")
    );
}

#[test]
fn state_that_nothing_ties_to_the_browser_is_no_defence() {
    let (set, sent) = (
        String::new(),
        "_ga=GA1.2.8391027465.1766514044; theme=dark".into(),
    );
    let verdict = verdict(&Login {
        set,
        sent,
        ..Login::usual()
    });
    assert_eq!(
        flaw(&verdict),
        ("NoLoginCsrf", vec!["Tie the login to the browser"])
    );
}

#[test]
fn state_that_anybody_can_write_is_no_defence() {
    // {"returnTo":"https://shop.test/cart"}
    let verdict = verdict(&Login::with_state(
        "eyJyZXR1cm5UbyI6Imh0dHBzOi8vc2hvcC50ZXN0L2NhcnQifQ",
    ));
    assert_eq!(
        flaw(&verdict),
        ("NoLoginCsrf", vec!["Make `state` unguessable"])
    );
}

#[test]
fn state_that_does_not_come_back_is_no_defence() {
    for mode in ["?", "#", "form"] {
        let set = format!("visit={SESSION}; Secure; SameSite=None");
        let verdict = verdict(&Login {
            answer: format!("code={CODE}"),
            mode,
            set,
            ..Login::usual()
        });
        assert_eq!(flaw(&verdict), ("NoLoginCsrf", vec!["Bring `state` back"]));
    }
}

#[test]
fn a_cookie_that_stays_behind_is_no_defence() {
    for (mode, given, needed) in [
        ("?", "Strict", "`SameSite=Lax`"),
        ("form", "Lax", "`SameSite=None; Secure`"),
    ] {
        let set = format!("visit={SESSION}; Secure; SameSite={given}");
        let verdict = verdict(&Login {
            mode,
            set,
            sent: String::new(),
            ..Login::usual()
        });
        assert_eq!(
            flaw(&verdict),
            (
                "NoLoginCsrf",
                vec!["Let the cookie `visit` reach the callback"]
            )
        );
        assert!(verdict.repair[0].contains(needed));
    }
}

#[test]
fn a_strict_cookie_that_does_come_back_counts() {
    let set = format!("visit={SESSION}; Secure; SameSite=Strict");
    assert!(
        verdict(&Login {
            set,
            ..Login::usual()
        })
        .secure_if_checked
    );
}

#[test]
fn status_307_after_the_password_gives_it_away() {
    let (unmarked, usual) = (format!("visit={SESSION}; Secure"), Login::usual());
    // A `Lax` cookie does not go with the POST.
    for login in [
        Login {
            set: unmarked,
            ..usual.clone()
        },
        Login {
            sent: String::new(),
            ..usual
        },
    ] {
        let verdict = verdict(&Login {
            status: 307,
            ..login
        });
        assert_eq!(
            flaw(&verdict),
            ("PasswordSecrecy", vec!["Redirect with 303"])
        );
    }
}

#[test]
fn a_callback_page_that_tells_its_address_needs_more_checks() {
    let mut entries = Login::usual().entries();
    entries[4]["response"]["status"] = 200.into();
    entries[4] =
        entries[4]
            .clone()
            .header("response", "Referrer-Policy", "no-referrer, unsafe-url");
    let verdict = judged(&reading(&entries));
    assert_eq!(
        names(&verdict.checks)[2..],
        ["checksState", "endsSession", "spendsCode"]
    );
}

#[test]
fn a_login_without_tls_on_one_machine_is_judged_too() {
    let text = String::from_utf8(file(&Login::usual().entries())).unwrap();
    let text = text
        .replace("https://shop.test", "http://localhost:3000")
        .replace("https%3A%2F%2Fshop.test", "http%3A%2F%2Flocalhost%3A3000");
    let logins = mapsynth_audit::read(
        text.replace("https://idp.test", "http://localhost:4000")
            .as_bytes(),
    )
    .unwrap();
    assert_eq!(
        logins[0].title,
        "OpenID Connect at localhost:4000, for localhost:3000"
    );
    assert!(judged(&logins[0]).secure_if_checked);
}

#[test]
fn the_result_is_an_ordinary_model() {
    let model = Model::parse(&reading(&Login::usual().entries()).model, LIBRARIES).unwrap();
    for subject in [Subject::Design, Subject::Mapping("recorded".into())] {
        let verification = model.verify(&subject, &mut Budget::default()).unwrap();
        assert!(verification.valid);
        assert_eq!(verification.warnings, []);
    }
}

#[test]
fn hosts_and_paths_may_be_alike_or_be_the_models_own_words() {
    let text = String::from_utf8(file(&Login::usual().entries())).unwrap();
    for (host, path) in [
        ("evil", "/state"),
        ("shop.test", "/back"),
        ("127.0.0.1:8", "/1"),
    ] {
        let text = text.replace("idp.test", host).replace("/enter", path);
        let logins = mapsynth_audit::read(text.as_bytes()).unwrap();
        assert!(judged(&logins[0]).secure_if_checked, "{host}");
    }
}
