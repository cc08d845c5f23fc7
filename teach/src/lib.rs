//! Lessons and exercises, and the grading that the playground and the command line share.
//!
//! ```
//! use mapsynth_core::Budget;
//! use mapsynth_teach::{Mark, grade, lesson};
//!
//! let exercise = lesson("labels").expect("the course has it").exercise();
//! let answer = exercise.start.replace("ring() -> pulse(long)", "ring() -> pulse(short)");
//! let mark = |text| grade(&exercise, text, &[], &mut Budget::default()).map(|it| it.mark);
//! assert_eq!(mark(&exercise.start)?, Mark::Fail);
//! assert_eq!(mark(&answer)?, Mark::Pass);
//! # Ok::<(), mapsynth_core::report::Error>(())
//! ```
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod folds;
mod goals;
mod grade;
mod handed_in;
mod lessons;
mod locks;
mod marks;
mod prepare;

pub use folds::{LockedPart, locked_parts};
pub use goals::describe;
pub use grade::{Check, Grade, Mark, grade, grade_document};
pub use handed_in::{answer_in, exercise_in, is_model, read_answer, read_exercise};
pub use lessons::{Lesson, course, lesson};
pub use locks::{broken_rule, can_be_editable, title_of};
pub use marks::{Marked, marks_csv};
pub use prepare::prepare;
