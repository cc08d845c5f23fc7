use yew::prelude::*;

/// It scrolls sideways by itself where there is too little room.
pub fn table(label: &'static str, headings: &[&str], rows: Vec<Html>) -> Html {
    html! {
        <div class="table" role="group" aria-label={label} tabindex="0">
            <table>
                <thead>
                    <tr>
                        for heading in headings {
                            <th scope="col">{ *heading }</th>
                        }
                    </tr>
                </thead>
                <tbody>{ rows }</tbody>
            </table>
        </div>
    }
}
