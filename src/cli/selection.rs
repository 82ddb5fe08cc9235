//! The arguments that say what to read, resolved once into a [`Plan`].

use std::path::{Path, PathBuf};

use clap::{CommandFactory, ValueHint};

use super::{Cli, Failure, habits, wildcards};
use crate::config::{ConfigChoice, ExcludePattern};
use crate::discover::Target;
use crate::files::{Files, paths};
use crate::lint::Plan;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Folders or files [default: this folder]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Also lint manifests that are not workspace members, including fixtures
    #[arg(long)]
    all: bool,
    /// Skip paths that match this pattern, in .gitignore syntax
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<ExcludePattern>,
    /// Use this config instead of the nearest
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    config: Option<PathBuf>,
    /// Do not use a config
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
}

impl Args {
    pub fn has_paths(&self) -> bool {
        !self.paths.is_empty()
    }

    pub fn first_path(&self) -> &Path {
        self.paths.first().map_or(Path::new("."), PathBuf::as_path)
    }

    pub fn plan(&self, files: &Files) -> Result<Plan, Failure> {
        let here = [PathBuf::from(".")];
        let given = if self.paths.is_empty() { &here } else { self.paths.as_slice() };
        let expanded = given.iter().flat_map(|path| wildcards::expand(files, path));
        let targets = expanded.map(|path| target(files, &path));
        let config = match &self.config {
            Some(path) => ConfigChoice::File(paths::resolve(&files.working_directory, path)),
            None if self.no_config => ConfigChoice::None,
            None => ConfigChoice::Nearest,
        };
        Ok(Plan {
            targets: targets.collect::<Result<_, _>>()?,
            all: self.all,
            excludes: self.exclude.clone(),
            config,
            ..Plan::default()
        })
    }
}

fn target(files: &Files, path: &Path) -> Result<Target, Failure> {
    Target::new(files, path).map_err(|error| {
        match habits::mistaken_for_a_path(&Cli::command(), path) {
            Some(advice) => Failure::Usage(advice),
            None => error.into(),
        }
    })
}

pub fn files() -> Result<Files, Failure> {
    Files::here().map_err(Failure::NoWorkingDirectory)
}
