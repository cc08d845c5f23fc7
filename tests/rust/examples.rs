//! What holds of every example, and the examples beyond the paper.

use crate::support::*;
use mapsynth_core::report::{Strategy, Subject};
use mapsynth_core::{Budget, Model};
use mapsynth_examples::EXAMPLES;

#[test]
fn every_design_is_valid_alone_and_reads_without_warnings() {
    for example in EXAMPLES {
        let model = parse(example.source);
        assert_eq!(model.warnings(), [], "{}", example.name);
        let design = check(&model);
        assert!(design.valid, "{}", example.name);
        assert_eq!(design.warnings, [], "{}", example.name);
    }
}

#[test]
fn what_synthesis_prints_can_be_pasted_back() {
    for name in [
        "channel", "oauth2", "oauth1", "bank", "reset", "bus", "pkce", "saml",
    ] {
        let synthesis = synthesize(&example(name));
        assert_eq!(synthesis.warnings, [], "{name}");
        let blocks = synthesis
            .constraints
            .iter()
            .enumerate()
            .map(|(index, constraint)| {
                format!("constraint C{index} {{\n{}\n}}\n", constraint.text)
            });
        let model = parse(&format!(
            "{}\n{}\n{}",
            source(name),
            synthesis.mapping.as_ref().unwrap(),
            blocks.collect::<String>()
        ));
        assert_eq!(model.warnings(), [], "{name}");
        assert!(verify(&model, "synthesized").valid, "{name}");
        let mut solutions = model.solve(&mut Budget::default()).unwrap();
        for (index, constraint) in synthesis.constraints.iter().enumerate() {
            let check = solutions
                .check(&format!("C{index}"), &mut Budget::default())
                .unwrap();
            assert_eq!(
                (check.valid, check.maximal, &check.size),
                (true, true, &constraint.size),
                "{name}"
            );
        }
        let again = solutions.synthesis(1, &mut Budget::default()).unwrap();
        assert!(
            again.mapping.unwrap().starts_with("mapping synthesized2 {"),
            "{name}"
        );
    }
}

#[test]
fn every_trace_can_be_taken_over_in_the_simulator() {
    for model in EXAMPLES.iter().map(|example| parse(example.source)) {
        for mapping in model.outline().mappings {
            for property in verify(&model, &mapping.name).properties {
                let path: Vec<String> = property.trace.iter().map(|step| step.id.clone()).collect();
                let simulation = model
                    .simulate(&Subject::Mapping(mapping.name.clone()), &path)
                    .unwrap();
                assert_eq!((simulation.stuck, simulation.trace), (None, property.trace));
            }
        }
    }
}

#[test]
fn a_trace_of_another_mapping_replays_as_far_as_it_goes() {
    let model = example("oauth2");
    let path: Vec<String> = property(&verify(&model, "plain"), "Authenticity")
        .trace
        .iter()
        .map(|step| step.id.clone())
        .collect();
    assert_eq!(
        model
            .simulate(&Subject::Mapping("plain".into()), &path)
            .unwrap()
            .broken,
        ["Authenticity"]
    );
    let simulation = model
        .simulate(&Subject::Mapping("double_submit".into()), &path)
        .unwrap();
    assert_eq!(
        (
            simulation.trace.len(),
            simulation.stuck.as_ref(),
            simulation.broken.len()
        ),
        (3, Some(&path[3]), 0)
    );
}

/// The attack on the insecure mapping, after checking the fix and that the strategies agree.
fn attack_and_fix(model: &Model, [insecure, fixed]: [&str; 2], counts: [&str; 2]) -> Vec<String> {
    assert!(verify(model, fixed).valid);
    assert_eq!(
        model
            .solve(&mut Budget::default())
            .unwrap()
            .repair(fixed)
            .unwrap()
            .unwrap()
            .changes,
        []
    );
    let family = synthesize(model);
    assert_eq!(
        [family.valid.as_deref().unwrap(), &family.candidates],
        counts
    );
    for strategy in [Strategy::Generalize, Strategy::Naive] {
        let other = model
            .synthesize(strategy, true, &mut Budget::default())
            .unwrap();
        assert_eq!(
            (&other.valid, &other.constraints),
            (&family.valid, &family.constraints)
        );
    }
    story(&verify(model, insecure).properties[0].trace)
}

#[test]
fn a_cookie_alone_lets_eves_page_order_a_transfer() {
    let attack = attack_and_fix(
        &example("bank"),
        ["cookie_only", "form_token"],
        ["60", "150"],
    );
    assert_eq!(
        attack,
        [
            "Alice: login(alice, alicePwd)",
            "Alice: GET evil/index",
            "Alice: transfer(aliceSession, toEve)"
        ]
    );
}

#[test]
fn the_referer_gives_eve_the_reset_token() {
    let attack = attack_and_fix(&example("reset"), ["leaky", "no_referrer"], ["26", "45"]);
    assert_eq!(
        attack[2..],
        [
            "Alice: GET widgets/logo · Referer: site/reset?resetToken",
            "Eve: setPassword(resetToken, evePwd)"
        ]
    );
}

#[test]
fn on_a_broadcast_bus_the_door_takes_the_windows_command() {
    let attack = attack_and_fix(&example("bus"), ["broadcast", "addressed"], ["3", "9"]);
    assert_eq!(attack, ["Dashboard: setWindow(ajar)", "Dashboard: drive()"]);
}

fn has_trace(model: &Model, subject: &Subject, events: &[&str]) -> bool {
    let mut path = Vec::new();
    events.iter().all(|event| {
        let enabled = model.simulate(subject, &path).unwrap().enabled;
        let found = enabled
            .into_iter()
            .find(|enabled| enabled.step.labels.join("").replace("()", "") == *event);
        found.map(|enabled| path.push(enabled.step.id)).is_some()
    })
}

#[test]
fn the_papers_small_examples_have_the_papers_traces() {
    let (model, mapping) = (example("paper_mapping"), Subject::Mapping("m".into()));
    assert!(has_trace(&model, &mapping, &["b", "ax", "y", "x"]));
    assert!(has_trace(&model, &mapping, &["b", "x", "y", "ax"]));
    assert!(!has_trace(&model, &mapping, &["b", "a"]));
    let model = example("paper_parallel");
    assert!(has_trace(&model, &Subject::Design, &["a", "x", "q", "b"]));
    assert!(!has_trace(&model, &Subject::Design, &["a", "q"]));
}

#[test]
fn a_printed_rule_keeps_its_parameter_though_the_type_has_one_value() {
    let mapping = synthesize(&example("reset")).mapping.unwrap();
    assert!(
        mapping.contains("openForm(token) ->") && mapping.contains("page(GET, query: token)"),
        "{mapping}"
    );
}
