//! Attack search, constraint checks, clashes, excluded options and repair.

use crate::support::*;
use mapsynth_core::Budget;
use mapsynth_core::report::{ConstraintCheck, Error, Flaw, Freedom, Opening, Repair, Subject};

#[test]
fn the_insecure_oauth_mapping_otherwise_works_and_can_be_pasted_back() {
    for name in ["oauth2", "oauth1"] {
        let attack = example(name).attack(&mut Budget::default()).unwrap();
        assert!(attack.found && attack.works_otherwise);
        let verification = verify(
            &parse(&format!("{}\n{}", source(name), attack.mapping.unwrap())),
            "insecure",
        );
        assert_eq!(failing(&verification), [attack.property.unwrap()]);
        assert_eq!(
            without_places(&verification.properties[0].trace),
            without_places(&attack.trace)
        );
    }
}

fn channel_where(clauses: &str) -> mapsynth_core::Model {
    parse(&edited(
        source("channel"),
        "synthesize {",
        &format!("synthesize {{\n{clauses}\n"),
    ))
}

#[test]
fn no_attack_is_found_where_every_candidate_is_safe() {
    let attack = channel_where("where writeBob: m = secret => k = kX")
        .attack(&mut Budget::default())
        .unwrap();
    assert_eq!((attack.found, attack.mapping), (false, None));
}

#[test]
fn an_attack_is_found_even_where_nothing_else_works() {
    let attack = channel_where("where writeEve: k = kX")
        .attack(&mut Budget::default())
        .unwrap();
    assert_eq!((attack.found, attack.works_otherwise), (true, false));
}

fn check_constraint(lines: &str) -> Result<ConstraintCheck, Error> {
    let model = parse(&format!(
        "{}\nconstraint Mine {{\n{lines}\n}}",
        source("channel")
    ));
    model
        .solve(&mut Budget::default())?
        .check("Mine", &mut Budget::default())
}

#[test]
fn a_constraint_that_is_too_tight_gets_an_option_to_add() {
    let check = check_constraint("writeBob: k = kX\nwriteEve: b.m = public ⇒ b.k ≠ kX").unwrap();
    assert_eq!(
        (check.valid, check.maximal, check.size.as_str()),
        (true, false, "6")
    );
    assert_eq!(check.addable.as_deref(), Some("writeBob(public).k = none"));
}

#[test]
fn a_constraint_that_is_too_loose_gets_a_member_that_fails() {
    // The paper's example, which does not ask that public messages arrive.
    let check = check_constraint("writeBob: a.m = b.m ∧ (b.m = secret ⇒ b.k = kX)\nwriteEve: a.m = b.m ∧ (b.m = secret ⇒ b.k = kX)").unwrap();
    assert_eq!(
        (check.valid, check.maximal, check.size.as_str()),
        (false, false, "9")
    );
    let Some(Flaw::Fails(member)) = check.flaw else {
        panic!("no member")
    };
    assert_eq!(failing(&member.verification), ["Delivery"]);
}

#[test]
fn a_constraint_that_nothing_satisfies_is_not_called_valid() {
    assert!(matches!(
        check_constraint("writeBob: k = kX and k = kY"),
        Err(Error::Input(_))
    ));
}

#[test]
fn with_the_spare_fields_of_forward_fixed_the_clash_points_at_them() {
    let model = parse(&edited(source("oauth2"), "  forward.query[1] = ?\n", ""));
    let clash = model.clash(&mut Budget::default()).unwrap().unwrap();
    assert_eq!(
        (&clash.properties[..], clash.conditions.len()),
        (&["Authenticity".to_string(), "Completion".into()][..], 0)
    );
    let openings: Vec<_> = clash
        .openings
        .iter()
        .map(|opening| (opening.field.as_str(), opening.options.join(", ")))
        .collect();
    // An entry page needs no redirect, so the session can travel in the body.
    let expected = [
        ("forward.path", "initiate, authorize"),
        ("forward.query[1]", "code, session, nonce(session)"),
    ];
    assert_eq!(
        openings,
        expected.map(|(field, options)| (field, options.to_string()))
    );
    assert_eq!(clash.undecided, [""; 0]);
}

#[test]
fn a_clash_names_only_the_where_clauses_and_properties_that_take_part() {
    let model = channel_where("where writeEve: m = public => k = kY\nwhere writeBob: k != kX");
    let clash = model.clash(&mut Budget::default()).unwrap().unwrap();
    assert_eq!(clash.properties, ["Confidentiality", "Delivery"]);
    assert_eq!(clash.conditions, ["`where writeBob: k != kX`"]);
}

#[test]
fn a_parameter_with_no_field_to_travel_in_is_the_clash() {
    let model = parse(&edited(
        source("channel"),
        "writeBob(m) -> encWrite(m, k: ?",
        "writeBob(m) -> encWrite(public, k: ?",
    ));
    let clash = model.clash(&mut Budget::default()).unwrap().unwrap();
    assert_eq!(
        (clash.properties.len(), &clash.conditions[..]),
        (0, &["`writeBob` must carry its `m`".to_string()][..])
    );
    assert_eq!(
        (
            clash.openings[0].field.as_str(),
            &clash.openings[0].options[..]
        ),
        ("writeBob.m", &["m".to_string()][..])
    );
}

/// Each field that `clash` would open, for a message that a filter passes only with a stamp.
fn openings(rule: &str) -> Vec<String> {
    let model = parse(&format!(
        "type Kind = plain | stamped  
         record Cover(kind: Kind)
         design {{ event tell()  process A {{ state S {{ send tell() }} }} }}
         platform {{
           event post(kind: Kind, cover: Cover?)
           process Filter {{ state S {{
             recv post(k, _) if k = stamped
             recv post(_, Cover(stamped))
           }} }}
         }}
         deploy Filter
         property Arrives: possible tell()
         synthesize {{ {rule} }}"
    ));
    let clash = model.clash(&mut Budget::default()).unwrap().unwrap();
    let text = |opening: &Opening| format!("{} = {}", opening.field, opening.options.join(" or "));
    clash.openings.iter().map(text).collect()
}

#[test]
fn a_clash_opens_the_fields_of_a_record_or_adds_one_that_is_absent() {
    assert_eq!(
        openings("tell() -> post(plain, Cover(plain))"),
        ["tell.kind = stamped", "tell.cover.kind = stamped"]
    );
    assert_eq!(
        openings("tell() -> post(plain, none)"),
        ["tell.kind = stamped", "tell.cover = Cover(stamped)"]
    );
}

#[test]
fn a_clash_opens_the_fields_of_each_label_that_a_rule_chooses_from() {
    assert_eq!(
        openings("tell() -> ? in {post(plain, none), post(plain, Cover(plain))}"),
        [
            "tell.kind of post(plain, none) = stamped",
            "tell.cover of post(plain, none) = Cover(stamped)",
            "tell.kind of post(plain, Cover(plain)) = stamped",
            "tell.cover.kind of post(plain, Cover(plain)) = stamped",
        ]
    );
}

#[test]
fn a_clash_takes_away_a_record_that_is_in_the_way() {
    let rule = "tell() -> post(stamped, Cover(?))  where tell: b.cover = none";
    assert_eq!(openings(rule), ["tell.cover = none"]);
}

#[test]
fn a_clash_opens_no_field_that_is_open_and_none_against_a_where_clause() {
    assert_eq!(
        openings("tell() -> post(? in {plain}, Cover(plain))"),
        ["tell.cover.kind = stamped"]
    );
    assert_eq!(
        openings("tell() -> post(plain, Cover(plain))  where tell: b.kind = plain"),
        ["tell.cover.kind = stamped"]
    );
}

#[test]
fn a_space_with_a_valid_mapping_has_no_clash() {
    assert_eq!(example("channel").clash(&mut Budget::default()), Ok(None));
}

#[test]
fn exactly_the_options_that_a_constraint_excludes_have_a_reason() {
    let mut solutions = example("oauth2").solve(&mut Budget::default()).unwrap();
    let synthesis = solutions.synthesis(1, &mut Budget::default()).unwrap();
    assert_eq!(
        (synthesis.constraints.len(), synthesis.more),
        (1, Some(true))
    );
    let (allowed, decisions) = (&synthesis.constraints[0].options, &synthesis.decisions);
    let mut why = |(decision, option)| {
        solutions
            .why_excluded(allowed, decision, option, &mut Budget::default())
            .unwrap()
    };
    for (index, decision) in decisions.iter().enumerate() {
        for option in 0..decision.options.len() {
            let flaw = why((index, option));
            assert_eq!(
                flaw.is_none(),
                allowed[index].contains(&option),
                "{} = {}",
                decision.name,
                decision.options[option]
            );
            assert!(
                !matches!(flaw, Some(Flaw::Fails(candidate)) if candidate.member[index] != option)
            );
        }
    }
    let mut fails = |decision, chosen| match why(option(decisions, decision, chosen)) {
        Some(Flaw::Fails(candidate)) => failing(&candidate.verification).join(", "),
        Some(Flaw::IllFormed(rule)) => rule,
        other => panic!("{other:?}"),
    };
    assert_eq!(fails("forward.query[1]", "any"), "Authenticity");
    assert_eq!(fails("initiate.reply", "none"), "Completion, Progress");
    // No valid mapping has this one, so the mapping that is shown has been made to work.
    assert_eq!(fails("authorize.redirect.query[1]", "none"), "Authenticity");
    assert_eq!(
        fails("forward.query[0]", "none"),
        "`forward` must carry its `code`"
    );
}

#[test]
fn choosing_an_option_recounts_all_the_others() {
    let model = example("channel");
    let (mut solutions, decisions) = (
        model.solve(&mut Budget::default()).unwrap(),
        model.decisions().unwrap(),
    );
    let (decision, chosen) = option(&decisions, "writeEve(public).k", "kY");
    let mut choices = [None; 4];
    choices[decision] = Some(chosen);
    let remaining = solutions.remaining(&choices).unwrap();
    assert_eq!(remaining.valid, "6");
    assert_eq!(
        remaining.counts,
        [
            ["3", "3", "0"],
            ["0", "6", "0"],
            ["6", "0", "6"],
            ["2", "2", "2"]
        ]
    );
    assert_eq!(
        solutions.why_not(&choices, 0, 0, &mut Budget::default()),
        Ok(None)
    );
    let Ok(Some(Flaw::Fails(candidate))) =
        solutions.why_not(&choices, 1, 0, &mut Budget::default())
    else {
        panic!("no reason")
    };
    assert_eq!(
        (&candidate.member[1..3], failing(&candidate.verification)[0]),
        (&[0, chosen][..], "Secrecy")
    );
    assert!(matches!(
        solutions.remaining(&[Some(3); 4]),
        Err(Error::Input(_))
    ));
    for (decision, option) in [(4, 0), (0, 3)] {
        let refused = solutions.why_not(&choices, decision, option, &mut Budget::default());
        assert!(matches!(refused, Err(Error::Input(_))), "{refused:?}");
    }
}

fn repair(source: &str, mapping: &str) -> (Repair, Vec<String>) {
    let mut solutions = parse(source).solve(&mut Budget::default()).unwrap();
    let repair = solutions.repair(mapping).unwrap().unwrap();
    let changes = repair
        .changes
        .iter()
        .map(|change| format!("{}: {} -> {}", change.field, change.from, change.to));
    let changes = changes.collect();
    (repair, changes)
}

#[test]
fn a_repair_names_the_labels_that_change_and_keeps_the_images_that_may_stay() {
    let source = "type Word = yes | no
        design { event say(w: Word)  process A { state S { send say(w) } } }
        platform { event mail(w: Word)  event call(w: Word)  event shout(w: Word) }
        property Discreet: never shout(no)
        mapping calling { say(w) -> call(w) }
        mapping shouting { say(w) -> shout(w) }
        mapping direct { say(w) -> unmapped }
        synthesize { say(w) -> ? by w in {mail(w), call(w), shout(w), unmapped} }";
    assert_eq!(repair(source, "calling").1, [""; 0]);
    assert_eq!(repair(source, "direct").1, [""; 0]);
    assert_eq!(
        repair(source, "shouting").1,
        ["say(no): shout(w) -> mail(w)"]
    );
}

#[test]
fn repairing_plain_adds_the_echoed_session_bound_value() {
    let (repair, changes) = repair(source("oauth2"), "plain");
    assert_eq!(
        changes,
        [
            "initiate.reply: none -> nonce(session)",
            "authorize.query[1]: none -> any",
            "authorize.redirect.query[1]: none -> echo query[1]",
            "forward.query[1]: none -> nonce(session)"
        ]
    );
    assert!(
        verify(
            &parse(&format!("{}\n{}", source("oauth2"), repair.mapping)),
            "plain_repaired"
        )
        .valid
    );
}

#[test]
fn a_wiring_tells_fixed_required_and_free_fields_apart() {
    let model = example("oauth2");
    let wiring = model
        .constraint_wiring(&synthesize(&model).constraints[0].options)
        .unwrap();
    let field = |rule: usize, name: &str| {
        wiring.rules[rule]
            .fields
            .iter()
            .find(|field| field.port.name == name)
            .unwrap()
    };
    assert_eq!(
        [
            field(0, "setCookie").freedom,
            field(2, "cookie").freedom,
            field(1, "query[2]").freedom
        ],
        [Freedom::Fixed, Freedom::Required, Freedom::Free]
    );
    assert_eq!(
        wiring.rules[2].parameters[field(2, "cookie").fillings[0].parameters[0]].name,
        "session"
    );
    assert_eq!(
        wiring.rules[1].fields[field(1, "redirect.query[1]").fillings[0].echoes.unwrap()]
            .port
            .name,
        "query[1]"
    );
}

#[test]
fn a_wire_leads_from_a_parameter_to_its_value_spelt_out_but_not_to_an_empty_field() {
    let model = parse(
        "type Word = yes | no
         design { event say(a: Word?, b: Word)  process A { state S { send say(a, b) } } }
         platform { event post(x: Value?, y: Value?, z: Value?) }
         mapping m { say(none, no) -> post(none, yes, no) }",
    );
    let wiring = model.wiring(&Subject::Mapping("m".into())).unwrap();
    let wires = wiring.rules[0]
        .fields
        .iter()
        .map(|field| &field.fillings[0].parameters[..]);
    assert_eq!(wires.collect::<Vec<_>>(), [&[][..], &[], &[1]]);
}
