//! The worked examples of the paper's section "Mapping Composition".

use crate::algebra::{Mapping, Process, Trace, project};
use std::collections::BTreeSet;
use std::{format, string::String, vec, vec::Vec};

/// `"a ac b"` is ⟨{a}, {a, c}, {b}⟩.
fn trace(text: &str) -> Trace<char> {
    let events = text.split_whitespace();
    events.map(|event| event.chars().collect()).collect()
}

fn process(alphabet: &str, longest: &str) -> Process<char> {
    Process::new(alphabet.chars(), [trace(longest)])
}

#[track_caller]
fn assert_traces(process: &Process<char>, all: &[&str]) {
    let expected: BTreeSet<_> = all.iter().map(|text| trace(text)).collect();
    assert_eq!(process.traces_up_to(9), expected);
}

#[test]
fn projection_drops_other_labels_and_emptied_events() {
    let t = trace("a ac b");
    assert_eq!(project(&t, &['a', 'b'].into()), trace("a a b"));
    assert_eq!(project(&t, &['b', 'c'].into()), trace("c b"));
    assert_eq!(project(&trace(""), &['a'].into()), trace(""));
}

#[test]
fn a_process_has_the_events_and_the_prefixes_of_its_traces() {
    let p = process("abc", "a ac b");
    assert_eq!(*p.events(), trace("a ac b").into_iter().collect());
    assert_traces(&p, &["", "a", "a ac", "a ac b"]);
}

#[test]
fn parallel_processes_share_an_event_only_if_it_has_a_common_label() {
    let (p, q) = (process("abq", "a aq b"), process("xq", "x xq"));
    let both = p.parallel_composition(&q);
    assert!(both.has_trace(&trace("a x axq b")));

    let joined_without_one = trace("ax axq b");
    assert!(p.has_trace(&project(&joined_without_one, p.alphabet())));
    assert!(q.has_trace(&project(&joined_without_one, q.alphabet())));
    assert!(!both.has_trace(&joined_without_one));
}

#[test]
fn a_mapped_label_needs_its_image_but_the_image_may_happen_alone() {
    let (p, q) = (process("ab", "b a"), process("xy", "x y x"));
    let both = p.mapping_composition(&q, &[('a', 'x')].into());
    assert!(both.has_trace(&trace("b ax y x")));
    assert!(both.has_trace(&trace("b x y ax")));

    let without_image = trace("b a x y x");
    assert!(p.has_trace(&project(&without_image, p.alphabet())));
    assert!(q.has_trace(&project(&without_image, q.alphabet())));
    assert!(!both.has_trace(&without_image));
}

#[test]
fn under_the_plain_mapping_the_secret_is_always_written_with_its_unencrypted_image() {
    let one_of = |alphabet: &[String], possible: &[String]| {
        let traces = possible.iter().map(|label| vec![[label.clone()].into()]);
        Process::new(alphabet.to_vec(), traces)
    };
    let messages = ["public", "secret"];
    let [to_bob, to_eve] = ["Bob", "Eve"].map(|to| messages.map(|m| format!("write{to}({m})")));
    let [plain, key_x, key_y] =
        ["none", "keyX", "keyY"].map(|k| messages.map(|m| format!("encWrite({m}, {k})")));
    let design = [to_bob.clone(), to_eve.clone()].concat();
    let platform = [plain.clone(), key_x, key_y].concat();

    let p = one_of(&design, &design[..3])
        .parallel_composition(&one_of(&to_bob, &to_bob))
        .parallel_composition(&one_of(&to_eve, &to_eve));
    let q = one_of(&platform, &platform).parallel_composition(&one_of(&platform, &platform[..4]));
    let images = plain.iter().cycle().cloned();
    let m1: Mapping<String> = design.iter().cloned().zip(images).collect();
    let system = p.mapping_composition(&q, &m1);

    assert_eq!((p.alphabet().len(), q.alphabet().len()), (4, 6));
    let happens = |labels: &[&str]| {
        let labels: Vec<String> = labels.iter().map(|label| String::from(*label)).collect();
        system.has_trace(&[labels.into_iter().collect()])
    };
    assert!(happens(&["writeBob(secret)", "encWrite(secret, none)"]));
    assert!(!happens(&["writeBob(secret)"]));
    assert!(!happens(&["writeBob(secret)", "encWrite(secret, keyX)"]));
}

#[test]
fn parallel_composition_is_not_associative() {
    let (p, q, r) = (process("bc", "bc"), process("b", "b"), process("c", "c"));
    let (pq, qr) = (p.parallel_composition(&q), q.parallel_composition(&r));
    assert_traces(&pq, &["", "bc"]);
    assert_traces(&pq.parallel_composition(&r), &["", "bc"]);
    assert_traces(&qr, &["", "b", "c", "b c", "c b"]);
    assert_traces(&p.parallel_composition(&qr), &[""]);
}

/// The paper leaves out the traces in which `b` happens alone, so its lists are not the whole sets.
#[test]
fn mapping_composition_is_not_associative() {
    let (p, q, r) = (process("a", "a"), process("b", "b"), process("c", "c"));
    let (m1, m2) = ([('a', 'b')].into(), [('a', 'c')].into());
    let (pq, qr) = (
        p.mapping_composition(&q, &m1),
        q.mapping_composition(&r, &m2),
    );
    let (left, right) = (
        pq.mapping_composition(&r, &m2),
        p.mapping_composition(&qr, &m1),
    );
    assert_traces(&qr, &["", "b", "c", "b c", "c b"]);
    assert!(right.has_trace(&trace("ab c")) && right.has_trace(&trace("c ab")));
    assert!(pq.has_trace(&trace("ab")));
    assert!(left.has_trace(&trace("abc")) && !right.has_trace(&trace("abc")));
    assert_ne!(left.traces_up_to(9), right.traces_up_to(9));
}
