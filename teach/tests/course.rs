//! Each lesson's starting point fails, its solution and other correct answers pass, and cheats fail.

use mapsynth_core::{Budget, Model};
use mapsynth_examples::LIBRARIES;
use mapsynth_teach::{Grade, Mark, course, grade, lesson};

const YOUR_PART: &str = "// ---- Your part ----\n";

fn start(name: &str) -> String {
    lesson(name).unwrap().exercise().start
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
fn every_lesson_has_a_text_a_task_a_hint_and_a_model_without_warnings() {
    assert_eq!(course().count(), 7);
    for lesson in course() {
        let exercise = lesson.exercise();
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
        "`Authenticity` fails",
        "`Authenticity` fails",
        "`Arrival` fails",
    ];
    assert_eq!(course().count(), reasons.len());
    for (lesson, why) in course().zip(reasons) {
        fails(lesson.name(), &start(lesson.name()), why);
    }
}

#[test]
fn every_solution_passes() {
    for lesson in course() {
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
    for lesson in course() {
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
