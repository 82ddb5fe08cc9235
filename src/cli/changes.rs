//! `rangelint changes`

use super::debug::READING;
use super::history::History;
use super::{Console, Failure, Status, output, selection, until_exit};
use crate::changes::{Changes, ChangesFormat};
use crate::lint::{BaselineChoice, Plan};
use crate::syntax::printable;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Compare with the commit where HEAD left this branch, tag or commit
    #[arg(value_name = "REF", default_value = "HEAD")]
    reference: String,
    /// Take git's index, not the working tree
    #[arg(long)]
    staged: bool,
    /// How to write the changes [default: terminal]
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
    let both = console.timed(READING, || history.load_both(&plan, &args.reference))?;
    let (today, earlier) = until_exit(both);
    console.describe_session(today);
    args.output.refuse_an_input(&history.today, today)?;
    let pairs = today.pair_with(&earlier.session);
    let changes = Changes::new(pairs, &args.reference, earlier.commit.as_deref());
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
