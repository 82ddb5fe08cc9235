//! The arguments that `check` and `audit` share, resolved once into a [`Plan`].

use std::path::{Path, PathBuf};

use clap::{CommandFactory, ValueHint};

use super::{Cli, Failure, rule};
use crate::config::{ConfigChoice, ExcludePattern, Severity};
use crate::lint::{BaselineChoice, Plan};
use crate::phrase::{nearest, quoted};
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
            Target::new(files, path).map_err(|error| mistyped_command(path).unwrap_or(error.into()))
        });
        let config = if self.no_config { ConfigChoice::None } else { ConfigChoice::Nearest };
        let baseline =
            if self.no_baseline { BaselineChoice::None } else { BaselineChoice::Nearest };
        Ok(Plan {
            targets: targets.collect::<Result<_, _>>()?,
            all: self.all,
            excludes: self.exclude.clone(),
            config: self.config.as_ref().map(absolute).map_or(config, ConfigChoice::File),
            forced: self.rule.clone(),
            baseline: self.baseline.as_ref().map(absolute).map_or(baseline, BaselineChoice::File),
        })
    }
}

pub fn files() -> Result<Files, Failure> {
    std::env::current_dir().map(Files::new).map_err(Failure::NoWorkingDirectory)
}

/// Any word that is not a subcommand is taken for a path.
fn mistyped_command(path: &Path) -> Option<Failure> {
    let (word, cli) = (path.to_str()?, Cli::command());
    let meant = nearest(word, cli.get_subcommands().map(clap::Command::get_name))?;
    Some(Failure::Usage(format!(
        "there is no file or folder {}; did you mean `rangelint {meant} …`?",
        quoted(word)
    )))
}

fn parse_rule(text: &str) -> Result<(&'static str, Severity), String> {
    let (id, level) =
        text.split_once('=').ok_or("write it as ID=SEVERITY, such as dist-tag=off")?;
    let severity = Severity::ALL.into_iter().find(|severity| severity.name() == level);
    Ok((rule::find(id)?.id(), severity.ok_or("the severity is off, info, warning or error")?))
}
