//! The one way by which a recording's text gets out: as a host, a path or a cookie's name, with
//! every secret struck from it, and in characters that mean nothing to a model, a page or a terminal.

use super::{Address, Recording, randomness::chance_in};
use std::collections::BTreeSet;

/// A longer text is not shown at all.
const LONGEST_READ: usize = 200;
const LONGEST_SHOWN: usize = 60;
/// Shorter values are found in any text.
const SHORTEST_SECRET: usize = 6;
const SHORTEST_PASSWORD: usize = 4;
/// A part of a path or name with this much chance in it may be a secret that is seen nowhere else.
const SUSPECT_CHARACTERS: usize = 12;

pub struct Secrets<'a>(BTreeSet<&'a [u8]>);

fn is_called(name: &str, words: &[&str]) -> bool {
    let name = name.to_ascii_lowercase();
    words.iter().any(|word| name.contains(word))
}

pub fn is_password(name: &str) -> bool {
    is_called(name, &["pass", "pwd", "secret", "credential", "otp"])
        || name == "pin"
        || name == "pw"
}

impl<'a> Secrets<'a> {
    pub fn of(recording: &'a Recording) -> Self {
        const CARRIERS: [&str; 9] = [
            "code",
            "token",
            "state",
            "nonce",
            "ticket",
            "saml",
            "assertion",
            "sess",
            "key",
        ];
        let mut secrets = BTreeSet::new();
        let mut add = |value: &'a str, shortest| {
            // Sites keep the address to return to in cookies and in `state`.
            if (shortest..=LONGEST_READ).contains(&value.len()) && !value.starts_with('/') {
                secrets.insert(value.as_bytes());
            }
        };
        for exchange in &recording.exchanges {
            let location = exchange.location.iter();
            let onward = location.flat_map(|it| it.query.iter().chain(it.fragment.iter()));
            for (name, value) in exchange
                .parameters()
                .chain(exchange.url.fragment.iter())
                .chain(onward)
            {
                if is_password(name) {
                    add(value, SHORTEST_PASSWORD);
                } else if is_called(name, &CARRIERS) && !is_called(name, &["method", "type"]) {
                    add(value, SHORTEST_SECRET);
                }
            }
            let set = exchange.set_cookies.iter().map(|it| it.value.as_str());
            for value in exchange.sent_cookies().map(|it| it.1).chain(set) {
                add(value, SHORTEST_SECRET);
            }
        }
        for exchange in &recording.exchanges {
            secrets.remove(exchange.url.host.as_bytes());
        }
        Secrets(secrets)
    }

    pub fn host(&self, host: &str) -> String {
        self.shown(host, false)
    }

    /// A path, or the name of a cookie or a parameter.
    pub fn name(&self, text: &str) -> String {
        self.shown(text, true)
    }

    /// Its host and path.
    pub fn page(&self, address: &Address) -> String {
        self.host(&address.host) + &self.name(&address.path)
    }

    fn shown(&self, text: &str, hides_chance: bool) -> String {
        if text.len() > LONGEST_READ {
            return if text.starts_with('/') { "/…" } else { "…" }.into();
        }
        let mut is_hidden = vec![false; text.len()];
        for start in 0..text.len() {
            for end in start + SHORTEST_PASSWORD..=text.len() {
                if self.0.contains(&text.as_bytes()[start..end]) {
                    is_hidden[start..end].fill(true);
                }
            }
        }
        let mut start = 0;
        for part in text.split(['/', '.']) {
            if hides_chance && chance_in(part) >= SUSPECT_CHARACTERS {
                is_hidden[start..start + part.len()].fill(true);
            }
            start += part.len() + 1;
        }
        let mut shown: Vec<char> = Vec::new();
        for (at, c) in text.char_indices() {
            let is_plain = c.is_ascii_alphanumeric() || "-._~/:%@".contains(c);
            let c = if is_plain && !is_hidden[at] && shown.len() < LONGEST_SHOWN {
                c
            } else {
                '…'
            };
            if c != '…' || shown.last() != Some(&c) {
                shown.push(c);
            }
        }
        shown.into_iter().collect()
    }
}
