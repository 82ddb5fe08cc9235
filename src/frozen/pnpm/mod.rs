//! pnpm compares its settings first, and then the text of each specifier with its importer. Last it
//! follows every reference.

mod graph;
mod manifests;
mod settings;

use super::Checks;
use super::comparison::Comparison;
use crate::lockfile::Setting;

pub(super) const CHECKS: Checks =
    Checks { graph: graph::check, settings: settings::check, manifests: manifests::check };

/// The entry of the lockfile's `settings` with this name.
fn recorded_option<'w>(comparison: &Comparison<'w>, name: &str) -> Option<&'w Setting> {
    comparison.lockfile.graph.settings.options.iter().find(|option| *option.key == *name)
}

/// Names the code that may rewrite manifests and settings, if the project has any.
fn hook_name(comparison: &Comparison) -> Option<String> {
    let pnpm = &comparison.workspace.settings.pnpm;
    match pnpm.pnpmfiles.first() {
        Some(path) => Some(path.file_name().unwrap_or_default().to_string_lossy().into_owned()),
        None if pnpm.has_config_dependencies => Some("a config dependency".to_owned()),
        None => None,
    }
}
