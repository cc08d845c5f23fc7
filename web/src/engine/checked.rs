use mapsynth_core::report::Outline;
use mapsynth_worker::protocol::Sources;
use std::rc::Rc;

/// A text that has no errors, and what it declares.
#[derive(Debug, PartialEq)]
pub struct Checked {
    pub sources: Rc<Sources>,
    pub outline: Outline,
    /// The names of the libraries that it uses.
    pub libraries: Vec<String>,
}

impl Checked {
    /// Whether this is the earlier text with named mappings added at its end, which leave its space as it was.
    pub fn only_adds_mappings_to(&self, earlier: &Checked) -> bool {
        let (text, kept) = (&self.sources.text, earlier.sources.text.trim_end());
        if !text.starts_with(kept) || self.sources.libraries != earlier.sources.libraries {
            return false;
        }
        let mut read = kept.len();
        for mapping in &self.outline.mappings {
            let place = &mapping.place;
            let is_next = text
                .get(read..place.start)
                .is_some_and(|gap| gap.trim().is_empty());
            if is_next && place.library.is_none() {
                read = place.end;
            }
        }
        text[read..].trim().is_empty()
    }
}
