//! Joins the documents that several threads read into one workspace.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashMapExt, HashSet};
use indexmap::IndexSet;
use rayon::prelude::*;

use super::read::Batch;
use super::request::{NameId, NamedEntry, Names, Pairs, Request, narrow};
use super::surroundings::Surroundings;
use super::{Document, Manager, Role, Settings, Tool, Workspace};
use crate::specifier::{Specifier, name_fault};

impl Workspace {
    pub(super) fn assemble(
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
        let (mut requests, names) = parse_requests(pairs, manager);
        let name_ids: Vec<NameId> = requests.iter().map(|request| request.name_id).collect();
        documents.par_iter_mut().for_each(|it| renumber(it, &numbers[it.batch], &name_ids));

        let siblings = index_siblings(&documents, manager, &settings);
        let at_root = documents.iter().take_while(|document| document.role != Role::Member);
        let overridden: HashSet<&str> =
            at_root.flat_map(|it| &it.overrides).map(|key| &*key.name).collect();
        requests.par_iter_mut().for_each(|request| {
            request.is_overridden_somewhere = overridden.contains(&*request.name);
            request.sibling = siblings
                .get(request.target())
                .and_then(|bearers| best_match(bearers, &documents, &request.specifier));
        });
        // Deno's members need no package.json.
        let knows_all_members = !settings.members_are_guessed
            && manager.tool != Tool::Deno
            && documents.iter().all(|document| document.fatal_defect().is_none());
        Self {
            knows_all_members,
            surroundings: Surroundings { top: root.clone(), outer_declaration: None },
            root,
            manager,
            settings,
            documents,
            requests,
            names,
            siblings,
            catalogs: OnceLock::new(),
            catalog_users: OnceLock::new(),
            overrides: OnceLock::new(),
            gets_installed: OnceLock::new(),
            gitignores: Default::default(),
            suggestions: OnceLock::new(),
            lockfiles: Default::default(),
        }
    }
}

fn parse_requests(pairs: Pairs, manager: Manager) -> (Vec<Request>, Names) {
    let mut texts: IndexSet<Box<str>, RandomState> = IndexSet::default();
    let numbered: Vec<(Box<str>, usize)> =
        pairs.0.into_iter().map(|(name, text)| (name, texts.insert_full(text).0)).collect();
    let specifiers: Vec<Arc<Specifier>> = Vec::from_iter(texts)
        .par_iter()
        .map(|text| Arc::new(Specifier::parse_in(text, manager.dialect())))
        .collect();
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
        let name = match (document.role, manager.tool) {
            (Role::Root, Tool::YarnBerry) => document.package_name(),
            (Role::Root, Tool::Pnpm) if settings.is_declared => document.package_name(),
            (Role::Member, Tool::Npm) if document.is_complete() => {
                document.package_name().or_else(folder_name)
            }
            (Role::Member, Tool::YarnClassic) if document.is_complete() => {
                document.package.version_span.and(document.package_name())
            }
            (Role::Member, _) => document.package_name(),
            _ => None,
        };
        if let Some(name) = name {
            siblings.entry(name.into()).or_default().push(index);
        }
    }
    siblings
}

/// pnpm lets members share a name, and links the one whose version fits.
fn best_match(bearers: &[usize], documents: &[Document], specifier: &Specifier) -> Option<usize> {
    let fits = |index: &&usize| {
        let version = documents[**index].package.version.as_ref();
        specifier.range().zip(version).is_some_and(|(range, version)| range.contains(version))
    };
    bearers.iter().find(fits).or(bearers.last()).copied()
}
