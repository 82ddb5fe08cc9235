//! What the rules share that report the results of `frozen`.

use foldhash::HashSet;

use crate::frozen::{Anchor, LockReport, Problem, Repair, Verdict};
use crate::lockfile::Unreadable;
use crate::manager::Commands;
use crate::rules::api::{Context, Finding, Fold};
use crate::span::Span;
use crate::workspace::{Contents, Lock, Standing};

/// A problem, with the lockfile that has it.
#[derive(Clone, Copy)]
pub struct LockProblem<'w> {
    pub lock: &'w Lock,
    pub problem: &'w Problem,
}

/// The positions of the lockfile's entries that are damaged, and so have a finding of their own.
pub fn damaged_entries(report: &LockReport) -> HashSet<Span> {
    let mut damaged = HashSet::default();
    for problem in report.problems() {
        if let (Anchor::Lockfile(span), Verdict::Invalid | Verdict::NotInstalled) =
            (problem.place, problem.verdict)
        {
            damaged.insert(span);
        }
    }
    damaged
}

/// What is known about a lockfile as a whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LockState {
    UpToDate,
    /// No check failed, but some were skipped.
    PartlyChecked,
    Unchecked,
    OutOfDate,
    Damaged,
}

/// The problems that get a finding of their own. Of a lockfile that is probably not the one in
/// use, `foreign-lockfile` gives only the state.
pub fn lock_problems<'w>(cx: &Context<'w>) -> impl Iterator<Item = LockProblem<'w>> + use<'w> {
    let candidates = cx.lock_reports().filter(|(lock, _)| lock.standing == Standing::Candidate);
    let states: Vec<LockState> = candidates.map(|(lock, it)| LockState::of(lock, it)).collect();
    let has_choice = states.len() > 1 && states.iter().any(|state| !state.is_failing());
    let counted = cx.lock_reports().filter(move |(lock, _)| match lock.standing {
        Standing::Own => true,
        Standing::Candidate => !has_choice,
        Standing::Foreign | Standing::Secondary | Standing::InMember => false,
    });
    counted.flat_map(|(lock, report)| {
        report.problems().map(move |problem| LockProblem { lock, problem })
    })
}

impl LockState {
    pub fn of(lock: &Lock, report: &LockReport) -> Self {
        if matches!(*lock.contents, Contents::Unreadable(Unreadable::Broken(_))) {
            return Self::Damaged;
        }
        let is_partial = report.problems().any(|problem| problem.verdict <= Verdict::Skipped);
        match report.verdict() {
            _ if report.checks.is_empty() => Self::Unchecked,
            Some(Verdict::Invalid) => Self::Damaged,
            Some(verdict) if verdict > Verdict::Rewritten => Self::OutOfDate,
            _ if is_partial => Self::PartlyChecked,
            _ => Self::UpToDate,
        }
    }

    pub fn is_failing(self) -> bool {
        matches!(self, Self::OutOfDate | Self::Damaged)
    }

    /// A predicate for a sentence whose subject is the file.
    pub fn describe(self) -> &'static str {
        match self {
            Self::UpToDate => "is up to date",
            Self::PartlyChecked => "is up to date as far as it was checked",
            Self::Unchecked => "was not checked",
            Self::OutOfDate => "is out of date",
            Self::Damaged => "is damaged",
        }
    }
}

impl<'w> LockProblem<'w> {
    /// The command that fails on the lockfile.
    pub fn frozen_install(self) -> &'static str {
        self.lock.manager.commands().frozen_install
    }

    /// A finding at the problem's place, without a label.
    pub fn finding(self, cx: &Context<'w>, message: String) -> Finding<'w> {
        let Self { lock, problem } = self;
        let finding = match problem.dependency(cx.workspace) {
            Some(dependency) => cx.report(dependency, message),
            None => {
                let document = problem.document(cx.workspace, lock);
                cx.report_in(document, problem.span(cx.workspace), message)
                    .concerning(None, problem.name.as_deref())
            }
        };
        finding.cause(&problem.cause.id).help(self.help())
    }

    /// A finding for a lockfile that is out of sync. Each file shows only its worst problems.
    pub fn out_of_sync(self, cx: &Context<'w>, consequence: &str) -> Finding<'w> {
        let Self { lock, problem } = self;
        let lockfile = lock.document.source.file_name();
        let finding = self.finding(cx, format!("{}, so {consequence}", problem.cause.text));
        let label = if std::ptr::eq(finding.document(), &lock.document) {
            "out of sync".to_owned()
        } else {
            format!("differs from {lockfile}")
        };
        let fold = Fold::in_file(format!("out of sync with {lockfile}"), "difference")
            .rank(problem.verdict as u8)
            .note(&problem.cause.text);
        cx.unless_unused(lock, finding.label(label).folded(fold))
    }

    fn help(self) -> String {
        let file = self.lock.document.source.file_name();
        let Commands { install, repairing_install, .. } = self.lock.manager.commands();
        match (&self.problem.cause.repair, repairing_install) {
            (Repair::Advice(advice), _) if advice.is_empty() => {
                format!("only `{}` itself can check this", self.frozen_install())
            }
            (Repair::Advice(advice), _) => advice.clone(),
            (Repair::Install, _) => format!("run `{install}`, and commit {file}"),
            (Repair::AddEntries, Some(command)) => format!("run `{command}`, and commit {file}"),
            (Repair::ReplaceEntry, Some(command)) => {
                format!("delete this entry, run `{command}`, and commit {file}")
            }
            (Repair::AddEntries | Repair::ReplaceEntry, None) => format!(
                "restore a version of {file} from before the damage, such as one side of the merge, \
                 and run `{install}`"
            ),
        }
    }
}
