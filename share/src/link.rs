//! The fragment of a playground URL.

use crate::{Document, Error, Focus, packed, parameters};
use percent_encoding::percent_decode_str;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Link {
    /// `model=…` holds the whole document, so it keeps its meaning.
    Document(Document),
    /// `example=NAME` is short, and follows the example as releases change it.
    Example { name: String, focus: Focus },
    /// `lesson=NAME` opens a lesson of the course at its start.
    Lesson { name: String, focus: Focus },
    /// `draft=ID` means something only in the browser that saved the draft.
    Draft { id: String, focus: Focus },
}

impl Link {
    /// Reads a URL or its fragment, as it arrives by mail or chat: perhaps percent-encoded,
    /// wrapped over quoted lines, or followed by punctuation.
    pub fn parse(url: &str) -> Result<Self, Error> {
        let mut text = unwrap_lines(url);
        // Each program on the way may have added a layer of encoding.
        for _ in 0..4 {
            text = unwrap_lines(&percent_decode_str(&text).decode_utf8_lossy());
        }
        let fragment = text.split_once('#').map_or(&*text, |(_, after)| after);
        match fragment.split_once('=') {
            Some(("model", data)) => packed::unpack(data).map(Link::Document),
            Some(("example", rest)) => {
                parameters::read(rest).map(|(name, focus)| Link::Example { name, focus })
            }
            Some(("lesson", rest)) => {
                parameters::read(rest).map(|(name, focus)| Link::Lesson { name, focus })
            }
            Some(("draft", rest)) => {
                parameters::read(rest).map(|(id, focus)| Link::Draft { id, focus })
            }
            _ => Err(Error::NoModel),
        }
    }

    /// The short link to a bundled example, if one can hold all of the focus.
    pub fn short(name: &str, focus: &Focus) -> Option<Self> {
        let (name, focus) = (name.into(), focus.clone());
        let link = Link::Example { name, focus };
        Link::parse(&link.to_fragment().ok()?)
            .ok()
            .filter(|read| *read == link)
    }

    /// The text that goes after `#`.
    pub fn to_fragment(&self) -> Result<String, Error> {
        Ok(match self {
            Link::Document(document) => format!("model={}", packed::pack(document)?),
            Link::Example { name, focus } => parameters::write("example", name, focus),
            Link::Lesson { name, focus } => parameters::write("lesson", name, focus),
            Link::Draft { id, focus } => parameters::write("draft", id, focus),
        })
    }
}

/// Drops what wrapping and quoting put into a link, and what copying it from HTML leaves.
fn unwrap_lines(text: &str) -> String {
    let is_added = |c: char| c.is_whitespace() || ">\u{ad}\u{200b}\u{2060}\u{feff}".contains(c);
    text.replace(is_added, "").replace("&amp;", "&")
}
