//! What every JSON format is written with.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use crate::syntax::{mask, printable_char};

/// Someone's text, serialised with its secrets masked.
#[derive(Clone, Copy)]
pub struct Masked<'t>(pub &'t str);

impl Serialize for Masked<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&mask(self.0))
    }
}

/// A list that is made while it is written, so that no report is ever held in memory.
pub struct Lazy<F>(pub F);

impl<F: Fn() -> I, I: IntoIterator<Item: Serialize>> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

pub fn write(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let mut buffered = io::BufWriter::new(Escaping { out, escapes_markup: false });
    serde_json::to_writer_pretty(&mut buffered, value)?;
    writeln!(buffered)?;
    buffered.flush()
}

/// Compact, and with no `<` that could end a script element.
pub fn write_for_page(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let mut buffered = io::BufWriter::new(Escaping { out, escapes_markup: true });
    serde_json::to_writer(&mut buffered, value)?;
    buffered.flush()
}

/// JSON itself lets DEL, the C1 controls and bidirectional marks through to a terminal. They can
/// only be inside strings, where an escape means the same. Every write is whole characters.
struct Escaping<'o> {
    out: &'o mut dyn Write,
    escapes_markup: bool,
}

impl Write for Escaping<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.escapes_markup && bytes.is_ascii() && !bytes.contains(&0x7f) {
            return self.out.write_all(bytes).map(|()| bytes.len());
        }
        let mut escaped = String::with_capacity(bytes.len());
        for c in String::from_utf8_lossy(bytes).chars() {
            if (c == '<' && self.escapes_markup) || (c != '\n' && printable_char(c).is_some()) {
                escaped += &format!("\\u{:04x}", u16::try_from(c).unwrap_or(0xFFFD));
            } else {
                escaped.push(c);
            }
        }
        self.out.write_all(escaped.as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
