//! `mapsynth grade` and `mapsynth export`, run as a user runs them.

use mapsynth_core::{Model, report::Subject};
use mapsynth_share::{Document, Link};
use serde_json::Value;
use std::process::Command;

/// An exercise on the channel, as the first release wrote it. Never edit it.
const EXERCISE: &str = "../tests/formats/exercise-v1.txt";
const CHANNEL: &str = "../examples/channel.msyn";

/// The exit status, the output and the errors.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mapsynth"));
    let output = command.args(arguments).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn file(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/teaching-{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}

fn untouched() -> Document {
    match Link::parse(&std::fs::read_to_string(EXERCISE).unwrap()) {
        Ok(Link::Document(document)) => document,
        other => panic!("the frozen exercise gave {other:?}"),
    }
}

fn solved() -> Document {
    let mut answer = untouched();
    answer.source = answer.source.replace(
        "writeBob(m) -> encWrite(m, none)",
        "writeBob(m) -> encWrite(m, kX)",
    );
    answer
}

fn link(document: Document) -> String {
    format!(
        "https://example.org/#{}",
        Link::Document(document).to_fragment().unwrap()
    )
}

fn wrapped(text: &str, joint: &str) -> String {
    let lines = text
        .as_bytes()
        .chunks(23)
        .map(|it| std::str::from_utf8(it).unwrap());
    lines.collect::<Vec<_>>().join(joint)
}

fn results(arguments: &[&str]) -> (i32, Vec<String>) {
    let (status, out, _) = run(&[&["grade", "--json", EXERCISE], arguments].concat());
    let json: Value = serde_json::from_str(&out).unwrap();
    let rows = json["answers"].as_array().unwrap().iter();
    (
        status,
        rows.map(|row| row["result"].as_str().unwrap().into())
            .collect(),
    )
}

#[test]
fn a_version_1_exercise_passes_a_solution_and_fails_its_own_start() {
    assert_eq!(results(&[&link(solved())]), (0, vec!["pass".into()]));
    assert_eq!(results(&[EXERCISE]), (1, vec!["fail".into()]));
}

#[test]
fn answers_pass_however_mail_and_editors_have_treated_them() {
    let (url, source, exercise) = (link(solved()), solved().source, link(untouched()));
    let windows = format!("\u{feff}{}", source.replace('\n', "\r\n"));
    let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let answers = [
        format!("<{url}>."),
        url.replace('#', "%23").replace('=', "%3D"),
        file("utf16.msyn", utf16),
        file("latin.msyn", [b"// Ren\xe9e\n", source.as_bytes()].concat()),
        file("cites.msyn", format!("//{exercise}\n{source}")),
        file(
            "quoted.txt",
            format!("Sheet #3:\n> {}\n\nThanks!", wrapped(&url, "\r\n> ")),
        ),
        file(
            "reply.txt",
            format!("> {exercise}\n\nMine is {url}, I hope."),
        ),
        file("saved.eml", wrapped(&url.replace('=', "=3D"), "=\r\n")),
    ];
    let answers: Vec<&str> = answers.iter().map(String::as_str).collect();
    assert_eq!(results(&answers), (0, vec!["pass".into(); 8]));
}

#[test]
fn a_broken_answer_does_not_stop_the_others() {
    let url = link(solved());
    let mut other = solved();
    other.source += "// Another try.";
    let (status, results) = results(&[
        &url[..url.len() / 2],
        "no-such-file.msyn",
        &file("picture.png", b"\x89PNG\0\0\0\rIHDR\0\0\0"),
        "https://example.org/#draft=12ab",
        &file("two.txt", format!("{url}\n{}", link(other))),
        &file("typo.msyn", "design {"),
        &url,
    ]);
    assert_eq!(status, 2);
    assert_eq!(results[..5], ["unreadable"; 5]);
    assert_eq!(results[5..], ["fail", "pass"]);
}

#[test]
fn the_copy_of_the_exercise_in_an_answer_counts_for_nothing() {
    let mut cheat = untouched();
    cheat.source = cheat
        .source
        .replace("property Secrecy", "//")
        .replace("property Confidentiality", "//");
    cheat.exercise.as_mut().unwrap().start = cheat.source.clone();
    cheat.title = "Me\n\u{1b}[2Kpass".into();
    let (status, table, _) = run(&["grade", EXERCISE, &link(cheat)]);
    assert_eq!(status, 1);
    let expected = "result      answer                why\n\
                    fail        link 1 (Me  [2Kpass)  `property Secrecy` is locked, and is missing.\n\n1 fail\n";
    assert_eq!(table, expected);
}

#[test]
fn a_limit_leaves_an_answer_undecided() {
    let start = "../examples/lessons/state.msyn";
    let (status, table, _) = run(&[
        "grade",
        "--max-states",
        "3",
        "#lesson=state",
        start,
        CHANNEL,
    ]);
    assert!(
        status == 3 && table.ends_with("1 fail, 1 undecided\n"),
        "{table}"
    );
}

#[test]
fn only_an_exercise_is_taken_for_one() {
    for (exercise, why) in [
        (CHANNEL, "this is no exercise"),
        (&link(solved()), "this is an answer"),
    ] {
        let (status, _, errors) = run(&["grade", exercise, CHANNEL]);
        assert!(status == 2 && errors.contains(why), "{errors}");
    }
}

#[test]
fn a_lesson_can_be_graded_by_its_short_link() {
    let start = "../examples/lessons/labels.msyn";
    let (status, table, _) = run(&["grade", "https://example.org/#lesson=labels", start]);
    assert!(status == 1 && table.contains("`NoMixUp` fails"), "{table}");
}

fn exported(arguments: &[&str]) -> String {
    let (status, text, errors) = run(&[&["export"], arguments].concat());
    assert_eq!(status, 0, "{errors}");
    text
}

#[test]
fn mermaid_shows_the_attack_with_the_label_that_was_handed_over() {
    let text = exported(&[CHANNEL, "--format", "mermaid", "--mapping", "plain"]);
    for line in [
        "n0->>n1: 1. writeBob(secret)<br/>encWrite(secret, none)",
        "n0->>n2: 1. writeBob(secret)<br/>taken as writeEve(secret)<br/>encWrite(secret, none)",
        "Note over n2: learns secret",
        "Note over n0,n2: This breaks Secrecy",
    ] {
        assert!(text.contains(line), "{text}");
    }
    let witness = exported(&[
        CHANNEL,
        "--format",
        "mermaid",
        "--property",
        "Delivery",
        "--clause",
        "3",
    ]);
    assert!(
        witness.contains("n0->>n2: 1. writeEve(public)"),
        "{witness}"
    );
}

#[test]
fn json_has_every_verdict_and_the_synthesis() {
    let json: Value = serde_json::from_str(&exported(&[CHANNEL, "--format", "json"])).unwrap();
    let all = json["verifications"].as_array().unwrap().iter();
    let valid: Vec<_> = all.map(|it| it["verification"]["valid"].clone()).collect();
    assert_eq!(valid, [true, false, true, true]);
    assert_eq!(json["verifications"][1]["subject"]["mapping"], "plain");
    assert_eq!(json["synthesis"]["valid"], "12");
}

#[test]
fn the_guide_says_what_is_required_and_why() {
    let guide = exported(&[CHANNEL, "--format", "guide"]);
    for line in [
        "### Rule 1: `writeBob(secret).k`",
        "With `writeBob(secret).k = none` instead, `Secrecy` is broken",
        "1. Alice sends writeBob with secret to Bob; Eve receives it as writeEve.",
        "`writeBob(secret)` travels as:\n\n```\nencWrite(<m>, kX)\n```",
    ] {
        assert!(guide.contains(line), "{line} in {guide}");
    }
}

#[test]
fn promela_is_written_for_the_mapping_that_is_named() {
    let model = Model::parse(&std::fs::read_to_string(CHANNEL).unwrap(), &[]).unwrap();
    let keyed = model.promela(&Subject::Mapping("keyed".into())).unwrap();
    assert_eq!(
        exported(&[CHANNEL, "--mapping", "keyed", "--format", "promela"]),
        keyed
    );
    assert_ne!(exported(&[CHANNEL, "--format", "promela"]), keyed);
}

#[test]
fn an_export_that_cannot_be_made_says_why() {
    for (flags, status, why) in [
        ("mermaid --property Secrecy", 2, "there is no trace"),
        (
            "mermaid --property Secret",
            2,
            "it has Secrecy, Confidentiality, Delivery",
        ),
        ("guide --constraint 2", 2, "the space has 1"),
        ("guide --mapping plain", 2, "--mapping does not go with"),
        ("json --max-states 1", 3, "no verdict"),
    ] {
        let flags: Vec<_> = flags.split(' ').collect();
        let outcome = run(&[&["export", CHANNEL, "--format"], &flags[..]].concat());
        assert!(
            outcome.0 == status && outcome.1.is_empty() && outcome.2.contains(why),
            "{outcome:?}"
        );
    }
}
