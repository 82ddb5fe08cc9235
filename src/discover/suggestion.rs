//! The member that was probably intended by a `workspace:` name that no member has.

use std::collections::BTreeSet;
use std::path::Path;

use foldhash::HashMap;

use super::outside::outside_manifests;
use crate::files::paths;
use crate::phrase::nearest;
use crate::specifier::Form;
use crate::syntax::json;
use crate::workspace::Workspace;

/// Each suggestion costs a pass over every member, and more unknown names than this are not typos.
const MAX_SUGGESTIONS: usize = 20;

#[derive(Debug)]
pub enum Suggestion<'w> {
    /// A package in this folder, relative to the root, has the name but is not a member.
    Unlisted(String),
    /// The name is most likely a typo of this member's.
    Misspelled(&'w str),
}

/// The suggestion for each unknown name that has one.
pub type Suggestions<'w> = HashMap<&'w str, Suggestion<'w>>;

pub fn suggest_siblings(workspace: &Workspace) -> Suggestions<'_> {
    let mut unknown = BTreeSet::new();
    for request in &workspace.requests {
        if request.sibling.is_none() && matches!(request.specifier.form, Form::Workspace(_)) {
            unknown.insert(request.target());
        }
    }
    let mut suggestions = Suggestions::default();
    for &name in unknown.iter().take(MAX_SUGGESTIONS) {
        if let Some(meant) = nearest(name, workspace.sibling_names().map(|(name, _)| name)) {
            suggestions.insert(name, Suggestion::Misspelled(meant));
        }
    }
    for manifest in outside_manifests(workspace) {
        if let Some(name) = package_name(workspace, &manifest)
            && let Some(&name) = unknown.get(name.as_str())
            && let Some(folder) = manifest.parent()
        {
            suggestions
                .insert(name, Suggestion::Unlisted(paths::relative(&workspace.root, folder)));
        }
    }
    suggestions
}

fn package_name(workspace: &Workspace, manifest: &Path) -> Option<String> {
    let text = workspace.files.read_text(manifest)?;
    let top = json::parse(&text, |key| key == "name").ok()?;
    Some(top.get("name")?.as_str()?.to_owned())
}
