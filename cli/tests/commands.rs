//! The command line, run as a user runs it.

mod support;

use serde_json::{Value, json};
use support::{example, run};

fn channel_where(clause: &str) -> String {
    example("channel").replace("synthesize {", &format!("synthesize {{ where {clause}\n"))
}

#[test]
fn check_and_verify_give_verdicts_and_traces() {
    let ran = run(&["check", "-", "--json"], example("channel"));
    assert_eq!(
        (ran.status, &ran.json()["valid"], &ran.json()["states"]),
        (0, &json!(true), &json!(1))
    );

    let ran = run(
        &["verify", "-", "--mapping", "plain", "--json"],
        example("channel"),
    );
    let secrecy = &ran.json()["properties"][0];
    assert_eq!(
        (
            ran.status,
            &ran.json()["valid"],
            &secrecy["name"],
            &secrecy["holds"]
        ),
        (1, &json!(false), &json!("Secrecy"), &json!(false))
    );
    assert_eq!(
        secrecy["trace"][0]["labels"],
        json!([
            "writeBob(secret)",
            "writeEve(secret)",
            "encWrite(secret, none)"
        ])
    );

    let ran = run(&["verify", "-", "--mapping", "plain"], example("oauth2"));
    assert!(
        ran.out.contains("Authenticity: FAILS")
            && ran.out.contains("4. Eve's page makes Alice's browser send"),
        "{}",
        ran.out
    );
}

#[test]
fn synth_gives_counts_constraints_a_mapping_and_statistics() {
    for (strategy, verified) in [("family", 81), ("naive", 81), ("generalize", 4)] {
        let ran = run(
            &["synth", "-", "--json", "--all", "--strategy", strategy],
            example("channel"),
        );
        let json = ran.json();
        assert_eq!(
            (
                ran.status,
                &json["candidates"],
                &json["valid"],
                &json["constraints"][0]["size"]
            ),
            (0, &json!("81"), &json!("12"), &json!("12"))
        );
        let stats = &json["stats"];
        assert_eq!(
            [&stats["explored"], &stats["verified"], &stats["skipped"]],
            [81, verified, 81 - verified]
        );
        assert!(stats["seconds"].as_f64().unwrap() > 0.0);
        let pasted = format!(
            "{}{}",
            example("channel"),
            json["mapping"].as_str().unwrap()
        );
        assert_eq!(
            run(&["verify", "-", "--mapping", "synthesized"], pasted).status,
            0
        );
    }
    assert_eq!(
        run(
            &["synth", "-", "--json", "--strategy", "naive"],
            example("channel")
        )
        .json()["valid"],
        Value::Null
    );
    let json = run(
        &["synth", "-", "--json", "--constraints", "2"],
        example("bank"),
    )
    .json();
    assert_eq!(
        (json["constraints"].as_array().unwrap().len(), &json["more"]),
        (2, &json!(true))
    );
}

#[test]
fn attack_exits_with_1_when_it_finds_one() {
    let ran = run(&["attack", "-", "--json"], example("channel"));
    assert_eq!(
        (
            ran.status,
            &ran.json()["found"],
            &ran.json()["trace"][0]["sender"]
        ),
        (1, &json!(true), &json!("Alice"))
    );
    let ran = run(&["attack", "-"], channel_where("writeBob: k = kX"));
    let verdict = "No mapping of the space breaks a safety property.";
    assert_eq!((ran.status, ran.out.lines().next()), (0, Some(verdict)));
}

#[test]
fn a_space_with_no_valid_mapping_exits_with_1_and_is_explained() {
    let model = channel_where("writeBob: k = none");
    for arguments in [&["synth", "-"][..], &["repair", "-", "--mapping", "plain"]] {
        let ran = run(arguments, &model);
        assert!(
            ran.status == 1 && ran.out.contains("No mapping of the space is valid"),
            "{}",
            ran.out
        );
    }
    let ran = run(&["explain", "-"], &model);
    assert!(
        ran.status == 1
            && ran
                .out
                .contains("  Confidentiality\n  `where writeBob: k = none`\n"),
        "{}",
        ran.out
    );
}

#[test]
fn explain_repair_and_constraint_answer_their_questions() {
    let ran = run(
        &["explain", "-", "--option", "writeBob(secret).k=kY"],
        example("channel"),
    );
    assert!(
        ran.status == 1
            && ran
                .out
                .contains("no run does this: `possible writeBob(secret)`"),
        "{}",
        ran.out
    );
    let as_printed = run(
        &[
            "explain",
            "-",
            "--option",
            "transfer: b.query[1] != formToken(a.session)",
        ],
        example("bank"),
    );
    assert!(
        as_printed.status == 1 && as_printed.out.contains("Payment: FAILS"),
        "{}",
        as_printed.err
    );
    let ran = run(&["repair", "-", "--mapping", "plain"], example("channel"));
    assert!(
        ran.status == 0
            && ran
                .out
                .starts_with("1 change:\n- writeBob(secret).k = none\n+ writeBob(secret).k = kX\n"),
        "{}",
        ran.out
    );
    assert!(
        run(&["repair", "-", "--mapping", "keyed"], example("channel"))
            .out
            .contains("needs no repair")
    );
    let model = format!(
        "{}constraint C {{ writeBob: k = kX\n writeEve: k = kY }}",
        example("channel")
    );
    let ran = run(&["constraint", "-", "--name", "C"], model);
    assert!(
        ran.status == 0 && ran.out.starts_with("Valid (1 mapping), but not maximal"),
        "{}",
        ran.out
    );
}

#[test]
fn an_error_shows_its_line_its_column_an_underline_and_help() {
    for line_end in ["\n", "\r\n", "\r"] {
        let ran = run(
            &["check", "-"],
            example("channel")
                .replace("send writeBob", "send writeBop")
                .replace('\n', line_end),
        );
        let expected = "error: there is no event `writeBop`\n  --> -:15:12\n   |\n15 |       send writeBop(m)\n   |            ^^^^^^^^\n   |\n   = help: did you mean `writeBob`?\n\n";
        assert_eq!(
            (ran.status, ran.out.as_str(), ran.err.as_str()),
            (2, "", expected)
        );
    }
    let json = run(&["check", "-", "--json"], "type A =").json();
    assert_eq!(
        (
            &json["error"]["kind"],
            &json["error"]["diagnostics"][0]["place"]["column"]
        ),
        (&json!("input"), &json!(9))
    );
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let cases: [(&[&str], &str, &str); 7] = [
        (&["check", "missing.msyn"], "", "cannot read missing.msyn"),
        (&["check", "-"], "// nothing yet", "no process"),
        (
            &["verify", "-", "--mapping", "plane"],
            example("channel"),
            "choose `plain`",
        ),
        (&["verify", "-"], example("channel"), "--mapping"),
        (
            &["synth", "-"],
            example("paper_parallel"),
            "no `synthesize` block",
        ),
        (
            &["explain", "-", "--option", "writeBob(secret).k = kZ"],
            example("channel"),
            "its options are none, kX, kY",
        ),
        (&["example", "oauth3"], "", "no example `oauth3`"),
    ];
    for (arguments, model, expected) in cases {
        let ran = run(arguments, model);
        assert!(
            ran.status == 2 && ran.out.is_empty() && ran.err.contains(expected),
            "{arguments:?}: {}",
            ran.err
        );
    }
}

#[test]
fn a_limit_exits_with_3_and_gives_no_verdict() {
    for (flag, value, limit) in [
        ("--max-states", "10", "10 states"),
        ("--max-memory", "0", "0 MiB of memory"),
        ("--max-seconds", "0", "0 seconds"),
    ] {
        let ran = run(&["synth", "-", "--json", flag, value], example("oauth2"));
        let message = format!("the search stopped at the limit of {limit}, so there is no verdict");
        let json = ran.json();
        assert_eq!((ran.status, json.get("valid")), (3, None));
        assert_eq!(
            json["error"],
            json!({ "kind": "limit", "message": message })
        );
    }
}

#[test]
fn a_space_that_a_limit_cuts_short_says_how_far_it_got() {
    let ran = run(
        &["synth", "-", "--json", "--max-states", "300"],
        example("oauth2"),
    );
    let (json, count) = (ran.json(), |value: &Value| {
        value.as_str().unwrap().parse::<u32>().unwrap()
    });
    let partial = &json["partial"];
    assert_eq!((ran.status, count(&partial["candidates"])), (3, 72_600));
    assert!(
        (70_000..72_600).contains(&count(&partial["decided"])),
        "{partial}"
    );
    assert!(partial["costly"][0]["field"].is_string(), "{partial}");

    let ran = run(&["synth", "-", "--max-states", "300"], example("oauth2"));
    let decided = format!(
        "Decided so far: {} of 72600 candidates",
        count(&partial["decided"])
    );
    assert!(
        ran.err.contains(&decided) && ran.err.contains("These open fields cost most"),
        "{}",
        ran.err
    );
}

#[test]
fn a_utf16_file_and_a_library_of_ones_own_are_read() {
    let utf16: Vec<u8> = format!("\u{feff}{}", example("bank"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_eq!(
        run(&["verify", "-", "--mapping", "cookie_only"], &utf16).status,
        1
    );
    let library = format!("{}/http.msyn", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(
        &library,
        run(&["example", "http"], "")
            .out
            .replace("-> OnEvilPage", ""),
    )
    .unwrap();
    assert_eq!(
        run(
            &[
                "verify",
                "-",
                "--mapping",
                "cookie_only",
                "--library",
                &library
            ],
            &utf16
        )
        .status,
        0
    );
}

#[test]
fn the_number_of_threads_changes_no_answer() {
    for command in [&["synth"][..], &["repair", "--mapping", "plain"]] {
        let [one, three] = ["1", "3"].map(|threads| {
            let arguments = [command, &["-", "--json", "--threads", threads]].concat();
            let mut json = run(&arguments, example("oauth2")).json();
            json["stats"].take();
            json
        });
        assert!(one.get("error").is_none() && one == three, "{one}\n{three}");
    }
    let ran = run(&["synth", "-", "--threads", "0"], example("oauth2"));
    assert!(
        ran.status == 2 && ran.err.contains("--threads"),
        "{}",
        ran.err
    );
}

#[test]
fn a_repair_says_whether_it_is_proven_best_and_why_each_change_is_needed() {
    let ran = run(&["repair", "-", "--mapping", "plain"], example("oauth2"));
    for part in [
        "It is proven best",
        "forward.query[1], an attack breaks Authenticity:\n  1. ",
    ] {
        assert!(ran.out.contains(part), "{}", ran.out);
    }
}
