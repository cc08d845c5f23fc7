//! Writes a design as the mapping and the space of `login.msyn`.
//!
//! In that file, `$name` stands for a text, and `«flag text»` is kept if the flag is set (`«!flag …»`: if not).

use super::advice::{self, REDIRECT_CHECK};
use super::design::{Design, Hop};
use super::flows::Mode;
use super::jar::{Cookie, Session};
use super::notes;
use crate::names::Names;
use crate::recording::SameSite;
use crate::report::{Reading, Repairs};

const TEMPLATE: &str = include_str!("login.msyn");

fn fill(template: &str, flags: &[(&str, bool)], texts: &[(&str, &str)]) -> String {
    let (mut filled, mut rest, mut kept) = (String::new(), template, Vec::new());
    loop {
        let (plain, marked) = rest.split_at(rest.find(['«', '»', '$']).unwrap_or(rest.len()));
        let is_kept = !kept.contains(&false);
        filled += if is_kept { plain } else { "" };
        let mut characters = marked.chars();
        let (mark, after) = (characters.next(), characters.as_str());
        let word_end = after.find(|c: char| !c.is_ascii_alphabetic() && c != '!');
        let (word, after_word) = after.split_at(word_end.unwrap_or(after.len()));
        rest = match mark {
            None => return filled,
            Some('«') => {
                kept.push(flags.contains(&(word.trim_start_matches('!'), !word.starts_with('!'))));
                after_word.strip_prefix(' ').unwrap_or(after_word)
            }
            Some('»') => {
                kept.pop();
                after
            }
            Some(_) => {
                filled.extend(
                    texts
                        .iter()
                        .find(|it| is_kept && it.0 == word)
                        .map(|it| it.1),
                );
                after_word
            }
        };
    }
}

/// A name for each host or path, like it, and unlike every other. No keyword and no name of the
/// library has an underscore.
fn identifiers<const N: usize>(texts: [&str; N]) -> [String; N] {
    let mut made: Vec<String> = Vec::new();
    texts.map(|text| {
        let words = text.split(|c: char| !c.is_ascii_alphanumeric());
        let mut words: Vec<&str> = words.filter(|it| !it.is_empty()).collect();
        if words
            .first()
            .is_none_or(|it| it.starts_with(|c: char| c.is_ascii_digit()))
        {
            words.insert(0, if text == "/" { "home" } else { "at" });
        }
        if text.starts_with('/') {
            words.push("page");
        } else if words.len() == 1 {
            words.push("host");
        }
        let mut name = words.join("_").to_ascii_lowercase();
        while made.contains(&name) {
            name.push('_');
        }
        made.push(name.clone());
        name
    })
}

/// A cookie as the model keeps it.
#[derive(Clone, Copy)]
struct Slot<'a> {
    field: &'static str,
    name: &'a str,
    same_site: SameSite,
    is_secure: bool,
}

impl<'a> Slot<'a> {
    /// What is unknown of a cookie is taken to be the weakest.
    fn of(cookie: Option<&'a Cookie>, field: &'static str, design: &Design) -> Self {
        let (name, attributes) = (
            cookie.map(|it| it.name.as_str()),
            cookie.and_then(|it| it.attributes),
        );
        // No other site can read or set a page's storage, so it is like a `__Host-` cookie.
        let in_storage = cookie.is_none() && design.session == Session::Storage;
        let is_hosts_own = design.client.is_https
            && (in_storage || name.is_some_and(|it| it.starts_with("__Host-")));
        Slot {
            field: if is_hosts_own { "hostToken" } else { field },
            name: name.unwrap_or(if in_storage { "storage" } else { "cookie" }),
            same_site: attributes
                .and_then(|it| it.same_site)
                .unwrap_or(SameSite::None),
            // Browsers send a Secure cookie to `http://localhost`.
            is_secure: is_hosts_own
                || design.client.is_https && attributes.is_some_and(|it| it.is_secure),
        }
    }

    fn holding(self, value: &str) -> String {
        format!(
            "Cookie({value}, {:?}{})",
            self.same_site,
            if self.is_secure {
                ""
            } else {
                ", secure: false"
            }
        )
    }

    fn written(self) -> &'static str {
        if self.field == "hostToken" {
            "__Host-token"
        } else {
            self.field
        }
    }
}

/// The strictest `SameSite` with which a cookie comes back from another site with the answer.
fn strictest(is_posted: bool) -> SameSite {
    if is_posted {
        SameSite::None
    } else {
        SameSite::Lax
    }
}

fn crosses_sites(same_site: SameSite, is_posted: bool) -> bool {
    same_site == SameSite::None || same_site == strictest(is_posted)
}

fn slots(design: &Design) -> (Slot<'_>, Slot<'_>) {
    let given = match &design.session {
        Session::Cookie(cookie) | Session::Withheld(cookie) => Some(cookie),
        _ => None,
    };
    let mut session = Slot::of(given, "sid", design);
    let is_posted = design.mode == Mode::FormPost || design.reposts_password;
    // It did come back, so the two hosts are one site. In the model, no two are.
    if design.has_session() && !crosses_sites(session.same_site, is_posted) {
        session.same_site = strictest(is_posted);
    }
    if design.session == Session::Absent {
        (session.name, session.is_secure) = ("session", design.client.is_https);
    }
    let account = match design
        .account
        .as_ref()
        .or(given.filter(|_| design.has_session()))
    {
        Some(cookie) if cookie.name == session.name => {
            Slot::of(Some(cookie), session.field, design)
        }
        cookie => Slot::of(cookie, "token", design),
    };
    (session, account)
}

/// A page that sends the browser on by a link or a script does what 302 does.
fn status(hop: Option<&Hop>, keeps_method: bool) -> &'static str {
    match hop.map(|it| it.status) {
        Some(303) => "Redirect303",
        Some(301) => "Redirect301",
        Some(307) if keeps_method => "Redirect307",
        Some(308) if keeps_method => "Redirect308",
        _ => "Redirect302",
    }
}

/// Each change that may mend this design: its field, what was recorded, the other option, and its words.
fn changes(
    design: &Design,
    session: Slot,
    recorded_cookie: &str,
) -> Vec<(String, String, String, String)> {
    let mut changes: Vec<(String, String, String, String)> = Vec::new();
    let mut add = |field: &str, from: &str, to: &str, words| {
        changes.push((field.into(), from.into(), to.into(), words))
    };
    if !design.sends_nonce() && !design.sends_challenge() {
        if !design.sends_state() {
            add(
                "start.location.query.state",
                "none",
                "state",
                advice::send_state(design),
            );
        }
        if design.loses_state() {
            let part = match design.mode {
                Mode::FormPost => "body",
                Mode::Fragment => "location.fragment",
                Mode::Query => "location.query",
            };
            add(
                &format!("authorize.{part}.state"),
                "none",
                "echo query.state",
                advice::return_state(design),
            );
        }
    }
    if !design.has_session() {
        let mended = Slot {
            same_site: strictest(design.mode == Mode::FormPost),
            ..session
        };
        add(
            &format!("start.setCookie.{}", session.field),
            recorded_cookie,
            &mended.holding("session"),
            advice::set_cookie(design),
        );
    }
    if design.reposts_password {
        add(
            "authorize.status",
            status(Some(&design.authorize), true),
            "Redirect303",
            advice::see_other(design),
        );
    }
    if design.leaks {
        add(
            "callback.policy",
            "UnsafeUrl",
            "NoReferrer",
            advice::hide_address(design),
        );
    }
    changes.retain(|(_, from, to, _)| from != to);
    changes
}

fn names(design: &Design, hosts: &[(&str, &str)], session: Slot, account: Slot) -> Names {
    let mut names = Names::default();
    for (host, recorded) in hosts {
        names.add(*host, *recorded);
    }
    if design.client.host != design.provider.host {
        names.add("Client", &design.client.host);
        names.add("Provider", &design.provider.host);
    }
    for slot in [account, session] {
        names.add(format!("{}=", slot.written()), format!("{}=", slot.name));
    }
    for user in ["alice", "eve"] {
        names.add(
            format!("{}={user}Account", account.written()),
            format!("{}={user}Account", account.name),
        );
        names.add(format!("code(providerKey, {user}"), format!("{user}Code"));
        names.add(
            format!("idToken(providerKey, {user}"),
            format!("{user}IdToken"),
        );
    }
    names.add("idToken(eveKey", "forgedIdToken");
    names
}

pub fn reading(design: &Design) -> Reading {
    let start_path = design.start.as_ref().map_or("/…", |it| &it.path);
    let recorded = [
        &*design.client.host,
        &design.provider.host,
        "/",
        start_path,
        &design.authorize.path,
        &design.callback.path,
    ];
    let identifiers = identifiers(recorded);
    let places: Vec<(&str, &str)> = identifiers
        .iter()
        .map(String::as_str)
        .zip(recorded)
        .collect();
    let (session, account) = slots(design);
    let is_posted = design.mode == Mode::FormPost;
    // Where `SameSite` is not what holds a cookie back, the model has no word for what does.
    let is_set = match design.session {
        Session::Withheld(_) => {
            !crosses_sites(session.same_site, is_posted || design.reposts_password)
        }
        _ => design.has_session(),
    };
    let session_cookie = if is_set {
        session.holding("session")
    } else {
        "none".into()
    };

    let (checks, changes) = (
        advice::checks(design),
        changes(design, session, &session_cookie),
    );
    let (mut switches, mut unchecked, mut space) = (String::new(), String::new(), String::new());
    for (check, is_possible) in &checks {
        let name = &check.decision;
        if name == REDIRECT_CHECK {
            space += &format!(
                "{}  {name} = ? in {{any, client}}\n",
                comment("  ", &check.rule)
            );
            continue;
        }
        switches += &format!("{}switch {name}: Bool = true\n", comment("", &check.rule));
        space += &format!("  {name} = ? in {{false, true}}\n");
        if !is_possible {
            unchecked += &format!("  {name} = false\n");
        }
    }
    for (field, from, to, words) in &changes {
        space += &format!(
            "{}  {field} = ? in {{{from}, {to}}}\n",
            comment("  ", words)
        );
    }
    let spelt = |places: &[(&str, &str)]| {
        let each = places
            .iter()
            .map(|(name, text)| format!("{name} shown \"{}\"", text.trim_start_matches('/')));
        each.collect::<Vec<_>>().join("\n  | ")
    };
    let mut cookies = [session, account]
        .map(|it| format!("`{}` is {}", it.field, it.name))
        .to_vec();
    cookies.dedup();

    let title = notes::title(design);
    let begins_by_post = design.start.as_ref().is_some_and(|it| it.method == "POST");
    let (part, record) = match design.mode {
        Mode::Query => ("query", "Query"),
        Mode::Fragment => ("fragment", "Fragment"),
        Mode::FormPost => ("form", "Form"),
    };
    let flags = [
        ("code", !design.has_id_token),
        ("token", design.has_id_token),
        ("state", design.sends_state()),
        ("echoed", !design.loses_state()),
        ("nonce", design.sends_nonce()),
        ("pkce", design.sends_challenge()),
        ("iss", design.returns_iss),
        ("session", is_set),
        ("queried", design.mode == Mode::Query),
        ("fragment", design.mode == Mode::Fragment),
        ("posted", is_posted),
        ("reposts", design.reposts_password),
        ("leaks", design.leaks),
        ("plainClient", !design.client.is_https),
        ("plainProvider", !design.provider.is_https),
    ];
    let texts = [
        ("title", &*title),
        ("cookies", &cookies.join(", and ")),
        ("hosts", &spelt(&places[..2])),
        ("paths", &spelt(&places[2..])),
        ("client", places[0].0),
        ("provider", places[1].0),
        ("home", places[2].0),
        ("start", places[3].0),
        ("authorize", places[4].0),
        ("callback", places[5].0),
        (
            "answer",
            if design.has_id_token {
                "id_token"
            } else {
                "code"
            },
        ),
        ("part", part),
        ("record", record),
        ("startMethod", if begins_by_post { "POST" } else { "GET" }),
        (
            "startStatus",
            status(design.start.as_ref(), !begins_by_post),
        ),
        (
            "answerStatus",
            if is_posted {
                "AutoSubmit"
            } else {
                status(Some(&design.authorize), design.reposts_password)
            },
        ),
        (
            "callbackMethod",
            if is_posted {
                "POST"
            } else if design.reposts_password {
                "any"
            } else {
                "GET"
            },
        ),
        ("sessionSlot", session.field),
        ("sessionCookie", &session_cookie),
        ("accountSlot", account.field),
        ("accountCookie", &account.holding("account")),
        ("switches", &switches),
        ("unchecked", &unchecked),
        ("space", &space),
    ];
    Reading {
        model: fill(TEMPLATE, &flags, &texts),
        messages: notes::messages(design),
        notes: Vec::new(),
        assumptions: notes::assumptions(design),
        checks: checks.into_iter().map(|it| it.0).collect(),
        repairs: Repairs::Among(changes.into_iter().map(|it| (it.0, it.3)).collect()),
        names: names(design, &places[..2], session, account),
        title,
    }
}

/// As lines that fit the editor.
fn comment(indent: &str, text: &str) -> String {
    const WIDTH: usize = 60;
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < WIDTH => *line += &format!(" {word}"),
            _ => lines.push(format!("{indent}// {word}")),
        }
    }
    lines.join("\n") + "\n"
}
