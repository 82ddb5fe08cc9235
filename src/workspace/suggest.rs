//! "Did you mean" for `workspace:` names that no member has.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::Workspace;
use crate::phrase::nearest;
use crate::specifier::Form;

/// Each costs a pass over every member, and more unknown names than this are not slips of the pen.
const MOST_SUGGESTIONS: usize = 20;

pub(super) type Suggestions = HashMap<Box<str>, Box<str>>;

impl Workspace {
    /// The member whose name `unknown` is most likely a slip for.
    pub fn suggest_sibling(&self, unknown: &str) -> Option<&str> {
        self.suggestions
            .get_or_init(|| self.work_out_suggestions())
            .get(unknown)
            .map(|name| &**name)
    }

    fn work_out_suggestions(&self) -> Suggestions {
        let unresolved = self
            .requests
            .iter()
            .filter(|it| it.sibling.is_none() && matches!(it.specifier.form, Form::Workspace(_)));
        let names: BTreeSet<&str> = unresolved.map(|request| request.target()).collect();
        let suggest = |name: &str| {
            Some((name.into(), nearest(name, self.siblings.keys().map(|it| &**it))?.into()))
        };
        names.into_iter().take(MOST_SUGGESTIONS).filter_map(suggest).collect()
    }
}
