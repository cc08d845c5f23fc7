//! How one login is built. A [`Design`] holds no value of the recording, so all that is written from it is clean.

use super::flows::{Flow, Mode, NEARBY};
use super::jar::{Cookie, Jar, Session};
use crate::recording::{
    Address, Exchange, Params, Recording, Secrets, is_password, is_redacted, is_unguessable,
    may_name_a_session,
};

#[derive(Clone, PartialEq)]
pub struct Site {
    pub host: String,
    pub is_https: bool,
}

#[derive(Clone, PartialEq)]
pub struct Hop {
    pub method: &'static str,
    pub path: String,
    /// 0 if no response was recorded.
    pub status: u16,
}

/// What a request has for `state`, `nonce` or `code_challenge`.
#[derive(Clone, Copy, PartialEq)]
pub enum Sent {
    Nothing,
    /// Words, an address, or the same as in another browser's login.
    Guessable,
    Random,
}

#[derive(Clone, PartialEq)]
pub struct Design {
    pub client: Site,
    pub provider: Site,
    /// The client's request that begins the login, if it was recorded.
    pub start: Option<Hop>,
    /// The authorization request, with the status by which the provider answers in the end.
    pub authorize: Hop,
    pub callback: Hop,
    pub mode: Mode,
    pub is_openid: bool,
    pub has_code: bool,
    /// An ID token comes through the browser.
    pub has_id_token: bool,
    pub has_access_token: bool,
    pub state: Sent,
    pub nonce: Sent,
    pub challenge: Sent,
    pub is_challenge_plain: bool,
    pub returns_state: bool,
    pub returns_iss: bool,
    /// The recording shows the answer. Otherwise it is taken to be what was asked for.
    pub shows_answer: bool,
    /// The request's parameters went ahead of it, from server to server.
    pub is_pushed: bool,
    /// The browser posts the password on to the client.
    pub reposts_password: bool,
    /// The callback is a page that shows its address to other sites.
    pub leaks: bool,
    /// So is a page of the provider's that has the request in its address.
    pub provider_leaks: bool,
    pub session: Session,
    pub account: Option<Cookie>,
}

fn carries(exchange: &Exchange, grant: Option<&str>) -> bool {
    exchange.parameters().any(|it| Some(it.1) == grant)
}

/// The request by which the client began, and whether it redirected to the provider.
fn start<'a>(flow: &Flow, exchanges: &'a [Exchange]) -> (Option<&'a Exchange>, bool) {
    let earlier = || exchanges[..flow.request.at].iter().rev().take(NEARBY);
    if let Some(leader) = earlier().find(|it| it.leads_to(&exchanges[flow.request.at])) {
        return (Some(leader), true);
    }
    let of_client = || earlier().filter(|it| it.url.host == flow.target.host && it.status != 0);
    let keeps_request = |it: &&Exchange| {
        it.live_cookies()
            .any(|it| Jar::holds_request(flow, &it.name, &it.value))
    };
    let is_step = |it: &&Exchange| {
        it.is_navigation || it.method == "POST" && it.live_cookies().next().is_some()
    };
    (
        of_client()
            .find(keeps_request)
            .or_else(|| of_client().find(is_step)),
        false,
    )
}

fn sent(name: &str, flow: &Flow, flows: &[Flow], exchanges: &[Exchange]) -> Sent {
    fn value<'a>(name: &str, flow: &'a Flow) -> Option<&'a str> {
        // A pushed request shows its `state` only in the answer.
        let answer = flow
            .answer
            .as_ref()
            .filter(|_| flow.request.params.has("request_uri"));
        flow.request.params.get(name).or_else(|| answer?.get(name))
    }
    let Some(own) = value(name, flow) else {
        return Sent::Nothing;
    };
    // One value for each session is enough, so it may come twice with the same cookie.
    let cookies = |it: &Flow| {
        it.callback
            .into_iter()
            .flat_map(|at| exchanges[at].sent_cookies())
    };
    let shares_cookie = |other: &Flow| {
        cookies(flow)
            .any(|it| may_name_a_session(it.0, it.1) && cookies(other).any(|same| same == it))
    };
    let mut others = flows
        .iter()
        .filter(|it| it.grant() != flow.grant() && value(name, it) == Some(own));
    let is_fixed =
        others.any(|it| !shares_cookie(it)) || flow.request.params.get("client_id") == Some(own);
    match is_redacted(own) || is_unguessable(own) && !is_fixed {
        true => Sent::Random,
        false => Sent::Guessable,
    }
}

fn leaks(flow: &Flow, callback: &Exchange, later: &[Exchange]) -> bool {
    // A page can also set its policy in its text, which shows in what it then loads.
    let has_told = later
        .iter()
        .filter(|it| it.url.host != callback.url.host)
        .any(|it| {
            let referer = it.referer.as_deref().and_then(Address::parse);
            referer.is_some_and(|page| page.query.iter().any(|it| Some(it.1) == flow.grant()))
        });
    flow.mode == Mode::Query
        && callback.location.is_none()
        && (callback.tells_its_address() || has_told)
}

impl Design {
    pub fn of(flow: &Flow, flows: &[Flow], recording: &Recording, secrets: &Secrets) -> Self {
        let (request, exchanges) = (&flow.request, &recording.exchanges[..]);
        let (start, is_redirected) = start(flow, exchanges);
        let callback = flow.callback.map(|at| &exchanges[at]);
        let later = flow.callback.map_or(&[][..], |at| {
            &exchanges[at + 1..exchanges.len().min(at + NEARBY)]
        });
        let is_providers =
            |it: &Exchange| it.url.host == request.endpoint.host && it.url.host != flow.target.host;
        let passed_on = later
            .iter()
            .filter(|it| carries(it, flow.grant()) && !is_providers(it));
        let arrivals: Vec<&Exchange> = callback.into_iter().chain(passed_on).collect();
        let redeems = |it: &Exchange| {
            carries(it, flow.grant())
                || is_providers(it) && it.method == "POST" && it.form.is_none()
        };
        let is_scripted = !is_redirected
            && callback.is_some_and(|it| it.location.is_none())
            && (flow.mode == Mode::Fragment
                || later.iter().any(|it| !it.is_navigation && redeems(it)));
        let jar = Jar {
            flow,
            recording,
            secrets,
            start,
            arrivals: &arrivals,
        };

        let redirect = flow.redirect.map(|at| &exchanges[at]);
        let has_password = |form: &Params| form.iter().any(|it| is_password(it.0));
        let reposts_password = redirect.is_some_and(|it| {
            matches!(it.status, 307 | 308)
                && it.method == "POST"
                && it.form.as_ref().is_none_or(has_password)
        });
        let answer_has = |name| flow.answer.as_ref().map(|it| it.has(name));
        let site = |address: &Address| Site {
            host: secrets.host(&address.host),
            is_https: address.is_https,
        };
        let hop = |method, address: &Address, status| Hop {
            method,
            path: secrets.name(&address.path),
            status,
        };
        let sent = |name| sent(name, flow, flows, exchanges);
        Design {
            client: site(&flow.target),
            provider: site(&request.endpoint),
            start: start.map(|it| hop(it.method, &it.url, it.status)),
            authorize: hop(
                exchanges[request.at].method,
                &request.endpoint,
                redirect.map_or(200, |it| it.status),
            ),
            callback: hop(
                callback.map_or("GET", |it| it.method),
                &flow.target,
                callback.map_or(0, |it| it.status),
            ),
            mode: flow.mode,
            is_openid: request
                .params
                .get("scope")
                .is_some_and(|it| it.contains("openid")),
            has_code: answer_has("code").unwrap_or(request.asks_for("code")),
            has_id_token: answer_has("id_token").unwrap_or(request.asks_for("id_token")),
            has_access_token: answer_has("access_token").unwrap_or(request.asks_for("token")),
            state: sent("state"),
            nonce: sent("nonce"),
            challenge: sent("code_challenge"),
            is_challenge_plain: !request
                .params
                .get("code_challenge_method")
                .is_some_and(|it| it.eq_ignore_ascii_case("S256")),
            returns_state: flow
                .answer
                .as_ref()
                .map_or(request.params.has("state"), |it| {
                    request.is_echoed_in(it).unwrap_or(it.has("state"))
                }),
            returns_iss: answer_has("iss") == Some(true),
            shows_answer: flow.answer.is_some(),
            is_pushed: request.params.has("request_uri"),
            reposts_password,
            leaks: callback.is_some_and(|it| leaks(flow, it, later)),
            provider_leaks: exchanges[request.at..flow.callback.unwrap_or(request.at)]
                .iter()
                .any(|it| {
                    it.status == 200 && it.url.query.has("client_id") && it.tells_its_address()
                }),
            session: jar.session(is_scripted),
            account: jar.account(),
        }
    }

    /// Whether the client can tell at the callback which browser this is.
    pub fn has_session(&self) -> bool {
        !matches!(self.session, Session::Absent | Session::Withheld(_))
    }

    pub fn sends_state(&self) -> bool {
        self.state == Sent::Random
    }

    /// Only OpenID Connect has an ID token to bring it back in.
    pub fn sends_nonce(&self) -> bool {
        self.nonce == Sent::Random && (self.is_openid || self.has_id_token)
    }

    /// Where an ID token comes through the browser, a client may believe it before it redeems any code.
    pub fn sends_challenge(&self) -> bool {
        self.challenge == Sent::Random && !self.has_id_token
    }

    pub fn loses_state(&self) -> bool {
        self.state != Sent::Nothing && !self.returns_state
    }
}
