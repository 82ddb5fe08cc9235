//! `rangelint completions`

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Console, Failure, Status};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    shell: Shell,
}

#[expect(clippy::disallowed_methods, reason = "the script has no text from users")]
pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "rangelint", &mut script);
    console.print(|out, _| out.unchecked().write_all(&script))?;
    Ok(Status::Clean)
}
