//! Turns a teacher's model into an exercise.

use crate::{Grade, grade, title_of};
use mapsynth_core::report::Error;
use mapsynth_core::{Budget, Library, editor};
use mapsynth_share::Exercise;

/// Takes the declarations of `left_out`, which would give the answer away, from the exercise's
/// model. Also gives the grade of that model as it then stands.
pub fn prepare(
    mut exercise: Exercise,
    left_out: &[String],
    libraries: &[Library],
    budget: &mut Budget,
) -> Result<(Exercise, Grade), Error> {
    let source = std::mem::take(&mut exercise.start);
    let (mut copied, mut previous) = (0, 0);
    for item in editor::declarations(&source) {
        if left_out.contains(&title_of(&item)) {
            exercise.start += &source[copied..previous];
            exercise.start += without_last_comment(&source[previous..item.start]).trim_end();
            // What is kept may end in a comment, which must not swallow what follows.
            let rest = source[item.end..].split('\n').next().unwrap_or_default();
            copied = item.end;
            if rest.trim_start().starts_with("//") {
                copied += rest.len();
            } else if !rest.trim().is_empty() {
                exercise.start.push('\n');
            }
        }
        previous = item.end.max(copied);
    }
    exercise.start += &source[copied..];
    let untouched = grade(&exercise, &exercise.start, libraries, budget)?;
    Ok((exercise, untouched))
}

/// The `//` lines right above a declaration describe it, so they go with it.
fn without_last_comment(gap: &str) -> &str {
    let mut kept = gap.trim_end_matches([' ', '\t']);
    while let Some((before, line)) = kept.strip_suffix('\n').and_then(|it| it.rsplit_once('\n'))
        && line.trim_start().starts_with("//")
    {
        kept = &kept[..=before.len()];
    }
    kept
}
