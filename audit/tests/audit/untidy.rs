//! However a login was exported, and whatever went on around it, it is read as the same design.

use crate::har::*;
use mapsynth_audit::{MAX_BYTES, is_recording, read};
use serde_json::{Value, json};

#[track_caller]
fn reads_as_usual(entries: &[Value]) {
    assert_eq!(reading(entries), reading(&Login::usual().entries()));
}

fn changed(change: impl FnOnce(&mut Vec<Value>)) -> Vec<Value> {
    let mut entries = Login::usual().entries();
    change(&mut entries);
    entries
}

/// Takes the headers of one name out of a request or a response, and returns their values.
fn take(message: &mut Value, name: &str) -> Vec<String> {
    let headers = message["headers"].as_array_mut().unwrap();
    let taken = headers.extract_if(.., |it| it["name"] == name);
    taken
        .map(|it| it["value"].as_str().unwrap().into())
        .collect()
}

fn refusal(bytes: &[u8]) -> String {
    let message = read(bytes).unwrap_err().to_string();
    assert!(message.contains("To record a login"));
    message
}

#[test]
fn the_usual_login_is_told_without_its_values() {
    assert_eq!(
        reading(&Login::usual().entries()).messages,
        [
            "GET https://shop.test/enter → 302 · Set-Cookie: visit=<session>; SameSite=Lax; Secure",
            "GET https://idp.test/authorize?client_id=<client_id>&state=<state> → the provider's pages → 303",
            "GET https://shop.test/back?code=<code>&state=<state> · Cookie: visit=<session> → 302 · Set-Cookie: user=<account>; SameSite=Lax; Secure",
        ]
    );
}

#[test]
fn byte_order_marks_and_utf_16_are_read() {
    let text = String::from_utf8(file(&Login::usual().entries())).unwrap();
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        assert!(is_recording(&bytes));
        assert_eq!(read(&bytes), read(text.as_bytes()));
    }
    assert!(!is_recording(b"// \"log\"\nuse web"));
}

#[test]
fn entries_are_put_in_order() {
    let mut entries = timed(Login::usual().entries());
    entries[1]["startedDateTime"] = entries[0]["startedDateTime"].clone();
    entries[4]["startedDateTime"] = json!("2026-03-14T11:26:53.004+02:00");
    entries.reverse();
    reads_as_usual(&entries);
}

#[test]
fn a_redirect_and_cookies_may_be_only_in_their_own_fields() {
    reads_as_usual(&changed(|entries| {
        for entry in entries.iter_mut() {
            entry["response"]["redirectURL"] =
                json!(take(&mut entry["response"], "Location").pop());
        }
        take(&mut entries[0]["response"], "Set-Cookie");
        entries[0]["response"]["cookies"] = json!([{ "name": "visit", "value": SESSION, "secure": true, "sameSite": "Lax", "expires": null }]);
        take(&mut entries[4]["request"], "Cookie");
        entries[4]["request"]["cookies"] = json!([{ "name": "visit", "value": SESSION }]);
    }));
}

#[test]
fn joined_and_deleted_cookies_are_told_apart() {
    for joint in ["\n", ", "] {
        let gone = format!(
            "old_session={NONCE}; HttpOnly; SameSite=None; Expires=Thu, 01 Jan 1970 00:00:00 GMT"
        );
        reads_as_usual(&timed(changed(|entries| {
            for at in [0, 4] {
                let own = take(&mut entries[at]["response"], "Set-Cookie").remove(0);
                entries[at] = entries[at]
                    .clone()
                    .sets(&["lang=en", &own, &gone].join(joint));
            }
        })));
    }
}

#[test]
fn noise_and_failed_requests_are_passed_over() {
    reads_as_usual(&changed(|entries| {
        let mut failed = entries[4].clone();
        failed["response"] = json!({ "status": 0 });
        take(&mut failed["request"], "Cookie");
        let reload = entries[4].clone();
        let beacon = format!(
            "POST https://stats.test/collect?dl={}",
            encoded(&Login::usual().authorize())
        );
        entries.push(reload);
        entries.push(entry(&beacon, 204).header("request", "Sec-Fetch-Mode", "no-cors"));
        entries.insert(4, failed);
        entries.insert(
            3,
            entry("POST https://idp.test/one-time", 200).body("code=123456"),
        );
        entries.insert(3, entry("GET https://shop.test/back?code=SUMMER", 200));
        entries.insert(1, entry("GET data:image/png;base64,AAAA", 200));
        entries.insert(0, entry("GET https://fonts.test/a.css", -1));
    }));
}

#[test]
fn the_request_may_first_be_nested_in_next() {
    let inner = Login::usual().authorize().replace("https://idp.test", "");
    let page = format!(
        "https://idp.test/sign-in?next={}",
        encoded(&format!("/consent?then={}", encoded(&inner)))
    );
    reads_as_usual(&changed(|entries| {
        take(&mut entries[0]["response"], "Location");
        entries[0] = entries[0].clone().to(&page);
        entries.insert(1, entry(&format!("GET {page}"), 200));
    }));
}

#[test]
fn state_may_have_more_packed_into_it() {
    for state in [
        format!("{STATE}|/cart?item=1"),
        format!(r#"{{"to":"/cart","csrf":"{STATE}"}}"#),
    ] {
        reads_as_usual(&Login::with_state(&state).entries());
    }
}

#[test]
fn a_providers_cookie_is_not_the_clients() {
    let mut entries = Login {
        set: String::new(),
        sent: format!("visit={PROVIDERS_SESSION}"),
        ..Login::usual()
    }
    .entries();
    assert!(has_note(
        &reading(&entries),
        "No cookie that could name a session"
    ));
    entries.insert(
        0,
        entry("GET https://idp.test/", 200)
            .sets(&format!("visit={PROVIDERS_SESSION}; Domain=test")),
    );
    assert!(has_note(
        &reading(&entries),
        "No cookie that could name a session"
    ));
}

#[test]
fn the_random_part_of_a_cookie_may_be_its_name() {
    let name = format!(".AspNetCore.Correlation.{SESSION}");
    let login = Login {
        set: format!("{name}=N; secure; samesite=none"),
        sent: format!("{name}=N"),
        ..Login::usual()
    };
    assert!(
        reading(&login.entries()).messages[2]
            .contains("Cookie: .AspNetCore.Correlation.…=<session>")
    );
}

#[test]
fn cookies_that_were_left_out_are_unknown_and_not_absent() {
    let reading = reading(&changed(|entries| {
        for entry in entries {
            take(&mut entry["request"], "Cookie");
            take(&mut entry["response"], "Set-Cookie");
        }
    }));
    assert!(has_note(&reading, "The cookies are unknown"));
    assert!(judged(&reading).secure_if_checked);
}

#[test]
fn a_cookie_without_same_site_is_none() {
    let reading = reading(
        &Login {
            set: format!("visit={SESSION}; Secure"),
            ..Login::usual()
        }
        .entries(),
    );
    assert!(
        has_note(&reading, "has no `SameSite`") && reading.model.contains("Cookie(session, None)")
    );
}

#[test]
fn a_missing_body_is_taken_to_be_what_was_asked_for() {
    let mut entries = Login {
        mode: "form",
        ..Login::usual()
    }
    .entries();
    let whole = reading(&entries);
    entries[4]["request"]["postData"] = Value::Null;
    let without = reading(&entries);
    assert_eq!(without.model, whole.model);
    assert!(has_note(&without, "lacks the body"));
}

#[test]
fn a_script_can_keep_state_in_storage() {
    let mut entries = Login {
        set: String::new(),
        sent: String::new(),
        ..Login::usual()
    }
    .entries();
    entries[0] = entry("GET https://shop.test/", 200);
    entries[4]["response"] = json!({ "status": 200 });
    assert!(has_note(
        &reading(&entries),
        "No cookie that could name a session"
    ));
    let redeem =
        entry("POST https://idp.test/token", 200).header("request", "Sec-Fetch-Mode", "cors");
    entries[5] = redeem.body(&format!(
        "grant_type=authorization_code&client_id=shop&code={CODE}"
    ));
    let reading = reading(&entries);
    assert!(has_note(&reading, "storage") && judged(&reading).secure_if_checked);
}

#[test]
fn two_logins_are_both_read_unless_they_are_alike() {
    let again = |login: Login| {
        let answer = login.answer.replace(CODE, NONCE);
        [
            Login::usual().entries(),
            Login { answer, ..login }.entries(),
        ]
        .concat()
    };
    reads_as_usual(&again(Login::with_state(CHALLENGE)));
    let logins = read(&file(&again(Login::bare()))).unwrap();
    assert_eq!(
        logins,
        [
            reading(&Login::usual().entries()),
            reading(&Login::bare().entries())
        ]
    );

    let (set, sent) = (
        Login::usual().set.replace(SESSION, CHALLENGE),
        format!("visit={CHALLENGE}"),
    );
    let same_state = reading(&again(Login {
        set,
        sent,
        ..Login::usual()
    }));
    assert!(has_note(&same_state, "the same in two logins"));
}

#[test]
fn an_entry_of_another_shape_is_counted() {
    let reading = reading(&changed(|entries| {
        entries.extend([json!(7), json!({ "request": { "headers": 1 } })])
    }));
    assert_eq!(
        reading.notes,
        ["2 of its entries could not be read, and were left out."]
    );
}

#[test]
fn without_a_login_it_says_what_it_saw() {
    let usual = Login::usual();
    let denied = Login {
        answer: format!("error=access_denied&state={STATE}"),
        ..usual.clone()
    };
    let implicit = Login {
        request: "response_type=token".into(),
        answer: format!("access_token={CODE}"),
        mode: "#",
        ..usual.clone()
    };
    for (bytes, words) in [
        (Vec::new(), "is empty"),
        (b"use web".to_vec(), "not JSON at line 1, column 1"),
        (
            br#"{"log": {"entries": "a secret"}}"#.to_vec(),
            "no list `log.entries`.",
        ),
        (file(&usual.entries())[..99].to_vec(), "breaks off"),
        (vec![b' '; MAX_BYTES + 1], "larger than 100 MiB"),
        (file(&[]), "It has no requests."),
        (
            file(&usual.entries()[..3]),
            "3 requests, to shop.test, idp.test. An authorization request goes to idp.test/authorize, but no code",
        ),
        (file(&usual.entries()[2..]), "began too late"),
        (file(&denied.entries()), "answers it with an error"),
        (file(&implicit.entries()), "neither a code nor an ID token"),
        (
            file(&[entry("POST https://sp.test/acs", 302).body("SAMLResponse=x")]),
            "looks like SAML",
        ),
    ] {
        let message = refusal(&bytes);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn a_providers_cookie_is_not_the_clients_on_one_host_either() {
    let login = Login {
        set: String::new(),
        sent: format!("visit={PROVIDERS_SESSION}"),
        ..Login::usual()
    };
    let text = String::from_utf8(file(&login.entries()))
        .unwrap()
        .replace("idp.test", "shop.test");
    assert!(has_note(
        &read(text.as_bytes()).unwrap()[0],
        "No cookie that could name a session"
    ));
}

#[test]
fn a_session_may_be_renewed_meanwhile_or_be_named_like_a_tracker() {
    let mut entries = Login {
        sent: format!("visit={NONCE}"),
        ..Login::usual()
    }
    .entries();
    entries.insert(
        3,
        entry("GET https://shop.test/poll", 200).sets(&format!("visit={NONCE}")),
    );
    reads_as_usual(&entries);
    let text = String::from_utf8(file(&entries))
        .unwrap()
        .replace("visit=", "_gallery_session=");
    assert!(read(text.as_bytes()).unwrap()[0].messages[2].contains("Cookie: _gallery_session="));
}

#[test]
fn state_may_come_back_encoded_again_but_not_changed() {
    let back = |state: &str| Login {
        answer: format!("code={CODE}&state={state}"),
        ..Login::with_state(&format!("{STATE}+="))
    };
    reads_as_usual(&back(&format!("{STATE}%252B%253D")).entries());
    reads_as_usual(&back(&format!("{STATE}+=")).entries());
    assert!(has_note(
        &reading(&back(NONCE).entries()),
        "does not come back"
    ));
}

#[test]
fn a_providers_page_that_tells_the_request_is_noted() {
    let page = entry(&format!("GET {}", Login::usual().authorize()), 200);
    let entries =
        changed(|entries| entries[1] = page.header("response", "Referrer-Policy", "unsafe-url"));
    assert!(has_note(
        &reading(&entries),
        "The provider's page shows its address"
    ));
}
