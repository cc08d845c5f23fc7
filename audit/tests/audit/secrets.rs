//! Nothing secret of a recording gets out, and nothing in it becomes more than text.

use crate::har::*;
use mapsynth_audit::read;

pub fn assert_clean(output: &str) {
    for secret in [
        STATE,
        NONCE,
        CHALLENGE,
        CODE,
        SESSION,
        ACCOUNT,
        PROVIDERS_SESSION,
        PASSWORD,
    ] {
        let piece = secret[..8].to_lowercase();
        assert!(
            !output.to_lowercase().contains(&piece),
            "{secret} is in {output}"
        );
    }
}

fn usual_with(replacements: &[(&str, &str)]) -> String {
    let text = String::from_utf8(file(&Login::usual().entries())).unwrap();
    replacements
        .iter()
        .fold(text, |text, (from, to)| text.replace(from, to))
}

#[test]
fn secrets_in_paths_hosts_and_names_get_struck_out() {
    let text = usual_with(&[
        (
            "//shop.test/enter",
            &format!("//ann:{PASSWORD}@shop.test/{PASSWORD}/{NONCE};jsessionid={SESSION}"),
        ),
        ("/authorize", &format!("/x{PROVIDERS_SESSION}/authorize")),
        ("idp.test", &format!("{PASSWORD}.idp.test")),
        ("visit=", &format!("visit-{STATE}=")),
    ]);
    let logins = read(text.as_bytes()).unwrap();
    assert!(logins[0].messages[1].starts_with("GET https://….idp.test/…/authorize?"));
    assert_clean(&format!("{logins:?} {:?}", judged(&logins[0])));
}

#[test]
fn no_error_quotes_the_file() {
    let text = usual_with(&[("/authorize", &format!("/{SESSION}"))]);
    for end in (0..text.len()).step_by(7) {
        assert_clean(&read(&text.as_bytes()[..end]).unwrap_err().to_string());
    }
    let unanswered = text.replace("code=", "kode=");
    for text in [
        format!(r#"{{"log": "{PASSWORD}"}}"#),
        format!(r#"["{CODE}"]"#),
        unanswered,
    ] {
        assert_clean(&read(text.as_bytes()).unwrap_err().to_string());
    }
}

#[test]
fn markup_model_text_and_control_characters_do_not_get_through() {
    let hostile = r#"<b>`{x}$client«\"\u001b\u202e\u2028*/"#;
    let text = usual_with(&[
        ("/enter", &format!("/a{hostile}")),
        ("visit=", &format!("visit{hostile}=")),
    ]);
    let login = read(text.as_bytes()).unwrap().remove(0);
    assert!(login.messages[0].starts_with(
        "GET https://shop.test/a…b…x…client…/ → 302 · Set-Cookie: visit…b…x…client…/="
    ));
    assert!(judged(&login).secure_if_checked);
}
