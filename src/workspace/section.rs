//! The maps from names to specifiers in one file, and their entries.

use std::borrow::Cow;
use std::ops::Range;

use super::{EntryId, Field, RequestId, SectionId};
use crate::span::Span;

/// One map from names to specifiers.
#[derive(Debug)]
pub struct Section {
    pub field: Field,
    /// As reports name it: `devDependencies`, `pnpm.overrides`, `catalogs.old`.
    pub name: Cow<'static, str>,
    pub key: Span,
    pub body: Span,
    /// Why the manager never reads the section. It then has no entries.
    pub unread_because: Option<Box<str>>,
    /// If the section is unread, the names that it would take from a catalog.
    pub catalog_names: Vec<Box<str>>,
    /// If the section is unread, the name and the specifier of each override in it.
    pub unread_overrides: Vec<(Box<str>, Box<str>)>,
    /// Its part of the document's entries.
    pub entries: Range<usize>,
}

/// One name and specifier in a section. There can be millions, so it is kept small.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub request: RequestId,
    pub section: SectionId,
    pub key: Span,
    pub value: Span,
    pub field: Field,
    /// The text is also another value's, through a YAML anchor.
    pub is_shared: bool,
    /// `$name` or `-` in an override: an instruction, not a specifier.
    pub is_directive: bool,
}

/// The parsed key of an override.
#[derive(Debug)]
pub struct Override {
    /// The key as written, after the keys that enclose it.
    pub path: Box<str>,
    pub name: Box<str>,
    /// The `range` of `name@range`.
    pub selector: Option<Box<str>>,
    /// The one field that pnpm's `name:prod` is for.
    pub group: Option<Field>,
    /// The override applies only below some other package.
    pub is_nested: bool,
    /// The parent as written, if the override names one direct parent.
    pub parent: Option<Box<str>>,
    pub key: Span,
    pub fault: Option<KeyFault>,
    /// False for a key with a fault, and for one that only holds other keys.
    pub has_value: bool,
    pub section: SectionId,
    /// The entry of its value, or else of the next value.
    pub entry: EntryId,
}

/// Each case holds what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KeyFault {
    /// The install fails.
    Refused(String),
    /// The install continues without the override.
    Ignored(String),
}

impl Section {
    /// Deno's map, whose keys are what the code imports and need not be package names.
    pub const IMPORTS: &str = "imports";

    /// `old` for `catalogs.old`, and the empty name for `catalog`.
    pub fn catalog_name(&self) -> Option<&str> {
        if self.field != Field::Catalog {
            return None;
        }
        Some(self.name.strip_prefix("catalogs.").unwrap_or(""))
    }
}

impl Override {
    /// The top-level key that holds this one, or else this key itself.
    pub fn outermost(&self) -> &str {
        self.path.split(" > ").next().unwrap_or(&self.path)
    }
}
