//! Bytes to text and back, without losing a byte either way.

/// A byte that is not UTF-8 is carried through the text as this private-use character plus its
/// value. That keeps it one column wide and lets a fix write it back unchanged.
const STRAY_BYTES: u32 = 0x10_FE00;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { has_mark: bool, has_stray_bytes: bool },
    Utf16 { has_mark: bool, is_big_endian: bool },
}

impl Encoding {
    pub const PLAIN: Self = Self::Utf8 { has_mark: false, has_stray_bytes: false };

    /// The text, without a byte-order mark, and how it was saved.
    pub fn decode(mut bytes: Vec<u8>) -> (String, Self) {
        match *bytes.as_slice() {
            [0xFF, 0xFE, ..] => return decode_utf16(&bytes[2..], true, false),
            [0xFE, 0xFF, ..] => return decode_utf16(&bytes[2..], true, true),
            [1..=127, 0, _, 0, ..] => return decode_utf16(&bytes, false, false),
            [0, 1..=127, 0, _, ..] => return decode_utf16(&bytes, false, true),
            _ => {}
        }
        let has_mark = bytes.starts_with(UTF8_MARK);
        if has_mark {
            bytes.drain(..UTF8_MARK.len());
        }
        match String::from_utf8(bytes) {
            Ok(text) => (text, Self::Utf8 { has_mark, has_stray_bytes: false }),
            Err(error) => (
                carry_stray_bytes(error.as_bytes()),
                Self::Utf8 { has_mark, has_stray_bytes: true },
            ),
        }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 { has_mark, has_stray_bytes } => {
                let mut bytes = if has_mark { UTF8_MARK.to_vec() } else { Vec::new() };
                for c in text.chars() {
                    match stray_byte(c) {
                        Some(byte) if has_stray_bytes => bytes.push(byte),
                        _ => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                    }
                }
                bytes
            }
            Self::Utf16 { has_mark, is_big_endian } => {
                let units = has_mark.then_some(0xFEFF).into_iter().chain(text.encode_utf16());
                units
                    .flat_map(if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes })
                    .collect()
            }
        }
    }
}

/// The byte that `c` substitutes for, if it does.
pub(super) fn stray_byte(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(STRAY_BYTES)?).ok()
}

fn carry_stray_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(
            chunk.invalid().iter().filter_map(|&b| char::from_u32(STRAY_BYTES + u32::from(b))),
        );
    }
    text
}

fn decode_utf16(bytes: &[u8], has_mark: bool, is_big_endian: bool) -> (String, Encoding) {
    let read = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(read).collect();
    (String::from_utf16_lossy(&units), Encoding::Utf16 { has_mark, is_big_endian })
}
