//! Numbers as people read them.

use std::fmt::Display;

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

/// Rounded down, so that an unfinished search never says 100%.
pub fn percent(share: f64) -> String {
    let tenths = ((share * 1000.0) as u32).min(999);
    format!("{}.{}%", tenths / 10, tenths % 10)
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

    #[test]
    fn a_share_is_rounded_down() {
        assert_eq!(
            [0.0, 0.1259, 0.99999].map(percent),
            ["0.0%", "12.5%", "99.9%"]
        );
    }
}
