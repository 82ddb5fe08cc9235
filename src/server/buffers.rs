//! The files that are open in the editor, and positions as the editor counts them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use gen_lsp_types::{Location, Position, Range, Uri};

use super::uri;
use crate::files::Files;
use crate::span::Span;
use crate::syntax::{Encoding, Source};

const BOM: char = '\u{feff}';

#[derive(Default)]
pub(super) struct Buffers {
    by_path: BTreeMap<PathBuf, Buffer>,
    pub counts_utf8: bool,
}

pub(super) struct Buffer {
    /// The file's URI, as the client spells it.
    pub uri: Uri,
    pub version: i32,
    pub source: Source,
    /// A workspace may know the file by this path, if the editor came through a link.
    real_path: Option<PathBuf>,
    /// The text came with a byte-order mark, which the client then counts in positions.
    has_bom: bool,
}

impl Buffers {
    pub fn open(&mut self, path: PathBuf, uri: Uri, version: i32, text: &str) {
        let real_path = Files::new(path.clone()).real_path(&path).filter(|real| *real != path);
        let plain = (text.strip_prefix(BOM).unwrap_or(text).to_owned(), Encoding::PLAIN);
        let source = Source::new(path.clone(), String::new(), Ok(plain));
        self.by_path.insert(
            path,
            Buffer { uri, version, source, real_path, has_bom: text.starts_with(BOM) },
        );
    }

    /// Applies one edit from the client. Without a range, `text` is the whole file.
    pub fn edit(&mut self, path: &Path, version: i32, range: Option<Range>, text: &str) {
        let Some(Buffer { uri, source, has_bom, .. }) = self.by_path.get(path) else { return };
        let whole = range.map(|range| {
            let [start, end] =
                [range.start, range.end].map(|position| self.offset(source, position));
            let bom = if *has_bom && range.start != Position::default() {
                BOM.to_string()
            } else {
                String::new()
            };
            [&bom, &source.text[..start], text, &source.text[end.max(start)..]].concat()
        });
        self.open(path.to_owned(), uri.clone(), version, whole.as_deref().unwrap_or(text));
    }

    pub fn close(&mut self, path: &Path) {
        self.by_path.remove(path);
    }

    pub fn get(&self, path: &Path) -> Option<&Buffer> {
        self.by_path
            .get(path)
            .or_else(|| self.all().find(|buffer| buffer.real_path.as_deref() == Some(path)))
    }

    pub fn all(&self) -> impl Iterator<Item = &Buffer> {
        self.by_path.values()
    }

    /// `disk`, with the text of each open file in place of the saved one.
    pub fn over(&self, disk: &Files) -> Files {
        let mut files = disk.clone();
        for (buffer, path) in
            self.all().flat_map(|buffer| buffer.paths().map(move |path| (buffer, path)))
        {
            files.overlay(path.to_owned(), buffer.source.text.clone(), Encoding::PLAIN);
        }
        files
    }

    pub fn uri(&self, path: &Path) -> Uri {
        self.get(path).map_or_else(|| uri::from_path(path), |buffer| buffer.uri.clone())
    }

    pub fn location(&self, source: &Source, span: Span) -> Location {
        Location { uri: self.uri(&source.path), range: self.range(source, span) }
    }

    pub fn range(&self, source: &Source, span: Span) -> Range {
        Range { start: self.position(source, span.start()), end: self.position(source, span.end()) }
    }

    fn position(&self, source: &Source, offset: usize) -> Position {
        let place = source.position(offset);
        let start = source.line(place.line).unwrap_or_default().start();
        let before = Span::new(start, offset).text(&source.text);
        let is_bytes = self.counts_utf8 || before.len() == place.column - 1;
        let units = if is_bytes { before.len() } else { before.encode_utf16().count() };
        let line = saturating_u32(place.line - 1);
        Position { line, character: saturating_u32(units + self.bom_width(source, line)) }
    }

    /// A position past the end of a line or of the file is clamped to that end.
    pub fn offset(&self, source: &Source, position: Position) -> usize {
        let Some(line) = source.line(position.line as usize + 1) else { return source.text.len() };
        let mut units = self.bom_width(source, position.line);
        let reached = line.text(&source.text).char_indices().find(|&(_, character)| {
            units += self.width(character);
            units > position.character as usize
        });
        reached.map_or(line.end(), |(at, _)| line.start() + at)
    }

    fn width(&self, character: char) -> usize {
        if self.counts_utf8 { character.len_utf8() } else { character.len_utf16() }
    }

    fn bom_width(&self, source: &Source, line: u32) -> usize {
        let has_bom = line == 0 && self.get(&source.path).is_some_and(|buffer| buffer.has_bom);
        if has_bom { self.width(BOM) } else { 0 }
    }
}

fn saturating_u32(count: usize) -> u32 {
    u32::try_from(count).unwrap_or(u32::MAX)
}

impl Buffer {
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.source.path.as_path()].into_iter().chain(self.real_path.as_deref())
    }
}
