//! The worker's entry points, which `web/glue/workers/engine.ts` calls.

use mapsynth_worker::Session;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "glue:worker")]
extern "C" {
    fn post(message: &[u8]);
    fn seconds() -> f64;
}

/// Faster and smaller than the default one.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();

thread_local! {
    static SESSION: RefCell<Session> = RefCell::new(Session::new(seconds, post));
}

/// Returns `false` if the call needs the rest of the engine.
#[wasm_bindgen(js_name = receiveFirst)]
pub fn receive_first(call: &[u8]) -> bool {
    SESSION.with_borrow_mut(|session| session.receive_first(call))
}

#[cfg(not(feature = "split"))]
#[wasm_bindgen]
pub fn receive(call: &[u8]) {
    receive_any(call);
}

/// The rest of the engine must have arrived.
#[cfg(feature = "split")]
#[wasm_bindgen]
pub fn receive(call: &[u8]) {
    use std::task::{Context, Waker};

    let mut answering = std::pin::pin!(receive_any(call));
    let mut is_done = || {
        answering
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
            .is_ready()
    };
    // The first time, one turn goes to learning that the rest is there.
    assert!(is_done() || is_done(), "the rest of the engine is missing");
}

/// What only this function uses goes into rest.wasm.
#[cfg_attr(feature = "split", wasm_split_helpers::wasm_split(rest))]
fn receive_any(call: &[u8]) {
    SESSION.with_borrow_mut(|session| session.receive(call));
}

pub fn start() {
    // Thrown, the message reaches the page as the worker's `error` event.
    std::panic::set_hook(Box::new(|panic| {
        wasm_bindgen::throw_str(&panic.to_string())
    }));
}
