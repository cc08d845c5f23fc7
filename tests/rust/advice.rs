//! A valid mapping as its defences, and the ways that differ from it in kind.

use crate::support::*;
use mapsynth_core::report::*;
use mapsynth_core::{Budget, Model};

fn best(model: &Model, scope: Scope) -> (Advice, Vec<OtherWay>) {
    let budget = &mut Budget::default();
    let mut solutions = model.solve(budget).unwrap();
    let member = solutions.synthesis(1, budget).unwrap().member.unwrap();
    let ways = solutions.other_ways(&member, budget).unwrap();
    (model.advice(&member, scope, budget).unwrap(), ways)
}

#[test]
fn the_four_changes_of_state_are_one_defence_that_stops_session_swapping() {
    let (advice, ways) = best(&example("oauth2"), Scope::Changes);
    assert_eq!(advice.known_as.unwrap().name, "state");
    let [defence] = &advice.defences[..] else {
        panic!("{:?}", advice.defences);
    };
    assert_eq!(defence.settings.len(), 4);
    assert!(
        defence
            .sentence
            .ends_with("Client refuses `forward` unless `query[1] = nonce(session)`.")
    );
    let threat = defence.threat.as_ref().unwrap();
    assert_eq!(threat.property, "Authenticity");
    assert!(
        threat.trace[threat.key_step]
            .story
            .starts_with("Eve's page makes")
    );

    // The same values in each other's fields are no other way.
    assert_eq!(ways.len(), 1);
    assert_eq!(
        ways[0].settings,
        ["initiate.reply = none", "forward.query[1] = session"]
    );
}

#[test]
fn each_attack_that_is_told_is_one_and_each_other_way_is_valid() {
    let budget = &mut Budget::default();
    for name in [
        "channel",
        "bank",
        "reset",
        "bus",
        "needham_schroeder",
        "oauth2",
    ] {
        let model = example(name);
        let (advice, ways) = best(&model, Scope::All);
        let threats = Vec::from_iter(advice.defences.iter().filter_map(|it| it.threat.as_ref()));
        assert!(!threats.is_empty(), "{name}");
        for threat in threats {
            let subject = Subject::Candidate(threat.member.clone());
            let end = model.simulate(&subject, &ids(&threat.trace)).unwrap();
            assert!(end.broken.contains(&threat.property), "{name}: {threat:?}");
        }
        for way in ways {
            let verification = model.verify(&Subject::Candidate(way.member), budget);
            assert!(verification.unwrap().valid, "{name}");
        }
    }
}

const DOOR: &str = "
switch locks: Bool = false
switch guards: Bool = false
switch paint: Colour = red
type Colour = red | green | blue
type Who = guest | owner
design {
  event knock(who: Who)
  process Street { state S { send knock(_) } }
  process Door { state S { recv knock(w) if (w = owner or not (locks or guards)) and paint in Colour } }
}
property Shut: never knock(guest)
property Opens: possible knock(owner)
mapping bare { knock(w) -> unmapped }
synthesize extends bare {
  locks = ?  guards = ?  paint = ?
  prefer locks  prefer guards  prefer paint = green
}";

#[test]
fn two_defences_against_one_attack_are_two_ways_and_a_preference_is_none() {
    let (advice, ways) = best(&parse(DOOR), Scope::Changes);
    let backups = advice.defences.iter().map(|it| {
        (
            &*it.name,
            it.threat.as_ref().and_then(|it| it.backup.as_deref()),
        )
    });
    assert_eq!(
        Vec::from_iter(backups),
        [
            ("locks", Some("guards")),
            ("guards", Some("locks")),
            ("paint", None)
        ]
    );
    assert_eq!(
        advice.defences[2].preference.as_ref().unwrap().text,
        "paint = green"
    );
    assert_eq!(advice.other_ways, ways, "these need no valid set");
    let ways = ways.iter().map(|it| (&*it.without, it.rests_on.join(" ")));
    assert_eq!(
        Vec::from_iter(ways),
        [("locks", "guards".into()), ("guards", "locks".into())]
    );
}

#[test]
fn there_is_no_advice_for_a_mapping_that_is_not_valid() {
    let advice = parse(DOOR).advice(&[0, 0, 0], Scope::All, &mut Budget::default());
    assert!(matches!(advice, Err(Error::Input(why)) if why.contains("not valid")));
}
