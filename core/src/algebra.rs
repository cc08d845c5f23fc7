//! The algebra of the paper's section "Mapping Composition", written as it stands there.
//!
//! It is far too slow for real models: it is the reference that the engine is tested against.
//! One slip is mended. Where the paper asks that `e ∩ αP` is an event of `P`, it may also be
//! empty, or no process could move alone.
//!
//! ```
//! use mapsynth_core::algebra::Process;
//!
//! let design = Process::new(["a"], [vec![["a"].into()]]);
//! let platform = Process::new(["x"], [vec![["x"].into()]]);
//! let both = design.mapping_composition(&platform, &[("a", "x")].into());
//! assert!(both.has_trace(&[["a", "x"].into()]));
//! assert!(both.has_trace(&[["x"].into()]));
//! assert!(!both.has_trace(&[["a"].into()]));
//! ```

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{rc::Rc, vec, vec::Vec};

/// A finite, non-empty set of labels.
pub type Event<L> = BTreeSet<L>;
/// A finite sequence of events.
pub type Trace<L> = Vec<Event<L>>;
/// A partial function from labels to labels.
pub type Mapping<L> = BTreeMap<L, L>;

/// `t ↾ A`: each event keeps its labels in `onto`, and one that has none there is left out.
pub fn project<L: Ord + Clone>(trace: &[Event<L>], onto: &BTreeSet<L>) -> Trace<L> {
    let parts = trace.iter().map(|event| event & onto);
    parts.filter(|part| !part.is_empty()).collect()
}

/// An alphabet, the events that may happen, and a prefix-closed set of traces.
#[derive(Clone, Debug)]
pub struct Process<L> {
    alphabet: BTreeSet<L>,
    events: BTreeSet<Event<L>>,
    traces: Rc<Traces<L>>,
}

/// Of these, a process has those that consist of its events.
#[derive(Debug)]
enum Traces<L> {
    Listed(BTreeSet<Trace<L>>),
    /// Those whose projections are traces of the two.
    Shared(Process<L>, Process<L>),
}

impl<L: Ord + Clone> Process<L> {
    /// The process with these traces and all their prefixes. Their labels join its alphabet, and
    /// an empty set in a trace, which is no event, is left out.
    pub fn new(
        alphabet: impl IntoIterator<Item = L>,
        traces: impl IntoIterator<Item = Trace<L>>,
    ) -> Self {
        let mut closed = BTreeSet::from([Vec::new()]);
        for mut trace in traces {
            trace.retain(|event| !event.is_empty());
            while closed.insert(trace.clone()) {
                trace.pop();
            }
        }
        let events: BTreeSet<Event<L>> = closed.iter().flatten().cloned().collect();
        let labels = events.iter().flatten().cloned();
        Process {
            alphabet: alphabet.into_iter().chain(labels).collect(),
            events,
            traces: Rc::new(Traces::Listed(closed)),
        }
    }

    pub fn alphabet(&self) -> &BTreeSet<L> {
        &self.alphabet
    }

    pub fn events(&self) -> &BTreeSet<Event<L>> {
        &self.events
    }

    /// `t ∈ traces(P)`. For a composition this is the second line of Def. 1 and of Def. 2.
    pub fn has_trace(&self, trace: &[Event<L>]) -> bool {
        trace.iter().all(|event| self.events.contains(event))
            && match &*self.traces {
                Traces::Listed(traces) => traces.contains(trace),
                Traces::Shared(p, q) => {
                    p.has_trace(&project(trace, &p.alphabet))
                        && q.has_trace(&project(trace, &q.alphabet))
                }
            }
    }

    /// Its traces of at most `length` events.
    pub fn traces_up_to(&self, length: usize) -> BTreeSet<Trace<L>> {
        let (mut found, mut open) = (BTreeSet::new(), vec![Vec::new()]);
        while let Some(trace) = open.pop() {
            for event in self.events.iter().filter(|_| trace.len() < length) {
                let longer = [&trace[..], core::slice::from_ref(event)].concat();
                open.extend(self.has_trace(&longer).then_some(longer));
            }
            found.insert(trace);
        }
        found
    }

    /// `P ∥ Q`: Def. 1.
    pub fn parallel_composition(&self, other: &Self) -> Self {
        self.compose(other, |event| cond(event, &self.alphabet, &other.alphabet))
    }

    /// `P ∥ₘ Q`: Def. 2. A label whose image is in neither alphabet never happens.
    pub fn mapping_composition(&self, other: &Self, mapping: &Mapping<L>) -> Self {
        self.compose(other, |event| {
            cond_prime(event, &self.alphabet, &other.alphabet, mapping) && condmap(event, mapping)
        })
    }

    /// The same process with only the events that `allows` accepts.
    pub fn restricted(mut self, allows: impl Fn(&Event<L>) -> bool) -> Self {
        self.events.retain(allows);
        self
    }

    /// The first line of both definitions. An event is the union of its parts in the two
    /// alphabets, so only unions need to be tried.
    fn compose(&self, other: &Self, condition: impl Fn(&Event<L>) -> bool) -> Self {
        let (idle, mut events) = (Event::new(), BTreeSet::new());
        for p in self.events.iter().chain([&idle]) {
            for q in other.events.iter().chain([&idle]) {
                let event = p | q;
                if !event.is_empty()
                    && self.allows_its_part(&event)
                    && other.allows_its_part(&event)
                    && condition(&event)
                {
                    events.insert(event);
                }
            }
        }
        Process {
            alphabet: &self.alphabet | &other.alphabet,
            events,
            traces: Rc::new(Traces::Shared(self.clone(), other.clone())),
        }
    }

    fn allows_its_part(&self, event: &Event<L>) -> bool {
        let part = event & &self.alphabet;
        part.is_empty() || self.events.contains(&part)
    }
}

/// Cond. 1: the event belongs to one process alone, or has a label that they share.
fn cond<L: Ord>(event: &Event<L>, p: &BTreeSet<L>, q: &BTreeSet<L>) -> bool {
    event.iter().all(|a| p.contains(a) && !q.contains(a))
        || event.iter().all(|a| q.contains(a) && !p.contains(a))
        || event.iter().any(|a| p.contains(a) && q.contains(a))
}

/// `cond'`: or else it has a label of each, and one is mapped to the other.
fn cond_prime<L: Ord>(event: &Event<L>, p: &BTreeSet<L>, q: &BTreeSet<L>, m: &Mapping<L>) -> bool {
    cond(event, p, q)
        || event.intersection(p).any(|a| {
            event
                .intersection(q)
                .any(|b| m.get(a) == Some(b) || m.get(b) == Some(a))
        })
}

/// Each label comes with its image.
fn condmap<L: Ord>(event: &Event<L>, m: &Mapping<L>) -> bool {
    event
        .iter()
        .all(|a| m.get(a).is_none_or(|b| event.contains(b)))
}
