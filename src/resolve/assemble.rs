//! Joins the documents that several threads read into one workspace, and indexes it.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashMapExt};
use indexmap::IndexSet;
use rayon::prelude::*;

use super::{catalogs, overrides};
use crate::files::{Files, Gitignores};
use crate::manager::{Feature, Manager};
use crate::manifest::{Batch, RequestTexts};
use crate::specifier::{Form, Registry, SiblingTarget, Specifier, name_fault};
use crate::workspace::{
    Document, DocumentId, EntryId, Field, NameId, NamedEntry, Nesting, Request, RequestId, Role,
    Settings, SiblingRisks, Workspace, WorkspaceIndex,
};

type Names = IndexSet<Box<str>, RandomState>;

pub fn assemble(
    files: &Files,
    root: PathBuf,
    manager: Manager,
    settings: Settings,
    mut documents: Vec<Document>,
    batches: Vec<Batch>,
) -> Workspace {
    let mut texts = RequestTexts::default();
    let mut ids_by_batch: Vec<Vec<RequestId>> = Vec::new();
    for batch in batches {
        ids_by_batch.push(batch.requests.iter().map(|(name, text)| texts.id(name, text)).collect());
    }
    let ((requests, names), siblings) = rayon::join(
        || parse_requests(&texts, manager, &settings),
        || index_siblings(&documents, manager, &settings),
    );
    let name_ids: Vec<NameId> = requests.iter().map(|request| request.name_id).collect();
    documents.par_iter_mut().enumerate().for_each(|(index, document)| {
        document.id = DocumentId::new(index);
        renumber(document, &ids_by_batch[document.batch], &name_ids);
    });
    let mut workspace = Workspace {
        knows_all_members: !settings.members_are_guessed
            && !settings.may_have_more_members
            && documents.iter().all(|document| document.fatal_defect().is_none()),
        nesting: Nesting { top: root.clone(), outer_declaration: None },
        root,
        manager,
        settings,
        documents,
        locks: Vec::new(),
        requests,
        index: WorkspaceIndex { names, siblings, ..WorkspaceIndex::default() },
        files: files.clone(),
        gitignores: Gitignores::default(),
    };
    catalogs::build_index(&mut workspace);
    overrides::build_index(&mut workspace);
    find_siblings_of_requests(&mut workspace);
    workspace
}

fn parse_requests(
    texts: &RequestTexts,
    manager: Manager,
    settings: &Settings,
) -> (Vec<Request>, Names) {
    // Many names share one specifier, which is parsed once.
    let mut distinct: IndexSet<&str, RandomState> = IndexSet::default();
    let pairs: Vec<(&str, usize)> =
        texts.iter().map(|(name, text)| (name, distinct.insert_full(text).0)).collect();
    let distinct = Vec::from_iter(distinct);
    let ((name_ids, names), specifiers): (_, Vec<Arc<Specifier>>) = rayon::join(
        || number_names(&pairs),
        || {
            distinct
                .par_iter()
                .map(|text| parse_specifier(text, manager, settings).into())
                .collect()
        },
    );
    let requests =
        pairs.into_par_iter().zip(name_ids).map(|((name, specifier), name_id)| Request {
            name: name.into(),
            name_id,
            name_fault: name_fault(name),
            specifier: Arc::clone(&specifiers[specifier]),
            is_overridden_somewhere: false,
            sibling: None,
            sibling_risks: SiblingRisks::default(),
        });
    (requests.collect(), names)
}

fn number_names(pairs: &[(&str, usize)]) -> (Vec<NameId>, Names) {
    let mut names = Names::with_capacity_and_hasher(pairs.len(), RandomState::default());
    let mut ids = Vec::with_capacity(pairs.len());
    for &(name, _) in pairs {
        let (index, _) = names.insert_full(name.into());
        ids.push(NameId::new(index));
    }
    (ids, names)
}

fn parse_specifier(text: &str, manager: Manager, settings: &Settings) -> Specifier {
    let specifier = Specifier::parse_in(text, manager.dialect());
    if matches!(specifier.form, Form::Other)
        && specifier.protocol().is_some_and(|prefix| settings.registry_prefixes.contains(prefix))
    {
        return Specifier::parse_as_named_registry(text, manager.dialect());
    }
    specifier
}

/// Replaces the ids of one batch with those of the workspace, and sorts the entries by name.
fn renumber(document: &mut Document, request_ids: &[RequestId], name_ids: &[NameId]) {
    document.by_name.reserve_exact(document.entries.len());
    for (index, entry) in document.entries.iter_mut().enumerate() {
        entry.request = request_ids[entry.request.index()];
        document
            .by_name
            .push(NamedEntry::new(name_ids[entry.request.index()], EntryId::new(index)));
    }
    document.by_name.sort_unstable();
    document.repeats_a_name = !document.by_name.is_sorted_by(|a, b| a.name() < b.name());
}

fn index_siblings(
    documents: &[Document],
    manager: Manager,
    settings: &Settings,
) -> HashMap<Box<str>, Vec<DocumentId>> {
    let mut siblings: HashMap<Box<str>, Vec<DocumentId>> = HashMap::with_capacity(documents.len());
    for (index, document) in documents.iter().enumerate() {
        if let Some(name) = linkable_name(document, manager, settings) {
            siblings.entry(name.into()).or_default().push(DocumentId::new(index));
        }
    }
    siblings
}

fn linkable_name<'d>(
    document: &'d Document,
    manager: Manager,
    settings: &Settings,
) -> Option<&'d str> {
    match document.role {
        Role::Root
            if manager.has(Feature::RootIsSibling)
                && (settings.is_declared || manager.has(Feature::LinksRanges)) =>
        {
            document.package_name()
        }
        Role::Root | Role::Settings | Role::Lockfile => None,
        Role::Member if !document.is_complete() => document.package_name(),
        Role::Member
            if document.package.version_span.is_none()
                && manager.lacks(Feature::VersionlessMembers) =>
        {
            None
        }
        Role::Member
            if document.package.name.is_none() && manager.has(Feature::NamelessMemberByFolder) =>
        {
            document.source.folder().file_name()?.to_str()
        }
        Role::Member => document.package_name(),
    }
}

fn find_siblings_of_requests(workspace: &mut Workspace) {
    let Workspace { manager, settings, documents, requests, index, .. } = workspace;
    let always_links = settings.rush.is_none()
        && settings.links_ranges.unwrap_or(manager.has_by_default(Feature::LinksRanges));
    requests.par_iter_mut().for_each(|request| {
        let candidates = index.siblings.get(request.target());
        let sibling = candidates.and_then(|ids| best_match(ids, documents, &request.specifier));
        request.sibling = sibling.map(|sibling| sibling.id);
        request.sibling_risks = sibling_risks(&request.specifier, sibling, always_links);
    });
}

/// Where members may share a name, the one whose version fits is linked, or else the last.
fn best_match<'d>(
    ids: &[DocumentId],
    documents: &'d [Document],
    specifier: &Specifier,
) -> Option<&'d Document> {
    // A deno.json describes a package on JSR, and a package.json one on npm's registry.
    let wants_jsr = matches!(specifier.form, Form::Alias(Registry::Jsr));
    let mut last = None;
    for candidate in ids.iter().map(|id| &documents[id.index()]) {
        if candidate.is_deno_json() != wants_jsr {
            continue;
        }
        if accepts(specifier, candidate) {
            return Some(candidate);
        }
        last = Some(candidate);
    }
    last
}

/// With `always_links`, the manager links any range that fits.
fn sibling_risks(
    specifier: &Specifier,
    sibling: Option<&Document>,
    always_links: bool,
) -> SiblingRisks {
    let is_explicit = match specifier.form {
        Form::Plain => false,
        Form::Workspace(SiblingTarget::Bare | SiblingTarget::Current(_) | SiblingTarget::Range) => {
            true
        }
        // Where a path or a catalog leads depends on the user.
        _ => {
            return SiblingRisks {
                unlinked_sibling: true,
                private_sibling: true,
                sibling_with_peers: true,
            };
        }
    };
    let Some(sibling) = sibling else {
        return SiblingRisks::default();
    };
    let links_by_range =
        always_links && !sibling.package.is_lerna_only && accepts(specifier, sibling);
    SiblingRisks {
        unlinked_sibling: !is_explicit && !links_by_range,
        private_sibling: sibling.package.is_private,
        sibling_with_peers: sibling.sections.iter().any(|section| section.field == Field::Peer),
    }
}

fn accepts(specifier: &Specifier, sibling: &Document) -> bool {
    match (specifier.range(), &sibling.package.version) {
        (Some(range), Some(version)) => range.contains(version),
        _ => false,
    }
}
