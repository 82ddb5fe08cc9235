//! What every Markdown format is written with: a comment that fits GitHub's limit, in which
//! users' text stays text.
//!
//! A backslash does not stop GitHub from linking `@name`, `#12` or a URL, and a code span does. So
//! whatever is not a plain word goes into one. There are no tables, which split a span at `|`.

use std::io::{self, Write};

use crate::phrase::counted;
use crate::syntax::printable;

/// GitHub takes 65,536 characters. The rest is for the closing lines, and for what a bot adds.
const MAX_BYTES: usize = 60_000;
/// Of a longer list, the rest is folded.
pub const MAX_OPEN_ITEMS: usize = 10;
/// Longer than any sentence of ours, and short enough that one item cannot fill the comment.
const MAX_CHARACTERS: usize = 600;

#[derive(Default)]
pub struct Comment {
    text: String,
    left_out: usize,
}

/// An entry of a list.
pub struct Item {
    /// Markdown, a line each.
    pub lines: Vec<String>,
    /// How many findings or changes it stands for.
    pub count: usize,
}

impl Comment {
    /// `markdown` is short, and is never left out.
    pub fn paragraph(&mut self, markdown: &str) {
        self.text += markdown;
        self.text += "\n\n";
    }

    /// Shows the first `open` items, and folds the others. Once one does not fit, all that come
    /// later are only counted, so the most important must come first.
    pub fn list(&mut self, heading: &str, open: usize, items: impl Iterator<Item = Item>) {
        let mut parts = [String::new(), String::new()];
        let mut size = self.text.len();
        let mut folded = 0;
        for (index, item) in items.enumerate() {
            let text = format!("- {}\n", item.lines.join("\\\n  "));
            size += text.len();
            if self.left_out > 0 || size > MAX_BYTES {
                self.left_out += item.count;
                continue;
            }
            parts[usize::from(index >= open)] += &text;
            folded += if index >= open { item.count } else { 0 };
        }
        let [shown, rest] = parts;
        if !shown.is_empty() {
            self.paragraph(&format!("**{heading}**\n\n{}", shown.trim_end()));
        }
        if !rest.is_empty() {
            let label = if shown.is_empty() { heading.into() } else { format!("{folded} more") };
            self.paragraph(&format!("<details><summary>{label}</summary>\n\n{rest}\n</details>"));
        }
    }

    /// `noun` is what its items stand for.
    pub fn write(mut self, noun: &str, out: &mut dyn Write) -> io::Result<()> {
        if self.left_out > 0 {
            let left_out = counted(self.left_out, noun);
            self.paragraph(&format!("Left out for length: {left_out}. `--format json` has all."));
        }
        writeln!(out, "{}", self.text.trim_end())
    }
}

/// Anyone's text, as a code span.
pub fn code(text: &str) -> String {
    let text = clipped(text);
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let padding = if longest_run > 0 || text.is_empty() { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}

/// A sentence of ours that quotes users' text. That text may hold backticks of its own, so nothing
/// depends on which side of one a word stands.
pub fn prose(sentence: &str) -> String {
    let mut markdown = String::new();
    let mut push = |part: &str, is_code: bool| {
        // Two spans that touch would read as one with a longer fence.
        if is_code && markdown.ends_with('`') {
            markdown.push(' ');
        }
        markdown += &if is_code { code(part) } else { part.to_owned() };
    };
    for (index, part) in
        clipped(sentence).split('`').enumerate().filter(|piece| !piece.1.is_empty())
    {
        if index % 2 == 1 {
            push(part, true);
            continue;
        }
        for padded in part.split_inclusive(' ') {
            let rest = padded.trim_start_matches(['(', '"']);
            let word = rest.trim_end_matches([' ', ')', '"', '.', ',', ';', ':', '?']);
            push(&padded[..padded.len() - rest.len()], false);
            push(word, !is_plain(word));
            push(&rest[word.len()..], false);
        }
    }
    markdown
}

fn is_plain(word: &str) -> bool {
    let is_hash = |part: &str| part.len() >= 7 && part.bytes().all(|byte| byte.is_ascii_hexdigit());
    let lower = word.to_ascii_lowercase();
    word.chars().all(|c| c.is_alphanumeric() || matches!(c, '-' | '.' | '\'' | '…' | '→'))
        && !["www.", "gh-", "cve-", "ghsa-"].iter().any(|link| lower.contains(link))
        && !word.split(['-', '.']).any(is_hash)
}

fn clipped(text: &str) -> String {
    let text = printable(text);
    let end = text.char_indices().nth(MAX_CHARACTERS);
    end.map_or_else(|| text.to_string(), |(end, _)| format!("{}…", &text[..end]))
}
