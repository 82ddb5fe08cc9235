//! Compares an entry with its earlier state: first its source, then the versions that it allows.

use std::borrow::Cow;
use std::path::PathBuf;

use super::step::Step;
use crate::phrase::quoted;
use crate::resolve::{self, links, local};
use crate::semver::VersionSet;
use crate::specifier::{Form, Registry, SiblingTarget};
use crate::url;
use crate::workspace::Dependency;

/// The kinds of change, the riskiest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Kind {
    Source,
    Widened,
    Replaced,
    Shifted,
    Added,
    Moved,
    Narrowed,
    Removed,
    Respelled,
}

pub(super) struct Assessment {
    pub kind: Kind,
    /// What the change means, such as "now allows 5.x".
    pub words: String,
    /// The new specifier has no upper bound, or comes from outside the registry.
    pub is_open: bool,
    /// How far the lowest version moved, if both sides are ranges of one package.
    pub step: Option<Step>,
}

/// Where a package comes from, whatever its version.
#[derive(PartialEq)]
enum Provenance<'w> {
    Registry(Registry, &'w str),
    Sibling(&'w str),
    Git(&'w str, &'w str),
    Paths(Vec<PathBuf>),
    Patched(&'w str),
    Other(&'w str),
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Widened => "widened",
            Self::Replaced => "replaced",
            Self::Shifted => "shifted",
            Self::Added => "added",
            Self::Moved => "moved",
            Self::Narrowed => "narrowed",
            Self::Removed => "removed",
            Self::Respelled => "respelled",
        }
    }
}

impl Assessment {
    /// `None` if nothing changed.
    pub fn between(before: Option<Dependency>, after: Option<Dependency>) -> Option<Self> {
        let (kind, words) = match (before, after) {
            (Some(before), Some(after)) => compare_in_place(before, after)?,
            (None, Some(after)) => (Kind::Added, describe(resolve::definition(after))),
            (_, None) => (Kind::Removed, String::new()),
        };
        let is_open = after.map(resolve::definition).is_some_and(|entry| match entry.form() {
            Form::Git(_) | Form::Url => true,
            Form::Plain | Form::Alias(_) => entry.range().is_none_or(|range| !range.is_bounded()),
            _ => false,
        });
        let is_comparable =
            matches!(kind, Kind::Widened | Kind::Replaced | Kind::Shifted | Kind::Narrowed);
        let step = if is_comparable { step_of_lowest(before, after) } else { None };
        Some(Self { kind, words, is_open, step })
    }
}

fn step_of_lowest(before: Option<Dependency>, after: Option<Dependency>) -> Option<Step> {
    let old = resolve::definition(before?).range()?.lowest()?;
    let new = resolve::definition(after?).range()?.lowest()?;
    Step::between(old, new)
}

fn compare_in_place(before: Dependency, after: Dependency) -> Option<(Kind, String)> {
    // Behind an unchanged `catalog:`, the change is the catalog entry's.
    let change = (before.text() != after.text())
        .then(|| compare(resolve::definition(before), resolve::definition(after)));
    let was = before.document.source.file_name();
    let is = after.document.source.file_name();
    let moved = match &before.section().name {
        field if was != is => format!("moved from {} in {}", quoted(field), quoted(was)),
        field if *field != after.section().name => format!("moved from {}", quoted(field)),
        _ => return change,
    };
    Some(match change {
        None | Some((Kind::Respelled, _)) => (Kind::Moved, moved),
        Some((kind, words)) => (kind, format!("{words}; {moved}")),
    })
}

fn compare(before: Dependency, after: Dependency) -> (Kind, String) {
    if let Some(sibling) = linked_on_both_sides(before, after) {
        return (Kind::Respelled, format!("still links the workspace member {}", quoted(sibling)));
    }
    if source(before) != source(after) {
        return (Kind::Source, format!("now {}", describe_source(after)));
    }
    match (versions(before), versions(after)) {
        (Some(before), Some(after)) => compare_versions(&before, &after),
        _ if is_same_choice(before, after) => (Kind::Respelled, "the same as before".into()),
        // A tag may point at any version.
        (Some(_), None) if after.specifier().tag().is_some() => {
            (Kind::Widened, describe_now(after))
        }
        (None, Some(set)) if before.specifier().tag().is_some() && set.is_bounded() => {
            (Kind::Narrowed, format!("now allows only {}", set.summarize()))
        }
        _ => (Kind::Replaced, describe_now(after)),
    }
}

/// The sibling that both entries link, if only one of them uses the `workspace:` protocol.
fn linked_on_both_sides<'w>(before: Dependency, after: Dependency<'w>) -> Option<&'w str> {
    let sibling = links::linked_sibling(after)?.title();
    let is_same = links::linked_sibling(before)?.title() == sibling;
    if is_same && source(before) != source(after) { Some(sibling) } else { None }
}

fn describe_now(after: Dependency) -> String {
    format!("now {}", after.specifier().meaning(after.range()))
}

fn compare_versions(before: &VersionSet, after: &VersionSet) -> (Kind, String) {
    let gained = after.without(before);
    let lost = before.without(after);
    let new = gained.summarize();
    let old = lost.summarize();
    match (gained.is_empty(), lost.is_empty()) {
        (true, true) => (Kind::Respelled, "the same versions".into()),
        (false, true) => (Kind::Widened, format!("now allows {new}")),
        (true, false) if after.is_empty() => (Kind::Narrowed, "now allows no version".into()),
        (true, false) => (Kind::Narrowed, format!("no longer allows {old}")),
        _ if before.intersects(after) => {
            (Kind::Shifted, format!("now allows {new}, and no longer allows {old}"))
        }
        _ => (Kind::Replaced, format!("now allows {new}{}", step(before, after))),
    }
}

/// Describes a change between two sets that have no version in common.
fn step(before: &VersionSet, after: &VersionSet) -> &'static str {
    match before.lowest().zip(after.lowest()) {
        Some((old, new)) if new < old => ": a downgrade",
        Some((old, new)) if new.major > old.major => ": a new major",
        Some((old, new)) if new.major == 0 && new.minor > old.minor => {
            ": a new 0.x minor, which may have breaking changes"
        }
        _ => "",
    }
}

fn source(entry: Dependency<'_>) -> Provenance<'_> {
    let target = entry.request.target();
    let text = entry.text();
    match entry.form() {
        _ if entry.is_directive() => Provenance::Other(text),
        Form::Plain | Form::Invalid(_) => Provenance::Registry(Registry::Npm, target),
        Form::Alias(Registry::Named) => {
            Provenance::Other(text.rsplit_once('@').map_or(text, |parts| parts.0))
        }
        Form::Alias(registry) => Provenance::Registry(*registry, target),
        Form::Workspace(_) => {
            Provenance::Sibling(links::sibling(entry).map_or(target, |document| document.title()))
        }
        Form::Git(_) => Provenance::Git(git_host(text), url::repository_path(text)),
        Form::Local(_) if !local::paths(entry).is_empty() => {
            Provenance::Paths(local::paths(entry).into_iter().map(|(_, path)| path).collect())
        }
        Form::Patch(_) => Provenance::Patched(target),
        Form::Local(_) | Form::Url | Form::Catalog(_) | Form::Other => Provenance::Other(text),
    }
}

/// npm's shorthands, such as `github:`, resolve to their hosts.
fn git_host(address: &str) -> &str {
    let before_path = address.split('#').next().and_then(|address| address.split_once(':'));
    let written = before_path.and_then(|(start, _)| start.rsplit('@').next());
    match url::host(address).or(written) {
        None | Some("github") => "github.com",
        Some("gitlab") => "gitlab.com",
        Some("bitbucket") => "bitbucket.org",
        Some(host) => host,
    }
}

fn versions(entry: Dependency<'_>) -> Option<Cow<'_, VersionSet>> {
    match entry.form() {
        Form::Workspace(target) if *target != SiblingTarget::Range => {
            Some(Cow::Owned(VersionSet::all_releases()))
        }
        _ => entry.range().map(|range| Cow::Borrowed(range.set())),
    }
}

/// Whether two entries with the same source and no range select the same tag, commit or path.
fn is_same_choice(before: Dependency, after: Dependency) -> bool {
    match (before.form(), after.form()) {
        _ if before.range().is_some() || after.range().is_some() => false,
        (Form::Git(before), Form::Git(after)) => before.reference == after.reference,
        (Form::Local(_), _) => true,
        _ if before.text() == after.text() => true,
        _ => before.specifier().tag().is_some_and(|tag| after.specifier().tag() == Some(tag)),
    }
}

fn describe(entry: Dependency) -> String {
    match (entry.form(), entry.range()) {
        (Form::Plain, Some(range)) if !range.is_empty() => {
            format!("allows {}", range.set().summarize())
        }
        _ => describe_source(entry),
    }
}

fn describe_source(entry: Dependency) -> String {
    match entry.form() {
        _ if entry.is_directive() => format!("the directive {}", quoted(entry.text())),
        Form::Plain => format!("from the registry: {}", entry.specifier().meaning(entry.range())),
        Form::Workspace(_) => "a workspace member".to_owned(),
        _ => entry.specifier().meaning(entry.range()),
    }
}
