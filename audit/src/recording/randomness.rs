//! Tells a random value from one that anybody could write, by its look alone.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use percent_encoding::percent_decode_str;

/// Fewer random characters than this can be guessed.
const UNGUESSABLE_CHARACTERS: usize = 8;
const LAYERS_OF_ENCODING: usize = 3;

fn is_token_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '-' | '_')
}

/// The text that base64 of either alphabet stands for, if it stands for text.
pub fn base64_text(encoded: &str) -> Option<String> {
    let encoded = encoded
        .trim_end_matches('=')
        .replace(['+', ' '], "-")
        .replace('/', "_");
    let text = String::from_utf8(URL_SAFE_NO_PAD.decode(encoded).ok()?).ok()?;
    (text.len() >= 6 && !text.contains(char::is_control)).then_some(text)
}

/// With percent signs and base64 undone, so that what is packed into a value shows.
pub fn unpacked(value: &str) -> String {
    let mut text = value.to_owned();
    for _ in 0..LAYERS_OF_ENCODING {
        let plain = percent_decode_str(&text).decode_utf8_lossy();
        let parts = plain
            .split_inclusive(|c| !is_token_character(c))
            .map(|part| {
                let token = part.trim_end_matches(|c| !is_token_character(c));
                base64_text(token).map_or(part.into(), |inner| inner + &part[token.len()..])
            });
        text = base64_text(&plain).unwrap_or_else(|| parts.collect());
    }
    text
}

/// Splits `returnTo2` into `return`, `To` and `2`.
fn pieces(run: &str) -> Vec<&[u8]> {
    let is_joined = |a: &u8, b: &u8| {
        a.is_ascii_digit() == b.is_ascii_digit()
            && !(a.is_ascii_lowercase() && b.is_ascii_uppercase())
    };
    run.as_bytes().chunk_by(is_joined).collect()
}

fn is_pronounceable(letters: &[u8]) -> bool {
    let is_vowel = |c: &u8| b"aeiouy".contains(&c.to_ascii_lowercase());
    let is_rare = |c: &&u8| b"jqxz".contains(&c.to_ascii_lowercase());
    let is_of_one_case = letters[1..]
        .windows(2)
        .all(|it| it[0].is_ascii_uppercase() == it[1].is_ascii_uppercase());
    is_of_one_case
        && letters.iter().filter(|c| is_vowel(c)).count() * 6 >= letters.len()
        && letters.iter().filter(is_rare).count() <= 1
        && letters.split(is_vowel).all(|streak| streak.len() <= 5)
}

/// How many characters of a run of letters and digits look drawn by chance. A digit counts half.
fn chance_in_run(run: &str) -> usize {
    let (numbers, words): (Vec<_>, Vec<_>) = pieces(run)
        .into_iter()
        .partition(|it| it[0].is_ascii_digit());
    let digits: usize = numbers.iter().map(|it| it.len()).sum();
    let is_prose = numbers.len() <= 1
        && run.len() - digits >= 4 * words.len()
        && words.iter().all(|word| is_pronounceable(word));
    let is_clock = matches!(digits, 10 | 13) && numbers.first().is_some_and(|it| it[0] == b'1');
    match is_prose {
        true if is_clock => 0,
        true => digits / 2,
        false if run.len() < 4 => 0,
        false => run.len(),
    }
}

/// As [`chance_in_run`], for a token with `-` and `_` in it.
pub(super) fn chance_in(token: &str) -> usize {
    token
        .split(|c: char| !c.is_ascii_alphanumeric())
        .map(chance_in_run)
        .sum()
}

/// An address to return to is no secret, whatever numbers it holds.
fn is_address(part: &str) -> bool {
    let first = part
        .trim_start_matches(['/', '\\'])
        .split(['/', '\\', '.'])
        .next();
    part.starts_with("//")
        || part.starts_with(['/', '\\']) && first.is_some_and(|it| chance_in(it) == 0)
}

pub fn is_unguessable(value: &str) -> bool {
    let text = unpacked(value);
    let parts = text.split(|c| !is_token_character(c) && !"/\\.+ ".contains(c));
    let chances = parts.filter(|part| !is_address(part)).map(chance_in);
    chances
        .max()
        .is_some_and(|most| most >= UNGUESSABLE_CHARACTERS)
}

/// Whether a tool that cleans recordings has written over the value.
pub fn is_redacted(value: &str) -> bool {
    let lower = value.to_ascii_lowercase();
    ["redacted", "obfuscated", "sanitized", "***"]
        .iter()
        .any(|mark| lower.contains(mark))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_addresses_and_clocks_can_be_guessed() {
        for value in [
            "xyz",
            "1234567890",
            "abcdef123456",
            "some_random_state_string",
            "randomStateValue",
            "1766514044674",
            "/orders/3f2b8c1e-9a4d-4c7b-b1e2-5d6f7a8b9c0d",
            "https://d1x9k2m4q7.example/cart",
            r#"{"returnTo":"/account/settings"}"#,
            &URL_SAFE_NO_PAD.encode(r#"{"returnTo":"https://shop.example"}"#),
        ] {
            assert!(!is_unguessable(value), "{value}");
        }
    }

    #[test]
    fn a_random_part_counts_however_it_is_packed() {
        for value in [
            "3f2b8c1e-9a4d-4c7b-b1e2-5d6f7a8b9c0d",
            "k3j9x0q2m7",
            "83920174650918273645",
            "Zq4TnW8vLp2XcR7d;/cart",
            "/cart|Zq4TnW8vLp2XcR7d",
            "https://shop.example/cart?csrf=Zq4TnW8vLp2XcR7d",
            &URL_SAFE_NO_PAD.encode(r#"{"to":"/cart","csrf":"Zq4TnW8vLp2XcR7d"}"#),
        ] {
            assert!(is_unguessable(value), "{value}");
        }
    }

    #[test]
    fn values_of_128_random_bits_are_hardly_ever_taken_for_words() {
        let (mut seed, mut missed) = (1u128, 0);
        for _ in 0..2000 {
            seed = seed
                .wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645)
                .wrapping_add(1);
            let base64 = URL_SAFE_NO_PAD.encode(seed.to_be_bytes());
            let standard = base64.replace('-', "+").replace('_', "/");
            for value in [base64, standard, format!("{seed:032x}")] {
                missed += usize::from(!is_unguessable(&value));
            }
        }
        // Now and then one begins like a path, as `/iou/d8g8…` does.
        assert!(missed <= 3, "{missed} of 6000");
    }
}
