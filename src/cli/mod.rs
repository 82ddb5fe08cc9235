//! The command line: parses the arguments and returns the exit code. Each subcommand has a file.

mod audit;
mod changes;
mod check;
mod ci_escape;
mod completions;
mod console;
mod debug;
mod explain;
mod failure;
mod habits;
mod history;
mod init;
mod interrupt;
mod judging;
mod online;
mod output;
mod panic;
mod rule;
mod selection;
mod server;
mod threads;
mod why;
mod wildcards;

use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser, Subcommand};

use self::console::Console;
use self::failure::Failure;
use self::panic::AfterPanic;

const EXAMPLES: &str = "\
Examples:
  rangelint                           lint the workspace, or every project below this folder
  rangelint packages/ui               lint one workspace member
  rangelint --diff --unsafe-fixes     show every fix as a patch
  rangelint --write-baseline          accept the current findings, and fail only on new ones
  rangelint --online                  also query the registry
  rangelint --since origin/main       report only what this branch adds
  rangelint changes origin/main       list the dependency changes on this branch
  rangelint explain '^0.2.3' 0.3.0    see why a version does or does not match
  rangelint audit -d react            list every use of react, with its range
  rangelint why ms@2                  show why a locked package is installed

Exit code: 0 if no finding reaches --fail-on, 1 if one does, 2 if the run could not be completed.";

/// Lints the dependencies in package.json, and explains which versions each specifier allows.
#[derive(Parser)]
#[command(name = "rangelint", bin_name = "rangelint", version, after_help = EXAMPLES)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
// A wrapper can then set a default that its user overrides.
#[command(args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    check: check::Args,
    /// When to use colours
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    color: ColorChoice,
    /// Log to stderr the manager, config, baseline and lockfiles in use, and timings
    #[arg(long, global = true)]
    debug: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Lint manifests (the default)
    #[command(after_help = EXAMPLES)]
    Check(check::Args),
    /// Explain what a specifier means, and why each version does or does not match
    Explain(explain::Args),
    /// List the rules, or print one rule's page
    Rule(rule::Args),
    /// List every dependency, and show where the risks are
    Audit(audit::Args),
    /// List the dependency changes since a commit, riskiest first
    Changes(changes::Args),
    /// Show each locked version of a package, and the paths that lead to it
    Why(why::Args),
    /// Start the language server on stdio
    Server(server::Args),
    /// Write a starter rangelint.json
    Init,
    /// Print a completion script for a shell
    Completions(completions::Args),
}

/// The result of a command that did not fail.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Clean = 0,
    Findings = 1,
    /// Part of the work could not be done, and the reason has been printed.
    Incomplete = 2,
}

/// The process is about to end, and freeing a large workspace piece by piece takes time.
fn until_exit<'v, T: 'v>(value: T) -> &'v T {
    Box::leak(Box::new(value))
}

/// Runs `rangelint` with the arguments of this process.
pub fn main() -> ExitCode {
    let arguments = habits::with_subcommand_first(&Cli::command(), std::env::args_os().collect());
    let cli = Cli::parse_from(habits::with_folders_kept(arguments));
    let console = Console::new(cli.color, cli.debug);
    let command = cli.command.unwrap_or(Command::Check(cli.check));
    let is_server = matches!(command, Command::Server(_));
    panic::install_hook(console, if is_server { AfterPanic::Unwind } else { AfterPanic::Exit });
    console.debug(concat!("rangelint ", env!("CARGO_PKG_VERSION")));
    let result: Result<Status, Failure> = match command {
        Command::Check(args) => threads::run(|| check::run(&args, console)),
        Command::Explain(args) => threads::run(|| explain::run(&args, console)),
        Command::Rule(args) => rule::run(&args, console),
        Command::Audit(args) => threads::run(|| audit::run(args, console)),
        Command::Changes(args) => threads::run(|| changes::run(&args, console)),
        Command::Why(args) => threads::run(|| why::run(&args, console)),
        Command::Server(_) => threads::run(server::run),
        Command::Init => threads::run(|| init::run(console)),
        Command::Completions(args) => completions::run(&args, console),
    };
    let status = result.unwrap_or_else(|failure| {
        console.complain(&failure);
        Status::Incomplete
    });
    ExitCode::from(status as u8)
}
