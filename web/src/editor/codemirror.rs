//! The Rust side of `web/glue/editor`. Offsets are bytes on this side, and UTF-16 units on that.

use crate::engine::{
    Engine,
    requests::{Complete, Describe},
};
use js_sys::Promise;
use mapsynth_core::report::{Diagnostic, Highlight, Hover, Place, Severity, TokenClass};
use mapsynth_teach::LockedPart;
use mapsynth_text::offsets::{Units, byte_offset};
use mapsynth_worker::protocol::Sources;
use serde::Serialize;
use std::{ops::Range, rc::Rc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::Element;
use yew::{Callback, platform::spawn_local};

type Changed = Closure<dyn Fn(String)>;
type Ask = Closure<dyn Fn(String, usize) -> Promise>;
type Go = Closure<dyn Fn(String, usize)>;

#[wasm_bindgen(raw_module = "glue:page")]
extern "C" {
    type Editor;

    #[wasm_bindgen(js_name = loadEditor)]
    fn load_editor() -> Promise;
    #[wasm_bindgen(js_name = createEditor)]
    fn create_editor(
        parent: &Element,
        text: &str,
        label: &str,
        read_only: bool,
        host: &JsValue,
    ) -> Option<Editor>;
    #[wasm_bindgen(js_name = editorHost)]
    fn editor_host(changed: &Changed, complete: &Ask, describe: &Ask, go: &Go) -> JsValue;
    #[wasm_bindgen(method)]
    fn text(this: &Editor) -> String;
    #[wasm_bindgen(method)]
    fn mark(this: &Editor, text: &str, marks: JsValue);
    #[wasm_bindgen(method)]
    fn lock(this: &Editor, parts: JsValue);
    #[wasm_bindgen(method)]
    fn point(this: &Editor, stretches: JsValue);
    #[wasm_bindgen(method)]
    fn select(this: &Editor, from: usize, to: usize);
    #[wasm_bindgen(method)]
    fn replace(this: &Editor, from: usize, to: usize, insert: &str);
    #[wasm_bindgen(method)]
    fn destroy(this: &Editor);
}

#[derive(Serialize)]
struct Marks<'a> {
    highlights: Vec<Token>,
    problems: Vec<Problem<'a>>,
}

#[derive(Serialize)]
struct Stretch {
    from: usize,
    to: usize,
}

#[derive(Serialize)]
struct Token {
    from: usize,
    to: usize,
    class: TokenClass,
}

#[derive(Serialize)]
struct Problem<'a> {
    from: usize,
    to: usize,
    severity: Severity,
    message: &'a str,
    help: Option<&'a str>,
}

#[derive(Serialize)]
struct Word {
    from: usize,
    to: usize,
    signature: String,
    description: String,
    defined: bool,
}

fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_default()
}

/// Answers the editor's questions, and hears of its changes.
pub(super) struct Host {
    pub engine: Engine,
    /// Adds the libraries to a text.
    pub sources: Callback<String, Sources>,
    pub changed: Callback<String>,
    pub reveal: Callback<Place>,
}

impl Host {
    async fn complete(self: Rc<Self>, text: String, unit: usize) -> Result<JsValue, JsValue> {
        let offset = byte_offset(&text, unit);
        let sources = self.sources.emit(text);
        Ok(to_js(
            &self.engine.ask(&sources, Complete { offset }).await.ok(),
        ))
    }

    async fn describe(self: Rc<Self>, text: String, unit: usize) -> Result<JsValue, JsValue> {
        let units = Units::new(&text);
        Ok(to_js(&self.hover(text, unit).await.map(|hover| Word {
            from: units.at(hover.start),
            to: units.at(hover.end),
            signature: hover.signature,
            description: hover.description,
            defined: hover.definition.is_some(),
        })))
    }

    async fn go_to_definition(self: Rc<Self>, text: String, unit: usize) {
        if let Some(place) = self
            .hover(text, unit)
            .await
            .and_then(|hover| hover.definition)
        {
            self.reveal.emit(place);
        }
    }

    async fn hover(&self, text: String, unit: usize) -> Option<Hover> {
        let offset = byte_offset(&text, unit);
        let sources = self.sources.emit(text);
        self.engine.ask(&sources, Describe { offset }).await.ok()?
    }
}

pub(super) struct CodeMirror {
    editor: Editor,
    /// They must live as long as the editor that calls them.
    _closures: (Changed, Ask, Ask, Go),
}

impl CodeMirror {
    /// Fetches its code, and says whether that worked.
    pub(super) async fn load() -> bool {
        JsFuture::from(load_editor()).await.is_ok()
    }

    /// `None` until it has been loaded.
    pub(super) fn new(
        parent: &Element,
        text: &str,
        label: &str,
        read_only: bool,
        host: Host,
    ) -> Option<Self> {
        let host = Rc::new(host);
        let [a, b, c, d] = [(); 4].map(|()| host.clone());
        let changed = Changed::new(move |text| a.changed.emit(text));
        let complete =
            Ask::new(move |text, unit| future_to_promise(b.clone().complete(text, unit)));
        let describe =
            Ask::new(move |text, unit| future_to_promise(c.clone().describe(text, unit)));
        let go = Go::new(move |text, unit| spawn_local(d.clone().go_to_definition(text, unit)));
        let host = editor_host(&changed, &complete, &describe, &go);
        Some(CodeMirror {
            editor: create_editor(parent, text, label, read_only, &host)?,
            _closures: (changed, complete, describe, go),
        })
    }

    pub(super) fn lock(&self, parts: &[LockedPart]) {
        self.editor.lock(to_js(&parts));
    }

    pub(super) fn point(&self, places: &[Place]) {
        let units = Units::new(&self.text());
        let stretches = places.iter().map(|place| Stretch {
            from: units.at(place.start),
            to: units.at(place.end),
        });
        self.editor.point(to_js(&Vec::from_iter(stretches)));
    }

    pub(super) fn text(&self) -> String {
        self.editor.text()
    }

    /// Does nothing unless the editor still holds `text`.
    pub(super) fn mark(&self, text: &str, highlights: &[Highlight], diagnostics: &[Diagnostic]) {
        let units = Units::new(text);
        let highlights = highlights.iter().map(|highlight| Token {
            from: units.at(highlight.start),
            to: units.at(highlight.end),
            class: highlight.class,
        });
        let problems = diagnostics.iter().map(|diagnostic| Problem {
            from: units.at(diagnostic.place.start),
            to: units.at(diagnostic.place.end),
            severity: diagnostic.severity,
            message: &diagnostic.message,
            help: diagnostic.help.as_deref(),
        });
        let marks = Marks {
            highlights: highlights.collect(),
            problems: problems.collect(),
        };
        self.editor.mark(text, to_js(&marks));
    }

    pub(super) fn select(&self, bytes: Range<usize>) {
        let units = Units::new(&self.text());
        self.editor
            .select(units.at(bytes.start), units.at(bytes.end));
    }

    pub(super) fn replace(&self, bytes: Range<usize>, insert: &str) {
        let units = Units::new(&self.text());
        self.editor
            .replace(units.at(bytes.start), units.at(bytes.end), insert);
    }
}

impl Drop for CodeMirror {
    fn drop(&mut self) {
        self.editor.destroy();
    }
}
