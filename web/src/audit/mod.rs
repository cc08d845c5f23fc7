//! The dialog that audits a recorded login. The file goes to a worker and is not kept; what comes back
//! holds none of its secrets.

mod attack;
mod login;
mod work;

use crate::{
    documents::{Recording, Workspace},
    engine::{Engine, Failure, explain},
    widgets::{Dialog, Outcome, Tone, file_button, with_code},
};
use futures_util::future::{AbortHandle, abortable};
use login::LoginReport;
use mapsynth_audit::{HOW_TO_RECORD, MAX_BYTES};
use mapsynth_core::report::Error;
use std::rc::Rc;
use web_sys::File;
use work::Findings;
use yew::{platform::spawn_local, prelude::*};

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub workspace: Workspace,
    pub engine: Engine,
    /// The latest that was offered. Its findings outlast the dialog.
    pub recording: Option<Rc<Recording>>,
    pub is_shown: bool,
    pub show: Callback<bool>,
}

#[component]
pub(crate) fn AuditDialog(props: &Props) -> Html {
    let (findings, running) = (
        use_state(Findings::default),
        use_mut_ref(|| None::<AbortHandle>),
    );
    let (engine, show, setter, handle) = (
        props.engine.clone(),
        props.show.clone(),
        findings.setter(),
        running.clone(),
    );
    use_effect_with(props.recording.clone(), move |recording| {
        let task = recording.clone().map(|recording| {
            show.emit(true);
            let (work, task) = abortable(work::audit(engine, recording, setter));
            spawn_local(async { work.await.unwrap_or_default() });
            task
        });
        handle.replace(task.clone());
        move || drop(task.inspect(AbortHandle::abort))
    });
    if !props.is_shown {
        return Html::default();
    }

    let stopped = findings.clone();
    let stop = move |_| {
        running.take().inspect(AbortHandle::abort);
        stopped.set(Findings {
            doing: None,
            failure: Some(Error::Cancelled.into()),
            ..Findings::clone(&stopped)
        });
    };
    let choose = props.workspace.callback(|workspace, mut files: Vec<File>| {
        files
            .pop()
            .into_iter()
            .for_each(|file| workspace.audit(Some(file)));
    });
    let show = props.show.clone();
    let onopen = props
        .workspace
        .callback(move |workspace, (title, model): (String, String)| {
            workspace.create(&title, &model);
            show.emit(false);
        });
    html! {
        <Dialog title="Audit a login" onclose={props.show.reform(|()| false)}>
            <div class="audit">
                <div class="row">
                    { file_button("Choose a recording", false, choose) }
                    <button onclick={props.workspace.callback(|workspace, _| workspace.audit(None))}>{ "Try an example" }</button>
                    <span class="hint">{ "Or drop a .har file anywhere. It never leaves this browser." }</span>
                </div>
                if props.recording.is_none() {
                    <p>{ "Is the design of your OAuth 2.0 or OpenID Connect login sound? Record one login, and mapsynth \
                        says which checks it needs, or shows the attack on it. You write no model." }</p>
                    <p>{ HOW_TO_RECORD }</p>
                    <p class="hint">{ format!(
                        "A recording holds live secrets. None of them is shown, saved or shared. It can have up to {} MiB.",
                        MAX_BYTES >> 20
                    ) }</p>
                }
                for login in &findings.logins {
                    <LoginReport login={login.clone()} onopen={onopen.clone()} />
                }
                if let Some(doing) = findings.doing {
                    <div class="job-progress slow">
                        <strong>{ doing }{ "…" }</strong>
                        <span class="spinner" role="progressbar" aria-label={doing} />
                        <button onclick={stop}>{ "Stop" }</button>
                    </div>
                }
                { findings.failure.as_ref().map(|failure| failed(failure, &findings)) }
            </div>
        </Dialog>
    }
}

fn failed(failure: &Failure, findings: &Findings) -> Html {
    let is_judged =
        !findings.logins.is_empty() && findings.logins.iter().all(|it| it.verdict.is_some());
    let text = explain(failure);
    let (reason, advice) = text.split_once("\n\n").unwrap_or((&text, ""));
    let (tone, title, reason) = match failure {
        Failure::Engine(Error::Cancelled) if is_judged => (
            Tone::Stopped,
            "Stopped",
            "Not every stronger attacker was tried.",
        ),
        Failure::Engine(Error::Input(_)) => (Tone::Mistake, "Nothing to audit", reason),
        Failure::Engine(Error::Internal(_)) | Failure::Crashed(_) => {
            (Tone::Fault, "The engine failed", reason)
        }
        _ => (Tone::Stopped, "Stopped", reason),
    };
    html! {
        <>
            <Outcome {tone} {title}>{ with_code(reason) }</Outcome>
            <p>{ advice }</p>
        </>
    }
}
