//! Hashes, signatures and encryption; formulas and switches; open records.

use crate::support::*;
use mapsynth_core::Model;
use mapsynth_core::editor::{complete, hover};
use mapsynth_examples::LIBRARIES;

const PUBLIC_HASH: &str = include_str!("../cases/public-hash.msyn");
const PUBLIC_TABLE: &str =
    "`sha256` is a table of a public value, so it counts as a secret that no attacker can compute";

/// Alice sends `carrier` over a network that Eve runs.
fn broadcast(functions: &str, eve_knows: &str, carrier: &str) -> String {
    format!(
        "data Key = aliceKey | eveKey
        data Secret = secret | lie
        {functions}
        design {{
          event say(text: Secret)
          process Alice knows secret, aliceKey {{ state On {{ send say(secret) }} }}
          process Bob knows aliceKey {{ state On {{ recv say(_) }} }}
          process Eve knows lie, {eve_knows} {{ state On }}
        }}
        platform {{
          event packet(content: Value)
          process Station {{ state On {{ mapped send packet(_)  mapped recv packet(_) }} }}
          process Sender {{ state On {{ mapped send packet(_) }} }}
          process Intruder {{ state On {{ send packet(_)  intercept packet(_) }} }}
        }}
        deploy Alice on Sender
        deploy Bob on Station
        deploy Eve on Intruder
        property Secrecy: never Eve knows secret
        property Integrity: never say(lie)
        property Works: possible say(secret) without Eve
        mapping m {{ say(text) -> packet({carrier})  may drop say.text }}"
    )
}

fn errors(source: &str) -> Vec<String> {
    let errors = Model::parse(source, LIBRARIES).unwrap_err();
    errors.into_iter().map(|error| error.message).collect()
}

const SEAL: &str = "function f(key: Key, text: Secret): Term reveals text to key";

#[test]
fn a_formula_takes_a_missing_bool_for_false() {
    let model = parse(
        "record Flag(up: Bool)
        function either(a: Bool, b: Flag?): Bool = a or b.up
        design { event go(a: Bool)  process P { state S { send go(a) if either(a, none) } } }
        property Goes: possible go(true), never go(false)",
    );
    assert!(check(&model).valid);
}

#[test]
fn each_kind_of_function_gives_what_it_should_and_no_more() {
    let cases: [(&str, &str, &[&str]); 4] = [
        ("function f(text: Secret): Term", "f(text)", &["Integrity"]),
        (
            "function f(key: Key, text: Secret): Term reveals text",
            "f(aliceKey, text)",
            &["Secrecy"],
        ),
        (SEAL, "f(aliceKey, text)", &[]),
        (
            "function f(text: Secret): Term reveals text to aliceKey",
            "f(text)",
            &["Integrity"],
        ),
    ];
    for (function, carrier, broken) in cases {
        let verdicts = |key| verify(&parse(&broadcast(function, key, carrier)), "m");
        assert_eq!(failing(&verdicts("eveKey")), broken, "{function}");
        assert!(failing(&verdicts("aliceKey")).contains(&"Integrity"));
    }
}

#[test]
fn a_trace_says_what_was_computed_and_what_was_opened() {
    let model = parse(&broadcast(SEAL, "aliceKey", "f(aliceKey, text)"));
    let verification = verify(&model, "m");
    assert_eq!(
        property(&verification, "Secrecy").trace[0].derived,
        [
            "Alice computes f(aliceKey, secret)",
            "Bob opens f(aliceKey, secret) with aliceKey, and learns secret",
            "Eve opens f(aliceKey, secret) with aliceKey, and learns secret"
        ]
    );
}

#[test]
fn a_question_mark_offers_functions_and_stands_among_their_arguments() {
    let source = broadcast(SEAL, "eveKey", "text");
    for open in ["?", "f(?, text)"] {
        let space = format!("{source} synthesize extends m {{ say.content = {open} }}");
        assert_eq!(
            constraints(&synthesize(&parse(&space))),
            ["say: b.content = f(aliceKey, a.text)"]
        );
    }
}

#[test]
fn a_receiver_answers_with_what_it_opens_in_the_same_step() {
    assert!(check(&parse(include_str!("../cases/oracle.msyn"))).valid);
}

#[test]
fn a_function_nests_in_itself() {
    let function = "function f(text: Value): Term";
    let model = parse(&broadcast(function, "eveKey", "f(f(text))"));
    assert_eq!(failing(&verify(&model, "m")), ["Integrity"]);
}

#[test]
fn a_table_of_a_public_value_gets_a_warning_beside_its_verdict() {
    let verification = verify(&parse(PUBLIC_HASH), "m");
    assert!(verification.valid);
    assert_eq!(messages(&verification.warnings), [PUBLIC_TABLE; 2]);

    let without_it = PUBLIC_HASH.replace("sha256(account)", "none");
    assert_eq!(parse(&without_it).warnings(), []);
    for open in ["?", "? in {none, sha256(account)}", "sha256(acct)"] {
        let space = format!("{without_it} synthesize extends m {{ transfer.body = {open} }}");
        assert_eq!(messages(parse(&space).warnings()), [PUBLIC_TABLE], "{open}");
    }
    let ruled_out = "synthesize extends m { where transfer: sha256(account) not in b.query }";
    assert_eq!(parse(&(without_it + ruled_out)).warnings(), []);
}

#[test]
fn a_hash_of_a_public_value_stops_no_forgery() {
    let table = "data Digest = hashOfAcct\ntable sha256(Account): Digest = in order";
    let source = edited(PUBLIC_HASH, table, "function sha256(x: Account): Digest");
    let verification = verify(&parse(&source), "m");
    assert_eq!(failing(&verification), ["NoTheft"]);
    assert_eq!(verification.warnings, []);
}

#[test]
fn a_bare_question_mark_lets_a_named_parameter_go_unchecked() {
    let decisions = synthesize(&example("mixup")).decisions;
    let (_, any) = option(&decisions, "callback.query.iss", "any");
    assert_eq!(any + 1, decisions[1].options.len());
}

#[test]
fn a_property_cannot_read_a_switch_that_a_mapping_sets() {
    let source = format!("{} property P: always sibling = none", source("cookies"));
    assert_eq!(
        errors(&source),
        ["a mapping sets `sibling`, so only the transitions of a process can read it"]
    );
}

#[test]
fn the_editor_knows_functions_and_switches() {
    let source = source("needham_schroeder");
    let offset = source.find("enc(to, nonce").unwrap();
    let function = hover(source, LIBRARIES, offset).unwrap();
    assert!(function.signature.starts_with("function enc(to: Agent"));
    assert!(function.description.starts_with("Encryption under"));
    let offered = complete(source, LIBRARIES, offset);
    assert!(offered.iter().any(|word| word.text == "enc"));

    let source = crate::support::source("cookies");
    let switch = hover(source, LIBRARIES, source.find("network = ").unwrap()).unwrap();
    assert_eq!(switch.signature, "switch network: Bool = false");
    assert_eq!(switch.definition.unwrap().library.unwrap(), "web");
}

#[test]
fn a_message_that_its_receiver_cannot_open_gets_a_warning() {
    let function = "function f(text: Secret): Term reveals text to aliceKey";
    let source = broadcast(function, "eveKey", "f(text)");
    let unopened = "`Bob` takes `secret` out of a term that it cannot open";
    let is_doubted =
        |source: &str| messages(&verify(&parse(source), "m").warnings).contains(&unopened);
    assert!(!is_doubted(&source));
    assert!(is_doubted(&edited(&source, "Bob knows aliceKey", "Bob")));
}

#[test]
fn a_table_that_gives_only_a_functions_key_gets_no_warning() {
    let functions =
        format!("type Agent = ann  table keyOf(Agent): Key = {{ann: aliceKey}}  {SEAL}");
    let source = broadcast(&functions, "eveKey", "f(keyOf(ann), text)");
    let space = source + " synthesize extends m { say.content = f(keyOf(ann), ?) }";
    assert_eq!(parse(&space).warnings(), []);
}
