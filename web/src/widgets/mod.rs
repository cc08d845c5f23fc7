//! Small parts that the frame and the views share. Their styles are in `static/styles/widgets.css`.

mod diagnostics;
mod dialog;
mod icon;
mod outcome;
mod progress;
mod select;
mod subject;
mod words;

pub use diagnostics::Diagnostics;
pub use dialog::Dialog;
pub use icon::Icon;
pub use outcome::{Outcome, Tone};
pub use progress::{JobView, explain};
pub use select::Select;
pub use subject::{SubjectPicker, subject_name};
pub use words::{count, grouped, with_code};
