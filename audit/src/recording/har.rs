//! The HTTP Archive format, as exporters really write it. Bodies of responses are skipped unread.

use super::{Address, Exchange, Params, Recording, SameSite, SetCookie, cookies, time};
use crate::MAX_BYTES;
use percent_encoding::percent_decode_str;
use serde::Deserialize;
use serde_json::{Value, error::Category, value::RawValue};
use std::borrow::Cow;

/// A larger body is an upload, and no login.
const LARGEST_FORM: usize = 256 << 10;

#[derive(Deserialize)]
struct File<'a> {
    #[serde(borrow)]
    log: Log<'a>,
}

/// Entries are read one by one, so that an odd one does not spoil the rest.
#[derive(Deserialize)]
struct Log<'a> {
    #[serde(borrow)]
    entries: Vec<&'a RawValue>,
}

/// A field that should be a string. Exporters also leave it out, or write `null` or a number.
#[derive(Clone, Copy, Default, Deserialize)]
struct Text<'a>(#[serde(borrow)] Option<&'a RawValue>);

impl<'a> Text<'a> {
    fn get(self) -> Cow<'a, str> {
        let raw = self.0.map_or("", RawValue::get);
        match raw.strip_prefix('"').and_then(|it| it.strip_suffix('"')) {
            Some(inner) if inner.contains('\\') => {
                serde_json::from_str(raw).map_or(inner.into(), Cow::Owned)
            }
            inner => inner.unwrap_or(raw).into(),
        }
    }
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
struct Entry<'a> {
    started_date_time: Text<'a>,
    #[serde(rename = "_resourceType")]
    resource_type: Text<'a>,
    request: Message<'a>,
    response: Option<Message<'a>>,
}

/// A request or a response.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
struct Message<'a> {
    method: Text<'a>,
    url: Text<'a>,
    status: Text<'a>,
    #[serde(rename = "redirectURL")]
    redirect_url: Text<'a>,
    headers: Option<Vec<Pair<'a>>>,
    cookies: Option<Vec<Pair<'a>>>,
    post_data: Option<Body<'a>>,
}

/// A header, a cookie or a parameter.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", bound(deserialize = "'de: 'a"))]
struct Pair<'a> {
    name: Text<'a>,
    value: Text<'a>,
    same_site: Text<'a>,
    secure: Text<'a>,
    http_only: Text<'a>,
    expires: Text<'a>,
}

#[derive(Default, Deserialize)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Body<'a> {
    text: Text<'a>,
    params: Option<Vec<Pair<'a>>>,
}

fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes
            .chunks_exact(2)
            .map(|it| unit([it[0], it[1]]))
            .collect();
        Cow::Owned(String::from_utf16_lossy(&units))
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => {
            str::from_utf8(rest).map_or_else(|_| String::from_utf8_lossy(rest), Cow::Borrowed)
        }
    }
}

/// Whether a file that begins with these bytes is a recording, and so must not be opened as a model.
pub fn is_recording(beginning: &[u8]) -> bool {
    let text = decoded(&beginning[..beginning.len().min(1024)]);
    text.trim_start().starts_with('{') && text.contains("\"log\"")
}

impl Recording {
    /// The error is a sentence that quotes nothing of the file.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        if bytes.len() > MAX_BYTES {
            return Err(format!(
                "the file is larger than {} MiB, the most that a recording may be.",
                MAX_BYTES >> 20
            ));
        }
        let text = decoded(bytes);
        let file: File = serde_json::from_str(&text).map_err(|error| {
            let place = format!("line {}, column {}", error.line(), error.column());
            match error.classify() {
                _ if text.trim().is_empty() => "the file is empty.".into(),
                _ if text.starts_with("PK") => {
                    "the file is a ZIP archive, and no HAR: unpack it first.".into()
                }
                Category::Eof => format!("the file is no whole HAR: it breaks off at {place}."),
                Category::Data => "the file is no HAR: it has no list `log.entries`.".into(),
                _ => format!("the file is no HAR: it is not JSON at {place}."),
            }
        })?;
        let (mut timed, mut unreadable) = (Vec::new(), 0);
        for raw in file.log.entries {
            match serde_json::from_str::<Entry>(raw.get()) {
                Ok(entry) if entry.request.url.0.is_some() => {
                    // An entry without a time stays behind the one before it.
                    let before = timed.last().and_then(|it: &(Option<i64>, _)| it.0);
                    let now = time::of_entry(&entry.started_date_time.get()).or(before);
                    timed.extend(entry.exchange(now).map(|exchange| (now, exchange)));
                }
                _ => unreadable += 1,
            }
        }
        timed.sort_by_key(|it| it.0);
        timed
            .chunk_by_mut(|a, b| a.0 == b.0 && a.0.is_some())
            .for_each(put_redirects_first);
        let exchanges: Vec<Exchange> = timed.into_iter().map(|it| it.1).collect();
        Ok(Recording {
            shows_sent_cookies: exchanges
                .iter()
                .any(|it| it.sent_cookies().next().is_some()),
            shows_set_cookies: exchanges.iter().any(|it| !it.set_cookies.is_empty()),
            exchanges,
            unreadable,
        })
    }
}

/// A redirect and the request that follows it can begin in the same millisecond.
fn put_redirects_first(tied: &mut [(Option<i64>, Exchange)]) {
    const LONGEST_CHAIN: usize = 8;
    if tied.len() > LONGEST_CHAIN {
        return;
    }
    for at in 0..tied.len() {
        let rest = &mut tied[at..];
        let is_led_to = |it: &Exchange| rest.iter().any(|other| other.1.leads_to(it));
        let first = rest.iter().position(|it| !is_led_to(&it.1));
        rest[..=first.unwrap_or(0)].rotate_right(1);
    }
}

impl<'a> Message<'a> {
    fn headers(&self, name: &'static str) -> impl Iterator<Item = Cow<'a, str>> {
        let headers = self.headers.iter().flatten();
        headers
            .filter(move |it| it.name.get().eq_ignore_ascii_case(name))
            .map(|it| it.value.get())
    }

    fn header(&self, name: &'static str) -> Option<Cow<'a, str>> {
        self.headers(name).last()
    }

    fn sent_cookies(&self) -> Option<Params> {
        let mut pairs = Vec::new();
        self.headers("cookie")
            .for_each(|header| pairs.extend(cookies::sent(&header)));
        if pairs.is_empty() {
            let listed = self.cookies.iter().flatten();
            pairs.extend(listed.map(|it| (it.name.get().into(), it.value.get().into())));
        }
        let has_headers = self.headers.as_ref().is_some_and(|it| !it.is_empty());
        (has_headers || !pairs.is_empty()).then_some(Params(pairs))
    }

    fn set_cookies(&self, now: Option<i64>) -> Vec<SetCookie> {
        let mut set = Vec::new();
        self.headers("set-cookie")
            .for_each(|header| set.extend(cookies::set(&header, now)));
        if set.is_empty() {
            set.extend(self.cookies.iter().flatten().map(|it| SetCookie {
                name: it.name.get().into(),
                value: it.value.get().into(),
                same_site: SameSite::parse(&it.same_site.get()),
                is_secure: it.secure.get() == "true",
                is_http_only: it.http_only.get() == "true",
                is_deletion: it.value.get().is_empty()
                    || time::of_entry(&it.expires.get()).is_some_and(|end| Some(end) < now),
            }));
        }
        set
    }
}

impl Body<'_> {
    fn form(&self) -> Option<Params> {
        let text = self.text.get();
        if text.len() > LARGEST_FORM {
            return Some(Params::default());
        }
        if let Ok(json @ Value::Object(_)) = serde_json::from_str(&text) {
            return Some(Params::of_json(&json));
        }
        let listed = self.params.as_deref().unwrap_or_default();
        if !text.is_empty() && !text.starts_with("--") {
            return Some(Params::parse(&text));
        }
        // Chrome lists them still encoded.
        let plain = |text: Text| {
            percent_decode_str(&text.get())
                .decode_utf8_lossy()
                .into_owned()
        };
        (!listed.is_empty()).then(|| {
            Params(
                listed
                    .iter()
                    .map(|it| (plain(it.name), plain(it.value)))
                    .collect(),
            )
        })
    }
}

impl Params {
    /// The strings of a JSON object at any depth, each by its own key.
    pub fn of_json(json: &Value) -> Self {
        let (mut pairs, mut open) = (Vec::new(), vec![json]);
        while let Some(object) = open.pop() {
            for (name, value) in object.as_object().into_iter().flatten() {
                match value.as_str() {
                    Some(text) => pairs.push((name.clone(), text.into())),
                    None => open.push(value),
                }
            }
        }
        Params(pairs)
    }

    /// The claims of a JSON Web Token. Its signature is not looked at.
    pub fn of_jwt(token: &str) -> Option<Self> {
        let claims = super::randomness::base64_text(token.split('.').nth(1)?)?;
        Some(Self::of_json(&serde_json::from_str(&claims).ok()?))
    }
}

impl Entry<'_> {
    /// `None` for an address such as `data:`, which reaches no server.
    fn exchange(self, now: Option<i64>) -> Option<Exchange> {
        const METHODS: [&str; 7] = ["GET", "POST", "HEAD", "PUT", "PATCH", "DELETE", "OPTIONS"];
        let (request, response) = (&self.request, self.response.unwrap_or_default());
        let url = Address::parse(&request.url.get())?;
        let method = METHODS
            .into_iter()
            .find(|it| request.method.get().eq_ignore_ascii_case(it));
        let status = response
            .status
            .get()
            .parse()
            .ok()
            .filter(|it| (100..600).contains(it))
            .unwrap_or(0);
        let location = response
            .header("location")
            .unwrap_or_else(|| response.redirect_url.get());
        let is_navigation = match (request.header("sec-fetch-mode"), self.resource_type.get()) {
            (Some(mode), _) => mode == "navigate",
            (_, kind) if !kind.is_empty() => kind.eq_ignore_ascii_case("document"),
            _ => request
                .header("accept")
                .is_none_or(|it| it.contains("html")),
        };
        let form = request.post_data.as_ref().and_then(Body::form);
        let has_body =
            method == Some("POST") && request.header("content-length").is_none_or(|it| it != "0");
        // A browser takes the last policy of a list.
        let last = |list: Cow<str>| {
            list.rsplit([',', '\n'])
                .next()
                .map(|it| it.trim().to_ascii_lowercase())
        };
        Some(Exchange {
            method: method.unwrap_or("OTHER"),
            form: form.or_else(|| (!has_body).then(Params::default)),
            cookies: request.sent_cookies(),
            referer: request.header("referer").map(Cow::into_owned),
            is_navigation,
            status,
            location: url
                .join(&location)
                .filter(|_| matches!(status, 301..=303 | 307 | 308)),
            set_cookies: response.set_cookies(now),
            policy: response.header("referrer-policy").and_then(last),
            url,
        })
    }
}
