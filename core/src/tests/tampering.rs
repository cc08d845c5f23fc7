//! The replay accepts honest events, and names the rule that a tampered one breaks.

use super::parse;
use crate::language::program::{Label, Program, Witness};
use crate::reference::replay::{Fault, Replay};
use std::vec::Vec;

/// The tests name transitions by these numbers.
const SOURCE: &str = "
    data Key = mine | yours | lent
    type Port = front | back | side
    record Note(key: Key)
    design {
      event ask(k: Key) returns (r: Key)
      event tell(k: Key?)
      event pin(note: Note?)
      event wonder() returns (r: Key)
      process Ann knows mine {
        var last: Key = mine
        state Start {
          /* 0 */ send ask(k) returns (r)
          /* 1 */ send tell(k) do last := k
          /* 2 */ send pin(note) if last = yours
          /* 3 */ recv tell(k)
          /* 4 */ send wonder()
        }
        state Later { /* 5 */ send tell(k) }
      }
      process Bob knows yours {
        state Start { /* 0 */ recv ask(k) returns (r)  /* 1 */ recv tell(k) }
      }
    }
    platform {
      event call(to: Port, k: Key?) returns (r: Key?)
      event post(to: Port, k: Key?)
      process Phone {
        state On {
          /* 0 */ mapped send call(..)
          /* 1 */ mapped send post(..)
          /* 2 */ send call(..) using Cat
          /* 3 */ send post(..)
        }
      }
      process Desk {
        state On { /* 0 */ mapped recv call(front) returns (..)  /* 1 */ recv post(front) }
      }
      process Lender knows lent { state On }
    }
    deploy Ann on Phone
    deploy Bob on Desk
    deploy Cat = Lender
    observer Watch { state On { on tell(k) } }
    mapping wired {
      ask(k) returns (r) -> call(front, k) returns (r)
      tell(k) -> post(front, k)
    }
    mapping misrouted { tell(k) -> post(back, k) }
";

/// Ann sends. The text lists labels (`ask mine yours`), one handed to Bob (`handed ask …`), and
/// moves (`Phone.0`).
fn event(program: &Program, text: &str) -> Witness {
    let mut event = Witness::default();
    for part in text.split(", ").filter(|part| !part.is_empty()) {
        if let Some((process, number)) = part.split_once('.') {
            let machine = program
                .machines
                .iter()
                .position(|machine| machine.name == process);
            event
                .moves
                .push((machine.unwrap(), number.parse().unwrap()));
            continue;
        }
        let words: Vec<&str> = part.trim_start_matches("handed ").split(' ').collect();
        let value = |word: &&str| {
            program
                .value_names
                .iter()
                .position(|name| name == word)
                .unwrap() as u8
        };
        let label = Label {
            event: program
                .events
                .iter()
                .position(|event| event.name == words[0])
                .unwrap(),
            values: words[1..].iter().map(value).collect(),
        };
        match words[0] {
            _ if part.starts_with("handed") => event.handed.push((1, label)),
            "call" | "post" => event.platform = Some(label),
            _ => event.design = Some(label),
        }
    }
    event
}

/// With no mapping of that name, in the design alone.
fn fault(mapping: &str, text: &str) -> Option<Fault> {
    let program = &*parse(SOURCE).program;
    let named = program
        .mappings
        .iter()
        .find(|named| named.0.name == mapping);
    let replay = Replay {
        program,
        mapping: named.map(|named| &named.1),
    };
    replay.step(&replay.start(), &event(program, text)).err()
}

#[track_caller]
fn assert_faults(mapping: &str, cases: &[(&str, Fault)]) {
    for (text, expected) in cases {
        assert_eq!(fault(mapping, text), Some(*expected), "{text}");
    }
}

#[test]
fn honest_events_are_accepted() {
    for (mapping, text) in [
        ("", "ask mine yours, Ann.0, Bob.0"),
        ("", "ask mine mine, Ann.0, Bob.0"),
        ("", "tell mine, Ann.1, Bob.1"),
        (
            "wired",
            "ask mine yours, call front mine yours, Ann.0, Phone.0, Bob.0, Desk.0",
        ),
        (
            "wired",
            "tell mine, post front mine, Ann.1, Phone.1, Bob.1, Desk.1",
        ),
        (
            "wired",
            "call front lent yours, handed ask lent yours, Phone.2, Bob.0, Desk.0",
        ),
        (
            "wired",
            "post front mine, handed tell mine, Phone.3, Bob.1, Desk.1",
        ),
        ("wired", "post front mine, Phone.3, Desk.1"),
        ("wired", "post side mine, Phone.3"),
    ] {
        assert_eq!(fault(mapping, text), None, "{text}");
    }
}

#[test]
fn labels_must_be_well_typed_and_come_with_their_images() {
    assert_faults(
        "",
        &[
            ("", "nothing is sent"),
            (
                "ask front yours, Ann.0, Bob.0",
                "a value is not of its field's type",
            ),
            (
                "pin true none, Ann.2",
                "a record is neither whole nor absent",
            ),
            (
                "pin none mine, Ann.2",
                "a record is neither whole nor absent",
            ),
            (
                "post side mine, Phone.3",
                "the design alone has a platform label",
            ),
        ],
    );
    assert_faults(
        "wired",
        &[
            (
                "tell mine, Ann.1, Bob.1",
                "a sent label is not with its image",
            ),
            (
                "tell mine, post front none, Ann.1, Phone.1, Bob.1, Desk.1",
                "a sent label is not with its image",
            ),
            (
                "post front mine, handed tell yours, Phone.3, Bob.1, Desk.1",
                "a handed label has another image",
            ),
        ],
    );
}

#[test]
fn exactly_the_right_processes_must_take_part() {
    let (platform, design) = (
        "a platform process does not take exactly what it listens to",
        "a design process does not take exactly what it is given",
    );
    assert_faults(
        "",
        &[
            ("tell mine, Ann.1, Bob.1, Bob.1", "a process moves twice"),
            ("tell mine, Bob.1", "the sender does not send its labels"),
            ("tell mine, Ann.1", design),
            (
                "tell mine, Ann.1, Bob.1, Watch.0",
                "a process moves without a label",
            ),
            (
                "wonder mine, Ann.4",
                "an event with results does not have one receiver",
            ),
        ],
    );
    assert_faults(
        "wired",
        &[
            (
                "tell mine, post front mine, Ann.1, Bob.1, Desk.1",
                "the sender does not send its labels",
            ),
            (
                "post side mine, Phone.1",
                "a `mapped` transition has no design label",
            ),
            (
                "call front lent yours, Phone.2, Desk.0",
                "a `mapped` transition has no design label",
            ),
            ("post front mine, Phone.3", platform),
            ("post side mine, Phone.3, Desk.1", platform),
            ("post front mine, Phone.3, Bob.1, Desk.1", design),
            (
                "tell mine, post front mine, handed tell mine, Ann.1, Phone.1, Bob.1, Desk.1",
                "the label that was sent is said to be handed over",
            ),
            (
                "call side lent none, Phone.2",
                "an event with results does not have one receiver",
            ),
        ],
    );
    assert_faults(
        "misrouted",
        &[(
            "tell mine, post back mine, Ann.1, Phone.1, Bob.1",
            "a design process takes a label whose image its platform process does not",
        )],
    );
}

#[test]
fn each_transition_must_be_able_to_happen() {
    assert_faults(
        "",
        &[
            (
                "tell mine, Ann.3, Bob.1",
                "a transition goes in the wrong direction",
            ),
            (
                "tell mine, Ann.5, Bob.1",
                "a transition is of another state",
            ),
            (
                "tell mine, Ann.0, Bob.1",
                "a transition does not accept its label",
            ),
            (
                "pin true mine, Ann.2",
                "a transition does not accept its label",
            ),
            (
                "tell none, Ann.1, Bob.1",
                "a variable cannot hold its new value",
            ),
        ],
    );
}

#[test]
fn nobody_may_use_a_value_that_it_does_not_know() {
    assert_faults(
        "",
        &[
            (
                "tell yours, Ann.1, Bob.1",
                "the sender does not know a parameter",
            ),
            (
                "ask mine lent, Ann.0, Bob.0",
                "the receiver does not know a result",
            ),
        ],
    );
    assert_faults(
        "wired",
        &[
            (
                "post side lent, Phone.3",
                "the sender does not know a field",
            ),
            (
                "call front mine yours, handed ask mine yours, Phone.2, Bob.0, Desk.0",
                "the sender does not know a field",
            ),
            (
                "call front lent mine, handed ask lent mine, Phone.2, Bob.0, Desk.0",
                "the receiver does not know a result",
            ),
        ],
    );
}
