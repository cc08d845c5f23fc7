use super::{Diagnostics, Icon, count};
use mapsynth_core::report::Diagnostic;
use yew::prelude::*;

/// Each kind of outcome has its own icon, colour and border, so that none is taken for another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    Secure,
    Attack,
    /// Nothing bad happens, but neither does something that should.
    Useless,
    /// A mistake in the model or the question.
    Mistake,
    /// No verdict: stopped by the user or by a limit.
    Stopped,
    /// A fault of ours.
    Fault,
    Note,
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub tone: Tone,
    pub title: AttrValue,
    /// Buttons for what to do next.
    #[prop_or_default]
    pub actions: Html,
    /// What undermines the verdict. With any, a secure verdict is not green.
    #[prop_or_default]
    pub warnings: Vec<Diagnostic>,
    /// The text gives the cause of a failure, of which the warnings are mostly effects. They start folded.
    #[prop_or_default]
    pub is_explained: bool,
    #[prop_or_default]
    pub children: Html,
}

/// The headline of a result.
#[component]
pub fn Outcome(props: &Props) -> Html {
    let warnings = &props.warnings;
    let is_doubtful = props.tone == Tone::Secure && !warnings.is_empty();
    let (class, icon) = match props.tone {
        _ if is_doubtful => ("doubtful", Icon::Warning),
        Tone::Secure => ("secure", Icon::Check),
        Tone::Attack => ("attack", Icon::Attack),
        Tone::Useless => ("useless", Icon::Blocked),
        Tone::Mistake => ("mistake", Icon::Pencil),
        Tone::Stopped => ("stopped", Icon::Pause),
        Tone::Fault => ("fault", Icon::Warning),
        Tone::Note => ("note", Icon::Info),
    };
    html! {
        <div class={classes!("outcome", class)}>
            { icon.html() }
            <div class="outcome-text" role="status">
                <h2>{ &props.title }</h2>
                <p>{ props.children.clone() }</p>
            </div>
            <div class="outcome-actions">{ props.actions.clone() }</div>
            if !warnings.is_empty() {
                // An attack is real whatever else is wrong, so it goes first.
                <details class="warnings" open={props.tone != Tone::Attack && !props.is_explained}>
                    <summary>
                        { count(warnings.len(), "warning") }
                        { if is_doubtful { ": this may mean less than it seems" } else { "" } }
                    </summary>
                    <Diagnostics items={warnings.clone()} />
                </details>
            }
        </div>
    }
}
