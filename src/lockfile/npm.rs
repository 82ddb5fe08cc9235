//! package-lock.json and npm-shrinkwrap.json, versions 1 to 4.

use std::cell::RefCell;

use super::builder::{Builder, format_version, is_set, members, optional_by_meta, text};
use super::{EdgeKind, Format, Importer, Integrity, Model, Origin, Package, Unreadable};
use crate::specifier::split_name;
use crate::syntax::{Member, json};

const NEWEST: u32 = 4;

pub(super) fn read(text: &str) -> Result<Model, Unreadable> {
    let builder = RefCell::new(Builder::new(text, Format::Npm));
    // Version 2 has it all a second time, for npm 6.
    let is_wanted =
        |key: &str| key != "dependencies" || builder.borrow().model.importers.is_empty();
    let top = json::stream(text, &is_wanted, &|section, entry| {
        if section == "packages" {
            builder.borrow_mut().add_npm_entry(entry);
        }
        section == "packages"
    })?;
    let mut builder = builder.into_inner();
    // npm does not insist on the version.
    if top.get("lockfileVersion").is_some()
        || top.get("packages").or(top.get("dependencies")).is_none()
    {
        format_version(&top, "lockfileVersion", NEWEST)?;
    }
    if top.get("packages").is_none() {
        builder.model.format = Format::OldNpm;
        members(&top, "dependencies").iter().for_each(|entry| builder.add_old_npm_entry(entry, ""));
    }
    Ok(builder.finish())
}

impl Builder<'_> {
    fn add_npm_entry(&mut self, entry: &Member) {
        let (location, node, span) = (&*entry.key, &entry.node, entry.key_span);
        let edges = self.manifest_edges(node, optional_by_meta(node));
        let name = text(node, "name");
        let place = location
            .rsplit_once("/node_modules/")
            .or(location.strip_prefix("node_modules/").map(|name| ("", name)));
        let Some((above, alias)) = place else {
            if let Some(hash) = node.member("packageExtensionsHash") {
                self.add_setting("", hash, "");
            }
            let (folder, name) = (Box::<str>::from(location), name.map(Into::into));
            return self.add_importer(Importer {
                location: folder.clone(),
                folder,
                name,
                span,
                edges,
                ..Importer::default()
            });
        };
        let resolved = node.get("resolved").and_then(|node| Some((node.as_str()?, node.span)));
        let (is_link, is_bundled) = (is_set(node, "link"), is_set(node, "inBundle"));
        let package = self.add_package(Package {
            name: name.unwrap_or(alias).into(),
            version: text(node, "version").and_then(|version| version.parse().ok()),
            origin: match resolved {
                Some((folder, _)) if is_link => Origin::Link(folder.into()),
                _ if is_bundled => Origin::Other,
                Some((url, _)) => Origin::of_url(url),
                None => Origin::Registry,
            },
            url: resolved.filter(|_| !is_link).map(|(url, span)| (url.into(), span)),
            integrity: Integrity::of(text(node, "integrity")),
            location: location.into(),
            span,
            patch: node
                .get("patched")
                .map(|node| text(node, "integrity").unwrap_or_default().into()),
            is_self_contained: is_bundled
                || is_set(node, "hasShrinkwrap")
                || node.get("bundleDependencies").is_some(),
            edges,
        });
        self.add_slot(alias, above, package);
    }

    /// `version` holds the source of what is not from a registry, and the real name of an alias.
    fn add_old_npm_entry(&mut self, entry: &Member, above: &str) {
        let (node, written) = (&entry.node, text(&entry.node, "version").unwrap_or_default());
        let (name, version) =
            written.strip_prefix("npm:").map_or((&*entry.key, Some(written)), split_name);
        let version = version.and_then(|version| version.parse().ok());
        let address = node.get("resolved").or(node.get("version").filter(|_| version.is_none()));
        let location = format!("{above}/node_modules/{}", entry.key);
        let edges = self.edges(|builder| {
            for required in members(node, "requires") {
                builder.add_edge(
                    &required.key,
                    required.node.as_text().unwrap_or_default(),
                    "",
                    EdgeKind::Optional,
                );
            }
        });
        let package = self.add_package(Package {
            name: name.into(),
            origin: match Origin::of_url(written) {
                Origin::Git => Origin::Git,
                _ if version.is_none() || is_set(node, "bundled") => Origin::Other,
                _ => Origin::Registry,
            },
            version,
            url: address.and_then(|node| Some((node.as_str()?.into(), node.span))),
            integrity: Integrity::of(text(node, "integrity")),
            location: location.as_str().into(),
            span: entry.key_span,
            // Which of its edges are optional is not recorded.
            is_self_contained: true,
            edges,
            ..Package::default()
        });
        self.add_slot(&entry.key, above, package);
        members(node, "dependencies")
            .iter()
            .for_each(|nested| self.add_old_npm_entry(nested, &location));
    }
}
