//! Distinguishes examples, templates and test projects from the packages of the product.

use std::path::Path;

use rayon::prelude::*;

use super::links;
use crate::files::paths;
use crate::syntax::json;
use crate::workspace::{Document, Workspace};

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

/// Keys that show the intention to publish.
const PACKAGING_KEYS: [&str; 5] = ["bin", "exports", "files", "publishConfig", "types"];

/// Marks exactly the packages whose folder `is_sample` accepts.
pub fn mark(workspace: &mut Workspace, is_sample: impl Fn(&Path) -> bool + Sync) {
    workspace.documents.par_iter_mut().for_each(|document| {
        document.is_sample = is_sample(document.source.folder());
    });
}

/// Marks the unpublished packages in sample folders that only samples depend on.
pub fn guess(workspace: &mut Workspace) {
    let documents = &workspace.documents;
    let is_library = documents.iter().any(Document::is_published);
    let top = &workspace.nesting.top;
    let mut is_sample: Vec<bool> =
        documents.par_iter().map(|document| looks_like_sample(document, top, is_library)).collect();
    if !is_sample.contains(&true) {
        return;
    }
    let mut needed: Vec<&Document> =
        documents.iter().filter(|document| !is_sample[document.id.index()]).collect();
    while let Some(document) = needed.pop() {
        for dependency in workspace.dependencies_of(document) {
            if dependency.request.may_lead_to_sibling()
                && dependency.field().is_direct()
                && let Some(sibling) = links::linked_sibling(dependency)
                && is_sample[sibling.id.index()]
            {
                is_sample[sibling.id.index()] = false;
                needed.push(sibling);
            }
        }
    }
    for (document, is_sample) in workspace.documents.iter_mut().zip(is_sample) {
        document.is_sample = is_sample;
    }
}

/// Whether `document` is in a folder such as `docs` or `website`, and in no other sample folder.
/// Such a site is built and deployed, so its lockfile gets used.
pub fn is_documentation(workspace: &Workspace, document: &Document) -> bool {
    let path = paths::relative(&workspace.nesting.top, document.source.folder());
    let mut is_documentation = false;
    for name in path.split('/') {
        if words_of(name).any(|word| DOCUMENTATION_WORDS.contains(&word)) {
            is_documentation = true;
        } else if is_sample_folder(name) {
            return false;
        }
    }
    is_documentation
}

fn looks_like_sample(document: &Document, top: &Path, is_in_library: bool) -> bool {
    let path = paths::relative(top, document.source.folder());
    let outermost = path.split('/').next().unwrap_or_default();
    let is_in_sample_folder = path.split('/').any(is_sample_folder)
        || (is_in_library && LIBRARY_FOLDERS.contains(&outermost));
    is_in_sample_folder && (!document.is_published() || only_lacks_private(document))
}

/// Examples often have a name and a version from `npm init`, scripts to run them, and no more.
fn only_lacks_private(package: &Document) -> bool {
    let top =
        json::parse(&package.source.text, |key| key == "scripts" || PACKAGING_KEYS.contains(&key));
    top.is_ok_and(|top| matches!(top.members(), [only] if only.key == "scripts"))
}

/// `examples`, `__tests__`, `test-packages` and `react-template`, but not `contest`.
fn is_sample_folder(name: &str) -> bool {
    let mut words = words_of(name);
    words.next().is_some_and(is_sample_word) || words.next_back().is_some_and(is_sample_word)
}

fn words_of(folder_name: &str) -> impl DoubleEndedIterator<Item = &str> {
    folder_name.split(['-', '_', '.', ' ']).filter(|word| !word.is_empty())
}

fn is_sample_word(word: &str) -> bool {
    SAMPLE_WORDS.iter().any(|known| match word.split_at_checked(known.len()) {
        Some((stem, "" | "s" | "es")) => stem.eq_ignore_ascii_case(known),
        _ => false,
    })
}
