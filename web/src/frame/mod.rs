//! The page around the views: the header, notices, and the two panes.

mod documents_dialog;
mod export_dialog;
mod header;
mod manual;
mod mode_control;
mod notices;
mod panes;
mod results;
mod share_dialog;
mod splitter;
mod tabs;
mod theme;
mod tools;
mod welcome;

use crate::{
    documents::{Workspace, open_file},
    engine::Engine,
    teach::Marking,
    widgets::files_in,
};
use gloo::{
    events::{EventListener, EventListenerOptions},
    utils::{document, window},
};
use header::Header;
use mapsynth_worker::protocol::Lane;
use notices::Notices;
use panes::Panes;
use wasm_bindgen::JsCast;
use yew::prelude::*;

#[component]
pub fn Root() -> Html {
    let redraw = use_force_update();
    let services = use_memo((), |()| {
        let engine = Engine::default();
        engine.warm_up(Lane::Editor);
        engine.warm_up(Lane::Verify);
        let workspace = Workspace::new(Callback::from(move |()| redraw.force_update()));
        let listeners = listen(&workspace, &engine);
        (workspace, engine, listeners)
    });
    let (workspace, engine, _) = &*services;
    let marking = use_memo((), |()| Marking::default());
    let snapshot = workspace.snapshot();
    use_effect_with(snapshot.open.document.title.clone(), |title| {
        document().set_title(&format!("{title} · mapsynth"));
    });

    let open = snapshot.open.clone();
    html! {
        <div class="page">
            <Header workspace={workspace.clone()} engine={engine.clone()} snapshot={snapshot.clone()} />
            <main>
                <Notices workspace={workspace.clone()} {snapshot} />
                <ContextProvider<Marking> context={Marking::clone(&marking)}>
                <>
                    <Panes key={open.key} workspace={workspace.clone()} engine={engine.clone()} open={open.clone()} />
                </>
                </ContextProvider<Marking>>
            </main>
        </div>
    }
}

/// Follows Back, Forward and new links; other tabs' drafts; and files dropped anywhere.
fn listen(workspace: &Workspace, engine: &Engine) -> [EventListener; 4] {
    let on = |name: &'static str, handle: fn(&Workspace, &Engine, &Event)| {
        let (workspace, engine) = (workspace.clone(), engine.clone());
        let options = EventListenerOptions::enable_prevent_default();
        let listener = move |event: &Event| handle(&workspace, &engine, event);
        EventListener::new_with_options(&window(), name, options, listener)
    };
    [
        on("popstate", |workspace, _, _| workspace.follow_address()),
        on("storage", |workspace, _, _| workspace.refresh_drafts()),
        on("dragover", |_, _, event| event.prevent_default()),
        on("drop", |workspace, engine, event| {
            let data = event.unchecked_ref::<DragEvent>().data_transfer();
            for file in files_in(data.and_then(|data| data.files())) {
                event.prevent_default();
                open_file(workspace, engine, file);
            }
        }),
    ]
}
