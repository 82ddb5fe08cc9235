//! Finds the entry of `resolutions` that Yarn 2+ applies to a dependency.

use foldhash::{HashMap, HashSet};

use super::is_of_yarn_4;
use crate::frozen::comparison::Comparison;
use crate::specifier::split_name;
use crate::workspace::Dependency;

/// The parts of a key `parent@reference/name@range`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pattern<'t> {
    parent: Option<(&'t str, Option<&'t str>)>,
    name: &'t str,
    range: Option<&'t str>,
}

pub(super) struct Resolutions<'w> {
    /// The position of each value in package.json, where the first match wins.
    by_pattern: HashMap<Pattern<'w>, usize>,
    values: Vec<Dependency<'w>>,
    /// The names that any key sets. Most dependencies have none of them.
    names: HashSet<&'w str>,
    /// Yarn 4 treats `^1.0.0` and `npm:^1.0.0` as equal. Earlier releases compare the text.
    ignores_protocol: bool,
}

impl<'w> Resolutions<'w> {
    pub fn new(comparison: &Comparison<'w>) -> Self {
        let mut resolutions = Self {
            by_pattern: HashMap::default(),
            values: Vec::new(),
            names: HashSet::default(),
            ignores_protocol: is_of_yarn_4(comparison),
        };
        for (position, (key, value)) in comparison.workspace.overrides().enumerate() {
            let parent = key.parent.as_deref().map(split_name).map(|(name, reference)| {
                (name, reference.map(|reference| resolutions.normalized(reference)))
            });
            let range = key.selector.as_deref().map(|range| resolutions.normalized(range));
            let pattern = Pattern { parent, name: &key.name, range };
            resolutions.by_pattern.entry(pattern).or_insert(position);
            resolutions.values.push(value);
            resolutions.names.insert(&key.name);
        }
        resolutions
    }

    fn normalized<'t>(&self, range: &'t str) -> &'t str {
        if self.ignores_protocol { range.strip_prefix("npm:").unwrap_or(range) } else { range }
    }

    /// `dependent` is the `resolution` of the package that has the dependency `name@range`.
    pub fn find(&self, dependent: &str, name: &str, range: &str) -> Option<Dependency<'w>> {
        if !self.names.contains(name) {
            return None;
        }
        let (parent, reference) = split_name(dependent);
        let reference = reference.map(|reference| self.normalized(reference));
        let mut first = usize::MAX;
        for parent in [None, Some((parent, None)), Some((parent, reference))] {
            for range in [None, Some(self.normalized(range))] {
                if let Some(&position) = self.by_pattern.get(&Pattern { parent, name, range }) {
                    first = first.min(position);
                }
            }
        }
        self.values.get(first).copied()
    }
}
