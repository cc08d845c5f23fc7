//! Holds one message of a mapping against one visit: what speaks for their being the same, and where they differ.

use super::expected::{Field, Message, Part};
use super::visits::{Visit, is_same_name};
use crate::recording::{
    Address, Exchange, Recording, SameSite, SetCookie, is_password, is_redacted, is_unguessable,
    may_name_a_session,
};

/// Points for each thing that a message and a visit have in common.
const FOR_A_NAME: i32 = 8;
const FOR_A_PATH: i32 = 6;
const FOR_A_VALUE: i32 = 4;
const FOR_A_HOST: i32 = 1;
const AGAINST_A_DEPARTURE: i32 = 3;

const POLICIES: [(&str, &str); 8] = [
    ("unsafe-url", "UnsafeUrl"),
    ("no-referrer-when-downgrade", "NoReferrerWhenDowngrade"),
    ("no-referrer", "NoReferrer"),
    ("same-origin", "SameOrigin"),
    ("origin", "OriginOnly"),
    ("strict-origin", "StrictOrigin"),
    ("origin-when-cross-origin", "OriginWhenCrossOrigin"),
    (
        "strict-origin-when-cross-origin",
        "StrictOriginWhenCrossOrigin",
    ),
];
const LEAKING_POLICIES: usize = 2;

/// Its texts are the model's or this file's. The recording's own go in `about`.
#[derive(Clone)]
pub struct Departure<'a> {
    pub field: String,
    /// What the recording has instead. A `{}` stands for `about`.
    pub found: String,
    pub about: &'a str,
    /// The fillings that would say so. Empty if the model has none.
    pub changes: Vec<(String, String)>,
}

/// What the model's names have turned out to be.
#[derive(Clone, Default)]
pub struct Bindings<'a> {
    pub hosts: Vec<(&'a str, &'a str)>,
    /// A filling such as `nonce(session)`, and a value that stood for it.
    pub values: Vec<(&'a str, &'a str)>,
    pub cookies: Vec<BoundCookie<'a>>,
}

#[derive(Clone, Copy)]
pub struct BoundCookie<'a> {
    pub host: &'a str,
    pub slot: &'a str,
    pub filling: &'a str,
    pub cookie: &'a SetCookie,
}

#[derive(Clone)]
pub struct Fit<'a> {
    pub message: &'a Message,
    pub visit: Visit<'a>,
    /// What it was given, and what it adds.
    pub bindings: Bindings<'a>,
    /// Parameters that are there by name, and whether its path or a cookie is.
    pub names: i32,
    pub is_recognized: bool,
    points: i32,
    pub departures: Vec<Departure<'a>>,
    /// The fields that the recording would not show.
    pub unknown: Vec<&'a str>,
}

/// `None` if the two cannot be told apart by their look.
fn is_same_value(a: &str, b: &str) -> Option<bool> {
    match (Address::parse(a), Address::parse(b)) {
        _ if is_redacted(a) || is_redacted(b) => None,
        (Some(a), Some(b)) => Some(a.host == b.host),
        _ if is_unguessable(a) || is_unguessable(b) => Some(a == b),
        _ => None,
    }
}

impl<'a> Fit<'a> {
    /// `None` if the visit is to a host that the message cannot go to.
    pub fn of(
        message: &'a Message,
        visit: Visit<'a>,
        known: &Bindings<'a>,
        recording: &Recording,
    ) -> Option<Self> {
        let mut fit = Fit {
            message,
            visit,
            bindings: known.clone(),
            names: 0,
            is_recognized: false,
            points: 0,
            departures: Vec::new(),
            unknown: Vec::new(),
        };
        if !fit.bind_host("host", &fit.visit.first().url.host) {
            return None;
        }
        for field in &message.fields {
            if let Some((part, name)) = field.place() {
                fit.parameter(field, part, name);
            } else if let Some(slot) = field
                .name
                .strip_prefix("cookie.")
                .filter(|_| field.is_filled())
            {
                fit.sent_cookie(field, slot, recording);
            } else if let Some(slot) = field
                .name
                .strip_prefix("setCookie.")
                .and_then(|it| it.strip_suffix(".value"))
            {
                fit.set_cookie(field, slot, recording);
            }
        }
        fit.request_line();
        fit.response_line();
        fit.exposed_secrets();
        Some(fit)
    }

    /// Of two visits that fit alike, the shorter is better.
    pub fn score(&self) -> (i32, i32) {
        let points = self.points + FOR_A_NAME * self.names
            - AGAINST_A_DEPARTURE * self.departures.len() as i32;
        (points, -(self.visit.range.len() as i32))
    }

    fn depart(
        &mut self,
        field: &str,
        found: impl Into<String>,
        about: &'a str,
        filling: Option<&str>,
    ) {
        let changes = filling
            .map(|it| (field.into(), it.into()))
            .into_iter()
            .collect();
        self.departures.push(Departure {
            field: field.into(),
            found: found.into(),
            about,
            changes,
        });
    }

    fn expect(&mut self, field: &str, recorded: &str) {
        if self
            .message
            .constant(field)
            .is_some_and(|it| it != recorded)
        {
            let is_in_library = field != "method" || ["GET", "POST"].contains(&recorded);
            self.depart(
                field,
                format!("`{recorded}`"),
                "",
                is_in_library.then_some(recorded),
            );
        }
    }

    /// Returns `false` if either host is known to be another.
    fn bind_host(&mut self, field: &str, recorded: &'a str) -> bool {
        let Some(host) = self.message.constant(field) else {
            return true;
        };
        match self
            .bindings
            .hosts
            .iter()
            .find(|it| it.0 == host || it.1 == recorded)
        {
            Some(bound) if *bound != (host, recorded) => return false,
            Some(_) => self.points += FOR_A_HOST,
            None => self.bindings.hosts.push((host, recorded)),
        }
        true
    }

    fn parameter(&mut self, field: &'a Field, part: Part, name: &str) {
        let beside = Part::ALL
            .into_iter()
            .map(|it| it.0)
            .filter(|it| *it != part && it.is_request() == part.is_request());
        let field_in = |other: Part| self.message.field(&format!("{}{name}", other.prefix()));
        let Some(value) = self.visit.value(part, name) else {
            if !field.is_filled() {
                return;
            }
            let mut unexpected = beside.filter(|it| field_in(*it).is_none_or(|it| !it.is_filled()));
            if let Some(other) = unexpected.find(|it| self.visit.value(*it, name).is_some()) {
                let moved = field_in(other).map(|to| {
                    vec![
                        (field.name.clone(), "none".into()),
                        (to.name.clone(), field.filling.clone()),
                    ]
                });
                let found = format!("it in {}", other.words());
                self.departures.push(Departure {
                    field: field.name.clone(),
                    found,
                    about: "",
                    changes: moved.unwrap_or_default(),
                });
                self.names += 1;
            } else if !self.visit.shows(part)
                || part == Part::OnwardForm && self.message.constant("status") != Some("AutoSubmit")
            {
                self.unknown.push(&field.name);
            } else {
                self.absent(field, part);
            }
            return;
        };
        if field.filling == "none" {
            // If it belongs in another part and is not there, that one tells of it.
            let mut moved_from = beside.filter(|it| self.visit.value(*it, name).is_none());
            if !moved_from.any(|it| field_in(it).is_some_and(Field::is_filled)) {
                self.depart(&field.name, "a value there", "", Some("any"));
            }
            return;
        }
        self.names += 1;
        self.recurrence(field, value);
    }

    /// A value that is missing under its name may travel under another.
    fn absent(&mut self, field: &'a Field, part: Part) {
        let is_its = |value| {
            self.bindings
                .values
                .iter()
                .any(|it| it.0 == field.filling && it.1 == value && is_unguessable(value))
        };
        match self.visit.parameters(part).find(|it| is_its(it.1)) {
            Some((name, _)) => {
                self.depart(
                    &field.name,
                    "that value under the name `{}`",
                    name,
                    Some(&field.filling),
                );
                self.is_recognized = true;
                self.points += FOR_A_VALUE;
            }
            None => self.depart(&field.name, "nothing", "", Some("none")),
        }
    }

    fn recurrence(&mut self, field: &'a Field, value: &'a str) {
        let echoed = field
            .filling
            .strip_prefix("echo ")
            .and_then(|it| self.message.field(it)?.place());
        let earlier: Vec<&str> = match echoed {
            Some((part, name)) => self.visit.value(part, name).into_iter().collect(),
            None => self
                .bindings
                .values
                .iter()
                .filter(|it| it.0 == field.filling)
                .map(|it| it.1)
                .collect(),
        };
        let likeness = earlier
            .iter()
            .filter_map(|it| is_same_value(it, value))
            .max();
        let named_host = self
            .bindings
            .hosts
            .iter()
            .find(|it| it.0 == field.filling)
            .zip(Address::parse(value));
        if named_host.is_some_and(|(host, address)| host.1 != address.host) {
            self.depart(&field.name, "the address of another host", "", None);
        } else if likeness == Some(false) {
            self.depart(
                &field.name,
                "a value other than the one that stood for it before",
                "",
                None,
            );
        } else if field.filling.contains('(')
            && !is_unguessable(value)
            && !is_redacted(value)
            && Address::parse(value).is_none()
        {
            self.depart(&field.name, "a value with no random part", "", Some("none"));
        } else if likeness == Some(true) {
            self.points += FOR_A_VALUE;
        }
        if field.varies && echoed.is_none() {
            self.bindings.values.push((&field.filling, value));
        }
    }

    fn sent_cookie(&mut self, field: &'a Field, slot: &str, recording: &Recording) {
        if !recording.shows_sent_cookies || self.visit.first().cookies.is_none() {
            return self.unknown.push(&field.name);
        }
        let host = &self.visit.first().url.host;
        let bound = self
            .bindings
            .cookies
            .iter()
            .rfind(|it| it.host == host && it.slot == slot)
            .map(|it| it.cookie);
        // The request that gets a cookie may do the next step too, and has no need to bring it.
        let is_new = |cookie| self.visit.set_cookies().any(|it| std::ptr::eq(it, cookie));
        match bound {
            Some(cookie) if self.visit.sent_cookies().any(|it| it.0 == cookie.name) => {
                self.is_recognized = true;
                self.points += FOR_A_VALUE;
            }
            Some(cookie) if is_new(cookie) => {}
            Some(cookie) => self.depart(
                &field.name,
                "no cookie `{}` there",
                &cookie.name,
                Some("any"),
            ),
            None if self
                .visit
                .sent_cookies()
                .any(|it| may_name_a_session(it.0, it.1)) => {}
            None => self.depart(&field.name, "no such cookie", "", Some("any")),
        }
    }

    fn set_cookie(&mut self, field: &'a Field, slot: &'a str, recording: &Recording) {
        if !recording.shows_set_cookies {
            return self.unknown.push(&field.name);
        }
        let is_taken = |cookie| {
            self.bindings
                .cookies
                .iter()
                .any(|it| std::ptr::eq(it.cookie, cookie) && it.slot != slot)
        };
        let comes_back = |cookie: &SetCookie| {
            self.visit
                .later()
                .any(|it| it.sent_cookies().any(|it| it.1 == cookie.value))
        };
        let is_prefixed = |cookie: &SetCookie| cookie.name.starts_with("__Host-");
        let free = self.visit.set_cookies().filter(|it| !is_taken(*it));
        let plausible = free
            .filter(|it| is_same_name(&it.name, slot) || may_name_a_session(&it.name, &it.value));
        let best = plausible.max_by_key(|it| {
            (
                is_same_name(&it.name, slot),
                comes_back(it),
                is_prefixed(it) == (slot == "hostToken"),
                it.is_http_only,
            )
        });
        let whole = format!("setCookie.{slot}");
        let Some(cookie) = best else {
            return self.depart(&whole, "no such cookie", "", Some("none"));
        };
        self.points += FOR_A_VALUE;
        let host = &self.visit.first().url.host;
        self.bindings.cookies.push(BoundCookie {
            host,
            slot,
            filling: &field.filling,
            cookie,
        });
        if slot == "hostToken" && !is_prefixed(cookie) {
            self.depart(
                &whole,
                "`{}`, without the prefix `__Host-`",
                &cookie.name,
                None,
            );
        }
        let same_site = format!("{whole}.sameSite");
        match cookie.same_site {
            None if self
                .message
                .constant(&same_site)
                .is_some_and(|it| it != "None") =>
            {
                self.depart(
                    &same_site,
                    "no `SameSite` on `{}`, which some browsers take for `None`",
                    &cookie.name,
                    Some("None"),
                );
            }
            recorded => self.expect(
                &same_site,
                &format!("{:?}", recorded.unwrap_or(SameSite::None)),
            ),
        }
        self.expect(&format!("{whole}.secure"), &cookie.is_secure.to_string());
    }

    /// The request that holds the message's form, or else the first.
    pub fn main_request(&self) -> &'a Exchange {
        let places = self
            .message
            .fields
            .iter()
            .filter(|it| it.is_filled())
            .filter_map(Field::place);
        let names: Vec<&str> = places
            .filter(|it| it.0 == Part::Form)
            .map(|it| it.1)
            .collect();
        let holds = |exchange: &&Exchange| {
            let has_name = exchange
                .parameters()
                .any(|it| names.iter().any(|name| is_same_name(it.0, name)));
            has_name || !names.is_empty() && exchange.form.is_none()
        };
        self.visit
            .exchanges()
            .find(holds)
            .unwrap_or(self.visit.first())
    }

    fn request_line(&mut self) {
        self.expect("method", self.main_request().method);
        let is_plain = self.visit.exchanges().any(|it| !it.url.is_https);
        self.expect("scheme", if is_plain { "http" } else { "https" });
        let path = self.message.constant("path").unwrap_or_default();
        let recorded = &self.visit.first().url.path;
        if !path.is_empty()
            && [recorded.as_str()]
                .into_iter()
                .chain(recorded.rsplit('/').take(1))
                .any(|it| is_same_name(it, path))
        {
            self.is_recognized = true;
            self.points += FOR_A_PATH;
        }
    }

    fn response_line(&mut self) {
        let last = self.visit.last();
        let status = match (last.status, self.visit.onward()) {
            (200, Some(_)) => "AutoSubmit".into(),
            (status, Some(_)) => format!("Redirect{status}"),
            (..400, None) => "OK".into(),
            (status, None) => {
                return self.depart("status", format!("the error {status}"), "", None);
            }
        };
        match (self.message.field("location.host"), self.visit.onward()) {
            (Some(_), Some(onward)) => {
                self.expect("status", &status);
                self.expect("location.scheme", onward.scheme());
                if !self.bind_host("location.host", &onward.host) {
                    self.depart("location.host", "another host", "", None);
                }
            }
            (None, None) => {}
            _ => self.depart("status", format!("`{status}`"), "", None),
        }
        // Only a page tells others its address.
        let mut pages = self
            .visit
            .exchanges()
            .filter(|it| it.location.is_none() || std::ptr::eq(*it, last));
        let policy = pages
            .by_ref()
            .filter_map(|page| {
                POLICIES
                    .iter()
                    .position(|it| Some(it.0) == page.policy.as_deref())
            })
            .min();
        if self.message.constant("policy") != Some("none")
            || policy.is_some_and(|it| it < LEAKING_POLICIES)
        {
            self.expect("policy", policy.map_or("none", |it| POLICIES[it].1));
        }
    }

    /// A cookie's value or a password, in an address where the mapping has something else.
    fn exposed_secrets(&mut self) {
        let cookies = self
            .bindings
            .cookies
            .iter()
            .map(|it| (it.filling, it.cookie.value.as_str()));
        let passwords = self
            .bindings
            .values
            .iter()
            .copied()
            .filter(|it| is_password(it.0));
        let secrets: Vec<(&str, &str)> = cookies
            .chain(passwords)
            .filter(|it| it.1.len() >= 6 && !is_redacted(it.1))
            .collect();
        for part in [Part::Query, Part::OnwardQuery] {
            for (name, value) in self.visit.parameters(part) {
                let Some((filling, _)) = secrets.iter().find(|it| value.contains(it.1)) else {
                    continue;
                };
                let is_it = |it: &&Field| {
                    it.place()
                        .is_some_and(|place| place.0 == part && is_same_name(place.1, name))
                };
                match self.message.fields.iter().find(is_it) {
                    Some(field)
                        if field.filling == *filling
                            || field.filling == "any"
                            || field.filling.starts_with("echo ") => {}
                    Some(field) => {
                        let is_known_here =
                            self.message.fields.iter().any(|it| it.filling == *filling);
                        self.depart(
                            &field.name,
                            format!("the value of `{filling}`"),
                            "",
                            is_known_here.then_some(*filling),
                        );
                    }
                    None => self.depart(
                        part.prefix().trim_end_matches('.'),
                        format!("the value of `{filling}` in `{{}}`"),
                        name,
                        None,
                    ),
                }
            }
        }
    }
}
