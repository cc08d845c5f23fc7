use yew::prelude::*;

/// A constraint in the paper's symbols. The language reads those too, so it can still be pasted into a model.
pub fn notation(text: &str) -> Html {
    html! { <div class="notation">{ for text.lines().map(line) }</div> }
}

fn line(line: &str) -> Html {
    let line = line
        .replace(" and ", " ∧ ")
        .replace(" != ", " ≠ ")
        .replace(" => ", " ⇒ ");
    let (event, conjuncts) = line.split_at(line.find(':').map_or(0, |colon| colon + 1));
    // A line breaks between conjuncts, and not inside one.
    html! {
        <p>
            <strong>{ event }</strong>
            for conjunct in conjuncts.split_inclusive('∧') {
                { " " }<span>{ conjunct.trim() }</span>
            }
        </p>
    }
}
