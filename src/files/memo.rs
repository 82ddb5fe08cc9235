//! What was made of a large file, for as long as its text stays the same.

use std::any::Any;
use std::hash::BuildHasher;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use foldhash::quality::RandomState;

use crate::syntax::Source;

/// A parsed value, with the hash of the text that it was parsed from.
type Product = (u64, Arc<dyn Any + Send + Sync>);

#[derive(Debug, Default)]
pub(super) struct Memo {
    hasher: RandomState,
    /// The latest parsed value of each file.
    products: Mutex<HashMap<PathBuf, Product>>,
}

impl Memo {
    pub fn get_or_make<T: Any + Send + Sync>(
        &self,
        source: &Source,
        make: impl FnOnce() -> T,
    ) -> Arc<T> {
        let products = || self.products.lock().unwrap_or_else(PoisonError::into_inner);
        let hash = self.hasher.hash_one(&source.text);
        let known = products().get(&source.path).filter(|(other, _)| *other == hash).cloned();
        known.and_then(|(_, product)| product.downcast().ok()).unwrap_or_else(|| {
            let product = Arc::new(make());
            products().insert(source.path.clone(), (hash, product.clone()));
            product
        })
    }
}
