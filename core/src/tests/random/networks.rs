//! Protocols of two or three messages, between a few runs, on a network that an attacker runs.

use super::Rng;
use std::{format, string::String, vec::Vec};

/// What a message may become. Bob lacks `ka`, so he passes some of these on unopened.
const IMAGES: &[&str] = &[
    "n: n",
    "box: seal(ka, n)",
    "box: seal(kb, n)",
    "box: seal(kb, n)",
    "box: seal(keyOf(to), n)",
    "box: seal(keyOf(to), n)",
];

/// The states of a role that sends or takes each of these messages in turn.
fn states(rng: &mut Rng, steps: &[(&str, usize)]) -> String {
    let mut text = String::new();
    for (number, (direction, message)) in steps.iter().enumerate() {
        let has_received = steps[..number].iter().any(|step| step.0 == "recv");
        let label = match *direction {
            "send" if number == 0 && rng.chance(50) => "(p, own) if p != me do peer := p".into(),
            "send" if has_received && rng.chance(70) => "(other, got)".into(),
            "send" => format!("({}, own)", rng.pick(&["other", "other", "other", "me"])),
            _ if number > 0 && rng.chance(40) => "(me, own)".into(),
            _ => String::from("(me, x) do got := x"),
        };
        text += &format!(
            "state S{number} {{ {direction} m{message}{label} -> S{} }}\n",
            number + 1
        );
    }
    text + &format!("state S{}", steps.len())
}

fn clause(rng: &mut Rng, last: usize) -> String {
    let [one, other] = *rng.pick(&[["First", "Second"], ["Second", "First"]]);
    let state = 1 + rng.below(last);
    match rng.below(8) {
        0 => format!("never some r in {one}: r at S{state} and r.peer != eve and Eve knows r.own"),
        1 => format!(
            "always all r in {one}: r at S{last} => some s in {other}: r.got = s.own or r.got = none"
        ),
        2 => format!(
            "always all r in {one}: r at S{last} => some s in {other}: not s at S{}",
            state - 1
        ),
        3 => format!(
            "never some r in {one}: some s in {one}: r != s and r at S{last} and s at S{last} and r.got = s.got"
        ),
        4 => format!("never some r in {one}: r.got = ne and r at S{state}"),
        5 => format!("possible all r in {one}: r at S{state}"),
        6 => format!(
            "never some r in {one}: some s in {other}: r at S{state} and s at S{}",
            rng.below(last)
        ),
        _ => format!("possible some r in {one}: r at S{last} without Eve"),
    }
}

/// It has the mapping `first`, and a space that opens one of its messages.
pub fn network(seed: u64) -> String {
    let rng = &mut Rng::new(seed);
    let messages = 2 + usize::from(rng.chance(30));
    let role = |rng: &mut Rng, name: &str, first: usize| {
        let steps =
            Vec::from_iter((0..messages).map(|it| (["send", "recv"][(it + first) % 2], it)));
        let states = states(rng, &steps);
        format!(
            "process {name}(me: Agent, other: Agent) fresh own: Nonce {{ var peer: Agent?  var got: Nonce?\n{states} }}\n"
        )
    };
    let roles = role(rng, "First", 0) + &role(rng, "Second", 1);
    let (firsts, seconds) = *rng.pick(&[
        ("A[2]", "B[1]"),
        ("A[1]", "B[2]"),
        ("A[1]", "B[2]"),
        ("A", "B"),
    ]);
    let events =
        String::from_iter((0..messages).map(|it| format!("event m{it}(to: Agent, n: Nonce)\n")));
    let rules = String::from_iter(
        (0..messages).map(|it| format!("m{it}(to, n) -> packet(to, {})\n", rng.pick(IMAGES))),
    );
    let mut clauses = Vec::from_iter((0..1 + rng.below(3)).map(|_| clause(rng, messages)));
    clauses.extend(
        rng.chance(10).then(|| {
            "never some r in Second: r at S1 and not Eve knows r.own and r.got != ne".into()
        }),
    );
    clauses.extend(rng.chance(10).then(|| "never handed m1(_, ne)".into()));
    clauses.extend(
        rng.chance(10)
            .then(|| "after some r in First: r at S1 possible some r in Second: r at S2".into()),
    );
    let properties = clauses
        .iter()
        .enumerate()
        .map(|(number, it)| format!("property Q{number}: {it}\n"));
    format!(
        "type Agent = alice | bob | eve
        data Nonce = ne
        data Key = ka | kb | ke
        table keyOf(Agent): Key = {{alice: kb, bob: kb, eve: ke}}
        function seal(key: Key, n: Nonce): Box reveals n to key
        design {{ {events} {roles} }}
        platform {{
          event packet(to: Agent, n: Nonce? = none, box: Box? = none)
          process Station(me: Agent, key: Key) knows key, kb, ke {{ state On {{ mapped send packet(..)  mapped recv packet(me, ..) }} }}
          process Intruder knows ke, ne {{ state On {{ send packet(..)  intercept packet(..) }} }}
        }}
        deploy {firsts} = First(alice, bob) on Station(alice, ka)
        deploy {seconds} = Second(bob, alice) on Station(bob, kb)
        deploy Eve = Intruder
        {}
        mapping first {{ {rules} }}
        synthesize extends first {{ m1(to, n) -> packet(to, box: seal(? in {{ka, kb, ke}}, n)) }}\n",
        String::from_iter(properties)
    )
}
