//! Web addresses and their parameters. A browser has normalized them already, but leaves in
//! characters that a strict parser of URIs refuses.

#[derive(Clone, Default, PartialEq)]
pub struct Params(pub Vec<(String, String)>);

impl Params {
    /// From `a=1&b=2`.
    pub fn parse(text: &str) -> Self {
        Params(
            form_urlencoded::parse(text.as_bytes())
                .into_owned()
                .collect(),
        )
    }

    /// An empty value counts as none, as in OAuth.
    pub fn get(&self, name: &str) -> Option<&str> {
        let mut pairs = self.iter();
        pairs
            .find(|it| it.0 == name && !it.1.is_empty())
            .map(|it| it.1)
    }

    pub fn has(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|it| (it.0.as_str(), it.1.as_str()))
    }
}

#[derive(Clone)]
pub struct Address {
    pub is_https: bool,
    /// With the port, unless that is the scheme's own.
    pub host: String,
    pub path: String,
    pub query: Params,
    pub fragment: Params,
}

impl Address {
    /// `None` unless it is an absolute `http` or `https` address.
    pub fn parse(text: &str) -> Option<Self> {
        let (scheme, rest) = text.trim().split_once("://")?;
        let is_https = scheme.eq_ignore_ascii_case("https");
        if !is_https && !scheme.eq_ignore_ascii_case("http") {
            return None;
        }
        let (authority, rest) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
        let host = authority.rsplit('@').next()?.to_ascii_lowercase();
        let host = host
            .strip_suffix(if is_https { ":443" } else { ":80" })
            .unwrap_or(&host);
        (!host.is_empty()).then(|| Self::on(is_https, host, rest))
    }

    fn on(is_https: bool, host: &str, rest: &str) -> Self {
        let (rest, fragment) = rest.split_once('#').unwrap_or((rest, ""));
        let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
        // A page that routes by its fragment has `#/route?a=1`.
        let route = fragment.split_once('?').filter(|it| !it.0.contains('='));
        let mut segments = Vec::new();
        for segment in path.split('/').skip(1) {
            match segment {
                "." => {}
                ".." => drop(segments.pop()),
                // What follows `;` is a parameter, such as a servlet's session.
                _ => segments.extend(segment.split(';').next()),
            }
        }
        Address {
            is_https,
            host: host.into(),
            path: format!("/{}", segments.join("/")),
            query: Params::parse(query),
            fragment: Params::parse(route.map_or(fragment, |it| it.1)),
        }
    }

    /// Where a `Location` leads from here.
    pub fn join(&self, reference: &str) -> Option<Self> {
        let reference = reference.trim();
        let head = reference.split(['/', '?', '#']).next()?;
        if head.contains(':') {
            return Self::parse(reference);
        }
        let base = match reference.as_bytes() {
            [] => return None,
            [b'/', b'/', ..] => return Self::parse(&format!("{}:{reference}", self.scheme())),
            [b'/', ..] => "",
            [b'?' | b'#', ..] => &self.path,
            _ => &self.path[..=self.path.rfind('/')?],
        };
        Some(Self::on(
            self.is_https,
            &self.host,
            &format!("{base}{reference}"),
        ))
    }

    pub fn scheme(&self) -> &'static str {
        if self.is_https { "https" } else { "http" }
    }

    /// Whether both have one host and path.
    pub fn is_page_of(&self, other: &Address) -> bool {
        self.host == other.host
            && self.path.trim_end_matches('/') == other.path.trim_end_matches('/')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_resolve_as_in_a_browser() {
        let base = Address::parse("HTTPS://ann:pw@A.test:443/x/y;jsessionid=1?q=1").unwrap();
        for (reference, expected) in [
            ("z", Some("https a.test /x/z")),
            ("../z?next=http://b.test/", Some("https a.test /z")),
            ("?a=1", Some("https a.test /x/y")),
            ("/", Some("https a.test /")),
            ("//b.test:8443", Some("https b.test:8443 /")),
            ("http://b.test:80/./c", Some("http b.test /c")),
            ("app://callback", None),
            ("", None),
        ] {
            let joined = base.join(reference);
            let text = joined.map(|it| format!("{} {} {}", it.scheme(), it.host, it.path));
            assert_eq!(text.as_deref(), expected, "{reference}");
        }
    }
}
