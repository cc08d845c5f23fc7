use yew::prelude::*;

/// A line drawing the size of the text around it. Screen readers skip it, so put words beside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Icon {
    Attack,
    Blocked,
    Board,
    Book,
    Cap,
    Check,
    Cross,
    First,
    Export,
    Fold,
    Folder,
    Info,
    Lens,
    Link,
    Moon,
    Next,
    Pause,
    Pencil,
    Previous,
    Sidebar,
    Sun,
    Warning,
}

impl Icon {
    pub fn html(self) -> Html {
        let path = match self {
            Icon::Attack => "M13 2 4 14h7l-1 8 10-12h-7z",
            Icon::Blocked => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M6 6l12 12",
            Icon::Book => "M12 6C10 4 6 4 3 5v14c3-1 7-1 9 1 2-2 6-2 9-1V5c-3-1-7-1-9 1v14",
            Icon::Board => "M2 4h20M4 4v12h16V4M12 16v2l-4 3M12 18l4 3",
            Icon::Cap => "M2 9l10-5 10 5-10 5zM6 11v6c3 3 9 3 12 0v-6M22 9v6",
            Icon::Export => "M12 3v12M7 10l5 5 5-5M4 17v3h16v-3",
            Icon::Fold => "m6 9 6 6 6-6",
            Icon::Check => "m4 13 5 5L20 6",
            Icon::Cross => "M6 6l12 12M18 6 6 18",
            Icon::First => "M6 5v14M18 5l-7 7 7 7",
            Icon::Folder => "M3 5h6l2 3h10v11H3z",
            Icon::Info => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M12 11v6M12 7.5v.1",
            Icon::Lens => "M3 10a7 7 0 1 0 14 0 7 7 0 1 0-14 0M15 15l6 6",
            Icon::Link => "M10 7H7a5 5 0 0 0 0 10h3M14 7h3a5 5 0 0 1 0 10h-3M8 12h8",
            Icon::Moon => "M20 14A8.5 8.5 0 1 1 10 4a7 7 0 0 0 10 10z",
            Icon::Next => "m9 5 7 7-7 7",
            Icon::Pause => "M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M10 9v6M14 9v6",
            Icon::Pencil => "m4 20 1-5L16 4l4 4L9 19zM14 6l4 4",
            Icon::Previous => "m15 5-7 7 7 7",
            Icon::Sidebar => "M3 5h18v14H3zM10 5v14",
            Icon::Sun => {
                "M8 12a4 4 0 1 0 8 0 4 4 0 1 0-8 0M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1 1M18 18l1 1\
                 M5 19l1-1M18 6l1-1"
            }
            Icon::Warning => "M12 3 2 20h20zM12 10v4M12 17v.1",
        };
        html! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d={path} /></svg> }
    }
}
