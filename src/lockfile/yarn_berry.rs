//! The yarn.lock of Yarn 2 and later, which is YAML.

use percent_encoding::percent_decode_str;

use super::builder::{Builder, format_version, incomplete, optional_by_meta, text};
use super::{Format, Importer, Integrity, Model, Origin, Package, Unreadable};
use crate::phrase::quoted;
use crate::specifier::split_name;
use crate::syntax::{Member, block_yaml, yaml};

const NEWEST: u32 = 10;

pub(super) fn recognizes(text: &str) -> bool {
    let mut content =
        text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with(['#', '-']));
    content.next().is_some_and(|first| first.contains("__metadata"))
        || text.contains("\n__metadata:")
}

pub(super) fn read(text: &str) -> Result<Model, Unreadable> {
    let top = match block_yaml::stream(text, 0, &|_, _| false) {
        Some(top) => top,
        None => yaml::parse(text)?.pop().ok_or(Unreadable::Opaque)?,
    };
    format_version(top.get("__metadata").unwrap_or(&top), "version", NEWEST)?;
    let mut builder = Builder::new(text, Format::YarnBerry);
    let entries: Vec<&Member> =
        top.members().iter().filter(|member| member.key != "__metadata").collect();
    // YAML that is cut off after any line is still valid. Each entry that Yarn writes ends in this key.
    let has_end = |entry: &Member| entry.node.get("linkType").is_some();
    let is_by_yarn = entries.first().is_some_and(|first| has_end(first));
    for entry in entries {
        let is_whole = has_end(entry) || (!is_by_yarn && entry.node.is_map());
        is_whole.then(|| builder.add_berry_entry(entry)).flatten().ok_or_else(|| {
            incomplete(
                entry.key_span,
                &format!("the entry for {} is cut short", quoted(&entry.key)),
            )
        })?;
    }
    Ok(builder.finish())
}

impl Builder<'_> {
    fn add_berry_entry(&mut self, entry: &Member) -> Option<()> {
        let (node, span) = (&entry.node, entry.key_span);
        let resolution = node.get("resolution").unwrap_or(node);
        let (name, reference) = split_name(resolution.as_str().or(entry.key.split(", ").next())?);
        let (protocol, rest) = reference?.split_once(':').unwrap_or_default();
        let edges = self.manifest_edges(node, optional_by_meta(node));
        let (origin, url) = match protocol {
            "workspace" => (Origin::Link(if rest == "." { "" } else { rest }.into()), None),
            "npm" => {
                let archive =
                    rest.split_once("__archiveUrl=").and_then(|(_, url)| url.split('&').next());
                (
                    Origin::Registry,
                    archive.map(|url| percent_decode_str(url).decode_utf8_lossy().into()),
                )
            }
            _ => (
                Origin::Other,
                reference
                    .filter(|_| rest.starts_with("//") || protocol.starts_with("git"))
                    .map(Into::into),
            ),
        };
        if let Origin::Link(folder) = &origin {
            self.add_importer(Importer {
                folder: folder.clone(),
                name: Some(name.into()),
                span,
                edges: edges.clone(),
                ..Importer::default()
            });
        }
        // What is for another platform is never fetched, and so has no checksum.
        let is_sound = node.get("checksum").or(node.get("conditions")).is_some();
        let package = self.add_package(Package {
            name: name.into(),
            version: text(node, "version").and_then(|version| version.parse().ok()),
            edges: if matches!(origin, Origin::Link(_)) { 0..0 } else { edges },
            origin,
            url: url.map(|url| (url, resolution.span)),
            integrity: if is_sound { Integrity::Sound } else { Integrity::Missing },
            span,
            ..Package::default()
        });
        for (alias, range) in entry.key.split(", ").map(split_name) {
            let range = range.unwrap_or_default();
            self.add_slot(alias, range.strip_prefix("npm:").unwrap_or(range), package);
        }
        Some(())
    }
}
