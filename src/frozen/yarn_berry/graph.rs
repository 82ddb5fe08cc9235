//! Repeats the resolution step of Yarn 2+ on the lockfile alone. Every descriptor that the step
//! requests must be a key, and every key must be requested.

use foldhash::HashMap;

use super::descriptors::{Descriptors, PATCHED_BY_YARN, Variant, inner_descriptor};
use super::manifests::MemberEntry;
use super::resolutions::Resolutions;
use crate::files::paths;
use crate::frozen::changes::Recording;
use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Cause, Problem, Verdict};
use crate::frozen::{cause, entries, skip};
use crate::lockfile::{Edge, EdgeKind, Importer, Origin, Package, PackageId, PackageSet};
use crate::manager::builtin_extensions;
use crate::resolve;
use crate::semver::{Range, Version};
use crate::span::Span;
use crate::specifier::{Form, split_name};
use crate::workspace::{Amendment, AmendmentKind, Dependency, Document, Workspace};

/// A patch of a patch is already rare.
const MAX_NESTED_PATCHES: usize = 8;

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let lockfile = comparison.lockfile;
    let everything = lockfile.reached_from(lockfile.ids());
    let mut problems = entries::malformed_hashes(comparison, &everything);
    problems.extend(lockfile.packages().filter_map(unchecked_contents));
    if let Some(reason) = reason_to_skip(comparison) {
        problems.push(Problem::skipped(reason));
        return problems;
    }
    let mut walk = Walk::new(comparison);
    walk.follow_everything();
    // A missing entry also hides what it depends on, which would all look unused.
    if walk.problems.is_empty() {
        walk.report_leftovers();
    }
    problems.extend(walk.problems);
    problems
}

fn reason_to_skip(comparison: &Comparison) -> Option<Cause> {
    let yarn = &comparison.workspace.settings.yarn;
    for plugin in &yarn.third_party_plugins {
        let script = comparison.workspace.files.read_text(plugin);
        if script.is_none_or(|script| may_change_resolution(&script)) {
            return Some(skip::yarn_plugin(&plugin.file_name()?.to_string_lossy()));
        }
    }
    let why = format!("rangelint does not apply the setting `{}`", yarn.unsupported_setting?);
    Some(skip::unsupported("yarn-setting", "the references that .yarnrc.yml affects", &why))
}

/// A plugin can affect resolution only through these exports, whose names survive minification.
fn may_change_resolution(script: &str) -> bool {
    let mut words = script.split(|c: char| !c.is_ascii_alphanumeric());
    words.any(|word| matches!(word, "reduceDependency" | "registerPackageExtensions" | "resolvers"))
}

/// Yarn reads a path or a patch again on every install, and records a hash of what it finds.
fn unchecked_contents(package: &Package) -> Option<Problem> {
    let (protocol, rest) = split_name(&package.location).1?.split_once(':')?;
    let is_local = match protocol {
        "file" | "portal" | "exec" => true,
        "patch" => !rest.rsplit('#').next()?.split("::").next()?.ends_with('>'),
        _ => false,
    };
    if !is_local {
        return None;
    }
    Some(Problem::in_lockfile(package.span, Verdict::Skipped, skip::local_contents(&package.name)))
}

/// One dependency, before resolutions and catalogs are applied.
#[derive(Clone, Copy)]
struct BerryRequest<'r, 'w> {
    /// The `resolution` of the package that has the dependency.
    dependent: &'r str,
    name: &'r str,
    range: &'r str,
    /// The entry in a manifest or in an extension.
    declared: Option<Dependency<'w>>,
    /// Where to report a missing entry. `None` if the request may not be made at all.
    span: Option<Span>,
}

struct Walk<'c, 'w> {
    comparison: &'c Comparison<'w>,
    descriptors: Descriptors<'w>,
    resolutions: Resolutions<'w>,
    extensions: HashMap<&'w str, Vec<(&'w Document, &'w Amendment)>>,
    /// Whether a member has left a range. Many dependents request it with the same range.
    left_ranges: HashMap<(PackageId, String), bool>,
    pending: Vec<PackageId>,
    problems: Vec<Problem>,
}

impl<'c, 'w> Walk<'c, 'w> {
    fn new(comparison: &'c Comparison<'w>) -> Self {
        let mut extensions: HashMap<&str, Vec<_>> = HashMap::default();
        for (holder, extension) in comparison.workspace.amendments(AmendmentKind::Extension) {
            extensions.entry(extension.name()).or_default().push((holder, extension));
        }
        Self {
            comparison,
            descriptors: Descriptors::new(comparison.lockfile),
            resolutions: Resolutions::new(comparison),
            extensions,
            left_ranges: HashMap::default(),
            pending: Vec::new(),
            problems: Vec::new(),
        }
    }

    fn follow_everything(&mut self) {
        let comparison = self.comparison;
        let lockfile = comparison.lockfile;
        let mut manifests = HashMap::default();
        for manifest in comparison.manifests() {
            manifests
                .insert(comparison.workspace.importer_key(comparison.lock, manifest), manifest);
        }
        for importer in &lockfile.graph.importers {
            self.follow_member(importer, manifests.get(&*importer.folder).copied());
        }
        // Yarn 3 can have `a@^1` and `a@npm:^1` in two entries, and the graph keeps only one of them.
        let mut has_key = PackageSet::empty(lockfile);
        for (_, slot) in lockfile.slots() {
            has_key.insert(slot.package);
        }
        self.pending.extend(lockfile.ids().filter(|&id| !has_key.contains(id)));

        let mut followed = PackageSet::empty(lockfile);
        while let Some(id) = self.pending.pop() {
            if followed.insert(id) && !lockfile[id].is_link() {
                self.follow_package(lockfile.package(id));
            }
        }
    }

    /// A dependency that differs from its manifest is reported elsewhere. It is followed here only
    /// so that its old packages are not also reported as unused.
    fn follow_member(&mut self, importer: &'w Importer, manifest: Option<&'w Document>) {
        let comparison = self.comparison;
        let name = importer.name.as_deref().unwrap_or_default();
        let folder = if importer.folder.is_empty() { "." } else { &importer.folder };
        let reference = format!("workspace:{folder}");
        self.descriptors.request(name, &reference, Variant::Plain, &mut self.pending);
        let dependent = &format!("{name}@{reference}");
        let recording = MemberEntry::new(comparison);
        let edges = comparison.lockfile.edges(&importer.edges);
        for edge in edges.filter(|edge| !edge.kind.is_peer()) {
            let declared = manifest.and_then(|manifest| {
                let any = comparison.workspace.dependencies_named(manifest, edge.name).next()?;
                any.installed_by(manifest).filter(|&it| recording.is_same(it, edge.specifier))
            });
            let span = declared.map(|_| edge.span);
            self.follow(BerryRequest { declared, span, ..BerryRequest::of(dependent, edge) });
        }
        let version = manifest.and_then(|manifest| manifest.package.version.as_ref());
        self.follow_extensions(dependent, version, &importer.edges);
    }

    fn follow_package(&mut self, package: &'w Package) {
        let edges = self.comparison.lockfile.edges(&package.edges);
        for edge in edges.filter(|edge| !edge.kind.is_peer()) {
            self.follow(BerryRequest::of(&package.location, edge));
        }
        self.follow_extensions(&package.location, package.version.as_ref(), &package.edges);
    }

    /// Extensions add dependencies that the package's entry does not list.
    fn follow_extensions(
        &mut self,
        dependent: &str,
        version: Option<&Version>,
        own_edges: &std::ops::Range<usize>,
    ) {
        let comparison = self.comparison;
        let (package, _) = split_name(dependent);
        let mut added: Vec<BerryRequest> = Vec::new();
        // Which of Yarn's own extensions apply depends on the release.
        for (name, range) in builtin_extensions(package) {
            added.push(BerryRequest { dependent, name, range, declared: None, span: None });
        }
        for &(holder, extension) in self.extensions.get(package).into_iter().flatten() {
            let selector = extension.selector().and_then(|text| text.parse::<Range>().ok());
            let is_certain = match selector.zip(version) {
                Some((range, version)) if range.contains(version) => true,
                // Yarn lets a prerelease satisfy some ranges that npm does not.
                Some((_, version)) if !version.is_prerelease() => continue,
                _ => false,
            };
            for entry in comparison.workspace.added_by(holder, extension) {
                if !resolve::serves_a_peer(entry) {
                    let is_first = added.iter().all(|earlier| earlier.name != entry.name());
                    added.push(BerryRequest {
                        dependent,
                        name: entry.name(),
                        range: entry.text(),
                        declared: Some(entry),
                        span: if is_certain && is_first { Some(Span::default()) } else { None },
                    });
                }
            }
        }
        for request in added {
            let mut own = comparison.lockfile.edges(own_edges);
            if !own.any(|edge| edge.name == request.name && !edge.kind.is_peer()) {
                self.follow(request);
            }
        }
    }

    fn follow(&mut self, request: BerryRequest<'_, 'w>) {
        let name = request.name;
        let resolution = self.resolutions.find(request.dependent, name, request.range);
        // The entry to edit, if the range comes from a file other than the lockfile.
        let source = resolution.or(request.declared).map(resolve::definition);
        let range = source.map_or(request.range, Dependency::text);
        let is_invalid = source.is_some_and(|entry| matches!(entry.form(), Form::Invalid(_)));
        if is_invalid || range.starts_with("catalog:") || range.starts_with('$') {
            return self.descriptors.request_any(name, &mut self.pending);
        }
        let cause = match self.request_with_sources(name, range) {
            Ok(target) if self.has_left_range(target, range) => cause::sibling_left_range(name),
            Ok(_) => return,
            Err(descriptor) if source.is_some() => cause::not_locked(&descriptor),
            Err(descriptor) => {
                cause::missing_entry(&descriptor, EdgeKind::Prod, Some(request.dependent))
            }
        };
        let Some(span) = request.span else {
            return;
        };
        self.problems.push(match source {
            Some(entry) => self.comparison.at(entry, Verdict::Stale, cause),
            None => Problem::in_lockfile(span, Verdict::Stale, cause).named(name),
        });
    }

    /// Requests a descriptor and those that it is built on. The error is the first that is missing.
    fn request_with_sources(&mut self, name: &str, range: &str) -> Result<PackageId, String> {
        let target = self.request(name, range, Variant::Plain)?;
        if PATCHED_BY_YARN.contains(&name) {
            self.request(name, range, Variant::Patched)?;
        }
        let mut inner = inner_descriptor(name, range);
        for _ in 0..MAX_NESTED_PATCHES {
            let Some(descriptor) = inner else {
                break;
            };
            let (name, range) = split_name(&descriptor);
            self.request(name, range.unwrap_or_default(), Variant::Plain)?;
            inner = inner_descriptor(name, range.unwrap_or_default());
        }
        Ok(target)
    }

    fn request(&mut self, name: &str, range: &str, variant: Variant) -> Result<PackageId, String> {
        self.descriptors.request(name, range, variant, &mut self.pending).ok_or_else(|| {
            let range = range.trim_start_matches("npm:");
            match variant {
                Variant::Plain => format!("{name}@{range}"),
                Variant::Patched => format!("{name}@patch:{name}@{range}"),
            }
        })
    }

    /// Yarn resolves a range that leads to a member again on every install.
    fn has_left_range(&mut self, target: PackageId, range: &str) -> bool {
        let Origin::Link(folder) = &self.comparison.lockfile[target].origin else {
            return false;
        };
        if range.starts_with("workspace:") {
            return false;
        }
        let workspace = self.comparison.workspace;
        let known = self.left_ranges.entry((target, range.to_owned()));
        *known.or_insert_with(|| is_unlinked(workspace, folder, range.trim_start_matches("npm:")))
    }

    fn report_leftovers(&mut self) {
        for (name, slot) in self.descriptors.unused() {
            let cause = cause::leftover(&format!("{name}@{}", slot.qualifier));
            let span = self.comparison.lockfile[slot.package].span;
            self.problems.push(Problem::in_lockfile(span, Verdict::Stale, cause).named(name));
        }
    }
}

/// Whether it is certain that `range` no longer links the member in `folder`.
fn is_unlinked(workspace: &Workspace, folder: &str, range: &str) -> bool {
    let member = workspace.package_in(&paths::resolve(&workspace.root, folder));
    let (Some(member), Ok(range)) = (member, range.parse::<Range>()) else {
        return false;
    };
    let fits = member.package.version.as_ref().is_some_and(|version| range.contains(version));
    range.is_strict()
        && member.is_complete()
        && (!fits || workspace.settings.links_ranges == Some(false))
}

impl<'r> BerryRequest<'r, '_> {
    fn of(dependent: &'r str, edge: Edge<'r>) -> Self {
        Self {
            dependent,
            name: edge.name,
            range: edge.specifier,
            declared: None,
            span: Some(edge.span),
        }
    }
}
