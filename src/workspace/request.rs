//! Distinct pairs of name and specifier. A workspace repeats a few thousand of them endlessly, so
//! each is parsed and looked up once.

use std::hash::{BuildHasher, Hasher};
use std::sync::Arc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use indexmap::IndexSet;

use crate::span::Span;
use crate::specifier::{Form, Specifier, holds_template_tag};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NameId(pub(super) u32);

impl NameId {
    /// An index below the number of requests, for tables that are kept by name.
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
    pub sibling_risks: SiblingRisks,
}

/// What any use of a request may come to. False settles all its uses, with no look at the sibling.
#[derive(Clone, Copy, Debug, Default)]
pub struct SiblingRisks {
    pub unlinked_sibling: bool,
    pub private_sibling: bool,
    pub sibling_with_peers: bool,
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

/// The pairs that one thread has met, numbered in the order it met them. Every entry of every file
/// is looked up here, so their texts lie together, where the processor's cache keeps them.
#[derive(Debug, Default)]
pub(super) struct Pairs {
    texts: String,
    /// Where each pair lies in `texts`, by its number.
    places: Vec<Place>,
    numbers: HashTable<(Place, u32)>,
    hasher: RandomState,
}

/// Of a name and its specifier, in `texts`.
type Place = [Span; 2];

impl Pairs {
    pub fn number(&mut self, name: &str, text: &str) -> u32 {
        let Self { texts, places, numbers, hasher } = self;
        let hash_of = |parts: [&str; 2]| {
            let mut state = hasher.build_hasher();
            parts.iter().for_each(|part| state.write(part.as_bytes()));
            state.finish()
        };
        let hash = hash_of([name, text]);
        let bytes = |span: Span| &texts.as_bytes()[span.start()..span.end()];
        let is_same = |&([a, b], _): &(Place, u32)| {
            bytes(a) == name.as_bytes() && bytes(b) == text.as_bytes()
        };
        if let Some(&(_, number)) = numbers.find(hash, is_same) {
            return number;
        }
        let place = [name, text].map(|part| {
            texts.push_str(part);
            Span::new(texts.len() - part.len(), texts.len())
        });
        let number = narrow(places.len());
        places.push(place);
        numbers.insert_unique(hash, (place, number), |(place, _)| {
            hash_of(place.map(|span| span.text(texts)))
        });
        number
    }

    /// Names and specifiers, by number.
    pub fn iter(&self) -> impl Iterator<Item = [&str; 2]> {
        self.places.iter().map(|place| place.map(|span| span.text(&self.texts)))
    }
}

/// Memory runs out long before an index outgrows 32 bits.
pub(super) fn narrow(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}
