use mapsynth_core::{Budget, Model, report::Subject};
use mapsynth_draw::*;
use mapsynth_examples::{EXAMPLES, LIBRARIES, example};

fn model(source: &str) -> Model {
    Model::parse(source, LIBRARIES).unwrap()
}

fn channel() -> &'static str {
    example("channel").unwrap().source
}

fn plain() -> Subject {
    Subject::Mapping("plain".into())
}

fn on_platform(width: i32) -> ChartOptions<'static> {
    ChartOptions {
        width,
        on_platform: true,
        opened: Some(1),
        ..ChartOptions::default()
    }
}

/// Every kind of picture, under the model's first mapping.
fn pictures(model: &Model, width: i32) -> Vec<Picture> {
    let outline = model.outline();
    let first = outline.mappings.first();
    let subject = first.map_or(Subject::Design, |mapping| {
        Subject::Mapping(mapping.name.clone())
    });
    let mut pictures: Vec<Picture> = outline.machines.iter().map(machine).collect();
    let ending = Ending::Attack("This step breaks it".into());
    for verdict in model
        .verify(&subject, &mut Budget::default())
        .unwrap()
        .properties
    {
        pictures.push(sequence_chart(
            &outline,
            &verdict.trace,
            ChartOptions {
                ending: Some(&ending),
                ..on_platform(width)
            },
        ));
    }
    pictures.push(deployment(&outline, width));
    pictures.push(wiring(&model.wiring(&subject).unwrap(), width));
    pictures.push(wiring_in_brief(
        &model.wiring(&subject).unwrap(),
        &[],
        width,
    ));
    pictures.push(state_graph(&outline, &[model.simulate(&subject, &[]).unwrap()]).picture);
    pictures
}

fn texts(picture: &Picture) -> Vec<String> {
    let document = roxmltree::Document::parse(&picture.svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().into()).collect()
}

/// The left, top, right and bottom of each rectangle of these classes.
fn rectangles(picture: &Picture, classes: &[&str]) -> Vec<[i32; 4]> {
    let document = roxmltree::Document::parse(&picture.svg).unwrap();
    let wanted = document
        .descendants()
        .filter(|node| classes.contains(&node.attribute("class").unwrap_or("")));
    let sides = |node: roxmltree::Node| {
        let [x, y, width, height] = ["x", "y", "width", "height"]
            .map(|name| node.attribute(name).unwrap().parse::<i32>().unwrap());
        [x, y, x + width, y + height]
    };
    wanted.map(sides).collect()
}

#[test]
fn no_box_or_label_of_any_example_covers_another_or_sticks_out() {
    for (example, width) in EXAMPLES
        .iter()
        .flat_map(|example| [(example, 330), (example, 760)])
    {
        for picture in pictures(&model(example.source), width) {
            let all = rectangles(&picture, &["box", "card", "note", "note observed", "mask"]);
            for (index, a) in all.iter().enumerate() {
                assert!(
                    a[0] >= 0 && a[1] >= 0 && a[2] <= picture.width && a[3] <= picture.height,
                    "{a:?} in {}",
                    picture.svg
                );
                for b in &all[..index] {
                    assert!(
                        a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1],
                        "{a:?} and {b:?} in {}",
                        picture.svg
                    );
                }
            }
        }
    }
}

#[test]
fn a_machine_shows_every_transition_with_its_guard() {
    let outline = model(example("oauth2").unwrap().source).outline();
    for process in &outline.machines {
        let picture = machine(process);
        let document = roxmltree::Document::parse(&picture.svg).unwrap();
        let parts = document.descendants().filter(|node| node.is_text());
        let all = String::from_iter(parts.filter_map(|node| node.text())).replace(' ', "");
        for (index, transition) in process.transitions.iter().enumerate() {
            assert!(picture.svg.contains(&format!("data-key=\"t{index}\"")));
            for part in transition.guard.iter().chain([&transition.event]) {
                assert!(all.contains(&part.replace(' ', "")), "{part}");
            }
        }
    }
}

#[test]
fn a_transition_with_words_has_its_code_as_a_tooltip() {
    let outline = model(example("oauth2").unwrap().source).outline();
    let mut machines = outline.machines.iter();
    let picture = machine(machines.find(|it| it.name.starts_with("Browser")).unwrap());
    let all = texts(&picture).join(" ");
    assert!(all.contains("follows the redirect") && !all.contains("jar["));
    let target = "-&gt; if url = none then Idle else Redirected(url)</title>";
    assert!(picture.svg.contains(target));
}

#[test]
fn a_chart_has_both_labels_and_what_was_learned() {
    let model = model(channel());
    let trace = &model
        .verify(&plain(), &mut Budget::default())
        .unwrap()
        .properties[0]
        .trace;
    let texts = texts(&sequence_chart(&model.outline(), trace, on_platform(760)));
    for wanted in [
        "writeBob(secret)",
        "encWrite(secret, none)",
        "handed to Eve",
        "Eve learns secret",
        "Eve is at SecretLearned",
    ] {
        assert!(
            texts.iter().any(|text| text == wanted),
            "{wanted} in {texts:?}"
        );
    }
}

#[test]
fn only_the_opened_step_has_labels_and_notes() {
    let model = model(example("oauth2").unwrap().source);
    let verification = model.verify(&plain(), &mut Budget::default()).unwrap();
    let trace = &verification.properties[0].trace;
    let drawn = |opened| {
        let options = ChartOptions {
            opened,
            ..on_platform(760)
        };
        texts(&sequence_chart(&model.outline(), trace, options)).join(" ")
    };
    let (brief, fourth) = (drawn(None), drawn(Some(4)));
    assert!(trace.iter().all(|step| brief.contains(&step.story)));
    assert!(!brief.contains("GET") && !brief.contains("learns"));
    assert_eq!(fourth.matches("GET").count(), 1);
    assert!(fourth.contains("Client learns eveCode"));
}

#[test]
fn markup_in_a_model_stays_text() {
    let shown = "event encWrite(m: Msg, k: Key) shown \"<b id='x'>&amp;{m}\u{1}</b>\"";
    let source = channel().replace("event encWrite(m: Msg, k: Key)", shown);
    let all: Vec<String> = pictures(&model(&source), 760)
        .iter()
        .flat_map(texts)
        .collect();
    assert!(
        all.iter().any(|text| text == "<b id='x'>&amp;secret </b>"),
        "{all:?}"
    );
}

#[test]
fn expanding_a_state_again_shows_more_of_its_successors() {
    let source = "type Item = item[7] design { event take(i: Item)
        process Picker { var taken: set of Item state Busy { for i in Item: send take(i) do taken += i } } }";
    let model = model(source);
    let start = model.simulate(&Subject::Design, &[]).unwrap();
    let expanded = |times| state_graph(&model.outline(), &vec![start.clone(); times]);
    assert_eq!(
        (expanded(1).paths.len(), expanded(1).has_more[0]),
        (6, true)
    );
    assert_eq!(
        (expanded(2).paths.len(), expanded(2).has_more[0]),
        (8, false)
    );
}

#[test]
fn a_constraint_tells_fixed_required_and_free_apart_in_words() {
    let wired = model(channel())
        .constraint_wiring(&[vec![0, 1], vec![1], vec![0, 2], vec![0, 1, 2]])
        .unwrap();
    let texts = texts(&wiring(&wired, 760));
    let count = |word: &str| texts.iter().filter(|text| *text == word).count();
    assert_eq!(
        [
            count("fixed"),
            count("required"),
            count("free"),
            count("none or kX")
        ],
        [4, 3, 1, 1]
    );
}

#[test]
fn the_grid_of_a_space_has_a_cell_for_each_combination() {
    let decisions = model(channel()).decisions().unwrap();
    let picture = space(&decisions, &|member| Cell {
        valid: Some(member[1] == 1),
        is_current: false,
    })
    .unwrap();
    assert_eq!(rectangles(&picture, &["cell valid"]).len(), 27);
    assert_eq!(rectangles(&picture, &["cell invalid"]).len(), 54);
}
