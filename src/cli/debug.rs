//! `--debug`: what a run was based on, and how long it took.

use std::time::Instant;

use super::Console;
use crate::discover::MAX_SEARCHED_MEMBERS;
use crate::frozen::{LockReport, Problem, Verdict};
use crate::lint::{Project, Session};
use crate::phrase::counted;
use crate::workspace::{Evidence, Lock, Standing, Workspace};

/// The name of the step that loads a session.
pub const READING: &str = "read files and check lockfiles";

impl Console {
    /// Runs one step of a command, and logs its duration.
    pub fn timed<T>(self, step: &str, run: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let result = run();
        self.debug(&format!("time: {step}: {:.1} ms", start.elapsed().as_secs_f64() * 1000.0));
        result
    }

    pub fn describe_session(self, session: &Session) {
        if self.is_debugging() {
            for project in &session.projects {
                for line in describe_project(session, project) {
                    self.debug(&line);
                }
            }
        }
    }
}

fn describe_project(session: &Session, project: &Project) -> Vec<String> {
    let workspace = &project.workspace;
    let members = workspace.members().len();
    let config = session.config_of(project);
    let config_file = config.document.as_ref().map_or("none", |document| &document.source.name);
    let mut lines = vec![
        format!(
            "project: {} ({})",
            workspace.files.name(&workspace.root),
            counted(members, "member")
        ),
        format!("  manager: {}", describe_manager(workspace)),
        format!("  config: {config_file}"),
    ];
    for path in &config.extended {
        lines.push(format!("    extends: {}", workspace.files.name(path)));
    }
    lines.push(format!("  baseline: {}", session.describe_baseline(project)));
    if workspace.locks.is_empty() {
        lines.push("  lockfile: none".to_owned());
    }
    for (lock, report) in workspace.locks.iter().zip(&project.reports) {
        lines.extend(describe_lock(lock, report));
    }
    if members > MAX_SEARCHED_MEMBERS {
        let limit = counted(MAX_SEARCHED_MEMBERS, "member");
        lines.push(format!("  lockfiles inside members: not searched above {limit}"));
    }
    lines
}

fn describe_manager(workspace: &Workspace) -> String {
    let manager = workspace.manager;
    let settings = &workspace.settings;
    if manager.tool.is_none() {
        return match settings.pin_without_lockfile {
            Some(pinned) => format!("unknown; package.json names {pinned}, which has no lockfile"),
            None => "unknown; the files name no manager, or more than one".to_owned(),
        };
    }
    let toolchain = workspace.root_manifest().and_then(|root| root.package.toolchain.as_ref());
    let evidence = match (settings.evidence, toolchain) {
        (Evidence::Manifest, Some(toolchain)) => {
            &format!("package.json ({})", toolchain.pinned.text)
        }
        (Evidence::Manifest, None) => "`devEngines` in package.json",
        (Evidence::Files, _) => "the lockfile and the settings files at the root",
        (Evidence::RushJson, _) => "rush.json",
        (Evidence::LernaJson, _) => "`npmClient` in lerna.json",
        (Evidence::OnlyDenoJson, _) => "deno.json, which is the only manifest",
        (Evidence::None, _) => "the manifest or the files next to it",
    };
    format!("{manager}, according to {evidence}")
}

fn describe_lock(lock: &Lock, report: &LockReport) -> Vec<String> {
    let standing = match lock.standing {
        Standing::Own => "in use",
        Standing::Candidate => "possibly in use",
        Standing::Foreign => "belongs to another manager",
        Standing::Secondary => "used in addition to the project's own",
        Standing::InMember => "inside a member",
    };
    let contents = match lock.parsed() {
        Some(lockfile) => counted(lockfile.packages().len(), "package"),
        None => "not read".to_owned(),
    };
    let name = &lock.document.source.name;
    let mut lines = vec![format!("  lockfile: {name} ({standing}, {contents})")];
    for (check, problems) in &report.checks {
        lines.push(format!("    {}: {}", check.name(), describe_outcome(problems)));
    }
    lines
}

fn describe_outcome(problems: &[Problem]) -> String {
    let failures = problems.iter().filter(|problem| problem.verdict.fails()).count();
    if failures > 0 {
        return format!("failed with {}", counted(failures, "problem"));
    }
    match problems.iter().find(|problem| problem.verdict <= Verdict::Skipped) {
        Some(skip) => format!("skipped: {}", skip.cause.text),
        None if problems.is_empty() => "passed".to_owned(),
        None => format!("passed with {}", counted(problems.len(), "difference")),
    }
}
