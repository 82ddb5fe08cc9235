//! The same run on an earlier commit, with today's config.

use std::path::Path;
use std::ptr;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::base::Base;
use super::pairing::{FilePair, pair_files};
use crate::discover::{Target, discover};
use crate::files::Files;
use crate::lint::{BaselineChoice, LoadError, Plan, Session};
use crate::lockfile::RecordedHashes;
use crate::rules::EarlierHashes;
use crate::workspace::Document;

/// The pair of each earlier file.
struct PairsByEarlier<'p, 's>(HashMap<*const Document, &'p FilePair<'s>>);

impl Session {
    /// Loads the same run from the earlier files `then`. It includes whole workspaces, because a
    /// package may have moved within one. `top` is the repository's top folder, which is searched if
    /// a whole project has moved.
    pub fn load_earlier(&self, then: &Files, top: &Path, plan: &Plan) -> Result<Self, LoadError> {
        let mut targets = self.targets.clone();
        for workspace in self.workspaces().filter(|workspace| workspace.settings.is_declared) {
            targets.push(Target::Folder(workspace.root.clone()));
        }
        let mut roots = self.workspaces().filter_map(|workspace| workspace.documents.first());
        if roots.any(|root| !then.is_listed(&root.source.path)) {
            targets.push(Target::Folder(top.to_owned()));
        }
        let mut seen = HashSet::default();
        targets
            .retain(|target| then.exists(target.path()) && seen.insert(target.path().to_owned()));

        let (workspaces, targets) = discover(then, &targets, plan.all);
        let plan = Plan { baseline: BaselineChoice::None, tracked_only: false, ..plan.clone() };
        let mut earlier = Self::configure(&self.files, &plan, workspaces, targets)?;
        earlier.query_registry(&plan, true);
        Ok(earlier)
    }

    /// Each selected file with its earlier version, and the files that are gone from the selection.
    pub fn pair_with<'s>(&'s self, earlier: &'s Self) -> Vec<FilePair<'s>> {
        let mut pairs = pair_files(earlier.workspaces(), self.workspaces());
        pairs.retain(|pair| self.is_selected(pair));
        pairs
    }

    /// Makes this session, and any that `plan` loads, report only the findings that no parent has.
    pub fn inherit_from(&mut self, parents: &[Self], plan: &mut Plan) {
        let mut base = Base::default();
        for (index, parent) in parents.iter().enumerate() {
            base.parent = index;
            self.add_to_base(parent, &mut base);
        }
        plan.base = Some(Arc::new(base));
        self.base = plan.base.clone();
    }

    fn add_to_base(&self, earlier: &Self, base: &mut Base) {
        let (pairs, filtered) = rayon::join(
            || pair_files(earlier.workspaces(), self.workspaces()),
            || earlier.filter_findings(),
        );
        let is_first = base.parent == 0;
        for pair in &pairs {
            base.entries.add(pair, is_first);
            add_hashes(&mut base.lockfile_hashes, pair, is_first);
        }
        let pairs = PairsByEarlier::new(&pairs);
        let of_configs = earlier.check_ignores(&filtered);
        for finding in filtered.iter().flat_map(|project| &project.shown).chain(&of_configs) {
            let is_in_view =
                pairs.get(finding.document()).is_none_or(|pair| self.is_checked_today(pair));
            base.add(finding, &|document| pairs.path_today(document), is_first && is_in_view);
        }
    }

    /// A file that is unreadable today hides its findings, and has fixed none.
    fn is_checked_today(&self, pair: &FilePair) -> bool {
        self.is_selected(pair)
            && pair.after.is_none_or(|file| file.document.fatal_defect().is_none())
    }

    fn is_selected(&self, pair: &FilePair) -> bool {
        match (pair.before, pair.after) {
            (_, Some(after)) => after.document.is_selected(),
            (Some(removed), None) => {
                let mut folders = self.targets.iter().filter_map(Target::folder);
                removed.document.is_selected()
                    && folders.any(|folder| removed.document.source.path.starts_with(folder))
            }
            (None, None) => false,
        }
    }
}

/// Records the hashes of a lockfile that changed. A hash that any parent has is not new.
fn add_hashes(all: &mut EarlierHashes, pair: &FilePair, is_first_parent: bool) {
    let before = pair.before.and_then(|file| file.lock()?.lockfile());
    let Some((before, after)) = before.zip(pair.after) else {
        return;
    };
    let today = &after.document.source;
    if before.text == today.text {
        all.remove(&today.path);
    } else if is_first_parent {
        all.insert(today.path.clone(), RecordedHashes::of(before));
    } else if let Some(hashes) = all.get_mut(&today.path) {
        hashes.add(before);
    }
}

impl<'p, 's> PairsByEarlier<'p, 's> {
    fn new(pairs: &'p [FilePair<'s>]) -> Self {
        Self(
            pairs
                .iter()
                .filter_map(|pair| Some((ptr::from_ref(pair.before?.document), pair)))
                .collect(),
        )
    }

    fn get(&self, earlier: &Document) -> Option<&'p FilePair<'s>> {
        self.0.get(&ptr::from_ref(earlier)).copied()
    }

    /// A file that is gone keeps its earlier path.
    fn path_today(&self, earlier: &'s Document) -> &'s Path {
        let today = self.get(earlier).and_then(|pair| pair.after);
        &today.map_or(earlier, |file| file.document).source.path
    }
}
