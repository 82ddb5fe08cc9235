//! One lockfile beside the manifests that it is for, and the differences between them.

use foldhash::HashSet;
use rayon::prelude::*;

use crate::lockfile::{Importer, Lockfile};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Link, Lock, Workspace};

/// What a difference does to the frozen install, the mildest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The frozen install passes, and the next ordinary one rewrites the file.
    Rewritten,
    /// The install passes, but takes some package from outside the lockfile.
    Unlocked,
    /// The install passes, but leaves some package out.
    NotInstalled,
    /// What is locked does not fit, and the files do not tell whether the install will notice.
    Unreliable,
    Fails,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// At a dependency, given by [`Dependency::indices`].
    Dependency((usize, usize)),
    /// At a span in the workspace's document of that index.
    Document(usize, Span),
    Lockfile(Span),
}

#[derive(Debug)]
pub struct Difference {
    /// An index into the workspace's `locks`.
    pub lock: usize,
    pub place: Place,
    pub verdict: Verdict,
    /// The package that it is about, if any.
    pub name: Option<Box<str>>,
    /// A clause, such as "the lockfile has `^1.0.0` for `a`".
    pub cause: String,
}

impl Difference {
    /// The file that it stands in.
    pub fn document<'w>(&self, workspace: &'w Workspace) -> &'w Document {
        match self.place {
            Place::Dependency((index, _)) | Place::Document(index, _) => {
                &workspace.documents[index]
            }
            Place::Lockfile(_) => &workspace.locks[self.lock].document,
        }
    }
}

pub(super) struct Comparison<'w> {
    pub workspace: &'w Workspace,
    pub lockfile: Lockfile<'w>,
    pub lock: &'w Lock,
    index: usize,
}

/// A manifest, and the lockfile's record of it.
pub(super) type Pair<'w> = (&'w Document, Option<&'w Importer>);

impl<'w> Comparison<'w> {
    pub fn new(workspace: &'w Workspace, index: usize, lockfile: Lockfile<'w>) -> Self {
        Self { workspace, lockfile, lock: &workspace.locks[index], index }
    }

    /// The files that this lockfile is for. A member's own is for that member alone.
    pub fn documents(&self) -> impl Iterator<Item = &'w Document> + use<'w> {
        let (index, documents) = (self.index, self.workspace.documents_near(self.lock));
        documents.iter().filter(move |document| document.lock == Some(index))
    }

    pub fn pair(&self, manifest: &'w Document) -> Pair<'w> {
        (manifest, self.lockfile.importer(&self.workspace.importer_key(self.lock, manifest)))
    }

    /// What `compare` finds in each manifest that could be read.
    pub fn in_each_manifest(
        &self,
        compare: impl Fn(Pair<'w>) -> Vec<Difference> + Sync,
    ) -> Vec<Difference> {
        let manifests: Vec<&Document> = self
            .documents()
            .filter(|document| document.is_manifest() && document.is_complete())
            .collect();
        manifests.into_par_iter().flat_map_iter(|manifest| compare(self.pair(manifest))).collect()
    }

    /// The importers that no member stands behind any more.
    pub fn former_members(&self, verdict: Verdict) -> Vec<Difference> {
        let manifests = || self.documents().filter(|document| document.is_manifest());
        if !self.workspace.knows_all_members || self.workspace.settings.has_linked_members {
            return Vec::new();
        }
        let present: HashSet<String> =
            manifests().map(|document| self.workspace.importer_key(self.lock, document)).collect();
        let gone = self.lockfile.importers.iter().filter(|importer| {
            !matches!(&*importer.folder, "" | ".") && !present.contains(&*importer.folder)
        });
        let report = |importer: &Importer| {
            let cause = format!("the lockfile still has the member {}", quoted(&importer.folder));
            self.in_lockfile(importer.span, verdict, Some(&importer.folder), cause)
        };
        gone.map(report).collect()
    }

    /// `None` where its specifier has an error of its own, which is then the one cause.
    pub fn at(
        &self,
        dependency: Dependency,
        verdict: Verdict,
        cause: String,
    ) -> Option<Difference> {
        let is_broken = matches!(dependency.resolved().form(), Form::Invalid(_) | Form::Catalog(_))
            || dependency.is_placeholder();
        (!is_broken).then(|| {
            self.difference(
                Place::Dependency(dependency.indices()),
                verdict,
                Some(dependency.name()),
                cause,
            )
        })
    }

    pub fn in_document(
        &self,
        document: &Document,
        span: Span,
        verdict: Verdict,
        name: Option<&str>,
        cause: String,
    ) -> Difference {
        let index = self.workspace.documents.element_offset(document).unwrap_or_default();
        self.difference(Place::Document(index, span), verdict, name, cause)
    }

    pub fn in_lockfile(
        &self,
        span: Span,
        verdict: Verdict,
        name: Option<&str>,
        cause: String,
    ) -> Difference {
        self.difference(Place::Lockfile(span), verdict, name, cause)
    }

    /// The difference, if the lockfile links a sibling that the dependency's range no longer takes
    /// in.
    pub fn left_sibling(&self, dependency: Dependency, verdict: Verdict) -> Option<Difference> {
        let name = quoted(
            dependency
                .link()
                .filter(|(link, _)| *link == Link::Missed)
                .map(|_| dependency.name())?,
        );
        self.at(
            dependency,
            verdict,
            format!("the lockfile links {name}, whose version has left this range"),
        )
    }

    /// The difference for a member that the lockfile lacks, or has under another name.
    pub fn unknown_member(&self, (manifest, importer): Pair, verdict: Verdict) -> Difference {
        let cause = match importer
            .and_then(|importer| importer.name.as_deref())
            .filter(|&name| Some(name) != manifest.package_name())
        {
            Some(former) => format!("the lockfile has this package as {}", quoted(former)),
            None => "the lockfile does not have this member".to_owned(),
        };
        let span = manifest.package.name.as_ref().map(|name| name.span).unwrap_or_default();
        self.in_document(manifest, span, verdict, None, cause)
    }

    fn difference(
        &self,
        place: Place,
        verdict: Verdict,
        name: Option<&str>,
        cause: String,
    ) -> Difference {
        Difference { lock: self.index, place, verdict, name: name.map(Into::into), cause }
    }
}
