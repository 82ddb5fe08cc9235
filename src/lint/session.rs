//! Everything that one run reads: workspaces, each with its config and its baseline.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashSet;

use super::baseline::{Baseline, BaselineError, Baselines};
use super::plan::Plan;
use super::since::Base;
use crate::config::{Config, ConfigError, Configs, Excludes, RuleInfo};
use crate::discover::{Target, discover, outside_projects};
use crate::files::Files;
use crate::frozen::{self, LockReport};
use crate::phrase::counted;
use crate::registry::Answers;
use crate::rules::{Context, RULES, Rule};
use crate::workspace::{Document, Scope, Workspace};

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
    /// For each config, whether the run includes everything that it governs.
    pub(super) is_whole: Vec<bool>,
    pub(super) baselines: Baselines,
    /// The patterns of `--exclude`.
    excludes: Excludes,
    pub(super) editable: Option<HashSet<PathBuf>>,
    /// The paths that were requested, as discovery resolved them.
    pub(super) targets: Vec<Target>,
    pub(super) base: Option<Arc<Base>>,
}

pub struct Project {
    pub workspace: Workspace,
    /// The registry's data, if it was queried.
    pub answers: Option<Answers>,
    /// One for each of the workspace's lockfiles.
    pub reports: Vec<LockReport>,
    pub(super) config: usize,
    pub(super) baseline: Option<usize>,
    /// The workspace's root was requested as a folder, and only its declared members were taken.
    is_taken_as_declared: bool,
}

impl Session {
    pub fn load(files: &Files, plan: &Plan) -> Result<Self, LoadError> {
        let (workspaces, targets) = discover(files, &plan.targets, plan.all);
        // A hook may pass files that select nothing, but a folder without any manifest is an error.
        let empty = named_folders(&targets)
            .find(|folder| !workspaces.iter().any(|found| serves(found, folder)));
        let empty = empty.map(|folder| files.describe(folder));
        let mut session = Self::configure(files, plan, workspaces, targets)?;
        if plan.allows_no_manifest && session.projects.is_empty() && empty.is_some() {
            return Ok(session);
        }
        if let Some(folder) = empty {
            return Err(LoadError::NothingFound(folder));
        }
        if session.selected().next().is_none()
            && let Some(folder) = named_folders(&session.targets).next()
        {
            return Err(LoadError::AllExcluded(files.describe(folder)));
        }
        session.query_registry(plan, false);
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
        // A path that the config of a searched folder excludes stays excluded, even if it has its
        // own config.
        let outer: Vec<usize> =
            folders.iter().map(|folder| configs.governing(folder)).collect::<Result<_, _>>()?;
        let given = Excludes::new(&files.working_directory, &plan.excludes);

        let mut baselines = Baselines::new(files, &plan.baseline)?;
        let mut projects = Vec::new();
        for mut workspace in workspaces {
            exclude(&mut workspace, |path| is_left_out(path, &given, plan, files));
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
                is_left_out(path, &given, plan, files) || configs.all[config].excludes.covers(path)
            });
            let reports = frozen::verify(&workspace);
            let searched = folders.iter().find(|folder| workspace.root.starts_with(folder));
            let baseline = baselines.governing(files, &workspace.root, searched.copied())?;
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

    pub(super) fn context<'s>(&'s self, project: &'s Project, rule: &'static Rule) -> Context<'s> {
        Context {
            workspace: &project.workspace,
            reports: &project.reports,
            answers: project.answers.as_ref(),
            earlier_hashes: self.base.as_ref().map(|base| &base.lockfile_hashes),
            config: self.config_of(project),
            rule,
            shared: Arc::default(),
        }
    }

    pub fn config_of(&self, project: &Project) -> &Config {
        &self.configs[project.config]
    }

    pub(super) fn baseline_of(&self, project: &Project) -> Option<&Baseline> {
        Some(&self.baselines.all[project.baseline?])
    }

    pub fn baseline_paths(&self) -> impl Iterator<Item = &Path> {
        self.baselines.all.iter().map(|baseline| &*baseline.path)
    }

    pub fn workspaces(&self) -> impl Iterator<Item = &Workspace> {
        self.projects.iter().map(|project| &project.workspace)
    }

    /// The folders of projects inside a linted workspace that only `--all` lints.
    pub fn unlinted(&self) -> Vec<PathBuf> {
        let linted: HashSet<&Path> =
            self.workspaces().map(|workspace| workspace.root.as_path()).collect();
        let mut folders = Vec::new();
        for project in self.projects.iter().filter(|project| project.is_taken_as_declared) {
            for manifest in outside_projects(&project.workspace) {
                if !self.excludes.covers(&manifest)
                    && !self.config_of(project).excludes.covers(&manifest)
                    && let Some(folder) = manifest.parent()
                    && !linted.contains(folder)
                {
                    folders.push(folder.to_owned());
                }
            }
        }
        folders
    }

    /// The project's baseline in a few words.
    pub fn describe_baseline(&self, project: &Project) -> String {
        let Some(Baseline { path, version: Some(version), entries }) = self.baseline_of(project)
        else {
            return "none".to_owned();
        };
        format!("{} (format {version}, {})", self.files.name(path), counted(entries.len(), "entry"))
    }

    pub fn selected(&self) -> impl Iterator<Item = &Document> {
        let documents = self.workspaces().flat_map(Workspace::files);
        documents.filter(|document| document.is_selected())
    }
}

/// Whether `workspace` gives `folder` something to lint. Settings alone do not, unless they are broken.
fn serves(workspace: &Workspace, folder: &Path) -> bool {
    workspace.documents.iter().any(|document| {
        document.is_selected()
            && (workspace.root == folder || document.source.path.starts_with(folder))
            && (document.is_manifest() || !document.is_complete())
    })
}

/// Whether the command line leaves `path` out.
fn is_left_out(path: &Path, excludes: &Excludes, plan: &Plan, files: &Files) -> bool {
    excludes.covers(path) || (plan.tracked_only && files.is_untracked(path))
}

fn named_folders(targets: &[Target]) -> impl Iterator<Item = &Path> {
    targets.iter().filter(|target| matches!(target, Target::Folder(_))).map(Target::path)
}

fn exclude(workspace: &mut Workspace, covers: impl Fn(&Path) -> bool) {
    for document in &mut workspace.documents {
        if covers(&document.source.path) {
            document.scope = Scope::Excluded;
        }
    }
}
