//! Joins the documents that several threads read into one workspace.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashMapExt};
use indexmap::IndexSet;
use rayon::prelude::*;

use super::overriding::OverriddenNames;
use super::read::Batch;
use super::request::{NameId, NamedEntry, Names, Pairs, Request, narrow};
use super::surroundings::Surroundings;
use super::{Document, Role, Settings, Workspace};
use crate::files::Files;
use crate::manager::{Feature, Manager};
use crate::specifier::{Form, Registry, Specifier, name_fault};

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
        let mut merge = |batch: Batch| {
            batch.pairs.0.into_iter().map(|pair| narrow(pairs.0.insert_full(pair).0)).collect()
        };
        let numbers: Vec<Vec<u32>> = batches.into_iter().map(&mut merge).collect();
        let (mut requests, names) = parse_requests(pairs, manager, &settings);
        let name_ids: Vec<NameId> = requests.iter().map(|request| request.name_id).collect();
        documents.par_iter_mut().for_each(|it| renumber(it, &numbers[it.batch], &name_ids));

        let siblings = index_siblings(&documents, manager, &settings);
        let overridden =
            OverriddenNames::new(documents.iter().take_while(|it| it.role != Role::Member));
        requests.par_iter_mut().for_each(|request| {
            request.is_overridden_somewhere = overridden.keys_for(&request.name).next().is_some();
            request.sibling = siblings
                .get(request.target())
                .and_then(|bearers| best_match(bearers, &documents, &request.specifier));
        });
        let knows_all_members = !settings.members_are_guessed
            && !settings.may_have_more_members
            && documents.iter().all(|document| document.fatal_defect().is_none());
        Self {
            knows_all_members,
            surroundings: Surroundings { top: root.clone(), outer_declaration: None },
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
    let mut texts: IndexSet<Box<str>, RandomState> = IndexSet::default();
    let numbered: Vec<(Box<str>, usize)> =
        pairs.0.into_iter().map(|(name, text)| (name, texts.insert_full(text).0)).collect();
    let specifiers: Vec<Arc<Specifier>> =
        Vec::from_iter(texts).par_iter().map(|text| Arc::new(parse(text))).collect();
    let mut names = Names::with_capacity_and_hasher(numbered.len(), RandomState::default());
    let requests = numbered.into_iter().map(|(name, text)| Request {
        name_id: NameId(narrow(names.insert_full(name.clone()).0)),
        name_fault: name_fault(&name),
        name,
        specifier: Arc::clone(&specifiers[text]),
        is_overridden_somewhere: false,
        sibling: None,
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
        bearers.iter().copied().filter(|&it| documents[it].is_deno_json() == wants_jsr);
    let fits = |index: &usize| {
        let version = documents[*index].package.version.as_ref();
        specifier.range().zip(version).is_some_and(|(range, version)| range.contains(version))
    };
    candidates.clone().find(fits).or_else(|| candidates.next_back())
}
