//! During a merge, only what differs from every parent is a change.

use std::hash::Hash;
use std::path::Path;

use foldhash::HashSet;

use super::locked::LockChange;
use super::{Change, Changes};
use crate::workspace::Document;

impl<'w> Changes<'w> {
    /// `other` compares the same files with another parent.
    pub fn common_with(mut self, other: Self) -> Self {
        retain_common(&mut self.all, &other.all, entry_key);
        retain_common(&mut self.toolchain, &other.toolchain, |it| (path(it.document), it.setting));
        retain_common(&mut self.loosenings, &other.loosenings, |it| {
            (&it.workspace.root, it.kind, it.entry)
        });
        retain_common(&mut self.unreadable, &other.unreadable, |it| path(it.document));
        self.locks.retain_mut(|lock| {
            let mut others = other.locks.iter();
            others
                .find(|other| path(other.document) == path(lock.document))
                .is_some_and(|other| retain_common_packages(lock, other))
        });
        self
    }
}

/// Returns whether any change is left.
fn retain_common_packages<'w>(lock: &mut LockChange<'w>, other: &LockChange<'w>) -> bool {
    retain_common(&mut lock.packages, &other.packages, |package| package.name);
    lock.new_hosts.retain(|host| other.new_hosts.contains(host));
    lock.new_sources.retain(|source| other.new_sources.contains(source));
    lock.added = 0;
    lock.removed = 0;
    for package in &lock.packages {
        lock.added += package.after.iter().filter(|it| !package.before.contains(it)).count();
        lock.removed += package.before.iter().filter(|it| !package.after.contains(it)).count();
    }
    !(lock.packages.is_empty() && lock.new_hosts.is_empty() && lock.new_sources.is_empty())
}

fn retain_common<T, Key: Hash + Eq>(items: &mut Vec<T>, others: &[T], key: impl Fn(&T) -> Key) {
    let keys: HashSet<Key> = others.iter().map(&key).collect();
    items.retain(|item| keys.contains(&key(item)));
}

fn entry_key<'w>(change: &Change<'w>) -> (&'w Path, &'w str, &'w str) {
    (path(change.entry.document), &change.entry.section().name, change.entry.name())
}

fn path(document: &Document) -> &Path {
    &document.source.path
}
