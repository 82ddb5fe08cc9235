//! The few lines around a span, masked and shortened. miette never gets a whole file: it would
//! print secrets and control characters raw, and it cannot handle very long lines.

use crate::span::Span;
use crate::syntax::{MASK, Position, Source, printable_char};

/// Bytes kept on either side of what is underlined, and at most of that itself.
const MARGIN: usize = 60;
const MAX_UNDERLINED: usize = 120;

pub(super) struct Excerpt {
    pub text: String,
    /// The part of `text` to underline.
    pub underlined: Span,
    pub first_line: usize,
    /// The position of the span in the real file.
    pub position: Position,
}

impl Excerpt {
    pub fn new(source: &Source, span: Span, context_lines: usize) -> Self {
        let position = source.position(span.start());
        let first_line = position.line.saturating_sub(context_lines).max(1);
        let mut excerpt =
            Self { text: String::new(), underlined: Span::default(), first_line, position };
        for number in first_line..=position.line + context_lines {
            match source.line(number) {
                Some(line) if number == position.line => excerpt.push_main_line(source, line, span),
                Some(line) if line.start() < source.text.len() => {
                    excerpt.push_start(source, line, 2 * MARGIN);
                }
                _ => break,
            }
            excerpt.text.push('\n');
        }
        excerpt
    }

    fn push_main_line(&mut self, source: &Source, line: Span, span: Span) {
        let start = span.start().min(line.end());
        let end = span.end().clamp(start, line.end());
        let from = source.text.ceil_char_boundary(start.saturating_sub(MARGIN).max(line.start()));
        if from > line.start() {
            self.text.push('…');
        }
        self.push(source, Span::new(from, start));
        let underlined_from = self.text.len();
        let is_whole = self.push_start(source, Span::new(start, end), MAX_UNDERLINED);
        self.underlined = Span::new(underlined_from, self.text.len());
        if is_whole {
            self.push_start(source, Span::new(end, line.end()), MARGIN);
        }
    }

    /// Appends at most `most` bytes of `span`. False if that was not all of it.
    fn push_start(&mut self, source: &Source, span: Span, most: usize) -> bool {
        let is_whole = span.len() <= most;
        let end = if is_whole {
            span.end()
        } else {
            source.text.floor_char_boundary(span.start() + most)
        };
        self.push(source, Span::new(span.start(), end));
        if !is_whole {
            self.text.push('…');
        }
        is_whole
    }

    fn push(&mut self, source: &Source, span: Span) {
        let secrets = source.secrets_around(span.start());
        let ahead = &secrets[secrets.partition_point(|secret| secret.end() <= span.start())..];
        let mut done = span.start();
        for secret in
            ahead.iter().take_while(|secret| secret.start() < span.end() && !span.is_empty())
        {
            self.push_printable(Span::new(done, secret.start()).text(&source.text));
            self.text.push_str(MASK);
            done = secret.end();
        }
        self.push_printable(Span::new(done, span.end()).text(&source.text));
    }

    fn push_printable(&mut self, text: &str) {
        for c in text.chars() {
            match printable_char(c) {
                Some(_) if c == '\t' => self.text.push_str("  "),
                Some(shown) => self.text.push_str(&shown),
                None => self.text.push(c),
            }
        }
    }
}
