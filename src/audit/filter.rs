//! Narrows the inventory.

use super::row::kind;
use crate::config::{EntrySelector, FieldGlob, GlobList, Subject};
use crate::files::Files;
use crate::resolve::{self, Exposure};
use crate::workspace::Dependency;

/// Which rows to keep. A list that is absent keeps all.
#[derive(Debug, Default)]
pub struct Filter {
    pub dependencies: Option<GlobList>,
    pub packages: Option<GlobList>,
    pub fields: Option<Vec<FieldGlob>>,
    pub kinds: Option<Vec<String>>,
    pub exposures: Option<Vec<String>>,
}

impl Filter {
    pub(super) fn is_set(&self) -> bool {
        self.dependencies.is_some()
            || self.packages.is_some()
            || self.fields.is_some()
            || self.kinds.is_some()
            || self.exposures.is_some()
    }

    /// An alias is found by the name of its target too.
    pub(super) fn keeps(&self, dependency: Dependency, files: &Files) -> bool {
        let selector = EntrySelector {
            packages: self.packages.as_ref(),
            fields: self.fields.as_deref(),
            dependencies: self.dependencies.as_ref(),
        };
        let names = [dependency.name(), resolve::definition(dependency).request.target()];
        allows(&self.kinds, kind(dependency))
            && allows(&self.exposures, Exposure::of(dependency).name())
            && names.into_iter().any(|name| {
                let subject = Subject { dependency: Some(name), ..dependency.into() };
                selector.matches(&subject, &files.working_directory)
            })
    }
}

fn allows(list: &Option<Vec<String>>, word: &str) -> bool {
    list.as_ref().is_none_or(|list| list.iter().any(|allowed| allowed == word))
}
