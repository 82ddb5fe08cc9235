//! A fast path for generated YAML: nested maps with one entry per line.
//!
//! An entry with any other syntax goes to the full parser on its own. If that fails too, the result
//! is `None`, and the caller gives the full parser the whole text.

use std::borrow::Cow;

use super::error::MAX_DEPTH;
use super::node::{Member, Node, Take, Value};
use super::{scalar, yaml};
use crate::span::Span;

const BLOCK: usize = 256;

/// The map that starts at `start`, without the entries that `take` took. After `None`, whatever
/// it took must be thrown away.
pub fn stream<'a>(text: &'a str, start: usize, take: Take<'a, '_>) -> Option<Node<'a>> {
    stream_at_depth(text, start, take, 1)
}

/// Like `stream`, but offers the top-level entries themselves, with an empty section.
pub fn stream_top<'a>(text: &'a str, take: Take<'a, '_>) -> Option<Node<'a>> {
    stream_at_depth(text, 0, take, 0)
}

fn stream_at_depth<'a>(
    text: &'a str,
    start: usize,
    take: Take<'a, '_>,
    taken_depth: usize,
) -> Option<Node<'a>> {
    let mut parser =
        Parser { text, take, taken_depth, section: "", printable_until: 0, line: None };
    parser.seek(start);
    parser.line.filter(|first| first.indent == 0)?;
    parser.map(0, 0)
}

/// A line that is neither blank nor a comment.
#[derive(Clone, Copy)]
struct Line<'a> {
    start: usize,
    indent: usize,
    content: &'a str,
    /// The length of the key, if the line starts with a simple one.
    key_length: Option<usize>,
    /// Where the next line starts.
    end: usize,
}

struct Parser<'a, 't> {
    text: &'a str,
    take: Take<'a, 't>,
    taken_depth: usize,
    section: &'a str,
    /// The text from the current line up to this offset has only printable ASCII and line feeds.
    printable_until: usize,
    /// The next line to be read.
    line: Option<Line<'a>>,
}

impl<'a> Parser<'a, '_> {
    fn seek(&mut self, mut start: usize) {
        let bytes = self.text.as_bytes();
        self.line = None;
        while start < bytes.len() && self.line.is_none() {
            let indent = bytes[start..].iter().take_while(|&&byte| byte == b' ').count();
            let length = memchr::memchr(b'\n', &bytes[start + indent..]);
            let end = length.map_or(bytes.len(), |length| start + indent + length);
            let line = &self.text[start + indent..end];
            let content = line.strip_suffix('\r').unwrap_or(line);
            let is_printable = self.is_printable(Span::of(content, self.text));
            let is_comment = content.starts_with('#') && is_printable;
            if !content.is_empty() && !is_comment {
                let key = if is_printable { split_key(content) } else { None };
                let key_length = key.map(|(key, _)| key.len());
                self.line = Some(Line { start, indent, content, key_length, end: end + 1 });
            }
            start = end + 1;
        }
    }

    /// Whether the line has only printable ASCII. Testing whole blocks is faster than testing each line.
    fn is_printable(&mut self, line: Span) -> bool {
        let bytes = self.text.as_bytes();
        self.printable_until = self.printable_until.max(line.start());
        while self.printable_until < line.end() {
            let block = &bytes[self.printable_until..bytes.len().min(self.printable_until + BLOCK)];
            if has_byte(block, |byte| !is_printable(byte) && byte != b'\n') {
                return !has_byte(&bytes[line.start()..line.end()], |byte| !is_printable(byte));
            }
            self.printable_until += block.len();
        }
        true
    }

    fn map(&mut self, indent: usize, depth: usize) -> Option<Node<'a>> {
        let mut members = Vec::with_capacity(2);
        let start = self.line?.start + indent;
        let mut end = start;
        while let Some(line) = self.line.filter(|line| line.indent >= indent) {
            let member = (line.indent == indent).then(|| self.entry(line, depth))??;
            end = member.node.span.end();
            if !(depth == self.taken_depth && (self.take)(self.section, &member)) {
                members.push(member);
            }
        }
        Some(Node::new(Span::new(start, end), Value::Map(members)))
    }

    fn entry(&mut self, line: Line<'a>, depth: usize) -> Option<Member<'a>> {
        self.seek(line.end);
        let below = self.line.filter(|next| next.indent > line.indent);
        let Some(key_length) = line.key_length else {
            return self.by_full_parser(line, depth);
        };
        let written = &line.content[..key_length];
        let rest = &line.content[key_length + ":".len()..];
        let node = match (rest, below) {
            ("", Some(first)) if depth < MAX_DEPTH / 2 && first.key_length.is_some() => {
                if depth < self.taken_depth {
                    self.section = unquoted(written);
                }
                Some(self.map(first.indent, depth + 1)?)
            }
            ("", Some(first)) if first.content.starts_with("- ") => self.list(first),
            (_, None) => rest.strip_prefix(' ').and_then(|value| self.value(value)),
            _ => None,
        };
        node.map(|node| self.member(written, node)).or_else(|| self.by_full_parser(line, depth))
    }

    /// Scalars, one per line. After `None`, `by_full_parser` takes the lines that are left.
    fn list(&mut self, first: Line<'a>) -> Option<Node<'a>> {
        let mut items = Vec::new();
        while let Some(line) = self.line.filter(|line| line.indent == first.indent) {
            if has_byte(line.content, |byte| !is_printable(byte)) {
                return None;
            }
            items.push(self.scalar(line.content.strip_prefix("- ")?)?);
            self.seek(line.end);
        }
        if self.line.is_some_and(|next| next.indent > first.indent) {
            return None;
        }
        let span = Span::new(first.start + first.indent, items.last()?.span.end());
        Some(Node::new(span, Value::List(items)))
    }

    fn member(&self, key: &'a str, node: Node<'a>) -> Member<'a> {
        Member { key: unquoted(key).into(), key_span: Span::of(key, self.text), node }
    }

    /// A scalar, or scalars in braces or brackets.
    fn value(&self, written: &'a str) -> Option<Node<'a>> {
        let value = match written.as_bytes() {
            [b'{', .., b'}'] => {
                let members = flow_items(written).map(|pair| {
                    let (key, rest) = split_key(pair?)?;
                    Some(self.member(key, self.scalar(rest.strip_prefix(' ')?)?))
                });
                Value::Map(members.collect::<Option<_>>()?)
            }
            [b'[', .., b']'] => Value::List(
                flow_items(written).map(|item| self.scalar(item?)).collect::<Option<_>>()?,
            ),
            _ => return self.scalar(written),
        };
        Some(Node::new(Span::of(written, self.text), value))
    }

    fn scalar(&self, written: &'a str) -> Option<Node<'a>> {
        let rest = &written[scalar_length(written)?..];
        let value = match written.starts_with(['"', '\'']) {
            true if rest.is_empty() => Value::String(unquoted(written).into()),
            false if rest.is_empty() || is_more_words(rest) => {
                scalar::plain_value(Cow::Borrowed(written))
            }
            _ => return None,
        };
        Some(Node::new(Span::of(written, self.text), value))
    }

    /// Parses the entry that starts at the line `first`, together with all lines that are indented
    /// further.
    fn by_full_parser(&mut self, first: Line<'a>, depth: usize) -> Option<Member<'a>> {
        while let Some(line) = self.line.filter(|line| continues(line, &first)) {
            self.seek(line.end);
        }
        let part = &self.text[first.start..self.line.map_or(self.text.len(), |next| next.start)];
        let key = first.content.strip_prefix("? ").unwrap_or(first.content);
        // An anchor, a merge key or a second document means something only within the whole.
        let starts_a_key = key.starts_with(|c: char| c.is_alphanumeric() || "\"'/_".contains(c));
        let has_hidden_line = part.lines().any(|line| line.contains('\r'));
        if !starts_a_key || has_hidden_line || part.contains("<<") || part.contains("\n---") {
            return None;
        }
        let [mut map] = yaml::parse(part).ok()?.try_into().ok()?;
        map.shift(first.start);
        let Value::Map(members) =
            (if depth < self.taken_depth { map.streamed(self.take) } else { map }).value
        else {
            return None;
        };
        let [only] = members.try_into().ok()?;
        Some(only)
    }
}

fn continues(line: &Line, first: &Line) -> bool {
    line.indent > first.indent
        || (line.indent == first.indent && line.content.starts_with([':', '-']))
}

/// What comes between the commas within braces or brackets; `None` for anything nested.
fn flow_items(written: &str) -> impl Iterator<Item = Option<&str>> {
    let inside = &written[1..written.len() - 1];
    let ends = memchr::memchr_iter(b',', inside.as_bytes())
        .chain((!inside.is_empty()).then_some(inside.len()));
    ends.scan(0, move |start, end| {
        let item = &inside[*start..end];
        let item = if *start == 0 { Some(item) } else { item.strip_prefix(' ') };
        *start = end + 1;
        Some(item.filter(|item| !has_byte(item, |byte| matches!(byte, b'[' | b']' | b'{' | b'}'))))
    })
}

/// Whether a plain scalar continues with `rest`, and has no YAML syntax in it.
fn is_more_words(rest: &str) -> bool {
    rest.starts_with(' ')
        && !rest.ends_with([' ', ':', '-', '?'])
        && !rest.as_bytes().windows(2).any(|pair| matches!(pair, b": " | b" #"))
}

/// Whether any byte matches. Not stopping at the first lets the compiler test many at once.
pub fn has_byte(text: impl AsRef<[u8]>, is_match: impl Fn(u8) -> bool) -> bool {
    text.as_ref().iter().fold(false, |found, &byte| found | is_match(byte))
}

/// A key as written, and what follows its colon.
fn split_key(content: &str) -> Option<(&str, &str)> {
    let (key, rest) = content.split_at(scalar_length(content)?);
    rest.strip_prefix(':')
        .filter(|rest| key.len() < 1000 && (rest.is_empty() || rest.starts_with(' ')))
        .map(|rest| (key, rest))
}

/// The length of the scalar at the start, if it is one word or is in quotes with no escapes.
fn scalar_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    match *bytes.first()? {
        quote @ (b'"' | b'\'') => {
            let inside = memchr::memchr2(quote, b'\\', &bytes[1..])?;
            (bytes[inside + 1] == quote).then_some(inside + 2)
        }
        first if first.is_ascii_alphanumeric() || b"^~./_$".contains(&first) => {
            let word = &text[..word_length(bytes)];
            (!word.starts_with("...")).then(|| word.strip_suffix(':').unwrap_or(word).len())
        }
        _ => None,
    }
}

/// Most words are short, and for those a plain scan is faster than starting a search.
fn word_length(bytes: &[u8]) -> usize {
    const SHORT: usize = 24;
    if bytes.len() <= SHORT {
        return bytes.iter().position(|&byte| byte == b' ').unwrap_or(bytes.len());
    }
    memchr::memchr(b' ', bytes).unwrap_or(bytes.len())
}

fn is_printable(byte: u8) -> bool {
    (b' '..=b'~').contains(&byte)
}

fn unquoted(written: &str) -> &str {
    if written.starts_with(['"', '\'']) { &written[1..written.len() - 1] } else { written }
}
