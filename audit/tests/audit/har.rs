//! Writes recordings.

use mapsynth_audit::{Reading, Verdict};
use mapsynth_core::Budget;
use mapsynth_examples::LIBRARIES;
use serde_json::{Value, json};

pub const STATE: &str = "Zq4TnW8vLp2XcR7dKm5H";
pub const NONCE: &str = "b7Yt3QxF9wNc2RkV6sPd";
pub const CHALLENGE: &str = "h2Vx8KqM4zTn6WcB9fLr3JdY7gPs5XmA1eRu0NkQwEo";
pub const CODE: &str = "m9Gd4XsB7kWq2ZvT6nYc";
pub const SESSION: &str = "r5Nw8CzK3vHq7LxD2mTb";
pub const ACCOUNT: &str = "t6Jp2MfX9cVz4QhW8sKn";
pub const PROVIDERS_SESSION: &str = "w3Bk7RnZ5xFq9TcM2vLg";
pub const PASSWORD: &str = "correcthorse";
pub const CALLBACK: &str = "https://shop.test/back";

pub fn encoded(text: &str) -> String {
    form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

/// `request` is a method and an address.
pub fn entry(request: &str, status: i32) -> Value {
    let (method, url) = request.split_once(' ').unwrap();
    json!({
        "request": { "method": method, "url": url, "headers": [{ "name": "Accept", "value": "text/html" }], "cookies": [] },
        "response": { "status": status, "headers": [], "cookies": [], "redirectURL": "" },
    })
}

pub trait Entry: Sized {
    fn header(self, side: &str, name: &str, value: &str) -> Self;
    fn body(self, text: &str) -> Self;

    fn to(self, location: &str) -> Self {
        self.header("response", "Location", location)
    }

    fn sets(self, cookie: &str) -> Self {
        self.header("response", "Set-Cookie", cookie)
    }

    fn brings(self, cookie: &str) -> Self {
        self.header("request", "Cookie", cookie)
    }
}

impl Entry for Value {
    fn header(mut self, side: &str, name: &str, value: &str) -> Self {
        if !value.is_empty() {
            self[side]["headers"]
                .as_array_mut()
                .unwrap()
                .push(json!({ "name": name, "value": value }));
        }
        self
    }

    fn body(mut self, text: &str) -> Self {
        self["request"]["postData"] = json!({ "text": text });
        self
    }
}

/// A login at `idp.test` for `shop.test`.
#[derive(Clone)]
pub struct Login {
    /// Beside `client_id` and `redirect_uri`.
    pub request: String,
    pub answer: String,
    /// `?`, `#`, or `form`.
    pub mode: &'static str,
    pub status: i32,
    pub set: String,
    pub sent: String,
}

impl Login {
    /// With `state`, and a `Lax` cookie.
    pub fn usual() -> Self {
        Login {
            request: format!("response_type=code&scope=openid&state={STATE}"),
            answer: format!("code={CODE}&state={STATE}"),
            mode: "?",
            status: 303,
            set: format!("visit={SESSION}; Secure; HttpOnly; SameSite=Lax"),
            sent: format!("visit={SESSION}"),
        }
    }

    pub fn with_state(state: &str) -> Self {
        let (usual, state) = (Login::usual(), encoded(state));
        Login {
            request: usual.request.replace(STATE, &state),
            answer: usual.answer.replace(STATE, &state),
            ..usual
        }
    }

    pub fn bare() -> Self {
        let (request, answer) = ("response_type=code".into(), format!("code={CODE}"));
        Login {
            request,
            answer,
            set: String::new(),
            sent: String::new(),
            ..Login::usual()
        }
    }

    pub fn authorize(&self) -> String {
        format!(
            "https://idp.test/authorize?client_id=shop&redirect_uri={}&{}",
            encoded(CALLBACK),
            self.request
        )
    }

    /// The start, the request, the login page, its form, the callback, and the home page.
    pub fn entries(&self) -> Vec<Value> {
        let password = format!("user=ann&password={PASSWORD}");
        let (form, address) = (
            |status| entry("POST https://idp.test/sign-in", status),
            format!("{CALLBACK}{}{}", self.mode, self.answer),
        );
        let (form, callback) = match (self.mode, self.status) {
            ("form", _) => (
                form(200),
                entry(&format!("POST {CALLBACK}"), 302).body(&self.answer),
            ),
            ("#", status) => (
                form(status).to(&address),
                entry(&format!("GET {CALLBACK}"), 200),
            ),
            (_, 307) => (
                form(307).to(&address),
                entry(&format!("POST {address}"), 302).body(&password),
            ),
            (_, status) => (
                form(status).to(&address),
                entry(&format!("GET {address}"), 302),
            ),
        };
        vec![
            entry("GET https://shop.test/enter", 302)
                .to(&self.authorize())
                .sets(&self.set),
            entry(&format!("GET {}", self.authorize()), 302).to("/sign-in"),
            entry("GET https://idp.test/sign-in", 200),
            form.body(&password)
                .sets(&format!("visit={PROVIDERS_SESSION}; SameSite=Strict")),
            callback
                .brings(&self.sent)
                .to("/")
                .sets(&format!("user={ACCOUNT}; Secure; HttpOnly; SameSite=Lax")),
            entry("GET https://shop.test/", 200).brings(&format!("user={ACCOUNT}")),
        ]
    }
}

/// Gives each entry the time of its place in the list.
pub fn timed(mut entries: Vec<Value>) -> Vec<Value> {
    for (index, entry) in entries.iter_mut().enumerate() {
        entry["startedDateTime"] = json!(format!("2026-03-14T09:26:53.{index:03}Z"));
    }
    entries
}

pub fn file(entries: &[Value]) -> Vec<u8> {
    json!({ "log": { "version": "1.2", "entries": entries } })
        .to_string()
        .into_bytes()
}

pub fn reading(entries: &[Value]) -> Reading {
    let mut logins = mapsynth_audit::read(&file(entries)).unwrap();
    assert_eq!(logins.len(), 1);
    logins.remove(0)
}

pub fn judged(reading: &Reading) -> Verdict {
    reading.judge(LIBRARIES, &mut Budget::default()).unwrap()
}

pub fn has_note(reading: &Reading, words: &str) -> bool {
    reading.notes.iter().any(|it| it.contains(words))
}
