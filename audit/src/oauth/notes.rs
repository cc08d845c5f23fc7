//! What was seen of a login, what was not, and what a verdict assumes.

use super::design::{Design, Hop, Sent, Site};
use super::flows::{Mode, Request};
use super::jar::{Cookie, Session};
use crate::recording::{Recording, Secrets};

pub fn title(design: &Design) -> String {
    let protocol = if design.is_openid || design.has_id_token {
        "OpenID Connect"
    } else {
        "OAuth 2.0"
    };
    format!(
        "{protocol} at {}, for {}",
        design.provider.host, design.client.host
    )
}

pub fn assumptions(design: &Design) -> String {
    let (client, provider) = (&design.client.host, &design.provider.host);
    let mix_up = match design.returns_iss {
        true => "with more, it must check the `iss` that comes back",
        false => "with more, give each a callback of its own, as no `iss` comes back",
    };
    format!(
        "This is about the design, with two sessions. The attacker, Eve, has a site that Alice visits, and an account \
         at {provider}. The provider's own pages are taken to be sound. {client} has this one provider: {mix_up}."
    )
}

fn set_cookie(cookie: &Cookie, value: &str) -> Option<String> {
    let attributes = cookie.attributes?;
    let same_site = attributes
        .same_site
        .map_or(String::new(), |it| format!("; SameSite={it:?}"));
    let secure = if attributes.is_secure { "; Secure" } else { "" };
    Some(format!(
        " · Set-Cookie: {}=<{value}>{same_site}{secure}",
        cookie.name
    ))
}

fn parameters(names: &[(&str, bool)]) -> String {
    let present = names
        .iter()
        .filter(|it| it.1)
        .map(|(name, _)| format!("{name}=<{name}>"));
    present.collect::<Vec<_>>().join("&")
}

pub fn messages(design: &Design) -> Vec<String> {
    let line = |site: &Site, hop: &Hop, request: &str, response: Option<String>| {
        let status = if hop.status == 0 {
            "no response".into()
        } else {
            hop.status.to_string()
        };
        let scheme = if site.is_https { "https" } else { "http" };
        format!(
            "{} {scheme}://{}{}{request} → {status}{}",
            hop.method,
            site.host,
            hop.path,
            response.unwrap_or_default()
        )
    };
    let (given, sent) = match &design.session {
        Session::Cookie(cookie) => (
            set_cookie(cookie, "session"),
            format!(" · Cookie: {}=<session>", cookie.name),
        ),
        Session::Withheld(cookie) => (set_cookie(cookie, "session"), String::new()),
        _ => (None, String::new()),
    };
    let request = parameters(&[
        ("client_id", true),
        ("state", design.state != Sent::Nothing),
        ("nonce", design.nonce != Sent::Nothing),
        ("code_challenge", design.challenge != Sent::Nothing),
    ]);
    let answer = parameters(&[
        ("code", design.has_code),
        ("id_token", design.has_id_token),
        ("access_token", design.has_access_token),
        ("state", design.returns_state),
        ("iss", design.returns_iss),
    ]);
    let answer = match design.mode {
        Mode::Query => format!("?{answer}{sent}"),
        Mode::Fragment => format!("#{answer}{sent}"),
        Mode::FormPost => format!("{sent} · Body: {answer}"),
    };
    let account = design
        .account
        .as_ref()
        .and_then(|it| set_cookie(it, "account"));
    let start = design
        .start
        .iter()
        .map(|start| line(&design.client, start, "", given.clone()));
    let rest = [
        line(
            &design.provider,
            &design.authorize,
            &format!("?{request} → the provider's pages"),
            None,
        ),
        line(&design.client, &design.callback, &answer, account),
    ];
    start.chain(rest).collect()
}

fn on_session(design: &Design) -> Option<String> {
    let client = &design.client.host;
    Some(match &design.session {
        Session::Unknown => format!(
            "The cookies are unknown: the recording leaves them out, as Chrome's export does by default. So it does not show whether a \
             cookie ties the login to its browser, or with which attributes. {client} is taken to have one, with the weakest. Export with sensitive data to know."
        ),
        Session::Absent => format!("No cookie that could name a session comes with the callback, so {client} cannot tell which browser began the login."),
        Session::Withheld(cookie) => format!("{client} sets the cookie `{}`, but it does not come back with the callback.", cookie.name),
        Session::Storage => "A script begins and ends this login. It is taken to keep its random values in the browser's storage, which a recording does not show.".into(),
        Session::Cookie(Cookie { name, attributes: None }) => {
            format!("The cookie `{name}` was set before the recording began, or by a script. Its attributes are unknown, and taken to be the weakest.")
        }
        Session::Cookie(Cookie { name, attributes: Some(attributes) }) if attributes.same_site.is_none() => {
            format!("The cookie `{name}` has no `SameSite`. Some browsers take that for `None`, and so does this audit.")
        }
        Session::Cookie(_) => return None,
    })
}

/// `all` are the logins of the recording.
pub fn on(design: &Design, all: &[Design]) -> Vec<String> {
    let mut notes = Vec::from_iter(on_session(design));
    for (name, sent) in [
        ("state", design.state),
        ("nonce", design.nonce),
        ("code_challenge", design.challenge),
    ] {
        if sent == Sent::Guessable {
            notes.push(format!("`{name}` is sent, but it is too short, has no random part, or is the same in two logins. So it counts for nothing."));
        }
    }
    let mut add = |applies: bool, note: &str| notes.extend(applies.then(|| note.into()));
    add(
        design.start.is_none(),
        "The recording does not show the client's page that begins the login.",
    );
    add(
        !design.shows_answer,
        "The recording lacks the body or fragment that held the provider's answer. That is taken to be what was asked for.",
    );
    add(
        design.callback.status == 0,
        "The callback got no response in this recording.",
    );
    add(
        design.callback.status >= 400,
        "The client answered the callback with an error, so this login may have failed.",
    );
    add(
        design.is_pushed,
        "The request's parameters are behind a `request_uri`. A `nonce` or `code_challenge` among them is not seen, and not counted.",
    );
    add(
        design.loses_state(),
        "`state` is sent, but does not come back.",
    );
    add(
        design.nonce == Sent::Random && !design.sends_nonce(),
        "`nonce` is sent without the scope `openid`, so no ID token brings it back.",
    );
    add(
        design.challenge == Sent::Random && design.is_challenge_plain,
        "PKCE's method is `plain`: whoever reads the request has the verifier. Use `S256`.",
    );
    add(
        design.has_code && design.has_id_token,
        "A code comes beside the ID token, and is not modelled. Check the token's `c_hash` before you redeem it.",
    );
    add(
        design.has_access_token,
        "An access token comes through the browser too, and is not modelled. RFC 9700 advises against that.",
    );
    add(
        design.leaks,
        "The callback is a page that shows its address, with the answer in it, to the other sites that it loads from.",
    );
    add(
        design.provider_leaks,
        "The provider's page shows its address, with the request in it, to the other sites that it loads from. They are taken to be honest.",
    );
    add(
        !design.client.is_https || !design.provider.is_https,
        "Part of this login goes without TLS.",
    );
    add(
        all.iter()
            .any(|it| it.client == design.client && it.provider != design.provider),
        "This client has a second provider in the recording. Each login is judged alone, so a mix-up between them is not looked for.",
    );
    notes
}

pub fn unfinished(request: &Request, secrets: &Secrets) -> String {
    let fate = if request.was_refused {
        "the provider answers it with an error"
    } else if !request.asks_for("code") && !request.asks_for("id_token") {
        "it asks for neither a code nor an ID token, so it is not a flow that mapsynth knows"
    } else {
        "no code or ID token comes back to a web address"
    };
    format!(
        "An authorization request goes to {}, but {fate}.",
        secrets.page(&request.endpoint)
    )
}

/// For a recording without any authorization request.
pub fn other_logins(recording: &Recording) -> &'static str {
    let has = |names: &[&str]| {
        recording
            .exchanges
            .iter()
            .any(|it| it.parameters().any(|it| names.contains(&it.0)))
    };
    if has(&["SAMLRequest", "SAMLResponse"]) {
        "It looks like SAML, which `mapsynth audit --model` reads against a model of your own."
    } else if has(&["service"]) && has(&["ticket"]) {
        "It looks like CAS, which `mapsynth audit --model` reads against a model of your own."
    } else if has(&["code", "id_token"]) && has(&["state"]) {
        "An answer with a code or an ID token is in it, but not its request: the recording began too late."
    } else {
        "None is an authorization request of OAuth 2.0 or OpenID Connect, with a `client_id`."
    }
}
