//! Writes every JSON format. It masks each string, so a format cannot forget one.

use std::io::{self, BufWriter, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::{CharEscape, CompactFormatter, Formatter, PrettyFormatter};

use super::Output;
use crate::syntax::{mask, printable_char};

/// A list that is made while it is written, so that no report is ever held in memory.
pub struct Lazy<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

pub fn write(value: &impl Serialize, out: &mut Output) -> io::Result<()> {
    write_with(Masking::new(PrettyFormatter::new(), Destination::Terminal), value, out)?;
    out.line("")
}

/// Compact, and with no `<` that could end a script element.
pub fn write_for_page(value: &impl Serialize, out: &mut Output) -> io::Result<()> {
    write_with(Masking::new(CompactFormatter, Destination::Page), value, out)
}

#[expect(clippy::disallowed_methods, reason = "the formatter masks every string")]
fn write_with(
    formatter: Masking<impl Formatter>,
    value: &impl Serialize,
    out: &mut Output,
) -> io::Result<()> {
    let mut buffered = BufWriter::new(out.unchecked());
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut buffered, formatter))?;
    buffered.flush()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    Terminal,
    Page,
}

/// Collects each string, because a secret can only be recognised in the whole of it.
struct Masking<Layout> {
    layout: Layout,
    destination: Destination,
    string: String,
}

impl<Layout> Masking<Layout> {
    fn new(layout: Layout, destination: Destination) -> Self {
        Self { layout, destination, string: String::new() }
    }

    /// JSON does not escape DEL, the C1 controls or bidirectional marks, and a terminal would act
    /// on them.
    fn write_escaped<W: ?Sized + Write>(&self, text: &str, out: &mut W) -> io::Result<()> {
        if text
            .bytes()
            .all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\' | b'<'))
        {
            return out.write_all(text.as_bytes());
        }
        for character in text.chars() {
            let is_markup = character == '<' && self.destination == Destination::Page;
            match character {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(out, "{}", character.escape_default())?,
                '\u{8}' => out.write_all(br"\b")?,
                '\u{c}' => out.write_all(br"\f")?,
                _ if is_markup || printable_char(character).is_some() => {
                    write!(out, "\\u{:04x}", u16::try_from(character).unwrap_or(0xFFFD))?;
                }
                _ => out.write_all(character.encode_utf8(&mut [0; 4]).as_bytes())?,
            }
        }
        Ok(())
    }
}

/// Leaves the named methods to `self.layout`.
macro_rules! delegate {
    ($($method:ident($($is_first:ident)?)),* $(,)?) => {$(
        fn $method<W: ?Sized + Write>(&mut self, out: &mut W $(, $is_first: bool)?) -> io::Result<()> {
            self.layout.$method(out $(, $is_first)?)
        }
    )*};
}

impl<Layout: Formatter> Formatter for Masking<Layout> {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        self.string.push_str(fragment);
        Ok(())
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        _: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        self.string.push(match escape {
            CharEscape::Quote => '"',
            CharEscape::ReverseSolidus => '\\',
            CharEscape::Solidus => '/',
            CharEscape::Backspace => '\u{8}',
            CharEscape::FormFeed => '\u{c}',
            CharEscape::LineFeed => '\n',
            CharEscape::CarriageReturn => '\r',
            CharEscape::Tab => '\t',
            CharEscape::AsciiControl(byte) => char::from(byte),
        });
        Ok(())
    }

    fn end_string<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.write_escaped(&mask(&self.string), out)?;
        self.string.clear();
        out.write_all(b"\"")
    }

    delegate! {
        begin_array(),
        end_array(),
        begin_array_value(is_first),
        end_array_value(),
        begin_object(),
        end_object(),
        begin_object_key(is_first),
        begin_object_value(),
        end_object_value(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    fn written(value: &Value) -> String {
        let mut bytes = Vec::new();
        write(value, &mut Output::new(&mut bytes)).unwrap();
        String::from_utf8(bytes).unwrap()
    }

    #[test]
    fn every_character_reads_back_and_none_reaches_a_terminal_raw() {
        let text: String = ('\0'..='\u{2100}').flat_map(|character| [character, ' ']).collect();
        let value = json!({ "text": text, "list": [[], {}, 1, null] });
        let json = written(&value);
        assert_eq!(serde_json::from_str::<Value>(&json).unwrap(), value);
        assert!(json.chars().all(|c| c == '\n' || printable_char(c).is_none()));
    }

    #[test]
    fn a_secret_is_masked_in_any_string() {
        let url = "say \"https://kim:hunter2@host.example/a\"";
        let json = written(&json!({ url: [url] }));
        assert_eq!(json.matches("***@host.example").count(), 2, "{json}");
    }
}
