//! What the server knows: the open files, an analysis for each folder, and what it has published.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use foldhash::HashMap;
use gen_lsp_types::{Diagnostic, PublishDiagnosticsParams, Uri};

use super::analysis::{Analysis, Found, Run};
use super::buffers::{Buffer, Buffers};
use super::diagnostics::Diagnostics;
use crate::discover::{Target, is_linted_by_name};
use crate::workspace::Scope;

#[derive(Default)]
pub(super) struct State {
    pub buffers: Buffers,
    folders: Vec<Analysis>,
    strays: Vec<Analysis>,
    published: HashMap<PathBuf, (Uri, Diagnostics)>,
    /// The files that were edited, which get diagnostics even if those are the same as before.
    awaiting: BTreeSet<PathBuf>,
    /// Some change has not been published yet.
    pub has_news: bool,
    /// Freed after the new findings are published.
    pub outdated_runs: Vec<Run>,
}

impl State {
    pub fn add_folder(&mut self, folder: PathBuf) {
        self.remove_folder(&folder);
        self.folders.push(Analysis::new(folder.clone(), &folder));
    }

    pub fn remove_folder(&mut self, folder: &Path) {
        self.folders.retain(|analysis| analysis.target != folder);
        self.has_news = true;
    }

    /// The buffer at `path` was opened or edited, or is about to be closed.
    pub fn note_edit(&mut self, path: &Path) {
        let paths = self.buffers.get(path).into_iter().flat_map(Buffer::paths);
        Vec::from_iter(paths.map(Path::to_owned)).iter().for_each(|path| self.note_change(path));
        self.awaiting.extend(is_linted_by_name(path).then(|| path.to_owned()));
    }

    pub fn note_change(&mut self, path: &Path) {
        self.folders
            .iter_mut()
            .chain(&mut self.strays)
            .for_each(|analysis| analysis.note_change(path));
        self.has_news = true;
    }

    /// `path` is in node_modules, where only a shared config matters.
    pub fn note_install(&mut self, path: &Path) {
        for analysis in self.folders.iter_mut().chain(&mut self.strays) {
            analysis.note_install(path);
            self.has_news |= analysis.is_outdated;
        }
    }

    pub fn note_any_change(&mut self) {
        self.folders
            .iter_mut()
            .chain(&mut self.strays)
            .for_each(|analysis| analysis.is_outdated = true);
        self.has_news = true;
    }

    /// Brings every analysis up to date.
    pub fn lint(&mut self) {
        let Self { buffers, folders, strays, outdated_runs, .. } = self;
        outdated_runs.clear();
        for analysis in folders.iter_mut().filter(|analysis| analysis.is_outdated) {
            outdated_runs.extend(analysis.update(buffers));
        }
        let mut earlier = std::mem::take(strays);
        for buffer in buffers.all() {
            let path = &buffer.source.path;
            if needs_own_analysis(buffer, folders.iter().chain(&*strays)) {
                let known = earlier.extract_if(.., |stray| stray.target == *path).next();
                let mut stray =
                    known.unwrap_or_else(|| Analysis::new(path.clone(), buffer.source.folder()));
                if stray.is_outdated {
                    outdated_runs.extend(stray.update(buffers));
                }
                strays.push(stray);
            }
        }
    }

    /// Where it is selected, if it is anywhere.
    pub fn find(&self, buffer: &Buffer) -> Option<Found<'_>> {
        let all =
            self.folders.iter().chain(&self.strays).filter_map(|analysis| analysis.find(buffer));
        all.min_by_key(|found| !found.document.is_selected())
    }

    /// The diagnostics of every analysis, file by file.
    fn current(&self) -> HashMap<PathBuf, (Uri, Diagnostics)> {
        let mut current: HashMap<PathBuf, (Uri, Diagnostics)> = HashMap::default();
        current.reserve(self.published.len());
        for (path, found) in
            self.folders.iter().chain(&self.strays).flat_map(|analysis| &analysis.diagnostics)
        {
            let path = self.buffers.get(path).map_or(path, |buffer| &buffer.source.path);
            // Two folders may hold the same workspace.
            if let Some((_, known)) = current.get_mut(path) {
                let new = found.iter().filter(|diagnostic| !known.contains(diagnostic));
                *known = known.iter().chain(new).cloned().collect();
            } else {
                current.insert(path.clone(), (self.buffers.uri(path), found.clone()));
            }
        }
        current
    }

    /// The diagnostics that have not been sent to the client yet.
    pub fn take_news(&mut self) -> Vec<PublishDiagnosticsParams> {
        let mut current = self.current();
        let awaiting = std::mem::take(&mut self.awaiting);
        for path in awaiting.iter().filter(|path| self.buffers.get(path).is_some()) {
            current.entry(path.clone()).or_insert_with(|| (self.buffers.uri(path), [].into()));
        }
        let mut all = Vec::new();
        for (path, (uri, _)) in &self.published {
            if current.get(path).is_none_or(|(now, _)| now != uri) {
                all.push(self.news(path, uri, &[]));
            }
        }
        for (path, now) in &current {
            if awaiting.contains(path) || self.published.get(path) != Some(now) {
                all.push(self.news(path, &now.0, &now.1));
            }
        }
        // Empty lists are sent first, because the client may treat an old and a new spelling of a
        // URI as one file.
        all.sort_by_cached_key(|params| (!params.diagnostics.is_empty(), params.uri.to_string()));
        current.retain(|_, (_, diagnostics)| !diagnostics.is_empty());
        self.published = current;
        self.has_news = false;
        all
    }

    fn news(&self, path: &Path, uri: &Uri, diagnostics: &[Diagnostic]) -> PublishDiagnosticsParams {
        PublishDiagnosticsParams {
            uri: uri.clone(),
            version: self.buffers.get(path).map(|buffer| buffer.version),
            diagnostics: diagnostics.to_vec(),
        }
    }

    pub fn published_for(&self, buffer: &Buffer) -> &[Diagnostic] {
        self.published.get(&buffer.source.path).map_or(&[], |(_, diagnostics)| diagnostics)
    }
}

/// An open file gets what naming it on the command line would give, unless a run already has that.
fn needs_own_analysis<'a>(buffer: &Buffer, mut others: impl Iterator<Item = &'a Analysis>) -> bool {
    let path = &buffer.source.path;

    is_linted_by_name(path)
        && !path.iter().any(|part| part == "node_modules")
        && !others.any(|analysis| covers(analysis, buffer))
}

fn covers(analysis: &Analysis, buffer: &Buffer) -> bool {
    if let Some(found) = analysis.find(buffer) {
        return found.document.scope != Scope::Context;
    }
    let Some(run) = &analysis.run else { return false };
    // A file that is not a manifest, such as a config, is covered with its folder.
    let is_manifest = matches!(Target::new(&run.files, &buffer.source.path), Ok(Target::File(_)));
    !is_manifest
        && run.session.workspaces().any(|workspace| workspace.root == buffer.source.folder())
}
