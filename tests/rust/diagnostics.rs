//! Every message about a model's text, as a snapshot.

use crate::support::*;
use mapsynth_core::editor::analyze;
use mapsynth_examples::LIBRARIES;

const BASE: &str = "data Msg = public | secret
type Key = none | kX
record Box(m: Msg, spare: [Key; 2] = none)
table keyOf(Msg): Key = {secret: kX}
design { event say(m: Msg)  event ask(m: Msg) returns (r: Msg)
  process Alice knows Msg { var seen: set of Msg  var last[Msg]: Key  state Ready { send say(m)  send ask(m) } } }
platform { event wire(v: Value?, k: Key = none) returns (answer: Value? = none, box: Box? = none) }
mapping base { say(m) -> wire(m)  ask(m) returns (r) -> wire(m) returns (answer: r) }
";

/// Each is added to `BASE`. `@` stands for a process whose one state has the rest as its transitions.
const CASES: &[&str] = &[
    // Reading
    "type A = x $",
    "# a comment",
    "type A = x ｜ y",
    "/* open",
    "record R(k: Key) shown \"open",
    "Type A = x",
    "proprty P: never say(secret)",
    "typе A = x",
    "type A x",
    "type if = x",
    "const N = 99999999999",
    "property P: sometimes say(m)",
    "design { process P { state S { send say(m) }\nproperty Q: never say(m)",
    "design { process P { send say(m) } }",
    "@ say(m)",
    "@ send say(m",
    "@ send say(m) do x = y",
    "observer O { state S { recv say(m) } }",
    "type A = |\ntype B = y\nproperty P never\ntype C = ?",
    "use htp",
    // Declarations
    "type Key = other",
    "type Value = other",
    "type A = secret",
    "use http\ntype Method = PUT",
    "type A = x[0]",
    "type A = x[keyOf]",
    "extend Key = kY",
    "extend Kye = kY",
    "record R()",
    "record R(k: Kye)",
    "record R(k: Key, k: Key)",
    "record R(k: Key = secret)",
    "record R(k: Key) shown \"{key}\"",
    "record R(k: Key) shown \"[{k}\"",
    "table t(Msg): Msg = {public: secret}",
    "table t(Msg): Key = {public: kX, public: none}",
    "table t(Box): Key = {}",
    "event stray()",
    "process Stray { state S }",
    // Processes and nodes
    "design { process P {} }",
    "design { process P { state S(m: Msg) } }",
    "design { process P { state S  state T(m: Msg = public) } }",
    "design { process P { var m: Msg  state S } }",
    "design { process P { var s: set of Msg = [public]  state S } }",
    "observer O knows secret { state S }",
    "platform { process Idle { state S } }",
    "deploy Alise",
    "deploy Alice on Alice",
    "design { process P(m: Msg) { state S } }\ndeploy P",
    "design { process B { state S { recv ask(m) returns (m) } }\nprocess C { state S { recv ask(m) returns (m) } } }",
    // Transitions
    "@ send sey(m)",
    "@ send wire(none)",
    "@ mapped send say(m)",
    "@ send say(m) using Alice",
    "@ recv say(m) from Alice",
    "@ send say(kX)",
    "@ send say()",
    "@ send say(public, secret)",
    "@ send say(msg: public)",
    "@ send say(public, m: secret)",
    "@ send say(m: public, secret)",
    "@ recv say(secrt)",
    "@ recv say(sеcret)",
    "@ send say(m) -> Dome",
    "@ send say(m) -> S(m)",
    "@ send say(m) -> [S]",
    "@ send say(m) do m := public",
    "@ send say(m) do m += public",
    "@ send say(m) if n = public",
    "@ send say(m) if m",
    "@ send say(m) if m = none",
    "@ send say(m) if m = 1",
    "@ send say(any)",
    "@ send say(m) if keyOf = kX",
    "@ send say(m) if keyOf(m, m) = kX",
    "@ send say(m) if m.size = kX",
    "@ send say(m) if m[0] = kX",
    "@ send say(m) if Alice at Ready",
    "@ send say(m) if Box(m).spare[2] = kX",
    "@ send say(m) if Box(m, [kX]) = none",
    // Properties
    "property P: never say",
    "property P: always say(m)",
    "property P: never say(m) and say(m)",
    "property P: never Alice knows kX",
    "property P: never Alice at Redy",
    "property P: never Alice.seen",
    "property P: never Alice.last = kX",
    "property P: never Alice.lost[public] = kX",
    "property P: never sent Alice at Ready",
    "property P: never handed wire(v)",
    // Mappings
    "mapping m extends bse {}",
    "mapping m { say(m) -> wire(m) }",
    "mapping m extends base { say(public) -> wire(public) }",
    "mapping m extends base { say.v = none }",
    "mapping m extends base { say(m) -> wire(m)  say(secret) -> wire(secret) }",
    "mapping m extends base { wire(v) -> say(public) }",
    "mapping m extends base { say(m) -> m }",
    "mapping m extends base { say.v = _ }",
    "mapping m extends base { say.k = ? }",
    "mapping m extends base { say.k = if m = secret then kX else none }",
    "mapping m extends base { ask.v = r }",
    "mapping m extends base { ask.v = echo answer }",
    "mapping m extends base { ask.box = echo k }",
    "mapping m extends base { ask.box.m = m }",
    "mapping m { say.v = m }",
    "synthesize extends base { say(m) -> ? }",
    "synthesize extends base { say.k = ? in {} }",
    "synthesize extends base { say.k = ? by secret }",
    "synthesize extends base { ask.k = ? by r }",
    "synthesize extends base { say(m) -> ? in {wire(m, ? by m)} }",
    "synthesize extends base {}\nsynthesize extends base {}",
    "synthesize extends base { where k = kX }",
    "synthesize extends base { where say: k }",
    "synthesize extends base { where say: kay = kX }",
    "synthesize extends base { where say: k = ? }",
    "synthesize extends base { where say: b.k = b.box }",
    "constraint C { say: k = kX }",
    "synthesize extends base { may drop say.text }",
    "mapping m extends base { prefer say: k = kX }",
    // What is accepted, and means something else
    "design { process P { state S { recv say(msg) -> T(msg) } state T(msg: Msg) { send say(msg) -> U } state U { send say(msg) } } }",
    "property P: possible say(Key)",
    "property P: never Alice at Ready => Alice knows secret",
    "property P: always some m in Msg: Alice knows m => m = public",
    "mapping m extends base { say.k = kX  say(m) -> wire(m) }",
    "synthesize extends base { ask(answer) returns (r) -> wire(answer) returns (answer: r)  ask.k = kX  ask.k = ? }",
    // What newcomers write
    "@ send say(m) => S",
    "@ send say(m) if m = public => S",
    "mapping m extends base { say(m) => wire(m) }",
    "property P: always say(m) -> m = public",
    "mapping m extends base { say.k = keyOf(r) }",
    "type Method = PUT\nuse http",
    "design { process Bob { state S { recv say(m) } } }",
    "deploy Alice knows secret",
    "property P: possible Alice at Ready(secret)",
    "property P: never say(m) before ask(m)",
    "property P: never Alice knows Msg",
    "deploy Eve = Alice\nproperty P: never Alice knows secret",
    "record R(tries: Int)",
    "mapping m { say(m) -> wire(m) returns (box: Box(m, kX)) }\nmapping n extends m { say.k = kX }",
];

fn rendered(case: &str) -> String {
    let added = case.strip_prefix("@ ").map_or(case.into(), |transitions| {
        format!("design {{ process P {{ state S {{ {transitions} }} }} }}")
    });
    let source = format!("{BASE}{added}");
    let diagnostics = analyze(&source, LIBRARIES).diagnostics;
    assert!(!diagnostics.is_empty(), "nothing is said about `{case}`");
    let lines = diagnostics.iter().map(|diagnostic| {
        let (place, help) = (
            &diagnostic.place,
            diagnostic.help.as_ref().expect("each says how to mend it"),
        );
        format!(
            "  {:?} at {}:{} «{}»: {}\n    help: {help}\n",
            diagnostic.severity,
            place.line,
            place.column,
            &source[place.start..place.end],
            diagnostic.message
        )
    });
    format!("{case}\n{}\n", lines.collect::<String>())
}

#[test]
fn each_mistake_gets_a_message_a_place_and_help() {
    assert_eq!(parse(BASE).warnings(), []);
    insta::assert_snapshot!(CASES.iter().map(|case| rendered(case)).collect::<String>());
}

#[test]
fn several_mistakes_are_reported_at_once() {
    let misspelt = edited(
        &edited(source("channel"), "send writeBob", "send writeBop"),
        "Receiver(kY)",
        "Reciever(kY)",
    );
    assert_eq!(
        messages(&analyze(&misspelt, LIBRARIES).diagnostics)[..2],
        [
            "there is no event `writeBop`",
            "there is no process `Reciever`"
        ]
    );
    let broken = edited(
        &edited(source("channel"), "if m != secret", "if m !="),
        "recv encWrite(m, none)",
        "recv encWrite(m none)",
    );
    let lines: Vec<usize> = analyze(&broken, LIBRARIES)
        .diagnostics
        .iter()
        .map(|diagnostic| diagnostic.place.line)
        .collect();
    assert_eq!(lines, [17, 45]);
}
