//! Each lesson's starting point fails, its solution and other correct answers pass, and cheats fail.

use mapsynth_core::{Budget, Model, report::Subject};
use mapsynth_examples::LIBRARIES;
use mapsynth_share::Trace;
use mapsynth_teach::{Grade, Lesson, Mark, course, grade, grade_document, lesson, locked_parts};

const YOUR_PART: &str = "// ---- Your part ----\n";

fn start(name: &str) -> String {
    lesson(name).unwrap().exercise().start
}

/// Those whose answer is a text, and not a run.
fn written_lessons() -> impl Iterator<Item = Lesson> {
    course().filter(|lesson| start(lesson.name()).contains(YOUR_PART))
}

fn with_part(name: &str, part: &str) -> String {
    let start = start(name);
    format!("{}{part}", start.split_once(YOUR_PART).unwrap().0)
}

fn solution(name: &str) -> String {
    let path = format!("../examples/lessons/{name}.solution");
    with_part(name, &std::fs::read_to_string(path).unwrap())
}

fn changed(name: &str, from: &str, to: &str) -> String {
    let solution = solution(name);
    assert!(solution.contains(from), "{name} has no `{from}`");
    solution.replace(from, to)
}

fn graded(name: &str, answer: &str) -> Grade {
    let exercise = lesson(name).unwrap().exercise();
    grade(&exercise, answer, LIBRARIES, &mut Budget::default()).unwrap()
}

#[track_caller]
fn passes(name: &str, answer: &str) {
    let grade = graded(name, answer);
    assert_eq!(grade.mark, Mark::Pass, "{name}: {grade:#?}");
}

#[track_caller]
fn fails(name: &str, answer: &str, why: &str) {
    let grade = graded(name, answer);
    assert_eq!(grade.mark, Mark::Fail, "{name}: {grade:#?}");
    let mut reasons = grade.checks.iter().flat_map(|check| &check.reason);
    assert!(
        reasons.any(|reason| reason.contains(why)),
        "{name}: {grade:#?}"
    );
}

#[test]
fn every_lesson_has_a_text_a_task_hints_in_stages_and_a_model_without_warnings() {
    for lesson in course() {
        let exercise = lesson.exercise();
        assert!(
            exercise.hint.split("\n\n").count() >= 3,
            "{}",
            lesson.name()
        );
        for text in [
            lesson.title(),
            lesson.text(),
            &exercise.task,
            &exercise.hint,
        ] {
            assert!(!text.is_empty() && !text.contains('#'), "{}", lesson.name());
        }
        assert_eq!(
            Model::parse(&exercise.start, LIBRARIES).unwrap().warnings(),
            []
        );
    }
}

#[test]
fn every_starting_point_fails_for_the_reason_that_its_lesson_gives() {
    let reasons = [
        "`NoFreeRide` fails",
        "`NoMixUp` fails",
        "no attack on `Secrecy`",
        "Valid mappings: 54.",
        "`NoTheft` fails",
        "No step has been taken",
        "`Checkout` fails",
        "`Authenticity` fails",
        "`Authenticity` fails",
        "`NoTheft` fails",
        "`NoTheft` fails",
        "`CodeSecrecy` fails",
        "`Arrival` fails",
    ];
    assert_eq!(course().count(), reasons.len());
    for (lesson, why) in course().zip(reasons) {
        fails(lesson.name(), &start(lesson.name()), why);
    }
}

#[test]
fn every_solution_passes() {
    for lesson in written_lessons() {
        passes(lesson.name(), &solution(lesson.name()));
    }
}

#[test]
fn correct_answers_that_differ_from_the_solutions_pass() {
    let with_variable = "design { process Turnstile { var credit: Bool
        state On { recv coin() do credit := true  recv push() if credit do credit := false } } }";
    passes("traces", &with_part("traces", with_variable));
    passes(
        "labels",
        &changed("labels", "pulse(short)", "pulse(double)"),
    );
    passes(
        "synthesize",
        &changed(
            "synthesize",
            "possible writeBob(secret),",
            "possible Bob knows secret,",
        ),
    );
    // The session itself goes round, and must match the cookie.
    let double_submit = changed("state", "  initiate.reply = nonce(session)\n", "");
    passes(
        "state",
        &double_submit.replace("= nonce(session)", "= session"),
    );
    passes(
        "verifier",
        &changed("verifier", "query[1] = nonce", "query[2] = nonce"),
    );
}

#[test]
fn a_turnstile_that_never_opens_or_pays_for_itself_fails() {
    let with = |body| {
        with_part(
            "traces",
            &format!("design {{ process Turnstile {{ {body} }} }}"),
        )
    };
    fails(
        "traces",
        &with("state A { recv coin() } state B { recv push() }"),
        "`Service` fails",
    );
    fails(
        "traces",
        &with("state A { send coin() -> B } state B { recv push() -> A }"),
        "`NoFreeRide` fails",
    );
    fails(
        "traces",
        &with("state A { recv coin() -> B } state B { recv push() -> C } state C"),
        "`Service` fails",
    );
    fails("traces", &with_part("traces", ""), "`NoFreeRide` fails");
}

#[test]
fn no_lesson_is_passed_by_deleting_the_properties_or_everything() {
    for lesson in written_lessons() {
        let name = lesson.name();
        let solution = solution(name);
        let items = mapsynth_core::editor::declarations(&solution);
        let property = items.iter().find(|item| item.kind == "property").unwrap();
        let without = [&solution[..property.start], &solution[property.end..]].concat();
        fails(name, &without, "is locked, and is missing");
        assert_eq!(graded(name, "").mark, Mark::Fail);
    }
}

#[test]
fn a_mapping_that_avoids_the_platform_or_stops_the_system_fails() {
    fails(
        "labels",
        &changed("labels", "ring() -> pulse(short)", "ring() -> unmapped"),
        "is unmapped",
    );
    fails(
        "labels",
        &changed("labels", "ring() -> pulse(short)", ""),
        "no rule maps `ring`",
    );
    let deaf = "mapping wiring { ring() -> pulse(long)  fire() -> pulse(short) }";
    fails("labels", &with_part("labels", deaf), "`Delivery` fails");
    fails(
        "state",
        &with_part("state", "mapping answer {}"),
        "no rule maps",
    );
    let private = "mapping answer extends plain { forward(code, session) -> unmapped }";
    fails("state", &with_part("state", private), "is unmapped");
    fails(
        "state",
        &changed("state", "  initiate.reply = nonce(session)\n", ""),
        "`Completion` fails",
    );
    fails(
        "verifier",
        &changed(
            "verifier",
            "notify.query[1] = nonce(reqToken)",
            "notify.query[1] = any",
        ),
        "`Authenticity` fails",
    );
}

#[test]
fn the_loud_attack_does_not_pass_for_the_quiet_one() {
    let both_loud = changed(
        "break",
        "writeEve(secret) -> encWrite(secret, kX)",
        "writeEve(secret) -> encWrite(secret, none)",
    );
    fails("break", &both_loud, "`Secrecy` fails");
}

#[test]
fn a_delivery_property_that_is_too_weak_or_too_strong_fails() {
    let weak = changed("synthesize", ", possible writeEve(public)", "");
    fails("synthesize", &weak, "Not all of them");
    let strong = solution("synthesize") + "property More: never encWrite(public, none)";
    fails("synthesize", &strong, "rule out some good ones");
    let useless = changed(
        "synthesize",
        "writeBob(secret) -> encWrite(secret, kX)",
        "writeBob(secret) -> encWrite(secret, kY)",
    );
    fails("synthesize", &useless, "no run meets");
}

#[test]
fn a_guest_or_a_snoop_who_knows_the_code_all_along_fails() {
    fails(
        "yours",
        &changed("yours", "process Guest {", "process Guest knows doorCode {"),
        "`Not_known_at_first` fails",
    );
    fails(
        "yours",
        &changed("yours", "process Snoop {", "process Snoop knows doorCode {"),
        "`Secrecy` fails",
    );
    fails(
        "yours",
        &changed("yours", "-> note(c, envelope)", "-> unmapped"),
        "is unmapped",
    );
}

#[test]
fn half_a_cure_or_a_fixed_value_fails() {
    fails(
        "forgery",
        &changed("forgery", "login.reply = token(session)", ""),
        "Alice never learned it",
    );
    fails(
        "forgery",
        &changed(
            "forgery",
            "transfer.body = token(session)",
            "transfer.body = any",
        ),
        "`NoTheft` fails",
    );
    fails(
        "echo",
        &changed("echo", "query[0] = any", "query[0] = number1"),
        "`Checkout` fails",
    );
}

#[test]
fn what_the_hints_on_todays_web_say_to_try_first_fails_as_they_say() {
    let by_get = changed("samesite", "POST\n}", "GET\n}");
    fails("samesite", &by_get, "`NoTheft` fails");
    fails(
        "samesite",
        &by_get.replace("= Lax", "= Strict"),
        "`NoTheft` fails",
    );
    fails(
        "pkce",
        &changed("pkce", "= sha256(verifier)", "= verifier"),
        "`NoTheft` fails",
    );
    fails(
        "mixup",
        &changed("mixup", "iss = server", "iss = none"),
        "`Completion` fails",
    );
}

#[test]
fn switching_the_attacker_off_is_no_answer() {
    for part in [
        "mapping answer extends plain { lures = false }",
        "mapping calm extends plain { lures = false } mapping answer extends calm {}",
    ] {
        fails(
            "samesite",
            &with_part("samesite", part),
            "`lures = false` sets a library's switch",
        );
    }
    let mut exercise = lesson("samesite").unwrap().exercise();
    exercise.start = with_part(
        "samesite",
        "mapping answer extends plain { sibling = bank }",
    );
    let broken = mapsynth_teach::broken_rule(&exercise, &solution("samesite"), LIBRARIES);
    assert!(broken.unwrap().contains("has to stay"));
}

#[test]
fn the_attackers_lesson_is_passed_by_a_whole_attack_and_by_nothing_less() {
    let lesson = lesson("attacker").unwrap();
    let (exercise, mut answer) = (lesson.exercise(), lesson.document());
    let model = Model::parse(&exercise.start, LIBRARIES).unwrap();
    let mut mark = |mapping: &str, position| {
        let found = model.verify(&Subject::Mapping(mapping.into()), &mut Budget::default());
        let steps = found.unwrap().properties[0]
            .trace
            .iter()
            .map(|step| step.id.clone())
            .collect();
        (answer.focus.trace, answer.focus.position) = (Some(Trace::Steps(steps)), position);
        grade_document(&exercise, &answer, LIBRARIES, &mut Budget::default())
            .unwrap()
            .mark
    };
    assert_eq!(mark("cheap", None), Mark::Pass);
    assert_eq!(mark("cheap", Some(3)), Mark::Fail);
    assert_eq!(mark("plain", None), Mark::Fail);
}

#[test]
fn all_before_the_students_part_is_locked_in_parts_with_titles() {
    for lesson in written_lessons() {
        let exercise = lesson.exercise();
        let parts: Vec<String> = locked_parts(&exercise)
            .into_iter()
            .map(|part| part.text)
            .collect();
        assert_eq!(
            parts.join("\n"),
            exercise.start.split(YOUR_PART).next().unwrap().trim_end(),
            "{}",
            lesson.name()
        );
    }
    let parts = locked_parts(&lesson("state").unwrap().exercise());
    assert_eq!(
        Vec::from_iter(parts.iter().map(|part| &*part.title)),
        [
            "Values",
            "Design: Alice, Eve, Client, AuthServer",
            "Who runs on what",
            "Properties: Authenticity, Completion, Progress",
            "mapping plain"
        ]
    );
}

#[test]
fn an_exercise_is_a_lesson_only_with_a_model_that_the_lesson_has_had() {
    let draft =
        mapsynth_share::Draft::parse(include_str!("../../tests/formats/lesson-draft-v1.json"));
    let mut exercise = *draft.unwrap().document.exercise.unwrap();
    assert_eq!(Lesson::of(&exercise), lesson("state"));
    exercise.start.push(' ');
    assert_eq!(Lesson::of(&exercise), None);
}

#[test]
fn the_examples_that_lessons_name_are_bundled() {
    let afterwords = course().map(|lesson| lesson.afterword());
    let named = Vec::from_iter(afterwords.flat_map(|text| text.split("example “").skip(1)));
    assert_eq!(named.len(), 3);
    for rest in named {
        let title = rest.split('”').next().unwrap();
        let mut examples = mapsynth_examples::EXAMPLES.iter();
        assert!(examples.any(|example| example.title == title), "{title}");
    }
}
