//! Text that could be read in two ways gets the meaning that its author had in mind, or a warning.

use crate::support::*;
use mapsynth_core::{Budget, Model};

const DOTS: &str = include_str!("../cases/dots.msyn");
const SHARED_NAME: &str = include_str!("../cases/shared-name.msyn");
const NAMES: &str = include_str!("../cases/names-in-patterns.msyn");
const TWO_LAYERS: &str = include_str!("../cases/two-layers.msyn");

fn warned(model: &Model) -> Vec<&str> {
    messages(model.warnings())
}

/// Whether a clause holds of a design in which only `pay(ann, bob, eve, [ann, bob, eve])` happens.
fn holds(clause: &str) -> bool {
    let model = parse(&format!(
        "type User = ann | bob | eve
         set Staff: User = {{bob, eve}}
         set Clients: Node = {{Client}}
         design {{
           event pay(x: User, y: User, z: User, list: [User; 3])
           process Client {{ state S {{ send pay(ann, bob, eve, [ann, bob, eve]) }} }}
           process Other {{ state S }}
         }}
         property P: {clause}"
    ));
    assert_eq!(model.warnings(), [], "{clause}");
    check(&model).valid
}

#[test]
fn dots_stand_for_the_fields_that_they_skip() {
    assert_eq!(failing(&check(&parse(DOTS))), ["Dots"]);
    for (pattern, matches) in [
        ("ann, .., eve, _", true),
        (".., bob, eve, _", true),
        (".., ann, _", false),
        (".., eve, list: _", true),
        (".., bob, z: eve, list: _", true),
        (".., [.., eve]", true),
        (".., [ann, ..]", true),
        (".., [ann, .., bob]", false),
        (".., [ann, bob, .., eve]", true),
    ] {
        assert_eq!(
            holds(&format!("possible pay({pattern})")),
            matches,
            "{pattern}"
        );
    }
    let twice = parse(&edited(DOTS, "pay(.., eve)", "pay(.., eve, ..)"));
    assert!(warned(&twice)[0].starts_with("between two `..`"));
}

#[test]
fn a_name_is_one_value_on_both_sides_of_after() {
    let model = parse(SHARED_NAME);
    assert_eq!(failing(&check(&model)), ["Served", "Spelt"]);
    assert_eq!(
        warned(&model),
        ["`user` is outside its `for`, so here it is a variable that matches anything"]
    );
    assert!(holds("after pay(u, ..) possible pay(v, ..) if v = u"));
    assert!(!holds("after pay(u, ..) possible pay(_, u, ..)"));
    assert!(holds("after pay(..) from n possible pay(..) from n"));
}

#[test]
fn a_shared_name_with_too_many_values_is_a_warning_and_no_error() {
    let model = parse(&edited(SHARED_NAME, "ann | bob", "ann | other[13]"));
    assert!(
        warned(&model)
            .iter()
            .any(|warning| warning.contains("cannot be one value"))
    );
}

#[test]
fn a_set_in_a_pattern_means_its_members() {
    let model = parse(NAMES);
    assert_eq!(failing(&check(&model)), ["StaffPays"]);
    assert_eq!(
        warned(&model),
        [
            "`Clerk` is a process, not a node, so here it is a variable that matches anything",
            "`carol` is not a value, so here it is a variable that matches anything"
        ]
    );
    assert!(holds("possible pay(User, Staff, Staff, _) from Clients"));
    assert!(holds("never pay(Staff, ..)"));
}

#[test]
fn a_set_on_the_left_of_a_rule_covers_its_members() {
    let model = parse(
        "type User = ann | bob | eve
         set Staff: User = {bob, eve}
         design { event pay(u: User)  process Client { state S { send pay(_) } } }
         platform { event inside(u: User)  event outside(u: User) }
         property P: never inside(ann), possible inside(bob), possible inside(eve)
         mapping m { pay(Staff) -> inside(u)  pay(ann) -> outside(u) }",
    );
    assert!(verify(&model, "m").valid);
}

#[test]
fn a_name_in_both_processes_of_a_node_is_warned_of_and_can_be_told_apart() {
    assert_eq!(
        warned(&parse(TWO_LAYERS)),
        [
            "both processes of `Door` have a variable `mode`; this means the design's",
            "both processes of `Door` have a state `Open`; this means the design's"
        ]
    );
    for (layer, failures) in [("design", 0), ("platform", 2)] {
        let source = edited(TWO_LAYERS, "never Door", &format!("never Door.{layer}"));
        let model = parse(&source);
        assert_eq!(model.warnings(), []);
        assert_eq!(failing(&verify(&model, "m")).len(), failures);
    }
}

#[test]
fn two_writes_to_one_variable_are_warned_of() {
    let model = parse(include_str!("../cases/two-writes.msyn"));
    assert_eq!(
        warned(&model),
        ["`x` is written twice in one step, and only the last value stays"]
    );
    assert!(check(&model).valid);
}

#[test]
fn a_range_over_nothing_is_warned_of() {
    let model = parse(include_str!("../cases/empty-set.msyn"));
    assert_eq!(
        warned(&model),
        ["`Admins` has no members, so this ranges over nothing"; 3]
    );
}

#[test]
fn a_printed_constraint_reads_back_when_a_parameter_is_named_a() {
    let (model, budget) = (
        parse(include_str!("../cases/paste-back.msyn")),
        &mut Budget::default(),
    );
    let checked = model
        .solve(budget)
        .unwrap()
        .check("Pasted", budget)
        .unwrap();
    assert!(checked.valid && checked.maximal);
}

#[test]
fn for_can_be_nested_and_always_can_name_a_sender() {
    assert!(holds("for u in Staff: for v in Staff: never pay(u, v, ..)"));
    assert!(holds("always pay(u, ..) from Client => u = ann"));
    assert!(!holds("always pay(u, ..) from Client => u = bob"));
    assert!(holds("always pay(u, ..) from Other => u = bob"));
    assert!(!holds(
        "always pay(u, v, ..) from Client if v = bob => u = bob"
    ));
    assert!(holds("always pay(u, v, ..) if v = eve => u = bob"));
}

#[test]
fn a_model_may_name_its_values_like_the_variables_of_a_library() {
    for name in ["site", "password", "h", "url", "jar", "to"] {
        let renamed = source("oauth2").replace("| auth\n", &format!("| auth | {name}\n"));
        assert_ne!(renamed, source("oauth2"));
        let model = parse(&renamed);
        assert_eq!(
            failing(&verify(&model, "plain")),
            ["Authenticity"],
            "{name}"
        );
    }
}

#[test]
fn a_space_can_drop_a_parameter_and_speak_of_every_field_at_once() {
    let source = include_str!("../cases/paste-back.msyn");
    let with = |lines: &str| {
        parse(&edited(
            source,
            "msg(?, ?)",
            &format!("msg(?, ?)\n{lines}\n"),
        ))
    };
    let candidates = |lines: &str| synthesize(&with(lines)).candidates;
    assert_eq!(candidates(""), "2");
    assert_eq!(candidates("may drop move.b"), "7");
    assert_eq!(candidates("may drop move.a, move.b"), "16");
    assert_eq!(candidates("may drop move.b  where move: any not in b"), "5");
    assert_eq!(
        candidates("may drop move.b  prefer move: any not in b"),
        "7"
    );

    let printed = with("may drop move.b").mapping_text(&[1, 0], "m").unwrap();
    assert!(printed.contains("may drop move.b"), "{printed}");
    assert_eq!(parse(&format!("{source}{printed}")).warnings(), []);
}
