//! One worker and the calls that wait for it. A worker is stopped by ending it; the next call
//! starts another.

use gloo::timers::callback::Timeout;
use js_sys::Uint8Array;
use mapsynth_core::report::{Error, Partial, Progress};
use mapsynth_worker::protocol::{Failure, Lane, Message, decode};
use std::{
    cell::RefCell,
    collections::VecDeque,
    rc::{Rc, Weak},
};
use wasm_bindgen::prelude::*;
use yew::Callback;

#[wasm_bindgen(raw_module = "glue:page")]
extern "C" {
    type EngineWorker;

    #[wasm_bindgen(constructor)]
    fn new(
        lays_out: bool,
        on_message: &Closure<dyn Fn(Vec<u8>)>,
        on_crash: &Closure<dyn Fn(Option<String>)>,
    ) -> EngineWorker;
    #[wasm_bindgen(method)]
    fn post(this: &EngineWorker, call: Uint8Array);
    #[wasm_bindgen(method)]
    fn terminate(this: &EngineWorker);
}

pub enum Event {
    Progress(Progress),
    Partial(Box<Partial>),
    Done(Result<Vec<u8>, Failure>),
}

struct Task {
    id: u64,
    call: Vec<u8>,
    listener: Callback<Event>,
}

struct Calls {
    lane: Lane,
    worker: Option<EngineWorker>,
    running: Option<Task>,
    waiting: VecDeque<Task>,
    next_id: u64,
    /// How long a call that nobody wants any more may run on, before its worker is ended.
    grace_ms: u32,
    grace: Option<Timeout>,
    on_message: Closure<dyn Fn(Vec<u8>)>,
    on_crash: Closure<dyn Fn(Option<String>)>,
}

#[derive(Clone)]
pub(super) struct Queue(Rc<RefCell<Calls>>);

impl Queue {
    pub(super) fn new(lane: Lane) -> Self {
        Queue(Rc::new_cyclic(|state| {
            RefCell::new(Calls {
                lane,
                worker: None,
                running: None,
                waiting: VecDeque::new(),
                next_id: 0,
                // Ending the solver's worker loses the valid set, so that one gets longer.
                grace_ms: if lane == Lane::Solve { 1000 } else { 200 },
                grace: None,
                on_message: handler(state, Queue::receive),
                on_crash: handler(state, |queue, reason: Option<String>| {
                    queue.finish(Err(reason.map_or(Failure::NotLoaded, Failure::Crashed)));
                }),
            })
        }))
    }

    pub(super) fn warm_up(&self) {
        self.0.borrow_mut().worker();
    }

    pub(super) fn push(&self, call: Vec<u8>, listener: Callback<Event>) -> Ticket {
        let mut state = self.0.borrow_mut();
        state.next_id += 1;
        let id = state.next_id;
        state.waiting.push_back(Task { id, call, listener });
        state.start_next();
        Ticket {
            queue: self.clone(),
            id,
            companion: None,
        }
    }

    fn receive(&self, message: Vec<u8>) {
        match decode(&message).unwrap_or_else(Message::Failed) {
            Message::Reply(bytes) => self.finish(Ok(bytes.to_vec())),
            Message::Failed(failure) => self.finish(Err(failure)),
            Message::Progress(progress) => self.pass_on(Event::Progress(progress)),
            Message::Partial(partial) => self.pass_on(Event::Partial(partial)),
        }
    }

    fn pass_on(&self, event: Event) {
        let state = self.0.borrow();
        let listener = state.running.as_ref().map(|task| task.listener.clone());
        drop(state);
        listener.inspect(|listener| listener.emit(event));
    }

    fn finish(&self, result: Result<Vec<u8>, Failure>) {
        let mut state = self.0.borrow_mut();
        // After a limit too: only ending a worker gives back the memory that its search took.
        if let Err(
            Failure::Crashed(_)
            | Failure::NotLoaded
            | Failure::Engine(Error::Cancelled | Error::Limit(_)),
        ) = result
            && let Some(worker) = state.worker.take()
        {
            worker.terminate();
        }
        let task = state.running.take();
        state.grace = None;
        state.start_next();
        drop(state);
        if let Some(task) = task {
            task.listener.emit(Event::Done(result));
        }
    }

    fn cancel_running(&self) {
        self.finish(Err(Error::Cancelled.into()));
    }
}

fn handler<T: wasm_bindgen::convert::FromWasmAbi + 'static>(
    state: &Weak<RefCell<Calls>>,
    handle: fn(&Queue, T),
) -> Closure<dyn Fn(T)> {
    let state = state.clone();
    Closure::new(move |input| {
        if let Some(state) = state.upgrade() {
            handle(&Queue(state), input);
        }
    })
}

impl Calls {
    fn worker(&mut self) -> &EngineWorker {
        let spawn =
            || EngineWorker::new(self.lane == Lane::Layout, &self.on_message, &self.on_crash);
        self.worker.get_or_insert_with(spawn)
    }

    fn start_next(&mut self) {
        if self.running.is_none()
            && let Some(task) = self.waiting.pop_front()
        {
            self.worker().post(task.call.as_slice().into());
            self.running = Some(task);
        }
    }
}

/// A claim on a call's events. Dropping it withdraws the call.
pub struct Ticket {
    queue: Queue,
    id: u64,
    companion: Option<Box<Ticket>>,
}

impl Ticket {
    /// Another worker's call, which ends with this one.
    pub(super) fn with(mut self, companion: Ticket) -> Self {
        self.companion = Some(Box::new(companion));
        self
    }

    /// Withdraws the call with no grace.
    pub fn stop(mut self) {
        if let Some(companion) = self.companion.take() {
            companion.stop();
        }
        if self.silence() {
            self.queue.cancel_running();
        }
    }

    /// Makes sure that no more events come, and says whether the call is running.
    fn silence(&self) -> bool {
        let mut state = self.queue.0.borrow_mut();
        state.waiting.retain(|task| task.id != self.id);
        let running = state.running.as_mut().filter(|task| task.id == self.id);
        running
            .map(|task| task.listener = Callback::noop())
            .is_some()
    }
}

impl Drop for Ticket {
    fn drop(&mut self) {
        if self.silence() {
            let queue = self.queue.clone();
            let mut state = self.queue.0.borrow_mut();
            state.grace = Some(Timeout::new(state.grace_ms, move || queue.cancel_running()));
        }
    }
}
