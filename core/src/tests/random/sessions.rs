//! A desk that serves a few sessions. They are mostly alike, and now and then one is singled out.

use super::Rng;
use std::{format, string::String};

const DESK: &[&str] = &[
    "recv open() returns (s) if s not in issued do issued += s",
    "recv open() returns (s) if held[s] = none do issued += s, last := s",
    "recv show(s, n) if n = nonceOf(s) do held[s] := n",
    "recv show(s, n) if s in issued do held[s] := n",
    "recv show(s, _) if s != last do issued -= s, held[s] := none",
    "for s in Session: send tell(nonceOf(s)) if s in issued",
    "for s in Session: send tell(held[s]) if s != last do last := s",
];

/// Each of these ends the symmetry.
const FAVOURS: &[&str] = &[
    "recv show(session1, n) do held[session1] := n",
    "send tell(nonce2) if last != none",
    "recv open() returns (session2) do last := session2",
];

const GUEST: &[&str] = &[
    "send open() returns (s) if own = none do own := s",
    "send open() returns (s) do own := s, heard := none",
    "recv tell(n) do heard := n",
    "send show(own, heard)",
    "send show(s, n) if s != own",
];

const CLAUSES: &[&str] = &[
    "never some s in Session: Desk.held[s] != none and Desk.held[s] != nonceOf(s)",
    "never all s in Session: Desk.held[s] != none",
    "never some s in Session: Eve knows s and Eve knows nonceOf(s) and s = Guest.own",
    "always all s in Session: Desk.held[s] != none => s in Desk.issued",
    "possible some s in Session: Desk.held[s] = nonceOf(s) and Guest.own = s without Eve",
    "possible Desk.last != none and Guest.own != none and Desk.last != Guest.own",
    "after Guest.own != none possible some s in Session: Desk.held[s] != none",
    "never Desk.held[session2] = nonce1",
];

/// It has the mapping `first`.
pub fn sessions(seed: u64) -> String {
    let rng = &mut Rng::new(seed);
    let mut some = |lines: &[&str], percent| {
        let kept = lines.iter().filter(|_| rng.chance(percent));
        String::from_iter(kept.map(|line| format!("{line}\n")))
    };
    let (desk, guest) = (some(DESK, 60) + &some(FAVOURS, 7), some(GUEST, 70));
    let eve = some(&["overhear wire(..)", "send wire(..)"], 60);
    let properties = String::from_iter(
        (0..2).map(|number| format!("property Q{number}: {}\n", rng.pick(CLAUSES))),
    );
    format!(
        "data Session = session[2]
        data Nonce = nonce[2]
        table nonceOf(Session): Nonce = in order
        design {{
          event open() returns (s: Session)
          event show(s: Session, n: Nonce)
          event tell(n: Nonce)
          process Desk knows Session, Nonce {{
            var issued: set of Session  var held[Session]: Nonce?  var last: Session?
            state On {{ {desk} }}
          }}
          process Guest {{ var own: Session?  var heard: Nonce?  state On {{ {guest} }} }}
        }}
        platform {{
          event wire(s: Session?, n: Nonce)
          process Port {{ state On {{ mapped send wire(..)  mapped recv wire(..) }} }}
          process Tap {{ state On {{ {eve} }} }}
        }}
        deploy Desk on Port  deploy Guest on Port  deploy Eve = Tap
        {properties}
        mapping first {{ show(s, n) -> wire(s, n)  tell(n) -> wire(none, n) }}\n"
    )
}
