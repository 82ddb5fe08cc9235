//! From the paths that were asked for to the workspaces that hold them, with the selection marked.

mod attach;
mod braces;
mod detect;
mod lerna;
mod listing;
mod load;
mod locks;
mod members;
mod name_glob;
mod negations;
mod outside;
mod pattern;
mod root;
mod segment;
mod target;
mod walk;

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

pub use attach::MAX_SEARCHED_MEMBERS;
pub use target::{DiscoveryError, Target, is_linted_by_name, is_read_by_name, names_read};

use self::root::Root;
use super::document::DENO_FILES;
use super::nesting::Nesting;
use super::{Document, Scope, Workspace};
use crate::files::{Files, paths};
use crate::manager::Feature;
use crate::syntax::Source;

/// The workspaces that hold something selected, in the order of their roots, and the targets as
/// they were taken. With `all`, manifests that no declaration covers are added.
pub fn discover(files: &Files, targets: &[Target], all: bool) -> (Vec<Workspace>, Vec<Target>) {
    let mut found = Discovery { files, workspaces: Vec::new(), by_root: HashMap::default() };
    let targets: Vec<Target> = targets.iter().map(|target| found.add(target, all)).collect();
    found.note_nesting(&targets);
    let mut workspaces = found.workspaces;
    workspaces.retain(Workspace::has_selection);
    workspaces.sort_by(|a, b| a.root.cmp(&b.root));
    (workspaces, targets)
}

struct Discovery<'f> {
    files: &'f Files,
    workspaces: Vec<Workspace>,
    /// Each folder that was looked at, with the index of the project that it is the root of.
    by_root: HashMap<PathBuf, Option<usize>>,
}

impl Discovery<'_> {
    fn keep(&mut self, folder: &Path, workspace: Option<Workspace>) {
        self.by_root
            .insert(folder.to_owned(), workspace.is_some().then_some(self.workspaces.len()));
        self.workspaces.extend(workspace);
    }

    fn rooted_at(&mut self, folder: &Path) -> Option<&mut Workspace> {
        if !self.by_root.contains_key(folder) {
            self.keep(folder, load(self.files, folder));
        }
        self.workspaces.get_mut(self.by_root[folder]?)
    }

    /// Selects what `given` stands for, and returns it as its workspace spells it.
    fn add(&mut self, given: &Target, all: bool) -> Target {
        let claimed = self.select_as_declared(given).then(|| given.clone()).or_else(|| {
            let real = given.real(self.files);
            let as_real = real.clone().filter(|real| self.select_as_declared(real));
            as_real.or_else(|| self.select_through_link(real.as_ref().unwrap_or(given)))
        });
        let target = claimed.clone().unwrap_or_else(|| given.clone());
        match &target {
            Target::File(_) if claimed.is_some() => {}
            Target::File(file) => self.add_file(file),
            Target::Folder(folder) | Target::WorkspaceFile { folder, .. }
                if claimed.is_none() || all =>
            {
                let has_manifest = self.add_tree(folder, all) || claimed.is_some();
                // From a source folder, as with npm, the package around it is meant.
                if !has_manifest
                    && *folder == self.files.working_directory
                    && let Some(package) = enclosing_package(self.files, folder)
                {
                    return self.add(&Target::Folder(package.to_owned()), all);
                }
            }
            _ => {}
        }
        target
    }

    /// False if no declared workspace has anything at `target`.
    fn select_as_declared(&mut self, target: &Target) -> bool {
        match target {
            Target::File(file) => self.select_member(file),
            Target::Folder(folder) | Target::WorkspaceFile { folder, .. } => {
                self.select_within_workspace(folder)
            }
        }
    }

    /// The outermost workspace that lists the file wins, as it does when the whole is linted.
    fn select_member(&mut self, file: &Path) -> bool {
        let folder = file.parent().unwrap_or(file);
        outermost_first(folder.ancestors()).any(|ancestor| {
            let declared =
                self.rooted_at(ancestor).filter(|workspace| workspace.settings.is_declared);
            let document = declared.and_then(|workspace| workspace.document_mut(file));
            document.map(|document| document.scope = Scope::Selected).is_some()
        })
    }

    /// Selects a member that its workspace reaches through a link, but that was named by its real
    /// path.
    fn select_through_link(&mut self, real: &Target) -> Option<Target> {
        let file = match real {
            Target::File(file) => file.clone(),
            _ => real.folder()?.join("package.json"),
        };
        let mut linked = self
            .workspaces
            .iter()
            .filter(|workspace| workspace.settings.has_linked_members)
            .flat_map(Workspace::members);
        let is_same = |member: &&Document| {
            self.files.real_path(member.source.folder()).as_deref() == file.parent()
        };
        let member = &linked.find(is_same)?.source;
        let target = match real {
            Target::File(_) => Target::File(member.folder().join(file.file_name()?)),
            _ => Target::Folder(member.folder().to_owned()),
        };
        self.select_as_declared(&target).then_some(target)
    }

    /// A manifest that no workspace declares.
    fn add_file(&mut self, file: &Path) {
        let own = self
            .rooted_at(file.parent().unwrap_or(file))
            .and_then(|workspace| workspace.documents.first_mut());
        if let Some(manifest) = own.filter(|document| document.source.path == file) {
            manifest.scope = Scope::Selected;
            return;
        }
        let mut named = self.workspaces.iter().flat_map(Workspace::root_manifest);
        if !named.any(|document| document.source.path == file)
            && let Some(source) = self.files.read(file.to_owned())
        {
            self.add_lone(source);
        }
    }

    fn add_lone(&mut self, source: Source) {
        let mut workspace = Root::of_one_file(self.files, source).load_manifests(self.files);
        // Haskell's hpack has a package.yaml too, and hooks pass files by their name.
        let is_foreign = |document: &Document| {
            document.source.file_name() == "package.yaml"
                && !workspace.manager.has(Feature::OtherManifests)
        };
        if !workspace.documents.iter().any(is_foreign) {
            workspace.documents.iter_mut().for_each(|document| document.scope = Scope::Selected);
            self.workspaces.push(workspace);
        }
    }

    /// False if no declared workspace has its root or a member at or below `folder`.
    fn select_within_workspace(&mut self, folder: &Path) -> bool {
        // pnpm and Rush stop at the nearest file of their own; the others look further out.
        let ends_search = |folder: &Path| {
            ["pnpm-workspace.yaml", "rush.json"].iter().any(|n| self.files.exists(&folder.join(n)))
        };
        let reach = folder.ancestors().position(ends_search).map_or(usize::MAX, |last| last + 1);
        outermost_first(folder.ancestors().take(reach)).any(|ancestor| {
            self.rooted_at(ancestor).is_some_and(|workspace| {
                workspace.settings.is_declared && select(workspace, folder)
            })
        })
    }

    /// Takes the projects level by level, so that a root claims its members before they are met.
    /// False if there is none at all.
    fn add_tree(&mut self, top: &Path, all: bool) -> bool {
        let walked = walk::find_projects(self.files, top, all);
        let is_any = walked.folders.len() > 1
            || !walked.unreadable.is_empty()
            || self.rooted_at(top).is_some();
        let mut claims = Claims { whole_trees: !all, ..Claims::default() };
        self.workspaces
            .iter()
            .filter(|workspace| workspace.has_selection())
            .for_each(|workspace| claims.add_members(workspace));
        let depth = |folder: &PathBuf| folder.components().count();
        for level in walked.folders.chunk_by(|a, b| depth(a) == depth(b)) {
            let free: Vec<&PathBuf> = level.iter().filter(|folder| !claims.cover(folder)).collect();
            let new = free.par_iter().filter(|folder| !self.by_root.contains_key(**folder));
            let loaded: Vec<_> = new.map(|folder| (folder, load(self.files, folder))).collect();
            loaded.into_iter().for_each(|(folder, workspace)| self.keep(folder, workspace));
            for folder in free {
                let Some(workspace) = self.rooted_at(folder) else { continue };
                let is_vendored =
                    workspace.root_manifest().is_some_and(|document| document.package.is_vendored);
                if is_vendored && folder != top {
                    claims.roots.insert(folder.clone());
                } else {
                    select(workspace, folder);
                    claims.add(workspace);
                }
            }
        }
        for source in walked.unreadable.into_iter().filter(|source| !claims.cover(&source.path)) {
            self.add_lone(source);
        }
        is_any
    }

    fn note_nesting(&mut self, targets: &[Target]) {
        let walked: HashSet<&Path> = targets.iter().filter_map(Target::folder).collect();
        let rooted_at = |folder: &Path| Some(&self.workspaces[(*self.by_root.get(folder)?)?]);
        let around = |workspace: &Workspace| {
            let root = &workspace.root;
            let projects = root
                .ancestors()
                .filter(|folder| walked.contains(folder) || rooted_at(folder).is_some());
            let top = paths::repository_root(root).or(projects.last()).unwrap_or(root);
            let outer =
                root.ancestors().skip(1).filter_map(rooted_at).find_map(Workspace::declaration);
            let outer = outer.filter(|_| !workspace.settings.is_declared);
            Nesting {
                top: top.to_owned(),
                outer_declaration: outer.map(|document| document.source.name.clone()),
            }
        };
        let all: Vec<Nesting> = self.workspaces.iter().map(around).collect();
        for (workspace, nesting) in self.workspaces.iter_mut().zip(all) {
            workspace.nesting = nesting;
        }
    }
}

/// The folders that a walk leaves to a declaration.
#[derive(Default)]
struct Claims {
    members: HashSet<PathBuf>,
    roots: HashSet<PathBuf>,
    /// A root claims everything below it, and not just its members.
    whole_trees: bool,
}

impl Claims {
    fn add(&mut self, workspace: &Workspace) {
        if workspace.settings.is_declared && self.whole_trees {
            self.roots.insert(workspace.root.clone());
        }
        self.add_members(workspace);
    }

    fn add_members(&mut self, workspace: &Workspace) {
        self.members
            .extend(workspace.members().iter().map(|document| document.source.folder().to_owned()));
    }

    fn cover(&self, folder: &Path) -> bool {
        self.members.contains(folder) || folder.ancestors().any(|above| self.roots.contains(above))
    }
}

fn load(files: &Files, folder: &Path) -> Option<Workspace> {
    Root::read(files, folder).map(|root| root.load(files))
}

/// The nearest folder above with a manifest, within the same repository.
fn enclosing_package<'p>(files: &Files, folder: &'p Path) -> Option<&'p Path> {
    let top = paths::repository_root(folder);
    let mut above = folder
        .ancestors()
        .skip(1)
        .take_while(|ancestor| top.is_none_or(|top| ancestor.starts_with(top)));
    above.find(|ancestor| {
        ["package.json"].iter().chain(&DENO_FILES).any(|name| files.exists(&ancestor.join(name)))
    })
}

fn outermost_first<'p>(
    ancestors: impl Iterator<Item = &'p Path>,
) -> impl Iterator<Item = &'p Path> {
    ancestors.collect::<Vec<_>>().into_iter().rev()
}

/// Selects what lies at or below `folder`; at the root that includes members outside it.
fn select(workspace: &mut Workspace, folder: &Path) -> bool {
    let is_root = workspace.root == folder;
    let within = workspace
        .documents
        .iter_mut()
        .filter(|document| is_root || document.source.path.starts_with(folder));
    let mut is_any = false;
    for document in within {
        document.scope = Scope::Selected;
        is_any = true;
    }
    is_any
}
