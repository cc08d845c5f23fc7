//! Files as people save and paste them give the same results as clean ones.

use crate::support::*;
use mapsynth_core::editor::analyze;
use mapsynth_core::report::Error;
use mapsynth_core::{Model, decode_source};

fn results(model: &Model) -> String {
    let descriptions: Vec<String> = model
        .outline()
        .properties
        .into_iter()
        .map(|property| property.description)
        .collect();
    let traces: Vec<_> = verify(model, "plain")
        .properties
        .into_iter()
        .map(|property| (property.holds, without_places(&property.trace)))
        .collect();
    format!(
        "{traces:?} {:?} {:?} {:?}",
        synthesize(model).constraints,
        descriptions
            .iter()
            .map(|text| text.split_whitespace().count())
            .collect::<Vec<_>>(),
        model.warnings()
    )
}

fn same_as_clean(what: &str, bytes: &[u8]) {
    assert_ne!(bytes, source("channel").as_bytes(), "{what}");
    assert_eq!(
        results(&parse(&decode_source(bytes).unwrap())),
        results(&example("channel")),
        "{what}"
    );
}

#[test]
fn encodings_and_byte_order_marks_make_no_difference() {
    for text in [
        format!("\u{feff}{}", source("channel")),
        format!("// é😀\n{}", source("channel")),
    ] {
        same_as_clean("UTF-8", text.as_bytes());
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            same_as_clean(
                "UTF-16",
                &text.encode_utf16().flat_map(order).collect::<Vec<_>>(),
            );
        }
        for order in [u32::to_le_bytes, u32::to_be_bytes] {
            same_as_clean(
                "UTF-32",
                &text
                    .chars()
                    .map(u32::from)
                    .flat_map(order)
                    .collect::<Vec<_>>(),
            );
        }
    }
    let comment = b"// \x93caf\xe9\x94 \x85 \x80\n";
    assert_eq!(decode_source(comment).unwrap(), "// “café” … €\n");
    same_as_clean(
        "Windows-1252",
        &[comment, source("channel").as_bytes()].concat(),
    );
}

#[test]
fn line_ends_spaces_and_the_papers_symbols_make_no_difference() {
    let edits = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\u{2028}"),
        ("  ", "\t"),
        (" ", "\u{a0}"),
        (" ", "\u{3000}"),
        ("\n", " \n"),
        ("writeBob", "write\u{200b}Bob"),
        ("(", "\u{200b}(\u{feff}"),
        ("!=", "≠"),
        ("->", "↦"),
        ("m != secret", "¬(m == secret) ∧ m ∉ {secret}"),
    ];
    for (old, new) in edits {
        same_as_clean(
            &format!("{new:?}"),
            edited(source("channel"), old, new).as_bytes(),
        );
    }
    same_as_clean("no final newline", source("channel").trim_end().as_bytes());
}

#[test]
fn names_can_be_in_any_script() {
    let source = edited(
        &edited(&edited(source("channel"), "secret", "रहस्य"), "Eve", "Ева"),
        "kX",
        "鍵",
    );
    let synthesis = synthesize(&parse(&source));
    assert_eq!(synthesis.valid.as_deref(), Some("12"));
    assert!(
        synthesis.constraints[0]
            .text
            .contains("a.m = रहस्य => b.k = 鍵")
    );
}

#[test]
fn places_count_lines_and_characters_however_lines_end() {
    for end in ["\n", "\r\n", "\r"] {
        let source = format!("\u{feff}type A = x{end}{end}/* 😀 {} */ $", "é".repeat(600));
        let place = &analyze(&source, &[]).diagnostics[0].place;
        assert_eq!(
            (place.line, place.column, &source[place.start..place.end]),
            (3, 610, "$")
        );
    }
}

#[test]
fn a_file_that_is_not_text_is_refused() {
    for bytes in [
        &b"PK\x03\x04\x14\0\x06\0\x08 and the rest of a word processor's file"[..],
        b"\xff\xfea\0b",
        b"\xff\xfe\0\xd8",
    ] {
        assert!(
            matches!(decode_source(bytes), Err(Error::Input(message)) if message.contains("not text"))
        );
    }
}
