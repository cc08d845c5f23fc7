//! One document's source and results. It checks and verifies the text, and provides the [`App`].

use super::{
    manual::Manual,
    mode_control::ModeControl,
    results::Results,
    splitter::Splitter,
    tools::{Tool, Tools},
    welcome::Welcome,
};
use crate::{
    App, TextState,
    app::Command,
    documents::{Open, Workspace},
    editor::{Commands, SourcePane, use_check, use_locks},
    engine::{Engine, requests::Verify},
    jobs::{Job, use_query_in},
    mode::{Mode, use_mode},
    teach::TaskPanel,
    widgets::Icon,
};
use mapsynth_examples::EXAMPLES;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub workspace: Workspace,
    pub engine: Engine,
    pub open: Open,
}

#[derive(Clone, Default, PartialEq)]
struct Arrangement {
    /// On a wide screen, whether the results have it all.
    source_hidden: bool,
    /// On a narrow screen, which pane is the one on show.
    source_in_front: bool,
    /// The place in the manual that is on show.
    manual: Option<String>,
    tool: Option<Tool>,
    library: Option<String>,
}

enum Rearrange {
    ToggleSource,
    HideSource(bool),
    Front {
        source: bool,
    },
    Manual(Option<String>),
    Tool(Option<Tool>),
    /// Shows the model, or a library.
    Text {
        library: Option<String>,
        reveal: bool,
    },
}

impl Reducible for Arrangement {
    type Action = Rearrange;

    fn reduce(self: Rc<Self>, change: Rearrange) -> Rc<Self> {
        let mut arrangement = Arrangement::clone(&self);
        match change {
            Rearrange::ToggleSource => arrangement.source_hidden ^= true,
            Rearrange::HideSource(hidden) => arrangement.source_hidden = hidden,
            Rearrange::Front { source } => {
                (arrangement.source_in_front, arrangement.manual) = (source, None)
            }
            Rearrange::Manual(place) => arrangement.manual = place,
            Rearrange::Tool(tool) => arrangement.tool = tool,
            Rearrange::Text { library, reveal } => {
                arrangement.library = library;
                arrangement.source_hidden &= !reveal;
                arrangement.source_in_front |= reveal;
            }
        }
        arrangement.into()
    }
}

#[component]
pub(super) fn Panes(
    Props {
        workspace,
        engine,
        open,
    }: &Props,
) -> Html {
    let arrangement = use_reducer(Arrangement::default);
    let dispatcher = arrangement.dispatcher();
    let change = use_callback((), move |change, ()| dispatcher.dispatch(change));
    // An embedded exercise keeps its editor.
    let (mode, is_exercise) = (use_mode(), open.document.exercise.is_some());
    let hide = change.reform(Rearrange::HideSource);
    let is_hidden = mode == Mode::Present || mode == Mode::Embed && !is_exercise;
    use_effect_with(is_hidden, move |is_hidden| hide.emit(*is_hidden));
    let commands = Commands::clone(&use_memo((), |()| Commands::default()));
    let queue = commands.clone();
    let editor = use_callback(change.clone(), move |command: Command, change| {
        let library = command.library().map(String::from);
        let reveal = matches!(command, Command::Reveal(_));
        queue.push(command);
        change.emit(Rearrange::Text { library, reveal });
    });

    let pointed = use_state_eq(Vec::new);
    let point = use_callback(pointed.setter(), |places, setter| setter.set(places));

    let report = use_check(engine, &open.sources);
    let app = App {
        document: open.document.clone(),
        sources: open.sources.clone(),
        text_state: report
            .as_ref()
            .map_or(TextState::Unchecked, |it| it.state_of(&open.sources)),
        model: report.as_ref().and_then(|report| report.model.clone()),
        engine: engine.clone(),
        workspace: workspace.clone(),
        editor,
        point,
    };
    let subject = app.subject();
    let verification = use_query_in(&app, Some(Verify { subject }));

    let (locked, broken_rule) = use_locks(&app, &report);
    let has_passed = use_state_eq(|| false);
    let pass = has_passed.setter();

    let is_news = app.text_state == TextState::Sound && open.used.is_none();
    let (news, workspace) = (app.model.clone().filter(|_| is_news), workspace.clone());
    use_effect(move || drop(news.inspect(|model| workspace.set_used(model))));

    let class = classes!(
        "panes",
        arrangement.source_hidden.then_some("source-hidden"),
        arrangement.source_in_front.then_some("source-in-front"),
        arrangement.manual.is_some().then_some("manual-open"),
    );
    let front = |source: bool, label: &'static str| {
        let pressed = (arrangement.source_in_front == source).to_string();
        let onclick = change.reform(move |_| Rearrange::Front { source });
        html! { <button class="tab" aria-pressed={pressed} {onclick}>{ label }</button> }
    };
    let show_manual = change.reform(|page: &str| Rearrange::Manual(Some(page.into())));
    let shows_syntax = arrangement.manual.as_deref() == Some("language");
    let is_home = open.document.example.as_deref() == Some(EXAMPLES[0].name);
    let toggle_label = if arrangement.source_hidden {
        "Show the source"
    } else {
        "Hide the source"
    };
    html! {
        <ContextProvider<App> context={app}>
        <ContextProvider<Job<Verify>> context={verification}>
            <Tools open={open.clone()} shown={arrangement.tool} show={change.reform(Rearrange::Tool)} show_manual={show_manual.reform(|()| "tutorial")} />
            <div {class}>
                if is_exercise {
                    <TaskPanel open={open.clone()} onpass={Callback::from(move |()| pass.set(true))} show_course={change.reform(|()| Rearrange::Tool(Some(Tool::Course)))} />
                } else if is_home && mode == Mode::Full {
                    <Welcome {show_manual} />
                }
                <SourcePane
                    report={report.clone()}
                    {commands}
                    {locked}
                    pointed={(*pointed).clone()}
                    library={arrangement.library.clone()}
                    show_library={change.reform(|library| Rearrange::Text { library, reveal: true })}
                >
                    <button
                        class="quiet"
                        aria-expanded={shows_syntax.to_string()}
                        onclick={change.reform(move |_| Rearrange::Manual((!shows_syntax).then(|| "language".into())))}
                    >
                        { Icon::Book.html() }{ "Syntax" }
                    </button>
                </SourcePane>
                <Splitter />
                <Results {report} {broken_rule} has_passed={*has_passed}>
                    <button
                        class="quiet source-toggle"
                        aria-label={toggle_label}
                        title={toggle_label}
                        onclick={change.reform(|_| Rearrange::ToggleSource)}
                    >
                        { Icon::Sidebar.html() }
                    </button>
                    <ModeControl />
                </Results>
                if let Some(place) = arrangement.manual.clone() {
                    <Manual {place} go={change.reform(Rearrange::Manual)} />
                }
                <div class="pane-switch" role="group" aria-label="Pane on show">
                    { front(true, "Source") }{ front(false, "Results") }
                </div>
            </div>
        </ContextProvider<Job<Verify>>>
        </ContextProvider<App>>
    }
}
