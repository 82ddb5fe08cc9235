//! Which overrides replace a dependency that a package declares.

use foldhash::HashMap;

use super::{Dependency, Document, Field, NameId, Override, Role, Workspace};
use crate::glob_index::GlobIndex;
use crate::manager::{Feature, Manager};
use crate::semver::Range;
use crate::specifier::{Form, Registry, split_name};

/// The overrides in force, by the name that they set.
pub(super) type OverrideIndex = HashMap<NameId, Candidates>;

/// An index into the root's documents, and one into that document's overrides.
type Position = (usize, usize);

/// The overrides of one name. There can be thousands, so they are filed under what must match.
#[derive(Debug, Default)]
pub(super) struct Candidates {
    by_parent: HashMap<Box<str>, Vec<Position>>,
    by_text: HashMap<Box<str>, Vec<Position>>,
    by_range: Vec<(Range, Position)>,
    unconditional: Vec<Position>,
    all: Vec<Position>,
}

/// The keys of the overrides, by the names that they set. A name may hold a wildcard.
pub(super) struct OverriddenNames<'d> {
    keys: Vec<(&'d Override, Position)>,
    index: GlobIndex,
}

impl<'d> OverriddenNames<'d> {
    pub fn new(root_documents: impl Iterator<Item = &'d Document>) -> Self {
        let mut names = Self { keys: Vec::new(), index: GlobIndex::default() };
        for (holder, document) in root_documents.enumerate() {
            for (nth, key) in
                document.overrides.iter().enumerate().filter(|(_, rule)| rule.has_value)
            {
                names.index.insert(&key.name, names.keys.len());
                names.keys.push((key, (holder, nth)));
            }
        }
        names
    }

    pub fn keys_for<'n>(&'n self, name: &'n str) -> impl Iterator<Item = (&'d Override, Position)> {
        let candidates = self.index.candidates(name).map(|number| self.keys[number]);
        candidates.filter(move |(key, _)| matches_name(&key.name, name))
    }
}

impl Workspace {
    fn index_overrides(&self) -> OverrideIndex {
        let names = OverriddenNames::new(self.root_documents().iter());
        let mut index = OverrideIndex::default();
        for request in self.requests.iter().filter(|request| request.is_overridden_somewhere) {
            index.entry(request.name_id).or_insert_with(|| {
                let mut candidates = Candidates::default();
                for (key, position) in names.keys_for(&request.name) {
                    candidates.add(key, position, self.manager);
                }
                candidates
            });
        }
        index
    }

    /// Each override that is in force, with its value.
    pub fn overrides(&self) -> impl Iterator<Item = (&Override, Dependency<'_>)> {
        let keys = self
            .root_documents()
            .iter()
            .flat_map(|document| document.overrides.iter().map(move |key| (document, key)));
        keys.filter_map(|(document, key)| Some((key, self.override_value(document, key)?)))
    }

    fn candidates(&self, name: NameId) -> Option<&Candidates> {
        self.overrides.get_or_init(|| self.index_overrides()).get(&name)
    }

    /// Whether a Yarn resolution picks out `name@text`, which it does by the text alone.
    pub fn is_selected_by_text(&self, name: NameId, text: &str) -> bool {
        self.candidates(name).is_some_and(|named| named.by_text.contains_key(without_npm(text)))
    }
}

impl Candidates {
    fn add(&mut self, key: &Override, position: Position, manager: Manager) {
        self.all.push(position);
        let selector = key.selector.as_deref().map(without_npm);
        if let Some(text) = selector.filter(|_| !manager.has(Feature::KeysSelectByOverlap)) {
            self.by_text.entry(text.into()).or_default().push(position);
        }
        match (&key.parent, selector) {
            (Some(parent), _) if parent.contains('*') => self.unconditional.push(position),
            (Some(parent), _) => {
                self.by_parent.entry(split_name(parent).0.into()).or_default().push(position);
            }
            _ if key.is_nested => {}
            (None, None) => self.unconditional.push(position),
            (None, Some(_)) if manager.lacks(Feature::KeysSelectByOverlap) => {}
            (None, Some(text)) => {
                self.by_range.extend(text.parse().ok().map(|range| (range, position)))
            }
        }
    }
}

impl<'w> Dependency<'w> {
    /// The override that decides its version in this workspace.
    pub fn overridden_by(self) -> Option<Self> {
        // `$name` can lead back to the very entry that it replaces.
        self.covering_overrides().next().filter(|value| value.referent() != Some(self))
    }

    /// The most specific first. Which of several wins differs even between releases of a manager.
    pub fn covering_overrides(self) -> impl Iterator<Item = Self> {
        self.matching_overrides(self.can_be_overridden())
    }

    /// The overrides whose keys select this peer. They change what is locked for it, although the
    /// range that it is published with stays the same.
    pub fn overrides_of_peer(self) -> impl Iterator<Item = Self> {
        self.matching_overrides(self.request.is_overridden_somewhere && self.field() == Field::Peer)
    }

    /// Every override that sets its name, whether or not the key selects this dependency.
    pub fn overrides_of_name(self) -> impl Iterator<Item = (&'w Override, Self)> {
        let workspace = self.workspace;
        let candidates = workspace.candidates(self.request.name_id);
        let positions = candidates.into_iter().flat_map(|candidates| &candidates.all);
        positions.filter_map(move |&(holder, nth)| {
            let document = &workspace.documents[holder];
            let key = &document.overrides[nth];
            Some((key, workspace.override_value(document, key)?))
        })
    }

    fn matching_overrides(self, is_possible: bool) -> impl Iterator<Item = Self> {
        let workspace = self.workspace;
        let named = if is_possible { workspace.candidates(self.request.name_id) } else { None };
        let positions = named.into_iter().flat_map(move |named| {
            let below = self.document.package_name().and_then(|name| named.by_parent.get(name));
            let selected = named.by_text.get(without_npm(self.text()));
            let range = self.selectable().range();
            let overlapping = named.by_range.iter().filter(move |(selector, _)| {
                range.is_none_or(|declared| declared.intersects(selector))
            });
            (below.into_iter().chain(selected).flatten())
                .chain(overlapping.map(|(_, position)| position))
                .chain(&named.unconditional)
        });
        positions.filter_map(move |&(holder, nth)| {
            let document = &workspace.documents[holder];
            let key = &document.overrides[nth];
            workspace.override_value(document, key).filter(|&value| self.is_covered_by(key, value))
        })
    }

    fn can_be_overridden(self) -> bool {
        let (manager, settings) = (self.workspace.manager, &self.workspace.settings);
        // Yarn 1 reaches the root's own dependencies only by way of its workspaces.
        let needs_members =
            manager.has(Feature::OverridesRoot) && manager.lacks(Feature::OverridesLoneRoot);
        self.request.is_overridden_somewhere
            && (self.field().is_direct() || self.field() == Field::Extension)
            && !self.is_import()
            && (settings.is_declared || !needs_members)
            && !(matches!(self.form(), Form::Alias(Registry::Npm))
                && manager.lacks(Feature::OverridesAliases))
    }

    fn is_covered_by(self, key: &Override, value: Self) -> bool {
        let manager = self.workspace.manager;
        let is_own = self.field() != Field::Extension;
        let takes_effect = if is_own
            && self.document.role == Role::Root
            && manager.lacks(Feature::OverridesRoot)
        {
            // The install fails unless the two texts agree.
            !key.is_nested && value.text() == self.text()
        } else {
            let is_idle_star =
                matches!(value.text(), "" | "*") && manager.lacks(Feature::StarOverride);
            !is_idle_star && value.reference().is_none_or(|_| value.referent().is_some())
        };
        let is_parent = |parent: &str| {
            is_own && !manager.lacks(Feature::MemberAsParent) && names(parent, self.document)
        };
        takes_effect
            && key.group.is_none_or(|group| group == self.field())
            && value.document.subspace == self.document.subspace
            && (!key.is_nested || key.parent.as_deref().is_some_and(is_parent))
            && key.selector.as_deref().is_none_or(|selector| self.is_selected_by(selector))
    }

    /// `selector` is the `range` of a key `name@range`.
    fn is_selected_by(self, selector: &str) -> bool {
        let (manager, selector) = (self.workspace.manager, without_npm(selector));
        let wanted = self.selectable();
        match wanted.range().filter(|_| matches!(wanted.form(), Form::Plain)) {
            _ if selector == without_npm(self.text()) => true,
            _ if manager.lacks(Feature::KeysSelectByOverlap) => false,
            // As a convergence key, `name@` only settles on a version that the range already admits.
            _ if selector.is_empty() => manager.lacks(Feature::ConvergenceKeys),
            Some(range) => selector.parse().is_ok_and(|selected| range.intersects(&selected)),
            None => manager.has(Feature::KeysSelectTags) && wanted.specifier().tag().is_some(),
        }
    }

    /// What a selector is compared with.
    fn selectable(self) -> Self {
        if self.workspace.manager.has(Feature::KeysSeeCatalogs) { self.resolved() } else { self }
    }
}

/// Whether `parent`, written `name` or `name@range`, stands for `package`.
fn names(parent: &str, package: &Document) -> bool {
    let (name, versions) = split_name(parent);
    let admits = |versions: &str| {
        let range = versions.parse::<Range>().ok();
        range.zip(package.package.version.as_ref()).is_some_and(|(range, own)| range.contains(own))
    };
    package.package_name().is_some_and(|own| matches_name(name, own)) && versions.is_none_or(admits)
}

/// Whether `name` matches a pattern in which `*` stands for any text.
pub fn matches_name(pattern: &str, name: &str) -> bool {
    pattern == name
        || (pattern.contains('*')
            && glob::Pattern::new(pattern).is_ok_and(|pattern| pattern.matches(name)))
}

/// Yarn writes `npm:` before a range in some places and not in others.
fn without_npm(text: &str) -> &str {
    text.strip_prefix("npm:").unwrap_or(text)
}
