//! Finds the visit that each message of a mapping is, for each login in a recording.

use super::expected::Expected;
use super::fit::{Bindings, Departure, Fit};
use super::visits::Visit;
use crate::recording::{Exchange, Recording, Secrets};
use std::cmp::Reverse;

const MOST_LOGINS: usize = 10;

pub struct Matching<'a> {
    pub expected: &'a Expected,
    /// Each login's messages in the order of time. There is at least one list, which may be empty.
    pub logins: Vec<Vec<Fit<'a>>>,
    has_more: bool,
}

/// Takes the surest pair first, as what it shows of hosts and values helps to place the others.
fn login<'a>(expected: &'a Expected, visits: &[Visit<'a>], recording: &Recording) -> Vec<Fit<'a>> {
    let (mut fits, mut known): (Vec<Fit>, _) = (Vec::new(), Bindings::default());
    loop {
        let left = expected
            .messages
            .iter()
            .filter(|it| fits.iter().all(|fit| fit.message.event != it.event));
        let pairs = left.flat_map(|message| {
            visits
                .iter()
                .filter_map(|it| Fit::of(message, it.clone(), &known, recording))
        });
        let plausible = pairs.filter(|it| it.names > 0 || it.is_recognized && !fits.is_empty());
        let distance = |fit: &Fit| {
            fits.iter()
                .map(|it| it.visit.range.start.abs_diff(fit.visit.range.start))
                .min()
        };
        // What has no parameter to tell it by must at least be a request of its own.
        let is_own = |fit: &Fit| {
            fit.names > 0
                || fits
                    .iter()
                    .all(|it| !it.visit.range.contains(&fit.visit.range.start))
        };
        let Some(best) =
            plausible.min_by_key(|it| (!is_own(it), Reverse(it.score()), distance(it)))
        else {
            break;
        };
        known = best.bindings.clone();
        fits.push(best);
    }
    fits.sort_by_key(|it| {
        (
            it.visit.range.end,
            it.message.field("location.host").is_some(),
        )
    });
    // Values come from earlier messages, so each is compared again in that order.
    known = Bindings {
        hosts: known.hosts,
        ..Bindings::default()
    };
    let ends: Vec<usize> = fits.iter().map(|it| it.visit.range.end).collect();
    for fit in &mut fits {
        if let Some(again) = Fit::of(fit.message, fit.visit.clone(), &known, recording) {
            known = again.bindings.clone();
            *fit = again;
        }
        // Where one request does two steps, its response is that of the second.
        if fit.message.field("location.host").is_none()
            && ends.iter().filter(|it| **it == fit.visit.range.end).count() > 1
        {
            fit.departures.retain(|it| it.field != "status");
        }
    }
    fits
}

impl<'a> Matching<'a> {
    pub fn of(expected: &'a Expected, steps: &'a [&'a Exchange], recording: &Recording) -> Self {
        let fields = expected.messages.iter().flat_map(|it| &it.fields);
        let names = once_each(fields.filter_map(|it| Some(it.place()?.1)));
        let (mut visits, is_cut) = Visit::around(steps, &names);
        let mut logins = vec![login(expected, &visits, recording)];
        let named = |fits: &[Fit]| fits.iter().filter(|it| it.names > 0).count();
        while let Some(last) = logins
            .last()
            .filter(|it| !it.is_empty() && logins.len() <= MOST_LOGINS)
        {
            let is_apart = |visit: &Visit, fit: &Fit| {
                visit.range.end <= fit.visit.range.start || fit.visit.range.end <= visit.range.start
            };
            visits.retain(|visit| last.iter().all(|fit| is_apart(visit, fit)));
            let next = login(expected, &visits, recording);
            // A user who is logged in at her provider skips its form.
            if named(&next)
                < named(&logins[0])
                    .saturating_sub(1)
                    .max(2)
                    .min(named(&logins[0]))
            {
                break;
            }
            logins.push(next);
        }
        let has_more = is_cut || logins.len() > MOST_LOGINS;
        logins.truncate(MOST_LOGINS);
        Matching {
            expected,
            logins,
            has_more,
        }
    }

    pub fn is_found(&self) -> bool {
        !self.logins[0].is_empty()
    }

    pub fn fits(&self) -> impl Iterator<Item = &Fit<'a>> {
        self.logins.iter().flatten()
    }

    pub fn missing(&self) -> Vec<&'a str> {
        let events = self.expected.messages.iter().map(|it| it.event.as_str());
        let mut missing: Vec<&str> = events
            .filter(|event| self.fits().all(|it| it.message.event != *event))
            .collect();
        missing.dedup();
        missing
    }

    /// The smaller, the closer the recording is to this mapping.
    pub fn distance(&self) -> (usize, usize) {
        (
            self.missing().len(),
            self.fits().map(|it| it.departures.len()).sum(),
        )
    }

    pub fn messages(&self, secrets: &Secrets) -> Vec<String> {
        let line = |fit: &Fit| {
            let (request, count) = (fit.main_request(), fit.visit.range.len());
            let more = if count > 1 {
                format!(" ({count} requests)")
            } else {
                String::new()
            };
            let (event, page) = (&fit.message.event, secrets.page(&request.url));
            format!(
                "{event}: {} {}://{page} → {}{more}",
                request.method,
                request.url.scheme(),
                fit.visit.last().status
            )
        };
        once_each(self.fits().map(line))
    }

    pub fn departures(&self, secrets: &Secrets) -> Vec<String> {
        let line = |fit: &Fit, departure: &Departure| {
            let field = fit
                .message
                .field(&departure.field)
                .or(fit.message.field(&format!("{}.value", departure.field)));
            let expected = field.map_or("nothing".into(), |it| format!("`{}`", it.filling));
            let found = departure
                .found
                .replace("{}", &secrets.name(departure.about));
            format!(
                "`{}.{}`: the mapping has {expected}, and the recording {found}.",
                fit.message.event, departure.field
            )
        };
        once_each(
            self.fits()
                .flat_map(|fit| fit.departures.iter().map(move |it| line(fit, it))),
        )
    }

    pub fn unknowns(&self, recording: &Recording) -> Vec<String> {
        let fields = self.fits().flat_map(|fit| {
            fit.unknown
                .iter()
                .map(|it| format!("`{}.{it}`", fit.message.event))
        });
        let (fields, mut notes) = (once_each(fields), Vec::new());
        if !recording.shows_sent_cookies || !recording.shows_set_cookies {
            notes.push("The cookies are unknown: the recording leaves them out, as Chrome's export does by default.".into());
        }
        if !fields.is_empty() {
            notes.push(format!(
                "Not compared, as the recording does not show them: {}.",
                fields.join(", ")
            ));
        }
        if !self.expected.unseen.is_empty() {
            notes.push(format!(
                "Not compared, as servers send them: `{}`.",
                self.expected.unseen.join("`, `")
            ));
        }
        if self.has_more {
            notes.push("The recording is so long that only its first logins are compared.".into());
        }
        notes
    }
}

pub fn once_each<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
