//! Byte offsets to lines and columns.

use crate::span::Span;

/// Characters are counted ahead in blocks of this size, so that a column on one enormous line
/// costs no more than any other.
const BLOCK: usize = 256;

/// Both start at 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

#[derive(Debug)]
pub(super) struct Lines {
    starts: Vec<u32>,
    /// The characters before each block; empty for ASCII text.
    characters: Vec<usize>,
}

impl Lines {
    pub fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let later = ends.filter_map(|at| u32::try_from(at + 1).ok());
        let mut characters = Vec::new();
        if !text.is_ascii() {
            characters.push(0);
            for block in bytes.chunks(BLOCK) {
                characters.push(characters[characters.len() - 1] + count_characters(block));
            }
        }
        Self { starts: [0].into_iter().chain(later).collect(), characters }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let line = self.starts.partition_point(|&start| start as usize <= offset);
        let line_start = self.starts[line - 1] as usize;
        let column =
            self.characters_before(text, offset) - self.characters_before(text, line_start) + 1;
        Position { line, column }
    }

    fn characters_before(&self, text: &str, offset: usize) -> usize {
        match self.characters.get(offset / BLOCK) {
            Some(count) => {
                count + count_characters(&text.as_bytes()[offset / BLOCK * BLOCK..offset])
            }
            None => offset,
        }
    }

    /// The line without its line end.
    pub fn line(&self, text: &str, line: usize) -> Option<Span> {
        let start = *self.starts.get(line.checked_sub(1)?)? as usize;
        let end = self.starts.get(line).map_or(text.len(), |&next| next as usize);
        Some(Span::of(text[start..end].trim_end_matches(['\r', '\n']), text))
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}
