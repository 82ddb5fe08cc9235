//! What a run is asked to do.

use std::path::PathBuf;
use std::sync::Arc;

use foldhash::HashSet;

use super::baseline::BaselineChoice;
use super::since::Base;
use crate::config::{ConfigChoice, ExcludePattern, Forced};
use crate::discover::Target;
use crate::registry::Registries;

/// What to lint, and by which settings.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub targets: Vec<Target>,
    pub all: bool,
    pub excludes: Vec<ExcludePattern>,
    pub config: ConfigChoice,
    pub forced: Forced,
    pub baseline: BaselineChoice,
    /// The only files that fixes may edit, where that is not all that is linted.
    pub editable: Option<HashSet<PathBuf>>,
    /// Gitignored files only serve as context.
    pub tracked_only: bool,
    /// A hook also runs on branches that have no package.json, which is then not an error.
    pub allows_no_manifest: bool,
    /// The findings of an earlier commit, which are not reported.
    pub base: Option<Arc<Base>>,
    pub online: Option<Online>,
}

#[derive(Clone, Debug)]
pub struct Online {
    pub registries: Arc<Registries>,
    /// The output shows advisories, so they are fetched even if no rule needs them.
    pub shows_advisories: bool,
}
