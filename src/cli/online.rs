//! `--online`, which `check`, `audit` and `explain` share.

use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};

use super::{Console, Failure, Status};
use crate::config::Severity;
use crate::files::Files;
use crate::lint::{Online, Plan};
use crate::phrase::{listed, quoted};
use crate::registry::{Progress, Registries, RegistryOptions, Remarks};
use crate::rules::{Group, rule_by_id};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also query the registry for missing, deprecated and vulnerable packages
    #[arg(long)]
    online: bool,
    /// With --online, revalidate cached registry data
    #[arg(long, requires = "online")]
    refresh: bool,
    /// With --online, let the project's settings read environment variables, set a proxy and change TLS
    /// settings
    #[arg(long, requires = "online")]
    trust_project: bool,
}

impl Args {
    /// `None` without the flag. Nothing else can turn the network on.
    pub fn open(&self, files: &Files, shows_advisories: bool) -> Option<Online> {
        if !self.online {
            return None;
        }
        let options =
            RegistryOptions { trusts_project: self.trust_project, refreshes: self.refresh };
        let registries = Arc::new(Registries::new(files, options, Box::new(Bar::new())));
        Some(Online { registries, shows_advisories })
    }
}

/// `--rule` cannot turn the network on, so a rule that needs it would be skipped silently.
pub fn note_skipped_rules(plan: &Plan, console: Console) {
    if plan.online.is_some() {
        return;
    }
    for &(id, severity) in &plan.forced.rules {
        if severity != Severity::Off && rule_by_id(id).is_some_and(|it| it.group == Group::Registry)
        {
            console.note(&format!("`{id}` did not run, because it needs --online"));
        }
    }
}

pub fn remarks(online: Option<&Online>) -> Remarks {
    online.map(|online| online.registries.remarks()).unwrap_or_default()
}

/// Reports what was skipped and what could not be queried. A failed query makes the run incomplete.
pub fn conclude(online: Option<&Online>, status: Status, console: Console) -> Status {
    let Remarks { not_queried, notes } = remarks(online);
    notes.iter().for_each(|note| console.note(note));
    for (cause, names) in &not_queried {
        let names = listed(names.iter().map(|name| quoted(name)), "and");
        console.complain(&Failure::NotQueried(names, cause.clone()));
    }
    if not_queried.is_empty() { status } else { Status::Incomplete }
}

/// A progress bar on stderr, drawn only if that is a terminal.
struct Bar(ProgressBar);

impl Bar {
    fn new() -> Self {
        let style = ProgressStyle::with_template("Querying the registry {bar:30} {pos}/{len}");
        Self(
            ProgressBar::no_length()
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar())),
        )
    }
}

impl Progress for Bar {
    fn start(&self, total: usize) {
        self.0.set_length(total as u64);
    }

    fn advance(&self) {
        self.0.inc(1);
    }

    fn finish(&self) {
        self.0.finish_and_clear();
    }
}
