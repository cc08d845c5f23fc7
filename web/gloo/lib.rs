//! The parts of gloo that the playground uses. `Cargo.toml` says why.

pub use {
    gloo_console as console, gloo_events as events, gloo_file as file, gloo_timers as timers,
    gloo_utils as utils,
};
