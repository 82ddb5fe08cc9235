//! `rangelint changes`

use std::path::Path;

use super::debug::READING;
use super::history::History;
use super::{Console, Failure, Status, output, selection, until_exit};
use crate::changes::{Changes, ChangesFormat};
use crate::files::GitError;
use crate::lint::{BaselineChoice, Plan};
use crate::syntax::printable;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Compare with the merge base of HEAD and this branch, tag or commit
    #[arg(value_name = "REF", default_value = "HEAD")]
    reference: String,
    /// Use the staged files instead of the working tree
    #[arg(long)]
    staged: bool,
    /// Output format [default: terminal]
    #[arg(long)]
    format: Option<ChangesFormat>,
    #[command(flatten)]
    output: output::Args,
    #[command(flatten)]
    selection: selection::Args,
}

pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    let mut history =
        History::open(&selection::files()?.remembering(), &args.selection, args.staged)?;
    let mut plan = Plan { baseline: BaselineChoice::None, ..args.selection.plan(&history.today)? };
    history.adapt(&mut plan)?;
    let both = console.timed(READING, || history.load_both(&plan, &args.reference));
    let both = both.map_err(|failure| with_hint_for_a_path(failure, &args.reference))?;
    let (today, earlier) = until_exit(both);
    console.describe_session(today);
    args.output.refuse_an_input(&history.today, today)?;
    let against_each = earlier.sessions.iter().map(|session| {
        Changes::new(today.pair_with(session), &args.reference, earlier.commit.as_deref())
    });
    let changes = against_each.reduce(Changes::common_with).unwrap_or_default();
    earlier.require_whole()?;
    console.print_to(args.output.file(), |out, palette| {
        changes.write(args.format.unwrap_or(ChangesFormat::Terminal), palette, out)
    })?;
    if args.output.file().is_some() {
        console.print(|out, _| out.line(printable(&changes.summary())))?;
    }
    if args.format.is_none() {
        args.output.hint_at_format::<ChangesFormat>(console);
    }
    Ok(console.complain_of_unread(today.selected()).unwrap_or(Status::Clean))
}

/// Every other command takes a path first.
fn with_hint_for_a_path(failure: Failure, word: &str) -> Failure {
    match failure {
        Failure::Git(GitError::UnknownReference { reference, .. }) if Path::new(word).exists() => {
            let advice =
                format!("for a path, name the commit first: `rangelint changes HEAD {word}`");
            GitError::UnknownReference { reference, advice }.into()
        }
        other => other,
    }
}
