//! Pairs the files of two states of a repository, including moved and renamed ones.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::hash::Hash;
use std::path::Path;

use foldhash::{HashMap, HashSet};

use crate::files::paths;
use crate::workspace::{Document, Lock, Role, Standing, Workspace};

/// A document, with the workspace that is needed to read its dependencies.
#[derive(Clone, Copy)]
pub struct WorkspaceFile<'w> {
    pub workspace: &'w Workspace,
    pub document: &'w Document,
}

impl<'w> WorkspaceFile<'w> {
    /// The lockfile that this file is, if it is one.
    pub fn lock(self) -> Option<&'w Lock> {
        let locks = if self.document.role == Role::Lockfile { &*self.workspace.locks } else { &[] };
        locks.iter().find(|lock| std::ptr::eq(&lock.document, self.document))
    }
}

/// A file before and after. It lacks one side if it was added or removed.
#[derive(Clone, Copy)]
pub struct FilePair<'w> {
    pub before: Option<WorkspaceFile<'w>>,
    pub after: Option<WorkspaceFile<'w>>,
}

/// Identifies a file independently of its path: its package or workspace, and its role there.
type Name<'w> = (&'w str, Cow<'w, str>);

/// A file that has not been paired yet.
struct Unpaired<'w> {
    file: WorkspaceFile<'w>,
    name: Option<Name<'w>>,
}

/// A package whose folder moved is found by its name, and one that was renamed by its folder.
pub(super) fn pair_files<'w>(
    before: impl Iterator<Item = &'w Workspace>,
    after: impl Iterator<Item = &'w Workspace>,
) -> Vec<FilePair<'w>> {
    let mut pairing =
        Pairing { before: unpaired_files(before), after: unpaired_files(after), pairs: Vec::new() };
    pairing.match_by(|waiting| (waiting.path(), waiting.name.clone()));
    if let Some(today) = pairing.after.first().map(|waiting| &waiting.file.workspace.files) {
        // A file that still exists, and is only outside the selection, has not moved.
        let paths: HashSet<&OsStr> = pairing.after.iter().map(Unpaired::path).collect();
        let (gone, unselected): (Vec<_>, Vec<_>) = pairing.before.drain(..).partition(|waiting| {
            paths.contains(waiting.path()) || !today.is_listed(waiting.path().as_ref())
        });
        pairing.before = gone;
        pairing.match_by(|waiting| waiting.name.clone().ok_or(waiting.path()));
        pairing.match_by(Unpaired::path);
        // A package with no name has moved only if its text is unchanged.
        pairing.match_by(|waiting| (waiting.name.clone(), &waiting.file.document.source.text));
        pairing.before.extend(unselected);
    }
    let Pairing { before, after, mut pairs } = pairing;
    pairs.extend(before.iter().map(|waiting| FilePair { before: Some(waiting.file), after: None }));
    pairs.extend(after.iter().map(|waiting| FilePair { before: None, after: Some(waiting.file) }));
    pairs
}

struct Pairing<'w> {
    before: Vec<Unpaired<'w>>,
    after: Vec<Unpaired<'w>>,
    pairs: Vec<FilePair<'w>>,
}

impl<'w> Pairing<'w> {
    /// Several with one key are paired in their order.
    fn match_by<Key: Hash + Eq>(&mut self, key: impl Fn(&Unpaired<'w>) -> Key) {
        let mut by_key: HashMap<Key, Vec<usize>> = HashMap::default();
        for (index, waiting) in self.before.iter().enumerate().rev() {
            by_key.entry(key(waiting)).or_default().push(index);
        }
        let mut is_taken = vec![false; self.before.len()];
        self.after.retain(|waiting| {
            let Some(index) = by_key.get_mut(&key(waiting)).and_then(Vec::pop) else { return true };
            is_taken[index] = true;
            self.pairs.push(FilePair {
                before: Some(self.before[index].file),
                after: Some(waiting.file),
            });
            false
        });
        let mut is_taken = is_taken.into_iter();
        self.before.retain(|_| is_taken.next() == Some(false));
    }
}

impl<'w> Unpaired<'w> {
    fn path(&self) -> &'w OsStr {
        self.file.document.source.path.as_os_str()
    }
}

fn unpaired_files<'w>(workspaces: impl Iterator<Item = &'w Workspace>) -> Vec<Unpaired<'w>> {
    let mut files = Vec::new();
    for workspace in workspaces {
        for document in &workspace.documents {
            let name = if document.is_manifest() {
                document.package_name().map(|name| (name, document.source.file_name().into()))
            } else {
                Some(name_in(workspace, &document.source.path))
            };
            files.push(Unpaired { file: WorkspaceFile { workspace, document }, name });
        }
        for Lock { document, standing, .. } in &workspace.locks {
            // One manager's lockfile may take the place of another's.
            let path = if *standing == Standing::Own {
                document.source.folder()
            } else {
                &document.source.path
            };
            files.push(Unpaired {
                file: WorkspaceFile { workspace, document },
                name: Some(name_in(workspace, path)),
            });
        }
    }
    files
}

fn name_in<'w>(workspace: &'w Workspace, path: &Path) -> Name<'w> {
    (workspace.title(), paths::relative(&workspace.root, path).into())
}
