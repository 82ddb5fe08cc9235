//! Distinct pairs of name and specifier. A workspace repeats a few thousand of them endlessly, so
//! each is parsed and looked up once.

use std::sync::Arc;

use foldhash::fast::RandomState;
use indexmap::{Equivalent, IndexSet};

use crate::specifier::{Form, Specifier, holds_template_tag};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub(super) u32);

impl NameId {
    /// Below the number of requests.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A name and the index of an entry that has it, in one word so that they sort fast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NamedEntry(u64);

impl NamedEntry {
    pub fn new(name: NameId, entry: usize) -> Self {
        Self(u64::from(name.0) << 32 | u64::from(narrow(entry)))
    }

    pub fn name(self) -> NameId {
        NameId((self.0 >> 32) as u32)
    }

    pub fn entry(self) -> usize {
        self.0 as u32 as usize
    }
}

pub(super) type Names = IndexSet<Box<str>, RandomState>;

#[derive(Debug)]
pub struct Request {
    pub name: Box<str>,
    pub name_id: NameId,
    /// Why npm refuses the name.
    pub name_fault: Option<&'static str>,
    pub specifier: Arc<Specifier>,
    /// Some override sets this name. For most names none does, and that settles every use.
    pub is_overridden_somewhere: bool,
    /// The member that bears the name asked for: an index into the workspace's documents.
    pub(super) sibling: Option<usize>,
}

impl Request {
    /// The package that gets installed, which an alias makes differ from `name`.
    pub fn target(&self) -> &str {
        self.specifier.package.as_deref().unwrap_or(&self.name)
    }

    pub(super) fn has_placeholder_name(&self) -> bool {
        self.name_fault.is_some() && holds_template_tag(&self.name)
    }

    /// False only where no use of it can have a sibling: paths and catalogs depend on the user.
    pub fn may_lead_to_sibling(&self) -> bool {
        self.sibling.is_some() || !matches!(self.specifier.form, Form::Plain)
    }

    /// Whether it asks for a member under the member's own name.
    pub fn names_sibling(&self) -> bool {
        self.sibling.is_some() && self.target() == &*self.name
    }
}

/// The pairs that one thread has met, numbered in the order it met them.
#[derive(Debug, Default)]
pub(super) struct Pairs(pub IndexSet<(Box<str>, Box<str>), RandomState>);

/// Hashes as the owned pair does, so that a known pair costs no allocation.
#[derive(Hash)]
struct Borrowed<'a>(&'a str, &'a str);

impl Equivalent<(Box<str>, Box<str>)> for Borrowed<'_> {
    fn equivalent(&self, (name, text): &(Box<str>, Box<str>)) -> bool {
        self.0 == &**name && self.1 == &**text
    }
}

impl Pairs {
    pub fn number(&mut self, name: &str, text: &str) -> u32 {
        let known = self.0.get_index_of(&Borrowed(name, text));
        narrow(known.unwrap_or_else(|| self.0.insert_full((name.into(), text.into())).0))
    }
}

/// Memory runs out long before an index outgrows 32 bits.
pub(super) fn narrow(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}
