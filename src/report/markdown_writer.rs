//! Writes every Markdown format: the result fits GitHub's limit for a comment, and users' text
//! stays text.
//!
//! A backslash does not stop GitHub from linking `@name`, `#12` or a URL, and a code span does. So
//! whatever is not a plain word goes into one. There are no tables, which split a span at `|`.

use std::io;

use super::Output;
use crate::phrase::counted;
use crate::syntax::{Harmless, Printable, compose, printable};

/// GitHub accepts 65,536 characters. The rest is for the closing lines, and for what a bot adds.
const MAX_BYTES: usize = 60_000;
/// The items beyond this number are folded.
pub const MAX_OPEN_ITEMS: usize = 10;
/// Longer than any sentence of ours, and short enough that one item cannot fill the comment.
const MAX_CHARACTERS: usize = 600;

#[derive(Default)]
pub struct Comment {
    text: Printable,
    left_out: usize,
}

/// An entry of a list.
pub struct Item {
    /// Lines of Markdown.
    pub lines: Vec<Printable>,
    /// How many findings or changes the item represents.
    pub count: usize,
}

impl Comment {
    /// A paragraph is short, and is never left out.
    pub fn paragraph(&mut self, markdown: impl Harmless) {
        if !self.text.is_empty() {
            self.text.push("\n");
        }
        self.text.push_line(markdown);
    }

    /// Shows the first `open` items, and folds the others. Once one does not fit, all that come
    /// later are only counted, so the most important must come first.
    pub fn list(&mut self, heading: impl Harmless, open: usize, items: impl Iterator<Item = Item>) {
        let mut shown = Printable::default();
        let mut folded = Printable::default();
        let mut folded_count = 0;
        let mut size = self.text.len() + 1;
        for (index, item) in items.enumerate() {
            let text = item.markdown();
            size += text.len();
            if self.left_out > 0 || size > MAX_BYTES {
                self.left_out += item.count;
            } else if index < open {
                shown.push(text);
            } else {
                folded.push(text);
                folded_count += item.count;
            }
        }
        let mut label = Printable::of(&heading);
        if !shown.is_empty() {
            self.paragraph(compose!("**{heading}**\n{shown}", heading, shown));
            label = compose!("{folded_count} more", folded_count);
        }
        if !folded.is_empty() {
            self.paragraph(compose!(
                "<details><summary>{label}</summary>\n{folded}\n\n</details>",
                label,
                folded,
            ));
        }
    }

    /// `noun` is what the items represent.
    pub fn write(mut self, noun: &str, out: &mut Output) -> io::Result<()> {
        if self.left_out > 0 {
            let count = printable(&counted(self.left_out, noun));
            self.paragraph(compose!(
                "Omitted for length: {count}. `--format json` has everything.",
                count
            ));
        }
        out.text(self.text)
    }
}

impl Item {
    /// Begins with a line break.
    fn markdown(&self) -> Printable {
        let mut text = Printable::default();
        for (index, line) in self.lines.iter().enumerate() {
            text.push(if index == 0 { "\n- " } else { "\\\n  " });
            text.push(line);
        }
        text
    }
}

/// Any text, as a code span.
pub fn code(text: &str) -> Printable {
    let text = printable(text).truncated(MAX_CHARACTERS);
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = printable(&"`".repeat(longest_run + 1));
    let padding = if longest_run > 0 || text.is_empty() { " " } else { "" };
    compose!("{fence}{padding}{text}{padding}{fence}", fence, padding, text)
}

/// A sentence of ours that quotes users' text. That text may hold backticks of its own, so a word
/// outside backticks is not trusted either.
pub fn prose(sentence: &str) -> Printable {
    let mut markdown = Printable::default();
    for (index, part) in printable(sentence).truncated(MAX_CHARACTERS).split('`').enumerate() {
        if part.is_empty() {
            continue;
        }
        if index % 2 == 1 {
            push_code(&mut markdown, part);
            continue;
        }
        for padded in part.split_inclusive(' ') {
            let rest = padded.trim_start_matches(['(', '"']);
            let word = rest.trim_end_matches([' ', ')', '"', '.', ',', ';', ':', '?']);
            markdown.push(printable(&padded[..padded.len() - rest.len()]));
            if is_plain(word) {
                markdown.push(printable(word));
            } else {
                push_code(&mut markdown, word);
            }
            markdown.push(printable(&rest[word.len()..]));
        }
    }
    markdown
}

fn push_code(markdown: &mut Printable, text: &str) {
    // Two spans that touch would read as one with a longer fence.
    if markdown.ends_with('`') {
        markdown.push(" ");
    }
    markdown.push(code(text));
}

/// Whether GitHub shows the word as it is, without a link.
fn is_plain(word: &str) -> bool {
    let lower = word.to_ascii_lowercase();
    word.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '.' | '\'' | '…' | '→'))
        && !["www.", "gh-", "cve-", "ghsa-"].iter().any(|link| lower.contains(link))
        && !word.split(['-', '.']).any(is_commit_hash)
}

fn is_commit_hash(word: &str) -> bool {
    word.len() >= 7 && word.bytes().all(|byte| byte.is_ascii_hexdigit())
}
