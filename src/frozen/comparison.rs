//! One lockfile together with the files that it is for.

use foldhash::HashSet;
use rayon::prelude::*;

use super::problem::{Anchor, Cause, Problem, Verdict};
use super::{cause, skip};
use crate::lockfile::{Importer, LockFormat, Lockfile};
use crate::manager::{Answer, Feature, Manager, Tool};
use crate::resolve::{self, Link, links};
use crate::span::Span;
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Field, Lock, Workspace};

pub(super) struct Comparison<'w> {
    pub workspace: &'w Workspace,
    pub lock: &'w Lock,
    pub lockfile: Lockfile<'w>,
    /// The releases that may run the install.
    pub manager: Manager,
    /// The files that the lockfile is for. A member's own lockfile is for that member alone.
    pub documents: Vec<&'w Document>,
}

impl<'w> Comparison<'w> {
    pub fn new(
        workspace: &'w Workspace,
        lock: &'w Lock,
        lockfile: Lockfile<'w>,
        documents: Vec<&'w Document>,
    ) -> Self {
        let manager = likely_releases(workspace, lockfile);
        Self { workspace, lock, lockfile, manager, documents }
    }

    pub fn manifests(&self) -> impl Iterator<Item = &'w Document> {
        self.documents.iter().copied().filter(|document| document.is_manifest())
    }

    /// The lockfile's record of a manifest.
    pub fn importer(&self, manifest: &Document) -> Option<&'w Importer> {
        self.lockfile.importer(&self.workspace.importer_key(self.lock, manifest))
    }

    /// A manifest's entries in the four dependency fields.
    pub fn declared(
        &self,
        manifest: &'w Document,
    ) -> impl Iterator<Item = Dependency<'w>> + use<'w> {
        let entries = self.workspace.dependencies_of(manifest);
        entries.filter(|dependency| Field::OF_PACKAGES.contains(&dependency.field()))
    }

    /// Runs `compare` on each manifest that could be read, in parallel.
    pub fn in_each_manifest(
        &self,
        compare: impl Fn(&'w Document) -> Vec<Problem> + Sync,
    ) -> Vec<Problem> {
        let manifests = self.documents.par_iter().filter(|document| document.is_manifest());
        let problems = manifests.flat_map_iter(|manifest| {
            if manifest.is_complete() {
                compare(manifest)
            } else {
                vec![Problem::skipped(skip::broken_manifest(&manifest.source.name))]
            }
        });
        problems.collect()
    }

    /// A problem for each importer that is no longer a member.
    pub fn former_members(&self, verdict: Verdict) -> Vec<Problem> {
        let workspace = self.workspace;
        let present: HashSet<String> =
            self.manifests().map(|manifest| workspace.importer_key(self.lock, manifest)).collect();
        let mut problems = Vec::new();
        for importer in &self.lockfile.importers {
            if importer.folder.is_empty() || present.contains(&*importer.folder) {
                continue;
            }
            if !workspace.knows_all_members || workspace.settings.has_linked_members {
                return vec![Problem::skipped(skip::uncertain_members())];
            }
            let cause = cause::former_member(&importer.folder);
            problems
                .push(Problem::in_lockfile(importer.span, verdict, cause).named(&importer.folder));
        }
        problems
    }

    /// The problem of a member that the lockfile lacks, or has under another name.
    pub fn unknown_member(&self, manifest: &Document, verdict: Verdict) -> Problem {
        if self.workspace.settings.has_linked_members {
            return Problem::skipped(skip::uncertain_members());
        }
        let cause = match self.importer(manifest).and_then(|importer| importer.name.as_deref()) {
            Some(former) if Some(former) != manifest.package_name() => {
                cause::renamed_member(former)
            }
            _ => cause::new_member(),
        };
        let span = manifest.package.name.as_ref().map(|name| name.span).unwrap_or_default();
        self.in_document(manifest, span, verdict, cause)
    }

    /// A problem at a dependency. If its specifier has an error of its own, that is the one cause.
    pub fn at(&self, dependency: Dependency, verdict: Verdict, cause: Cause) -> Problem {
        let name = dependency.name();
        if matches!(resolve::definition(dependency).form(), Form::Invalid(_) | Form::Catalog(_)) {
            return Problem::about_file(Verdict::Blocked, skip::broken_specifier(name));
        }
        Problem { place: Anchor::Dependency(dependency.id()), verdict, name: None, cause }
            .named(name)
    }

    pub fn in_document(
        &self,
        document: &Document,
        span: Span,
        verdict: Verdict,
        cause: Cause,
    ) -> Problem {
        debug_assert!(std::ptr::eq(&self.workspace[document.id], document));
        Problem { place: Anchor::Document(document.id, span), verdict, name: None, cause }
    }

    /// The problem of a dependency that is locked as a link, if the sibling's version has left its
    /// range.
    pub fn left_sibling(&self, dependency: Dependency, verdict: Verdict) -> Option<Problem> {
        let (Link::Missed, _) = links::outcome(dependency)? else {
            return None;
        };
        Some(self.at(dependency, verdict, cause::sibling_left_range(dependency.name())))
    }

    /// Like `unless`, for a difference that a tolerant release still writes on its next install.
    pub fn or_rewritten(&self, tolerance: Feature, problem: Problem) -> Option<Problem> {
        if problem.verdict.fails() && self.manager.has(tolerance) {
            return Some(Problem { verdict: Verdict::Rewritten, ..problem });
        }
        self.unless(tolerance, problem)
    }

    /// Keeps a failure if this release lacks `tolerance`, and drops it if the release has that.
    pub fn unless(&self, tolerance: Feature, problem: Problem) -> Option<Problem> {
        if problem.verdict <= Verdict::Skipped {
            return Some(problem);
        }
        match self.manager.answer(tolerance) {
            Answer::Yes => None,
            Answer::No => Some(problem),
            Answer::Unknown => Some(Problem {
                verdict: Verdict::Skipped,
                cause: skip::depends_on_release(&problem.cause),
                ..problem
            }),
        }
    }
}

/// Narrows the workspace's manager with what its settings and the lockfile show.
fn likely_releases(workspace: &Workspace, lockfile: Lockfile) -> Manager {
    let manager = workspace.manager;
    let is_bun_unpinned = lockfile.format == LockFormat::Bun
        && manager.answer(Feature::LockfileFormat2) == Answer::Unknown;
    let (tool, releases) = match &workspace.settings.yarn.release {
        Some(release) => (Tool::YarnBerry, release.to_string()),
        // Bun 1.3.2 and later add `configVersion` to any lockfile that they write.
        None if is_bun_unpinned && !lockfile.settings.has_config_version => {
            (Tool::Bun, "<1.3.2".to_owned())
        }
        None if is_bun_unpinned && lockfile.version.is_some_and(|it| it.major >= 2) => {
            (Tool::Bun, ">=1.4".to_owned())
        }
        None => return manager,
    };
    Manager::new(tool, releases.parse().ok().as_ref())
}
