//! `rangelint check`

use std::env;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, ValueEnum, ValueHint};

use super::{Console, Failure, Status, selection, until_exit};
use crate::config::Severity;
use crate::lint::{BaselineChoice, Outcome, Plan, Session};
use crate::phrase::counted;
use crate::report::{Format, Report, Summary};
use crate::rules::Safety;
use crate::syntax::{ReadFailure, printable};
use crate::workspace::{Files, paths};
use crate::{atomic, fix};

#[derive(clap::Args)]
#[group(skip)]
#[command(group(ArgGroup::new("fixing").args(["fix", "diff"]).multiple(true)))]
pub struct Args {
    /// How to write the report [default: pretty, with annotations under GitHub Actions]
    #[arg(long)]
    format: Option<Format>,
    /// Write the report to this file, and print only the summary
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The lowest severity that fails the run
    #[arg(long, value_name = "LEVEL", default_value = "error")]
    fail_on: FailOn,
    /// Report only what fails the run, and nothing if it passes
    #[arg(long, short)]
    quiet: bool,
    /// Show every finding and place in full, folding none away
    #[arg(long, short)]
    verbose: bool,
    /// Apply the fixes that keep the same versions
    #[arg(long)]
    fix: bool,
    /// With --fix or --diff, add the fixes that change which versions match
    #[arg(long, requires = "fixing")]
    unsafe_fixes: bool,
    /// Print the fixes as a patch, and change nothing
    #[arg(long)]
    diff: bool,
    /// Record the present findings, so that only new ones are reported
    #[arg(long, conflicts_with_all = ["fixing", "no_baseline"])]
    write_baseline: bool,
    #[command(flatten)]
    selection: selection::Args,
}

#[derive(Clone, Copy, ValueEnum)]
enum FailOn {
    Error,
    Warning,
    Info,
    Never,
}

pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    let files = selection::files()?;
    let mut plan = args.selection.plan(&files)?;
    let check = Check { args, console, files: &files };
    if args.write_baseline {
        if let BaselineChoice::File(path) = plan.baseline {
            plan.baseline = BaselineChoice::NewFile(path);
        }
        check.write_baselines(&plan)?;
    }
    if args.diff {
        check.diff(&plan)
    } else if args.fix {
        check.fix(&plan)
    } else {
        check.report(Session::load(&files, &plan)?, 0)
    }
}

struct Check<'c> {
    args: &'c Args,
    console: Console,
    files: &'c Files,
}

impl Check<'_> {
    fn write_baselines(&self, plan: &Plan) -> Result<(), Failure> {
        for recording in Session::load(self.files, plan)?.record() {
            let name = self.files.name(&recording.path);
            atomic::write(&recording.path, recording.text.as_bytes())
                .map_err(|it| Failure::Output(name.clone(), it))?;
            let entries = counted(recording.entries, "entry");
            self.console.remark(|out, _| writeln!(out, "Wrote {entries} to {}.", printable(&name)));
        }
        Ok(())
    }

    fn mend(&self, plan: &Plan) -> Result<fix::Mended, Failure> {
        Ok(fix::mend(
            self.files,
            plan,
            if self.args.unsafe_fixes { Safety::Unsafe } else { Safety::Safe },
        )?)
    }

    fn fix(&self, plan: &Plan) -> Result<Status, Failure> {
        let mended = self.mend(plan)?;
        let failures = fix::write_all(&mended.changes);
        if failures.is_empty() {
            return self.report(mended.session, mended.fixes);
        }
        let written = counted(mended.changes.len() - failures.len(), "other file");
        failures.into_iter().for_each(|failure| self.console.complain(&failure.into()));
        self.console.remark(|out, _| writeln!(out, "Fixed {written}."));
        Ok(Status::Incomplete)
    }

    /// Only the patch goes to stdout, so that it can be piped to `git apply`.
    fn diff(&self, plan: &Plan) -> Result<Status, Failure> {
        let fix::Mended { changes, fixes, .. } = self.mend(plan)?;
        self.console.print_to(self.args.output.as_deref(), |out, _| {
            changes
                .iter()
                .try_for_each(|change| out.write_all(fix::unified_diff(change).as_bytes()))
        })?;
        let session = Session::load(self.files, plan)?;
        let outcome = session.lint();
        self.console.remark(|out, palette| {
            Summary::of(&outcome).write(palette, out)?;
            writeln!(
                out,
                "The patch has {} in {}. Nothing was changed.",
                counted(fixes, "fix"),
                counted(changes.len(), "file")
            )
        });
        Ok(self.status(&outcome))
    }

    fn report(&self, session: Session, fixed: usize) -> Result<Status, Failure> {
        let (args, format, session) = (self.args, self.format(), until_exit(session));
        let wants_unlinted = !args.quiet && (format.has_summary() || args.output.is_some());
        let (outcome, unlinted) = rayon::join(
            || until_exit(session.lint()),
            || if wants_unlinted { session.unlinted() } else { Vec::new() },
        );
        let failing = self.failing().unwrap_or(Severity::Error);
        let findings: Vec<_> =
            outcome.findings.iter().filter(|it| !args.quiet || it.severity >= failing).collect();
        let unlinted = unlinted.iter().map(|folder| self.files.name(folder)).collect();
        let summary = &Summary { fixed, unlinted, ..Summary::of(outcome) };
        let has_summary = !args.quiet || !findings.is_empty() || fixed > 0;
        let repository = repository(&self.files.working_directory);
        self.console.print_to(args.output.as_deref(), |out, palette| {
            let report = Report {
                findings,
                files: &outcome.files,
                summary,
                failing,
                repository: &repository,
                palette,
                is_verbose: args.verbose,
            };
            format.write(&report, out)?;
            if format.is_text() && has_summary { summary.write(palette, out) } else { Ok(()) }
        })?;
        if args.output.is_some() && has_summary {
            self.console.print(|out, palette| summary.write(palette, out))?;
        }
        Ok(self.status(outcome))
    }

    fn format(&self) -> Format {
        let is_on_github = env::var_os("GITHUB_ACTIONS").is_some_and(|it| it == "true")
            && self.args.output.is_none();
        self.args.format.unwrap_or(if is_on_github {
            Format::GithubWithPretty
        } else {
            Format::Pretty
        })
    }

    fn failing(&self) -> Option<Severity> {
        match self.args.fail_on {
            FailOn::Error => Some(Severity::Error),
            FailOn::Warning => Some(Severity::Warning),
            FailOn::Info => Some(Severity::Info),
            FailOn::Never => None,
        }
    }

    /// A file that the system would not hand over fails the run, whatever the config says.
    fn status(&self, outcome: &Outcome) -> Status {
        let fails = self
            .failing()
            .is_some_and(|lowest| outcome.findings.iter().any(|it| it.severity >= lowest));
        let mut status = if fails { Status::Findings } else { Status::Clean };
        for source in outcome.files.iter().map(|document| &document.source) {
            if let Some(ReadFailure::System(cause)) = &source.failure {
                self.console.complain(&Failure::Unreadable(source.name.to_string(), cause.clone()));
                status = Status::Incomplete;
            }
        }
        status
    }
}

/// The CI service's checkout if that is a repository, so that a submodule does not pass for one.
fn repository(here: &Path) -> PathBuf {
    let variables = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"].into_iter().filter_map(env::var_os);
    let checkout = variables.map(PathBuf::from).find(|it| it.is_absolute() && here.starts_with(it));
    match (checkout, paths::repository_root(here)) {
        (Some(checkout), Some(inner))
            if inner.starts_with(&checkout) && !checkout.join(".git").exists() =>
        {
            inner.to_owned()
        }
        (Some(checkout), _) => checkout,
        (None, root) => root.unwrap_or(here).to_owned(),
    }
}
