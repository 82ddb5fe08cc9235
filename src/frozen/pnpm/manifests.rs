//! Each importer of pnpm-lock.yaml must hold the specifiers of its manifest, after overrides.

use foldhash::HashSet;

use super::{hook_name, recorded_option, settings};
use crate::frozen::changes::{Difference, Recording, is_same_path, own_kind};
use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Problem, Verdict};
use crate::frozen::{cause, skip};
use crate::lockfile::{Edge, EdgeKind, Importer, Locked, MemberFields};
use crate::manager::{Feature, builtin_extensions};
use crate::resolve::{self, catalogs, overrides};
use crate::semver::Range;
use crate::specifier::Form;
use crate::url;
use crate::wildcard;
use crate::workspace::{AmendmentKind, Dependency, Document, Field, Switch};

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let mut problems = Vec::new();
    if let Some(hook) = hook_name(comparison) {
        problems.push(Problem::skipped(skip::hook("the manifests", &hook)));
    }
    let recording = Importers::new(comparison);
    let has_hook = !problems.is_empty();
    problems.extend(comparison.in_each_manifest(|manifest| {
        let mut problems = check_versions(comparison, manifest);
        if !has_hook {
            problems.extend(recording.compare(manifest));
        }
        problems
    }));
    problems.extend(comparison.former_members(Verdict::Rewritten));
    problems
}

/// How pnpm turns a manifest into an importer.
struct Importers<'c, 'w> {
    comparison: &'c Comparison<'w>,
    installs_peers: bool,
    excludes_links: bool,
    /// The names whose overrides differ from the recorded ones. That difference is the one cause.
    disputed: HashSet<Box<str>>,
}

impl Recording for Importers<'_, '_> {
    fn kind(&self, dependency: Dependency) -> Option<EdgeKind> {
        if self.is_dropped(dependency) {
            return None;
        }
        if dependency.field() != Field::Peer {
            return own_kind(dependency);
        }
        // A peer that is not otherwise declared is installed as a dependency, even an optional one.
        let is_installed =
            self.installs_peers && dependency.installed_by(dependency.document).is_none();
        if is_installed { Some(EdgeKind::Prod) } else { None }
    }

    fn is_same(&self, dependency: Dependency, recorded: &str) -> bool {
        let is_as_written = is_spelling_of(dependency, dependency.document, recorded);
        if !dependency.request.is_overridden_somewhere {
            return is_as_written;
        }
        // Releases differ in what an override does to a peer, a catalog or a key that ends in `@`.
        let is_certain = dependency.field() != Field::Peer
            && !matches!(dependency.form(), Form::Catalog(_))
            && overrides::winner(dependency).is_some();
        let mut values = self.possible_overrides(dependency).into_iter();
        (is_as_written && !is_certain)
            || values.any(|value| {
                let spellings =
                    [value, resolve::referent(value).unwrap_or(value), resolve::definition(value)];
                spellings.into_iter().any(|it| is_spelling_of(it, dependency.document, recorded))
            })
    }
}

impl<'c, 'w> Importers<'c, 'w> {
    fn new(comparison: &'c Comparison<'w>) -> Self {
        Self {
            comparison,
            installs_peers: written_with(comparison, Switch::AutoInstallPeers),
            excludes_links: written_with(comparison, Switch::ExcludeLinksFromLockfile),
            disputed: settings::disputed_names(comparison),
        }
    }

    /// Whether an override or `ignoredOptionalDependencies` removes the dependency.
    fn is_dropped(&self, dependency: Dependency) -> bool {
        if dependency.request.is_overridden_somewhere {
            let mut overrides =
                overrides::covering(dependency).chain(overrides::of_peer(dependency));
            if overrides.next().is_some_and(|value| value.text() == "-") {
                return true;
            }
        }
        let patterns = &self.comparison.lockfile.settings.ignored_optional;
        if patterns.is_empty() || !dependency.namesakes().any(|it| it.field() == Field::Optional) {
            return false;
        }
        // The last pattern that matches decides.
        let mut is_ignored = patterns.iter().all(|pattern| pattern.key.starts_with('!'));
        for pattern in patterns {
            if wildcard::matches(pattern.key.trim_start_matches('!'), dependency.name()) {
                is_ignored = !pattern.key.starts_with('!');
            }
        }
        is_ignored
    }

    fn possible_overrides<'d>(&self, dependency: Dependency<'d>) -> Vec<Dependency<'d>> {
        let mut values: Vec<Dependency> = overrides::covering(dependency).collect();
        values.extend(dependency.namesakes().flat_map(overrides::of_peer));
        if values.is_empty() {
            let is_catalog = matches!(dependency.form(), Form::Catalog(_));
            for (key, value) in overrides::of_name(dependency) {
                if !key.is_nested && (is_catalog || key.selector.as_deref() == Some("")) {
                    values.push(value);
                }
            }
        }
        values
    }

    fn compare(&self, manifest: &'w Document) -> Vec<Problem> {
        let comparison = self.comparison;
        let Some(importer) = comparison.importer(manifest) else {
            let installed = comparison.declared(manifest).filter(|&it| self.kind(it).is_some());
            let changes = installed.map(Difference::Added).filter(|&it| !self.is_explained(it));
            let verdict = changes.map(verdict).max().unwrap_or(Verdict::Rewritten);
            return vec![comparison.unknown_member(manifest, verdict)];
        };
        let mut problems = Vec::new();
        for change in comparison.changes(manifest, importer, self) {
            if !self.is_explained(change) {
                problems.push(comparison.report(change, verdict(change)));
            }
        }
        // Rush writes `dependenciesMeta` and other fields itself before it runs pnpm.
        if !comparison.manager.installs_generated_files() {
            problems.extend(compare_fields(comparison, manifest, importer));
        }
        problems
    }

    /// Whether pnpm itself makes this difference when it writes the file.
    fn is_explained(&self, change: Difference) -> bool {
        if self.disputed.contains(change.name()) {
            return true;
        }
        match change {
            Difference::Added(added) => {
                let is_link = resolve::deciding_entry(added).text().starts_with("link:");
                added.text().is_empty() || (is_link && self.excludes_links)
            }
            // An override to a source makes a dependency of a peer.
            Difference::Moved(moved, _) => self.has_overridden_peer(moved.document, moved.name()),
            Difference::Removed(manifest, edge) => {
                edge.specifier.starts_with("runtime:")
                    || edge.specifier.starts_with("tool:")
                    || self.has_overridden_peer(manifest, edge.name)
                    || self.is_implied_peer(manifest, edge.name)
                    || self.is_added_by_extension(manifest, edge.name)
            }
            Difference::Respecified(..) => false,
        }
    }

    fn has_overridden_peer(&self, manifest: &Document, name: &str) -> bool {
        let namesakes = self.comparison.workspace.dependencies_named(manifest, name);
        namesakes.flat_map(overrides::of_peer).any(|value| value.text() != "-")
    }

    /// A name that is only in `peerDependenciesMeta` counts as an optional peer.
    fn is_implied_peer(&self, manifest: &Document, name: &str) -> bool {
        self.installs_peers && manifest.package.peer_notes.iter().any(|(key, _)| *key.text == *name)
    }

    fn is_added_by_extension(&self, manifest: &Document, name: &str) -> bool {
        let workspace = self.comparison.workspace;
        let package = manifest.package_name().unwrap_or_default();
        builtin_extensions(package).any(|(added, _)| added == name)
            || workspace.amendments(AmendmentKind::Extension).any(|(holder, extension)| {
                extension.name() == package
                    && workspace.added_by(holder, extension).any(|added| added.name() == name)
            })
    }
}

/// Whether the switch was on when the file was written.
fn written_with(comparison: &Comparison, switch: Switch) -> bool {
    match recorded_option(comparison, switch.name()) {
        Some(option) => &*option.value == "true",
        None => settings::effective_value(comparison, switch),
    }
}

fn verdict(change: Difference) -> Verdict {
    match change {
        Difference::Added(added)
            if added.field() == Field::Optional
                && !added.workspace.manager.lacks(Feature::UnlockedOptionalPasses) =>
        {
            Verdict::NotInstalled
        }
        _ => Verdict::Stale,
    }
}

/// Whether the importer of `manifest` may record the specifier of `entry` as `recorded`.
fn is_spelling_of(entry: Dependency, manifest: &Document, recorded: &str) -> bool {
    if entry.text() == recorded {
        return true;
    }
    match entry.form() {
        Form::Git(_) => {
            url::repository_path(entry.text()) == url::repository_path(recorded)
                && fragment(entry.text()) == fragment(recorded)
        }
        Form::Local(_) if entry.field() == Field::Override => {
            is_same_path(entry, manifest, recorded)
        }
        // Rush narrows a range to the version that the repository prefers.
        _ if entry.workspace.manager.installs_generated_files() => {
            let ranges = recorded.parse::<Range>().ok().zip(entry.range());
            ranges.is_some_and(|(recorded, declared)| recorded.is_subset_of(declared))
        }
        _ => false,
    }
}

fn fragment(address: &str) -> Option<&str> {
    address.split_once('#').map(|(_, fragment)| fragment)
}

/// Checks that what each recorded specifier resolved to satisfies it.
fn check_versions(comparison: &Comparison, manifest: &Document) -> Vec<Problem> {
    let Some(importer) = comparison.importer(manifest) else {
        return Vec::new();
    };
    let mut problems = Vec::new();
    for edge in comparison.lockfile.edges(&importer.edges) {
        // `1.2.3`, `^1.2.3` and `~1.2.3` accept `1.2.3`, which saves parsing most versions.
        let is_lower_bound =
            matches!(edge.specifier.strip_suffix(edge.reference), Some("" | "^" | "~"));
        if !is_lower_bound && !edge.specifier.starts_with("workspace:") {
            problems.extend(check_version(comparison, manifest, edge));
        }
    }
    problems
}

fn check_version(comparison: &Comparison, manifest: &Document, edge: Edge) -> Option<Problem> {
    let mut namesakes = comparison.workspace.dependencies_named(manifest, edge.name);
    let dependency = namesakes.find(|dependency| dependency.text() == edge.specifier)?;
    match (dependency.form(), comparison.lockfile.locked(edge)?) {
        (Form::Plain, Locked::Link) => {
            let problem = comparison.left_sibling(dependency, Verdict::Stale)?;
            comparison.or_rewritten(Feature::LeftSiblingPasses, problem)
        }
        (Form::Plain, Locked::Version(version)) => {
            if dependency.range()?.contains(&version) || version.is_prerelease() {
                return None;
            }
            let fails = comparison.manager.lacks(Feature::VersionOutsideRangePasses);
            let verdict = if fails { Verdict::Stale } else { Verdict::Unreliable };
            let cause = cause::version_misses_range(&format!("{}@{version}", edge.name));
            Some(comparison.at(dependency, verdict, cause))
        }
        (Form::Catalog(catalog), Locked::Version(version)) => {
            let lockfile = comparison.lockfile;
            let entries = lockfile
                .graph
                .catalogs
                .get(catalogs::key(comparison.workspace.manager, catalog))?;
            let entry = lockfile.edges_named(entries, edge.name).next()?;
            let Locked::Version(expected) = lockfile.locked(entry)? else {
                return None;
            };
            if version == expected || dependency.request.is_overridden_somewhere {
                return None;
            }
            let cause = cause::version_misses_catalog(
                edge.name,
                &version.to_string(),
                &expected.to_string(),
            );
            let problem = comparison.at(dependency, Verdict::Stale, cause);
            comparison.unless(Feature::CatalogVersionDriftPasses, problem)
        }
        _ => None,
    }
}

fn compare_fields(
    comparison: &Comparison,
    manifest: &Document,
    importer: &Importer,
) -> Vec<Problem> {
    let none = MemberFields::default();
    let declared = manifest.package.locked_fields.as_deref().unwrap_or(&none);
    let recorded = importer.fields.as_deref().unwrap_or(&none);
    let mut problems = comparison.compare_meta(
        manifest,
        "dependenciesMeta",
        &declared.dependencies_meta,
        &recorded.dependencies_meta,
    );
    let directory = declared.publish_directory.as_ref();
    let recorded_directory = recorded.publish_directory.as_ref();
    let field = if directory.map(|it| &it.text) != recorded_directory.map(|it| &it.text) {
        "publishConfig.directory"
    } else if directory.is_some()
        && declared.skips_publish_link != recorded.skips_publish_link
        && comparison.manager.has(Feature::LocksLinkDirectory)
    {
        "publishConfig.linkDirectory"
    } else {
        return problems;
    };
    let span = directory.map_or(manifest.identity_span(), |directory| directory.span);
    let cause = cause::other_member_field(field, None);
    problems.push(comparison.in_document(manifest, span, Verdict::Stale, cause));
    problems
}
