//! The worker as a program, which only a browser can run.

#[cfg(target_family = "wasm")]
mod entry;

fn main() {
    #[cfg(target_family = "wasm")]
    entry::start();
}
