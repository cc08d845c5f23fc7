//! The worker's entry points, which `web/glue/workers/engine.ts` calls.

use mapsynth_worker::Session;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "glue:worker")]
extern "C" {
    fn post(message: &[u8]);
    fn seconds() -> f64;
}

thread_local! {
    static SESSION: RefCell<Session> = RefCell::new(Session::new(seconds, post));
}

#[wasm_bindgen]
pub fn receive(call: &[u8]) {
    SESSION.with_borrow_mut(|session| session.receive(call));
}

fn main() {
    // Thrown, the message reaches the page as the worker's `error` event.
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}
