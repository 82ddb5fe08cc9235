//! What the terminal and Markdown both say, with users' text in backticks.

use std::collections::BTreeMap;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::locked::LockChange;
use super::matching::key;
use super::verdict::Kind;
use super::{Change, Changes, UncomparedFile};
use crate::phrase::{counted, listed_briefly, quoted};
use crate::resolve;
use crate::workspace::{Dependency, Field};

const MAX_PACKAGES: usize = 3;

/// One change, in all the packages that made it.
pub(super) struct ChangeLine {
    pub kind: Kind,
    pub dependency: String,
    /// "`^1.0.0` → `^2.0.0`"
    pub specifiers: String,
    /// "now admits 2.x; locked 1.4.0 → 2.1.0"
    pub effect: String,
    /// "dependencies of `a` and `b`"
    pub places: String,
    pub count: usize,
}

impl Changes<'_> {
    pub(super) fn lines(&self) -> Vec<ChangeLine> {
        let mut alike: IndexMap<_, Vec<&Change>, RandomState> = IndexMap::default();
        for change in &self.all {
            let entry = change.entry;
            let what = (change.specifiers(), change.effect());
            let own = (entry.field() == Field::Catalog).then_some(&entry.document.source.name);
            let place = (key(entry), &entry.section().name, own);
            alike.entry((change.kind(), place, what)).or_default().push(change);
        }
        let lines = alike.into_iter().map(|((kind, (name, ..), (specifiers, effect)), changes)| {
            let places = places(&changes);
            let count = changes.len();
            ChangeLine { kind, dependency: name.to_owned(), specifiers, effect, places, count }
        });
        lines.collect()
    }

    /// "3 changes since `main`: 1 widened, 2 added."
    pub fn summary(&self) -> String {
        let since = match self.base {
            Some(_) => format!("since {}", quoted(self.reference)),
            None => "before the first commit".to_owned(),
        };
        let mut counts: BTreeMap<Kind, usize> = BTreeMap::new();
        self.all.iter().for_each(|change| *counts.entry(change.kind()).or_default() += 1);
        let counts = counts.iter().map(|(&kind, count)| match kind {
            Kind::Source => format!("{count} from another source"),
            _ => format!("{count} {}", kind.name()),
        });
        match counts.collect::<Vec<_>>().join(", ") {
            none if none.is_empty() => format!("No specifier changed {since}."),
            counts => format!("{} {since}: {counts}.", counted(self.all.len(), "change")),
        }
    }
}

impl Change<'_> {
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

impl LockChange<'_> {
    pub(super) fn summary(&self) -> String {
        let name = quoted(&self.document.source.name);
        let added = counted(self.added, "package");
        format!("{name}: {added} added, {} removed", self.removed)
    }

    /// The lines about a lockfile's new hosts and sources.
    pub(super) fn news(&self) -> impl Iterator<Item = String> {
        let hosts = self.new_hosts.iter().map(|host| format!("new host {}", quoted(host)));
        hosts.chain(
            self.new_sources.iter().map(|(name, address)| {
                format!("new source for {}: {}", quoted(name), quoted(address))
            }),
        )
    }
}

impl UncomparedFile<'_> {
    pub(super) fn summary(&self) -> String {
        let is = if self.is_earlier { "was" } else { "is" };
        format!("{} {is} unreadable, and is not compared", quoted(&self.document.source.name))
    }
}
