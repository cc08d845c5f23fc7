//! `prefer` lines about the platform, which choose among the mappings that a model ranks alike.

use crate::support::*;
use mapsynth_core::Model;

const MODEL: &str = "
data Key = key
data Tag = tag
table tagOf(Key): Tag = in order
design {
  event unlock(k: Key)
  process Owner knows key, tag { state On { send unlock(key) } }
  process Door { state On { recv unlock(_) } }
}
platform {
  type Speed = slow | fast
  record Wrap(speed: Speed)
  event post(outside: Value? = none, inside: Value? = none, spare: Value? = none, wrap: Wrap? = none)
  process Sender { state On { mapped send post(..) } }
  process Receiver { state On { mapped recv post(..) } }
}
deploy Owner on Sender
deploy Door on Receiver
property Opens: possible unlock(key)";

/// The option of each decision in the best mapping.
fn best(lines: &str, space: &str) -> Vec<String> {
    let synthesis = synthesize(&parse(&format!(
        "{MODEL}\n{lines}\nsynthesize {{ {space} }}"
    )));
    let taken = synthesis.decisions.iter().zip(synthesis.member.unwrap());
    taken
        .map(|(it, option)| it.options[option].clone())
        .collect()
}

#[test]
fn each_kind_of_line_changes_the_answer() {
    for (line, image, without, with) in [
        (
            "no data in post.outside",
            "post(? in {k, none}, ? in {none, k})",
            "k",
            "none",
        ),
        (
            "no any in post",
            "post(? in {any, tagOf(k)}, k)",
            "any",
            "tagOf(k)",
        ),
        (
            "no repeat in post",
            "post(? in {k, echo inside, tagOf(k)}, k)",
            "k",
            "tagOf(k)",
        ),
        (
            "no repeat in post",
            "post(? in {k, tagOf(k)}, ? in {k})",
            "k",
            "tagOf(k)",
        ),
        ("none in post", "post(? in {any, none}, k)", "any", "none"),
        (
            "fast in Wrap.speed",
            "post(k, wrap: Wrap(?))",
            "slow",
            "fast",
        ),
        (
            "fast in Wrap",
            "post(k, wrap: ? in {Wrap(slow), none})",
            "Wrap(slow)",
            "none",
        ),
        (
            "no slow in post",
            "? in {post(k, wrap: Wrap(slow)), post(k)}",
            "post(outside: k, wrap: Wrap(slow))",
            "post(outside: k)",
        ),
    ] {
        let space = format!("unlock(k) -> {image}");
        assert_eq!(best("", &space)[0], without, "{line}");
        assert_eq!(best(&format!("prefer {line}"), &space)[0], with, "{line}");
    }
}

#[test]
fn a_line_that_one_field_cannot_meet_still_holds_for_the_others() {
    let space = "unlock(k) -> post(? in {k}, ? in {any, none}, ? in {k, none})";
    assert_eq!(best("prefer none in post", space), ["k", "none", "none"]);
}

#[test]
fn the_lines_of_the_space_outweigh_them_and_the_earlier_the_later() {
    let (space, lines) = (
        "unlock(k) -> post(k, wrap: Wrap(?))",
        "prefer fast in Wrap prefer slow in Wrap",
    );
    assert_eq!(best(lines, space), ["fast"]);
    assert_eq!(
        best(
            lines,
            &format!("{space} prefer unlock: b.wrap.speed = slow")
        ),
        ["slow"]
    );
}

#[test]
fn a_mistake_in_a_line_is_named() {
    for (line, message) in [
        ("fsat in Wrap", "there is no value `fsat`"),
        ("fast in Wrap.sped", "there is no field `sped`"),
        ("fast in Speed", "`Speed` is no record or platform event"),
        ("unlock: b.spare = none", "expected `in`"),
    ] {
        let errors = Model::parse(&format!("{MODEL} prefer {line}"), &[]).unwrap_err();
        assert!(errors[0].message.starts_with(message), "{errors:?}");
    }
}

#[test]
fn an_echo_of_a_fixed_field_is_the_same_as_what_that_holds() {
    let space = "synthesize { unlock(k) -> post(? in {none, k, echo inside, echo spare, any}, k) }";
    let decisions = parse(&format!("{MODEL} {space}")).decisions().unwrap();
    assert_eq!(decisions[0].same_as, [0, 1, 1, 0, 4]);
}

#[test]
fn on_the_web_the_first_answer_is_one_that_an_engineer_would_build() {
    let mapping = synthesize(&parse(include_str!("../cases/first-answer.msyn")))
        .mapping
        .unwrap();
    for part in [
        "Jar(sid: Cookie(session, Lax, true), token: Cookie(random(session), Lax, true))",
        "csrf: random(session)",
    ] {
        assert!(mapping.contains(part), "{mapping}");
    }
}

#[test]
fn what_all_valid_mappings_have_leaves_out_an_echo_that_comes_to_none() {
    let space = "synthesize {
      unlock(k) -> post(? in {none, echo spare, k}, k, any)
      where unlock: b.outside != k
    }";
    let common = synthesize(&parse(&format!("{MODEL} {space}")))
        .overview
        .unwrap()
        .common;
    assert_eq!(
        common,
        ["unlock.outside = none, or an echo that comes to the same"]
    );
}
