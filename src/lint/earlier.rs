//! The same run on an earlier commit, with today's config.

use std::path::Path;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::base::Base;
use super::baseline::BaselineChoice;
use super::plan::Plan;
use super::session::{LoadError, Session};
use crate::files::Files;
use crate::rules::Finding;
use crate::workspace::{Document, Pair, Target, discover, pair_files};

impl Session {
    /// Loads the same run from the earlier files `then`. It takes in whole workspaces, since a
    /// package may have moved within one. `top` is the repository's top folder, and is searched if
    /// a whole project has moved.
    pub fn load_earlier(&self, then: &Files, top: &Path, plan: &Plan) -> Result<Self, LoadError> {
        let declared = self.workspaces().filter(|workspace| workspace.settings.is_declared);
        let mut targets: Vec<Target> = self.targets.clone();
        targets.extend(declared.map(|workspace| Target::Folder(workspace.root.clone())));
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
        earlier.ask_registry(&plan, true);
        Ok(earlier)
    }

    /// Each selected file with its earlier self, and the files that are gone from the selection.
    pub fn pair_with<'s>(&'s self, earlier: &'s Self) -> Vec<Pair<'s>> {
        let mut pairs = pair_files(earlier.workspaces(), self.workspaces());
        pairs.retain(|pair| self.is_asked_for(pair));
        pairs
    }

    fn is_asked_for(&self, pair: &Pair) -> bool {
        let was_asked_for = |document: &Document| {
            let mut folders = self.targets.iter().filter_map(Target::folder);
            document.is_selected() && folders.any(|folder| document.source.path.starts_with(folder))
        };
        match pair.after {
            Some(file) => file.document.is_selected(),
            None => pair.before.is_some_and(|file| was_asked_for(file.document)),
        }
    }

    /// Makes this session, and any that `plan` loads, report only the findings that `earlier`
    /// lacks.
    pub fn inherit_from(&mut self, earlier: &Self, plan: &mut Plan) {
        let (pairs, filtered) = rayon::join(
            || pair_files(earlier.workspaces(), self.workspaces()),
            || earlier.filter_findings(),
        );
        let pairs: HashMap<*const Document, &Pair> = (pairs.iter())
            .filter_map(|pair| Some((pair.before?.document as *const Document, pair)))
            .collect();
        let pair_of = |document: &Document| pairs.get(&(document as *const Document)).copied();
        let path_today =
            |document| pair_of(document)?.after.map(|file| &*file.document.source.path);
        // A file that is unreadable today hides its findings, and has mended none.
        let is_in_view = |finding: &Finding| {
            pair_of(finding.document()).is_none_or(|pair| {
                self.is_asked_for(pair)
                    && pair.after.is_none_or(|file| file.document.fatal_defect().is_none())
            })
        };
        let of_configs = earlier.judge_ignores(&filtered);
        let findings = filtered.iter().flat_map(|project| &project.shown).chain(&of_configs);
        plan.base = Some(Arc::new(Base::new(findings, path_today, is_in_view)));
        self.base = plan.base.clone();
    }
}
