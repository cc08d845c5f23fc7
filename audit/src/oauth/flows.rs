//! Pairs each authorization request with the answer that comes back to its redirect address. Paths
//! say nothing, and the provider's own pages in between are passed over.

use crate::recording::{Address, Exchange, Params, Recording, is_unguessable};
use percent_encoding::percent_decode_str;
use std::collections::BTreeSet;

/// How deep an address may lie within the parameters of others, as in `?next=`.
const NESTING: usize = 3;
/// Requests that wait for an answer at one time.
const MOST_PENDING: usize = 32;
/// How far apart two requests may lie of which one leads to the other.
pub const NEARBY: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Query,
    Fragment,
    FormPost,
}

/// An authorization request.
#[derive(Clone)]
pub struct Request {
    /// The first exchange that holds it.
    pub at: usize,
    pub endpoint: Address,
    pub params: Params,
    /// It was seen only inside another address.
    is_nested: bool,
    /// The provider answered it with an error.
    pub was_refused: bool,
}

/// A request and its answer.
pub struct Flow {
    pub request: Request,
    pub mode: Mode,
    /// `None` if the recording lacks the body or the fragment that held it.
    pub answer: Option<Params>,
    /// Where it went.
    pub target: Address,
    /// The exchange that redirected there, and the one that arrived.
    pub redirect: Option<usize>,
    pub callback: Option<usize>,
}

fn grant_in(params: &Params) -> Option<&str> {
    params.get("code").or(params.get("id_token"))
}

impl Flow {
    /// The code, or else the ID token.
    pub fn grant(&self) -> Option<&str> {
        grant_in(self.answer.as_ref()?)
    }
}

impl Request {
    fn of(at: usize, endpoint: &Address, mut params: Params, is_nested: bool) -> Option<Self> {
        let has_any = |params: &Params, names: &[&str]| names.iter().any(|it| params.has(it));
        if let Some(claims) = params.get("request").and_then(Params::of_jwt) {
            params.0.splice(0..0, claims.0);
        }
        let is_request = params.has("client_id")
            && !has_any(
                &params,
                &["grant_type", "code", "id_token", "post_logout_redirect_uri"],
            )
            && (has_any(&params, &["response_type", "redirect_uri", "request_uri"])
                || endpoint.path.ends_with("authorize"));
        is_request.then(|| Request {
            at,
            endpoint: endpoint.clone(),
            params,
            is_nested,
            was_refused: false,
        })
    }

    fn nested(at: usize, outer: &Address, depth: usize) -> Option<Self> {
        let values = outer
            .query
            .iter()
            .map(|it| it.1)
            .filter(|it| depth > 0 && it.contains("client_id"));
        values.filter_map(|it| outer.join(it)).find_map(|inner| {
            Self::of(at, &inner, inner.query.clone(), true)
                .or_else(|| Self::nested(at, &inner, depth - 1))
        })
    }

    fn sent_in(at: usize, exchange: &Exchange) -> Option<Self> {
        let names_client = exchange.parameters().any(|it| it.0 == "client_id");
        let direct = (names_client && matches!(exchange.method, "GET" | "POST")).then(|| {
            let params = exchange.parameters().map(|it| (it.0.into(), it.1.into()));
            Self::of(at, &exchange.url, Params(params.collect()), false)
        });
        let nested = || Self::nested(at, &exchange.url, NESTING).filter(|_| exchange.is_navigation);
        direct.flatten().or_else(nested)
    }

    pub fn redirect_uri(&self) -> Option<Address> {
        self.endpoint.join(self.params.get("redirect_uri")?)
    }

    pub fn asks_for(&self, what: &str) -> bool {
        let kinds = self.params.get("response_type").unwrap_or("code");
        kinds.split([' ', '+', ',']).any(|it| it == what)
    }

    /// Whether the provider's pages may be passing this request on as `later`.
    fn goes_on_as(&self, later: &Request) -> bool {
        let agree = |name| {
            let both = self.params.get(name).zip(later.params.get(name));
            both.is_none_or(|(first, second)| first == second)
        };
        [
            "client_id",
            "redirect_uri",
            "state",
            "nonce",
            "code_challenge",
        ]
        .into_iter()
        .all(agree)
    }

    /// Whether an answer has this request's `state`, if both have one. Either side may have packed more around it.
    pub fn is_echoed_in(&self, answer: &Params) -> Option<bool> {
        // Providers encode it once more, or once less.
        let plain = |state: &str| {
            percent_decode_str(state)
                .decode_utf8_lossy()
                .replace(' ', "+")
        };
        let (sent, back) = (
            plain(self.params.get("state")?),
            plain(answer.get("state")?),
        );
        Some(back.contains(&sent) || sent.contains(&back) && is_unguessable(&back))
    }

    /// `sender` is the host that redirected to `target`, if one did.
    fn is_answered_by(&self, target: &Address, answer: &Params, sender: Option<&str>) -> bool {
        let agree = self.is_echoed_in(answer);
        let is_from_provider = sender == Some(&self.endpoint.host);
        match (self.redirect_uri(), agree) {
            (_, Some(false)) if !is_from_provider => false,
            (Some(address), _) => address.is_page_of(target),
            (None, _) => {
                target.host != self.endpoint.host && (agree == Some(true) || is_from_provider)
            }
        }
    }

    /// How an answer that the recording does not show would have come with this request.
    fn hidden_answer(&self, exchange: &Exchange) -> Option<Mode> {
        let mode = self.params.get("response_mode");
        let by_fragment = mode.map_or(self.asks_for("id_token"), |it| it == "fragment");
        let arrives = exchange.is_navigation
            && !self.was_refused
            && (self.asks_for("code") || self.asks_for("id_token"))
            && self.redirect_uri()?.is_page_of(&exchange.url);
        match exchange.method {
            "POST" if arrives && exchange.form.is_none() => Some(Mode::FormPost),
            "GET" if arrives && by_fragment => Some(Mode::Fragment),
            _ => None,
        }
    }
}

struct Finder<'a> {
    exchanges: &'a [Exchange],
    pending: Vec<Request>,
    flows: Vec<Flow>,
    /// Codes and tokens that have come already. A reload brings one again.
    granted: BTreeSet<&'a str>,
}

/// The logins that finished, and the last request that did not.
pub fn find(recording: &Recording) -> (Vec<Flow>, Option<Request>) {
    let exchanges = &recording.exchanges[..];
    let mut finder = Finder {
        exchanges,
        pending: Vec::new(),
        flows: Vec::new(),
        granted: BTreeSet::new(),
    };
    for (at, exchange) in exchanges.iter().enumerate() {
        finder.look_for_answer(at, &exchange.url, false);
        if let Some(request) = Request::sent_in(at, exchange) {
            finder.add(request);
        }
        if let Some(location) = &exchange.location {
            finder.look_for_answer(at, location, true);
        }
    }
    let Finder {
        mut pending, flows, ..
    } = finder;
    // A first try that was given up is no other login.
    pending.retain(|it| {
        flows
            .iter()
            .all(|flow| flow.request.params.get("client_id") != it.params.get("client_id"))
    });
    (flows, pending.pop())
}

impl<'a> Finder<'a> {
    fn add(&mut self, request: Request) {
        let exchange = &self.exchanges[request.at];
        let mut earlier = self.exchanges[..request.at].iter().rev().take(NEARBY);
        let leader = earlier.find(|it| it.leads_to(exchange));
        let client = request.redirect_uri().map(|it| it.host);
        let is_new_try = leader.is_some_and(|it| {
            Some(&it.url.host) == client.as_ref() && it.url.host != exchange.url.host
        });
        match self.pending.iter_mut().rfind(|it| it.goes_on_as(&request)) {
            Some(first) if is_new_try || first.was_refused => *first = request,
            Some(first) if first.is_nested && !request.is_nested => {
                *first = Request {
                    at: first.at,
                    ..request
                }
            }
            Some(_) => {}
            None => {
                if self.pending.len() == MOST_PENDING {
                    self.pending.remove(0);
                }
                self.pending.push(request);
            }
        }
    }

    /// In the request of the exchange `at`, or in its redirect.
    fn look_for_answer(&mut self, at: usize, target: &'a Address, is_redirect: bool) {
        let exchange = &self.exchanges[at];
        let sender = is_redirect.then_some(exchange.url.host.as_str());
        let body = exchange.form.as_ref().filter(|_| !is_redirect);
        let places = [
            (Mode::Query, Some(&target.query)),
            (Mode::Fragment, Some(&target.fragment)),
            (Mode::FormPost, body),
        ];
        let mut holds_answer = false;
        for (mode, answer) in places
            .into_iter()
            .filter_map(|(mode, it)| Some((mode, it?)))
        {
            let grant = grant_in(answer);
            if grant.is_none() && !answer.has("error") {
                continue;
            }
            holds_answer = true;
            let answered = self
                .pending
                .iter()
                .enumerate()
                .filter(|it| it.1.is_answered_by(target, answer, sender));
            let Some((index, _)) = answered
                .max_by_key(|it| it.1.is_echoed_in(answer).map_or(1, |is| 2 * u8::from(is)))
            else {
                continue;
            };
            let Some(grant) = grant else {
                self.pending[index].was_refused = true;
                continue;
            };
            // A `code` that no provider sent, with no `state` to vouch for it, may be a coupon.
            let is_stray = !is_redirect
                && mode == Mode::Query
                && !answer.has("state")
                && self.pending[index].params.has("state");
            if !is_stray && (self.granted.insert(grant) || is_redirect) {
                let flow = Flow {
                    request: self.pending.remove(index),
                    mode,
                    answer: Some(answer.clone()),
                    target: target.clone(),
                    redirect: is_redirect.then_some(at),
                    callback: self.arrival(at + usize::from(is_redirect), target, grant, mode),
                };
                return self.flows.push(flow);
            }
        }
        let mut hidden = self
            .pending
            .iter()
            .enumerate()
            .rev()
            .filter(|_| !is_redirect && !holds_answer);
        if let Some((index, mode)) =
            hidden.find_map(|(index, it)| Some((index, it.hidden_answer(exchange)?)))
        {
            let request = self.pending.remove(index);
            let flow = Flow {
                request,
                mode,
                answer: None,
                target: target.clone(),
                redirect: None,
                callback: Some(at),
            };
            self.flows.push(flow);
        }
    }

    /// The request that brings a grant to its target. One that failed counts only if it was not retried.
    fn arrival(&self, from: usize, target: &Address, grant: &str, mode: Mode) -> Option<usize> {
        let later = self.exchanges.iter().enumerate().skip(from).take(NEARBY);
        let brings =
            |it: &Exchange| mode == Mode::Fragment || it.parameters().any(|it| it.1 == grant);
        let arrivals = later.filter(|(_, it)| it.url.is_page_of(target) && brings(it));
        arrivals.min_by_key(|(_, it)| it.status == 0).map(|it| it.0)
    }
}
