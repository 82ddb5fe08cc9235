//! Finds and reads the lockfiles in a folder.

use std::path::{Path, PathBuf};

use crate::files::Files;
use crate::lockfile;
use crate::manager::files::{DENO_MANIFESTS, LOCKFILES, SHRINKWRAP, YARN_LOCK};
use crate::manager::{Feature, Manager, Tool};
use crate::span::Span;
use crate::syntax::{Source, SyntaxError};
use crate::workspace::{Contents, Lock, Standing};

/// Whether `folder` has a lockfile of any manager.
pub(super) fn has_lockfile(files: &Files, folder: &Path) -> bool {
    LOCKFILES.iter().any(|name| files.exists(&folder.join(name)))
}

/// The path of the lockfile in `folder` that the manager reads.
pub(super) fn own_lockfile(files: &Files, folder: &Path, manager: Manager) -> Option<PathBuf> {
    let names = manager.profile().lockfiles.iter();
    let read = names.filter(|&&name| name != SHRINKWRAP || !manager.lacks(Feature::Shrinkwrap));
    read.map(|name| folder.join(name)).find(|path| files.is_listed(path))
}

pub(super) fn read_lock(files: &Files, folder: &Path, manager: Manager) -> Option<Lock> {
    let source = files.read_record(own_lockfile(files, folder, manager)?)?;
    Some(parse_lock(files, source, manager, Standing::Own))
}

pub(super) fn parse_lock(
    files: &Files,
    mut source: Source,
    manager: Manager,
    standing: Standing,
) -> Lock {
    let contents = files.parse_once(&source, || parse_contents(&source));
    // An unreadable lockfile is a finding, and does not make the run fail.
    source.failure = None;
    Lock::new(source, contents, manager, standing)
}

fn parse_contents(source: &Source) -> Contents {
    if let Some(failure) = &source.failure {
        let error = SyntaxError::new(Span::default(), failure.to_string(), "make it readable");
        return Contents::Unreadable(error.into());
    }
    match lockfile::read(source.file_name(), &source.text) {
        Ok(graph) => Contents::Read(graph.into()),
        Err(unreadable) => Contents::Unreadable(unreadable),
    }
}

/// The committed lockfiles in `folder` that `manager` does not read, with the tool that writes each.
pub(super) fn other_lockfiles(
    files: &Files,
    folder: &Path,
    manager: Manager,
) -> Vec<(PathBuf, Tool)> {
    let mut found = Vec::new();
    // Both Yarns use one file name, so only one of them is checked.
    for tool in Tool::ALL.into_iter().filter(|&tool| tool != Tool::YarnBerry) {
        let paths = tool.profile().lockfiles.iter().map(|name| folder.join(name));
        let mut others = paths.filter(|path| is_other_lockfile(files, path, manager));
        found.extend(others.next().map(|path| (path, tool)));
    }
    found.sort_by(|(a, _), (b, _)| a.cmp(b));
    found
}

fn is_other_lockfile(files: &Files, path: &Path, manager: Manager) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let is_own_name = manager.profile().lockfiles.contains(&name);
    let is_wanted = match name {
        // Under another manager, a shrinkwrap is there to be published.
        SHRINKWRAP => is_own_name && manager.lacks(Feature::Shrinkwrap),
        _ => !is_own_name,
    };
    is_wanted && files.exists(path) && !is_written_by_bun(files, path) && !files.is_gitignored(path)
}

/// Bun can write a yarn.lock beside its own lockfile, and says so in the header.
fn is_written_by_bun(files: &Files, path: &Path) -> bool {
    path.ends_with(YARN_LOCK)
        && files
            .read_head(path)
            .is_some_and(|head| head.lines().any(|line| line.starts_with("# bun ./bun.lock")))
}

/// Projects of any manager use Deno to run code or to publish to JSR.
pub(super) fn is_secondary(files: &Files, folder: &Path, tool: Tool) -> bool {
    tool == Tool::Deno && DENO_MANIFESTS.iter().any(|name| files.exists(&folder.join(name)))
}
