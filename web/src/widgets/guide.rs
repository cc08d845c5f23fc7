//! An implementation guide, rendered.

use mapsynth_export::{Block, Guide, Line};
use yew::prelude::*;

fn line(line: &Line) -> Html {
    let part = |(is_code, text): (bool, &str)| match is_code {
        true => html! { <code>{ text }</code> },
        false => text.into(),
    };
    line.parts().map(part).collect()
}

pub fn rendered_guide(guide: &Guide) -> Html {
    let items =
        |items: &[Line]| Html::from_iter(items.iter().map(|it| html! { <li>{ line(it) }</li> }));
    let block = |block: &Block| match block {
        // It stands under the heading of a dialog.
        Block::Heading(level, text) => html! { <@{format!("h{}", level + 2)}>{ line(text) }</@> },
        Block::Paragraph(text) => html! { <p>{ line(text) }</p> },
        Block::Warning(text) => {
            html! { <p class="objection"><span><strong>{ "Warning: " }</strong>{ line(text) }</span></p> }
        }
        Block::List(list) => html! { <ul>{ items(list) }</ul> },
        Block::Steps(steps) => html! { <ol>{ items(steps) }</ol> },
        Block::Message(lines) => html! { <pre>{ lines.join("\n") }</pre> },
        _ => Html::default(),
    };
    html! {
        <article class="guide" tabindex="0" aria-label="Guide">{ for guide.blocks.iter().map(block) }</article>
    }
}
