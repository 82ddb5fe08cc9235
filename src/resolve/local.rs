//! Tells where on disk a path or a patch leads.

use std::path::{Path, PathBuf};

use crate::files::paths::resolve;
use crate::manager::Feature;
use crate::specifier::{Form, LocalProtocol, SiblingTarget};
use crate::workspace::{Amendment, Dependency, Document, Workspace};

/// The files and folders that the dependency points at: each as written, and as an absolute path.
pub fn paths(dependency: Dependency<'_>) -> Vec<(&str, PathBuf)> {
    let workspace = dependency.workspace;
    let folder = dependency.document.source.folder();
    match dependency.form() {
        // The home folder differs from one machine to the next.
        Form::Local(local) if local.path.starts_with('~') => Vec::new(),
        Form::Local(local) => {
            let is_from_root = local.protocol == LocalProtocol::Bare
                && workspace.manager.has(Feature::BarePathFromRoot);
            let base = if is_from_root { &workspace.root } else { folder };
            vec![(&local.path, resolve(base, local.path.replace('\\', "/")))]
        }
        Form::Workspace(SiblingTarget::RelativePath(path)) if links_any_folder(dependency) => {
            vec![(path, resolve(folder, &**path))]
        }
        Form::Patch(files) => {
            files.iter().map(|file| (&**file, patch_path(workspace, folder, file))).collect()
        }
        _ => Vec::new(),
    }
}

/// To Yarn, `~/` is the root of the project.
fn patch_path(workspace: &Workspace, folder: &Path, file: &str) -> PathBuf {
    match file.strip_prefix("~/") {
        Some(from_root) => resolve(&workspace.root, from_root),
        None => resolve(folder, file),
    }
}

/// Whether the dependency is a `workspace:../a/dist` that works as `link:` does, member or not.
pub fn links_any_folder(dependency: Dependency) -> bool {
    matches!(dependency.form(), Form::Workspace(SiblingTarget::RelativePath(_)))
        && dependency.workspace.manager.has(Feature::WorkspacePathToAnyFolder)
}

/// The first of the dependency's paths that is missing.
pub fn missing_path(dependency: Dependency<'_>) -> Option<(&str, PathBuf)> {
    let is_file = match dependency.form() {
        Form::Local(local) => local.is_tarball(),
        form => matches!(form, Form::Patch(_)),
    };
    paths(dependency).into_iter().find(|(_, path)| is_missing(dependency.workspace, path, !is_file))
}

/// A gitignored path does not count as missing, because a build may create it.
pub fn is_missing(workspace: &Workspace, path: &Path, is_folder: bool) -> bool {
    !workspace.files.exists(path) && !is_gitignored(workspace, path, is_folder)
}

/// `path` need not exist.
pub fn is_gitignored(workspace: &Workspace, path: &Path, is_folder: bool) -> bool {
    let top = &workspace.nesting.top;
    workspace.gitignores.ignore(top, path, is_folder, |file| workspace.files.read_text(file))
}

/// `holder` is the file that lists the patch.
pub fn patch_text(workspace: &Workspace, holder: &Document, patch: &Amendment) -> Option<String> {
    workspace.files.read_text(&resolve(holder.source.folder(), &*patch.file.as_ref()?.text))
}
