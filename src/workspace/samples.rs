//! Tells the packages that only show or test something from those that are the product.

use std::path::Path;

use rayon::prelude::*;

use super::{Document, Workspace};
use crate::files::paths;
use crate::syntax::json;

/// Words that mark a folder of samples, each also in the plural.
const SAMPLE_WORDS: [&str; 16] = [
    "bench",
    "benchmark",
    "boilerplate",
    "demo",
    "doc",
    "e2e",
    "example",
    "fixture",
    "playground",
    "sample",
    "sandbox",
    "showcase",
    "smoke",
    "starter",
    "template",
    "test",
];

/// Beside published packages these hold their manual and their tests. Elsewhere they may be the
/// product.
const LIBRARY_FOLDERS: [&str; 4] = ["integration", "site", "website", "www"];

const DOCUMENTATION_WORDS: [&str; 5] = ["doc", "docs", "site", "website", "www"];

/// Keys that only someone who means to publish would write.
const PACKAGING_KEYS: [&str; 5] = ["bin", "exports", "files", "publishConfig", "types"];

impl Workspace {
    /// The samples are exactly the packages whose folder `is_sample` takes.
    pub fn set_samples(&mut self, is_sample: impl Fn(&Path) -> bool + Sync) {
        let mark =
            |document: &mut Document| document.is_sample = is_sample(document.source.folder());
        self.documents.par_iter_mut().for_each(mark);
    }

    /// The samples are the unpublished packages in sample folders that only samples depend on.
    pub fn guess_samples(&mut self) {
        let top = &self.nesting.top;
        let is_library = self.documents.iter().any(Document::is_published);
        let looks_like_one = |document: &Document| {
            let path = paths::relative(top, document.source.folder());
            let outermost = path.split('/').next().unwrap_or_default();
            (path.split('/').any(is_sample_folder)
                || (is_library && LIBRARY_FOLDERS.contains(&outermost)))
                && (!document.is_published() || only_lacks_private(document))
        };
        let mut samples: Vec<bool> = self.documents.par_iter().map(looks_like_one).collect();
        if !samples.contains(&true) {
            return;
        }
        let mut needed: Vec<usize> = (0..samples.len()).filter(|&index| !samples[index]).collect();
        while let Some(index) = needed.pop() {
            let linked = (self.dependencies_of(&self.documents[index]))
                .filter(|dependency| {
                    dependency.request.may_lead_to_sibling() && dependency.field().is_direct()
                })
                .filter_map(|dependency| {
                    self.documents.element_offset(dependency.linked_sibling()?)
                });
            needed.extend(linked.filter(|&sibling| std::mem::take(&mut samples[sibling])));
        }
        for (document, is_sample) in self.documents.iter_mut().zip(samples) {
            document.is_sample = is_sample;
        }
    }

    /// Whether `document` is in a folder such as `docs` or `website`, and in no other sample folder.
    /// Such a site is built and deployed, so its lockfile gets used.
    pub fn is_documentation(&self, document: &Document) -> bool {
        let path = paths::relative(&self.nesting.top, document.source.folder());
        let mut is_documentation = false;
        for name in path.split('/') {
            let mut words = name.split(['-', '_', '.', ' ']);
            if words.any(|word| DOCUMENTATION_WORDS.contains(&word)) {
                is_documentation = true;
            } else if is_sample_folder(name) {
                return false;
            }
        }
        is_documentation
    }
}

/// Examples often have a name and a version from `npm init`, scripts to run them, and no more.
fn only_lacks_private(package: &Document) -> bool {
    let top =
        json::parse(&package.source.text, |key| key == "scripts" || PACKAGING_KEYS.contains(&key));
    top.is_ok_and(|top| matches!(top.members(), [only] if only.key == "scripts"))
}

/// `examples`, `__tests__`, `test-packages` and `react-template`, but not `contest`.
fn is_sample_folder(name: &str) -> bool {
    let is_sample_word = |word: &str| {
        SAMPLE_WORDS
            .iter()
            .filter_map(|known| Some((known, word.split_at_checked(known.len())?)))
            .any(|(known, (stem, ending))| {
                stem.eq_ignore_ascii_case(known) && matches!(ending, "" | "s" | "es")
            })
    };
    let mut words = name.split(['-', '_', '.', ' ']).filter(|word| !word.is_empty());
    words.next().is_some_and(is_sample_word) || words.next_back().is_some_and(is_sample_word)
}
