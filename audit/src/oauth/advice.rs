//! The checks and changes that a login's space leaves open, in words for whoever runs the site.

use super::design::{Design, Sent};
use super::flows::Mode;
use super::jar::Session;
use crate::report::OpenCheck;

pub const REDIRECT_CHECK: &str = "authorize.query.redirect_uri";

/// What it means that a property of `login.msyn` fails.
pub fn harm(property: &str) -> Option<&'static str> {
    Some(match property {
        "NoLoginCsrf" => {
            "Login CSRF: Eve logs Alice in to Eve's account, and sees what Alice does there."
        }
        "NoTakeover" => "Takeover: Eve gets into Alice's account.",
        "PasswordSecrecy" => "Alice's password goes to a site other than her provider.",
        "Completion" => "Alice cannot log in.",
        _ => return None,
    })
}

/// Each with whether this login sends what the check needs.
pub fn checks(design: &Design) -> Vec<(OpenCheck, bool)> {
    let (client, provider) = (&design.client.host, &design.provider.host);
    let (authorize, callback) = (
        format!("`{provider}{}`", design.authorize.path),
        format!("`{client}{}`", design.callback.path),
    );
    let grant = if design.has_id_token {
        "ID token"
    } else {
        "code"
    };
    let kept = match &design.session {
        Session::Cookie(cookie) | Session::Withheld(cookie) => {
            format!("kept for this browser, by the cookie `{}`", cookie.name)
        }
        Session::Storage => "kept in this browser's storage".into(),
        Session::Absent | Session::Unknown => "kept for this browser".into(),
    };
    let refused = format!("{client} must not log you in.");
    let changing = |change: &str| {
        format!("Begin a login. In the request to {authorize}, {change}, and log in. {refused}")
    };
    let mut checks = Vec::new();
    let mut add = |decision: &str, is_possible: bool, rule: String, trial: String| {
        checks.push((
            OpenCheck {
                decision: decision.into(),
                rule,
                trial,
            },
            is_possible,
        ));
    };

    add(
        REDIRECT_CHECK,
        true,
        format!(
            "{provider} answers only to a `redirect_uri` that is registered for the client, and compares it exactly."
        ),
        format!(
            "Begin a login. In the request to {authorize}, change `redirect_uri` to another site of yours, and log in. {provider} must show an error, and not send you there."
        ),
    );
    add(
        "checksAudience",
        true,
        match design.has_id_token {
            true => format!(
                "{client} takes an ID token only if its `aud` is {client}'s own `client_id`."
            ),
            false => {
                format!("{provider} redeems a code only for the client that it was issued to.")
            }
        },
        format!(
            "Register a second client, and get its {grant} with the other parameters of a login that you have begun at {client}. Put that in the request to {callback}. {refused}"
        ),
    );
    if design.has_id_token {
        add(
            "checksSignature",
            true,
            format!("{client} takes an ID token only if it is signed with {provider}'s key."),
            format!(
                "In the request to {callback}, change the ID token's `sub` and keep its signature; then try `\"alg\": \"none\"`. {refused}"
            ),
        );
    }
    add(
        "checksState",
        design.has_session() && design.sends_state() && design.returns_state,
        format!(
            "{client} takes an answer only if its `state` is the one {kept}. If either is missing, it refuses."
        ),
        format!(
            "Log in, but hold back the request to {callback}. Send it from a second browser: as it is, then without `state`, and then after you have begun a login there too. {refused}"
        ),
    );
    if design.sends_nonce() {
        add(
            "checksNonce",
            design.has_session(),
            format!(
                "{client} takes an ID token only if its `nonce` is the one {kept}. If either is missing, it refuses."
            ),
            changing("change `nonce` (and in a second try remove it)"),
        );
    }
    if design.sends_challenge() {
        add(
            "checksVerifier",
            design.has_session(),
            format!(
                "{client} redeems a code only with the `code_verifier` {kept}, and {provider} compares that with the code's `code_challenge`."
            ),
            changing("change one character of `code_challenge`"),
        );
        add(
            "refusesDowngrade",
            true,
            format!(
                "{provider} refuses a `code_verifier` for a code that was asked for without a `code_challenge`."
            ),
            changing("remove `code_challenge` and `code_challenge_method`"),
        );
    }
    if design.leaks {
        add(
            "endsSession",
            true,
            format!(
                "{client} takes one answer for each login that it begins, and then forgets that login."
            ),
            format!(
                "Log in. Then send the same request to {authorize} again, in the same browser. {client} must refuse the second answer."
            ),
        );
    }
    if design.leaks && !design.has_id_token {
        add(
            "spendsCode",
            true,
            format!("{provider} redeems a code only once."),
            format!(
                "Log in. Begin a login in a second browser, and put the used code in its request to {callback}. {refused}"
            ),
        );
    }
    checks
}

pub fn send_state(design: &Design) -> String {
    let client = &design.client.host;
    match design.state {
        Sent::Guessable => format!(
            "Make `state` unguessable: {client} puts a new random value in it for each login."
        ),
        _ => format!(
            "Send `state`: {client} makes a random value for each login, and adds it to the request to {}.",
            design.provider.host
        ),
    }
}

pub fn return_state(design: &Design) -> String {
    format!(
        "Bring `state` back: {} puts it in its answer, unchanged.",
        design.provider.host
    )
}

pub fn set_cookie(design: &Design) -> String {
    let attributes = if design.mode == Mode::FormPost {
        "`SameSite=None; Secure`"
    } else {
        "`SameSite=Lax`"
    };
    match &design.session {
        Session::Withheld(cookie) => format!(
            "Let the cookie `{}` reach the callback: give it {attributes}, and a `Path` and `Domain` that cover `{}{}`.",
            cookie.name, design.client.host, design.callback.path
        ),
        _ => format!(
            "Tie the login to the browser: {} sets a cookie with {attributes} when the login begins, and keeps the login's random values under it.",
            design.client.host
        ),
    }
}

pub fn see_other(design: &Design) -> String {
    format!(
        "Redirect with 303: {} answers the login form with 303 and not {}, so that the browser drops the password.",
        design.provider.host, design.authorize.status
    )
}

pub fn hide_address(design: &Design) -> String {
    format!(
        "Hide the callback's address: {} answers it with `Referrer-Policy: no-referrer`, or with a redirect.",
        design.client.host
    )
}
