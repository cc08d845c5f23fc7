//! Hooks by which a component asks the engine, and sees how the work stands.

mod slot;

use crate::{
    App, Checked,
    engine::{Failure, Question, requests::Verify},
    use_app,
};
use mapsynth_core::report::{Partial, Progress};
use mapsynth_worker::protocol::{Request, decode};
use slot::{Order, Slot, use_slot};
use std::{any::Any, rc::Rc};
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Job<R: Request> {
    /// The latest answer. It stays while the next is worked out, and goes if that fails.
    pub answer: Option<Rc<Answer<R>>>,
    pub status: Status,
}

pub struct Answer<R: Request> {
    pub request: R,
    pub value: R::Reply,
    /// What it was asked of. Indexes and places in `value` refer to this model.
    pub model: Rc<Checked>,
    /// From asking to hearing back.
    pub seconds: f64,
}

/// An answer equals only itself, so comparing properties that hold one costs nothing.
impl<R: Request> PartialEq for Answer<R> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

#[derive(Clone, PartialEq)]
pub struct Status {
    pub running: bool,
    pub progress: Option<Progress>,
    /// The last that an unfinished search of the present text has told. It outlives the worker, which Stop ends.
    pub partial: Option<Rc<Partial>>,
    /// The answer belongs to older text, or to an earlier request.
    pub stale: bool,
    /// Why the latest request has no answer.
    pub failure: Option<Failure>,
    pub stop: Callback<()>,
    pub retry: Callback<()>,
}

impl<R: Request> Job<R> {
    pub fn value(&self) -> Option<&R::Reply> {
        self.answer.as_ref().map(|answer| &answer.value)
    }

    /// The reply, only if it is to the present request about the present text.
    pub fn fresh(&self) -> Option<&R::Reply> {
        self.value().filter(|_| !self.status.stale)
    }

    fn new((answer, status): (Option<Rc<dyn Any>>, Status)) -> Self {
        let answer = answer.and_then(|answer| answer.downcast().ok());
        Job { answer, status }
    }
}

/// A context: whether the view that a component is in can be seen. Hidden queries wait.
#[derive(Clone, Copy, PartialEq)]
pub struct Shown(pub bool);

/// Asks now, and again whenever the request or the model changes. `None` asks nothing.
#[hook]
pub fn use_query<R: Request>(request: Option<R>) -> Job<R> {
    let app = use_app();
    use_query_in(&app, request)
}

#[hook]
pub(crate) fn use_query_in<R: Request>(app: &App, request: Option<R>) -> Job<R> {
    Job::new(use_following(app.clone(), request.map(order)))
}

#[hook]
fn use_following(app: App, order: Option<Order>) -> (Option<Rc<dyn Any>>, Status) {
    let slot = use_slot();
    let shown = use_context() != Some(Shown(false));
    let (answer, status) = slot.read(&app, order.as_ref().map(|order| &order.question));
    let answer = answer.filter(|_| order.is_some());
    use_effect(move || {
        if shown {
            slot.follow(&app, order);
        }
        slot.release(&app);
    });
    (answer, status)
}

/// Asks when the callback is called, about the text as it is then.
#[hook]
pub fn use_action<R: Request>() -> (Job<R>, Callback<R>) {
    let app = use_app();
    let slot = use_acting(app.clone());
    let job = Job::new(slot.read(&app, None));
    (
        job,
        Callback::from(move |request| slot.order(order(request))),
    )
}

#[hook]
fn use_acting(app: App) -> Slot {
    let slot = use_slot();
    let released = slot.clone();
    use_effect(move || released.release(&app));
    slot
}

/// The verification of [`App::subject`], which the frame keeps up to date for all views.
#[hook]
pub fn use_verification() -> Job<Verify> {
    use_context().expect("the frame provides the verification")
}

fn order<R: Request>(request: R) -> Order {
    Order {
        question: Question::new(&request),
        read: Rc::new(move |reply, model, seconds| {
            Ok(Rc::new(Answer {
                request: request.clone(),
                value: decode(reply)?,
                model,
                seconds,
            }))
        }),
    }
}
