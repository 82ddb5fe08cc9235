//! Keeps the parsed form of a large file for as long as its text stays the same.

use std::any::Any;
use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use foldhash::quality::RandomState;

use crate::syntax::Source;

#[derive(Debug, Default)]
pub(super) struct Memo {
    hasher: RandomState,
    latest: Mutex<HashMap<PathBuf, ParsedFile>>,
}

#[derive(Debug)]
struct ParsedFile {
    text_hash: u64,
    value: Arc<dyn Any + Send + Sync>,
}

impl Memo {
    pub fn get_or_parse<T: Any + Send + Sync>(
        &self,
        source: &Source,
        parse: impl FnOnce() -> T,
    ) -> Arc<T> {
        let text_hash = self.hasher.hash_one(&source.text);
        if let Some(known) = self.latest().get(&source.path)
            && known.text_hash == text_hash
            && let Ok(value) = Arc::clone(&known.value).downcast()
        {
            return value;
        }
        let value = Arc::new(parse());
        self.latest().insert(source.path.clone(), ParsedFile { text_hash, value: value.clone() });
        value
    }

    fn latest(&self) -> MutexGuard<'_, HashMap<PathBuf, ParsedFile>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
