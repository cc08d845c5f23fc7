//! Spin, searching the exported commands by itself, reaches the verdicts that we do.

#[path = "../../../core/src/tests/random/mod.rs"]
mod random;

use mapsynth_core::report::{ClauseKind, Subject, Verification};
use mapsynth_core::{Budget, Library, Model};
use mapsynth_examples::{EXAMPLES, LIBRARIES, example};
use mapsynth_spin_tests::{Options, met_by_spin, met_by_us, parse, run, search};
use random::{Tally, seeds};

#[track_caller]
fn assert_agree(model: &Model, subject: &Subject, case: &str) -> Verification {
    let ours = model.verify(subject, &mut Budget::default()).expect(case);
    let promela = model.promela(subject).expect(case);
    let theirs = search(&promela, &Options::SMALL)
        .unwrap_or_else(|error| panic!("{error}\n{subject:?} of {case}"));
    assert_eq!(theirs.met, met_by_us(&ours), "{subject:?} of {case}");
    ours
}

fn subjects(model: &Model) -> impl Iterator<Item = Subject> {
    let named = model
        .outline()
        .mappings
        .into_iter()
        .map(|mapping| Subject::Mapping(mapping.name));
    [Subject::Design].into_iter().chain(named)
}

fn assert_agree_on_all_of(name: &str) {
    let (source, is_large) = (example(name).unwrap().source, LARGE.contains(&name));
    let model = if is_large {
        with_one_tab(source)
    } else {
        parse(source)
    };
    let is_quick = |subject: &Subject| {
        !is_large || !matches!(subject, Subject::Mapping(it) if !QUICK.contains(&it.as_str()))
    };
    let is_thorough = std::env::var_os("MAPSYNTH_CASES").is_some();
    for subject in subjects(&model).filter(|it| is_thorough || is_quick(it)) {
        assert_agree(&model, &subject, name);
    }
}

const LARGE: [&str; 2] = ["pkce", "oauth2_modern"];
/// Their mappings that are always compared. All of them take Spin over five minutes.
const QUICK: [&str; 3] = ["best_practice", "s256", "no_pkce"];

/// Spin takes minutes and gigabytes on the largest examples when the browser has its second tab.
/// The other examples on `web` keep it.
fn with_one_tab(source: &str) -> Model {
    const OPENS_A_TAB: &str = "if (lures or tampers) and parked = none";
    let web = LIBRARIES.iter().find(|it| it.name == "web").unwrap().source;
    assert!(web.contains(OPENS_A_TAB));
    let library = Library {
        name: "web",
        source: &web.replace(OPENS_A_TAB, "if false"),
    };
    Model::parse(source, &[library]).unwrap()
}

#[test]
fn spin_agrees_on_oauth2_modern() {
    assert_agree_on_all_of("oauth2_modern");
}

#[test]
fn spin_agrees_on_every_other_example() {
    // The wide example repeats the system of `oauth2` with a larger space, which is not exported.
    let names = |source| Vec::from_iter(subjects(&parse(source)));
    let in_oauth2 = names(example("oauth2").unwrap().source);
    // With hundreds of terms, the export of a `network` model takes megabytes. Random networks stand in.
    let examples = EXAMPLES
        .iter()
        .filter(|it| !it.source.contains("\nuse network"));
    for example in examples.filter(|it| it.name != "oauth2_modern") {
        let is_repeat = example.name.starts_with("oauth2_wide")
            && names(example.source)
                .iter()
                .all(|it| in_oauth2.contains(it));
        if !is_repeat {
            assert_agree_on_all_of(example.name);
        }
    }
}

/// What the attacks and witnesses, which Spin had to find too, are made of.
fn note_steps(tally: &mut Tally, verification: &Verification) {
    let clauses = verification.properties.iter().flat_map(|it| &it.clauses);
    let clauses = clauses.filter(|clause| clause.kind != ClauseKind::Progress);
    let steps = || clauses.clone().flat_map(|it| it.trace.iter().flatten());
    tally.note("overheard", steps().any(|it| !it.overheard_by.is_empty()));
    tally.note("using", steps().any(|it| it.using.is_some()));
    tally.note("terms", steps().any(|it| it.id.contains("seal(")));
    let mut texts = clauses.clone().map(|clause| &clause.text);
    tally.note("without", texts.any(|text| text.contains(" without ")));
}

#[test]
fn spin_agrees_on_the_cases_of_each_step_rule() {
    for source in [
        include_str!("../../cases/dropped.msyn"),
        include_str!("../../cases/unanswered.msyn"),
        include_str!("../../cases/same-image.msyn"),
        include_str!("../../cases/planted.msyn"),
        include_str!("../../cases/needs-attacker.msyn"),
        include_str!("../../cases/web/back-channel.msyn"),
        include_str!("../../cases/with-term.msyn"),
    ] {
        let model = parse(source);
        for subject in subjects(&model).skip(1) {
            assert_agree(&model, &subject, source);
        }
    }
}

#[test]
fn spin_agrees_on_random_models() {
    let mut tally = Tally::default();
    for seed in seeds(120) {
        let text = if seed % 3 == 0 {
            random::model(seed)
        } else {
            random::space(seed)
        };
        let subject = match seed % 8 {
            0 => Subject::Design,
            _ => Subject::Mapping(random::MAPPINGS[seed as usize % 2].into()),
        };
        let verification = assert_agree(&parse(&text), &subject, &format!("seed {seed}\n{text}"));
        tally.case();
        tally.note("ten states", verification.states >= 10);
        note_steps(&mut tally, &verification);
        for clause in verification
            .properties
            .iter()
            .flat_map(|property| &property.clauses)
        {
            let outcomes = match clause.kind {
                ClauseKind::Safety => ["unsafe", "safe"],
                ClauseKind::Possible => ["impossible", "possible"],
                _ => continue,
            };
            tally.note(outcomes[usize::from(clause.holds)], true);
        }
    }
    tally.expect(&[
        ("ten states", 20),
        ("overheard", 2),
        ("using", 2),
        ("terms", 2),
        ("without", 20),
        ("unsafe", 100),
        ("safe", 100),
        ("impossible", 100),
        ("possible", 100),
    ]);
}

#[test]
fn spin_agrees_on_random_networks_and_sessions() {
    let networks = seeds(8).map(random::network);
    for text in networks.chain(seeds(3).map(random::sessions)) {
        assert_agree(&parse(&text), &Subject::Mapping("first".into()), &text);
    }
}

#[test]
fn a_search_that_hits_its_limit_of_depth_or_memory_gives_no_verdict() {
    let promela = parse(example("oauth1").unwrap().source)
        .promela(&Subject::Design)
        .unwrap();
    let shallow = Options {
        depth: 10,
        ..Options::SMALL
    };
    assert!(
        search(&promela, &shallow)
            .unwrap_err()
            .contains("max search depth too small")
    );
    let cramped = Options {
        megabytes: 1,
        ..Options::SMALL
    };
    assert!(search(&promela, &cramped).unwrap_err().contains("MEMLIM"));
}

#[test]
fn the_commands_at_the_top_of_the_file_find_and_replay_an_attack() {
    let (model, plain) = (
        parse(example("channel").unwrap().source),
        Subject::Mapping("plain".into()),
    );
    let (promela, directory) = (model.promela(&plain).unwrap(), tempfile::tempdir().unwrap());
    std::fs::write(directory.path().join("FILE"), &promela).unwrap();
    let commands = promela
        .lines()
        .map(str::trim)
        .filter(|line| line.starts_with("spin "));
    let printed: Vec<String> = commands
        .map(|line| run(directory.path(), line).unwrap().0)
        .collect();
    let [all, first, replay] = &printed[..] else {
        panic!("{printed:?}")
    };
    let ours = model.verify(&plain, &mut Budget::default()).unwrap();
    assert_eq!(met_by_spin(all), Ok(met_by_us(&ours)));
    assert!(
        first.contains("met_clause1") && !first.contains("met_clause2"),
        "{first}"
    );
    assert!(
        replay.contains("assertion violated") && replay.contains("Eve_state = 1"),
        "{replay}"
    );
}

#[test]
fn no_name_or_text_of_a_model_can_break_the_export() {
    let model = parse(
        r#"
        data 秘密 = int | while | ключ | 鍵
        type proctype = skip | od | unix | _pid | __FILE__ | CLAUSE | field0 | v3_int
        table printf(proctype): 秘密? = {skip: ключ, od: 鍵}
        design {
          // */ c_code { PLANTED } /*
          event atomic(goto: 秘密) shown "*/ PLANTED \ {goto}"
          process init knows 秘密 {
            var now: proctype = od
            state end { send atomic(/* " ??/ */ printf(now)) do now := skip -> finish }
            state finish { send atomic(/* \
              #include "PLANTED" */ ключ) }
          }
          process 受信 {
            var 甲: 秘密?
            var 乙: 秘密?
            state 待 { recv atomic(x) do 甲 := x, 乙 := 甲 }
          }
        }
        property assert: never 受信.甲 = 鍵 /* ' */ and 受信.乙 = ключ, possible 受信.乙 /* # */ = 鍵
        property timeout: after atomic(鍵) possible init at end, never 受信 knows while
        "#,
    );
    let verification = assert_agree(&model, &Subject::Design, "awkward names");
    assert_eq!(met_by_us(&verification), [2].into());

    let promela = model.promela(&Subject::Design).unwrap();
    assert!(promela.contains("Clause 3 (NOT CHECKED"));
    let code: String = promela
        .split("/*")
        .map(|part| part.split_once("*/").map_or(part, |parts| parts.1))
        .collect();
    assert!(code.is_ascii() && !code.contains("PLANTED"), "{code}");
}

#[test]
fn a_model_with_nothing_to_do_or_to_check_still_exports() {
    for source in [
        "design { process Idle { state Only } }",
        "design { process Idle { state Only } } property Here: possible Idle at Only",
    ] {
        assert_agree(&parse(source), &Subject::Design, source);
    }
}

#[test]
fn a_model_with_too_many_commands_is_refused() {
    let listeners: String = (0..8)
        .map(|number| format!("deploy L{number} = Listener\n"))
        .collect();
    let model = parse(&format!(
        "type Mark = mark[5]
        design {{
          event ping()
          process Caller {{ state On {{ send ping() }} }}
          process Listener {{ var last: Mark?  state On {{ for m in Mark: recv ping() do last := m }} }}
        }}
        {listeners}"
    ));
    let refusal = model.promela(&Subject::Design).unwrap_err().to_string();
    assert!(
        refusal.contains("too large to export as Promela: the limit is 10000"),
        "{refusal}"
    );
}

#[test]
fn a_receiver_can_answer_with_what_it_derives_from_the_request() {
    let source = include_str!("../../cases/oracle.msyn");
    let verification = assert_agree(&parse(source), &Subject::Design, source);
    assert_eq!(met_by_us(&verification), [1, 2].into());
}

#[test]
fn spin_takes_more_commands_than_it_has_room_for_d_steps() {
    let model = parse(
        "type Mark = mark[48]
        design {
          event ping()
          process Caller { var last: Mark?  state On { for m in Mark: send ping() do last := m -> Off }  state Off }
          process Listener { var last: Mark?  state On { for m in Mark: recv ping() do last := m } }
        }
        property Last: possible Caller.last = mark48 and Listener.last = mark48
        property Together: never Caller at Off and Listener.last = none",
    );
    let promela = model.promela(&Subject::Design).unwrap();
    assert_eq!(promela.matches("goto finish").count(), 48 * 48);
    let verification = assert_agree(&model, &Subject::Design, "many commands");
    assert_eq!(met_by_us(&verification), [1].into());
}

#[test]
fn the_documented_command_has_room_for_the_most_variables() {
    let maps: String = (0..20)
        .map(|number| format!("var seen{number}: set of Mark\n"))
        .collect();
    let model = parse(&format!(
        "type Mark = mark[200]
        design {{
          event tick()
          process Clerk {{ {maps} state On {{ send tick() do seen19 += mark200 }} }}
        }}
        property Seen: possible mark200 in Clerk.seen19"
    ));
    let directory = tempfile::tempdir().unwrap();
    let promela = model.promela(&Subject::Design).unwrap();
    std::fs::write(directory.path().join("plain.pml"), promela).unwrap();
    let mut manual = include_str!("../../../docs/spin.md").lines();
    let command = manual.find(|line| line.starts_with("spin ")).unwrap();
    let (printed, _) = run(directory.path(), command).unwrap();
    assert_eq!(met_by_spin(&printed), Ok([1].into()));
}
