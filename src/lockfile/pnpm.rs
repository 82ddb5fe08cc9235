//! pnpm-lock.yaml, versions 6 and 9, and the projects of 13.

use std::cell::RefCell;

use foldhash::HashMap;

use super::builder::{Builder, format_version, incomplete, is_set, members, text};
use super::{EdgeKind, Format, Importer, Integrity, Model, Origin, Package, Unreadable};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::split_name;
use crate::syntax::{Member, Node, SyntaxError, block_yaml, json5, yaml};

const NEWEST: u32 = 13;

struct Reader<'t> {
    builder: Builder<'t>,
    /// By `name@version`: each package's index, and whether a snapshot of it has been met.
    by_key: HashMap<Box<str>, (usize, bool)>,
}

pub(super) fn read(text: &str) -> Result<Model, Unreadable> {
    let fresh = || {
        RefCell::new(Reader {
            builder: Builder::new(text, Format::Pnpm),
            by_key: HashMap::default(),
        })
    };
    let (start, reader) = (last_document(text), fresh());
    if start > 0 && text[start..].trim_start().is_empty() {
        return Err(Unreadable::Opaque);
    }
    if let Some(top) =
        block_yaml::stream(text, start, &|section, entry| reader.borrow_mut().take(section, entry))
    {
        return reader.into_inner().finish(&top, text);
    }
    let reader = fresh();
    let top =
        parse_whole(text)?.streamed(&|section, entry| reader.borrow_mut().take(section, entry));
    reader.into_inner().finish(&top, text)
}

/// pnpm 11 puts a document about its own tools before the project's.
fn last_document(text: &str) -> usize {
    let marker = memchr::memmem::find_iter(text.as_bytes(), "\n---").last();
    marker.map_or(0, |at| at + "\n---".len())
}

fn parse_whole(text: &str) -> Result<Node<'_>, SyntaxError> {
    // Version 13 is JSON5.
    if text.trim_start().starts_with('{')
        && let Ok(top) = json5::parse(text)
    {
        return Ok(top);
    }
    yaml::parse(text)?.pop().ok_or_else(|| {
        SyntaxError::new(Span::default(), "it is empty", "restore it from version control")
    })
}

impl Reader<'_> {
    fn take(&mut self, section: &str, entry: &Member) -> bool {
        let builder = &mut self.builder;
        let value = entry
            .node
            .as_flag()
            .map(|flag| if flag { "true" } else { "false" })
            .or(entry.node.as_text());
        match section {
            "importers" | "projects" => self.add_importer(&entry.key, &entry.node, entry.key_span),
            "packages" => self.add_package(entry),
            "snapshots" => self.add_snapshot(entry),
            "catalogs" => {
                let edges = builder.edges(|builder| {
                    add_resolved_edges(builder, entry.node.members(), EdgeKind::Prod)
                });
                let folder = if entry.key == "default" { "" } else { &entry.key }.into();
                builder.model.catalogs.push(Importer {
                    folder,
                    span: entry.key_span,
                    edges,
                    ..Importer::default()
                });
            }
            "overrides" => builder.add_setting("overrides", entry, value.unwrap_or_default()),
            "settings" => builder.add_setting("settings", entry, value.unwrap_or_default()),
            "patchedDependencies" => {
                builder.add_setting(
                    "patchedDependencies",
                    entry,
                    value.or(text(&entry.node, "hash")).unwrap_or_default(),
                );
            }
            _ => return false,
        }
        true
    }

    fn add_importer(&mut self, folder: &str, node: &Node, span: Span) {
        let edges = self.builder.edges(|builder| {
            for (field, kind) in EdgeKind::FIELDS {
                add_resolved_edges(builder, members(node, field), kind);
            }
        });
        let injected = members(node, "dependenciesMeta")
            .iter()
            .filter(|member| is_set(&member.node, "injected"));
        self.builder.add_importer(Importer {
            folder: if folder == "." { "" } else { folder }.into(),
            span,
            publish_directory: text(node, "publishDirectory").map(Into::into),
            injected: injected.map(|member| (*member.key).into()).collect(),
            edges,
            ..Importer::default()
        });
    }

    fn add_package(&mut self, entry: &Member) {
        let (key, node) = (without_peers(entry.key.trim_start_matches('/')), &entry.node);
        // Version 6 has an entry for each set of peers, and its edges in the same place.
        if self.by_key.contains_key(key) {
            return self.add_snapshot(entry);
        }
        let (name, reference) = split_name(key);
        let resolution = node.get("resolution").unwrap_or(node);
        let url = resolution.get("tarball").or(resolution.get("repo"));
        let from_registry = reference.and_then(|reference| reference.parse().ok());
        let package = self.builder.add_package(Package {
            name: text(node, "name").unwrap_or(name).into(),
            origin: if from_registry.is_some() { Origin::Registry } else { Origin::Other },
            version: from_registry.or_else(|| text(node, "version")?.parse().ok()),
            url: url.and_then(|node| Some((node.as_str()?.into(), node.span))),
            integrity: Integrity::of(text(resolution, "integrity")),
            span: entry.key_span,
            ..Package::default()
        });
        self.builder.add_slot(name, reference.unwrap_or_default(), package);
        self.by_key.insert(key.into(), (package, false));
        if entry.key.starts_with('/') {
            self.add_snapshot(entry);
        }
    }

    /// The snapshots of one package follow each other, and so their edges make one run.
    fn add_snapshot(&mut self, entry: &Member) {
        let Some((index, is_met)) =
            self.by_key.get_mut(without_peers(entry.key.trim_start_matches('/')))
        else {
            return;
        };
        let added = self.builder.edges(|builder| {
            for (field, kind) in
                [("dependencies", EdgeKind::Prod), ("optionalDependencies", EdgeKind::Optional)]
            {
                for edge in members(&entry.node, field) {
                    builder.add_edge(&edge.key, "", edge.node.as_text().unwrap_or_default(), kind);
                }
            }
        });
        let edges = &mut self.builder.model.packages[*index].edges;
        if !std::mem::replace(is_met, true) {
            *edges = added;
        } else if edges.end == added.start {
            edges.end = added.end;
        }
    }

    fn finish(mut self, top: &Node, text: &str) -> Result<Model, Unreadable> {
        let model = &self.builder.model;
        let is_unlabelled = top.get("lockfileVersion").is_none()
            && !(model.importers.is_empty() && model.catalogs.is_empty());
        let version =
            if is_unlabelled { 9 } else { format_version(top, "lockfileVersion", NEWEST)? };
        if version < 6 {
            return Err(Unreadable::Opaque);
        }
        // Version 6 has a lone package's fields at the top level.
        if version == 6 && top.get("importers").is_none() {
            self.add_importer(".", top, Span::default());
        }
        for name in ["pnpmfileChecksum", "packageExtensionsChecksum"] {
            top.member(name).inspect(|checksum| self.builder.add_setting("", checksum, ""));
        }
        for item in top.get("ignoredOptionalDependencies").map(Node::items).unwrap_or_default() {
            let entry = Member {
                key: item.as_text().unwrap_or_default().into(),
                key_span: item.span,
                node: item.clone(),
            };
            self.builder.add_setting("ignoredOptionalDependencies", &entry, "");
        }
        let missing = self
            .first_missing(version)
            .filter(|_| top.get("settings").is_some() || !text.ends_with('\n'));
        let mut model = self.builder.finish();
        if let Some(missing) = missing {
            let end = text.trim_end().len();
            return Err(incomplete(
                Span::new(end, end),
                &format!("it is cut short, or lacks {missing}"),
            ));
        }
        if version > 9 || top.get("packages").is_none() {
            (model.has_packages, model.packages, model.slots) =
                (false, Vec::new(), HashMap::default());
        }
        Ok(model)
    }

    /// YAML that is cut off after any line is still valid, so only its contents show the loss.
    fn first_missing(&self, version: u32) -> Option<String> {
        let model = &self.builder.model;
        let unmet =
            self.by_key.values().filter(|(_, is_met)| !is_met).map(|(index, _)| *index).min();
        match unmet {
            _ if version > 9 => None,
            _ if version == 9 && model.importers.is_empty() => Some("its `importers`".into()),
            Some(index) if version == 9 => {
                Some(format!("the snapshot of {}", quoted(&model.packages[index].title())))
            }
            _ => (model.packages.is_empty()
                && self.builder.has_reference(|reference| !reference.starts_with("link:")))
            .then(|| "its `packages`".into()),
        }
    }
}

/// Each entry has a `specifier` and a `version`. In version 13 a sibling has the specifier alone.
fn add_resolved_edges(builder: &mut Builder, entries: &[Member], kind: EdgeKind) {
    for Member { key, node, .. } in entries {
        match node.as_text() {
            Some(specifier) => builder.add_edge(key, specifier, "link:", kind),
            None => builder.add_edge(
                key,
                text(node, "specifier").unwrap_or_default(),
                text(node, "version").unwrap_or_default(),
                kind,
            ),
        }
    }
}

/// The real name and the version in `1.2.3(peer@1.0.0)`, `real@1.2.3` or `/real@1.2.3`.
pub(super) fn split_reference<'r>(name: &'r str, reference: &'r str) -> (&'r str, &'r str) {
    let bare = without_peers(reference.trim_start_matches('/'));
    match split_name(bare) {
        (real, Some(version)) if !real.contains(':') => (real, version),
        _ => (name, bare),
    }
}

fn without_peers(key: &str) -> &str {
    key.split_once('(').map_or(key, |(bare, _)| bare)
}
