//! No answer reassures without the warnings that undermine it.

mod support;

use serde_json::json;
use support::{example, run};

fn case(name: &str) -> String {
    let path = format!("{}/../tests/cases/{name}.msyn", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

fn words(command: &str) -> Vec<&str> {
    let mut words: Vec<&str> = command.split(' ').collect();
    words.insert(1, "-");
    words
}

/// Standard output alone, as whoever saves or pipes an answer gets it.
fn out(command: &str, model: &str) -> String {
    run(&words(command), model).out
}

#[track_caller]
fn says(command: &str, model: &str, expected: &str) {
    let text = out(command, model);
    assert!(text.contains(expected), "{command}: {text}");
    let json = out(&format!("{command} --json"), model);
    assert!(json.contains(expected), "{command}: {json}");
}

const ABOUT_THE_SPACE: [&str; 7] = [
    "synth",
    "synth --strategy generalize",
    "constraint --name C",
    "explain",
    "explain --option post.lane=rail",
    "export --format guide",
    "export --format json",
];

#[test]
fn a_valid_mapping_under_which_nothing_runs_is_said_to_be_one() {
    let model = case("nothing-runs");
    let named = [
        "verify --mapping m",
        "repair --mapping m",
        "repair --mapping bad",
    ];
    for command in ABOUT_THE_SPACE.into_iter().chain(named) {
        says(command, &model, "`post` never happens");
    }
    says("synth", &model, "no property asks that the system works");
    let safe = model.replace("lane: ?", "lane: ? in {rail}");
    says("attack", &safe, "`post` never happens");
}

#[test]
fn an_attack_does_not_say_that_the_protocol_works_unless_something_asked() {
    let model = case("nothing-runs");
    assert!(out("attack", &model).contains("Private (no property asks whether"));
    let checked = |model: &str| run(&words("attack --json"), model).json()["works_checked"].clone();
    assert_eq!(checked(&model), json!(false));
    assert_eq!(checked(example("channel")), json!(true));
}

#[test]
fn no_attack_is_no_comfort_where_nothing_works_or_nothing_is_forbidden() {
    let safe = case("nothing-runs").replace("lane: ?", "lane: ? in {rail}");
    let dead = format!("{safe}property Works: possible post(letter)");
    says("attack", &dead, "works under no mapping of the space");
    let harmless = format!("{}property Works: possible post(l)", case("no-property"));
    says("attack", &harmless, "has no safety property");
}

#[test]
fn an_empty_space_is_said_to_be_empty_and_why() {
    let model = case("empty-space").replace("ship(l, ?)", "ship(l, ? in {none, any})");
    for command in ["attack", "synth"] {
        for model in [&model, &case("empty-space")] {
            says(command, model, "the space is empty");
            says(command, model, "`post` must carry its `urgent`");
        }
    }
    assert!(!out("attack", &model).contains("No mapping of the space breaks"));
}

#[test]
fn without_a_property_each_command_says_that_it_checked_nothing() {
    let others = [
        "check",
        "verify --mapping m",
        "repair --mapping bad",
        "attack",
    ];
    for command in ABOUT_THE_SPACE.into_iter().chain(others) {
        says(command, &case("no-property"), "so nothing was checked");
    }
}

#[test]
fn a_constraint_that_allows_an_option_outside_the_space_has_it_named_and_tried() {
    let model = case("outside-space");
    let ran = run(&words("constraint --name C"), &model);
    let leak = "`post.lane = road` is no option of the space, and with it `Private` fails";
    assert!(ran.status == 1 && ran.out.contains(leak), "{}", ran.out);

    let harmless = model.replace("recv ship(lane: road)", "recv ship(..) if false");
    let harmless = harmless.replace("deploy Spy = Tap", "deploy Spy = Depot");
    assert_eq!(run(&words("constraint --name C"), &harmless).status, 0);
    says("constraint --name C", &harmless, "road` is no option");

    let excluded = model.replace("in {road, rail, air}", "!= road");
    assert!(!out("constraint --name C", &excluded).contains("no option"));
    let narrowed = model.replace("air}) }", "air}) where post: lane in {road, rail} }");
    says("synth", &narrowed, "road` is no option");
}

#[test]
fn traces_show_the_variables_that_changed() {
    for (command, prefix) in [("check", "Pump."), ("export --format mermaid", ": ")] {
        let text = out(command, &case("hidden-change"));
        for change in ["left becomes high", "right becomes mid"] {
            assert!(text.contains(&format!("{prefix}{change}")), "{text}");
        }
    }
    let chart = out("export --format mermaid --mapping plain", example("oauth2"));
    assert!(chart.contains("Note over n0,n3: Began.by[session1] becomes Alice"));
}

#[test]
fn an_attacker_that_is_not_deployed_stands_beside_the_verdict() {
    let without = |model: &str, line: &str| {
        assert!(model.contains(line));
        model.replace(line, "")
    };
    let own = without(&case("nothing-runs"), "deploy Spy = Tap").replace("Spy", "Reader");
    says("verify --mapping m", &own, "`Tap` is not deployed");
    assert!(!out("check", &own).contains("is not deployed"));

    let web = without(example("oauth2"), "deploy Eve on Attacker");
    for command in ["verify --mapping plain", "attack"] {
        let warnings = &run(&words(&format!("{command} --json")), &web).json()["warnings"];
        assert!(warnings.to_string().contains("no node runs `Attacker`"));
    }
    assert!(out("verify --mapping plain", &web).contains("Warning: no node runs `Attacker`"));
}

#[test]
fn an_answer_has_no_warnings_about_other_mappings() {
    let model = format!("{}mapping partial {{ }}", example("channel"));
    let warnings = |command: &str| {
        let json = run(&words(&format!("{command} --json")), &model).json();
        json["warnings"].to_string().contains("no rule maps")
    };
    assert!(warnings("verify --mapping partial") && warnings("check"));
    for command in ["verify --mapping keyed", "synth", "attack", "explain"] {
        assert!(!warnings(command), "{command}");
    }
}

#[test]
fn a_space_says_how_many_combinations_each_rule_left_out() {
    let model = case("outside-space").replace(
        "ship(l, ? in {rail, air}) }",
        "ship(? in {l, any}, ?) where post: lane != air }",
    );
    let census = &run(&words("synth --json"), &model).json()["census"];
    let rule = |index: usize| ["count", "rule"].map(|key| census["left_out"][index][key].clone());
    assert_eq!([&census["combinations"], &census["candidates"]], ["6", "2"]);
    assert_eq!(rule(0), ["3", "`post` must carry its `l`"]);
    assert_eq!(rule(1), ["1", "`where post: lane != air`"]);
    assert!(out("synth", &model).contains("  3  `post` must carry its `l`\n"));
}

#[test]
fn a_request_that_is_only_overheard_is_shown_as_one() {
    let model = case("unanswered");
    let text = out("verify --mapping m", &model);
    assert!(
        text.contains("no answer\n         overheard by Eve"),
        "{text}"
    );
    let chart = out("export --format mermaid --mapping m", &model);
    assert!(
        chart.contains("(no answer)") && chart.contains(": overheard"),
        "{chart}"
    );
}
