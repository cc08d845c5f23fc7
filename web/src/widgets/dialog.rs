use super::Icon;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub title: AttrValue,
    /// The dialog is open for as long as it is drawn, so this should stop drawing it.
    pub onclose: Callback<()>,
    pub children: Html,
}

/// A modal dialog. The browser keeps the keyboard inside it, and closes it on Escape.
#[component]
pub fn Dialog(props: &Props) -> Html {
    let node = use_node_ref();
    let opened = node.clone();
    use_effect_with((), move |()| {
        let dialog = opened.cast::<HtmlDialogElement>();
        dialog.as_ref().map(HtmlDialogElement::show_modal);
        // Closing, unlike removing, gives the keyboard back to the button that opened it.
        move || drop(dialog.inspect(HtmlDialogElement::close))
    });
    html! {
        <dialog ref={node} aria-label={&props.title} onclose={props.onclose.reform(|_| ())}>
            <div class="dialog-bar">
                <h2>{ &props.title }</h2>
                <button class="quiet" aria-label="Close" onclick={props.onclose.reform(|_| ())}>
                    { Icon::Cross.html() }
                </button>
            </div>
            { props.children.clone() }
        </dialog>
    }
}
