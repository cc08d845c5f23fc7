//! `Cookie` and `Set-Cookie` headers, and what a cookie's name and value give away about its job.

use super::{is_redacted, is_unguessable, time, unpacked};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SameSite {
    None,
    Lax,
    Strict,
}

impl SameSite {
    pub(super) fn parse(text: &str) -> Option<Self> {
        match text.to_ascii_lowercase().as_str() {
            "none" => Some(SameSite::None),
            "lax" => Some(SameSite::Lax),
            "strict" => Some(SameSite::Strict),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct SetCookie {
    pub name: String,
    pub value: String,
    pub same_site: Option<SameSite>,
    pub is_secure: bool,
    pub is_http_only: bool,
    pub is_deletion: bool,
}

fn pair(text: &str) -> (&str, &str) {
    let (name, value) = text.split_once('=').unwrap_or((text, ""));
    (name.trim(), value.trim().trim_matches('"'))
}

pub(super) fn sent(header: &str) -> impl Iterator<Item = (String, String)> {
    let pairs = header.split([';', '\n']).map(pair);
    pairs
        .filter(|it| !it.0.is_empty())
        .map(|(name, value)| (name.into(), value.into()))
}

/// Exporters join several headers with line breaks or with commas. A date has a comma too.
fn lines(header: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    for line in header.lines() {
        let mut start = 0;
        for (comma, _) in line.match_indices(',') {
            let next = line[comma + 1..].trim_start();
            let name = next.find(|c: char| !c.is_ascii_graphic() || "=;,\"{}:".contains(c));
            if name.is_some_and(|end| end > 0 && next[end..].starts_with('=')) {
                lines.push(&line[start..comma]);
                start = comma + 1;
            }
        }
        lines.push(&line[start..]);
    }
    lines
}

/// `now` is when the response came.
pub(super) fn set(header: &str, now: Option<i64>) -> impl Iterator<Item = SetCookie> {
    lines(header).into_iter().filter_map(move |line| {
        let mut parts = line.split(';').map(pair);
        let (name, value) = parts.next().filter(|it| !it.0.is_empty())?;
        let mut cookie = SetCookie {
            name: name.into(),
            value: value.into(),
            ..SetCookie::default()
        };
        let (mut is_too_old, mut has_expired) = (None, false);
        for (attribute, value) in parts {
            match attribute.to_ascii_lowercase().as_str() {
                "samesite" => cookie.same_site = SameSite::parse(value),
                "secure" => cookie.is_secure = true,
                "httponly" => cookie.is_http_only = true,
                "max-age" => is_too_old = value.parse().ok().map(|age: i64| age <= 0),
                "expires" => {
                    has_expired = time::of_expiry(value).is_some_and(|end| Some(end) < now)
                }
                _ => {}
            }
        }
        cookie.is_deletion = value.is_empty() || is_too_old.unwrap_or(has_expired);
        Some(cookie)
    })
}

/// Whether it is a well-known cookie of analytics, consent banners or load balancers.
fn is_tracker(name: &str) -> bool {
    const NAMES: &str =
        "_ga _gat _gid _gcl _fbp _fbc _pk _clck _clsk ajs amp mp __stripe __cf cf_clearance";
    const PREFIXES: &str =
        "__utm _hj _uet __hs hubspotutk _cfuvid awsalb arraffinity optanon cookieconsent";
    let name = name.to_ascii_lowercase();
    let is_named = |it| {
        name.strip_prefix(it)
            .is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
    };
    NAMES.split(' ').any(is_named) || PREFIXES.split(' ').any(|it| name.starts_with(it))
}

/// Whether it can tell one browser from another. ASP.NET puts the random part in the name.
pub fn may_name_a_session(name: &str, value: &str) -> bool {
    let lower = name.to_ascii_lowercase();
    let is_so_named = ["sid", "sess", "state", "nonce", "verif"]
        .iter()
        .any(|it| lower.contains(it));
    let is_plausible = is_so_named && value.len() >= 6 && !unpacked(value).contains('/');
    !is_tracker(name)
        && (is_plausible || is_redacted(value) || is_unguessable(value) || is_unguessable(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joined_headers_come_apart_and_deletions_are_told() {
        let header = "a=1; Expires=Thu, 01 Jan 1970 00:00:00 GMT; Secure, b={\"x\":1,\"y\":2}; SameSite=lax\n\
            c=3; Max-Age=0,d=4; expires=Thu, 01-Jan-1970 00:00:00 GMT; Max-Age=9";
        let cookies = set(header, time::of_entry("2026-01-01T00:00:00Z"));
        let cookies: Vec<_> = cookies
            .map(|it| (it.name, it.is_deletion, it.is_secure, it.same_site))
            .collect();
        assert_eq!(
            cookies,
            [
                ("a".into(), true, true, None),
                ("b".into(), false, false, Some(SameSite::Lax)),
                ("c".into(), true, false, None),
                ("d".into(), false, false, None),
            ]
        );
    }
}
