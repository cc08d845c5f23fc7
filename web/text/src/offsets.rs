//! The engine counts bytes of UTF-8, and the editor counts units of UTF-16.

/// Converts many byte offsets of one text, each in logarithmic time.
pub struct Units {
    length: usize,
    /// After each character outside ASCII: the offset, and how far bytes have run ahead of units.
    surplus: Vec<(usize, usize)>,
}

impl Units {
    pub fn new(text: &str) -> Self {
        let mut total = 0;
        let wide = text.char_indices().filter(|(_, c)| !c.is_ascii());
        let surplus = wide.map(|(start, c)| {
            total += c.len_utf8() - c.len_utf16();
            (start + c.len_utf8(), total)
        });
        Units {
            length: text.len(),
            surplus: surplus.collect(),
        }
    }

    /// An offset past the end, as from older text, gives the end.
    pub fn at(&self, byte: usize) -> usize {
        let byte = byte.min(self.length);
        let passed = self.surplus.partition_point(|&(end, _)| end <= byte);
        byte - self.surplus[..passed].last().map_or(0, |&(_, total)| total)
    }
}

/// The byte offset of the first character that starts at or after `unit`.
pub fn byte_offset(text: &str, unit: usize) -> usize {
    let mut units = 0;
    for (byte, c) in text.char_indices() {
        if units >= unit {
            return byte;
        }
        units += c.len_utf16();
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_agree_with_utf16_at_every_character() {
        let text = "a ∧ é\u{a0}🙂🙂 b≠";
        let units = Units::new(text);
        for byte in (0..=text.len()).filter(|&byte| text.is_char_boundary(byte)) {
            let unit = text[..byte].encode_utf16().count();
            assert_eq!(units.at(byte), unit);
            assert_eq!(byte_offset(text, unit), byte);
        }
    }

    #[test]
    fn offsets_past_the_end_give_the_end() {
        assert_eq!(Units::new("🙂").at(99), 2);
        assert_eq!(byte_offset("🙂", 99), 4);
    }
}
