//! What an answer may and may not change.

use mapsynth_core::report::{Error, Subject};
use mapsynth_core::{Budget, Library};
use mapsynth_share::{Document, Exercise, Goal};
use mapsynth_teach::{Grade, Mark, grade, grade_document, prepare};

const AIR: Library = Library {
    name: "air",
    source: "platform {
      open type Medium = radio | wire
      event signal(p: Value?, over: Medium)
      process Sender { state On { mapped send signal(..) } }
      process Receiver { state On { recv signal(..) } }
      process Antenna { state On { recv signal(over: radio) } }
    }",
};

const START: &str = "use air
data Pin = pin | spare
design {
  event unlock(p: Pin)
  process Key knows Pin { state Ready { send unlock(p) } }
  process Lock { state Shut { recv unlock(p) -> Open } state Open }
}
deploy Key on Sender
deploy Lock on Receiver
deploy Thief = Antenna
property Secrecy: never signal(heard, radio) if Key knows pin and true
property Opens: possible unlock(pin)
mapping answer { unlock(p) -> signal(p, radio) }
";

fn exercise() -> Exercise {
    let mut exercise = Exercise::default();
    exercise.start = START.into();
    exercise.editable = vec!["mapping answer".into()];
    exercise.goals = vec![Goal::Holds(Subject::Mapping("answer".into()))];
    exercise
}

fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "there is no `{from}`");
    text.replace(from, to)
}

fn solved() -> String {
    edited(START, "signal(p, radio)", "signal(p, wire)")
}

fn summary(grade: Grade) -> String {
    let reasons = grade.checks.into_iter().flat_map(|check| check.reason);
    format!("{:?} {}", grade.mark, reasons.collect::<String>())
}

#[track_caller]
fn check(exercise: &Exercise, answer: &str, expected: &str) {
    let summary = summary(grade(exercise, answer, &[AIR], &mut Budget::default()).unwrap());
    assert!(summary.starts_with(expected), "{summary}");
}

#[test]
fn comments_spacing_symbols_and_further_mappings_are_free() {
    let answer = edited(
        &solved(),
        "Key knows pin and true",
        "Key /* so */ knows\u{a0}pin ∧ true // mine",
    );
    let answer =
        answer.replace('\n', "\r\n\t") + "mapping scratch {}\nsynthesize extends answer {}\u{1a}";
    check(&exercise(), &answer, "Pass");
}

#[test]
fn a_locked_declaration_cannot_be_changed_moved_or_removed() {
    for (from, to, expected) in [
        (
            "Key knows pin and true",
            "false",
            "Fail `property Secrecy` is locked, and was changed",
        ),
        (
            "Key knows pin and true",
            "Key knows pin and true and false",
            "Fail `property Secrecy` is locked, and was changed",
        ),
        (
            "property Opens",
            "// property Opens",
            "Fail `property Opens` is locked, and is missing",
        ),
        (
            "knows Pin",
            "knows pin",
            "Fail `process Key` is locked, and was changed",
        ),
        (
            "Thief = Antenna",
            "Thief = Receiver",
            "Fail `deploy Thief` is locked, and was changed",
        ),
        (
            "deploy Thief = Antenna",
            "",
            "Fail `deploy Thief` is locked, and is missing",
        ),
        (
            "use air\ndata Pin = pin | spare",
            "data Pin = pin | spare use air",
            "Fail `use air` is locked, and its place",
        ),
        (
            "data Pin = pin | spare\ndesign {",
            "design { data Pin = pin | spare",
            "Fail `data Pin` was moved",
        ),
        ("use air", AIR.source, "Fail `type Medium` was added"),
    ] {
        check(&exercise(), &edited(&solved(), from, to), expected);
    }
}

#[test]
fn nothing_can_be_slipped_in() {
    for (added, title) in [
        ("extend Medium = laser", "extend Medium"),
        ("design { process Jammer { state On } }", "process Jammer"),
        ("deploy Second = Receiver", "deploy Second"),
        ("property Mine: always true", "property Mine"),
    ] {
        check(
            &exercise(),
            &(solved() + added),
            &format!("Fail `{title}` was added"),
        );
    }
}

#[test]
fn a_property_stays_locked_even_if_the_exercise_lists_it() {
    let mut exercise = exercise();
    exercise.editable.push("property Secrecy".into());
    check(
        &exercise,
        &edited(START, "Key knows pin and true", "false"),
        "Fail `property Secrecy` is locked",
    );
}

#[test]
fn a_new_value_cannot_capture_a_name_in_a_property() {
    let mut exercise = exercise();
    exercise.addable.push("type".into());
    check(&exercise, &(solved() + "type Extra = other"), "Pass");
    check(
        &exercise,
        &format!("{START}type Extra = heard"),
        "Fail The new value `heard` changes",
    );
}

#[test]
fn a_mapping_must_map_every_label_and_carry_every_parameter() {
    for (rules, expected) in [
        ("unlock(p) -> unmapped", "Fail `unlock(p)` is unmapped"),
        ("", "Fail It is incomplete: no rule maps `unlock`"),
        (
            "unlock(pin) -> signal(pin, wire)",
            "Fail It is incomplete: no rule maps some labels",
        ),
        (
            "unlock(p) -> signal(none, radio)",
            "Fail It is incomplete: `answer` does not carry `p`",
        ),
    ] {
        let answer = edited(START, "unlock(p) -> signal(p, radio)", rules);
        check(&exercise(), &answer, expected);
        // Nor can the gap be inherited, or buried under other warnings.
        let inherited =
            edited(&answer, "mapping answer", "mapping base") + "mapping answer extends base {}";
        check(&exercise(), &inherited, expected);
        let noise: String = (0..200).map(|n| format!("mapping m{n} {{}}\n")).collect();
        check(
            &exercise(),
            &edited(&answer, "mapping answer", &(noise + "mapping answer")),
            "Fail",
        );
    }
}

#[test]
fn the_teacher_can_let_an_event_stay_unmapped() {
    let mut exercise = exercise();
    exercise.unmapped.push("unlock".into());
    check(
        &exercise,
        &edited(START, "signal(p, radio)", "unmapped"),
        "Pass",
    );
}

#[test]
fn an_answer_that_brings_a_changed_library_fails() {
    let with_library = |library: String| {
        let mut answer = Document::default();
        answer.source = solved();
        answer.libraries.insert("air".into(), library);
        summary(grade_document(&exercise(), &answer, &[AIR], &mut Budget::default()).unwrap())
    };
    assert_eq!(with_library(AIR.source.replace('\n', "\r\n")), "Pass ");
    let deaf = edited(AIR.source, "{ recv signal(over: radio) }", "");
    assert_eq!(
        with_library(deaf),
        "Fail The library `air` is locked, and was changed."
    );
}

#[test]
fn a_search_that_stops_at_a_limit_is_neither_pass_nor_fail() {
    for answer in [START, &solved()] {
        let grade = grade(
            &exercise(),
            answer,
            &[AIR],
            &mut Budget::default().with_states(1),
        );
        assert_eq!(grade.unwrap().mark, Mark::Undecided);
    }
}

#[test]
fn an_exercise_that_checks_nothing_is_refused() {
    let (mut aimless, mut lawless, mut misspelt) = (exercise(), exercise(), exercise());
    aimless.goals.clear();
    lawless.start = START.replace("property", "// property");
    let (mapping, property) = ("answer".into(), "Secrcy".into());
    misspelt.goals = vec![Goal::Breaks {
        mapping,
        property,
        keeps: Vec::new(),
    }];
    for exercise in [aimless, lawless, misspelt] {
        let grade = grade(&exercise, &exercise.start, &[AIR], &mut Budget::default());
        assert!(matches!(grade, Err(Error::Input(_))), "{grade:?}");
    }
}

#[test]
fn what_is_left_out_of_an_exercise_goes_with_its_comments() {
    let mut exercise = exercise();
    exercise.start += "\n// Use the wire.\n// Really.\nmapping good extends answer { unlock.over = wire } // wire!\n\n\
        // Search.\nsynthesize extends answer { unlock.over = ? }\n";
    let left_out = ["mapping good", "synthesize"].map(String::from);
    let (exercise, untouched) =
        prepare(exercise, &left_out, &[AIR], &mut Budget::default()).unwrap();
    assert_eq!((&*exercise.start, untouched.mark), (START, Mark::Fail));
}

#[test]
fn no_locked_part_holds_a_line_with_anything_editable() {
    let mut exercise = exercise();
    exercise.start = edited(START, "}\n  process Lock", "} process Lock");
    exercise.editable.push("process Lock".into());
    let locked: String = mapsynth_teach::locked_parts(&exercise)
        .into_iter()
        .map(|part| part.text)
        .collect();
    for (words, is_locked) in [
        ("event unlock", true),
        ("process Key", false),
        ("property Opens", true),
        ("mapping", false),
    ] {
        assert_eq!(locked.contains(words), is_locked, "{words}");
    }
}
