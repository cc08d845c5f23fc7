//! Turns one stage or reduction off, to measure what it is worth. `scripts/ablate` does so for each.

/// Only a build with the feature `ablation` heeds `MAPSYNTH_WITHOUT`.
#[cfg(feature = "ablation")]
pub fn uses(shortcut: &str) -> bool {
    extern crate std;
    static LEFT_OUT: std::sync::LazyLock<Option<std::string::String>> =
        std::sync::LazyLock::new(|| std::env::var("MAPSYNTH_WITHOUT").ok());
    LEFT_OUT.as_deref() != Some(shortcut)
}

#[cfg(not(feature = "ablation"))]
pub fn uses(_shortcut: &str) -> bool {
    true
}
