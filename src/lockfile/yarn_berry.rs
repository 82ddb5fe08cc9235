//! The yarn.lock of Yarn 2 and later, which is YAML.

use foldhash::HashSet;
use percent_encoding::percent_decode_str;

use super::builder::{Builder, OptionalNames, broken, format_version, text};
use super::yarn_berry_layout::note_layout_flaws;
use super::{
    FlawKind, Graph, Importer, Integrity, LockFormat, MemberFields, Origin, Package, Setting,
    Unreadable,
};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::split_name;
use crate::syntax::{Member, Node, block_yaml, yaml};

const NEWEST_FORMAT: u32 = 10;
/// From this version on, every checksum starts with its cache key.
const PREFIXED_CHECKSUM_FORMAT: u32 = 8;
const SHA512_BYTES: usize = 64;

pub(super) fn recognizes(source: &str) -> bool {
    let mut lines = source.lines();
    let first = lines.find(|line| !line.trim().is_empty() && !line.starts_with(['#', '-']));
    first.is_some_and(|line| line.contains("__metadata")) || source.contains("\n__metadata:")
}

pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let top = match block_yaml::stream(source, 0, &mut |_, _| false) {
        Some(top) => top,
        None => yaml::parse(source)?.pop().ok_or(broken(Span::default(), "the file is empty"))?,
    };
    let metadata = top.get("__metadata").unwrap_or(&top);
    let version = format_version(metadata, "version", NEWEST_FORMAT)?;
    let mut builder = Builder::new(source, LockFormat::YarnBerry);
    builder.graph.version = Some(version);
    builder.graph.settings.cache_key = metadata.member("cacheKey").map(Setting::of);
    let mut keys = HashSet::default();
    let mut resolutions = HashSet::default();
    for entry in top.members().iter().filter(|entry| entry.key != "__metadata") {
        // YAML that is cut off after any line is still valid, but `linkType` ends every entry.
        let resolution = entry.node.get("resolution").filter(|node| node.as_str().is_some());
        let (Some(resolution), Some(_)) = (resolution, entry.node.get("linkType")) else {
            let cause = format!("the entry for {} is incomplete", quoted(&entry.key));
            return Err(broken(entry.key_span, &cause));
        };
        let locator = resolution.as_str().unwrap_or_default();
        let descriptors = entry.key.split(", ");
        if let Some(repeated) = descriptors.filter(|descriptor| !keys.insert(*descriptor)).last() {
            builder.add_flaw(FlawKind::DuplicateKey, repeated, entry.key_span);
        } else if !resolutions.insert(locator) {
            builder.add_flaw(FlawKind::RepeatedResolution, locator, entry.key_span);
        }
        if let Some(checksum) = entry.node.get("checksum")
            && version.major >= PREFIXED_CHECKSUM_FORMAT
            && !checksum.as_text().is_some_and(|text| text.contains('/'))
        {
            builder.add_flaw(FlawKind::ChecksumWithoutKey, locator, checksum.span);
        }
        add_entry(&mut builder, entry, resolution);
    }
    note_layout_flaws(&mut builder, source, &top);
    Ok(builder.finish())
}

fn add_entry(builder: &mut Builder, entry: &Member, resolution: &Node) {
    let node = &entry.node;
    let locator = resolution.as_str().unwrap_or_default();
    let (name, reference) = split_name(locator);
    let (origin, url) = origin_and_url(reference.unwrap_or_default());
    let mut edges = builder.add_manifest_edges(node, &OptionalNames::from_meta(node));
    if let Origin::Link(folder) = &origin {
        builder.add_importer(Importer {
            folder: folder.clone(),
            name: Some(name.into()),
            span: entry.key_span,
            fields: MemberFields::of_importer(node),
            edges: std::mem::take(&mut edges),
            ..Importer::default()
        });
    }
    let hash = builder.excerpt(text(node, "checksum"));
    let id = builder.add_package(Package {
        name: name.into(),
        version: text(node, "version").and_then(|version| version.parse().ok()),
        origin,
        url: url.map(|url| (url, resolution.span)),
        integrity: integrity(node),
        hash,
        location: locator.into(),
        span: entry.key_span,
        edges,
        ..Package::default()
    });
    for descriptor in entry.key.split(", ") {
        let (alias, range) = split_name(descriptor);
        let range = range.unwrap_or_default();
        builder.add_slot(alias, range.strip_prefix("npm:").unwrap_or(range), id);
    }
}

fn origin_and_url(reference: &str) -> (Origin, Option<Box<str>>) {
    match reference.split_once(':').unwrap_or_default() {
        ("workspace", ".") => (Origin::Link("".into()), None),
        ("workspace", folder) => (Origin::Link(folder.into()), None),
        ("npm", rest) => (Origin::Registry, archive_url(rest)),
        (protocol, rest) if rest.starts_with("//") || protocol.starts_with("git") => {
            (Origin::Other, Some(reference.into()))
        }
        _ => (Origin::Other, None),
    }
}

/// Yarn records the URL of a tarball only if the registry has it in an unusual place.
fn archive_url(reference: &str) -> Option<Box<str>> {
    let (_, parameters) = reference.split_once("__archiveUrl=")?;
    Some(percent_decode_str(parameters.split('&').next()?).decode_utf8_lossy().into())
}

fn integrity(entry: &Node) -> Integrity {
    match text(entry, "checksum") {
        Some(checksum) => {
            let digest = checksum.rsplit('/').next().unwrap_or_default();
            Integrity::of_hex_digest(digest, SHA512_BYTES)
        }
        // A package that is only for some platforms has no checksum.
        None if entry.get("conditions").is_some() => Integrity::Sound,
        None => Integrity::Missing,
    }
}
