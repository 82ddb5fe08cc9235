//! deno.json: a manifest, or the root's settings where there is a package.json beside it.

use foldhash::HashSet;

use super::Batch;
use super::policy::read_deno_policy;
use super::reader::Reader;
use crate::specifier::split_name;
use crate::syntax::{Member, Node, Source};
use crate::workspace::{Document, Field, Role, Section};

pub fn read_deno_json(batch: &mut Batch, source: Source, role: Role) -> Document {
    batch.read(source, role, |_| true, |reader, top| reader.read_deno_settings(top))
}

impl Reader<'_> {
    fn read_deno_settings(&mut self, top: &Node) {
        let role = self.document.role;
        if role != Role::Settings {
            self.read_identity(top);
            self.document.package.is_marked_unpublished = true;
        }
        if let Some(imports) = top.member(Section::IMPORTS).filter(|member| member.node.is_map()) {
            self.read_imports(imports);
        }
        let package = &mut self.document.package;
        package.has_import_map = top.get("importMap").is_some_and(|path| !path.is_null());
        for setting in top.members().iter().filter(|member| member.key != Section::IMPORTS) {
            collect_requests(&setting.node, &mut package.other_requests);
        }
        if role != Role::Member {
            if let Some(workspace) = self.field(top, "workspace") {
                self.read_member_list(workspace.node.member("members").unwrap_or(workspace));
            }
            self.read_catalogs(top);
            self.document.policy = read_deno_policy(top);
        }
        self.note_misspellings(top, &[Section::IMPORTS, "workspace", "catalog", "catalogs"]);
    }

    /// Reads the imports that come from a registry. The rest are the project's own files, and URLs.
    fn read_imports(&mut self, imports: &Member) {
        self.open_section(imports, Field::Dependencies, Section::IMPORTS.into());
        let members = self.distinct(&imports.node, Section::IMPORTS);
        let packages: Vec<(&Member, String)> = members
            .into_iter()
            .filter_map(|member| Some((member, without_subpath(member.node.as_str()?)?)))
            .collect();
        let with_subpath: HashSet<&str> = packages
            .iter()
            .filter(|(member, text)| member.node.as_str() != Some(text))
            .map(|(_, text)| package_of(text))
            .collect();
        for (member, text) in &packages {
            // A fix would drop the subpath, or else give the package's entries different ranges.
            if let Some(entry) = self.add_text(&member.key, text, member) {
                entry.is_shared |= with_subpath.contains(package_of(text));
            }
        }
    }
}

/// Collects the names in the `npm:` and `jsr:` strings of settings such as `scopes`.
fn collect_requests(node: &Node, names: &mut Vec<Box<str>>) {
    if let Some(request) = node.as_str().and_then(without_subpath) {
        names.push(package_of(&request).into());
    }
    for child in node.items().iter().chain(node.members().iter().map(|member| &member.node)) {
        collect_requests(child, names);
    }
}

/// `npm:a@1` for `npm:a@1/hooks` and for `npm:/a@1/`.
fn without_subpath(text: &str) -> Option<String> {
    match text.split_once(':')? {
        ("catalog", _) => Some(text.to_owned()),
        (protocol @ ("npm" | "jsr"), rest) => {
            let rest = rest.trim_start_matches('/');
            let end = rest.match_indices('/').nth(usize::from(rest.starts_with('@')));
            Some(format!("{protocol}:{}", &rest[..end.map_or(rest.len(), |(at, _)| at)]))
        }
        _ => None,
    }
}

fn package_of(text: &str) -> &str {
    split_name(text.split_once(':').unwrap_or_default().1).0
}
