use web_sys::{File, FileList, HtmlInputElement};
use yew::prelude::*;

pub fn files_in(list: Option<FileList>) -> Vec<File> {
    let files = |list: FileList| (0..list.length()).filter_map(|i| list.get(i)).collect();
    list.map_or_else(Vec::new, files)
}

/// A button that opens the browser's file chooser.
pub fn file_button(label: &'static str, multiple: bool, onchoose: Callback<Vec<File>>) -> Html {
    let onchange = onchoose.reform(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let files = files_in(input.files());
        // Else choosing the same file again would go unheard.
        input.set_value("");
        files
    });
    html! { <label class="button">{ label }<input class="unseen" type="file" {multiple} {onchange} /></label> }
}
