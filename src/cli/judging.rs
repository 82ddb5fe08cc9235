//! The arguments that say which findings count, which `check` and `audit` share.

use std::path::PathBuf;

use clap::ValueHint;

use super::rule;
use crate::config::Severity;
use crate::files::{Files, paths};
use crate::lint::{BaselineChoice, Plan};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Set a rule to off, info, warning or error
    #[arg(long, value_name = "ID=SEVERITY", value_parser = parse_rule)]
    rule: Vec<(&'static str, Severity)>,
    /// Use this baseline instead of the nearest
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    baseline: Option<PathBuf>,
    /// Do not use a baseline
    #[arg(long, conflicts_with = "baseline")]
    no_baseline: bool,
}

impl Args {
    pub fn applied_to(&self, mut plan: Plan, files: &Files) -> Plan {
        plan.forced.rules = self.rule.clone();
        plan.baseline = match &self.baseline {
            Some(path) => BaselineChoice::File(paths::resolve(&files.working_directory, path)),
            None if self.no_baseline => BaselineChoice::None,
            None => BaselineChoice::Nearest,
        };
        plan
    }
}

fn parse_rule(text: &str) -> Result<(&'static str, Severity), String> {
    let (id, level) = text.split_once('=').ok_or("expected ID=SEVERITY, such as dist-tag=off")?;
    let severity = Severity::ALL.into_iter().find(|severity| severity.name() == level);
    Ok((rule::find(id)?.id(), severity.ok_or("expected the severity off, info, warning or error")?))
}
