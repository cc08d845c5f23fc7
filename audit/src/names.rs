//! Puts the recording's own names for parties, pages and cookies into a model's traces.

use mapsynth_core::report::{Outline, Step};
use serde::{Deserialize, Serialize};

/// Pairs of a model's text and what it stands for.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Names(Vec<(String, String)>);

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

impl Names {
    /// A text with a `(` also covers the rest of that term.
    pub fn add(&mut self, written: impl Into<String>, meant: impl Into<String>) {
        self.0.push((written.into(), meant.into()));
    }

    pub fn apply(&self, text: &str) -> String {
        let (mut told, mut rest) = (String::new(), text);
        while let Some(first) = rest.chars().next() {
            let fits = |(written, _): &&(String, String)| {
                let after = rest.strip_prefix(written.as_str());
                after.is_some_and(|after| {
                    !(after.starts_with(is_word) && written.ends_with(is_word))
                })
            };
            let length = match self.0.iter().filter(fits).max_by_key(|it| it.0.len()) {
                Some((written, meant)) => {
                    told += meant;
                    let term_end = rest.find(')').filter(|_| written.contains('('));
                    term_end.map_or(written.len(), |end| end + 1)
                }
                None => {
                    let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
                    let length = word.max(first.len_utf8());
                    told += &rest[..length];
                    length
                }
            };
            rest = &rest[length..];
        }
        told
    }

    pub fn outline(&self, mut outline: Outline) -> Outline {
        for node in &mut outline.nodes {
            node.name = self.apply(&node.name);
        }
        for machine in &mut outline.machines {
            machine.name = self.apply(&machine.name);
        }
        outline
    }

    /// It keeps what travels and what the attacker learns. The rest is the model's bookkeeping.
    pub fn step(&self, mut step: Step, attacker: impl Fn(&str) -> bool) -> Step {
        step.learned.retain(|it| attacker(&it.node));
        step.derived.clear();
        step.changes.clear();
        let mut texts = vec![&mut step.story, &mut step.sender];
        texts.extend(
            step.receivers
                .iter_mut()
                .chain(&mut step.overheard_by)
                .chain(&mut step.labels),
        );
        texts.extend(step.learned.iter_mut().flat_map(|it| &mut it.values));
        for label in &mut step.details {
            texts.extend([&mut label.request, &mut label.named_request]);
            texts.extend(
                label
                    .response
                    .iter_mut()
                    .chain(&mut label.named_response)
                    .chain(&mut label.handed_to),
            );
        }
        for text in texts {
            *text = self.apply(text);
        }
        step
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_longest_whole_name_is_replaced_once() {
        let mut names = Names::default();
        names.add("shop", "shop.example");
        names.add("shop/cb", "shop.example/auth/cb");
        names.add("token=", "app=");
        names.add("code(key, eve", "eveCode");
        assert_eq!(
            names.apply("shop/cb?id_token=code(key, eve, shop) · token=shopper for shop."),
            "shop.example/auth/cb?id_token=eveCode · app=shopper for shop.example."
        );
    }
}
