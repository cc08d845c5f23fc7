//! What a teacher chooses for an exercise, and the fields in which it is chosen.

use crate::{
    engine::requests::{GradeAnswer, PrepareExercise},
    widgets::Select,
};
use mapsynth_core::report::{Item, Outline, Subject};
use mapsynth_share::{Exercise, Goal};
use mapsynth_teach::{can_be_editable, title_of};
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The name of the mapping that students write, if the teacher's model has none for them to edit.
const NEW_MAPPING: &str = "answer";
/// What "new declarations of any kind" lets an answer add.
const ANY_KIND: &str = "const type data set extend record table function switch event process deploy observer use property";

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Form {
    pub title: String,
    task: String,
    hint: String,
    /// The mapping that is checked; empty for the design alone.
    mapping: String,
    /// The property that it has to break; empty if it has to have them all.
    breaks: String,
    editable: Vec<String>,
    left_out: Vec<String>,
    /// Keywords, with spaces between them.
    addable: String,
    pub unmapped: Vec<String>,
}

/// What a field does to the form when it is given a value.
type FormEdit = Box<dyn Fn(&mut Form, String)>;

impl Form {
    pub(super) fn new(title: &str, subject: Subject, items: &[Item]) -> Self {
        let mut form = Form {
            title: title.into(),
            ..Form::default()
        };
        let mapping = match subject {
            Subject::Mapping(name) => name,
            _ => String::new(),
        };
        form.aim_at(mapping, items);
        form
    }

    pub(super) fn subject(&self) -> Subject {
        match &*self.mapping {
            "" => Subject::Design,
            name => Subject::Mapping(name.into()),
        }
    }

    /// Opens the mapping, and leaves out what may give it away. Earlier ones stay, as it may extend them.
    fn aim_at(&mut self, mapping: String, items: &[Item]) {
        let own = items
            .iter()
            .find(|it| it.kind == "mapping" && it.name == mapping);
        let tells = |item: &&Item| {
            can_be_left_out(item)
                && own.is_none_or(|own| item.start > own.start || item.kind != "mapping")
        };
        self.left_out = items.iter().filter(tells).map(title_of).collect();
        self.editable = own.map(title_of).into_iter().collect();
        (self.mapping, self.breaks) = (mapping, String::new());
        self.unmapped.clear();
    }

    pub(super) fn request(&self, source: &str) -> PrepareExercise {
        let mut exercise = Exercise::default();
        exercise.task.clone_from(&self.task);
        exercise.hint.clone_from(&self.hint);
        exercise.start = source.into();
        exercise.editable.clone_from(&self.editable);
        exercise.addable = self.addable.split_whitespace().map(String::from).collect();
        exercise.unmapped.clone_from(&self.unmapped);
        exercise.goals = vec![self.goal_for(&self.mapping)];
        let left_out = self.left_out.clone();
        PrepareExercise { exercise, left_out }
    }

    /// Sets the goal for each other mapping that students get. They could copy one that meets it.
    pub(super) fn rivals(&self, source: &str, items: &[Item]) -> Option<GradeAnswer> {
        let is_given = |item: &&Item| {
            item.kind == "mapping"
                && item.name != self.mapping
                && !self.left_out.contains(&title_of(item))
        };
        let mut exercise = self.request(source).exercise;
        exercise.goals = items
            .iter()
            .filter(is_given)
            .map(|it| self.goal_for(&it.name))
            .collect();
        (!exercise.goals.is_empty() && !self.mapping.is_empty()).then(|| GradeAnswer {
            exercise,
            steps: Vec::new(),
            libraries: Default::default(),
        })
    }

    fn goal_for(&self, mapping: &str) -> Goal {
        match (mapping, &*self.breaks) {
            ("", _) => Goal::Holds(Subject::Design),
            (_, "") => Goal::Holds(Subject::Mapping(mapping.into())),
            (_, property) => Goal::Breaks {
                mapping: mapping.into(),
                property: property.into(),
                keeps: Vec::new(),
            },
        }
    }
}

fn can_be_left_out(item: &Item) -> bool {
    ["mapping", "synthesize", "constraint"].contains(&&*item.kind)
}

fn set_member(list: &mut Vec<String>, name: &str, is_member: bool) {
    list.retain(|other| other != name);
    list.extend(is_member.then(|| name.into()));
}

pub(super) fn text_field(
    label: &'static str,
    value: &str,
    rows: u8,
    onchange: Callback<String>,
) -> Html {
    // A text area has its `value` where an input has.
    let oninput = onchange
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());
    let value = value.to_owned();
    html! {
        <label class="field">
            <span>{ label }</span>
            if rows == 1 {
                <input {value} {oninput} />
            } else {
                <textarea aria-label={label} rows={rows.to_string()} {value} {oninput} />
            }
        </label>
    }
}

/// Each option is a value and its words.
fn choice(
    label: &str,
    value: &str,
    options: &[(&str, String)],
    onchange: Callback<String>,
) -> Html {
    let option = |(value, words): &(&str, String)| html! { <option value={value.to_string()}>{ words }</option> };
    html! {
        <label class="setting">
            <span>{ label }</span>
            <Select label={label.to_owned()} value={value.to_owned()} {onchange}>
                { options.iter().map(option).collect::<Html>() }
            </Select>
        </label>
    }
}

/// `unmapped` has the events that the chosen mapping leaves unmapped now.
pub(super) fn fields(
    form: &Form,
    outline: &Outline,
    items: &[Item],
    unmapped: &[String],
    onchange: &Callback<Form>,
) -> Html {
    let on = |change: FormEdit| {
        let form = form.clone();
        onchange.reform(move |value| {
            let mut form = form.clone();
            change(&mut form, value);
            form
        })
    };
    let mut subjects = vec![("", "The design alone".into())];
    subjects.extend(
        outline
            .mappings
            .iter()
            .map(|it| (&*it.name, format!("Mapping {}", it.name))),
    );
    if subjects.iter().all(|(name, _)| *name != NEW_MAPPING) {
        subjects.push((NEW_MAPPING, format!("A new mapping, {NEW_MAPPING}")));
    }
    let mut aims = vec![("", "Have every property".into())];
    let breakable = outline
        .properties
        .iter()
        .filter(|_| !form.mapping.is_empty());
    aims.extend(breakable.map(|it| (&*it.name, format!("Break {}, and otherwise work", it.name))));
    let additions = [
        ("", "Mappings".into()),
        ("property", "Mappings and properties".into()),
        (ANY_KIND, "Declarations of any kind".into()),
    ];
    let access = |item: &Item| {
        let title = title_of(item);
        let mut options = vec![("locked", "Locked".into()), ("editable", "Editable".into())];
        options.extend(can_be_left_out(item).then(|| ("out", "Left out".into())));
        let value = match (
            form.editable.contains(&title),
            form.left_out.contains(&title),
        ) {
            (true, _) => "editable",
            (_, true) => "out",
            _ => "locked",
        };
        let onchange = on(Box::new(move |form, value| {
            set_member(&mut form.editable, &title, value == "editable");
            set_member(&mut form.left_out, &title, value == "out");
        }));
        choice(&title_of(item), value, &options, onchange)
    };
    let exemption = |event: &String| {
        let options = [
            ("", "Must be mapped".into()),
            ("yes", "May stay unmapped".into()),
        ];
        let (name, value) = (
            event.clone(),
            if form.unmapped.contains(event) {
                "yes"
            } else {
                ""
            },
        );
        let onchange = on(Box::new(move |form, value| {
            set_member(&mut form.unmapped, &name, !value.is_empty())
        }));
        choice(&format!("Event {event}"), value, &options, onchange)
    };
    let all = items.to_vec();
    let openable = items.iter().filter(|item| can_be_editable(item));
    let (mappings, others): (Vec<_>, Vec<_>) = openable.partition(|item| can_be_left_out(item));
    html! {
        <>
            { text_field("Title", &form.title, 1, on(Box::new(|form, text| form.title = text))) }
            { text_field("Task", &form.task, 3, on(Box::new(|form, text| form.task = text))) }
            { text_field("Hints, if any", &form.hint, 2, on(Box::new(|form, text| form.hint = text))) }
            <p class="hint under-field">{ "Blank lines part them. Students get one at a time." }</p>
            <div class="settings">
                { choice("What is checked", &form.mapping, &subjects, on(Box::new(move |form, name| form.aim_at(name, &all)))) }
                { choice("What it must do", &form.breaks, &aims, on(Box::new(|form, name| form.breaks = name))) }
                { choice("Students may add", &form.addable, &additions, on(Box::new(|form, kinds| form.addable = kinds))) }
                { unmapped.iter().map(exemption).collect::<Html>() }
            </div>
            <h3>{ "What students may edit" }</h3>
            <p class="hint">{ "Properties, observers and libraries are always locked. Leave out whatever gives the answer away." }</p>
            <div class="settings declarations">{ mappings.into_iter().map(access).collect::<Html>() }</div>
            <details>
                <summary>{ "Types, events, processes and nodes" }</summary>
                <div class="settings declarations">{ others.into_iter().map(access).collect::<Html>() }</div>
            </details>
        </>
    }
}
