//! Everything that one run reads: workspaces, each with its config and its baseline.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;

use super::base::Base;
use super::baseline::{BaselineError, Baselines};
use super::plan::Plan;
use crate::config::{Config, ConfigError, Configs, Excludes, RuleInfo};
use crate::files::Files;
use crate::frozen::{self, Problem, Report, Verdict};
use crate::phrase::counted;
use crate::registry::Answers;
use crate::rules::{Context, RULES, Rule};
use crate::workspace::{Document, Lock, Scope, Target, Workspace, discover};

#[derive(Debug, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    Config(#[from] ConfigError),
    #[error(transparent)]
    Baseline(#[from] BaselineError),
    #[error("no package.json found in {0}")]
    NothingFound(String),
    #[error("nothing to lint: every package.json in {0} is excluded")]
    AllExcluded(String),
}

pub struct Session {
    pub projects: Vec<Project>,
    pub(super) files: Files,
    pub(super) configs: Vec<Config>,
    /// For each config, whether the run takes in everything that it governs.
    pub(super) is_whole: Vec<bool>,
    pub(super) baselines: Baselines,
    /// The patterns of `--exclude`.
    excludes: Excludes,
    pub(super) editable: Option<HashSet<PathBuf>>,
    /// The paths that were asked for, as discovery resolved them.
    pub(super) targets: Vec<Target>,
    pub(super) base: Option<Arc<Base>>,
}

pub struct Project {
    pub workspace: Workspace,
    /// What the registry said, if it was asked.
    pub answers: Option<Answers>,
    /// One for each of the workspace's lockfiles.
    pub reports: Vec<Report>,
    pub(super) config: usize,
    pub(super) baseline: Option<usize>,
    /// The workspace's root was asked for as a folder, and only its declared members were taken.
    is_taken_as_declared: bool,
}

impl Project {
    pub(super) fn context<'p>(&'p self, config: &'p Config, rule: &'static Rule) -> Context<'p> {
        let Self { workspace, reports, answers, .. } = self;
        Context {
            workspace,
            reports,
            answers: answers.as_ref(),
            config,
            rule,
            mismatches: Arc::default(),
        }
    }
}

impl Session {
    pub fn load(files: &Files, plan: &Plan) -> Result<Self, LoadError> {
        let (workspaces, targets) = discover(files, &plan.targets, plan.all);
        // A hook may well pass files that lead to nothing. A whole folder with nothing is a mistake.
        let is_served = |folder: &&Path| workspaces.iter().any(|found| serves(found, folder));
        let empty = named_folders(&targets).find(|folder| !is_served(folder));
        let empty = empty.map(|folder| LoadError::NothingFound(files.describe(folder)));
        let mut session = Self::configure(files, plan, workspaces, targets)?;
        let excluded = named_folders(&session.targets).next();
        let excluded = excluded.filter(|_| session.selected().next().is_none());
        let excluded = excluded.map(|folder| LoadError::AllExcluded(files.describe(folder)));
        empty.or(excluded).map_or(Ok(()), Err)?;
        session.ask_registry(plan, false);
        Ok(session)
    }

    /// `files` has the configs and baselines, wherever the workspaces were read from.
    pub(super) fn configure(
        files: &Files,
        plan: &Plan,
        workspaces: Vec<Workspace>,
        targets: Vec<Target>,
    ) -> Result<Self, LoadError> {
        let rules: Vec<RuleInfo> = RULES.iter().map(|rule| rule.info).collect();
        let mut configs = Configs::new(files, &rules, &plan.config, &plan.forced)?;
        let folders: Vec<&Path> = targets.iter().filter_map(Target::folder).collect();
        // What the config of a walked folder excludes stays out, whatever config it has itself.
        let outer: Vec<usize> =
            folders.iter().map(|folder| configs.governing(folder)).collect::<Result<_, _>>()?;
        let given = Excludes::new(&files.working_directory, &plan.excludes);
        let is_left_out =
            |path: &Path| given.covers(path) || (plan.tracked_only && files.is_untracked(path));

        let mut baselines = Baselines::new(files, &plan.baseline)?;
        let mut projects = Vec::new();
        for mut workspace in workspaces {
            exclude(&mut workspace, is_left_out);
            for (&config, folder) in outer.iter().zip(&folders) {
                if workspace.root.starts_with(folder) {
                    exclude(&mut workspace, |path| configs.all[config].excludes.covers(path));
                }
            }
            if !workspace.has_selection() {
                continue;
            }
            let config = configs.governing(&workspace.root)?;
            exclude(&mut workspace, |path| configs.all[config].excludes.covers(path));
            configs.all[config].mark_samples(&mut workspace);
            workspace.settle_locks(|path| {
                is_left_out(path) || configs.all[config].excludes.covers(path)
            });
            let reports = frozen::verify(&workspace);
            let walked = folders.iter().find(|folder| workspace.root.starts_with(folder));
            let baseline = baselines.governing(files, &workspace.root, walked.copied())?;
            let is_taken_as_declared = !plan.all
                && workspace.settings.is_declared
                && named_folders(&targets).any(|folder| workspace.root.starts_with(folder));
            projects.push(Project {
                workspace,
                answers: None,
                reports,
                config,
                baseline,
                is_taken_as_declared,
            });
        }

        let is_whole = configs.all.iter().map(|config| {
            plan.excludes.is_empty() && folders.iter().any(|folder| config.base.starts_with(folder))
        });
        Ok(Self {
            projects,
            files: files.clone(),
            is_whole: is_whole.collect(),
            configs: configs.all,
            baselines,
            excludes: given,
            editable: plan.editable.clone(),
            targets,
            base: plan.base.clone(),
        })
    }

    pub fn config_of(&self, project: &Project) -> &Config {
        &self.configs[project.config]
    }

    pub fn workspaces(&self) -> impl Iterator<Item = &Workspace> {
        self.projects.iter().map(|project| &project.workspace)
    }

    /// The folders of projects that lie within a linted workspace, and that only `--all` takes.
    pub fn unlinted(&self) -> Vec<PathBuf> {
        let linted: HashSet<&Path> =
            self.projects.iter().map(|project| project.workspace.root.as_path()).collect();
        let outside = |project: &Project| {
            let mut manifests = project.workspace.outside_projects();
            let excludes = [&self.excludes, &self.configs[project.config].excludes];
            manifests.retain(|manifest| !excludes.iter().any(|excludes| excludes.covers(manifest)));
            manifests
        };
        let manifests =
            self.projects.iter().filter(|project| project.is_taken_as_declared).flat_map(outside);
        let folders = manifests.filter_map(|manifest| Some(manifest.parent()?.to_owned()));
        folders.filter(|folder| !linted.contains(folder.as_path())).collect()
    }

    /// The file and the name of each problem of a lockfile.
    pub fn stale_places(&self) -> HashSet<StalePlace> {
        let mut places = HashSet::default();
        for Project { workspace, reports, .. } in &self.projects {
            for (lock, report) in workspace.locks.iter().zip(reports) {
                places.extend(report.problems().map(|it| stale_place(workspace, lock, it)));
            }
        }
        places
    }

    /// Forgets the problems that have arisen since `before`. A fix run is their cause, and says to
    /// run an install.
    pub fn keep_stale_places(&mut self, before: &HashSet<StalePlace>) {
        for Project { workspace, reports, .. } in &mut self.projects {
            for (lock, report) in workspace.locks.iter().zip(reports) {
                for (_, problems) in &mut report.checks {
                    problems.retain(|problem| {
                        problem.verdict <= Verdict::Skipped
                            || before.contains(&stale_place(workspace, lock, problem))
                    });
                }
            }
        }
    }

    /// The project's baseline in a few words.
    pub fn describe_baseline(&self, project: &Project) -> String {
        let baseline = project.baseline.map(|index| &self.baselines.all[index]);
        match baseline.and_then(|baseline| Some((baseline, baseline.version?))) {
            Some((baseline, version)) => format!(
                "{} (format {version}, {})",
                self.files.name(&baseline.path),
                counted(baseline.entries.len(), "entry")
            ),
            None => "none".to_owned(),
        }
    }

    pub fn selected(&self) -> impl Iterator<Item = &Document> {
        let documents = self.workspaces().flat_map(Workspace::files);
        documents.filter(|document| document.is_selected())
    }
}

pub type StalePlace = (PathBuf, Option<Box<str>>, bool);

/// A problem's file and name, and whether the frozen install fails on it.
fn stale_place(workspace: &Workspace, lock: &Lock, problem: &Problem) -> StalePlace {
    let file = problem.document(workspace, lock).source.path.clone();
    (file, problem.name.clone(), problem.verdict.fails())
}

/// Whether `workspace` gives `folder` something to lint. Settings alone do not, unless broken.
fn serves(workspace: &Workspace, folder: &Path) -> bool {
    let is_within =
        |document: &Document| workspace.root == folder || document.source.path.starts_with(folder);
    let mut within =
        workspace.documents.iter().filter(|document| document.is_selected() && is_within(document));
    within.any(|document| document.is_manifest() || !document.is_complete())
}

fn named_folders(targets: &[Target]) -> impl Iterator<Item = &Path> {
    targets.iter().filter(|target| matches!(target, Target::Folder(_))).map(Target::path)
}

fn exclude(workspace: &mut Workspace, covers: impl Fn(&Path) -> bool) {
    let covered = workspace.documents.iter_mut().filter(|document| covers(&document.source.path));
    covered.for_each(|document| document.scope = Scope::Excluded);
}
