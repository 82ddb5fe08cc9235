//! The wording that the terminal and Markdown share. Users' text is in backticks.

use std::collections::BTreeMap;

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::locked::{Group, LockChange};
use super::matching::key;
use super::step::Step;
use super::verdict::Kind;
use super::{Change, Changes, UncomparedFile};
use crate::phrase::{counted, listed_briefly, quoted};
use crate::resolve;
use crate::semver::Style;
use crate::workspace::{Dependency, Field};

const MAX_PACKAGES: usize = 3;

/// One change, in all the packages that made it.
pub(super) struct ChangeLine {
    pub kind: Kind,
    pub dependency: String,
    /// "`^1.0.0` → `^2.0.0`"
    pub specifiers: String,
    /// "now allows 2.x; locked 1.4.0 → 2.1.0"
    pub effect: String,
    /// "dependencies of `a` and `b`"
    pub places: String,
    pub count: usize,
    /// The change is a downgrade or a new major.
    pub may_break: bool,
    pub is_patch: bool,
}

impl Changes<'_> {
    pub(super) fn lines(&self) -> Vec<ChangeLine> {
        let mut alike: IndexMap<_, Vec<&Change>, RandomState> = IndexMap::default();
        for change in &self.all {
            let entry = change.entry;
            let effect = if change.is_patch() { String::new() } else { change.effect() };
            let what = (change.specifiers(), effect);
            let own = (entry.field() == Field::Catalog).then_some(&entry.document.source.name);
            let place = (key(entry), &entry.section().name, own);
            alike.entry((change.kind(), place, what)).or_default().push(change);
        }
        let lines = alike.into_iter().map(|((kind, (name, ..), (specifiers, effect)), changes)| {
            let places = places(&changes);
            ChangeLine {
                kind,
                dependency: name.to_owned(),
                specifiers,
                effect,
                places,
                count: changes.len(),
                may_break: changes[0].verdict.step.is_some_and(|step| step <= Step::Breaking),
                is_patch: changes[0].is_patch(),
            }
        });
        lines.collect()
    }

    /// A direct dependency that brought nothing along is left out if its specifier is listed already.
    pub(super) fn groups_to_show<'c, 'w>(&self, lock: &'c LockChange<'w>) -> Vec<Group<'c, 'w>> {
        let listed: HashSet<&str> =
            self.all.iter().map(|change| change.entry.request.target()).collect();
        let mut groups = lock.groups();
        groups.retain(|group| {
            let adds_nothing =
                group.own.is_some_and(|own| listed.contains(own.name) && own.remarks().is_empty());
            !(adds_nothing && group.below.is_empty())
        });
        groups
    }

    pub(super) fn loosening_sentences(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        let mut pairs = self.loosenings.windows(2);
        let has_one_workspace =
            pairs.all(|pair| std::ptr::eq(pair[0].workspace, pair[1].workspace));
        for loosening in &self.loosenings {
            let place = if has_one_workspace {
                String::new()
            } else {
                format!(" in {}", quoted(loosening.workspace.title()))
            };
            sentences.push(format!("{}{place}", loosening.description));
        }
        sentences
    }

    /// One sentence for all the packages that made the same change.
    pub(super) fn toolchain_sentences(&self) -> Vec<String> {
        let mut alike: IndexMap<_, Vec<String>, RandomState> = IndexMap::default();
        for change in &self.toolchain {
            let key = (change.setting, change.before.as_deref(), change.after.as_deref());
            alike.entry(key).or_default().push(quoted(change.document.title()));
        }
        let mut sentences = Vec::new();
        for ((setting, before, after), packages) in alike {
            let [before, after] =
                [before, after].map(|text| text.map_or("none".to_owned(), quoted));
            let packages = listed_briefly(packages, MAX_PACKAGES);
            sentences.push(if setting == "packageManager" {
                format!("The package manager changed in {packages}: {before} → {after}")
            } else {
                format!("{} changed in {packages}: {before} → {after}", quoted(setting))
            });
        }
        sentences
    }

    /// "3 changes since `main`: 1 widened, 2 added."
    pub fn summary(&self) -> String {
        let since = match self.base {
            Some(_) => format!("since {}", quoted(self.reference)),
            None => "before the first commit".to_owned(),
        };
        let mut counts: BTreeMap<Kind, usize> = BTreeMap::new();
        for change in &self.all {
            *counts.entry(change.kind()).or_default() += 1;
        }
        let locked: usize = self.locks.iter().map(|lock| lock.packages.len()).sum();
        let counts = counts.iter().map(|(&kind, count)| match kind {
            Kind::Source => format!("{count} from another source"),
            _ => format!("{count} {}", kind.name()),
        });
        match counts.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() && locked > 0 => format!(
                "{} changed {since}, with the same specifiers.",
                counted(locked, "locked package")
            ),
            none if none.is_empty() => format!("No specifier changed {since}."),
            counts => format!("{} {since}: {counts}.", counted(self.all.len(), "change")),
        }
    }
}

impl Change<'_> {
    /// A patch bump needs no explanation, unless the locked version moved further than that.
    fn is_patch(&self) -> bool {
        let [old, new] =
            [self.before, self.after].map(|entry| Style::read(resolve::definition(entry?).text()));
        let (Some((old_style, old)), Some((new_style, new))) = (old, new) else {
            return false;
        };
        let locked = self.locked_before.as_ref().zip(self.locked_after.as_ref());
        self.verdict.step == Some(Step::Patch)
            && old_style == new_style
            && !old.is_prerelease()
            && !new.is_prerelease()
            && self.before.map(|entry| &entry.section().name) == Some(&self.entry.section().name)
            && locked
                .and_then(|(old, new)| Step::between(old, new))
                .is_none_or(|step| step == Step::Patch)
    }

    fn specifiers(&self) -> String {
        let mut sides: Vec<String> =
            self.before.into_iter().chain(self.after).map(describe_specifier).collect();
        sides.dedup();
        sides.join(" → ")
    }

    fn effect(&self) -> String {
        let locked = match (&self.locked_before, &self.locked_after) {
            (Some(old), Some(new)) if old == new => format!("still locked at {new}"),
            (Some(old), Some(new)) => format!("locked {old} → {new}"),
            (Some(old), None) => format!("was locked at {old}"),
            (None, Some(new)) => format!("locked at {new}"),
            (None, None) => String::new(),
        };
        let parts = [self.verdict.words.as_str(), &locked];
        parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ")
    }
}

/// The specifier, and what it refers to if it is a reference.
fn describe_specifier(entry: Dependency) -> String {
    match resolve::definition(entry) {
        resolved if resolved == entry => quoted(entry.text()),
        resolved => format!("{} ({})", quoted(entry.text()), quoted(resolved.text())),
    }
}

/// `changes` are in one field, and never empty.
fn places(changes: &[&Change]) -> String {
    let entry = changes[0].entry;
    let users = changes[0].users();
    let field = &entry.section().name;
    if !users.is_empty() {
        let users = users.iter().map(|user| quoted(user.title()));
        return format!("{field}, used by {}", listed_briefly(users, MAX_PACKAGES));
    }
    let holders = changes.iter().map(|change| quoted(change.entry.document.title()));
    format!("{field} of {}", listed_briefly(holders, MAX_PACKAGES))
}

impl UncomparedFile<'_> {
    pub(super) fn summary(&self) -> String {
        let is = if self.is_earlier { "was" } else { "is" };
        format!("{} {is} unreadable, so it was not compared", quoted(&self.document.source.name))
    }
}
