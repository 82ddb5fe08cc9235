//! Strings as they are written: their quotes and escapes, in both directions.

use std::borrow::Cow;

use super::node::Value;
use super::source::Language;
use crate::span::Span;

/// Where `part` of the string `value` is in the literal `written`, escapes and quotes counted.
pub fn locate(written: &str, value: &str, part: Span) -> Option<Span> {
    if written == value {
        return Some(part);
    }
    let inner = written.get(1..written.len().checked_sub(1)?)?;
    if inner == value {
        return Some(part.shifted(1));
    }
    let start = written_length(inner, value.get(..part.start())?)?;
    let end = written_length(inner, value.get(..part.end())?)?;
    Some(Span::new(start, end).shifted(1))
}

/// How many bytes at the start of `written` spell `prefix`, with its escapes.
fn written_length(written: &str, prefix: &str) -> Option<usize> {
    let mut at = 0;
    for character in prefix.chars() {
        at += match written.as_bytes().get(at..)? {
            [b'\\', b'u', ..] => 6 * character.len_utf16(),
            [b'\\', ..] => 2,
            _ if written.get(at..)?.starts_with(character) => character.len_utf8(),
            _ => return None,
        };
        if !written.is_char_boundary(at) {
            return None;
        }
    }
    Some(at)
}

/// `value` as a literal to put in place of `written`, in the same quotes if possible.
pub fn write_like(written: &str, value: &str, language: Language) -> String {
    let is_simple = !value.contains(|c: char| c == '\'' || c == '\\' || c.is_control());
    match (written.chars().next(), language) {
        (Some('\''), _) if is_simple => format!("'{value}'"),
        (Some('"' | '\''), _) | (_, Language::Json) => serde_json::Value::from(value).to_string(),
        _ if is_simple && can_stand_plain(value) => value.to_owned(),
        _ => write_like("'", value, language),
    }
}

/// Returns false if in doubt. The result also holds inside `{…}`.
fn can_stand_plain(value: &str) -> bool {
    value.starts_with(|c: char| c.is_ascii_alphanumeric() || matches!(c, '^' | '~'))
        && !value.ends_with([':', ' '])
        && !value.contains([',', '#', '[', ']', '{', '}'])
        && !value.contains(": ")
        && matches!(plain_value(value.into()), Value::String(_))
}

/// The value of an unquoted YAML scalar.
pub fn plain_value(text: Cow<'_, str>) -> Value<'_> {
    match &*text {
        "" | "~" | "null" | "Null" | "NULL" => Value::Null,
        "true" | "True" | "TRUE" => Value::Bool(true),
        "false" | "False" | "FALSE" => Value::Bool(false),
        _ if text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '^') => Value::String(text),
        _ if text.bytes().filter(|&byte| byte == b'.').count() > 1 => Value::String(text),
        number if number.parse::<f64>().is_ok_and(f64::is_finite) => Value::Number(text),
        _ => Value::String(text),
    }
}

/// The quoted string at the start of `text`, without whatever follows it.
pub(super) fn quoted_prefix(text: &str) -> &str {
    let bytes = text.as_bytes();
    let mut at = 1;
    while let (Some(&quote), Some(&byte)) = (bytes.first(), bytes.get(at)) {
        match (quote, byte, bytes.get(at + 1)) {
            (b'"', b'\\', _) | (b'\'', b'\'', Some(b'\'')) => at += 2,
            _ if byte == quote => return text.get(..=at).unwrap_or(text),
            _ => at += 1,
        }
    }
    text
}
