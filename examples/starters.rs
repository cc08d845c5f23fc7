//! What a new model starts from. Each is whole: it has an attack to see, and a space with the cure.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Starter {
    /// `None` if it has a platform of its own.
    pub library: Option<&'static str>,
    pub summary: &'static str,
    pub source: &'static str,
}

/// One for each library, after the one that uses none.
pub const STARTERS: &[Starter] = &[
    Starter {
        library: None,
        summary: "A key and a lock, on a platform of their own.",
        source: include_str!("starters/own.msyn"),
    },
    Starter {
        library: Some("http"),
        summary: "A shop on the paper's web.",
        source: include_str!("starters/http.msyn"),
    },
    Starter {
        library: Some("web"),
        summary: "A shop on today's web, with cookie attributes.",
        source: include_str!("starters/web.msyn"),
    },
    Starter {
        library: Some("network"),
        summary: "A challenge and a response, on a network that Eve runs.",
        source: include_str!("starters/network.msyn"),
    },
];
