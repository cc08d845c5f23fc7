//! Marks what a class has handed in, and gives the table as CSV.

mod grading;
mod pile;

pub(crate) use pile::Marking;

use crate::{
    documents::{Open, Workspace, download, read_text},
    engine::explain,
    use_app,
    widgets::{Dialog, file_button, files_in, table, with_code},
};
use futures_util::future::abortable;
use grading::{HandedIn, Row, mark};
use mapsynth_share::Link;
use mapsynth_teach::{exercise_in, marks_csv};
use pile::Pile;
use std::rc::Rc;
use web_sys::{File, HtmlInputElement};
use yew::{platform::spawn_local, prelude::*};

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub open: Open,
    pub onclose: Callback<()>,
}

/// The open document's link, if it is an exercise as its teacher made it.
fn own_exercise(open: &Open) -> Option<String> {
    let url = Workspace::url(&Link::Document(open.self_contained())).ok()?;
    exercise_in(&url).is_ok().then_some(url)
}

#[component]
pub(crate) fn MarkingDialog(Props { open, onclose }: &Props) -> Html {
    let (app, redraw, pasted) = (use_app(), use_force_update(), use_node_ref());
    let marking: Marking = use_context().expect("the root provides the marking");
    let pile = marking.0.clone();
    use_memo((), |()| {
        let is_new = pile.borrow().offered_by != Some(open.key);
        if let Some(link) = own_exercise(open).filter(|_| is_new) {
            marking.offer(link, open.key);
        }
    });
    let link = pile.borrow().exercise.clone();
    let exercise = use_memo(link.clone(), |link| {
        exercise_in(link.trim()).map_err(|error| explain(&error.into()))
    });
    let (changed, drawn) = (pile.clone(), redraw.clone());
    let change = move |change: &dyn Fn(&mut Pile)| {
        change(&mut changed.borrow_mut());
        drawn.force_update();
    };

    let next = pile.borrow().rows.len();
    let unmarked = pile.borrow().answers.get(next).cloned();
    let (engine, rules, marked, drawn) = (
        app.engine.clone(),
        exercise.clone(),
        pile.clone(),
        redraw.clone(),
    );
    use_effect_with((link.clone(), next, unmarked.is_some()), move |_| {
        let (marking, handle) = abortable(async move {
            if let (Ok(rules), Some(answer)) = (&*rules, unmarked) {
                let row = mark(&engine, rules, &answer).await;
                marked.borrow_mut().rows.push(row);
                drawn.force_update();
            }
        });
        spawn_local(async { marking.await.unwrap_or_default() });
        move || handle.abort()
    });

    let (added, drawn) = (pile.clone(), redraw.clone());
    let add_files = app.callback(move |app, files: Vec<File>| {
        let (engine, pile, redraw) = (app.engine.clone(), added.clone(), drawn.clone());
        spawn_local(async move {
            for file in files {
                let (name, text) = (file.name(), read_text(&engine, file).await);
                pile.borrow_mut()
                    .answers
                    .push(Rc::new(HandedIn { name, text }));
                redraw.force_update();
            }
        });
    });
    let (add, clear, set) = (change.clone(), change.clone(), change);
    let add_links = Callback::from(move |text: String| add(&|pile| pile.add_pasted(&text)));
    let clear = Callback::from(move |_| clear(&Pile::clear));
    let set_exercise =
        Callback::from(move |link: String| set(&|pile| pile.set_exercise(link.clone())));
    let field = pasted.clone();
    let add_pasted = add_links.reform(move |_| {
        // A text area has its `value` where an input has.
        let field = field.cast::<HtmlInputElement>();
        let text = field.as_ref().map(HtmlInputElement::value);
        field.inspect(|field| field.set_value(""));
        text.unwrap_or_default()
    });
    let dropped = add_files.clone();
    let ondrop = move |event: DragEvent| {
        // Anywhere else in the page, a dropped file opens as a document.
        event.prevent_default();
        event.stop_propagation();
        if let Some(data) = event.data_transfer() {
            match files_in(data.files()) {
                files if files.is_empty() => {
                    add_links.emit(data.get_data("text/plain").unwrap_or_default())
                }
                files => dropped.emit(files),
            }
        }
    };
    let setter = set_exercise.clone();
    let choose_exercise = app.callback(move |app, mut files: Vec<File>| {
        let (engine, setter, file) = (app.engine.clone(), setter.clone(), files.pop());
        spawn_local(async move {
            if let Some(file) = file {
                setter.emit(
                    read_text(&engine, file)
                        .await
                        .unwrap_or_else(|reason| reason),
                );
            }
        });
    });
    let oninput = set_exercise
        .reform(|event: InputEvent| event.target_unchecked_into::<HtmlInputElement>().value());

    html! {
        <div class="contents" {ondrop}>
            <Dialog title="Mark answers" onclose={onclose.clone()}>
                <div class="marking">
                    <h3>{ "The exercise" }</h3>
                    <div class="row">
                        <input aria-label="Your exercise link" placeholder="Your own link to it" value={link.clone()} {oninput} />
                        { file_button("Choose exercise.txt", false, choose_exercise) }
                    </div>
                    { match &*exercise {
                        Ok((_, document)) => html! { <p class="hint">{ format!("Marking against “{}”. The copy of it in an answer is ignored.", document.title) }</p> },
                        Err(_) if link.trim().is_empty() => Html::default(),
                        Err(reason) => html! { <p role="alert">{ reason }</p> },
                    } }
                    <h3>{ "The answers" }</h3>
                    <div class="drop-zone">
                        <textarea ref={pasted} rows="2" aria-label="Answer links" placeholder="Drop files here, or paste links, each on a new line and after a name if you like" />
                        <div class="row">
                            <button onclick={add_pasted}>{ "Add the links" }</button>
                            { file_button("Choose files", true, add_files) }
                            <span class="hint">{ "Nothing leaves this computer." }</span>
                        </div>
                    </div>
                    { results(&pile.borrow(), exercise.is_ok(), clear) }
                </div>
            </Dialog>
        </div>
    }
}

fn results(
    Pile { answers, rows, .. }: &Pile,
    has_exercise: bool,
    clear: Callback<MouseEvent>,
) -> Html {
    if answers.is_empty() {
        return Html::default();
    }
    let marks = Vec::from_iter(rows.iter().map(|row| row.marked.clone()));
    let row = |Row { marked, link }: &Row| {
        html! {
            <tr>
                <th scope="row">
                    if let Some(link) = link {
                        <a href={link.clone()} target="_blank" rel="noopener" title="Opens the answer, and its attack, in a new tab">{ &marked.answer }</a>
                    } else {
                        { &marked.answer }
                    }
                </th>
                <td>{ &marked.title }</td>
                <td class={marked.result()}>{ marked.result() }</td>
                <td>{ with_code(&marked.reason) }</td>
            </tr>
        }
    };
    let counts = ["pass", "fail", "undecided", "unreadable"]
        .into_iter()
        .filter_map(|result| {
            let count = marks
                .iter()
                .filter(|marked| marked.result() == result)
                .count();
            (count > 0).then(|| format!("{count} {result}"))
        });
    let is_done = marks.len() == answers.len();
    let summary = match (has_exercise, is_done) {
        (false, _) => "The answers wait for the exercise.".into(),
        (_, false) => format!("Marking {} of {}…", marks.len() + 1, answers.len()),
        _ => Vec::from_iter(counts).join(", "),
    };
    let csv = marks_csv(&marks);
    html! {
        <>
            { table("Marks", &["Answer", "Title", "Result", "Why"], rows.iter().map(row).collect()) }
            <div class="toolbar spread form-actions">
                <strong role="status">{ summary }</strong>
                <button class="quiet" onclick={clear}>{ "Clear the table" }</button>
                <button class="primary" disabled={!is_done} onclick={move |_| download("marks.csv", "text/csv", csv.as_str())}>{ "Download CSV" }</button>
            </div>
        </>
    }
}
