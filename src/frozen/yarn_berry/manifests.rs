//! Each member's entry in yarn.lock repeats its name, dependencies, `bin` and metadata.

use std::collections::{BTreeMap, BTreeSet};

use super::is_of_yarn_4;
use crate::frozen::cause;
use crate::frozen::changes::{Difference, Recording, own_kind};
use crate::frozen::comparison::Comparison;
use crate::frozen::problem::{Problem, Verdict};
use crate::lockfile::{EdgeKind, Importer, MemberFields, MetaKey, Spanned};
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Field};

/// Yarn drops every other property of `dependenciesMeta` and `peerDependenciesMeta`.
const DEPENDENCY_PROPERTIES: [&str; 3] = ["built", "optional", "unplugged"];
const PEER_PROPERTIES: [&str; 1] = ["optional"];

pub(super) fn check(comparison: &Comparison) -> Vec<Problem> {
    let recording = MemberEntry::new(comparison);
    let mut problems = comparison.in_each_manifest(|manifest| {
        match comparison.importer(manifest).filter(|importer| has_name_of(importer, manifest)) {
            Some(importer) => compare(comparison, manifest, importer, &recording),
            None => vec![comparison.unknown_member(manifest, Verdict::Stale)],
        }
    });
    problems.extend(comparison.former_members(Verdict::Stale));
    problems
}

/// Yarn names a member that has no name after its folder, and adds six hexadecimal digits.
fn has_name_of(importer: &Importer, manifest: &Document) -> bool {
    let recorded = importer.name.as_deref().unwrap_or_default();
    match manifest.package_name() {
        Some(name) => name == recorded,
        None => recorded.rsplit_once('-').is_some_and(|(_, hash)| {
            hash.len() == 6 && hash.bytes().all(|byte| byte.is_ascii_hexdigit())
        }),
    }
}

/// How Yarn records the dependencies of a member.
pub(super) struct MemberEntry {
    adds_protocol: bool,
}

impl MemberEntry {
    pub fn new(comparison: &Comparison) -> Self {
        let is_default = comparison.workspace.settings.yarn.unsupported_setting.is_none();
        Self { adds_protocol: is_default && is_of_yarn_4(comparison) }
    }
}

impl Recording for MemberEntry {
    /// Production and development dependencies are recorded in one map.
    fn kind(&self, dependency: Dependency) -> Option<EdgeKind> {
        own_kind(dependency).map(|kind| if kind == EdgeKind::Dev { EdgeKind::Prod } else { kind })
    }

    fn is_same(&self, dependency: Dependency, recorded: &str) -> bool {
        let text = dependency.text();
        if dependency.field() == Field::Peer {
            let is_kept =
                dependency.specifier().is_strict_range() || text.starts_with("workspace:");
            return recorded == text || (recorded == "*" && !is_kept);
        }
        if recorded.strip_prefix("npm:") == Some(text) {
            return true;
        }
        let needs_protocol = self.adds_protocol
            && matches!(dependency.form(), Form::Plain)
            && dependency.specifier().is_strict_range()
            && !text.starts_with("npm:");
        recorded == text && !needs_protocol
    }
}

fn compare<'w>(
    comparison: &Comparison<'w>,
    manifest: &'w Document,
    importer: &'w Importer,
    recording: &MemberEntry,
) -> Vec<Problem> {
    let mut problems = Vec::new();
    let mut reported = BTreeSet::new();
    for change in comparison.changes(manifest, importer, recording) {
        // Whether a dependency is optional is part of the metadata.
        if !matches!(change, Difference::Moved(..)) {
            reported.insert(change.name());
            problems.push(comparison.report(change, Verdict::Stale));
        }
    }
    let none = MemberFields::default();
    let declared = manifest.package.locked_fields.as_deref().unwrap_or(&none);
    let recorded = importer.fields.as_deref().unwrap_or(&none);
    let mut dependencies_meta = only(&declared.dependencies_meta, &DEPENDENCY_PROPERTIES);
    for optional in comparison.declared(manifest).filter(|it| it.field() == Field::Optional) {
        let key = MetaKey { dependency: optional.name().into(), property: "optional".into() };
        dependencies_meta.insert(key, Spanned { text: "true".into(), span: optional.value_span() });
    }
    let peers_meta = only(&declared.peer_dependencies_meta, &PEER_PROPERTIES);
    for (field, declared, recorded) in [
        ("dependenciesMeta", &dependencies_meta, &recorded.dependencies_meta),
        ("peerDependenciesMeta", &peers_meta, &recorded.peer_dependencies_meta),
    ] {
        for problem in comparison.compare_meta(manifest, field, declared, recorded) {
            if !problem.name.as_deref().is_some_and(|name| reported.contains(name)) {
                problems.push(problem);
            }
        }
    }
    problems.extend(compare_bin(comparison, manifest, declared, recorded));
    problems
}

fn only(meta: &BTreeMap<MetaKey, Spanned>, properties: &[&str]) -> BTreeMap<MetaKey, Spanned> {
    let mut kept = meta.clone();
    kept.retain(|key, _| properties.contains(&&*key.property));
    kept
}

fn compare_bin(
    comparison: &Comparison,
    manifest: &Document,
    declared: &MemberFields,
    recorded: &MemberFields,
) -> Vec<Problem> {
    let commands: BTreeSet<&Box<str>> = declared.bin.keys().chain(recorded.bin.keys()).collect();
    let mut problems = Vec::new();
    for command in commands {
        let path = declared.bin.get(command);
        if path.map(|it| &it.text) != recorded.bin.get(command).map(|it| &it.text) {
            let span = path.map_or(manifest.identity_span(), |path| path.span);
            let cause = cause::other_member_field("bin", Some(command));
            problems.push(comparison.in_document(manifest, span, Verdict::Stale, cause));
        }
    }
    problems
}
