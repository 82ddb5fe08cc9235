//! Stops a CI runner from reading users' text as a workflow command.

use std::io::{self, Write};

/// GitHub and Azure obey these anywhere in a line, if a `[` follows.
pub const ALL_MARKERS: Markers = &[b"##", b"##vso"];
pub const AZURE_MARKERS: Markers = &[b"##vso"];
const LONGEST: usize = 5;

pub type Markers = &'static [&'static [u8]];

/// Escapes the `[` after a marker. In JSON, the escaped text has the same value.
pub struct CiEscape<W> {
    out: W,
    markers: Markers,
    /// The end of what was written before, since a marker may be split between two writes.
    tail: Vec<u8>,
}

impl<W> CiEscape<W> {
    pub fn new(out: W, markers: Markers) -> Self {
        Self { out, markers, tail: Vec::new() }
    }

    /// The last bytes of the output, once `bytes` are written.
    fn tail_after(&self, bytes: &[u8]) -> Vec<u8> {
        let mut tail = [&self.tail, &bytes[bytes.len().saturating_sub(LONGEST)..]].concat();
        tail.split_off(tail.len().saturating_sub(LONGEST))
    }
}

impl<W: Write> Write for CiEscape<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut done = 0;
        for at in (0..bytes.len()).filter(|&at| bytes[at] == b'[') {
            let before = self.tail_after(&bytes[..at]);
            if self.markers.iter().any(|marker| before.ends_with(marker)) {
                self.out.write_all(&bytes[done..at])?;
                self.out.write_all(br"\u005b")?;
                done = at + 1;
            }
        }
        self.out.write_all(&bytes[done..])?;
        self.tail = self.tail_after(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marker_is_broken_however_it_is_split() {
        let text = b"a[ #[ ##[error] ##vso[task]";
        for size in 1..text.len() {
            let mut ci_escape = CiEscape::new(Vec::new(), ALL_MARKERS);
            text.chunks(size).for_each(|chunk| ci_escape.write_all(chunk).unwrap());
            assert_eq!(ci_escape.out, br"a[ #[ ##\u005berror] ##vso\u005btask]");
        }
    }
}
