//! Each request, sent as the page sends it.

use mapsynth_core::report::{Error, Flaw, Strategy, Subject};
use mapsynth_worker::{
    Session,
    protocol::{Failure, Message, Request, Sources, decode, encode},
    requests::*,
};
use std::cell::RefCell;

thread_local! {
    static LAST_MESSAGE: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

struct Page {
    session: Session,
    sources: Sources,
}

impl Page {
    fn with_channel() -> Self {
        let text = mapsynth_examples::example("channel").unwrap().source.into();
        Page {
            session: Session::new(|| 0.0, |message| LAST_MESSAGE.set(message.to_vec())),
            sources: Sources {
                text,
                ..Sources::default()
            },
        }
    }

    fn try_ask<R: Request>(&mut self, request: R) -> Result<R::Reply, Failure> {
        let request = encode(&request);
        self.session
            .receive(&encode(&(&self.sources, R::NAME, &request[..])));
        match decode(&LAST_MESSAGE.take())? {
            Message::Reply(reply) => decode(reply),
            Message::Failed(failure) => Err(failure),
            Message::Progress(_) | Message::Partial(_) => panic!("the call ended with no reply"),
        }
    }

    fn ask<R: Request>(&mut self, request: R) -> R::Reply {
        self.try_ask(request).unwrap()
    }
}

fn plain() -> Subject {
    Subject::Mapping("plain".into())
}

#[test]
fn the_editors_requests_are_answered() {
    let mut page = Page::with_channel();
    let (analysis, parsed) = page.ask(Check {});
    assert!(!analysis.highlights.is_empty());
    assert_eq!(parsed.unwrap().outline.mappings[0].name, "plain");

    let offset = page.sources.text.find("writeBob(m)").unwrap() + 2;
    assert!(
        page.ask(Complete { offset })
            .iter()
            .any(|it| it.text == "writeBob")
    );
    assert!(
        page.ask(Describe { offset })
            .unwrap()
            .signature
            .contains("writeBob")
    );
    let bytes = b"\xef\xbb\xbfuse http".to_vec();
    assert_eq!(page.ask(DecodeSource { bytes }), "use http");
}

#[test]
fn an_attack_can_be_replayed_and_its_mapping_drawn() {
    let mut page = Page::with_channel();
    let attack = &page.ask(Verify { subject: plain() }).properties[0].trace;
    let path = attack.iter().map(|step| step.id.clone()).collect();
    let subject = plain();
    assert!(
        page.ask(Simulate { subject, path })
            .broken
            .contains(&"Secrecy".into())
    );
    assert_eq!(
        page.ask(Wire { subject: plain() }).rules[0].event,
        "writeBob"
    );
}

#[test]
fn the_valid_set_answers_further_questions() {
    let mut page = Page::with_channel();
    page.sources.text += "constraint every { }";
    let synthesis = page.ask(Solve { constraints: 1 });
    assert_eq!(page.ask(Decisions {}), synthesis.decisions);
    let (member, name) = (synthesis.member.unwrap(), "mine".into());
    assert!(
        page.ask(MappingText { member, name })
            .starts_with("mapping mine")
    );

    let choices = vec![None; 4];
    assert_eq!(
        page.ask(Narrow {
            choices: choices.clone()
        })
        .remaining
        .valid,
        "12"
    );
    // The secret, to Bob, with no key.
    let (decision, option) = (1, 0);
    let flaw = page.ask(WhyNot {
        choices,
        decision,
        option,
    });
    assert!(matches!(flaw, Some(Flaw::Fails(_))));

    let constraint = synthesis.constraints[0].options.clone();
    let options = constraint.clone();
    assert!(!page.ask(WireConstraint { options }).rules.is_empty());
    let flaw = page.ask(WhyExcluded {
        constraint,
        decision,
        option,
    });
    assert!(matches!(flaw, Some(Flaw::Fails(_))));

    let mapping = "plain".into();
    assert_eq!(
        page.ask(RepairMapping { mapping }).unwrap().changes.len(),
        1
    );
    assert_eq!(
        page.ask(CheckConstraint {
            name: "every".into()
        })
        .size,
        "81"
    );
}

#[test]
fn the_other_searches_are_answered() {
    let mut page = Page::with_channel();
    let (strategy, all) = (Strategy::Generalize, true);
    assert_eq!(page.ask(Synthesize { strategy, all }).valid.unwrap(), "12");
    assert!(page.ask(FindAttack {}).found);
    assert_eq!(page.ask(FindClash {}), None);
    page.sources.text += "property Leak: possible Eve knows secret";
    assert!(
        page.ask(FindClash {})
            .unwrap()
            .properties
            .contains(&"Leak".into())
    );
}

#[test]
fn what_was_kept_for_one_text_is_not_used_for_another() {
    let mut page = Page::with_channel();
    assert_eq!(page.ask(Solve { constraints: 1 }).valid.unwrap(), "12");
    page.sources.text += "property Leak: possible Eve knows secret";
    assert_eq!(page.ask(Solve { constraints: 1 }).valid.unwrap(), "0");
    page.sources.text += " oops";
    assert_eq!(page.try_ask(Solve { constraints: 1 }), Err(Failure::Model));
}

#[test]
fn the_engines_refusal_reaches_the_page() {
    let subject = Subject::Mapping("missing".into());
    let refusal = Page::with_channel().try_ask(Verify { subject });
    assert!(
        matches!(refusal, Err(Failure::Engine(Error::Input(text))) if text.contains("missing"))
    );
}
