//! Small models at the edge of a shortcut, which random models seldom reach. On each of their
//! candidates, every way to a verdict must agree with brute force.

use super::reductions::verdicts;
use super::{brute_force, parse};
use crate::Budget;
use crate::engine::search::{Sieve, systems};
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Detail, Stepper, System};
use crate::language::program::{Claim, Program, Space, combinations};
use crate::reference::replay::Replay;
use crate::report::Error;
use crate::verify::verify_with;
use std::{format, string::String, vec::Vec};

type Stage = fn(&mut Sieve, &mut Budget) -> Result<bool, Error>;

/// Two candidates that make no difference, for a model that has no space.
const IDLE_SPACE: &str = "
    design { event tick() }
    platform { event beat(b: Bool) }
    synthesize { tick() -> beat(?) }";

/// By clause, whether it holds.
fn verify_every_way(program: &Program, member: &Space, case: &str) -> Vec<bool> {
    let mapping = Some(&member.mapping);
    let all = brute_force::explore(Replay { program, mapping }, 100_000).expect(case);
    let claims = program.clauses.iter().map(|clause| clause.claim);
    let expected = Vec::from_iter(claims.map(|claim| all.verdict(program, claim)));
    let [covered, whole] = [0, u64::MAX].map(|small| {
        let system = |precision| System::new(program, Some(member), precision);
        let steppers = systems(program.has_after_clause(), system).map(Stepper::new);
        let verified = verify_with(steppers, small, &mut Budget::default()).expect(case);
        assert_eq!(verdicts(&verified), expected, "{small}, {case}");
        verified.warnings
    });
    assert_eq!(covered, whole, "{case}");
    expected.into_iter().map(|verdict| verdict.0).collect()
}

/// Each clause comes with the number of candidates for which it holds.
#[track_caller]
fn check(system: &str, clauses: &[(&str, usize)]) {
    let space = if system.contains("synthesize") {
        ""
    } else {
        IDLE_SPACE
    };
    // A slip in the bits of the first goal, or of the first values, may not show.
    let mut text =
        format!("data Spare = spare[20]\n{system}{space}\nproperty First: never false\n");
    for (number, (clause, _)) in clauses.iter().enumerate() {
        text += &format!("property Q{number}: {clause}\n");
    }
    let model = parse(&text);
    let (program, space) = (&*model.program, model.program.space.as_ref().unwrap());
    let options = space
        .arities()
        .into_iter()
        .map(|arity| Vec::from_iter(0..arity));
    let judged = Vec::from_iter(combinations(options.collect()).map(|options| {
        let case = format!("{options:?}\n{text}");
        (
            verify_every_way(program, &Space::of(space.member(&options)), &case),
            options,
        )
    }));
    for (clause, (written, count)) in (1..).zip(clauses) {
        let holding = judged.iter().filter(|one| one.0[clause]);
        assert_eq!(holding.count(), *count, "{written}\n{text}");
    }

    let stages: [Stage; 4] = [
        |sieve, budget| sieve.estimate(Set::ALL, Detail::Flat, u64::MAX, budget),
        |sieve, budget| sieve.estimate(Set::ALL, Detail::Design, u64::MAX, budget),
        |sieve, budget| sieve.sample(Set::ALL, u64::MAX / 2, budget),
        |sieve, budget| sieve.explore(Set::ALL, u64::MAX, budget),
    ];
    let all = 1..program.clauses.len();
    for chosen in all.clone().map(|clause| clause..clause + 1).chain([all]) {
        let claims: Vec<Claim> = program.clauses[chosen.clone()]
            .iter()
            .map(|it| it.claim)
            .collect();
        for (number, stage) in stages.iter().enumerate() {
            let mut sets = SetStore::new(&space.arities(), u64::MAX);
            let mut sieve = Sieve::new(program, space, &claims, &sets, Set::ALL);
            stage(&mut sieve, &mut Budget::default()).expect(&text);
            let [undecided, holding] =
                [sieve.undecided, sieve.holding].map(|set| sets.import(&sieve.sets, set));
            for (holds, options) in judged
                .iter()
                .filter(|one| !sets.contains(undecided, &one.1))
            {
                assert_eq!(
                    sets.contains(holding, options),
                    holds[chosen.clone()].iter().all(|holds| *holds),
                    "stage {number}, clauses {chosen:?}, {options:?}\n{text}"
                );
            }
        }
    }
}

fn process(states: &str) -> String {
    format!(
        "type Item = item[3]
        design {{
          event put(i: Item)  event go()  event back()  event win()
          process P {{ var kept: Item?  var other: Item?  {states} }}
        }}"
    )
}

#[test]
fn a_way_on_may_lead_back_through_an_earlier_state() {
    check(
        &process(
            "state A { send go() -> B  send win()  send put(item1) -> C }  state B { send back() -> A }  state C",
        ),
        &[
            ("after go() possible win()", 2),
            ("after P at C possible win()", 0),
            ("possible P at A", 2),
        ],
    );
}

#[test]
fn a_way_on_that_needs_one_value_of_an_open_cell_is_none_for_the_others() {
    for way_on in [
        "state B { send win() if kept = item1 }",
        "state B { send go() do other := kept, kept := none -> C }  state C { send win() if other = item1 }",
        "state B { send win() if kept = other }",
        "state B { send put(i) if i != item2 do other := i -> C }  state C { send win() if other = item1 }",
    ] {
        let states = format!("state A {{ send put(i) do kept := i -> B }}  {way_on}");
        check(&process(&states), &[("after put(_) possible win()", 0)]);
    }
}

#[test]
fn each_value_that_is_stored_can_be_asked_about() {
    check(
        &process(
            "state A { send put(i) do kept := i -> B }  state B { send go() -> C }  state C { send win() }",
        ),
        &[
            ("never P.kept = item3", 0),
            ("possible go()", 2),
            ("possible win()", 2),
        ],
    );
}

#[test]
fn a_run_without_a_node_is_not_shortened_by_it() {
    check(
        "design {
          event go()  event win()
          process Slow { state A { send go() -> B }  state B { send win() } }
          process Quick { state A { send win() } }
        }",
        &[
            ("possible win() without Quick", 2),
            ("after go() possible win()", 2),
        ],
    );
}

#[test]
fn a_state_is_explored_where_a_guard_or_a_goal_needs_its_ignorance() {
    let leaking = |showing: &str| {
        format!(
            "data Key = key[5]
            design {{
              event leak(k: Key)  event show()
              process Vault knows Key {{ state On {{ send leak(_) }} }}
              process Eve {{ state On {{ recv leak(_)  {showing} }} }}
            }}"
        )
    };
    let middle = "Eve knows key2 and Eve knows key3 and Eve knows key4";
    for ignorance in [
        "not (Eve knows key1) and not (Eve knows key5)",
        "not (Eve knows key1 or Eve knows key5)",
    ] {
        let condition = format!("{middle} and {ignorance}");
        check(&leaking(""), &[(&format!("never {condition}"), 0)]);
        check(
            &leaking(&format!("send show() if {condition}")),
            &[("never show()", 0)],
        );
    }
}

#[test]
fn a_run_is_imitated_with_each_candidates_own_effects() {
    let system = "type Tone = low | middle | high
        design {
          event ping()  event pong()
          process Bell { state A { send ping() -> B }  state B { send pong() -> C }  state C }
        }
        platform {
          event wire(tone: Tone)
          process Ear { var hurt: Bool  state On { recv wire(t) do hurt := t = high } }
        }
        deploy Ear
        observer Log {
          state Quiet { on wire(high) -> Loud }  state Loud { on pong() -> Over }  state Over
        }
        synthesize { ping() -> wire(?) }";
    check(
        system,
        &[
            ("never Log at Over", 2),
            ("never Ear.hurt and Bell at C", 2),
            ("never not Ear.hurt and Bell at C", 1),
            ("never wire(high)", 2),
        ],
    );
}

#[test]
fn an_imitated_echo_holds_what_it_repeats() {
    check(
        "type Tone = low | high
        design { event ping()  process Bell { state On { send ping() } } }
        platform {
          event wire(a: Tone, b: Tone)
          process Ear { var x: Tone?  var y: Tone?  state On { recv wire(a, b) do x := a, y := b } }
        }
        deploy Ear
        synthesize { ping() -> wire(any, ? in {any, echo a}) }",
        &[("never Ear.x != Ear.y", 1)],
    );
}

#[test]
fn what_a_node_learns_and_derives_depends_on_the_candidate() {
    check(
        "data Key = key  data Secret = secret  data Receipt = receipt
        function seal(k: Key, s: Secret): Box reveals s to k
        design {
          event post(box: Box) returns (r: Receipt)  event rest()
          process Alice knows key, secret {
            state A { send post(_) returns (_) -> B }  state B { send rest() -> Done }  state Done
          }
          process Eve knows receipt { state On { recv post(_) returns (_) } }
        }
        platform {
          event wire(box: Box, k: Key?) returns (r: Receipt)
          process Line { state On { mapped recv wire(..) returns (..) } }
        }
        deploy Eve on Line
        synthesize { post(box) returns (r) -> wire(box, ? in {none, key}) returns (r) }",
        &[
            ("never Eve knows secret", 1),
            ("never Alice knows receipt", 0),
            ("never Alice at Done and not (Eve knows key)", 1),
        ],
    );
}

#[test]
fn a_step_that_teaches_only_some_candidates_covers_no_others() {
    check(
        "data Key = key
        design {
          event win()  event tell()
          process Alice knows key { state On { send win()  send tell() } }
        }
        platform {
          event wire(k: Key?)
          process Eve { state On { recv wire(_) } }
        }
        deploy Eve
        synthesize { tell() -> wire(? in {none, key}) }",
        &[("never win()", 0), ("never Eve knows key", 1)],
    );
}

/// Server repeats whatever it is asked with.
fn echoing(caller: &str, more: &str) -> String {
    format!(
        "data Key = key
        design {{ event ask()  process Server {{ state On {{ recv ask() }} }} }}
        platform {{
          event call(q: Key?) returns (r: Key?)
          process Line {{ state On {{ mapped recv call(..) returns (..) }} }}
          process Eve knows key {{ state On }}
          process Caller {caller}
        }}
        deploy Server on Line  deploy Eve  deploy Caller
        {more}
        synthesize {{ ask() -> call(any) returns (? in {{none, echo q}}) }}"
    )
}

#[test]
fn an_echo_is_kept_for_whoever_looks_at_it() {
    let plain = "knows key { state On { send call(..) } }";
    check(&echoing(plain, ""), &[("never call(_) returns (key)", 1)]);
    let log = "observer Log { state A { on call(_) returns (key) -> B }  state B }";
    check(&echoing(plain, log), &[("never Log at B", 1)]);
    let picky = "knows key { state A { send call(_) returns (key) -> B }  state B }";
    check(&echoing(picky, ""), &[("never Caller at B", 1)]);
    let lured = "{ state On { send call(..) using Eve } }";
    check(&echoing(lured, ""), &[("never Caller knows key", 1)]);
}

#[test]
fn each_of_two_images_that_overlap_can_be_forged() {
    check(
        "type Tone = low | middle | high
        design {
          event hum(t: Tone)  event sing(t: Tone)
          process Server { state On { recv hum(_)  recv sing(_) } }
        }
        platform {
          event call(a: Tone, b: Tone) returns (ok: Bool = true)
          process Line { state On { mapped recv call(..) returns (..) } }
          process Eve { state On { send call(..) } }
        }
        deploy Server on Line  deploy Eve
        synthesize { hum(t) -> call(t, ? in {low, middle})  sing(t) -> call(low, t) }",
        &[("never hum(high)", 0), ("never sing(high)", 0)],
    );
}

#[test]
fn a_design_step_that_no_platform_step_repeats_is_taken() {
    let system = |sending: &str, target: &str| {
        format!(
            "design {{
              event go()
              process Alice {{ state On {{ send go() {target} }}  state Done }}
              process Bob {{ state On {{ recv go() -> Done }}  state Done }}
            }}
            platform {{
              event wire(b: Bool)
              process Phone {{ state On {{ {sending} wire(_) }} }}
              process Line {{ state On {{ mapped recv wire(_) }} }}
            }}
            deploy Alice on Phone  deploy Bob on Line
            synthesize {{ go() -> wire(?) }}"
        )
    };
    check(&system("send", "-> Done"), &[("never Alice at Done", 0)]);
    check(&system("mapped send", ""), &[("never Bob at Done", 0)]);
    check(&system("send", ""), &[("never sent go()", 0)]);
    let log = "observer Log { state A { on sent go() -> B }  state B }";
    check(&(system("send", "") + log), &[("never Log at B", 0)]);
}

#[test]
fn a_label_without_a_rule_goes_out_when_the_platform_is_silent() {
    check(
        "type Word = yes | no
        design { event say(w: Word)  process Alice { state On { send say(_) } } }
        platform {
          event wire(b: Bool)
          process Phone { state Off  state On { mapped send wire(_) } }
        }
        deploy Alice on Phone
        synthesize { say(yes) -> wire(?) }",
        &[("never say(no)", 0), ("never say(yes)", 2)],
    );
}

#[test]
fn a_receiver_may_be_handed_any_label_with_the_same_image() {
    let system = |rules: &str| {
        format!(
            "design {{
              event say(a: Bool, b: Bool)  event shout()
              process Alice {{ state On {{ send say(true, true) }} }}
              process Bob {{ state On {{ recv say(..)  recv shout() }} }}
            }}
            platform {{
              event wire(x: Bool, y: Bool)  event horn()
              process Phone {{ state On {{ mapped send wire(..) }} }}
              process Line {{ state On {{ mapped recv wire(..) }} }}
            }}
            deploy Alice on Phone  deploy Bob on Line
            synthesize {{ {rules} }}"
        )
    };
    let shared = "say(a, b) -> wire(a, b)  shout() -> wire(true, ?)";
    check(&system(shared), &[("never shout()", 1)]);
    let dropped = "say(a, b) -> wire(a, ? in {b, true})  shout() -> horn()  may drop say.b";
    check(&system(dropped), &[("never say(true, false)", 1)]);
}

/// Eve learns the key, and may then have Browser post it to Server.
fn lending(serving: &str) -> String {
    format!(
        "data Key = key  data Nonce = nonce
        function mac(k: Key, n: Nonce): Tag
        platform {{
          event leak(k: Key)  event post(k: Key?)  event ask(n: Nonce) returns (tag: Tag)
          process Vault knows key {{ state On {{ send leak(key) }} }}
          process Eve {{ state On {{ recv leak(_) }} }}
          process Browser {{ state On {{ send post(_) using Eve }} }}
          process Server {{ state On {{ recv post(_)  {serving} }} }}
          process Alice knows nonce {{ state On {{ send ask(nonce) returns (_) -> Done }}  state Done }}
        }}
        deploy Vault  deploy Eve  deploy Browser  deploy Server  deploy Alice"
    )
}

#[test]
fn a_lent_value_is_learned_and_can_be_used_after_it_is_forgotten() {
    check(&lending(""), &[("never Server knows key", 0)]);
    check(
        &lending(""),
        &[
            ("possible post(key)", 2),
            ("always ask(_) => Eve knows key", 2),
        ],
    );
    check(
        &lending("recv ask(_) returns (_)"),
        &[("never Alice at Done", 0)],
    );
}

#[test]
fn an_open_cell_covers_only_the_values_that_it_has() {
    check(
        &process(
            "state A { send put(i) if i != item1 do kept := i -> B  send put(i) if i != item3 do kept := i -> B }
            state B { send go() if kept = item1  send win() if kept = item3 }",
        ),
        &[("never go()", 0), ("never win()", 0)],
    );
}

#[test]
fn no_entry_of_a_map_stays_open_that_a_property_reads() {
    for key in ["item1", "item3"] {
        let states =
            format!("var shelf[Item]: Item?  state A {{ send put(i) do shelf[{key}] := i }}");
        let system =
            process(&states).replace("var other: Item?", &format!("var other: Item? = {key}"));
        check(&system, &[("never P.shelf[P.other] = item2", 0)]);
    }
}

#[test]
fn a_write_that_changes_nothing_now_may_do_so_later() {
    check(
        &process(
            "state A { send go() do kept := none  send put(item1) do kept := item1, other := item1 }",
        ),
        &[("never P.kept = none and P.other = item1", 0)],
    );
}

#[test]
fn a_request_that_nobody_answers_is_overheard_where_a_switch_allows() {
    check(
        "data Key = key
        switch taps: Bool = false
        platform {
          event call(k: Key) returns (ok: Bool)
          process Alice knows key { state On { send call(key) } }
          process Eve { state On { overhear call(..) if taps } }
        }
        deploy Alice  deploy Eve
        synthesize { taps = ? }",
        &[("never Eve knows key", 1)],
    );
}

#[test]
fn two_open_cells_that_must_agree_may_be_a_dead_end() {
    check(
        "type Item = item[2]
        design {
          event pick(i: Item)  event choose(i: Item)  event meet(i: Item)
          process A { state S { send pick(i) -> T(i) }  state T(mine: Item) { send meet(mine) -> U }  state U }
          process B { state S { send choose(i) -> T(i) }  state T(mine: Item) { recv meet(mine) } }
        }",
        &[("after A at T and B at T possible A at U", 0)],
    );
}

#[test]
fn each_listener_learns_a_value_that_nothing_reads() {
    check(
        "data Key = key[2]
        design {
          event say(k: Key)
          process Alice knows Key { state On { send say(_) } }
          process Bob { state On { recv say(_) } }
          process Eve { state On { recv say(_) } }
        }",
        &[("never Bob knows key2", 0), ("never Eve knows key2", 0)],
    );
}

#[test]
fn an_echo_that_nothing_looks_at_still_fills_its_record() {
    check(
        "data Key = key
        record Receipt(tag: Bool, k: Key)
        design { event ask()  process Server { state On { recv ask() } } }
        platform {
          event call(q: Key) returns (ok: Bool = true, r: Receipt?)
          process Line { state On { mapped recv call(..) returns (..) } }
          process Eve knows key { state On { send call(..) } }
        }
        deploy Server on Line  deploy Eve
        synthesize { ask() -> call(any) returns (r: Receipt(?, echo q)) }",
        &[("never ask()", 0)],
    );
}

#[test]
fn a_request_without_a_receiver_gets_no_results_but_may_be_overheard() {
    check(
        "data Key = key
        design {
          event ask(k: Key) returns (r: Bool)
          process Alice knows key { state On { send ask(key) returns (true) } }
        }
        platform {
          event call(k: Key) returns (r: Bool)
          process Phone { state On { mapped send call(_) returns (false) }  state Off }
          process Eve { state On { overhear call(..) } }
        }
        deploy Alice on Phone  deploy Eve
        synthesize { ask(k) returns (r) -> call(k) returns (r) }",
        &[("never ask(_)", 1), ("never Eve knows key", 0)],
    );
    check(
        "design {
          event ask() returns (r: Bool)
          process Alice { state On { send ask() returns (_) } }
        }
        platform { event call() returns (r: Bool) }
        synthesize { ask() returns (r) -> ? in {call() returns (r), unmapped} }",
        &[("never ask()", 2)],
    );
}

#[test]
fn a_label_that_is_taken_instead_reaches_no_listener() {
    check(
        "type Line = open | shut
        data Key = key | forged
        design {
          event ask() returns (k: Key)
          process Alice { var got: Key?  state On { send ask() returns (k) do got := k } }
          process Bob knows key { var asked: Bool  state On { recv ask() returns (key) do asked := true } }
        }
        platform {
          event call(l: Line) returns (k: Key)
          process Phone { state On { send call(_) } }
          process Desk { state On { mapped recv call(_) returns (_) } }
          process Eve knows forged { state On { recv call(open) returns (_) instead } }
        }
        deploy Alice on Phone  deploy Bob on Desk  deploy Eve
        synthesize { ask() returns (k) -> call(?) returns (k) }",
        &[
            ("never Alice.got = forged", 1),
            ("never Alice.got != none and not Bob.asked", 1),
            ("never Eve knows key", 2),
            ("possible Alice.got = key without Eve", 2),
            ("possible Alice.got = forged without Eve", 0),
        ],
    );
}

#[test]
fn a_field_that_the_platform_fills_overrules_only_the_parameter_in_it() {
    check(
        "type Who = me | you
        design {
          event pay(who: Who)
          process Alice { state On { send pay(me) } }
          process Bank { state On { recv pay(_) } }
        }
        platform {
          event call(said: Who?, badge: Who?)
          process Phone {
            var worn: Who? = you
            state On { mapped send call(_, worn) fills badge }
          }
          process Desk { state On { mapped recv call(..) } }
        }
        deploy Alice on Phone  deploy Bank on Desk
        synthesize { pay(who) -> ? in {call(who, any), call(none, who)} }",
        &[("never pay(you)", 1), ("possible pay(me)", 1)],
    );
}

#[test]
fn a_form_holds_what_its_user_types_and_what_its_lender_brings() {
    check(
        "data Secret = pin | hers | brought
        type Who = me | you
        record Sheet(pin: Secret?, who: Who?, hidden: Secret?)
        design {
          event pay(p: Secret, who: Who, hidden: Secret)
          process Alice knows pin, hers { state Idle  state Paying { send pay(pin, me, _) } }
          process Bank { state On { recv pay(pin, ..) } }
        }
        platform {
          event call(to: Who?, sheet: Sheet)
          process Phone { state On { send call(..) using Eve with pin in sheet } }
          process Desk { state On { mapped recv call(..) } }
          process Eve knows brought { state On }
        }
        deploy Alice on Phone  deploy Bank on Desk  deploy Eve
        synthesize { pay(p, who, hidden) -> ? in {call(who, Sheet(p, none, hidden)), call(none, Sheet(p, who, hidden))} }",
        &[
            ("never pay(_, you, _)", 1),
            ("never pay(_, me, brought)", 0),
            ("never pay(_, me, hers)", 0),
        ],
    );
}

#[test]
fn an_argument_that_is_any_is_not_checked() {
    check(
        "type Who = me | you
        data Key = key
        function signed(k: Key, who: Who): Pass reveals who
        design { event enter()  process Gate { state On { recv enter() } } }
        platform {
          event show(p: Pass)
          process Desk { state On { mapped recv show(_) } }
          process Eve knows signed(key, you) { state On { send show(_) } }
        }
        deploy Gate on Desk  deploy Eve
        synthesize { enter() -> show(signed(key, ? in {me, any})) }",
        &[("never enter()", 1)],
    );
}
