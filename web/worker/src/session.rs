//! What a worker keeps between requests: all that it has worked out about the latest sources.

use crate::{
    protocol::{Call, Failure, Message, Sources, decode, encode, unreadable},
    requests::{self, Replier},
};
use mapsynth_core::{
    Budget, Model, Solutions,
    report::{Error, Synthesis},
};

const SECONDS_BETWEEN_PROGRESS: f64 = 0.08;
/// Less than the command line allows: a browser may end a whole tab that takes too much.
const MEMORY_BYTES: u64 = 512 << 20;

/// Those of one synthesis, which share that memory.
const WORKERS: usize = 2;

pub struct Session {
    sources: Sources,
    model: Option<Model>,
    solutions: Option<Solutions>,
    clock: fn() -> f64,
    post: fn(&[u8]),
}

impl Session {
    /// `clock` gives seconds, and `post` sends an encoded [`Message`] to the page.
    pub fn new(clock: fn() -> f64, post: fn(&[u8])) -> Self {
        Session {
            sources: Sources::default(),
            model: None,
            solutions: None,
            clock,
            post,
        }
    }

    /// Answers an encoded [`Call`].
    pub fn receive(&mut self, call: &[u8]) {
        if !self.receive_by(requests::replier, call) {
            self.send(Err(unreadable()));
        }
    }

    /// Answers a call only if the page's first result may need it, and returns whether it did.
    pub fn receive_first(&mut self, call: &[u8]) -> bool {
        self.receive_by(requests::first_replier, call)
    }

    fn receive_by(&mut self, replier: fn(&str) -> Option<Replier>, call: &[u8]) -> bool {
        let Ok((sources, name, request)) = decode::<Call<Sources>>(call) else {
            return false;
        };
        let Some(reply) = replier(name) else {
            return false;
        };
        if sources != self.sources {
            (self.sources, self.model, self.solutions) = (sources, None, None);
        }
        let reply = reply(request, self);
        self.send(reply);
        true
    }

    fn send(&self, reply: Result<Vec<u8>, Failure>) {
        (self.post)(&encode(&match &reply {
            Ok(bytes) => Message::Reply(bytes),
            Err(failure) => Message::Failed(failure.clone()),
        }));
    }

    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn model(&mut self) -> Result<Model, Failure> {
        if self.model.is_none() {
            self.model = Model::parse(&self.sources.text, &self.sources.libraries()).ok();
        }
        self.model.clone().ok_or(Failure::Model)
    }

    /// Asks the valid set, which is searched for the first time that it is needed.
    pub(crate) fn solved<T>(
        &mut self,
        ask: impl FnOnce(&mut Solutions, &mut Budget) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let mut budget = self.budget();
        let solutions = match self.solutions.take() {
            Some(solutions) => solutions,
            None => self.model()?.solve(&mut budget)?,
        };
        Ok(ask(self.solutions.insert(solutions), &mut budget)?)
    }

    /// Another worker looks for the best mapping meanwhile, so this one counts first. It looks for the
    /// best itself only if the count fails.
    pub(crate) fn surveyed(&mut self, constraints: usize) -> Result<Synthesis, Failure> {
        if self.solutions.is_some() {
            return self.solved(|set, budget| set.synthesis(constraints, budget));
        }
        let (synthesis, solutions) = self
            .model()?
            .survey(constraints, &mut self.shared_budget())?;
        self.solutions = solutions;
        Ok(synthesis)
    }

    /// For one of the workers of a synthesis.
    pub(crate) fn shared_budget(&self) -> Budget<'static> {
        self.budget().with_bytes(MEMORY_BYTES / WORKERS as u64)
    }

    /// It never cancels: a busy worker hears no message, so the page stops one by ending it.
    pub(crate) fn budget<'a>(&self) -> Budget<'a> {
        let (clock, post) = (self.clock, self.post);
        let mut last = clock();
        let budget = Budget::default().with_bytes(MEMORY_BYTES).with_clock(clock);
        let budget =
            budget.with_partial(move |partial| post(&encode(&Message::Partial(partial.into()))));
        budget.with_progress(move |progress| {
            if clock() - last >= SECONDS_BETWEEN_PROGRESS {
                last = clock();
                post(&encode(&Message::Progress(progress)));
            }
            true
        })
    }
}
