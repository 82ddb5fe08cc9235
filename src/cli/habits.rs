//! Command lines that people type out of habit from other tools.

use std::ffi::OsString;
use std::io::{self, BufRead, IsTerminal};
use std::path::Path;

use clap::{Arg, Command};

use crate::phrase::{nearest, quoted};

const UPDATE: &str = "rangelint --online --rule outdated-range=warning --fix --unsafe-fixes";

/// Subcommands of other tools, each with its equivalent in rangelint.
const SYNONYMS: [(&str, &str); 13] = [
    ("lsp", "rangelint server --stdio"),
    ("diff", "rangelint changes"),
    ("lint", "rangelint"),
    ("run", "rangelint"),
    ("fix", "rangelint --fix"),
    ("list", "rangelint audit"),
    ("ls", "rangelint audit"),
    ("help", "rangelint --help"),
    ("version", "rangelint --version"),
    ("outdated", "rangelint --online --rule outdated-range=warning"),
    ("update", UPDATE),
    ("upgrade", UPDATE),
    ("baseline", "rangelint --write-baseline"),
];

/// Moves a subcommand in front of the flags before it, unless a path has that name.
pub fn with_subcommand_first(cli: &Command, mut arguments: Vec<OsString>) -> Vec<OsString> {
    let mut at = 1;
    while let Some(flag) = arguments
        .get(at)
        .and_then(|argument| argument.to_str())
        .filter(|argument| argument.starts_with('-'))
    {
        if flag == "--" {
            return arguments;
        }
        at += if takes_next_word(cli, flag) { 2 } else { 1 };
    }
    if let Some(word) = arguments.get(at)
        && cli.find_subcommand(word).is_some()
        && !Path::new(word).exists()
    {
        arguments[1..=at].rotate_right(1);
    }
    arguments
}

/// `server`, `changes` and `why` are also names of folders, and linting those keeps working.
pub fn with_folders_kept(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let words: Vec<&str> =
        arguments.iter().skip(1).map(|argument| argument.to_str().unwrap_or_default()).collect();
    let means_folder = match words[..] {
        ["server", "--help" | "-h"] => false,
        ["server", ref rest @ ..] if rest.iter().any(|word| is_editor_flag(word)) => false,
        ["server", ref rest @ ..] => {
            Path::new("server").exists() && (!rest.is_empty() || is_not_an_editor())
        }
        ["changes"] => Path::new("changes/package.json").exists(),
        ["why", ref rest @ ..] => {
            Path::new("why").exists()
                && rest.first().is_none_or(|word| is_path_or_flag_of_check(word))
        }
        _ => false,
    };
    if means_folder {
        arguments.insert(1, "check".into());
    }
    arguments
}

fn is_editor_flag(word: &str) -> bool {
    word == "--stdio" || word.starts_with("--clientProcessId")
}

/// `rangelint why` needs a name, which comes first in every example.
fn is_path_or_flag_of_check(word: &str) -> bool {
    Path::new(word).exists() || (word.starts_with('-') && !matches!(word, "--help" | "-h"))
}

/// An LSP client would already have written to stdin.
fn is_not_an_editor() -> bool {
    let mut input = io::stdin().lock();
    input.is_terminal() || !input.fill_buf().is_ok_and(|start| !start.is_empty())
}

fn takes_next_word(cli: &Command, flag: &str) -> bool {
    let mut options = cli.get_subcommands().chain([cli]).flat_map(Command::get_arguments);
    options.any(|option| is_named(option, flag) && option.get_action().takes_values())
}

fn is_named(option: &Arg, flag: &str) -> bool {
    match flag.strip_prefix("--") {
        Some(long) => option.get_long() == Some(long),
        None => flag.len() == 2 && option.get_short() == flag.chars().next_back(),
    }
}

/// Any word that is not a subcommand is treated as a path. This says what else it may have meant.
pub fn mistaken_for_a_path(cli: &Command, path: &Path) -> Option<String> {
    let word = path.to_str()?;
    let meant = match SYNONYMS.iter().find(|(other, _)| *other == word) {
        Some((_, ours)) => (*ours).to_owned(),
        None => {
            let command = nearest(word, cli.get_subcommands().map(Command::get_name))?;
            format!("rangelint {command} …")
        }
    };
    Some(format!("there is no file or folder {}; did you mean `{meant}`?", quoted(word)))
}
