//! Past each limit of docs/limits.md there is a clear refusal, and never a verdict.

use crate::support::*;
use mapsynth_core::report::{Error, Strategy, Subject};
use mapsynth_core::{Budget, Library, Model};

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
        ("record R(x: [[Bool; 64]; 64])".into(), "too many fields in one type: the limit is 72"),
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
        (space("a: W, b: W", &numbered(1025, |n| format!("e(w{}, w{}) -> p() ", n / 100 + 1, n % 100 + 1))), "too many rules for one event: the limit is 1024"),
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
fn a_model_can_use_32_libraries_and_no_more() {
    let names: Vec<String> = (0..33).map(|n| format!("part{n}")).collect();
    let libraries: Vec<Library> = names
        .iter()
        .map(|name| Library { name, source: "" })
        .collect();
    let using = |count| {
        let source = numbered(count, |n| format!("use part{n} "));
        Model::parse(&(source + "design { process P { state S } }"), &libraries)
    };
    assert!(using(32).is_ok());
    assert_eq!(
        using(33).unwrap_err()[0].message,
        "too many libraries: the limit is 32"
    );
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

fn has_too_many_ways(source: &str, subject: Subject) -> bool {
    let model = parse(&format!("{source} property Q: never false"));
    match model.verify(&subject, &mut Budget::default()) {
        Err(Error::Limit(limit)) if limit.contains("ways to take one transition") => true,
        other => !other.expect("no other limit is near").valid,
    }
}

#[test]
fn a_transition_with_too_many_outcomes_stops_the_search_and_a_wide_one_sooner() {
    let reading = |width: usize, guard: &str| {
        let process = format!("process P {{ state S {{ send e(x) if {guard} }} }}");
        let source = format!(
            "type T = t[240] table same(T): T = in order design {{ event e(x: [T; {width}]) {process} }}"
        );
        has_too_many_ways(&source, Subject::Design)
    };
    assert!(!reading(4, "same(x[0]) != same(x[1])"));
    assert!(reading(64, "same(x[0]) != same(x[1])"));
    assert!(reading(4, "same(x[0]) != same(x[1]) and same(x[2]) != t1"));
}

#[test]
fn the_ways_to_send_an_image_count_towards_that_limit() {
    let sending = |transitions: usize| {
        let source = format!(
            "type T = t[100]
            design {{ event e(a: T, b: T)  process P {{ state S {{ send e(a, b) }} }} }}
            platform {{ event p(a: T, b: T)  process Wire {{ state S {{ {} }} }} }}
            deploy P on Wire
            mapping m {{ e(a, b) -> p(a, b) }}",
            "mapped send p(..) ".repeat(transitions)
        );
        has_too_many_ways(&source, Subject::Mapping("m".into()))
    };
    assert!(!sending(2));
    assert!(sending(20));
}

/// Its first state has 400 transitions, each with 40,000 effects.
const MANY_STEPS: &str = "type T = t[200]  type Few = few[20]
    design {
      event e(x: T, y: T)
      process P {
        var v: T?  var w: T?
        state S { for a in Few, b in Few: send e(x, y) do v := x, w := y }
      }
    }
    property BothAreRead: possible P.v = P.w";

#[test]
fn the_limits_hold_within_one_state() {
    let (model, mut polls) = (parse(MANY_STEPS), 0);
    let mut budget = Budget::default().with_bytes(8 << 20).with_progress(|_| {
        polls += 1;
        true
    });
    assert_eq!(
        model.verify(&Subject::Design, &mut budget),
        Err(Error::Limit("the limit of 8 MiB of memory".into()))
    );
    drop(budget);
    assert!(polls > 0, "it could not have been stopped");
    let simulation = model.simulate(&Subject::Design, &[]).unwrap();
    assert!(simulation.abridged && (1..=100_000).contains(&simulation.enabled.len()));
}

#[test]
fn an_attack_is_shown_though_its_state_has_too_many_labels_to_list() {
    let source = edited(
        MANY_STEPS,
        "send e(x, y) do v := x, w := y",
        "send e(x, t1) send e(t1, _)",
    );
    let source = edited(&source, "few[20]", "few[25]");
    let verification = check(&parse(&format!("{source} property Quiet: never e(..)")));
    assert_eq!(
        story(&property(&verification, "Quiet").trace),
        ["P: e(t1, t1)"]
    );
}

#[test]
fn an_attack_that_is_too_long_to_show_is_no_verdict() {
    let model = parse(&format!(
        "type T = t[101]
        table next(T): T = {{ {} t101: t1 }}
        design {{
          event tick()
          process Clock {{
            var low: T = t1
            var high: T = t1
            state On {{
              send tick() if low != t101 do low := next(low)
              send tick() if low = t101 do low := t1, high := next(high)
            }}
          }}
        }}
        property Early: never Clock.high = t101",
        numbered(100, |n| format!("t{}: t{}, ", n + 1, n + 2))
    ));
    assert_eq!(
        model.verify(&Subject::Design, &mut Budget::default()),
        Err(Error::Limit("the limit of 10000 steps in a trace".into()))
    );
    assert_eq!(
        model.simulate(&Subject::Design, &vec!["Clock: tick()".into(); 10_001]),
        Err(Error::Input("a trace can have at most 10000 steps".into()))
    );
}

#[test]
fn progress_is_reported_as_the_search_goes() {
    let mut seen = Vec::new();
    let mut budget = Budget::default().with_progress(|progress| {
        seen.push(progress.states);
        true
    });
    let subject = Subject::Mapping("open_redirect".into());
    example("oauth2").verify(&subject, &mut budget).unwrap();
    drop(budget);
    seen.dedup();
    assert!(seen.len() > 10 && seen.is_sorted(), "{seen:?}");
}
