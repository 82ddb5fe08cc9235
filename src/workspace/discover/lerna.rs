//! Lerna linked its packages itself until version 7. Since then only the package manager does.

use crate::manager::Manager;
use crate::semver::Range;
use crate::workspace::read::peek;
use crate::workspace::{Document, Field};

/// Whether the root's files leave it possible that `lerna bootstrap` is in use.
pub(super) fn may_link(root_documents: &[Document], manager: Manager) -> bool {
    let mentions =
        |word: &str| root_documents.iter().any(|document| document.source.text.contains(word));
    let is_old = || {
        let top = peek(&root_documents.first()?.source)?;
        let asked =
            Field::OF_PACKAGES.iter().find_map(|field| top.get(field.name())?.get("lerna"))?;
        Some(asked.as_str()?.parse::<Range>().ok()?.lowest()?.major < 7)
    };
    mentions("@lerna/legacy-package-management")
        || is_old().unwrap_or_else(|| manager.tool.is_none() || mentions("bootstrap"))
}
