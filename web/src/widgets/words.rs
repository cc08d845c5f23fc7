//! Numbers and messages as people read them.

use std::fmt::Display;
use yew::prelude::*;

/// A message or a comment, with each part between backticks set as code.
pub fn with_code(text: &str) -> Html {
    if !text.matches('`').count().is_multiple_of(2) {
        return text.into();
    }
    let part = |(i, part): (usize, &str)| match i % 2 {
        0 => part.into(),
        _ => html! { <code>{ part }</code> },
    };
    text.split('`').enumerate().map(part).collect()
}

/// A whole number, or a string of digits, with its thousands set apart: `29,400`.
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (i, digit) in digits.chars().enumerate() {
        if i > 0 && (digits.len() - i).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 step`, `1,200 steps`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = grouped(number);
    let ending = if number == "1" { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_in_thousands_and_agree_with_their_noun() {
        assert_eq!(count(0, "step"), "0 steps");
        assert_eq!(count(1, "step"), "1 step");
        assert_eq!(count(100, "step"), "100 steps");
        assert_eq!(count("1234567", "mapping"), "1,234,567 mappings");
    }
}
