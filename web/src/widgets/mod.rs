//! Small parts that the frame and the views share. Their styles are in `static/styles/widgets.css`.

mod copy;
mod diagnostics;
mod dialog;
mod files;
mod guide;
mod icon;
mod notation;
mod outcome;
mod partial;
mod progress;
mod select;
mod subject;
mod table;
mod words;

pub use copy::{CopyField, write_to_clipboard};
pub use diagnostics::Diagnostics;
pub use dialog::Dialog;
pub use files::{file_button, files_in};
pub use guide::rendered_guide;
pub use icon::Icon;
pub use mapsynth_text::numbers::{count, grouped};
pub use notation::notation;
pub use outcome::{Outcome, Tone};
pub use progress::JobView;
pub use select::Select;
pub use subject::{SubjectPicker, comparison_picker, subject_name};
pub use table::table;
pub use words::with_code;
