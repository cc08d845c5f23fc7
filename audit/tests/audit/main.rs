//! The crate as its users call it, on recordings that `har` makes up.

mod damage;
mod har;
mod own_models;
mod secrets;
mod untidy;
mod verdicts;
