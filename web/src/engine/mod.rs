//! The page's side of the workers. Components ask through the hooks of `jobs`; [`Engine::ask`] is for one-off questions.

mod checked;
mod failure;
mod lane;

pub use checked::Checked;
pub use failure::{explain, sentence};
pub use lane::{Event, Ticket};
pub use mapsynth_worker::{protocol::Failure, requests};

use lane::Queue;
use mapsynth_core::report::Error;
use mapsynth_worker::protocol::{Bytes, Call, Lane, Request, Sources, decode, encode};
use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};
use yew::{Callback, platform::pinned::oneshot};

#[derive(Clone, Default)]
pub struct Engine(Rc<RefCell<Vec<(Lane, Queue)>>>);

impl PartialEq for Engine {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// A request, less its type: what handles it is then compiled once, and not for each request.
#[derive(Clone, PartialEq)]
pub struct Question {
    lane: Lane,
    name: &'static str,
    bytes: Vec<u8>,
}

impl Question {
    pub fn new<R: Request>(request: &R) -> Self {
        Question {
            lane: R::LANE,
            name: R::NAME,
            bytes: encode(request),
        }
    }
}

impl Engine {
    /// Dropping the future withdraws the request.
    pub async fn ask<R: Request>(
        &self,
        sources: &Sources,
        request: R,
    ) -> Result<R::Reply, Failure> {
        decode(&self.reply(sources, Question::new(&request)).await?)
    }

    async fn reply(&self, sources: &Sources, question: Question) -> Result<Vec<u8>, Failure> {
        let (sender, receiver) = oneshot::channel();
        let sender = Cell::new(Some(sender));
        let listener = Callback::from(move |event| {
            if let Event::Done(result) = event
                && let Some(sender) = sender.take()
            {
                sender.send(result).ok();
            }
        });
        let _ticket = self.send(sources, &question, listener);
        receiver.await.unwrap_or(Err(Error::Cancelled.into()))
    }

    /// Starts a lane's worker ahead of its first request.
    pub(crate) fn warm_up(&self, lane: Lane) {
        self.queue(lane).warm_up();
    }

    pub fn send(
        &self,
        sources: &Sources,
        question: &Question,
        listener: Callback<Event>,
    ) -> Ticket {
        let call: Call<&Sources, _> = (sources, question.name, Bytes(&question.bytes));
        let ticket = self
            .queue(question.lane)
            .push(encode(&call), listener.clone());
        if question.name != requests::Solve::NAME {
            return ticket;
        }
        let forerunner = Callback::from(move |event| {
            if matches!(event, Event::Partial(_)) {
                listener.emit(event);
            }
        });
        ticket.with(self.send(sources, &Question::new(&requests::FindBest {}), forerunner))
    }

    fn queue(&self, lane: Lane) -> Queue {
        let mut queues = self.0.borrow_mut();
        if let Some((_, queue)) = queues.iter().find(|(known, _)| *known == lane) {
            return queue.clone();
        }
        let queue = Queue::new(lane);
        queues.push((lane, queue.clone()));
        queue
    }
}
