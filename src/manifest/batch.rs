//! The state that one thread keeps while it reads many files.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::manager::Manager;
use crate::span::Span;
use crate::workspace::RequestId;

/// The entries of a batch's documents refer to its own requests, until the workspace is assembled.
pub struct Batch {
    pub number: usize,
    pub manager: Manager,
    pub requests: RequestTexts,
}

/// Numbers distinct pairs of name and specifier, in the order in which they are first seen. Every
/// entry of every file is looked up here, so the texts are stored together to stay in the CPU cache.
#[derive(Debug, Default)]
pub struct RequestTexts {
    texts: String,
    by_id: Vec<StoredPair>,
    ids: HashTable<(StoredPair, RequestId)>,
    hasher: RandomState,
}

/// Spans in `RequestTexts::texts`.
#[derive(Clone, Copy, Debug)]
struct StoredPair {
    name: Span,
    specifier: Span,
}

impl Batch {
    pub fn new(number: usize, manager: Manager) -> Self {
        Self { number, manager, requests: RequestTexts::default() }
    }
}

impl RequestTexts {
    pub fn id(&mut self, name: &str, specifier: &str) -> RequestId {
        let Self { texts, by_id, ids, hasher } = self;
        let hash = hash_pair(hasher, name, specifier);
        let known = ids.find(hash, |(pair, _)| {
            holds(texts, pair.name, name) && holds(texts, pair.specifier, specifier)
        });
        if let Some(&(_, id)) = known {
            return id;
        }
        let pair = StoredPair { name: append(texts, name), specifier: append(texts, specifier) };
        let id = RequestId::new(by_id.len());
        by_id.push(pair);
        ids.insert_unique(hash, (pair, id), |(pair, _)| {
            hash_pair(hasher, pair.name.text(texts), pair.specifier.text(texts))
        });
        id
    }

    /// The names and specifiers, in the order of their ids.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.by_id
            .iter()
            .map(|pair| (pair.name.text(&self.texts), pair.specifier.text(&self.texts)))
    }
}

fn hash_pair(hasher: &RandomState, name: &str, specifier: &str) -> u64 {
    let mut state = hasher.build_hasher();
    state.write(name.as_bytes());
    state.write(specifier.as_bytes());
    state.finish()
}

/// Comparing bytes avoids the checks of character boundaries.
fn holds(texts: &str, span: Span, expected: &str) -> bool {
    &texts.as_bytes()[span.start()..span.end()] == expected.as_bytes()
}

fn append(texts: &mut String, text: &str) -> Span {
    texts.push_str(text);
    Span::new(texts.len() - text.len(), texts.len())
}
