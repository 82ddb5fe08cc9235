//! The yarn.lock of Yarn 2 and later, which is YAML.

use std::borrow::Cow;

use foldhash::{HashSet, HashSetExt};
use percent_encoding::percent_decode_str;

use super::builder::{Builder, OptionalNames, broken, expected_packages, format_version, text};
use super::yarn_berry_layout::{LayoutCheck, split_descriptors};
use super::{
    FlawKind, Graph, Importer, Integrity, LockFormat, MemberFields, Origin, Package, Setting,
    Unreadable,
};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::split_name;
use crate::syntax::{Member, Node, Value, block_yaml, yaml};

const NEWEST_FORMAT: u32 = 10;
/// From this version on, every checksum starts with its cache key.
const PREFIXED_CHECKSUM_FORMAT: u32 = 8;
const SHA512_BYTES: usize = 64;

pub(super) fn recognizes(source: &str) -> bool {
    let mut lines = source.lines();
    let first = lines.find(|line| !line.trim().is_empty() && !line.starts_with(['#', '-']));
    first.is_some_and(|line| line.contains("__metadata")) || source.contains("\n__metadata:")
}

struct BerryReader<'t> {
    builder: Builder<'t>,
    layout: LayoutCheck<'t>,
    /// Each `checksum` without a cache key, and its locator. They are flaws only in newer formats.
    bare_checksums: Vec<(Cow<'t, str>, Span)>,
    descriptors: HashSet<Cow<'t, str>>,
    resolutions: HashSet<Cow<'t, str>>,
    first_failure: Option<Unreadable>,
}

pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let mut reader = BerryReader::new(source);
    if let Some(top) = block_yaml::stream_top(source, &mut |_, entry| reader.take(entry)) {
        return reader.finish(&top);
    }
    let top = yaml::parse(source)?.pop().ok_or(broken(Span::default(), "the file is empty"))?;
    reader = BerryReader::new(source);
    for entry in top.members() {
        reader.take(entry);
    }
    reader.finish(&top)
}

impl<'t> BerryReader<'t> {
    fn new(source: &'t str) -> Self {
        Self {
            builder: Builder::new(source, LockFormat::YarnBerry),
            layout: LayoutCheck::new(source),
            bare_checksums: Vec::new(),
            descriptors: HashSet::with_capacity(expected_packages(source)),
            resolutions: HashSet::with_capacity(expected_packages(source) / 2),
            first_failure: None,
        }
    }

    /// Reads one top-level entry. Returns false for `__metadata`, which is read at the end.
    fn take(&mut self, entry: &Member<'t>) -> bool {
        self.layout.add(entry);
        if entry.key == "__metadata" {
            return false;
        }
        // YAML that is cut off after any line is still valid, but `linkType` ends every entry.
        match entry.node.get("linkType").and(entry.node.get("resolution")) {
            Some(resolution @ Node { value: Value::String(locator), .. }) => {
                self.note_flaws(entry, locator.clone());
                add_entry(&mut self.builder, entry, resolution);
            }
            _ => {
                let cause = format!("the entry for {} is incomplete", quoted(&entry.key));
                self.first_failure.get_or_insert(broken(entry.key_span, &cause));
            }
        }
        true
    }

    fn note_flaws(&mut self, entry: &Member<'t>, locator: Cow<'t, str>) {
        let mut repeated = None;
        for descriptor in split_descriptors(&entry.key) {
            let span = Span::of(descriptor, &entry.key);
            let lasting = match entry.key {
                Cow::Borrowed(key) => Cow::Borrowed(span.text(key)),
                Cow::Owned(_) => Cow::Owned(descriptor.to_owned()),
            };
            if !self.descriptors.insert(lasting) {
                repeated = Some(descriptor);
            }
        }
        if let Some(repeated) = repeated {
            self.builder.add_flaw(FlawKind::DuplicateKey, repeated, entry.key_span);
        } else if !self.resolutions.insert(locator.clone()) {
            self.builder.add_flaw(FlawKind::RepeatedResolution, &locator, entry.key_span);
        }
        if let Some(checksum) = entry.node.get("checksum")
            && !checksum.as_text().is_some_and(|text| text.contains('/'))
        {
            self.bare_checksums.push((locator, checksum.span));
        }
    }

    fn finish(mut self, top: &Node) -> Result<Graph, Unreadable> {
        let metadata = top.get("__metadata").unwrap_or(top);
        let version = format_version(metadata, "version", NEWEST_FORMAT)?;
        if let Some(failure) = self.first_failure {
            return Err(failure);
        }
        self.builder.graph.version = Some(version);
        self.builder.graph.settings.cache_key = metadata.member("cacheKey").map(Setting::of);
        if version.major >= PREFIXED_CHECKSUM_FORMAT {
            for (locator, span) in &self.bare_checksums {
                self.builder.add_flaw(FlawKind::ChecksumWithoutKey, locator, *span);
            }
        }
        self.builder.graph.flaws.extend(self.layout.finish());
        Ok(self.builder.finish())
    }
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
    for descriptor in split_descriptors(&entry.key) {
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
    let (_, parameters) = reference.split_once(':')?.1.split_once("__archiveUrl=")?;
    Some(percent_decode_str(parameters.split('&').next()?).decode_utf8_lossy().into())
}

fn integrity(entry: &Node) -> Integrity {
    match text(entry, "checksum") {
        Some(checksum) => {
            let start = memchr::memrchr(b'/', checksum.as_bytes()).map_or(0, |slash| slash + 1);
            let digest = &checksum[start..];
            Integrity::of_hex_digest(digest, SHA512_BYTES)
        }
        // A package that is only for some platforms has no checksum.
        None if entry.get("conditions").is_some() => Integrity::Sound,
        None => Integrity::Missing,
    }
}
