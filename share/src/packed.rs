//! A document as `VERSION.DATA`, where the data is JSON, in a zlib stream, in URL-safe base64.
//!
//! The stream marks its own end and has a checksum. So whatever follows a link does no harm, and
//! a cut or changed link is noticed.

use crate::{Document, Error, MAX_INFLATED_BYTES, VERSION};
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use miniz_oxide::{
    deflate::compress_to_vec_zlib,
    inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit},
};

pub(crate) fn pack(document: &Document) -> Result<String, Error> {
    let json = serde_json::to_vec(document).expect("a document has only string keys");
    if json.len() > MAX_INFLATED_BYTES {
        return Err(Error::TooLarge);
    }
    let mut bytes = compress_to_vec_zlib(&json, 9);
    // Zeros fill the last group, so that a link ends in `A`: chat programs drop a final `-` or `_`.
    bytes.resize((bytes.len() + 1).next_multiple_of(3), 0);
    Ok(format!("{VERSION}.{}", URL_SAFE_NO_PAD.encode(bytes)))
}

pub(crate) fn unpack(text: &str) -> Result<Document, Error> {
    let (version, data) = text.split_once('.').ok_or(Error::Cut)?;
    match version.parse() {
        Ok(VERSION) => {}
        Ok(version) if version > VERSION => return Err(Error::NewerLink(version)),
        _ => return Err(Error::Damaged),
    }
    let is_digit = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
    let mut digits: Vec<u8> = data.bytes().filter(is_digit).collect();
    digits.truncate(digits.len() / 4 * 4);
    let bytes = URL_SAFE_NO_PAD.decode(digits).map_err(|_| Error::Damaged)?;
    let json =
        decompress_to_vec_zlib_with_limit(&bytes, MAX_INFLATED_BYTES).map_err(
            |error| match error.status {
                TINFLStatus::HasMoreOutput => Error::TooLarge,
                TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => Error::Cut,
                _ => Error::Damaged,
            },
        )?;
    serde_json::from_slice(&json).map_err(|_| Error::Damaged)
}
