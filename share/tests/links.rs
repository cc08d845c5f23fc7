use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use mapsynth_core::report::Subject;
use mapsynth_examples::{EXAMPLES, LIBRARIES};
use mapsynth_share::{Document, Draft, Error, Focus, Link, MAX_INFLATED_BYTES, Trace};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use proptest::{prelude::*, test_runner::RngSeed};

fn document(source: &str) -> Document {
    let mut document = Document::default();
    document.source = source.into();
    document
}

fn url(link: &Link) -> String {
    format!("https://example.org/a/#{}", link.to_fragment().unwrap())
}

fn channel() -> Link {
    Link::Document(document(EXAMPLES[0].source))
}

fn short() -> Link {
    let mut focus = Focus::default();
    focus.view = Some("verify".into());
    focus.subject = Some(Subject::Mapping("état_2".into()));
    focus.trace = Some(Trace::Clause {
        property: "Secrecy".into(),
        clause: 1,
    });
    focus.position = Some(3);
    let name = "channel".into();
    Link::Example { name, focus }
}

fn link_holding(json: &[u8]) -> String {
    let mut bytes = miniz_oxide::deflate::compress_to_vec_zlib(json, 1);
    bytes.extend([0, 0]);
    format!("#model=1.{}", URL_SAFE_NO_PAD.encode(bytes))
}

#[test]
fn a_short_link_can_be_read_by_eye() {
    assert_eq!(
        short().to_fragment().unwrap(),
        "example=channel&view=verify&mapping=%C3%A9tat_2&property=Secrecy&clause=1&position=3"
    );
}

#[test]
fn there_is_no_short_link_that_would_lose_part_of_the_focus() {
    let mut focus = Focus::default();
    assert!(Link::short("channel", &focus).is_some());
    focus.settings.insert("note".into(), "a & b".into());
    assert_eq!(Link::short("channel", &focus), None);
    focus.settings.clear();
    focus.trace = Some(Trace::Steps(vec!["a step".into()]));
    assert_eq!(Link::short("channel", &focus), None);
}

#[test]
fn an_example_fits_in_8000_characters_with_its_libraries_or_in_13000_on_web() {
    for example in EXAMPLES {
        let mut document = document(example.source);
        let is_used = |name| example.source.contains(&format!("\nuse {name}\n"));
        let libraries = LIBRARIES.iter().filter(|it| is_used(it.name));
        document.libraries = libraries
            .map(|it| (it.name.into(), it.source.into()))
            .collect();
        let length = url(&Link::Document(document)).len();
        let most = if is_used("web") { 13_000 } else { 8000 };
        assert!(length < most, "{} takes {length}", example.name);
    }
}

#[test]
fn links_survive_mail_and_chat() {
    let encode = |text: &str| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
    let wrap = |text: &str, between: &str| {
        let lines = text.as_bytes().chunks(13).map(String::from_utf8_lossy);
        lines.collect::<Vec<_>>().join(between)
    };
    for link in [channel(), short()] {
        let url = url(&link);
        let fragment = link.to_fragment().unwrap();
        let mut arrivals = vec![
            encode(&url),
            encode(&encode(&url)),
            format!("#{}", encode(&fragment)),
            url.replace('&', "&amp;"),
            format!("<{url}>"),
            fragment,
        ];
        let wraps = ["\n", "\r\n", " ", "\n> ", "\u{200b}"];
        arrivals.extend(wraps.map(|between| wrap(&url, between)));
        // As a browser passes on a wrapped link that was pasted into its address bar.
        arrivals.push(url.replace('e', "%0D%0A%3E%20e"));
        let endings = [
            ".", ",", ").", "!?", "\"", "”", "%22", "%3E", "%29.", "…", "%",
        ];
        arrivals.extend(endings.map(|ending| format!("{url}{ending}")));
        for arrival in arrivals {
            assert_eq!(Link::parse(&arrival).as_ref(), Ok(&link), "{arrival}");
        }
    }
}

#[test]
fn a_link_cut_anywhere_in_its_data_says_so() {
    let url = url(&channel());
    // The last group of four may be all padding.
    for end in url.find('=').unwrap() + 1..url.len() - 4 {
        assert_eq!(Link::parse(&url[..end]), Err(Error::Cut), "at {end}");
    }
}

#[test]
fn a_changed_character_never_gives_another_model() {
    let url = url(&channel());
    let mut refused = 0;
    for i in url.find("=1.").unwrap() + 3..url.len() {
        let mut changed = url.clone();
        changed.replace_range(i..=i, if &url[i..=i] == "x" { "y" } else { "x" });
        match Link::parse(&changed) {
            Ok(link) => assert_eq!(link, channel()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > url.len() * 9 / 10);
}

#[test]
fn a_newer_version_is_named() {
    let error = Link::parse("#model=7.whatever").unwrap_err();
    assert_eq!(error, Error::NewerLink(7));
    assert!(
        error
            .to_string()
            .contains("newer mapsynth: its format is version 7")
    );
    let draft = r#"{"version": 2, "document": "of another shape"}"#;
    assert_eq!(Draft::parse(draft), Err(Error::NewerDraft(2)));
    assert_eq!(Draft::parse(r#"{"version": 1"#), Err(Error::DamagedDraft));
}

#[test]
fn fields_from_a_later_release_are_skipped() {
    let link = link_holding(br#"{"source": "a", "later": [1], "focus": {"later": {}}}"#);
    assert_eq!(Link::parse(&link), Ok(Link::Document(document("a"))));
}

#[test]
fn a_link_past_the_size_limit_is_neither_written_nor_inflated() {
    let source = " ".repeat(MAX_INFLATED_BYTES);
    assert_eq!(
        Link::Document(document(&source)).to_fragment(),
        Err(Error::TooLarge)
    );
    let link = link_holding(format!(r#"{{"source": "{source}"}}"#).as_bytes());
    assert_eq!(Link::parse(&link), Err(Error::TooLarge));
}

#[test]
fn deep_nesting_in_a_link_is_refused() {
    let link = link_holding(format!(r#"{{"later": {}"#, "[".repeat(1_000_000)).as_bytes());
    assert_eq!(Link::parse(&link), Err(Error::Damaged));
}

#[test]
fn a_documents_own_library_replaces_the_bundled_one() {
    let mut document = document("use http");
    document
        .libraries
        .insert("http".into(), "// its own".into());
    let libraries = document.libraries_over(LIBRARIES);
    let http = libraries.iter().filter(|library| library.name == "http");
    assert_eq!(
        http.map(|library| library.source).collect::<Vec<_>>(),
        ["// its own"]
    );
}

fn focus() -> impl Strategy<Value = Focus> {
    let name = "[a-zA-Zλ_][a-z0-9é_]{0,8}";
    let subject = prop_oneof![
        Just(Subject::Design),
        name.prop_map(Subject::Mapping),
        prop::collection::vec(0..9usize, 0..5).prop_map(Subject::Candidate),
    ];
    let clause =
        (name, 0..3usize).prop_map(|(property, clause)| Trace::Clause { property, clause });
    let settings = prop::collection::btree_map("x[a-z]{1,4}", "[a-z0-9_-]{0,6}", 0..3);
    use prop::option::of;
    (of(name), of(subject), of(clause), of(0..99usize), settings).prop_map(|parts| {
        let mut focus = Focus::default();
        (
            focus.view,
            focus.subject,
            focus.trace,
            focus.position,
            focus.settings,
        ) = parts;
        focus
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn what_is_written_is_read_back(source: String, title: String, focus in focus()) {
        let mut document = document(&source);
        (document.title, document.focus) = (title, focus.clone());
        let draft = Draft::new(document.clone(), 1);
        prop_assert_eq!(Draft::parse(&draft.to_json()), Ok(draft));
        for link in [Link::Document(document), Link::Example { name: "channel".into(), focus }] {
            prop_assert_eq!(Link::parse(&url(&link)), Ok(link));
        }
    }

    #[test]
    fn made_up_data_is_refused(data in "[A-Za-z0-9%&=#_. -]{0,200}") {
        let link = format!("#model=1.{data}");
        prop_assert!(Link::parse(&link).is_err());
    }
}

#[test]
fn a_short_link_holds_only_what_can_be_written_back() {
    for damaged in ["#example=oa?uth2", "#example=oauth2&mapping=pl?in"] {
        assert_eq!(Link::parse(damaged), Err(Error::Damaged));
    }
    let tracked = Link::parse("#example=oauth2&&source=mail.example&view=verify");
    assert_eq!(tracked, Link::parse("#example=oauth2&view=verify"));
}
