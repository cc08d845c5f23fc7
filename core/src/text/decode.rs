//! Bytes to text, for files as editors on every system save them.

use crate::report::Error;
use crate::text::limits;
use alloc::{format, string::String};

/// What Windows-1252 has from 0x80 to 0x9f. Its other bytes are the first 256 code points.
const WINDOWS_1252: &str = "€\u{fffd}‚ƒ„…†‡ˆ‰Š‹Œ\u{fffd}Ž\u{fffd}\u{fffd}‘’“”•–—˜™š›œ\u{fffd}žŸ";

/// Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Bytes that are not UTF-8 are taken to be Windows-1252.
pub fn decode_source(bytes: &[u8]) -> Result<String, Error> {
    if bytes.len() > 4 * limits::SOURCE_BYTES {
        return Err(Error::Input(format!(
            "the file is too large for a model: the limit is {} bytes of text",
            limits::SOURCE_BYTES
        )));
    }
    // Without a mark, the zero bytes of ASCII characters show the width and the order.
    let zeros = |parity: usize| {
        bytes
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes),
        _ if zeros(1) > bytes.len() / 8 => utf16(bytes, u16::from_le_bytes),
        _ if zeros(0) > bytes.len() / 8 => utf16(bytes, u16::from_be_bytes),
        _ => Some(narrow(bytes)),
    };
    match text {
        Some(text) if !text.contains('\0') => {
            Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).into())
        }
        _ => Err(Error::Input(
            "the file is not text, or it is damaged; save the model as plain text in UTF-8".into(),
        )),
    }
}

fn narrow(bytes: &[u8]) -> String {
    let legacy = |byte: &u8| {
        WINDOWS_1252
            .chars()
            .nth(usize::from(byte.wrapping_sub(0x80)))
            .unwrap_or(char::from(*byte))
    };
    bytes
        .utf8_chunks()
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(legacy))
        })
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    char::decode_utf16(units.iter().copied().map(unit))
        .map(Result::ok)
        .collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else {
        return None;
    };
    units
        .iter()
        .map(|bytes| char::from_u32(unit(*bytes)))
        .collect()
}
