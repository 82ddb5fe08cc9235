//! package-lock.json and npm-shrinkwrap.json, versions 1 to 4.

use std::cell::Cell;

use super::builder::{
    Builder, OptionalNames, format_version, is_set, items, members, spanned_string, text,
};
use super::model::Platform;
use super::{
    EdgeKind, FlawKind, Graph, Importer, Integrity, LockFormat, Origin, Package, Setting,
    Unreadable,
};
use crate::specifier::split_name;
use crate::syntax::{Member, Node, json};

const NEWEST_FORMAT: u32 = 4;

pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let mut builder = Builder::new(source, LockFormat::Npm);
    // Version 2 repeats the whole tree under `dependencies`, for npm 6. That comes after `packages`.
    let has_entries = Cell::new(false);
    let is_wanted = |key: &str| key != "dependencies" || !has_entries.get();
    let top = json::stream(source, &is_wanted, &mut |section, entry| {
        if section == "packages" {
            has_entries.set(true);
            add_entry(&mut builder, entry);
        }
        section == "packages"
    })?;
    let mut has_tree = top.get("packages").is_some();
    builder.graph.records_install_scripts = has_tree;
    if !has_tree {
        builder.graph.format = LockFormat::OldNpm;
        has_tree = top.get("dependencies").is_some();
        for entry in members(&top, "dependencies") {
            add_old_entry(&mut builder, entry, "");
        }
    }
    // npm accepts a file without the version.
    if top.get("lockfileVersion").is_some() || !has_tree {
        builder.graph.version = Some(format_version(&top, "lockfileVersion", NEWEST_FORMAT)?);
    }
    Ok(builder.finish())
}

fn add_entry(builder: &mut Builder, entry: &Member) {
    let location = &*entry.key;
    if let Some((parent, alias)) = location.rsplit_once("/node_modules/") {
        add_package(builder, entry, parent, alias);
    } else if let Some(alias) = location.strip_prefix("node_modules/") {
        add_package(builder, entry, "", alias);
    } else {
        add_importer(builder, entry);
    }
}

fn add_importer(builder: &mut Builder, entry: &Member) {
    let node = &entry.node;
    if let Some(hash) = node.member("packageExtensionsHash") {
        builder.graph.settings.extensions_checksum = Some(Setting::of(hash));
    }
    let edges = builder.add_manifest_edges(node, &OptionalNames::from_meta(node));
    builder.add_importer(Importer {
        folder: (*entry.key).into(),
        location: (*entry.key).into(),
        name: text(node, "name").map(Into::into),
        span: entry.key_span,
        edges,
        ..Importer::default()
    });
}

fn add_package(builder: &mut Builder, entry: &Member, parent: &str, alias: &str) {
    let node = &entry.node;
    let is_bundled = is_set(node, "inBundle");
    let (origin, url) = match node.get("resolved").and_then(spanned_string) {
        Some((folder, _)) if is_set(node, "link") => (Origin::Link(folder), None),
        url if is_bundled => (Origin::Other, url),
        Some((url, span)) => (Origin::of_url(&url), Some((url, span))),
        None => (Origin::Registry, None),
    };
    let edges = builder.add_manifest_edges(node, &OptionalNames::from_meta(node));
    let written_version = text(node, "version").unwrap_or_default();
    let version = written_version.parse().ok();
    let is_malformed = version.is_none() && !written_version.is_empty();
    let package = Package {
        name: text(node, "name").unwrap_or(alias).into(),
        version,
        origin,
        url,
        integrity: Integrity::of_hashes(text(node, "integrity")),
        hash: builder.excerpt(text(node, "integrity")),
        deprecation: builder.deprecation(node),
        node_range: builder.node_range(node),
        has_install_script: is_set(node, "hasInstallScript"),
        is_platform_specific: is_set(node, "optional")
            && node.get("os").or(node.get("cpu")).is_some(),
        location: (*entry.key).into(),
        span: entry.key_span,
        patch: node.get("patched").map(|patch| text(patch, "integrity").unwrap_or("").into()),
        is_self_contained: is_bundled || is_set(node, "hasShrinkwrap") || has_bundle(node),
        required_platform: required_platform(node),
        edges,
        ..Package::default()
    };
    let package = builder.add_package(package);
    builder.add_slot(alias, parent, package);
    if is_malformed {
        builder.add_flaw(FlawKind::MalformedVersion(package), &entry.key, entry.key_span);
    }
}

fn has_bundle(entry: &Node) -> bool {
    is_set(entry, "bundleDependencies") || !items(entry, "bundleDependencies").is_empty()
}

fn required_platform(entry: &Node) -> Option<Box<Platform>> {
    if is_set(entry, "optional") {
        return None;
    }
    let platform = Platform { os: string_list(entry, "os"), cpu: string_list(entry, "cpu") };
    if platform.os.is_empty() && platform.cpu.is_empty() { None } else { Some(Box::new(platform)) }
}

fn string_list(entry: &Node, key: &str) -> Vec<Box<str>> {
    items(entry, key).iter().filter_map(Node::as_str).map(Into::into).collect()
}

/// In version 1, `version` also holds the real name of an alias, or a source outside the registry.
fn add_old_entry(builder: &mut Builder, entry: &Member, parent: &str) {
    let node = &entry.node;
    let written = text(node, "version").unwrap_or_default();
    let (name, version) = match written.strip_prefix("npm:") {
        Some(alias) => split_name(alias),
        None => (&*entry.key, Some(written)),
    };
    let version = version.and_then(|version| version.parse().ok());
    let origin = match Origin::of_url(written) {
        Origin::Git => Origin::Git,
        _ if version.is_none() || is_set(node, "bundled") => Origin::Other,
        _ => Origin::Registry,
    };
    let mut address = node.get("resolved");
    if address.is_none() && version.is_none() {
        address = node.get("version");
    }
    let location = format!("{parent}/node_modules/{}", entry.key);
    // This version does not record which dependencies are optional.
    let edges = builder.add_edges(members(node, "requires"), EdgeKind::Optional);
    let hash = builder.excerpt(text(node, "integrity"));
    let package = builder.add_package(Package {
        name: name.into(),
        version,
        origin,
        url: address.and_then(spanned_string),
        integrity: Integrity::of_hashes(text(node, "integrity")),
        hash,
        location: location.as_str().into(),
        span: entry.key_span,
        edges,
        ..Package::default()
    });
    builder.add_slot(&entry.key, parent, package);
    for nested in members(node, "dependencies") {
        add_old_entry(builder, nested, &location);
    }
}
