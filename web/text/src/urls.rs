//! Changes to the page's address.

/// The URL with one parameter of its query replaced, or taken out. All else stays.
pub fn with_parameter(url: &str, name: &str, value: Option<&str>) -> String {
    let (page, fragment) = url.split_at(url.find('#').unwrap_or(url.len()));
    let (path, query) = page.split_once('?').unwrap_or((page, ""));
    let start = format!("{name}=");
    let own = value.map(|value| format!("{start}{value}"));
    let others = query
        .split('&')
        .filter(|it| !it.is_empty() && !it.starts_with(&start));
    let pairs: Vec<_> = others.chain(own.as_deref()).collect();
    let mark = if pairs.is_empty() { "" } else { "?" };
    format!("{path}{mark}{}{fragment}", pairs.join("&"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mode_replaces_the_one_in_a_url_and_keeps_the_rest() {
        let url = "https://example.org/m/?mode=present&week=2#example=oauth2&view=verify";
        assert_eq!(
            with_parameter(url, "mode", Some("embed")),
            "https://example.org/m/?week=2&mode=embed#example=oauth2&view=verify"
        );
        assert_eq!(
            with_parameter("/m/?mode=embed#a?b", "mode", None),
            "/m/#a?b"
        );
    }
}
