//! Preferences, what valid mappings have in common, and their real alternatives.

use crate::support::*;
use mapsynth_core::report::{Flaw, Subject, Synthesis};
use mapsynth_core::{Budget, Model, Solutions};
use proptest::prelude::*;
use std::collections::BTreeSet;

fn solved(model: &Model, listed: usize) -> (Solutions, Synthesis) {
    let mut solutions = model.solve(&mut Budget::default()).unwrap();
    let synthesis = solutions.synthesis(listed, &mut Budget::default());
    (solutions, synthesis.unwrap())
}

#[test]
fn oauth2_gives_state_first_and_says_what_is_wrong_with_the_other() {
    let model = example("oauth2");
    let (_, synthesis) = solved(&model, 5);
    assert_eq!(
        model
            .wiring(&Subject::Candidate(synthesis.member.clone().unwrap()))
            .unwrap()
            .rules
            .iter()
            .map(fillings)
            .collect::<Vec<_>>(),
        model
            .wiring(&Subject::Mapping("state".into()))
            .unwrap()
            .rules
            .iter()
            .map(fillings)
            .collect::<Vec<_>>()
    );
    let overview = synthesis.overview.unwrap();
    let [state, other] = &overview.alternatives[..] else {
        panic!("{overview:#?}")
    };
    assert!(
        state
            .constraint
            .readable
            .contains("b.query[1] = nonce(a.session)")
    );
    assert_eq!(
        (&state.constraint.against[..], &other.constraint.against[..]),
        (&[][..], &[0][..])
    );
    assert!(synthesis.preferences[0].description.contains("URL"));
    assert_eq!(
        (
            state.variants,
            &*state.adds,
            &*other.adds,
            &*overview.covered
        ),
        (2, "4", "12", "16")
    );
    assert_eq!(
        state.interchangeable,
        [
            "`authorize.redirect.query[0]` and `authorize.redirect.query[1]`, together with `forward.query[0]` and `forward.query[1]`"
        ]
    );
    for line in [
        "forward.cookie = session",
        "forward.query[0] or forward.query[1] = code",
        "forward.query[0] or forward.query[1] in {session, nonce(session)}",
    ] {
        assert!(
            overview.common.contains(&line.into()),
            "{:#?}",
            overview.common
        );
    }
    let first = &synthesis.constraints[0];
    assert!(
        first
            .readable
            .contains("b.query[1] in {a.session, nonce(a.session)}")
    );
    assert_eq!(
        (&first.against[..], &first.partly_against[..]),
        (&[][..], &[0][..])
    );
}

fn fillings(rule: &mapsynth_core::report::WiredRule) -> Vec<String> {
    rule.fields
        .iter()
        .map(|it| it.fillings[0].text.clone())
        .collect()
}

#[test]
fn an_option_that_needs_other_choices_is_told_from_one_that_nothing_saves() {
    let (mut solutions, synthesis) = solved(&example("oauth2"), 1);
    let second = solutions
        .synthesis(2, &mut Budget::default())
        .unwrap()
        .overview
        .unwrap();
    let session = &second.alternatives[1].constraint;
    let plainest: Vec<Vec<usize>> = session.member.iter().map(|it| vec![*it]).collect();
    let mut with = |name, chosen| {
        let (decision, option) = option(&synthesis.decisions, name, chosen);
        let found = solutions.valid_with(&plainest, decision, option).unwrap();
        assert_eq!(found.is_some(), second.possible[decision].contains(&option));
        found.map(|it| it.needs)
    };
    assert_eq!(
        with("forward.query[1]", "nonce(session)").unwrap(),
        ["initiate.reply = nonce(session)"]
    );
    assert_eq!(with("forward.query[1]", "any"), None);
}

#[test]
fn an_open_redirect_is_explained_by_its_attack() {
    let (mut solutions, synthesis) = solved(&example("oauth2"), 1);
    let (decision, option) = option(
        &synthesis.decisions,
        "authorize.redirect.host",
        "echo query[2]",
    );
    let open = vec![None; synthesis.decisions.len()];
    let flaw = solutions.why_not(&open, decision, option, &mut Budget::default());
    let Ok(Some(Flaw::Fails(candidate))) = flaw else {
        panic!("{flaw:?}")
    };
    assert_eq!(failing(&candidate.verification), ["Authenticity"]);
}

#[test]
fn a_space_that_may_drop_a_parameter_tries_the_candidates_without_it() {
    let source = "type Name = ann | bob
        design {
          event greet(who: Name)
          process Ann { state On { send greet(ann) } }
          process Host { state On { recv greet(who) } }
        }
        platform {
          event note(text: Value?)
          process Out { state On { mapped send note(..) } }
          process In { state On { recv note(..) } }
        }
        deploy Ann on Out  deploy Host on In
        property Heard: possible greet(ann)
        property Named: never greet(bob)
        synthesize { greet(who) -> note(? in {none, who}) }";
    let counts = |source: &str| {
        let found = synthesize(&parse(source));
        (
            found.candidates,
            found.valid.unwrap(),
            found.census.left_out.len(),
        )
    };
    assert_eq!(counts(source), ("1".into(), "1".into(), 1));
    let dropping = edited(source, "who}) }", "who}) may drop greet.who }");
    assert_eq!(counts(&dropping), ("2".into(), "1".into(), 0));
    let attack = parse(&dropping).attack(&mut Budget::default()).unwrap();
    assert_eq!(attack.property.as_deref(), Some("Named"));
    let anonymous = edited(&dropping, "property Named: never greet(bob)", "");
    assert_eq!(counts(&anonymous), ("2".into(), "2".into(), 0));
}

/// Every candidate is valid, so `lines` alone shape the valid set. Each event has three list items.
fn shaped(events: usize, options: &str, lines: &str) -> String {
    let each = |text: &dyn Fn(usize) -> String| (0..events).map(text).collect::<String>();
    format!(
        "type T = p | q | r | s
         design {{ {} process A {{ state S {{ {} }} }} }}
         platform {{ event m(f: [T; 3]) }}
         property Runs: possible e0()
         mapping plain {{ {} }}
         synthesize extends plain {{ {} \n{lines}\n }}",
        each(&|n| format!("event e{n}() ")),
        each(&|n| format!("send e{n}() ")),
        each(&|n| format!("e{n}() -> m([p, p, p]) ")),
        each(&|n| (0..3)
            .map(|item| format!("e{n}.f[{item}] = ? in {{{options}}} "))
            .collect()),
    )
}

fn members(options: &[Vec<usize>]) -> Vec<Vec<usize>> {
    options.iter().fold(vec![Vec::new()], |members, options| {
        let longer = |member: &Vec<usize>| {
            options
                .iter()
                .map(|it| [&member[..], &[*it]].concat())
                .collect::<Vec<_>>()
        };
        members.iter().flat_map(longer).collect()
    })
}

/// A disjunction of (decision, option, whether it must be taken).
type Line = Vec<(usize, usize, bool)>;

fn lines(most: usize) -> impl Strategy<Value = Vec<Line>> {
    prop::collection::vec(
        prop::collection::vec((0..6_usize, 0..3_usize, any::<bool>()), 1..4),
        0..=most,
    )
}

fn written(keyword: &str, lines: &[Line]) -> String {
    let test = |(decision, option, taken): &(usize, usize, bool)| {
        let relation = if *taken { "=" } else { "!=" };
        format!(
            "e{}.f[{}] {relation} {}",
            decision / 3,
            decision % 3,
            ["p", "q", "r"][*option]
        )
    };
    let line = |line: &Line| {
        format!(
            "{keyword} {}\n",
            line.iter().map(test).collect::<Vec<_>>().join(" or ")
        )
    };
    lines.iter().map(line).collect()
}

/// Less is better.
fn missed(lines: &[Line], member: &[usize]) -> Vec<bool> {
    let misses = |line: &Line| {
        !line
            .iter()
            .any(|(decision, option, taken)| (member[*decision] == *option) == *taken)
    };
    lines.iter().map(misses).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_best_comes_first_and_the_overview_is_true_of_every_member(rules in lines(5), wishes in lines(3)) {
        let source = shaped(2, "p, q, r", &(written("where", &rules) + &written("prefer", &wishes)));
        let model = parse(&source);
        let (mut solutions, found) = solved(&model, usize::MAX);
        let all = members(&vec![vec![0, 1, 2]; 6]);
        let valid: BTreeSet<_> = all.into_iter().filter(|it| !missed(&rules, it).contains(&true)).collect();
        let best = valid.iter().map(|it| missed(&wishes, it)).min();
        let rank = |member: Option<Vec<usize>>| member.map(|it| missed(&wishes, &it));
        prop_assert_eq!(&rank(found.member.clone()), &best);
        prop_assert_eq!(&rank(solutions.remaining(&[None; 6]).unwrap().member), &best);
        if !valid.contains(&vec![0; 6]) {
            let changes = |member: &Vec<usize>| member.iter().filter(|it| **it != 0).count();
            let nearest = valid.iter().map(|it| (missed(&wishes, it), changes(it))).min();
            let repair = solutions.repair("plain").unwrap();
            prop_assert_eq!(repair.map(|it| (missed(&wishes, &it.member), it.changes.len())), nearest);
        }

        // Preferences change the order of the constraints, and nothing else.
        let unranked = solved(&parse(&shaped(2, "p, q, r", &written("where", &rules))), usize::MAX).1;
        let sorted = |found: &Synthesis| {
            let mut regions: Vec<_> = found.constraints.iter().map(|it| it.options.clone()).collect();
            regions.sort();
            regions
        };
        prop_assert_eq!(sorted(&found), sorted(&unranked));
        for constraint in found.constraints.iter().take(3) {
            let best = members(&constraint.options).iter().map(|it| missed(&wishes, it)).min();
            prop_assert!(members(&constraint.preferred).into_iter().all(|it| rank(Some(it)) == best));
            let pasted = parse(&format!("{source} constraint C {{ {} }}", constraint.readable));
            let check = solved(&pasted, 1).0.check("C", &mut Budget::default()).unwrap();
            prop_assert!(check.maximal && check.size == constraint.size);
        }

        let overview = found.overview.unwrap();
        prop_assert_eq!(&overview.covered, &valid.len().to_string());
        let mut ranks = Vec::new();
        for alternative in &overview.alternatives {
            let own = rank(Some(alternative.constraint.member.clone()));
            for member in members(&alternative.constraint.options) {
                prop_assert!(valid.contains(&member) && rank(Some(member)) == own);
            }
            prop_assert_ne!(&alternative.adds, "0");
            ranks.push(own);
        }
        prop_assert!(ranks.is_sorted());
        for (decision, possible) in overview.possible.iter().enumerate() {
            let taken: BTreeSet<usize> = valid.iter().map(|it| it[decision]).collect();
            prop_assert_eq!(possible, &Vec::from_iter(taken));
        }
    }
}

#[test]
fn swapped_list_items_are_one_alternative_however_many_orders_they_have() {
    let lines: String = (0..4)
        .map(|n| format!("where e{n}: q in b.f and r in b.f\n"))
        .collect();
    let found = synthesize(&parse(&shaped(4, "p, q, r", &lines)));
    let overview = found.overview.unwrap();
    let variants: Vec<usize> = overview.alternatives.iter().map(|it| it.variants).collect();
    assert_eq!((variants, overview.overlap), (vec![6 * 6 * 6 * 6], true));
    assert_eq!(Some(overview.covered), found.valid);
    assert!(
        overview
            .common
            .contains(&"e2.f[0] or e2.f[1] or e2.f[2] = r".into())
    );
}

#[test]
fn a_tangled_valid_set_of_30_decisions_still_gets_maximal_constraints() {
    let field = |n: usize| format!("e{}.f[{}]", n % 30 / 3, n % 3);
    let tangle = |n: usize| {
        format!(
            "where {} != {}\nwhere {} != {}\n",
            field(n),
            field(n + 1),
            field(n),
            field(n + 4)
        )
    };
    let source = shaped(10, "p, q, r, s", &(0..26).map(tangle).collect::<String>());
    let found = synthesize(&parse(&source));
    assert!(found.valid.unwrap().len() > 10 && !found.largest_first);
    assert_eq!((found.constraints.len(), found.more), (5, Some(true)));
    let pasted = parse(&format!(
        "{source} constraint C {{ {} }}",
        found.constraints[4].readable
    ));
    let check = pasted
        .solve(&mut Budget::default())
        .unwrap()
        .check("C", &mut Budget::default());
    assert!(check.unwrap().maximal);
}
