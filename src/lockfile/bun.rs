//! bun.lock, which is JSON with trailing commas.

use std::borrow::Cow;

use foldhash::{HashSet, HashSetExt};

use super::builder::{
    Builder, OptionalNames, expected_packages, format_version, is_set, items, members, text,
};
use super::{
    EdgeKind, FlawKind, Graph, Importer, Integrity, LockFormat, Origin, Package, Setting,
    Unreadable,
};
use crate::specifier::split_name;
use crate::syntax::{Member, Node, json, json5};

const NEWEST_FORMAT: u32 = 3;

struct BunReader<'t> {
    builder: Builder<'t>,
    /// The keys of `packages` so far.
    locations: HashSet<Cow<'t, str>>,
}

/// A file as Bun writes it is streamed as strict JSON. Any other is parsed to a tree first.
pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let strict = blank_trailing_commas(source);
    let mut reader = BunReader::new(&strict);
    if let Ok(top) = json::stream(&strict, &|_| true, &mut |key, entry| reader.take(key, entry)) {
        return reader.finish(&top);
    }
    let mut reader = BunReader::new(source);
    let top = json5::parse(source)?.streamed(&mut |key, entry| reader.take(key, entry));
    reader.finish(&top)
}

/// Replaces each trailing comma at the end of a line with a space, so that no offset changes. A JSON
/// string cannot contain a line break, so such a comma is never inside one.
fn blank_trailing_commas(source: &str) -> String {
    let mut strict = source.to_owned();
    for line_end in memchr::memchr_iter(b'\n', source.as_bytes()) {
        let (before, after) = source.split_at(line_end);
        if let Some(value) = before.strip_suffix(',').or(before.strip_suffix(",\r"))
            && value.ends_with(|last: char| last.is_ascii_alphanumeric() || "\"]}".contains(last))
            && after.trim_ascii_start().starts_with([']', '}'])
        {
            strict.replace_range(value.len()..=value.len(), " ");
        }
    }
    strict
}

impl<'t> BunReader<'t> {
    fn new(source: &'t str) -> Self {
        Self {
            builder: Builder::new(source, LockFormat::Bun),
            locations: HashSet::with_capacity(expected_packages(source)),
        }
    }

    /// Reads one entry of a large section. Returns false for the other sections.
    fn take(&mut self, section: &str, entry: &Member<'t>) -> bool {
        match section {
            "workspaces" => add_importer(&mut self.builder, entry),
            "packages" => {
                if !self.locations.insert(entry.key.clone()) {
                    self.builder.add_flaw(FlawKind::DuplicateKey, &entry.key, entry.key_span);
                }
                add_package(&mut self.builder, entry);
            }
            _ => return false,
        }
        true
    }

    fn finish(self, top: &Node) -> Result<Graph, Unreadable> {
        let mut builder = self.builder;
        if let Some(catalog) = top.member("catalog") {
            add_catalog(&mut builder, "", catalog);
        }
        for catalog in members(top, "catalogs") {
            add_catalog(&mut builder, &catalog.key, catalog);
        }
        let graph = &mut builder.graph;
        graph.version = Some(format_version(top, "lockfileVersion", NEWEST_FORMAT)?);
        graph.settings.overrides = members(top, "overrides").iter().map(Setting::of).collect();
        graph.settings.has_config_version = top.get("configVersion").is_some();
        // Bun 1.3 writes no marks, and the version of the format does not show which release wrote it.
        graph.records_install_scripts =
            graph.packages.iter().any(|package| package.has_install_script);
        Ok(builder.finish())
    }
}

fn add_importer(builder: &mut Builder, entry: &Member) {
    let name = text(&entry.node, "name");
    // The packages that only a member uses have keys that start with the member's name.
    let location = if entry.key.is_empty() { "" } else { name.unwrap_or_default() };
    let edges = builder.add_manifest_edges(&entry.node, &optional_peers(&entry.node));
    builder.add_importer(Importer {
        folder: (*entry.key).into(),
        name: name.map(Into::into),
        location: location.into(),
        span: entry.key_span,
        edges,
        ..Importer::default()
    });
}

fn add_catalog(builder: &mut Builder, name: &str, catalog: &Member) {
    let edges = builder.add_edges(catalog.node.members(), EdgeKind::Prod);
    builder.add_catalog(name, catalog.key_span, edges);
}

fn optional_peers<'n>(manifest: &'n Node) -> OptionalNames<'n> {
    let peers = items(manifest, "optionalPeers").iter().filter_map(Node::as_str).collect();
    OptionalNames { peers, ..OptionalNames::default() }
}

/// An entry is `["name@1.0.0", "registry", { manifest }, "integrity"]`. Other sources have fewer
/// parts.
fn add_package(builder: &mut Builder, entry: &Member) {
    let parts = entry.node.items();
    let Some(first) = parts.first() else {
        return;
    };
    let (name, Some(reference)) = split_name(first.as_str().unwrap_or_default()) else {
        return;
    };
    let version = reference.parse().ok();
    // Bun treats anything that is neither a URL nor a path as a registry version.
    let is_from_registry = !reference.contains([':', '/']) && !reference.ends_with(".tgz");
    let (origin, address) = match reference.strip_prefix("workspace:") {
        Some(folder) => (Origin::Link(folder.into()), None),
        None if is_from_registry => {
            (Origin::Registry, parts.get(1).and_then(|url| Some((url.as_str()?, url.span))))
        }
        None => (Origin::Other, Some((reference, first.span))),
    };
    let manifest = parts.iter().find(|part| part.is_map());
    let hash = builder.excerpt(parts.get(3).and_then(Node::as_str));
    let edges = match manifest {
        Some(manifest) => builder.add_manifest_edges(manifest, &optional_peers(manifest)),
        None => 0..0,
    };
    let package = builder.add_package(Package {
        name: name.into(),
        version,
        origin,
        url: address.filter(|(url, _)| is_download(url)).map(|(url, span)| (url.into(), span)),
        integrity: Integrity::of_hashes(parts.get(3).and_then(Node::as_str)),
        hash,
        has_install_script: manifest.is_some_and(|manifest| is_set(manifest, "hasInstallScript")),
        location: (*entry.key).into(),
        span: entry.key_span,
        edges,
        ..Package::default()
    });
    let (parent, alias) = split_location(&entry.key);
    builder.add_slot(alias, parent, package);
}

fn is_download(address: &str) -> bool {
    address.contains("://") || address.starts_with("github:") || address.ends_with(".tgz")
}

/// Splits a key into its parent and its name: `("a", "@s/b")` for `a/@s/b`.
fn split_location(location: &str) -> (&str, &str) {
    let last = location.rfind('/').map_or(0, |at| at + 1);
    let before = location[..last.saturating_sub(1)].rfind('/').map_or(0, |at| at + 1);
    let start = if location[before..last].starts_with('@') { before } else { last };
    (&location[..start.saturating_sub(1)], &location[start..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_comma_between_a_value_and_a_closing_bracket_is_blanked() {
        assert_eq!(blank_trailing_commas("[[1,\r\n ],\n2,\n]"), "[[1 \r\n ],\n2 \n]");
        for text in ["[,\n]", "[1,,\n]", "[\",]\"\n]"] {
            assert_eq!(blank_trailing_commas(text), text);
        }
    }

    #[test]
    fn a_comment_does_not_change_the_graph() {
        let text = "{\"lockfileVersion\": 1, \"packages\": {\n\"a\": [\"a@1.0.0\"],\n\"a\": [\"a@2.0.0\"],\n},\n}";
        let streamed = read(text).unwrap();
        let parsed = read(&format!("{text} // a comment")).unwrap();
        assert_eq!(format!("{:?}", streamed.packages), format!("{:?}", parsed.packages));
        assert_eq!(streamed.packages.len(), 2);
        assert_eq!((streamed.flaws.len(), parsed.flaws.len()), (1, 1));
    }
}
