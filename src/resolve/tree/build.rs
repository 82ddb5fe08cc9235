//! Finds the package that each dependency leads to.
//!
//! Unlike `locked`, this accepts an entry that was locked for an earlier specifier: a tree shows what
//! the lockfile contains, even if it is out of date.

use foldhash::HashMap;

use super::{DirectUse, Requirement, Tree};
use crate::lockfile::{Edge, EdgeKind, Importer, LockFormat, Lockfile, PackageId};
use crate::resolve::{Exposure, deciding_entry, definition, links};
use crate::semver::Range;
use crate::workspace::{Dependency, Document, Field, Lock, Scope, Workspace};

/// Looks up names and ranges, in the formats that have those as keys.
struct Descriptors<'w> {
    lockfile: Lockfile<'w>,
    /// The values of the overrides of each name.
    overrides: HashMap<&'w str, Vec<&'w str>>,
    /// The results for the descriptors that are not keys.
    inferred: HashMap<(&'w str, &'w str), Option<PackageId>>,
}

impl<'w> Tree<'w> {
    /// Returns `None` if the lockfile is excluded, is not in use, or lists no packages.
    pub fn new(workspace: &'w Workspace, lock: &'w Lock) -> Option<Self> {
        let lockfile = lock.lockfile()?;
        if !lockfile.has_packages || lock.document.scope == Scope::Excluded {
            return None;
        }
        let mut descriptors = Descriptors::new(workspace, lockfile);
        let mut uses = Vec::new();
        for manifest in workspace.manifests_of(lock) {
            add_direct_uses(workspace, lock, manifest, &mut descriptors, &mut uses);
        }
        uses.sort_by_key(|direct| direct.package);
        let mut requirements = Vec::new();
        for id in lockfile.ids() {
            add_requirements(id, &mut descriptors, &mut requirements);
        }
        let mut reversed = requirements.clone();
        reversed.sort_by_key(|requirement| requirement.target);
        Some(Self { workspace, lock, lockfile, uses, requirements, reversed })
    }
}

fn add_direct_uses<'w>(
    workspace: &'w Workspace,
    lock: &Lock,
    manifest: &'w Document,
    descriptors: &mut Descriptors<'w>,
    uses: &mut Vec<DirectUse<'w>>,
) {
    let lockfile = descriptors.lockfile;
    let importer = lockfile.importer(&workspace.importer_key(lock, manifest));
    for dependency in workspace.dependencies_of(manifest) {
        let exposure = match dependency.field() {
            field if field.is_direct() => Exposure::of(dependency),
            // The users of a package supply its peers, so the locked version is only for development.
            Field::Peer if installs_peer(lockfile, dependency) => {
                Exposure::of(dependency).min(Exposure::Tool)
            }
            _ => continue,
        };
        if let Some(package) = find_package(dependency, importer, descriptors)
            && !lockfile[package].is_link()
        {
            uses.push(DirectUse { dependency, package, exposure });
        }
    }
}

fn installs_peer(lockfile: Lockfile, peer: Dependency) -> bool {
    // pnpm may install an optional peer too, and then records it for the importer.
    let is_wanted = !peer.is_optional_peer() || lockfile.format == LockFormat::Pnpm;
    is_wanted && !is_yarn(lockfile) && peer.installed_by(peer.document).is_none()
}

fn is_yarn(lockfile: Lockfile) -> bool {
    matches!(lockfile.format, LockFormat::YarnClassic | LockFormat::YarnBerry)
}

fn find_package<'w>(
    dependency: Dependency<'w>,
    importer: Option<&'w Importer>,
    descriptors: &mut Descriptors<'w>,
) -> Option<PackageId> {
    let lockfile = descriptors.lockfile;
    let name = dependency.name();
    match lockfile.format {
        LockFormat::OldNpm => lockfile.nearest("", name),
        LockFormat::Npm | LockFormat::Bun => lockfile.nearest(&importer?.location, name),
        LockFormat::Pnpm => lockfile.edges_named(importer?, name).find_map(|edge| edge.target),
        _ if links::linked_sibling(dependency).is_some() => None,
        LockFormat::YarnClassic | LockFormat::YarnBerry => lockfile
            .by_descriptor(name, deciding_entry(dependency).text())
            .or_else(|| descriptors.find(name, definition(dependency).text())),
        LockFormat::Deno => {
            let entry = deciding_entry(dependency);
            let target = entry.request.target();
            let slot = lockfile.slots_of(target).iter().find(|slot| entry.means(&slot.qualifier));
            slot.map(|slot| slot.package).or_else(|| descriptors.find(target, entry.text()))
        }
    }
}

fn add_requirements<'w>(
    dependent: PackageId,
    descriptors: &mut Descriptors<'w>,
    requirements: &mut Vec<Requirement<'w>>,
) {
    let lockfile = descriptors.lockfile;
    let package = lockfile.package(dependent);
    let mut peers: HashMap<&str, Edge> = HashMap::default();
    if lockfile.format == LockFormat::Pnpm {
        peers.extend(lockfile.peers(package).map(|peer| (peer.name, peer)));
    }
    for edge in lockfile.edges(&package.edges) {
        let target = match edge.target {
            // Yarn gives a package the peers that its dependent has, and locks none for it.
            _ if is_yarn(lockfile) && edge.kind.is_peer() => None,
            None if is_yarn(lockfile) => descriptors.find(edge.name, edge.specifier),
            target => target,
        };
        let Some(target) = target.filter(|&target| !lockfile[target].is_link()) else {
            continue;
        };
        // pnpm lists a resolved peer among the dependencies.
        let Edge { name, specifier, mut kind, .. } = *peers.get(edge.name).unwrap_or(&edge);
        if lockfile.format == LockFormat::OldNpm {
            kind = EdgeKind::Prod;
        }
        let specifier = if specifier.is_empty() { None } else { Some(without_protocol(specifier)) };
        requirements.push(Requirement { dependent, target, name, specifier, kind });
    }
}

/// Yarn 4 writes `npm:` before every range. It stays before an alias.
fn without_protocol(specifier: &str) -> &str {
    specifier.strip_prefix("npm:").filter(|rest| !rest.contains('@')).unwrap_or(specifier)
}

impl<'w> Descriptors<'w> {
    fn new(workspace: &'w Workspace, lockfile: Lockfile<'w>) -> Self {
        let mut overrides: HashMap<&str, Vec<&str>> = HashMap::default();
        for (key, value) in workspace.overrides() {
            overrides.entry(&key.name).or_default().push(definition(value).text());
        }
        Self { lockfile, overrides, inferred: HashMap::default() }
    }

    fn find(&mut self, name: &'w str, specifier: &'w str) -> Option<PackageId> {
        if let Some(package) = self.lockfile.by_descriptor(name, specifier) {
            return Some(package);
        }
        if let Some(&known) = self.inferred.get(&(name, specifier)) {
            return known;
        }
        let package = self.infer(name, specifier);
        self.inferred.insert((name, specifier), package);
        package
    }

    /// Yarn 2+ drops a descriptor that a resolution replaces, and respells those with a protocol. So
    /// this takes the entry of a resolution, or else the highest entry that fits.
    fn infer(&self, name: &str, specifier: &str) -> Option<PackageId> {
        let lockfile = self.lockfile;
        let values = self.overrides.get(name).map_or(&[][..], Vec::as_slice);
        let mut candidates: Vec<PackageId> =
            values.iter().filter_map(|value| lockfile.by_descriptor(name, value)).collect();
        if candidates.is_empty() {
            candidates.extend(lockfile.slots_of(name).iter().map(|slot| slot.package));
        }
        let range = without_protocol(specifier).parse::<Range>().ok();
        let best = candidates.into_iter().max_by_key(|&id| {
            let version = lockfile.package(id).version.as_ref();
            (
                range.as_ref().zip(version).is_some_and(|(range, version)| range.contains(version)),
                version,
            )
        })?;
        // Without a resolution, an entry outside the range is there for some other dependent.
        let version = lockfile[best].version.as_ref();
        let misses = range.zip(version).is_some_and(|(range, version)| !range.contains(version));
        if misses && values.is_empty() { None } else { Some(best) }
    }
}
