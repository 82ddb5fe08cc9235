//! `rangelint check`

use std::env;
use std::path::{Path, PathBuf};

use clap::ArgGroup;

use super::debug::READING;
use super::history::History;
use super::{Console, Failure, Status, interrupt, judging, online, output, selection, until_exit};
use crate::atomic;
use crate::config::FailOn;
use crate::discover::Target;
use crate::files::{Files, paths};
use crate::fix::{self, Fixed, Fixer};
use crate::lint::{BaselineChoice, Outcome, Plan, Session, Update};
use crate::manager::files::PACKAGE_JSON;
use crate::phrase::counted;
use crate::report::{MAX_SARIF_RESULTS, NotQueried, Report, ReportFormat, Summary};
use crate::rules::Safety;
use crate::syntax::Printable;

#[derive(clap::Args)]
#[group(skip)]
#[command(group(ArgGroup::new("fixing").args(["fix", "fix_named", "diff"]).multiple(true)))]
pub struct Args {
    /// Output format [default: pretty, with annotations under GitHub Actions]
    #[arg(long)]
    format: Option<ReportFormat>,
    #[command(flatten)]
    output: output::Args,
    /// The lowest severity that fails the run [default: the config's failOn, or error]
    #[arg(long, value_name = "LEVEL")]
    fail_on: Option<FailOn>,
    /// Report only findings that fail the run, and print nothing if it passes
    #[arg(long, short)]
    quiet: bool,
    /// Show every finding and every location in full
    #[arg(long, short)]
    verbose: bool,
    /// Apply safe fixes, which do not change which versions match
    #[arg(long)]
    fix: bool,
    /// For hooks: lint the whole workspace, but fix only the given files
    #[arg(long)]
    fix_named: bool,
    /// With --fix or --diff, also use the fixes that change which versions match
    #[arg(long, requires = "fixing")]
    unsafe_fixes: bool,
    /// Print the fixes as a patch, and change nothing
    #[arg(long)]
    diff: bool,
    /// Record the current findings in a baseline, so that only new ones are reported
    #[arg(long, conflicts_with_all = ["fixing", "no_baseline"])]
    write_baseline: bool,
    /// Remove stale entries from the baseline, without adding new ones
    #[arg(long, conflicts_with_all = ["fixing", "no_baseline", "write_baseline"])]
    prune_baseline: bool,
    /// Report only the findings that the merge base of REF and HEAD does not have
    #[arg(long, value_name = "REF", conflicts_with_all = ["write_baseline", "prune_baseline"])]
    since: Option<String>,
    /// Lint the staged files instead of the working tree
    #[arg(long, conflicts_with_all = ["fixing", "write_baseline", "prune_baseline"])]
    staged: bool,
    #[command(flatten)]
    online: online::Args,
    #[command(flatten)]
    selection: selection::Args,
    #[command(flatten)]
    judging: judging::Args,
}

impl Args {
    fn plan(&self, files: &Files) -> Result<Plan, Failure> {
        let mut plan = self.judging.applied_to(self.selection.plan(files)?, files);
        plan.forced.fail_on = self.fail_on;
        plan.online = self.online.open(files, false);
        if self.write_baseline
            && let BaselineChoice::File(path) = plan.baseline
        {
            plan.baseline = BaselineChoice::NewFile(path);
        }
        if self.fix_named {
            let named = plan.targets.extract_if(.., |target| !matches!(target, Target::Folder(_)));
            plan.editable = Some(named.map(|target| target.path().to_owned()).collect());
            plan.allows_no_manifest = plan.targets.is_empty() || !self.selection.has_paths();
            if plan.targets.is_empty() {
                plan.targets.push(Target::Folder(files.working_directory.clone()));
            }
        }
        Ok(plan)
    }

    fn load(&self) -> Result<(Files, Plan, Session), Failure> {
        let rereads = self.fix || self.fix_named || self.diff || self.since.is_some();
        let disk =
            selection::files().map(|disk| if rereads { disk.remembering() } else { disk })?;
        if !self.staged && self.since.is_none() {
            let plan = self.plan(&disk)?;
            let session = Session::load(&disk, &plan)?;
            return Ok((disk, plan, session));
        }
        let mut history = History::open(&disk, &self.selection, self.staged)?;
        let mut plan = self.plan(&history.today)?;
        history.adapt(&mut plan)?;
        // Someone who runs `--staged` by hand next to a package.json has forgotten to add it.
        let is_hook = self.quiet || self.since.is_some();
        if !is_hook && disk.exists(&disk.working_directory.join(PACKAGE_JSON)) {
            plan.allows_no_manifest = false;
        }
        let session = match &self.since {
            None => history.load(&plan)?,
            Some(reference) => {
                let (mut session, earlier) = history.load_both(&plan, reference)?;
                let earlier = until_exit(earlier);
                session.inherit_from(&earlier.sessions, &mut plan);
                earlier.require_whole().map(|()| session)?
            }
        };
        Ok((history.today, plan, session))
    }

    fn baseline_update(&self) -> Option<Update> {
        self.write_baseline
            .then_some(Update::Write)
            .or(self.prune_baseline.then_some(Update::Prune))
    }
}

pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    let (files, plan, session) = console.timed(READING, || args.load())?;
    console.describe_session(&session);
    args.output.refuse_an_input(&files, &session)?;
    online::note_skipped_rules(&plan, console);

    let check = CheckCommand { args, console, files: &files, plan: &plan };
    let fixes = args.fix || args.fix_named;
    let update = args.baseline_update();
    let status = match Failure::of_guessing(&session) {
        Some(guessing) if args.diff => Err(guessing),
        // The report shows what is broken.
        Some(guessing) if fixes || update.is_some() => check.lint(session).and(Err(guessing)),
        _ if args.diff => check.diff(session),
        _ if fixes => check.fix(session),
        _ => match update {
            Some(update) => check.update_baselines(session, update),
            None => check.lint(session),
        },
    };
    Ok(online::conclude(plan.online.as_ref(), status?, console))
}

struct CheckCommand<'c> {
    args: &'c Args,
    console: Console,
    files: &'c Files,
    plan: &'c Plan,
}

impl CheckCommand<'_> {
    fn lint(&self, session: Session) -> Result<Status, Failure> {
        let session = until_exit(session);
        let (outcome, unlinted) = self.console.timed("run rules", || {
            rayon::join(|| until_exit(session.lint()), || self.unlinted(session))
        });
        let summary = Summary { unlinted, ..self.summary(outcome) };
        self.console.timed("write report", || self.report(outcome, &summary))
    }

    fn update_baselines(&self, session: Session, update: Update) -> Result<Status, Failure> {
        // Parallel runs may share a baseline, so each reads it again after it gets the lock.
        let _locks = atomic::lock(session.baseline_paths());
        drop(session);
        let session = until_exit(Session::load(self.files, self.plan)?);
        let (recordings, outcome) = until_exit(session.record(update));
        if recordings.is_empty() {
            self.console.tell("There is no baseline to prune.");
        }
        for recording in recordings {
            let name = self.files.name(&recording.path);
            interrupt::postponed(|| atomic::write(&recording.path, recording.text.as_bytes()))
                .map_err(|error| Failure::Output(name.clone(), error))?;
            let entries = counted(recording.entries, "entry");
            let added = recording.added;
            let dropped = recording.dropped;
            self.console
                .tell(&format!("Wrote {entries} to {name}: {added} added, {dropped} removed."));
        }
        self.report(outcome, &Summary { unlinted: self.unlinted(session), ..self.summary(outcome) })
    }

    fn fixer(&self) -> Fixer<'_> {
        let least_safety = if self.args.unsafe_fixes { Safety::Unsafe } else { Safety::Safe };
        Fixer { files: self.files, plan: self.plan, least_safety, updates_any_lockfile: false }
    }

    fn fix(&self, session: Session) -> Result<Status, Failure> {
        self.fixer().apply_fixes(session, |_| (), |fixed| self.write_fixes(&fixed))?
    }

    fn write_fixes(&self, fixed: &Fixed) -> Result<Status, Failure> {
        let Fixed { session, outcome, changes, .. } = fixed;
        let failures = interrupt::postponed(|| fix::write_all(changes));
        if failures.is_empty() {
            let summary = Summary {
                fixed: fixed.fixes,
                fix_remarks: fixed.remarks(),
                unlinted: self.unlinted(session),
                ..self.summary(outcome)
            };
            return self.report(outcome, &summary);
        }
        for failure in failures {
            self.console.complain(&failure.into());
        }
        let written = changes.iter().filter(|change| change.is_written()).count();
        self.console.tell(&format!("Fixed {}.", counted(written, "other file")));
        if written > 0 && changes.iter().any(|change| change.is_lockfile) {
            self.console.tell(
                "A lockfile may not match its manifests until the remaining files are fixed.",
            );
        }
        Ok(Status::Incomplete)
    }

    /// Only the patch goes to stdout, so that it can be piped to `git apply`.
    fn diff(&self, session: Session) -> Result<Status, Failure> {
        let mut summary = Summary::default();
        let mut status = Status::Clean;
        let (changes, fixes, installs) = self.fixer().apply_fixes(
            session,
            |outcome| (summary, status) = (self.summary(outcome), self.status(outcome)),
            |fixed| {
                let installs = fixed.install_advice();
                (fixed.changes, fixed.fixes, installs)
            },
        )?;
        let mut patch = Printable::default();
        for change in &changes {
            patch.push(fix::unified_diff(change));
        }
        self.console.print_patch(self.args.output.file(), &patch)?;
        let fixes = counted(fixes, "fix");
        let files = counted(changes.len(), "file");
        self.console.remark(|out, palette| summary.write(palette, out));
        self.console.tell(&format!("The patch has {fixes} in {files}. Nothing was changed."));
        for advice in installs {
            self.console.tell(&advice);
        }
        Ok(status)
    }

    /// The search walks folders, so it is made only for a summary that will be shown.
    fn unlinted(&self, session: &Session) -> Vec<String> {
        let has_summary = self.format().has_summary() || self.args.output.file().is_some();
        let folders = if has_summary && !self.args.quiet { session.unlinted() } else { Vec::new() };
        folders.iter().map(|folder| self.files.name(folder)).collect()
    }

    fn report(&self, outcome: &Outcome, summary: &Summary) -> Result<Status, Failure> {
        let args = self.args;
        let format = self.format();
        let file = self.args.output.file();
        let findings: Vec<_> =
            outcome.findings.iter().filter(|finding| !args.quiet || finding.is_failing()).collect();
        let has_summary =
            !args.quiet || !findings.is_empty() || summary.fixed > 0 || !summary.unasked.is_empty();
        if format == ReportFormat::Sarif && findings.len() > MAX_SARIF_RESULTS {
            self.console.hint(&format!(
                "the SARIF report has only the {MAX_SARIF_RESULTS} most severe findings, which is \
                 GitHub's limit"
            ));
        }
        let repository = repository(&self.files.working_directory);
        self.console.print_to(file, |out, palette| {
            if format == ReportFormat::Markdown && !has_summary {
                return Ok(());
            }
            let report = Report {
                findings,
                files: &outcome.files,
                summary,
                repository: &repository,
                palette,
                is_verbose: args.verbose,
            };
            format.write(&report, out)?;
            if format.is_text() && has_summary { summary.write(palette, out) } else { Ok(()) }
        })?;
        if file.is_some() && has_summary {
            self.console.print(|out, palette| summary.write(palette, out))?;
        }
        if args.format.is_none() {
            args.output.hint_at_format::<ReportFormat>(self.console);
        }
        Ok(self.status(outcome))
    }

    fn summary(&self, outcome: &Outcome) -> Summary {
        let unasked = NotQueried::list(&online::remarks(self.plan.online.as_ref()));
        Summary { since: self.args.since.clone(), unasked, ..Summary::of(outcome) }
    }

    fn format(&self) -> ReportFormat {
        let is_on_github = env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true")
            && self.args.output.file().is_none();
        self.args.format.unwrap_or(if is_on_github {
            ReportFormat::GithubWithPretty
        } else {
            ReportFormat::Pretty
        })
    }

    fn status(&self, outcome: &Outcome) -> Status {
        let judged = if outcome.fails() { Status::Findings } else { Status::Clean };
        self.console.complain_of_unread(outcome.files.iter().copied()).unwrap_or(judged)
    }
}

/// The CI service's checkout, if that is a repository. Otherwise a submodule could be mistaken for
/// it.
fn repository(here: &Path) -> PathBuf {
    let variables = ["GITHUB_WORKSPACE", "CI_PROJECT_DIR"].into_iter().filter_map(env::var_os);
    let checkout = variables
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute())
        .flat_map(|folder| [dunce::canonicalize(&folder).ok(), Some(folder)])
        .flatten()
        .find(|folder| here.starts_with(folder));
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
