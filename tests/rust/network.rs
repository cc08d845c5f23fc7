//! The `network` library: published verdicts, and the ways in which a hand-built network went wrong.

use crate::support::*;
use mapsynth_core::report::Diagnostic;
use mapsynth_core::{Budget, Model};
use mapsynth_examples::LIBRARIES;

macro_rules! protocol {
    ($name:literal) => {
        include_str!(concat!("../protocols/", $name, ".msyn"))
    };
}

macro_rules! case {
    ($name:literal) => {
        include_str!(concat!("../cases/network/", $name, ".msyn"))
    };
}

fn manual(snippet: usize) -> &'static str {
    let mut snippets = include_str!("../../docs/network.md").split("```msyn\n");
    snippets
        .nth(snippet + 1)
        .unwrap()
        .split_once("```")
        .unwrap()
        .0
}

/// The properties that fail, with no warning beside them.
#[track_caller]
fn broken(source: &str, mapping: &str) -> String {
    let verification = verify(&parse(source), mapping);
    assert_eq!(verification.warnings, []);
    failing(&verification).join(", ")
}

fn names(warnings: &[Diagnostic]) -> Vec<&str> {
    warnings
        .iter()
        .filter_map(|it| it.name.as_deref())
        .collect()
}

fn repairs(source: &str) -> Vec<String> {
    let synthesis = synthesize(&parse(source));
    constraints(&synthesis)
        .into_iter()
        .map(String::from)
        .collect()
}

#[test]
fn needham_schroeder_falls_to_lowe_and_a_bare_question_mark_finds_his_repair() {
    for source in [source("lowe"), manual(0)] {
        assert!(source.lines().count() <= 40);
        assert_eq!(broken(source, "original"), "Secrecy, Agreement");
        assert_eq!(
            repairs(source),
            ["reply: b.x1 = aenc(a.a, a.na, a.nb, a.b)"]
        );
    }
    assert_eq!(broken(source("lowe"), "lowe"), "");
}

#[test]
fn needham_schroeder_with_shared_keys_takes_an_old_key_again() {
    let source = protocol!("needham-schroeder-shared");
    assert_eq!(broken(source, "published"), "Fresh");
    let one_run = edited(source, "B[2]", "B[1]");
    assert_eq!(broken(&one_run, "published"), "");
}

#[test]
fn wide_mouthed_frog_keeps_its_secret_but_is_reflected_and_replayed() {
    assert_eq!(
        broken(protocol!("wide-mouthed-frog"), "published"),
        "Agreement, NoReplay"
    );
}

#[test]
fn otway_rees_keeps_its_secret_but_can_give_the_two_different_keys() {
    assert_eq!(broken(protocol!("otway-rees"), "published"), "SameKey");
}

#[test]
fn woo_lam_needs_the_name_in_the_servers_answer() {
    let source = source("woo_lam");
    assert_eq!(broken(source, "original"), "Alive");
    assert_eq!(broken(source, "named"), "");
    assert_eq!(
        repairs(source),
        ["vouch: b.x1 = senc(serverKey(a.b), a.nb, a.a)"]
    );
}

#[test]
fn iso_9798_2_is_reflected_without_a_name() {
    let source = source("iso9798");
    assert_eq!(broken(source, "nameless"), "Agreement");
    assert_eq!(broken(source, "standard"), "");
    let [repair] = &repairs(source)[..] else {
        panic!("one constraint has both names");
    };
    assert_eq!(
        synthesize(&parse(source)).valid.as_deref(),
        Some("2"),
        "{repair}"
    );
}

#[test]
fn tmn_gives_away_both_keys() {
    assert_eq!(broken(protocol!("tmn"), "published"), "AlicesKey, BobsKey");
}

#[test]
fn diffie_hellman_has_its_man_in_the_middle_when_modelled_as_the_manual_says() {
    assert_eq!(broken(manual(1), "plain"), "Secrecy");
    assert_eq!(broken(manual(1), "signed"), "");
    // What the manual warns of: with no equations, nobody gets anybody else's key.
    assert!(property(&verify(&parse(case!("diffie-hellman")), "net"), "Secrecy").holds);
}

#[test]
fn a_type_flaw_shows_where_a_field_is_a_value() {
    let source = |ty: &str| {
        format!(
            "use network
            design {{
              event hello(a: Agent, b: Agent, n: {ty})
              event grant(a: Agent, b: Agent, k: Key)
              process Echo {{ state S {{ recv hello(a, bob, n) -> Got(n) }}  state Got(n: {ty}) {{ send hello(bob, alice, n) -> Done }}  state Done }}
              process Taker {{ var key: Key?  state S {{ recv grant(bob, alice, k) do key := k -> Done }}  state Done }}
            }}
            deploy Echo on Host(bob)
            deploy Taker on Host(alice)
            property Secrecy: never Eve knows Taker.key
            mapping m {{
              hello(alice, b, n) -> packet(alice, b, n)
              hello(eve, b, n) -> packet(eve, b, n)
              hello(bob, b, n) -> packet(bob, b, senc(sharedKey(bob, b), n))
              grant(a, b, k) -> packet(a, b, senc(sharedKey(a, b), k))
            }}"
        )
    };
    assert!(verify(&parse(&source("Nonce")), "m").valid);
    assert!(!verify(&parse(&source("Value")), "m").valid);
}

#[test]
fn a_run_takes_a_term_without_its_key_unchecked() {
    let source = edited(case!("no-key"), "process Station", "host process Station");
    let verification = verify(&parse(&source), "m");
    assert_eq!(failing(&verification), ["Alive"]);
    assert_eq!(names(&verification.warnings), ["unchecked_term"]);
    assert_eq!(
        broken(&edited(&source, "Bob knows nb", "Bob knows nb, kas"), "m"),
        ""
    );
}

#[test]
fn a_signature_is_checked_without_the_signers_key() {
    let source = edited(case!("no-key"), "process Station", "host process Station");
    assert_eq!(
        broken(&edited(&source, "reveals n to k", "reveals n"), "m"),
        ""
    );
}

#[test]
fn another_node_keeps_its_check_with_a_warning_and_synthesis_does_not_count_on_it() {
    let model = parse(case!("no-key"));
    let verification = verify(&model, "m");
    assert!(verification.valid);
    assert_eq!(names(&verification.warnings), ["uncheckable_term"]);
    assert_eq!(synthesize(&model).valid.as_deref(), Some("0"));
    let with_key = edited(case!("no-key"), "Bob knows nb", "Bob knows nb, kas");
    assert_eq!(repairs(&with_key), ["response: b.box = enc(kas, a.n)"]);
}

#[test]
fn an_option_that_cannot_be_checked_is_no_candidate_where_the_event_has_results() {
    let source = edited(
        case!("no-key"),
        "event response(n: Nonce)",
        "event response(n: Nonce) returns (ok: Bool = true)",
    );
    let source = edited(
        &source,
        "box: Box? = none)",
        "box: Box? = none) returns (ok: Bool = true)",
    );
    let source = edited(&source, "enc(kas, n))", "enc(kas, n)) returns (ok)");
    let candidates = |source: &str| synthesize(&parse(source)).candidates;
    assert_eq!(candidates(&source), "0");
    assert_eq!(
        candidates(&edited(&source, "Bob knows nb", "Bob knows nb, kas")),
        "1"
    );
}

#[test]
fn the_warning_about_a_term_that_is_passed_on_leads_to_a_model_that_works() {
    let warnings = parse(case!("forwarding")).warnings().to_vec();
    let warning = warnings
        .iter()
        .find(|it| it.name.as_deref() == Some("uncheckable_term"));
    assert!(
        warning
            .unwrap()
            .help
            .as_ref()
            .unwrap()
            .contains("`host process`")
    );
    let source = edited(
        case!("forwarding"),
        "process Station",
        "host process Station",
    );
    assert!(property(&verify(&parse(&source), "published"), "Works").holds);
}

#[test]
fn nodes_that_veto_each_other_get_a_warning_and_as_runs_show_the_attack() {
    for (source, mapping, process) in [
        (case!("lockstep"), "net", "process Bob"),
        (case!("two-roles"), "published", "process Station"),
    ] {
        assert!(names(&verify(&parse(source), mapping).warnings).contains(&"rival_listeners"));
        let runs = verify(
            &parse(&edited(source, process, &format!("host {process}"))),
            mapping,
        );
        assert_eq!(failing(&runs), ["Alive"]);
        assert!(!names(&runs.warnings).contains(&"rival_listeners"));
    }
}

#[test]
fn a_fresh_value_of_a_type_that_eve_lacks_gets_a_warning() {
    let source = edited(protocol!("otway-rees"), "extend EveKnows = eveSerial", "");
    assert_eq!(names(parse(&source).warnings()), ["attacker_lacks_value"]);
}

#[test]
fn thousands_of_possible_terms_get_a_verdict() {
    let verification = verify(&parse(case!("shared-key")), "published");
    assert_eq!(failing(&verification), ["Fresh"]);
    assert!(!names(&verification.warnings).contains(&"terms_left_out"));
}

#[test]
fn four_and_six_runs_take_few_states() {
    for (source, states) in [
        (case!("lowe-4-runs"), 20_000),
        (case!("lowe-6-runs"), 500_000),
    ] {
        let budget = &mut Budget::default().with_states(states);
        assert!(parse(source).verify(&named("lowe"), budget).unwrap().valid);
    }
    let original = verify(&parse(case!("lowe-4-runs")), "original");
    assert_eq!(failing(&original), ["SecB", "AgreeB"]);
}

#[test]
fn a_function_takes_the_terms_of_a_later_one_and_its_own() {
    let source = case!("late-term");
    assert_eq!(failing(&check(&parse(source))), ["Secrecy"]);
    let own = edited(source, "submit(sign(k, secret))", "submit(seal(k, secret))");
    assert_eq!(failing(&check(&parse(&own))), ["Secrecy"]);
}

#[test]
fn too_many_terms_give_one_error_with_their_number() {
    let source = edited(source("lowe"), "A[2]", "A[9]").replace("B[2]", "B[9]");
    let errors = Model::parse(&source, LIBRARIES).unwrap_err();
    let [error] = &errors[..] else {
        panic!("{errors:#?}");
    };
    let start =
        "too many values, nodes and terms: the limit is 250, and this model reaches at least ";
    assert!(error.message.starts_with(start), "{}", error.message);
    assert_eq!(error.place.library, None);
}

#[test]
fn the_new_words_are_still_names() {
    parse(
        "type T = a  design { event host(fresh: T)  process fresh { var host: T = a  state S { send host(host) } } }",
    );
    parse("design { type T = fresh | host  process P { state S } }");
}

#[test]
fn stress_adds_a_run_of_each_role_on_each_host_and_so_finds_a_reflection() {
    let model = parse(
        "use network
        design {
          event ask(a: Agent, b: Agent, n: Nonce)
          event answer(a: Agent, b: Agent, n: Nonce)
          process Init(me: Agent) fresh n: Nonce {
            var peer: Agent?
            state Start { send ask(me, b, n) if b != me do peer := b -> Waiting }
            state Waiting { recv answer(me, peer, n) -> Done }
            state Done
          }
          process Resp(me: Agent) {
            state Start { recv ask(a, me, n) if a != me -> Asked(a, n) }
            state Asked(a: Agent, n: Nonce) { send answer(a, me, n) -> Done }
            state Done
          }
        }
        deploy A = Init(alice) on Host(alice)
        deploy B[2] = Resp(bob) on Host(bob)
        property Alive: always A at Done and A.peer = bob => some r in Resp: r.me = bob and r at Done
        property Works: possible A at Done without Eve
        mapping plain {
          ask(a, b, n) -> packet(a, b, n)
          answer(a, b, n) -> packet(b, a, senc(sharedKey(a, b), n))
        }",
    );
    assert_eq!(
        verify(&model, "plain").assumptions.as_deref(),
        Some("Assumed: only 1 run of Init(alice) and 2 runs of Resp(bob).")
    );
    let tried = model
        .stress(&named("plain"), &mut Budget::default())
        .unwrap();
    assert_eq!(
        Vec::from_iter(tried.iter().map(|it| (it.change.as_str(), it.holds))),
        [
            ("one more run of Init(alice) on Host(alice)", Some(true)),
            ("one more run of Resp(bob) on Host(bob)", Some(true)),
            ("one more run of Init(bob) on Host(bob)", Some(true)),
            ("one more run of Resp(alice) on Host(alice)", Some(false)),
        ]
    );
}

#[test]
fn a_hash_is_hashed_again_wherever_the_result_is_kept_sent_or_expected() {
    for server in [
        "recv show(x) returns (h(x))",
        "recv show(x) returns (y) if y = h(x)",
        "recv show(x) returns (seed) do last := h(x)",
        "recv show(x) returns (seed) if last != none and x = h(last) do last := x
         recv show(h(seed)) returns (seed) do last := h(seed)",
    ] {
        let model = parse(&format!(
            "data Link = seed
            function h(x: Link): Link
            design {{
              event show(x: Link) returns (y: Link)
              process Eve knows seed {{ var got: Link?  state On {{ send show(_) returns (y) do got := y }} }}
              process Server knows seed {{ var last: Link?  state On {{ {server} }} }}
            }}
            property Short: always Eve.got in {{none, seed, h(seed)}} and Server.last in {{none, seed, h(seed)}}"
        ));
        assert_eq!(failing(&check(&model)), ["Short"], "{server}");
    }
}
