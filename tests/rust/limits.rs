//! Past each limit of docs/limits.md there is a clear refusal, and never a verdict.

use crate::support::*;
use mapsynth_core::report::{Error, Strategy, Subject};
use mapsynth_core::{Budget, Model};

fn numbered(count: usize, text: impl Fn(usize) -> String) -> String {
    (0..count).map(text).collect()
}

#[test]
fn a_model_past_a_limit_is_refused_by_name() {
    let deep = 100_000;
    let process =
        |body: &str| format!("type T = t[100] design {{ event e(a: T) process P {{ {body} }} }}");
    let space = |fields: &str, rule: &str| {
        format!(
            "type T = t[100] type W = w[100] design {{ event e({fields}) }} platform {{ event p(x: [T; 40] = [{}]) }} synthesize {{ {rule} }}",
            "t1, ".repeat(40)
        )
    };
    let cases = [
        (" ".repeat((1 << 20) + 1), "the limit is 1048576"),
        (format!("type {} = x", "a".repeat(101)), "at most 100 characters"),
        (format!("property P: never {}", "(".repeat(deep)), "nested more than 48"),
        (format!("property P: never {}x", "not ".repeat(deep)), "nested more than 48"),
        (format!("property P: never x{}", ".y".repeat(deep)), "nested more than 48"),
        (format!("property P: never {}x", "x => ".repeat(deep)), "nested more than 48"),
        (format!("mapping m {{ e.x = {}x }}", "echo ".repeat(deep)), "nested more than 48"),
        (format!("record R(x: {})", "[".repeat(deep)), "nested more than 48"),
        (format!("record R0(x: Bool) {}", numbered(9, |n| format!("record R{}(x: R{n}) ", n + 1))), "records and lists inside each other"),
        ("type T = t[4000000000]".into(), "too many values: the limit is 250"),
        ("type T = t[200] type U = u[200]".into(), "too many values and nodes"),
        ("data D = d[61]".into(), "too many `data` values: the limit is 60"),
        ("record R(x: [[Bool; 64]; 64])".into(), "too many fields in one type: the limit is 64"),
        ("design { event e(x: [Bool; 40]) returns (y: [Bool; 40]) }".into(), "too many fields in one label"),
        (process(&numbered(251, |n| format!("state S{n} "))), "too many states: the limit is 250"),
        (process(&(numbered(4097, |n| format!("var v{n}: Bool ")) + "state S")), "too many variables"),
(space("a: W, b: W", &format!("e(a, b) -> p() where e: {} true", "a.a = w1 or ".repeat(101))), "too many terms"),
(process("var m[T]: [T?; 64] state S"), "too many values in all the variables"),
        (process("state S { for a in T, b in T: send e(a) for a in T, b in T: send e(b) send e(t1) }"), "too many transitions"),
        (process("state S { for a in T, b in T, c in T, d in T: send e(a) }"), "too many terms"),
        ("type T = t[100] property P: always all a in T: all b in T: all c in T: all d in T: all e in T: a = e".into(), "too many terms"),
        (process("state S") + "property P: for a in T: never e(a)", "too many events and conditions"),
        (space("a: T, b: T, c: T", "e(a) -> p()"), "too many labels of one mapped event"),
        (space("a: W, b: W", "e(a, b) -> p(? by (a, b))"), "too many decisions"),
        (space("a: W", "e(a) -> p(?)"), "the limit is 2^128"),
        (space("a: W", "e(a) -> ? in {p(?)}"), "too many options"),
    ];
    for (source, expected) in cases {
        let errors = Model::parse(&source, &[]).expect_err(expected);
        assert!(
            errors[0].message.contains(expected),
            "`{}` lacks `{expected}`",
            errors[0].message
        );
    }
}

#[test]
fn a_flood_of_mistakes_gives_a_hundred_messages() {
    assert_eq!(
        Model::parse(&"$ ".repeat(100_000), &[]).unwrap_err().len(),
        100
    );
}

fn all_searches(model: &Model, budget: impl Fn() -> Budget<'static>) -> Vec<Error> {
    let strategies = [Strategy::Family, Strategy::Generalize, Strategy::Naive]
        .map(|strategy| model.synthesize(strategy, true, &mut budget()).unwrap_err());
    let verification = model
        .verify(&Subject::Mapping("state".into()), &mut budget())
        .unwrap_err();
    [
        &strategies[..],
        &[
            verification,
            model.attack(&mut budget()).unwrap_err(),
            model.clash(&mut budget()).unwrap_err(),
        ],
    ]
    .concat()
}

#[test]
fn a_search_that_is_cut_short_gives_no_verdict() {
    let model = example("oauth2");
    assert_eq!(
        all_searches(&model, || Budget::default().with_states(20)),
        vec![Error::Limit("the limit of 20 states".into()); 6]
    );
    assert_eq!(
        all_searches(&model, || Budget::default().with_bytes(0)),
        vec![Error::Limit("the limit of 0 MiB of memory".into()); 6]
    );
    assert_eq!(
        all_searches(&model, || Budget::default().with_progress(|_| false)),
        vec![Error::Cancelled; 6]
    );
}

#[test]
fn a_transition_with_too_many_outcomes_stops_the_search() {
    let model = parse(
        "type T = t[100] design { event e(x: [T; 8]) process P { var v: [T?; 8] state S { send e(x) do v := x } } } property Q: never P.v[7] = t1 and false",
    );
    assert!(
        matches!(model.verify(&Subject::Design, &mut Budget::default()), Err(Error::Limit(limit)) if limit.contains("ways to take one transition"))
    );
}

#[test]
fn progress_is_reported_as_the_search_goes() {
    let mut seen = Vec::new();
    let mut budget = Budget::default().with_progress(|progress| {
        seen.push(progress.states);
        true
    });
    example("oauth2").solve(&mut budget).unwrap();
    drop(budget);
    seen.dedup();
    assert!(seen.len() > 10 && seen.is_sorted(), "{seen:?}");
}
