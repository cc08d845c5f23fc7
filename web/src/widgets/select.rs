use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: AttrValue,
    pub value: AttrValue,
    pub onchange: Callback<String>,
    /// Its `option` elements.
    pub children: Html,
}

/// A drop-down list that always shows `value`. A plain one heeds `selected` only until it is used.
#[component]
pub fn Select(props: &Props) -> Html {
    let node = use_node_ref();
    let (select, value) = (node.clone(), props.value.clone());
    use_effect(move || {
        if let Some(select) = select.cast::<HtmlSelectElement>() {
            select.set_value(&value);
        }
    });
    let chosen = |event: Event| event.target_unchecked_into::<HtmlSelectElement>().value();
    html! {
        <select ref={node} aria-label={&props.label} onchange={props.onchange.reform(chosen)}>
            { props.children.clone() }
        </select>
    }
}
