//! One small model for each rule of docs/semantics.md. Each property in them must hold.

use crate::support::*;
use mapsynth_core::report::Subject;

fn all_hold(source: &str) {
    let model = parse(source);
    let verification = if model.outline().mappings.is_empty() {
        check(&model)
    } else {
        verify(&model, "m")
    };
    assert!(!verification.properties.is_empty());
    let clauses = verification
        .properties
        .iter()
        .flat_map(|property| &property.clauses);
    assert_eq!(
        clauses
            .filter(|clause| !clause.holds)
            .map(|clause| &clause.text)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn a_listener_blocks_in_any_state_but_only_what_its_patterns_match() {
    all_hold(
        "type T = x | y | z
         design {
           event e(t: T)
           process A { state S { send e(t) } }
           process B { state Deaf { recv e(y) if false } state Unreached { recv e(x) } }
         }
         property P: never e(x), never e(y), possible e(z)",
    );
}

#[test]
fn a_variable_in_a_pattern_decides_only_whether_it_accepts() {
    all_hold(
        "type T = x | y
         design {
           event e(t: T)  event pair(a: T, b: T)
           process A { state S { send e(t)  send pair(a, b) } }
           process B { var v: T = x  state S { recv e(v)  recv pair(t, t) if t = x } }
         }
         property P: possible e(x), never e(y), possible pair(x, x), never pair(y, y), possible pair(x, y)",
    );
}

#[test]
fn results_need_a_receiver_that_knows_them_or_has_just_been_sent_them() {
    all_hold(
        "data D = mine | yours | nobodys
         design {
           event ask(d: D) returns (r: D)  event unheard() returns (r: D)
           process A knows mine { state S { send ask(d) -> Done  send unheard() } state Done }
           process B knows yours { state S { recv ask(d) returns (r) } }
         }
         property P: possible ask(mine) returns (mine), possible A knows yours, never A knows nobodys,
           never ask(yours), never unheard()",
    );
}

#[test]
fn updates_read_the_old_state_and_a_misfit_value_blocks_the_step() {
    all_hold(
        "type T = x | y
         design {
           event swap()  event copy()
           process A {
             var a: T = x  var b: T = y  var empty: T?
             state S { send swap() do a := b, b := a  send copy() do a := empty }
           }
         }
         property P: always A.a != A.b, possible A.a = y, never copy()",
    );
}

const RELAY: &str = "
    data D = d1 | d2
    design {
      event tell(d: D)  event other(d: D)
      process A knows d1 { state S { send tell(d) } }
      process B { state S { recv other(d) } }
    }
    platform {
      event wire(first: Value? = none, second: Value? = none)
      process Out { state S { mapped send wire(..) } }
      process In { state S { recv wire(..) } }
    }
    deploy A on Out
    deploy B on In";

#[test]
fn a_platform_process_may_hand_over_another_label_with_the_same_image() {
    all_hold(&format!(
        "{RELAY} mapping m {{ tell(d) -> wire(d)  other(d) -> wire(d) }}
         property P: possible handed other(d1) from A, never sent other(d), never other(d2), never handed tell(d)"
    ));
}

#[test]
fn after_a_mapped_recv_it_must_hand_one_over() {
    let mapping = "mapping m { tell(d) -> wire(d)  other(d) -> wire(none, d) }";
    all_hold(&format!("{RELAY} {mapping} property P: possible tell(d1)"));
    all_hold(&format!(
        "{} {mapping} property P: never tell(d1)",
        edited(RELAY, "recv wire", "mapped recv wire")
    ));
}

#[test]
fn results_need_a_receiver_who_answers_the_image() {
    // B takes the design label, but nobody answers its image.
    all_hold(
        "design {
           event ring()
           process A { state S { send ring() } }
           process B { state S { recv ring() } }
         }
         platform { event call() returns (ok: Bool = true) }
         mapping m { ring() -> call() }
         property P: never ring()",
    );
    // Nobody listens to the `ask` that A sends, but B is handed another, and answers its image.
    all_hold(
        "type T = x | y
         design {
           event ask(t: T) returns (ok: Bool)
           process A { state S { send ask(x) } }
           process B { state S { recv ask(y) returns (ok) } }
         }
         platform { event call() returns (ok: Bool)  process In { state S { recv call() returns (ok) } } }
         deploy B on In
         mapping m { ask(t) returns (ok) -> call() returns (ok) }
         property P: possible sent ask(x), never sent ask(y)",
    );
}

#[test]
fn a_node_learns_what_the_platform_label_holds_and_no_more() {
    let source = edited(RELAY, "recv other(d)", "recv tell(d)");
    all_hold(&format!(
        "{source} mapping m {{ tell(d) -> wire() }} property P: possible tell(d1), never B knows d1"
    ));
    all_hold(&format!(
        "{source} mapping m {{ tell(d) -> wire(second: any) }} property P: possible B knows d1, never B knows d2"
    ));
}

#[test]
fn a_table_in_a_mapping_must_be_known_to_the_sender_but_not_to_the_receiver() {
    let source = format!(
        "{RELAY} data N = n1 | n2  table nonce(D): N = in order  mapping m {{ tell(d) -> wire(d, nonce(d))  other(d) -> wire(d, nonce(d)) }}"
    );
    all_hold(&format!("{source} property P: never tell(d)"));
    all_hold(&format!(
        "{} property P: possible other(d1)",
        edited(&source, "knows d1", "knows d1, n1")
    ));
}

#[test]
fn using_lends_the_free_fields_and_not_those_that_the_process_fills() {
    all_hold(
        "data D = victims | lenders
         platform {
           event e(free: D, filled: D)
           process Victim knows victims { state S { send e(_, victims) using L  send e(_, lenders) using L } }
           process Lender knows lenders { state S }
         }
         deploy Victim  deploy L = Lender
         mapping m {}
         property P: possible e(lenders, victims), never e(victims, _), never e(_, lenders), never L knows victims",
    );
}

#[test]
fn an_observer_sees_every_label_of_an_event() {
    all_hold(&format!(
        "{RELAY} mapping m {{ tell(d) -> wire(d)  other(d) -> wire(d) }}
         observer O {{
           var told: Bool  var wired: Bool  var given: Bool
           state S {{ on tell(d) do told := true  on wire(d1) do wired := true  on other(d) do given := true }}
         }}
         property P: always O.told = O.wired, possible O.given, always O.given => O.told"
    ));
}

#[test]
fn after_fails_at_a_dead_end_that_possible_does_not_see() {
    let model = parse(
        "design {
           event go()  event win()  event lose()
           process A { state S { send go() -> Good  send lose() -> Bad } state Good { send win() } state Bad { send go() } }
         }
         property Some: possible win()
         property Every: after go() possible win()
         property States: after A at Good possible win()
         property Strict: after lose() possible lose()",
    );
    let verification = check(&model);
    assert_eq!(failing(&verification), ["Every", "Strict"]);
    assert_eq!(
        story(&property(&verification, "Every").trace),
        ["A: lose()", "A: go()"]
    );
}

#[test]
fn there_is_no_bound_on_the_length_of_an_attack() {
    let steps: String = (1..200)
        .map(|step| format!("v{step}: v{}, ", step + 1))
        .collect();
    let model = parse(&format!(
        "type N = v[200]  table next(N): N? = {{{steps}}}
         design {{ event tick()  process A {{ var n: N = v1  state S {{ send tick() do n := next(n) }} }} }}
         property P: never A.n = v200"
    ));
    assert_eq!(check(&model).properties[0].trace.len(), 199);
}

#[test]
fn a_choice_between_images_counts_each_way_once() {
    let model = parse(&format!(
        "{RELAY} property P: never other(d)
         synthesize {{ other(d) -> wire(d)  tell(d) -> ? in {{wire(? in {{none, d}}, ? in {{none, d}}), unmapped, unmapped}} }}"
    ));
    let synthesis = synthesize(&model);
    assert_eq!(
        (synthesis.candidates.as_str(), synthesis.valid.as_deref()),
        ("4", Some("3"))
    );
    assert_eq!(
        constraints(&synthesis),
        ["tell: b != wire() and b != wire(first: a.d)"]
    );
}

#[test]
fn two_constants_of_one_type_can_be_compared() {
    all_hold(
        "type T = x | y
         design { event e()  event f()  process A { state S { send e() if x != y  send f() if x in {y} } } }
         property P: possible e(), never f()",
    );
}

#[test]
fn the_simulator_lists_labels_one_by_one_only_while_they_are_few() {
    for (values, listed) in [(16, 256), (17, 1)] {
        let model = parse(&format!(
            "type T = t[{values}]  design {{ event e(a: T, b: T)  process A {{ state S {{ send e(a, b) }} }} }}"
        ));
        let simulation = model.simulate(&Subject::Design, &[]).unwrap();
        assert_eq!(simulation.enabled.len(), listed);
    }
}
