//! The fields other than dependencies that pnpm and Yarn 2+ copy from a member's manifest.

use std::collections::BTreeMap;

use crate::span::Span;
use crate::syntax::Node;

/// Read in the same way from a manifest and from its importer, so that the two can be compared.
#[derive(Debug, Default)]
pub struct MemberFields {
    /// The path of each command.
    pub bin: BTreeMap<Box<str>, Spanned>,
    /// `publishConfig.directory`
    pub publish_directory: Option<Spanned>,
    /// `publishConfig.linkDirectory` is false.
    pub skips_publish_link: bool,
    pub dependencies_meta: BTreeMap<MetaKey, Spanned>,
    pub peer_dependencies_meta: BTreeMap<MetaKey, Spanned>,
}

/// One property of one dependency in `dependenciesMeta` or `peerDependenciesMeta`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MetaKey {
    pub dependency: Box<str>,
    pub property: Box<str>,
}

/// A scalar and its position.
#[derive(Clone, Debug)]
pub struct Spanned {
    pub text: Box<str>,
    pub span: Span,
}

impl MemberFields {
    /// The keys of package.json that `of_manifest` reads.
    pub const MANIFEST_KEYS: [&str; 4] =
        ["bin", "publishConfig", "dependenciesMeta", "peerDependenciesMeta"];

    /// `None` if the manifest has none of the fields.
    pub fn of_manifest(manifest: &Node) -> Option<Box<Self>> {
        let publish_config = manifest.get("publishConfig");
        let directory = publish_config.and_then(|config| config.get("directory"));
        let link_directory = publish_config.and_then(|config| config.get("linkDirectory"));
        Self::read(manifest, directory, link_directory)
    }

    pub(super) fn of_importer(importer: &Node) -> Option<Box<Self>> {
        Self::read(importer, importer.get("publishDirectory"), importer.get("linkDirectory"))
    }

    fn read(
        holder: &Node,
        directory: Option<&Node>,
        link_directory: Option<&Node>,
    ) -> Option<Box<Self>> {
        let fields = Self {
            bin: read_bin(holder),
            publish_directory: directory.and_then(Spanned::of),
            skips_publish_link: link_directory.and_then(Node::as_flag) == Some(false),
            dependencies_meta: read_meta(holder.get("dependenciesMeta")),
            peer_dependencies_meta: read_meta(holder.get("peerDependenciesMeta")),
        };
        let is_empty = fields.bin.is_empty()
            && fields.publish_directory.is_none()
            && fields.dependencies_meta.is_empty()
            && fields.peer_dependencies_meta.is_empty();
        if is_empty { None } else { Some(Box::new(fields)) }
    }
}

impl Spanned {
    fn of(node: &Node) -> Option<Self> {
        Some(Self { text: node.as_scalar()?.into(), span: node.span })
    }
}

/// Normalises `bin` as Yarn does: commands have no scope, and paths use forward slashes.
fn read_bin(holder: &Node) -> BTreeMap<Box<str>, Spanned> {
    let mut commands = BTreeMap::new();
    let Some(bin) = holder.get("bin") else {
        return commands;
    };
    let package_name = holder.get("name").and_then(Node::as_str);
    let named = bin.members().iter().map(|member| (&*member.key, &member.node));
    for (command, node) in named.chain(package_name.zip(Some(bin))) {
        let Some(path) = node.as_text().filter(|path| !path.trim().is_empty()) else {
            continue;
        };
        let command = command.rsplit('/').next().unwrap_or(command);
        let path = Spanned { text: path.replace('\\', "/").into(), span: node.span };
        commands.insert(command.into(), path);
    }
    commands
}

fn read_meta(meta: Option<&Node>) -> BTreeMap<MetaKey, Spanned> {
    let mut properties = BTreeMap::new();
    for dependency in meta.map(Node::members).unwrap_or_default() {
        for property in dependency.node.members() {
            if let Some(value) = Spanned::of(&property.node) {
                let key = MetaKey {
                    dependency: (*dependency.key).into(),
                    property: (*property.key).into(),
                };
                properties.insert(key, value);
            }
        }
    }
    properties
}
