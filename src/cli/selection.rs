//! The arguments that `check` and `audit` share, resolved once into a [`Plan`].

use std::path::PathBuf;

use clap::{CommandFactory, ValueHint};

use super::{Cli, Failure, habits, rule};
use crate::config::{ConfigChoice, ExcludePattern, Forced, Severity};
use crate::lint::{BaselineChoice, Plan};
use crate::workspace::{Files, Target, paths};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Folders or files [default: this folder]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Also take manifests that no workspace declares, fixtures included
    #[arg(long)]
    all: bool,
    /// Leave out what this matches, as in .gitignore
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<ExcludePattern>,
    /// Use this config instead of the nearest
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    config: Option<PathBuf>,
    /// Use no config
    #[arg(long, conflicts_with = "config")]
    no_config: bool,
    /// Set a rule to off, info, warning or error
    #[arg(long, value_name = "ID=SEVERITY", value_parser = parse_rule)]
    rule: Vec<(&'static str, Severity)>,
    /// Use this baseline instead of the nearest
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    baseline: Option<PathBuf>,
    /// Use no baseline
    #[arg(long, conflicts_with = "baseline")]
    no_baseline: bool,
}

impl Args {
    pub fn plan(&self, files: &Files) -> Result<Plan, Failure> {
        let absolute = |path: &PathBuf| paths::resolve(&files.working_directory, path);
        let here = [PathBuf::from(".")];
        let given = if self.paths.is_empty() { &here } else { self.paths.as_slice() };
        let targets = given.iter().map(|path| {
            let meant = || habits::mistaken_for_a_path(&Cli::command(), path).map(Failure::Usage);
            Target::new(files, path).map_err(|error| meant().unwrap_or(error.into()))
        });
        let config = if self.no_config { ConfigChoice::None } else { ConfigChoice::Nearest };
        let baseline =
            if self.no_baseline { BaselineChoice::None } else { BaselineChoice::Nearest };
        Ok(Plan {
            targets: targets.collect::<Result<_, _>>()?,
            all: self.all,
            excludes: self.exclude.clone(),
            config: self.config.as_ref().map(absolute).map_or(config, ConfigChoice::File),
            forced: Forced { rules: self.rule.clone(), fail_on: None },
            editable: None,
            baseline: self.baseline.as_ref().map(absolute).map_or(baseline, BaselineChoice::File),
        })
    }
}

pub fn files() -> Result<Files, Failure> {
    std::env::current_dir().map(Files::new).map_err(Failure::NoWorkingDirectory)
}

fn parse_rule(text: &str) -> Result<(&'static str, Severity), String> {
    let (id, level) =
        text.split_once('=').ok_or("write it as ID=SEVERITY, such as dist-tag=off")?;
    let severity = Severity::ALL.into_iter().find(|severity| severity.name() == level);
    Ok((rule::find(id)?.id(), severity.ok_or("the severity is off, info, warning or error")?))
}
