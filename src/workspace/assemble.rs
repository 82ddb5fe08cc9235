//! Joins the documents that several threads read into one workspace.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashMapExt};
use indexmap::IndexSet;
use rayon::prelude::*;

use super::nesting::Nesting;
use super::overriding::OverriddenNames;
use super::read::Batch;
use super::request::{NameId, NamedEntry, Names, Pairs, Request, SiblingRisks, narrow};
use super::{Document, Field, Role, Settings, Workspace};
use crate::files::Files;
use crate::manager::{Feature, Manager};
use crate::specifier::{Form, Registry, SiblingTarget, Specifier, name_fault};

impl Workspace {
    pub(super) fn assemble(
        files: &Files,
        root: PathBuf,
        manager: Manager,
        settings: Settings,
        mut documents: Vec<Document>,
        batches: Vec<Batch>,
    ) -> Self {
        let mut pairs = Pairs::default();
        let merge = |batch: Batch| {
            batch.pairs.iter().map(|[name, text]| pairs.number(name, text)).collect()
        };
        let numbers: Vec<Vec<u32>> = batches.into_iter().map(merge).collect();
        let ((mut requests, names), siblings) = rayon::join(
            || parse_requests(pairs, manager, &settings),
            || index_siblings(&documents, manager, &settings),
        );
        let name_ids: Vec<NameId> = requests.iter().map(|request| request.name_id).collect();
        documents
            .par_iter_mut()
            .for_each(|document| renumber(document, &numbers[document.batch], &name_ids));

        let overridden = OverriddenNames::new(
            documents.iter().take_while(|document| document.role != Role::Member),
        );
        let links_by_default = manager.has_by_default(Feature::LinksRanges);
        let always_links = !settings.is_rush && settings.links_ranges.unwrap_or(links_by_default);
        requests.par_iter_mut().for_each(|request| {
            request.is_overridden_somewhere = overridden.keys_for(&request.name).next().is_some();
            request.sibling = siblings
                .get(request.target())
                .and_then(|bearers| best_match(bearers, &documents, &request.specifier));
            request.sibling_risks = sibling_risks(request, &documents, always_links);
        });
        let knows_all_members = !settings.members_are_guessed
            && !settings.may_have_more_members
            && documents.iter().all(|document| document.fatal_defect().is_none());
        Self {
            knows_all_members,
            nesting: Nesting { top: root.clone(), outer_declaration: None },
            root,
            manager,
            settings,
            documents,
            requests,
            files: files.clone(),
            names,
            siblings,
            catalogs: OnceLock::new(),
            catalog_users: OnceLock::new(),
            overrides: OnceLock::new(),
            gets_installed: OnceLock::new(),
            gitignores: Default::default(),
            suggestions: OnceLock::new(),
            locks: Vec::new(),
        }
    }
}

fn parse_requests(pairs: Pairs, manager: Manager, settings: &Settings) -> (Vec<Request>, Names) {
    let dialect = manager.dialect();
    let is_registry = |prefix: &str| settings.registry_prefixes.contains(prefix);
    let parse = |text: &str| match Specifier::parse_in(text, dialect) {
        other if matches!(other.form, Form::Other) && other.protocol().is_some_and(is_registry) => {
            Specifier::parse_as_named_registry(text, dialect)
        }
        specifier => specifier,
    };
    let mut texts: IndexSet<&str, RandomState> = IndexSet::default();
    let numbered: Vec<(&str, usize)> =
        pairs.iter().map(|[name, text]| (name, texts.insert_full(text).0)).collect();
    let index_names = || {
        let mut names = Names::with_capacity_and_hasher(numbered.len(), RandomState::default());
        let ids =
            numbered.iter().map(|&(name, _)| NameId(narrow(names.insert_full(name.into()).0)));
        (ids.collect::<Vec<_>>(), names)
    };
    let parse_all =
        || Vec::from_iter(texts).par_iter().map(|text| Arc::new(parse(text))).collect::<Vec<_>>();
    let ((ids, names), specifiers) = rayon::join(index_names, parse_all);
    let requests = numbered.into_par_iter().zip(ids).map(|((name, text), name_id)| Request {
        name_id,
        name_fault: name_fault(name),
        name: name.into(),
        specifier: Arc::clone(&specifiers[text]),
        is_overridden_somewhere: false,
        sibling: None,
        sibling_risks: SiblingRisks::default(),
    });
    (requests.collect(), names)
}

/// Swaps a thread's own numbers for the workspace's, and indexes the entries by name.
fn renumber(document: &mut Document, numbers: &[u32], names: &[NameId]) {
    let named = document.entries.iter_mut().enumerate().map(|(index, entry)| {
        entry.request = numbers[entry.request as usize];
        NamedEntry::new(names[entry.request as usize], index)
    });
    document.by_name = named.collect();
    document.by_name.sort_unstable();
    document.repeats_a_name = !document.by_name.is_sorted_by(|a, b| a.name() < b.name());
}

fn index_siblings(
    documents: &[Document],
    manager: Manager,
    settings: &Settings,
) -> HashMap<Box<str>, Vec<usize>> {
    let mut siblings: HashMap<Box<str>, Vec<usize>> = HashMap::with_capacity(documents.len());
    for (index, document) in documents.iter().enumerate() {
        let folder_name = || document.source.folder().file_name()?.to_str();
        let is_skipped =
            manager.lacks(Feature::VersionlessMembers) && document.package.version_span.is_none();
        let name = match document.role {
            Role::Root
                if manager.has(Feature::RootIsSibling)
                    && (settings.is_declared || manager.has(Feature::LinksRanges)) =>
            {
                document.package_name()
            }
            Role::Root | Role::Settings | Role::Lockfile => None,
            Role::Member if !document.is_complete() => document.package_name(),
            Role::Member if is_skipped => None,
            Role::Member if manager.has(Feature::NamelessMemberByFolder) => {
                document.package_name().or_else(folder_name)
            }
            Role::Member => document.package_name(),
        };
        if let Some(name) = name {
            siblings.entry(name.into()).or_default().push(index);
        }
    }
    siblings
}

/// Where members may share a name, the one whose version fits is linked.
fn best_match(bearers: &[usize], documents: &[Document], specifier: &Specifier) -> Option<usize> {
    // A deno.json stands for a package on JSR, and a package.json for one on npm's registry.
    let wants_jsr = matches!(specifier.form, Form::Alias(Registry::Jsr));
    let mut candidates =
        bearers.iter().copied().filter(|&index| documents[index].is_deno_json() == wants_jsr);
    let fits = |index: &usize| {
        let version = documents[*index].package.version.as_ref();
        specifier.range().zip(version).is_some_and(|(range, version)| range.contains(version))
    };
    candidates.clone().find(fits).or_else(|| candidates.next_back())
}

/// What the uses of a request need to be checked for. With `always_links`, the manager links any
/// range that fits.
fn sibling_risks(request: &Request, documents: &[Document], always_links: bool) -> SiblingRisks {
    let (specifier, sibling) = (&request.specifier, request.sibling.map(|index| &documents[index]));
    let is_explicit = match specifier.form {
        Form::Plain => false,
        Form::Workspace(SiblingTarget::Bare | SiblingTarget::Current(_) | SiblingTarget::Range) => {
            true
        }
        // Where a path or a catalog leads depends on who asks.
        _ => {
            return SiblingRisks {
                unlinked_sibling: true,
                private_sibling: true,
                sibling_with_peers: true,
            };
        }
    };
    let Some(Document { package, sections, .. }) = sibling else { return SiblingRisks::default() };
    let fits = specifier
        .range()
        .zip(package.version.as_ref())
        .is_some_and(|(range, version)| range.contains(version));
    SiblingRisks {
        unlinked_sibling: !(is_explicit || (fits && always_links && !package.is_lerna_only)),
        private_sibling: package.is_private,
        sibling_with_peers: sections.iter().any(|section| section.field == Field::Peer),
    }
}
