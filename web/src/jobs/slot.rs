//! The state behind one [`super::Job`]: what was asked of which model, and what came of it.

use super::Status;
use crate::{
    App, Checked, TextState,
    engine::{Engine, Event, Failure, Question, Ticket},
};
use mapsynth_core::report::{Error, Partial, Progress};
use std::{any::Any, cell::RefCell, rc::Rc};
use yew::prelude::*;

/// Makes an `Answer` from a reply, its model and the seconds that it took.
pub(super) type Reader = Rc<dyn Fn(&[u8], Rc<Checked>, f64) -> Result<Rc<dyn Any>, Failure>>;

#[derive(Clone)]
pub(super) struct Order {
    pub question: Question,
    pub read: Reader,
}

struct Settled {
    question: Question,
    model: Option<Rc<Checked>>,
    result: Result<Rc<dyn Any>, Failure>,
}

#[derive(Default)]
struct Work {
    /// An action that waits for the text to be checked.
    pending: Option<Order>,
    latest: Option<(Order, Rc<Checked>)>,
    ticket: Option<Ticket>,
    progress: Option<Progress>,
    partial: Option<Rc<Partial>>,
    outcome: Option<Settled>,
}

#[derive(Clone)]
pub(super) struct Slot {
    state: Rc<RefCell<Work>>,
    redraw: UseForceUpdateHandle,
}

#[hook]
pub(super) fn use_slot() -> Slot {
    let state = use_mut_ref(Work::default);
    let owned = state.clone();
    // The ticket's listener holds the slot, so only this frees them when the component goes.
    use_effect_with((), |()| move || drop(owned.take()));
    Slot {
        state,
        redraw: use_force_update(),
    }
}

impl Slot {
    /// Keeps a query in step with the model. `None` forgets the query and its answer.
    pub(super) fn follow(&self, app: &App, order: Option<Order>) {
        let (Some(order), Some(model)) = (order, &app.model) else {
            if self.state.take().latest.is_some() {
                self.redraw.force_update();
            }
            return;
        };
        let state = self.state.borrow();
        let latest = state.latest.as_ref();
        let is_asked = latest.is_some_and(|(latest, asked_of)| {
            latest.question == order.question && asked_of.sources == model.sources
        });
        drop(state);
        if !is_asked {
            self.start(&app.engine, order, model.clone());
        }
    }

    /// Orders an action. It starts in [`Slot::release`].
    pub(super) fn order(&self, order: Order) {
        self.state.borrow_mut().pending = Some(order);
        self.redraw.force_update();
    }

    /// Starts the pending action once the text is checked: it must never run on older text.
    pub(super) fn release(&self, app: &App) {
        if app.text_state == TextState::Unchecked {
            return;
        }
        let Some(order) = self.state.borrow_mut().pending.take() else {
            return;
        };
        match (&app.model, app.text_state) {
            (Some(model), TextState::Sound) => self.start(&app.engine, order, model.clone()),
            _ => self.settle(order.question, None, Err(Failure::Model)),
        }
    }

    fn start(&self, engine: &Engine, order: Order, model: Rc<Checked>) {
        let began = js_sys::Date::now();
        let latest = (order.clone(), model.clone());
        let slot = self.clone();
        let listener = Callback::from(move |event| match event {
            Event::Progress(progress) => {
                slot.state.borrow_mut().progress = Some(progress);
                slot.redraw.force_update();
            }
            Event::Partial(partial) => {
                let known = slot.state.borrow_mut().partial.take();
                let known = known.map(Rc::unwrap_or_clone).unwrap_or_default();
                slot.state.borrow_mut().partial = Some(known.updated(*partial).into());
                slot.redraw.force_update();
            }
            Event::Done(reply) => {
                let seconds = (js_sys::Date::now() - began) / 1000.0;
                let result = reply.and_then(|bytes| (order.read)(&bytes, model.clone(), seconds));
                slot.settle(order.question.clone(), Some(model.clone()), result);
            }
        });
        let mut state = self.state.borrow_mut();
        state.ticket = Some(engine.send(&latest.1.sources, &latest.0.question, listener));
        (state.latest, state.progress, state.partial) = (Some(latest), None, None);
        self.redraw.force_update();
    }

    fn settle(
        &self,
        question: Question,
        model: Option<Rc<Checked>>,
        result: Result<Rc<dyn Any>, Failure>,
    ) {
        let mut state = self.state.borrow_mut();
        (state.ticket, state.progress) = (None, None);
        state.partial.take_if(|_| result.is_ok());
        state.outcome = Some(Settled {
            question,
            model,
            result,
        });
        self.redraw.force_update();
    }

    fn stop(&self) {
        let mut state = self.state.borrow_mut();
        let running = state
            .ticket
            .take()
            .map(Ticket::stop)
            .and(state.latest.clone());
        let stopped = state.pending.take().or(running.map(|(order, _)| order));
        let model = state.latest.as_ref().map(|(_, model)| model.clone());
        drop(state);
        if let Some(order) = stopped {
            self.settle(order.question, model, Err(Error::Cancelled.into()));
        }
    }

    fn retry(&self) {
        let latest = self.state.borrow().latest.clone();
        if let Some((order, _)) = latest {
            self.order(order);
        }
    }

    /// The latest answer and how it stands. `wanted` is what a query asks now.
    pub(super) fn read(
        &self,
        app: &App,
        wanted: Option<&Question>,
    ) -> (Option<Rc<dyn Any>>, Status) {
        let state = self.state.borrow();
        let running = state.ticket.is_some() || state.pending.is_some();
        let outcome = state.outcome.as_ref();
        let latest = state
            .pending
            .as_ref()
            .or(state.latest.as_ref().map(|(order, _)| order));
        let wanted = wanted.or(latest.map(|order| &order.question));
        let is_stale = |outcome: &Settled| {
            let sources = outcome.model.as_ref().map(|model| &model.sources);
            sources != Some(&app.sources) || wanted != Some(&outcome.question)
        };
        let failure = outcome.and_then(|outcome| outcome.result.clone().err());
        let action = |act: fn(&Slot)| {
            let slot = self.clone();
            Callback::from(move |()| act(&slot))
        };
        let searched = state.latest.as_ref().map(|(_, model)| &model.sources);
        let status = Status {
            running,
            progress: state.progress,
            partial: state
                .partial
                .clone()
                .filter(|_| searched == Some(&app.sources)),
            stale: outcome.is_some_and(|outcome| outcome.result.is_ok() && is_stale(outcome)),
            failure: failure.filter(|_| !running),
            stop: action(Slot::stop),
            retry: action(Slot::retry),
        };
        (
            outcome.and_then(|outcome| outcome.result.clone().ok()),
            status,
        )
    }
}
