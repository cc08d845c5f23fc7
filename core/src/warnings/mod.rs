//! Every warning: its name, what it says, and how to mend it. docs/warnings.md lists them.
//!
//! Whoever has the facts calls the warning's function, and nothing else makes a warning. A name is
//! the `name` of the JSON and never changes, so code matches on it, and not on a message.

/// Declares `fn NAME(span, ARGUMENTS…) -> Problem` and `NAME::NAME` for each warning. Its two
/// strings, the message and the help, are formats over the arguments.
macro_rules! warnings {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),*): $message:literal, $help:literal;)*) => {
        $(
            $(#[$doc])*
            pub fn $name(
                span: crate::text::source::Span,
                $($argument: impl core::fmt::Display),*
            ) -> crate::text::source::Problem {
                super::warning($name::NAME, span, alloc::format!($message), alloc::format!($help))
            }

            pub mod $name {
                pub const NAME: &str = stringify!($name);
            }
        )*
    };
}

mod mappings;
mod runs;
mod spaces;
mod text;

pub use mappings::*;
pub use runs::*;
pub use spaces::*;
pub use text::*;

use crate::report::{Diagnostic, Severity};
use crate::text::source::{Problem, Span};
use alloc::{format, string::String, vec::Vec};

fn warning(name: &'static str, span: Span, message: String, help: String) -> Problem {
    Problem {
        severity: Severity::Warning,
        name: Some(name),
        span,
        message,
        help: Some(help),
    }
}

impl Diagnostic {
    pub(crate) fn is(&self, name: &str) -> bool {
        self.name.as_deref() == Some(name)
    }
}

/// Adds the warnings that are not there yet.
pub fn merge(warnings: &mut Vec<Diagnostic>, more: impl IntoIterator<Item = Diagnostic>) {
    for warning in more {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}

/// Adds what only the verification of one mapping found, and says which mapping that was.
pub fn merge_about(warnings: &mut Vec<Diagnostic>, mapping: &str, found: Vec<Diagnostic>) {
    for mut warning in found {
        if !warnings.contains(&warning) {
            warning.message = format!("under {mapping}, {}", warning.message);
            warnings.push(warning);
        }
    }
}
