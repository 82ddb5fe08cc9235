//! Which file became which, between two states of a repository.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::hash::Hash;

use foldhash::{HashMap, HashSet};

use super::{Document, Lock, Role, Standing, Workspace};
use crate::files::paths;

/// A document, with what it takes to read its dependencies.
#[derive(Clone, Copy)]
pub struct File<'w> {
    pub workspace: &'w Workspace,
    pub document: &'w Document,
}

impl<'w> File<'w> {
    /// The lockfile that this file is, if it is one.
    pub fn lock(self) -> Option<&'w Lock> {
        let locks = if self.document.role == Role::Lockfile { &*self.workspace.locks } else { &[] };
        locks.iter().find(|lock| std::ptr::eq(&lock.document, self.document))
    }
}

/// A file before and after. It lacks one side if it was added or removed.
#[derive(Clone, Copy)]
pub struct Pair<'w> {
    pub before: Option<File<'w>>,
    pub after: Option<File<'w>>,
}

/// What a file is known by wherever it lies: its package or workspace, and its part there.
type Name<'w> = (&'w str, Cow<'w, str>);

/// A file that waits for its other side.
struct Single<'w> {
    file: File<'w>,
    name: Option<Name<'w>>,
}

/// A package whose folder moved is found by its name, and one that was renamed by its folder.
pub fn pair_files<'w>(
    before: impl Iterator<Item = &'w Workspace>,
    after: impl Iterator<Item = &'w Workspace>,
) -> Vec<Pair<'w>> {
    let mut pairing = Pairing { before: singles(before), after: singles(after), pairs: Vec::new() };
    pairing.match_by(|single| (single.path(), single.name.clone()));
    if let Some(today) = pairing.after.first().map(|single| &single.file.workspace.files) {
        // What is still there and was merely not asked for has not moved.
        let paths: HashSet<&OsStr> = pairing.after.iter().map(Single::path).collect();
        let (gone, unasked): (Vec<_>, Vec<_>) = pairing.before.drain(..).partition(|single| {
            paths.contains(single.path()) || !today.is_listed(single.path().as_ref())
        });
        pairing.before = gone;
        pairing.match_by(|single| single.name.clone().ok_or(single.path()));
        pairing.match_by(Single::path);
        // A package with no name has moved only if its text is unchanged.
        pairing.match_by(|single| (single.name.clone(), &single.file.document.source.text));
        pairing.before.extend(unasked);
    }
    let Pairing { before, after, mut pairs } = pairing;
    pairs.extend(before.iter().map(|single| Pair { before: Some(single.file), after: None }));
    pairs.extend(after.iter().map(|single| Pair { before: None, after: Some(single.file) }));
    pairs
}

struct Pairing<'w> {
    before: Vec<Single<'w>>,
    after: Vec<Single<'w>>,
    pairs: Vec<Pair<'w>>,
}

impl<'w> Pairing<'w> {
    /// Several with one key are paired in their order.
    fn match_by<Key: Hash + Eq>(&mut self, key: impl Fn(&Single<'w>) -> Key) {
        let mut waiting: HashMap<Key, Vec<usize>> = HashMap::default();
        for (index, single) in self.before.iter().enumerate().rev() {
            waiting.entry(key(single)).or_default().push(index);
        }
        let mut is_taken = vec![false; self.before.len()];
        self.after.retain(|single| {
            let Some(index) = waiting.get_mut(&key(single)).and_then(Vec::pop) else { return true };
            is_taken[index] = true;
            self.pairs
                .push(Pair { before: Some(self.before[index].file), after: Some(single.file) });
            false
        });
        let mut is_taken = is_taken.into_iter();
        self.before.retain(|_| is_taken.next() == Some(false));
    }
}

impl<'w> Single<'w> {
    fn path(&self) -> &'w OsStr {
        self.file.document.source.path.as_os_str()
    }
}

fn singles<'w>(workspaces: impl Iterator<Item = &'w Workspace>) -> Vec<Single<'w>> {
    let mut singles = Vec::new();
    for workspace in workspaces {
        let within = |path| paths::relative(&workspace.root, path);
        let documents = workspace.documents.iter().map(|document| match document.is_manifest() {
            true => (
                document,
                document.package_name().map(|name| (name, document.source.file_name().into())),
            ),
            false => (document, Some((workspace.title(), within(&document.source.path).into()))),
        });
        // One manager's lockfile may take the place of another's.
        let locks = workspace.locks.iter().map(|lock| {
            let source = &lock.document.source;
            let is_own = lock.standing == Standing::Own;
            let place = within(if is_own { source.folder() } else { &source.path });
            (&lock.document, Some((workspace.title(), place.into())))
        });
        let single = |(document, name)| Single { file: File { workspace, document }, name };
        singles.extend(documents.chain(locks).map(single));
    }
    singles
}
