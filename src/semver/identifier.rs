//! The dot-separated parts of a prerelease or of build metadata.

pub(super) fn without_padding(id: &str) -> &str {
    match id.trim_start_matches('0') {
        _ if !is_numeric(id) => id,
        "" => "0",
        digits => digits,
    }
}

pub(super) fn is_padded(id: &str) -> bool {
    without_padding(id).len() < id.len()
}

pub(super) fn is_numeric(id: &str) -> bool {
    id.bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn is_identifier_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-'
}
