//! `rangelint why`

use super::debug::READING;
use super::{Console, Failure, Status, selection, until_exit};
use crate::lint::{BaselineChoice, Plan, Session};
use crate::resolve::tree::Tree;
use crate::why::{Explanation, Question, WhyFormat};
use crate::workspace::{Lock, Scope, Workspace};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The package, and optionally a range of its versions
    #[arg(value_name = "NAME[@RANGE]")]
    package: Question,
    /// Output format
    #[arg(long, default_value = "terminal")]
    format: WhyFormat,
    #[command(flatten)]
    selection: selection::Args,
}

pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    let files = selection::files()?;
    let plan = Plan { baseline: BaselineChoice::None, ..args.selection.plan(&files)? };
    let session = until_exit(console.timed(READING, || Session::load(&files, &plan))?);
    console.describe_session(session);
    let trees: &Vec<Tree> = until_exit(session.workspaces().flat_map(Tree::all).collect());
    let unread: Vec<&Lock> = session.workspaces().flat_map(unread_lockfiles).collect();
    if trees.is_empty() && unread.is_empty() {
        let message = "cannot find a lockfile; run your package manager's install to create one";
        return Err(Failure::Usage(message.to_owned()));
    }
    let explanation = Explanation::new(&args.package, trees);
    if !trees.is_empty() {
        console.print(|out, palette| explanation.write(args.format, palette, out))?;
    }
    for lock in &unread {
        let name = lock.document.source.name.to_string();
        let cause = "it is broken, or its format is not supported; run `rangelint` to see why";
        console.complain(&Failure::Unreadable(format!("the packages in {name}"), cause.to_owned()));
    }
    if !unread.is_empty() {
        return Ok(Status::Incomplete);
    }
    let status = if explanation.is_empty() { Status::Findings } else { Status::Clean };
    Ok(console.complain_of_unread(session.selected()).unwrap_or(status))
}

/// The lockfiles that an install would use, but from which no tree could be read.
fn unread_lockfiles(workspace: &Workspace) -> impl Iterator<Item = &Lock> {
    workspace.locks.iter().filter(|lock| {
        lock.is_in_use()
            && lock.document.scope != Scope::Excluded
            && lock.lockfile().is_none_or(|lockfile| !lockfile.has_packages)
    })
}
