//! What a browser sent and was sent, the same whichever tool exported it.
//!
//! These types hold live secrets, so none can be printed or serialized. Text leaves them only
//! through [`Secrets`].

mod address;
mod cookies;
mod har;
mod randomness;
mod secrets;
mod time;

pub use address::{Address, Params};
pub use cookies::{SameSite, SetCookie, may_name_a_session};
pub use har::is_recording;
pub use randomness::{is_redacted, is_unguessable, unpacked};
pub use secrets::{Secrets, is_password};

pub struct Recording {
    /// In the order in which they began.
    pub exchanges: Vec<Exchange>,
    /// Entries that are not shaped like a request.
    pub unreadable: usize,
    /// Whether the exporter kept `Cookie`, and `Set-Cookie`. Chrome drops both by default.
    pub shows_sent_cookies: bool,
    pub shows_set_cookies: bool,
}

/// A request and its response.
pub struct Exchange {
    pub method: &'static str,
    pub url: Address,
    /// `None` if the body was not kept.
    pub form: Option<Params>,
    /// `None` if not even the other headers were kept.
    pub cookies: Option<Params>,
    pub referer: Option<String>,
    /// It loads a page, and not a part of one or a script's data.
    pub is_navigation: bool,
    /// 0 if no response came.
    pub status: u16,
    pub location: Option<Address>,
    pub set_cookies: Vec<SetCookie>,
    /// The Referrer-Policy, in lower case.
    pub policy: Option<String>,
}

impl Exchange {
    /// The parameters of its address and of its body.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, &str)> {
        let body = self.form.iter().flat_map(Params::iter);
        self.url.query.iter().chain(body)
    }

    pub fn sent_cookies(&self) -> impl Iterator<Item = (&str, &str)> {
        self.cookies.iter().flat_map(Params::iter)
    }

    pub fn live_cookies(&self) -> impl Iterator<Item = &SetCookie> {
        self.set_cookies.iter().filter(|it| !it.is_deletion)
    }

    /// Whether its policy shows other sites its whole address.
    pub fn tells_its_address(&self) -> bool {
        matches!(
            self.policy.as_deref(),
            Some("unsafe-url" | "no-referrer-when-downgrade")
        )
    }

    pub fn leads_to(&self, next: &Exchange) -> bool {
        let location = self.location.as_ref();
        location.is_some_and(|to| to.is_page_of(&next.url) && to.query == next.url.query)
    }
}

impl Recording {
    /// `It has 8 requests, to shop.example.`
    pub fn summary(&self, secrets: &Secrets) -> String {
        const MOST_HOSTS: usize = 5;
        let mut hosts: Vec<&str> = Vec::new();
        for exchange in &self.exchanges {
            if hosts.len() <= MOST_HOSTS && !hosts.contains(&exchange.url.host.as_str()) {
                hosts.push(&exchange.url.host);
            }
        }
        let mut named: Vec<String> = hosts.iter().map(|host| secrets.host(host)).collect();
        if let Some(last) = named.get_mut(MOST_HOSTS) {
            *last = "others".into();
        }
        let requests = match self.exchanges.len() {
            0 => "It has no requests.".into(),
            1 => format!("It has 1 request, to {}.", named.join(", ")),
            count => format!("It has {count} requests, to {}.", named.join(", ")),
        };
        requests
            + &self
                .omissions()
                .map_or(String::new(), |it| format!(" {it}"))
    }

    pub fn omissions(&self) -> Option<String> {
        let count = self.unreadable;
        (count > 0).then(|| format!("{count} of its entries could not be read, and were left out."))
    }
}
