//! Text that is safe to show: its secrets are masked, and its control characters are escaped.
//!
//! Reports can write only a [`Printable`]. That comes from [`printable`], which cleans any text, or
//! from [`compose!`], which accepts only parts that are already safe. So it is a compile error to
//! print users' text as it is.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::ops::Deref;

use super::encoding::stray_byte;
use super::secrets::mask;
use crate::semver::Version;

/// Longer than any name or specifier that a person would want to read in a sentence.
const MAX_CHARACTERS: usize = 100;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Printable(String);

/// A value that needs no masking. `String` and a borrowed `&str` must never implement this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` may hold users' text, which must not be printed as it is",
    note = "wrap it in `printable(…)`"
)]
pub trait Harmless: Display {}

impl Harmless for Printable {}
impl Harmless for &'static str {}
impl Harmless for usize {}
/// A version has only letters, digits and a few punctuation marks.
impl Harmless for Version {}
impl<T: Harmless> Harmless for &T {}

/// Like `format!`, for [`Harmless`] arguments. Each is written as `name` or `name = value`.
macro_rules! compose {
    ($template:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        #[allow(clippy::disallowed_methods, reason = "every argument is checked")]
        // `concat!` keeps the template from capturing a variable that is not checked.
        let text = $crate::syntax::Printable::unchecked(format!(
            concat!($template),
            $($name = $crate::syntax::harmless(&$crate::syntax::compose!(@value $name $($value)?))),*
        ));
        text
    }};
    (@value $name:ident) => { $name };
    (@value $name:ident $value:expr) => { $value };
}
pub(crate) use compose;

/// Only compiles for a harmless value.
pub fn harmless<T: Harmless>(value: &T) -> &T {
    value
}

pub fn printable(text: &str) -> Printable {
    let masked = mask(text);
    if masked.chars().all(|character| printable_char(character).is_none()) {
        return Printable(masked.into_owned());
    }
    let mut escaped = String::new();
    for character in masked.chars() {
        match printable_char(character) {
            Some(replacement) => escaped += &replacement,
            None => escaped.push(character),
        }
    }
    Printable(escaped)
}

/// What to show in place of a control character, or of one that hides or reorders text.
pub fn printable_char(character: char) -> Option<String> {
    let is_invisible = matches!(
        character,
        '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}'
    );
    if character.is_control() || is_invisible {
        Some(character.escape_default().collect())
    } else {
        stray_byte(character).map(|_| char::REPLACEMENT_CHARACTER.into())
    }
}

/// Masks first, because half of a URL can no longer be recognised as holding a secret.
pub fn shorten(text: &str) -> Cow<'_, str> {
    let masked = mask(text);
    match masked.char_indices().nth(MAX_CHARACTERS) {
        Some((end, _)) => format!("{}…", &masked[..end]).into(),
        None => masked,
    }
}

impl Printable {
    /// For text that was masked in another way. Clippy refuses each use that gives no reason.
    pub fn unchecked(text: String) -> Self {
        Self(text)
    }

    pub fn of(value: impl Harmless) -> Self {
        Self(value.to_string())
    }

    pub fn spaces(count: usize) -> Self {
        Self(" ".repeat(count))
    }

    /// "a, b and c"
    pub fn listed(items: Vec<Self>) -> Self {
        let mut list = Self::default();
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                list.push(if index + 1 == items.len() { " and " } else { ", " });
            }
            list.push(item);
        }
        list
    }

    pub fn push(&mut self, part: impl Harmless) {
        fmt::write(&mut self.0, format_args!("{part}")).ok();
    }

    /// Breaks the text at spaces so that it fits `width`, and indents the lines after the first.
    pub fn wrapped(self, width: Option<usize>, indent: usize) -> Self {
        let Some(width) = width else {
            return self;
        };
        let indent = " ".repeat(indent);
        let options = textwrap::Options::new(width)
            .subsequent_indent(&indent)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .break_words(false);
        Self(textwrap::fill(&self.0, options))
    }

    pub fn push_line(&mut self, line: impl Harmless) {
        self.push(line);
        self.0.push('\n');
    }

    /// The number of characters, which is what `{:width$}` counts.
    pub fn width(&self) -> usize {
        self.0.chars().count()
    }

    /// Keeps at most `limit` characters, and marks the cut.
    pub fn truncated(mut self, limit: usize) -> Self {
        if let Some((end, _)) = self.0.char_indices().nth(limit) {
            self.0.replace_range(end.., "…");
        }
        self
    }

    /// Replaces each of the characters, for a format with a syntax of its own.
    pub fn escaped(mut self, replacements: &[(char, &'static str)]) -> Self {
        for &(character, replacement) in replacements {
            self.0 = self.0.replace(character, replacement);
        }
        self
    }
}

impl Display for Printable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.0)
    }
}

impl Deref for Printable {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl From<Printable> for String {
    fn from(text: Printable) -> Self {
        text.0
    }
}
