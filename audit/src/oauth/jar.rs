//! Which of a client's cookies ties a login to the browser that began it, and which says who is logged in.

use super::flows::Flow;
use crate::recording::{
    Exchange, Recording, SameSite, Secrets, SetCookie, may_name_a_session, unpacked,
};

#[derive(Clone, PartialEq)]
pub struct Cookie {
    pub name: String,
    /// `None` if the recording does not show it being set.
    pub attributes: Option<Attributes>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Attributes {
    pub same_site: Option<SameSite>,
    pub is_secure: bool,
}

/// What tells the client, at the callback, which browser began the login.
#[derive(Clone, PartialEq)]
pub enum Session {
    Cookie(Cookie),
    /// It is set, but does not come back with the answer.
    Withheld(Cookie),
    /// The page's script begins and ends the login, and can keep values in between.
    Storage,
    Absent,
    /// The recording leaves out the cookies.
    Unknown,
}

/// The client's side of one login.
pub struct Jar<'a> {
    pub flow: &'a Flow,
    pub recording: &'a Recording,
    pub secrets: &'a Secrets<'a>,
    /// The client's request that began it.
    pub start: Option<&'a Exchange>,
    /// The callback, and the later requests that pass its grant on to the client.
    pub arrivals: &'a [&'a Exchange],
}

impl<'a> Jar<'a> {
    fn cookie(&self, name: &str, set: Option<&SetCookie>) -> Cookie {
        Cookie {
            name: self.secrets.name(name),
            attributes: set.map(|it| Attributes {
                same_site: it.same_site,
                is_secure: it.is_secure,
            }),
        }
    }

    /// Whether a cookie holds one of the request's own random values.
    pub fn holds_request(flow: &Flow, name: &str, value: &str) -> bool {
        let sent = ["state", "nonce"]
            .into_iter()
            .filter_map(|it| flow.request.params.get(it));
        sent.filter(|it| it.len() >= 8)
            .any(|it| name.contains(it) || value.contains(it) || unpacked(value).contains(it))
    }

    /// The higher, the likelier that it names the session.
    fn rank(&self, name: &str, value: &str, setter: Option<(&Exchange, &SetCookie)>) -> [bool; 4] {
        let is_start = |it: &Exchange| self.start.is_some_and(|start| std::ptr::eq(it, start));
        [
            Self::holds_request(self.flow, name, value),
            setter.is_some_and(|it| is_start(it.0)),
            setter.is_some_and(|it| it.1.is_http_only),
            // Libraries add a copy without SameSite, for old browsers.
            setter.is_some_and(|it| it.1.same_site.is_some()),
        ]
    }

    /// The best cookie that comes back with the answer, and was the client's before the request went out.
    fn returning(&self) -> Option<([bool; 4], Cookie)> {
        let (exchanges, request) = (&self.recording.exchanges, &self.flow.request);
        let (before, since) = exchanges[..self.flow.callback?].split_at_checked(request.at)?;
        let setter = |among: &'a [Exchange], is_it: &dyn Fn(&Exchange, &SetCookie) -> bool| {
            let mut set = among
                .iter()
                .rev()
                .flat_map(|it| it.live_cookies().map(move |cookie| (it, cookie)));
            set.find(|it| is_it(it.0, it.1))
        };
        let is_providers = |it: &Exchange| {
            it.url.host == request.endpoint.host && it.url.host != self.flow.target.host
        };
        let sent = self.arrivals.iter().flat_map(|it| it.sent_cookies());
        let candidates =
            sent.filter(|it| may_name_a_session(it.0, it.1))
                .filter_map(|(name, value)| {
                    let is_it = |_: &Exchange, it: &SetCookie| it.name == name && it.value == value;
                    // A client may have renewed the value since.
                    let is_its_forerunner = |by: &Exchange, it: &SetCookie| {
                        it.name == name && by.url.host == self.flow.target.host
                    };
                    let renewed = setter(since, &is_it);
                    let set = setter(before, &is_it).or_else(|| setter(before, &is_its_forerunner));
                    let was_there = || {
                        before
                            .iter()
                            .any(|it| it.sent_cookies().any(|it| it.0 == name))
                    };
                    // Hosts that differ only in the port, or share a domain, see each other's cookies.
                    let is_foreign = set.into_iter().chain(renewed).any(|it| is_providers(it.0))
                        || renewed.is_some() && set.is_none() && !was_there();
                    (!is_foreign).then(|| {
                        (
                            self.rank(name, value, set),
                            self.cookie(name, set.map(|it| it.1)),
                        )
                    })
                });
        candidates.max_by_key(|it| it.0)
    }

    /// The best cookie that the client's first answer sets.
    fn given(&self) -> Option<([bool; 4], Cookie)> {
        let start = self.start?;
        let set = start
            .live_cookies()
            .filter(|it| may_name_a_session(&it.name, &it.value));
        let ranked = set.map(|it| {
            (
                self.rank(&it.name, &it.value, Some((start, it))),
                self.cookie(&it.name, Some(it)),
            )
        });
        ranked.max_by_key(|it| it.0)
    }

    /// `is_scripted`: a page's script sent the browser to the provider, and took the answer.
    pub fn session(&self, is_scripted: bool) -> Session {
        let shows_cookies = self.recording.shows_sent_cookies
            && self
                .arrivals
                .first()
                .is_some_and(|it| it.cookies.is_some() && it.status != 0);
        match (self.returning(), self.given()) {
            (Some(([true, ..], cookie)), _) => Session::Cookie(cookie),
            // What a client keeps in one cookie, it does not find through another.
            (_, Some(([true, ..], cookie))) if shows_cookies => Session::Withheld(cookie),
            (Some(([_, true, ..], cookie)), _) => Session::Cookie(cookie),
            _ if is_scripted => Session::Storage,
            (Some((_, cookie)), _) => Session::Cookie(cookie),
            (None, Some((_, cookie))) if shows_cookies => Session::Withheld(cookie),
            (None, _) if shows_cookies => Session::Absent,
            (None, Some((_, cookie))) => Session::Cookie(cookie),
            // The cookies that are set are kept, so a callback with none can be believed.
            (None, None)
                if self.recording.shows_set_cookies
                    && self.start.is_some()
                    && self.nothing_was_set() =>
            {
                Session::Absent
            }
            (None, None) => Session::Unknown,
        }
    }

    fn nothing_was_set(&self) -> bool {
        let before = self.recording.exchanges[..self.flow.request.at].iter();
        let mut set = before
            .filter(|it| it.url.host == self.flow.target.host)
            .flat_map(Exchange::live_cookies);
        let has_no_cookie = self
            .arrivals
            .first()
            .is_some_and(|it| it.cookies.is_some() && it.status != 0);
        has_no_cookie && !set.any(|it| may_name_a_session(&it.name, &it.value))
    }

    /// The cookie that the client sets once it has the answer.
    pub fn account(&self) -> Option<Cookie> {
        let set = self.arrivals.iter().flat_map(|it| it.live_cookies());
        let named = set.filter(|it| may_name_a_session(&it.name, &it.value));
        let best = named.max_by_key(|it| {
            (
                it.is_http_only,
                it.name.to_ascii_lowercase().contains("sess"),
            )
        })?;
        Some(self.cookie(&best.name, Some(best)))
    }
}
