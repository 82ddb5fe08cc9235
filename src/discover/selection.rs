//! Decides which workspaces hold the targets, and marks the selected files in them.

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::load::{load_manifests, load_workspace};
use super::root::Root;
use super::{Target, walk};
use crate::files::{Files, paths};
use crate::manager::Feature;
use crate::manager::files::{
    DENO_MANIFESTS, PACKAGE_JSON, PACKAGE_YAML, PNPM_WORKSPACE, RUSH_JSON,
};
use crate::syntax::Source;
use crate::workspace::{Nesting, Scope, Workspace};

/// Returns the workspaces that hold something selected, in the order of their roots, and the targets
/// as the workspaces spell them. With `all`, manifests that no declaration covers are added.
pub fn discover(files: &Files, targets: &[Target], all: bool) -> (Vec<Workspace>, Vec<Target>) {
    let mut discovery =
        Discovery { files, all, workspaces: Vec::new(), by_root: HashMap::default() };
    let targets: Vec<Target> = targets.iter().map(|target| discovery.add(target)).collect();
    let searched: HashSet<&Path> = targets.iter().filter_map(Target::folder).collect();
    for index in 0..discovery.workspaces.len() {
        discovery.workspaces[index].nesting =
            discovery.nesting_of(&discovery.workspaces[index], &searched);
    }
    let mut workspaces = discovery.workspaces;
    workspaces.retain(Workspace::has_selection);
    workspaces.sort_by(|a, b| a.root.cmp(&b.root));
    (workspaces, targets)
}

struct Discovery<'f> {
    files: &'f Files,
    all: bool,
    workspaces: Vec<Workspace>,
    /// Each folder that was looked at, with the index of the workspace that it is the root of.
    by_root: HashMap<PathBuf, Option<usize>>,
}

/// The folders that a search leaves to a declaration.
#[derive(Default)]
struct Claims {
    members: HashSet<PathBuf>,
    /// The folders that are claimed with everything below them.
    trees: HashSet<PathBuf>,
}

impl Discovery<'_> {
    /// Selects the files of `given`, and returns the target as its workspace spells it.
    fn add(&mut self, given: &Target) -> Target {
        let declared = self.select_in_any_spelling(given);
        let is_declared = declared.is_some();
        let target = declared.unwrap_or_else(|| given.clone());
        let Some(folder) = target.folder() else {
            if !is_declared {
                self.add_file(target.path());
            }
            return target;
        };
        if is_declared && !self.all {
            return target;
        }
        let has_manifest = self.add_tree(folder) || is_declared;
        // As with npm, a run in a source folder is about the package around it.
        if !has_manifest
            && folder == self.files.working_directory
            && let Some(package) = enclosing_package(self.files, folder)
        {
            return self.add(&Target::Folder(package.to_owned()));
        }
        target
    }

    /// Returns the spelling under which a declared workspace has the target.
    fn select_in_any_spelling(&mut self, given: &Target) -> Option<Target> {
        if self.select_as_declared(given) {
            return Some(given.clone());
        }
        match given.real(self.files) {
            Some(real) if self.select_as_declared(&real) => Some(real),
            Some(real) => self.select_through_link(&real),
            None => self.select_through_link(given),
        }
    }

    /// Returns false if no declared workspace has anything at `target`.
    fn select_as_declared(&mut self, target: &Target) -> bool {
        match target.folder() {
            Some(folder) => self.select_within_workspace(folder),
            None => self.select_member(target.path()),
        }
    }

    /// The outermost workspace that lists the file wins, as it does when the whole is linted.
    fn select_member(&mut self, file: &Path) -> bool {
        let folders: Vec<&Path> = file.parent().unwrap_or(file).ancestors().collect();
        for folder in folders.into_iter().rev() {
            if let Some(workspace) = self.rooted_at(folder)
                && workspace.settings.is_declared
                && let Some(id) = workspace.document_at(file).map(|document| document.id)
            {
                workspace.documents[id.index()].scope = Scope::Selected;
                return true;
            }
        }
        false
    }

    /// Returns false if no declared workspace has its root or a member at or below `folder`.
    fn select_within_workspace(&mut self, folder: &Path) -> bool {
        let mut candidates = Vec::new();
        for ancestor in folder.ancestors() {
            candidates.push(ancestor);
            // pnpm and Rush stop at the nearest file of their own. The others look further up.
            if [PNPM_WORKSPACE, RUSH_JSON]
                .iter()
                .any(|name| self.files.exists(&ancestor.join(name)))
            {
                break;
            }
        }
        for root in candidates.into_iter().rev() {
            if let Some(workspace) = self.rooted_at(root)
                && workspace.settings.is_declared
                && select(workspace, folder)
            {
                return true;
            }
        }
        false
    }

    /// Selects a member that its workspace reaches through a link, but that was named by its real path.
    fn select_through_link(&mut self, real: &Target) -> Option<Target> {
        let real_folder = real.folder().or(real.path().parent())?;
        let with_links =
            self.workspaces.iter().filter(|workspace| workspace.settings.has_linked_members);
        let mut folders =
            with_links.flat_map(Workspace::members).map(|member| member.source.folder());
        let folder =
            folders.find(|folder| self.files.real_path(folder).as_deref() == Some(real_folder))?;
        let target = match real {
            Target::File(file) => Target::File(folder.join(file.file_name()?)),
            _ => Target::Folder(folder.to_owned()),
        };
        self.select_as_declared(&target).then_some(target)
    }

    /// Adds a manifest that no workspace declares.
    fn add_file(&mut self, file: &Path) {
        if let Some(workspace) = self.rooted_at(file.parent().unwrap_or(file))
            && let Some(manifest) = workspace.documents.first_mut()
            && manifest.source.path == file
        {
            manifest.scope = Scope::Selected;
            return;
        }
        let mut roots = self.workspaces.iter().flat_map(Workspace::root_manifest);
        if !roots.any(|manifest| manifest.source.path == file)
            && let Some(source) = self.files.read(file.to_owned())
        {
            self.add_lone(source);
        }
    }

    fn add_lone(&mut self, source: Source) {
        let is_yaml = source.file_name() == PACKAGE_YAML;
        let mut workspace = load_manifests(self.files, Root::of_one_file(self.files, source));
        // Haskell's hpack has a package.yaml too, and hooks pass files by their name.
        if is_yaml && !workspace.manager.has(Feature::OtherManifests) {
            return;
        }
        for document in &mut workspace.documents {
            document.scope = Scope::Selected;
        }
        self.workspaces.push(workspace);
    }

    /// Adds the projects level by level, so that a root claims its members before they are reached.
    /// Returns false if there is none.
    fn add_tree(&mut self, top: &Path) -> bool {
        let found = walk::find_projects(self.files, top, self.all);
        let has_any = found.folders.len() > 1
            || !found.unreadable.is_empty()
            || self.rooted_at(top).is_some();
        let mut claims = Claims::default();
        for workspace in self.workspaces.iter().filter(|workspace| workspace.has_selection()) {
            claims.add_members(workspace);
        }
        for level in found.folders.chunk_by(|a, b| a.components().count() == b.components().count())
        {
            let unclaimed: Vec<&PathBuf> =
                level.iter().filter(|folder| !claims.cover(folder)).collect();
            self.load_in_parallel(&unclaimed);
            for folder in unclaimed {
                self.select_project(folder, top, &mut claims);
            }
        }
        for source in found.unreadable {
            if !claims.cover(&source.path) {
                self.add_lone(source);
            }
        }
        has_any
    }

    fn select_project(&mut self, folder: &Path, top: &Path, claims: &mut Claims) {
        let claims_tree = !self.all;
        let Some(workspace) = self.rooted_at(folder) else {
            return;
        };
        if folder != top && workspace.root_manifest().is_some_and(|root| root.package.is_vendored) {
            claims.trees.insert(folder.to_owned());
            return;
        }
        select(workspace, folder);
        claims.add_members(workspace);
        if claims_tree && workspace.settings.is_declared {
            claims.trees.insert(folder.to_owned());
        }
    }

    fn load_in_parallel(&mut self, folders: &[&PathBuf]) {
        let new = folders.par_iter().filter(|folder| !self.by_root.contains_key(**folder));
        let loaded: Vec<_> =
            new.map(|folder| (folder, load_workspace(self.files, folder))).collect();
        for (folder, workspace) in loaded {
            self.keep(folder, workspace);
        }
    }

    fn rooted_at(&mut self, folder: &Path) -> Option<&mut Workspace> {
        if !self.by_root.contains_key(folder) {
            self.keep(folder, load_workspace(self.files, folder));
        }
        self.workspaces.get_mut(self.by_root[folder]?)
    }

    fn keep(&mut self, folder: &Path, workspace: Option<Workspace>) {
        let index = workspace.is_some().then_some(self.workspaces.len());
        self.by_root.insert(folder.to_owned(), index);
        self.workspaces.extend(workspace);
    }

    fn loaded_at(&self, folder: &Path) -> Option<&Workspace> {
        self.workspaces.get((*self.by_root.get(folder)?)?)
    }

    fn nesting_of(&self, workspace: &Workspace, searched: &HashSet<&Path>) -> Nesting {
        let root = &workspace.root;
        let projects = root
            .ancestors()
            .filter(|folder| searched.contains(folder) || self.loaded_at(folder).is_some());
        let top = paths::repository_root(root).or(projects.last()).unwrap_or(root);
        let mut nesting = Nesting { top: top.to_owned(), outer_declaration: None };
        if !workspace.settings.is_declared {
            let mut outer = root.ancestors().skip(1).filter_map(|folder| self.loaded_at(folder));
            nesting.outer_declaration =
                outer.find_map(Workspace::declaration).map(|file| file.source.name.clone());
        }
        nesting
    }
}

impl Claims {
    fn add_members(&mut self, workspace: &Workspace) {
        self.members
            .extend(workspace.members().iter().map(|member| member.source.folder().to_owned()));
    }

    fn cover(&self, folder: &Path) -> bool {
        self.members.contains(folder) || folder.ancestors().any(|above| self.trees.contains(above))
    }
}

/// The nearest folder above with a manifest, within the same repository.
fn enclosing_package<'p>(files: &Files, folder: &'p Path) -> Option<&'p Path> {
    let top = paths::repository_root(folder);
    for ancestor in folder.ancestors().skip(1) {
        if top.is_some_and(|top| !ancestor.starts_with(top)) {
            break;
        }
        if [PACKAGE_JSON]
            .iter()
            .chain(&DENO_MANIFESTS)
            .any(|name| files.exists(&ancestor.join(name)))
        {
            return Some(ancestor);
        }
    }
    None
}

/// Selects what is at or below `folder`. At the root, that includes the members outside it.
/// Returns false if there is nothing.
fn select(workspace: &mut Workspace, folder: &Path) -> bool {
    let is_root = workspace.root == folder;
    let mut has_any = false;
    for document in &mut workspace.documents {
        if is_root || document.source.path.starts_with(folder) {
            document.scope = Scope::Selected;
            has_any = true;
        }
    }
    has_any
}
