//! Which overrides replace a dependency that a package declares.

use foldhash::HashMap;

use super::{Dependency, Document, NameId, Override, Role, Tool, Workspace};
use crate::semver::Range;
use crate::specifier::{Form, Registry, split_name};

/// The overrides in force, by the name that they set.
pub(super) type OverrideIndex = HashMap<NameId, Candidates>;

/// An index into the root's documents, and one into that document's overrides.
type Position = (usize, usize);

/// One name can have thousands of overrides, so they are filed under what must match.
#[derive(Debug, Default)]
pub(super) struct Candidates {
    by_parent: HashMap<Box<str>, Vec<Position>>,
    by_text: HashMap<Box<str>, Vec<Position>>,
    by_range: Vec<(Range, Position)>,
    unconditional: Vec<Position>,
}

impl Workspace {
    fn index_overrides(&self) -> OverrideIndex {
        let mut index = OverrideIndex::default();
        for (holder, document) in self.root_documents().iter().enumerate() {
            for (nth, key) in document.overrides.iter().enumerate() {
                if let Some(value) = self.override_value(document, key) {
                    let candidates = index.entry(value.request.name_id).or_default();
                    candidates.add(key, (holder, nth), self.manager.tool);
                }
            }
        }
        index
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
    fn add(&mut self, key: &Override, position: Position, tool: Tool) {
        let selector = key.selector.as_deref().map(without_npm);
        if let Some(text) = selector.filter(|_| matches!(tool, Tool::YarnBerry | Tool::Unknown)) {
            self.by_text.entry(text.into()).or_default().push(position);
        }
        match (&key.parent, selector) {
            (Some(parent), _) => {
                self.by_parent.entry(split_name(parent).0.into()).or_default().push(position);
            }
            _ if key.is_nested => {}
            (None, None) => self.unconditional.push(position),
            (None, Some(_)) if tool == Tool::YarnBerry => {}
            (None, Some(text)) => self.by_range.extend(text.parse().ok().map(|it| (it, position))),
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
        let workspace = self.workspace;
        let named =
            self.can_be_overridden().then(|| workspace.candidates(self.request.name_id)).flatten();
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
        self.request.is_overridden_somewhere
            && self.field().is_direct()
            && match self.workspace.manager.tool {
                // Yarn 1 reaches the root's own dependencies only by way of its workspaces.
                Tool::YarnClassic => self.workspace.settings.is_declared,
                Tool::Bun => !matches!(self.form(), Form::Alias(Registry::Npm)),
                _ => true,
            }
    }

    fn is_covered_by(self, key: &Override, value: Self) -> bool {
        let manager = self.workspace.manager;
        let is_plain = !key.is_nested && key.selector.is_none();
        let takes_effect = match manager.tool {
            // npm does not replace what the root asks for: it fails unless the two texts agree.
            Tool::Npm | Tool::Deno if self.document.role == Role::Root => {
                !key.is_nested && value.text() == self.text()
            }
            Tool::Npm | Tool::Deno => !matches!(value.text(), "" | "*"),
            Tool::Bun => value.text() != "-" && (is_plain || !manager.is_before(Tool::Bun, (1, 4))),
            Tool::YarnClassic => is_plain && !value.is_directive(),
            Tool::Pnpm | Tool::YarnBerry | Tool::Unknown => true,
        };
        takes_effect
            && value.document.subspace == self.document.subspace
            && (!key.is_nested || key.parent.as_deref().is_some_and(|it| names(it, self.document)))
            && key.selector.as_deref().is_none_or(|selector| self.is_selected_by(selector))
    }

    /// `selector` is the `range` of a key `name@range`.
    fn is_selected_by(self, selector: &str) -> bool {
        let (tool, selector) = (self.workspace.manager.tool, without_npm(selector));
        let wanted = self.selectable();
        match wanted.range().filter(|_| matches!(wanted.form(), Form::Plain)) {
            _ if selector == without_npm(self.text()) => true,
            // pnpm's `name@` only settles on a version that the range already admits.
            _ if tool == Tool::YarnBerry || selector.is_empty() => false,
            Some(range) => selector.parse().is_ok_and(|selected| range.intersects(&selected)),
            None => tool == Tool::Npm && wanted.specifier().tag().is_some(),
        }
    }

    /// What a selector is compared with. Only pnpm 11 and later look into the catalog first.
    fn selectable(self) -> Self {
        if self.workspace.manager.is_since(Tool::Pnpm, (11, 0)) { self.resolved() } else { self }
    }
}

/// Whether `parent`, written `name` or `name@range`, stands for `package`.
fn names(parent: &str, package: &Document) -> bool {
    let (name, versions) = split_name(parent);
    let admits = |versions: &str| {
        let range = versions.parse::<Range>().ok();
        range.zip(package.package.version.as_ref()).is_some_and(|(range, own)| range.contains(own))
    };
    package.package_name() == Some(name) && versions.is_none_or(admits)
}

/// Yarn writes `npm:` before a range in some places and not in others.
fn without_npm(text: &str) -> &str {
    text.strip_prefix("npm:").unwrap_or(text)
}
