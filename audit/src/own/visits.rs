//! One step of a model can be several requests to one host: a login page, its form, and the redirects
//! after it.

use super::expected::Part;
use crate::recording::{Address, Exchange, Params, Recording, SetCookie};
use std::ops::Range;

const LONGEST_VISIT: usize = 10;
/// Each is held against every message of every mapping.
const MOST_STARTS: usize = 300;

/// The requests that load a page or post something.
pub fn steps(recording: &Recording) -> Vec<&Exchange> {
    let answered = recording.exchanges.iter().filter(|it| it.status != 0);
    let mut host = None;
    // What a page posts to other hosts is mostly analytics, and would cut its visit in two.
    let is_step = |it: &&Exchange| it.is_navigation || it.method == "POST";
    let kept = answered.filter(is_step).filter(|it| {
        if it.is_navigation {
            host = Some(&it.url.host);
        }
        host.is_none_or(|host| *host == it.url.host)
    });
    kept.collect()
}

/// Names match whatever their case and punctuation, which a model cannot always write.
pub fn is_same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes()
            .filter(u8::is_ascii_alphanumeric)
            .map(|it| it.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

#[derive(Clone)]
pub struct Visit<'a> {
    steps: &'a [&'a Exchange],
    pub range: Range<usize>,
}

impl<'a> Visit<'a> {
    /// Those that begin near a request with one of these parameters, and whether that was too many.
    pub fn around(steps: &'a [&'a Exchange], names: &[&str]) -> (Vec<Self>, bool) {
        let has_name = |step: &&Exchange| {
            let onward = step
                .location
                .iter()
                .flat_map(|it| it.query.iter().chain(it.fragment.iter()));
            step.parameters()
                .chain(onward)
                .any(|it| names.iter().any(|name| is_same_name(it.0, name)))
        };
        let named: Vec<bool> = steps.iter().map(has_name).collect();
        let is_near = |at: &usize| {
            named[at.saturating_sub(LONGEST_VISIT)..]
                .iter()
                .take(2 * LONGEST_VISIT)
                .any(|it| *it)
        };
        let mut starts = (0..steps.len()).filter(is_near);
        let visits = starts.by_ref().take(MOST_STARTS).flat_map(|start| {
            let ends = (start..steps.len()).take(LONGEST_VISIT);
            let on_host =
                ends.take_while(move |last| steps[*last].url.host == steps[start].url.host);
            on_host.map(move |last| Visit {
                steps,
                range: start..last + 1,
            })
        });
        (visits.collect(), starts.next().is_some())
    }

    pub fn exchanges(&self) -> impl Iterator<Item = &'a Exchange> + use<'a> {
        self.steps[self.range.clone()].iter().copied()
    }

    pub fn first(&self) -> &'a Exchange {
        self.steps[self.range.start]
    }

    pub fn last(&self) -> &'a Exchange {
        self.steps[self.range.end - 1]
    }

    pub fn later(&self) -> impl Iterator<Item = &'a Exchange> + use<'a> {
        self.steps[self.range.end..]
            .iter()
            .copied()
            .take(4 * LONGEST_VISIT)
    }

    /// The form that its last page posts to another host.
    pub fn posted(&self) -> Option<&'a Exchange> {
        let next = self.later().next()?;
        (self.last().status == 200
            && next.method == "POST"
            && next.url.host != self.last().url.host)
            .then_some(next)
    }

    /// Where it sends the browser.
    pub fn onward(&self) -> Option<&'a Address> {
        self.last()
            .location
            .as_ref()
            .or(self.posted().map(|it| &it.url))
    }

    fn lists(&self, part: Part) -> impl Iterator<Item = Option<&'a Params>> + use<'a> {
        let onward = match part {
            Part::OnwardQuery => self.onward().map(|it| Some(&it.query)),
            Part::OnwardFragment => self.onward().map(|it| Some(&it.fragment)),
            Part::OnwardForm => self.posted().map(|it| it.form.as_ref()),
            _ => None,
        };
        // A browser sends no fragment, so most exporters show it only in the redirect before.
        let before = self
            .range
            .start
            .checked_sub(1)
            .and_then(|it| self.steps[it].location.as_ref());
        let inherited = before
            .filter(|_| part == Part::Fragment)
            .map(|it| Some(&it.fragment));
        let own = self.exchanges().filter_map(move |it| match part {
            Part::Query => Some(Some(&it.url.query)),
            Part::Form => Some(it.form.as_ref()),
            Part::Fragment => Some(Some(&it.url.fragment)),
            _ => None,
        });
        own.chain(onward).chain(inherited)
    }

    pub fn parameters(&self, part: Part) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.lists(part).flatten().flat_map(Params::iter)
    }

    pub fn value(&self, part: Part, name: &str) -> Option<&'a str> {
        self.parameters(part)
            .find(|it| is_same_name(it.0, name) && !it.1.is_empty())
            .map(|it| it.1)
    }

    /// Whether the recording would show a parameter of this part. It keeps no page's text, and may lack a body.
    pub fn shows(&self, part: Part) -> bool {
        self.lists(part).all(|it| it.is_some())
    }

    pub fn set_cookies(&self) -> impl Iterator<Item = &'a SetCookie> + use<'a> {
        self.exchanges().flat_map(Exchange::live_cookies)
    }

    pub fn sent_cookies(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        self.exchanges().flat_map(Exchange::sent_cookies)
    }
}
