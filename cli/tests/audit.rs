//! `mapsynth audit`: its exit statuses and what it prints. `audit/tests` has the reading itself.

#[allow(dead_code)]
mod support;

use mapsynth_audit::EXAMPLE;
use support::run;

const PASSWORD: &str = "made-up-Passw0rd";

/// The example, after the repair that it is told to make.
fn repaired() -> String {
    let state = "state=Zq4TnW8vLp2XcR7dKm5H";
    let cookie = r#"{"name":"cookie","value":"begun=r5Nw8CzK3vHq7LxD2mTb"},"#;
    let lines = EXAMPLE.lines().map(|line| {
        match line.contains(r#""url":"https://shop.test/auth/callback"#) {
            true => line.replacen(r#""headers":["#, &format!(r#""headers":[{cookie}"#), 1),
            false => line.into(),
        }
    });
    let text: String = lines.collect();
    text.replace("/auth?", &format!("/auth?{state}&"))
        .replace("callback?", &format!("callback?{state}&"))
}

#[test]
fn each_answer_has_its_exit_status() {
    let insecure = run(&["audit", "--example"], "");
    assert_eq!(insecure.status, 1);
    for words in [
        "No choice of checks makes it secure.",
        "Login CSRF",
        "https://shop.test/auth/callback?code=eveCode",
        "Send `state`",
    ] {
        assert!(insecure.out.contains(words), "{}", insecure.out);
    }
    assert!(EXAMPLE.contains(PASSWORD) && !insecure.out.contains(PASSWORD));

    let secure = run(&["audit", "-", "--json"], repaired());
    let login = &secure.json()["logins"][0];
    assert_eq!(
        (secure.status, &login["secure_if_checked"]),
        (0, &true.into())
    );
    assert_eq!(login["checks"][2]["name"], "checksState");
    let holds = |change: &str| {
        &login["stress"]
            .as_array()
            .unwrap()
            .iter()
            .find(|it| it["change"] == change)
            .unwrap()["holds"]
    };
    assert_eq!(
        [holds("sibling = shop.test"), holds("logs = true")],
        [false, false]
    );

    let no_har = run(&["audit", "-"], "hello");
    assert_eq!((no_har.status, no_har.out.as_str()), (2, ""));
    assert!(no_har.err.contains("no HAR") && no_har.err.contains("To record a login"));
    assert_eq!(
        run(&["audit", "--example", "--max-states", "3"], "").status,
        3
    );
}

#[test]
fn the_printed_model_is_one_for_the_other_commands() {
    let model = run(&["audit", "--example", "--print-model"], "").out;
    let verified = run(&["verify", "-", "--mapping", "recorded"], &model);
    assert!(verified.status == 1 && verified.out.contains("NoLoginCsrf: FAILS"));
    assert_eq!(
        run(&["repair", "-", "--mapping", "recorded"], &model).status,
        0
    );
    assert!(
        run(&["audit", "--example", "--login", "2"], "")
            .err
            .contains("the recording has 1")
    );
}

#[test]
fn a_departure_from_a_mapping_fails_a_build() {
    let cas = include_str!("../../audit/tests/cas.har");
    let arguments = [
        "audit",
        "-",
        "--model",
        "../audit/tests/cas.msyn",
        "--mapping",
        "standard",
    ];
    let kept = run(&arguments, cas);
    assert!(
        kept.status == 0 && kept.out.contains("The cookies are unknown"),
        "{}",
        kept.out
    );
    let departed = run(&arguments, cas.replace("302", "307"));
    assert!(
        departed.status == 1
            && departed
                .out
                .contains("`signIn.status`: the mapping has `Redirect302`")
    );
    assert_eq!(run(&arguments[..4], cas.replace("302", "307")).status, 1);
}

#[test]
fn a_recording_given_as_a_model_is_not_quoted() {
    for arguments in [&["check", "-"][..], &["audit", "--example", "--model", "-"]] {
        let ran = run(arguments, EXAMPLE);
        assert!(
            ran.status == 2 && ran.err.contains("is a recording") && !ran.err.contains("https://"),
            "{}",
            ran.err
        );
    }
}
