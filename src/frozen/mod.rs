//! What each manager's frozen install compares, and so where a lockfile is out of step.
//!
//! A wrong accusation costs more than a missed one: whatever cannot be decided counts as in step.

mod bun;
mod changes;
mod comparison;
mod deno;
mod npm;
mod npm_edges;
mod pnpm;
mod pnpm_settings;
mod settings;
mod yarn_berry;
mod yarn_classic;

pub use comparison::{Difference, Place, Verdict};

use self::comparison::Comparison;
use crate::lockfile::Format;
use crate::workspace::{Scope, Workspace};

/// Where the workspace's lockfiles are out of step, in an order that depends on the files alone.
pub fn differences(workspace: &Workspace) -> Vec<Difference> {
    // What a broken root leaves out would all count as removed.
    if workspace.settings.members_are_guessed
        || workspace.root_documents().iter().any(|document| !document.is_complete())
    {
        return Vec::new();
    }
    let readable = workspace
        .locks
        .iter()
        .enumerate()
        .filter(|(_, lock)| lock.document.scope != Scope::Excluded);
    let comparisons = readable
        .filter_map(|(index, lock)| Some(Comparison::new(workspace, index, lock.lockfile()?)));
    let differences = comparisons.flat_map(|comparison| match comparison.lockfile.format {
        Format::OldNpm | Format::Npm => npm::compare(&comparison),
        Format::Pnpm => pnpm::compare(&comparison),
        Format::YarnClassic => yarn_classic::compare(&comparison),
        Format::YarnBerry => yarn_berry::compare(&comparison),
        Format::Bun => bun::compare(&comparison),
        Format::Deno => deno::compare(&comparison),
    });
    differences.collect()
}
