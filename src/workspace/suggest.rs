//! What someone meant by a `workspace:` name that no member has.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Workspace;
use crate::files::paths;
use crate::phrase::nearest;
use crate::specifier::Form;
use crate::syntax::json;

/// Each suggestion costs a pass over every member, and more unknown names than this are not typos.
const MOST_SUGGESTIONS: usize = 20;

pub(super) type Suggestions = HashMap<Box<str>, Suggestion>;

#[derive(Debug)]
pub enum Suggestion {
    /// A package has the name, in this folder from the root, and is no member.
    Unlisted(String),
    /// The member whose name it is most likely a typo of.
    Misspelled(Box<str>),
}

impl Workspace {
    pub fn suggest_sibling(&self, unknown: &str) -> Option<&Suggestion> {
        self.suggestions.get_or_init(|| self.work_out_suggestions()).get(unknown)
    }

    fn work_out_suggestions(&self) -> Suggestions {
        let unresolved = self.requests.iter().filter(|request| {
            request.sibling.is_none() && matches!(request.specifier.form, Form::Workspace(_))
        });
        let names: BTreeSet<&str> = unresolved.map(|request| request.target()).collect();
        let misspelled = |name: &&str| {
            let meant = nearest(name, self.siblings.keys().map(|sibling| &**sibling))?;
            Some(((*name).into(), Suggestion::Misspelled(meant.into())))
        };
        let unlisted = self.outside_manifests().into_iter().filter_map(|manifest| {
            let text = self.files.read_text(&manifest)?;
            let top = json::parse(&text, |key| key == "name").ok()?;
            let name = names.get(top.get("name")?.as_str()?)?;
            let folder = paths::relative(&self.root, manifest.parent()?);
            Some(((*name).into(), Suggestion::Unlisted(folder)))
        });
        names.iter().take(MOST_SUGGESTIONS).filter_map(misspelled).chain(unlisted).collect()
    }
}
