//! The course, exercises, and marking.

mod course;
mod earlier_answer;
mod exercise_dialog;
mod exercise_form;
mod hand_in;
mod marking;
mod prose;
mod restart;
mod task;

pub(crate) use course::CourseDialog;
pub(crate) use exercise_dialog::TeachDialog;
pub(crate) use marking::{Marking, MarkingDialog};
pub(crate) use task::TaskPanel;
