//! Natural models that must not pass without a word, and warnings that must not cry wolf.

use crate::support::*;
use mapsynth_core::report::Diagnostic;
use mapsynth_core::{Budget, Model};

const MISDIRECTED: &str = include_str!("../cases/misdirected.msyn");
const FROM_EVE: &str = include_str!("../cases/from-eve.msyn");

fn names(warnings: &[Diagnostic]) -> Vec<&str> {
    warnings
        .iter()
        .map(|it| it.name.as_deref().unwrap())
        .collect()
}

fn first_error(source: &str) -> String {
    let error = Model::parse(source, &[]).unwrap_err().remove(0);
    assert_eq!(error.name, None);
    error.message
}

#[test]
fn a_formula_warns_of_an_argument_outside_its_type() {
    let source = include_str!("../cases/argument-type.msyn");
    assert_eq!(names(&check(&parse(source)).warnings), ["wider_argument"]);
    let optional = edited(
        &edited(source, "who: Value?", "who: User?"),
        "login(site)",
        "login(none)",
    );
    assert_eq!(names(parse(&optional).warnings()), ["wider_argument"]);
    let tested = parse(&edited(
        source,
        "if isTrusted",
        "if w in User and isTrusted",
    ));
    assert_eq!(tested.warnings(), []);
    assert_eq!(failing(&check(&tested)), ["Opens"]);
}

#[test]
fn a_value_is_in_a_field_that_echoes_or_reveals_it() {
    let source = include_str!("../cases/in-echo.msyn");
    let left = |source: &str| synthesize(&parse(source)).candidates;
    // `h(x)` and `none`.
    assert_eq!(left(source), "2");
    assert_eq!(left(&edited(source, "x not in", "x in")), "3");
    // An echo counts as what the echoed field holds: with `h(x)` there, nothing would carry `x`.
    let open = edited(
        source,
        "}], x)",
        "}], ? in {sign(k, x), h(x)})\n may drop tell.x",
    );
    assert_eq!(left(&open), "5");
}

#[test]
fn a_formula_or_record_that_uses_itself_is_told_so() {
    let source = include_str!("../cases/recursion.msyn");
    assert_eq!(first_error(source), "a formula cannot use itself");
    let mutual = edited(source, "= f(x)", "= g(x)\nfunction g(x: U): Bool = f(x)");
    assert_eq!(
        first_error(&mutual),
        "the formula `g` is declared after this"
    );
    let record = edited(source, "= f(x)", "= true\nrecord R(next: R?)");
    assert_eq!(first_error(&record), "a record cannot use itself");
}

#[test]
fn a_switch_that_is_set_twice_is_warned_of() {
    let model = parse(include_str!("../cases/switch-twice.msyn"));
    assert_eq!(names(&verify(&model, "twice").warnings), ["replaced_line"]);
}

#[test]
fn a_comment_ends_at_a_soft_line_break_unless_prose_follows() {
    let source = include_str!("../cases/vertical-tab.msyn");
    for source in [source.to_owned(), edited(source, "\u{b}", "\u{c}")] {
        assert_eq!(failing(&check(&parse(&source))), ["Secrecy"]);
    }
    let prose = parse(&edited(source, "\u{b}", "\u{b}So we ask for this\n"));
    assert_eq!(names(prose.warnings()), ["soft_line_break"]);
    assert_eq!(failing(&check(&prose)), ["Secrecy"]);
}

#[test]
fn a_run_without_a_node_has_no_step_that_needs_its_intercept() {
    let source = include_str!("../cases/without-intercept.msyn");
    let holding = |source: &str| {
        Vec::from_iter(
            verify(&parse(source), "m").properties[0]
                .clauses
                .iter()
                .map(|it| it.holds),
        )
    };
    assert_eq!(holding(source), [false, false]);
    let two = format!("{source} deploy Mallory = Net");
    assert_eq!(holding(&two), [true, true]);
    assert_eq!(
        holding(&edited(&two, "without Eve", "without {Eve, Mallory}")),
        [false, false]
    );
    let space = format!("{source} synthesize extends m {{ unlock.p = ? }}");
    assert_eq!(synthesize(&parse(&space)).valid.as_deref(), Some("0"));
}

#[test]
fn a_bare_question_mark_opens_a_record() {
    let source = edited(
        MISDIRECTED,
        "event post(host: Host, ",
        "record Tag(urgent: Bool, host: Host)\nevent post(host: Host, tag: Tag? = none, copy: Tag = Tag(true, vault), ",
    );
    let model = parse(&edited(&source, "host: ?,", "vault, tag: ?, copy: ?,"));
    let decisions = model.decisions().unwrap();
    let shapes = Vec::from_iter(decisions.iter().map(|it| (&*it.name, it.options.len())));
    assert_eq!(
        shapes,
        [
            ("backup.tag", 5),
            ("backup.copy.urgent", 2),
            ("backup.copy.host", 2)
        ]
    );
    let cookies = synthesize(&parse(include_str!("../cases/bare-cookies.msyn")));
    assert!(cookies.mapping.unwrap().contains("Cookie(session"));
}

#[test]
fn a_property_that_holds_only_through_who_sends_is_warned_of() {
    let warned = |source: &str| {
        let verification = verify(&parse(source), "plain");
        assert!(verification.valid);
        names(&verification.warnings)
            .iter()
            .filter(|it| **it == "holds_by_origin")
            .count()
    };
    assert_eq!(warned(FROM_EVE), 2);
    let more = "property C: always pay(aliceSession, eve) from n => n = Alice
        property D: never request(POST, bank, pay, cookie: Cookies(sid: aliceSession)) from Eve";
    assert_eq!(warned(&format!("{FROM_EVE} {more}")), 4);
    // Nothing is forged, so `from` only tells Eve's payments from Alice's.
    let defended = edited(FROM_EVE, "Cookie(session)", "Cookie(session, Lax)");
    assert_eq!(
        warned(&format!(
            "{defended} property C: never pay(aliceSession, bob) from Eve"
        )),
        0
    );
}

#[test]
fn a_password_that_goes_to_no_site_is_warned_of() {
    let warns =
        |source: &str| names(&verify(&parse(source), "plain").warnings).contains(&"untyped_value");
    assert!(!warns(FROM_EVE));
    let elsewhere = edited(FROM_EVE, "Host = bank", "Host = bank | shop");
    assert!(warns(&edited(&elsewhere, "Browser(bank,", "Browser(shop,")));
    let two = edited(
        FROM_EVE,
        "Password = alicePwd",
        "Password = alicePwd\ndata Pin = pin",
    );
    assert!(warns(&edited(&two, "bank, alicePwd,", "bank, pin,")));
}

#[test]
fn what_a_switch_turns_off_gets_no_warning() {
    let source = "switch resets: Bool = false
        design {
          event ask()  event reset()  event done()
          process User { state S { send ask()  send reset() if resets -> Waiting } state Waiting { send done() -> S } }
          process Site { state S { recv ask() -> if resets then Open else S  recv reset() if resets } state Open { recv done() } }
        }
        property Works: possible ask()";
    assert_eq!(check(&parse(source)).warnings, []);
    let typo = edited(source, "send ask() ", "send ask()  send ask() if User2 ");
    let typo = edited(
        &edited(&typo, "User2", "flag"),
        "process User {",
        "process User { var flag: Bool",
    );
    assert_eq!(names(&check(&parse(&typo)).warnings), ["idle_transition"]);
}

#[test]
fn a_request_that_an_honest_node_refuses_is_not_said_to_be_unanswered() {
    let source = edited(
        MISDIRECTED,
        "deploy Eve = Rx(evil)",
        "design { process Eve { state S } } deploy Eve on Rx(evil)",
    );
    let source =
        format!("{source} mapping m {{ hello() -> post(vault)  backup(s) -> post(evil, s) }}");
    let warns =
        |source: &str| names(&verify(&parse(source), "m").warnings).contains(&"unanswered_request");
    assert!(warns(&source));
    let trusted = edited(&source, " without Eve", "");
    assert!(warns(&trusted));
    assert!(!warns(&edited(
        &trusted,
        "property Secrecy: never Eve knows secret",
        ""
    )));
}

fn names_the_option(warnings: &[Diagnostic]) -> bool {
    warnings
        .iter()
        .any(|it| it.message.starts_with("under `backup.host = evil`, "))
}

#[test]
fn no_answer_offers_an_option_without_the_warnings_of_its_verification() {
    let model = parse(&format!(
        "{MISDIRECTED} constraint All {{ true }} constraint Good {{ backup: b.host = vault }}"
    ));
    let budget = &mut Budget::default();
    assert!(names_the_option(&synthesize(&model).warnings));
    assert!(names_the_option(&model.attack(budget).unwrap().warnings));
    let advice = model
        .advice(&[0], mapsynth_core::report::Scope::All, budget)
        .unwrap();
    assert!(names_the_option(&advice.warnings));
    let mut solutions = model.solve(budget).unwrap();
    assert!(names_the_option(
        &solutions.check("All", budget).unwrap().warnings
    ));
    assert_eq!(solutions.check("Good", budget).unwrap().warnings, []);
    assert!(names_the_option(
        &solutions.warnings_within(&[vec![0, 1]], budget).unwrap()
    ));
}

#[test]
fn the_option_at_fault_is_found_among_many_harmless_ones() {
    let wide = edited(
        MISDIRECTED,
        "body: Value? = none",
        "body: Value? = none, pad: [Bool; 6] = [true, true, true, true, true, true]",
    );
    let synthesis = synthesize(&parse(&edited(&wide, "body: s)", "body: s, pad: ?)")));
    assert_eq!(synthesis.valid.as_deref(), Some("128"));
    assert!(names_the_option(&synthesis.warnings));
}

#[test]
fn a_mapping_with_a_warning_is_never_put_first() {
    let source = edited(MISDIRECTED, "vault | evil", "evil | vault");
    let source = edited(
        &source,
        "body: s)",
        "body: s)\n prefer backup: b.host = evil",
    );
    assert!(
        synthesize(&parse(&source))
            .mapping
            .unwrap()
            .contains("backup(s) -> post(vault")
    );
    // Sending it elsewhere would be the smallest change.
    let tapped = edited(MISDIRECTED, "body: Value? = none)", "body: Value? = none, tls: Bool = true, pinned: Bool = true)
        process Tap { state On { overhear post(host: vault, tls: false)  overhear post(host: vault, pinned: false) } }");
    let tapped = edited(&tapped, "body: s)", "body: s, tls: ?, pinned: ?)");
    let model = parse(&format!(
        "{tapped} deploy Spy = Tap  property Private: never Spy knows secret
        mapping naive {{ hello() -> post(vault)  backup(s) -> post(vault, s, false, false) }}"
    ));
    let mut solutions = model.solve(&mut Budget::default()).unwrap();
    let counted = solutions.repair("naive");
    for repair in [counted, model.repair("naive", &mut Budget::default())] {
        let repair = repair.unwrap().unwrap();
        assert_eq!((repair.changes.len(), &repair.warnings[..]), (2, &[][..]));
    }
}
