//! `rangelint rule`

use std::io;

use super::{Console, Failure, Status};
use crate::config::Fault;
use crate::report::{Output, Palette};
use crate::rules::{Group, RULES, Rule};
use crate::syntax::{Printable, compose};

const MAX_PROSE_WIDTH: usize = 100;
const MIN_SUMMARY_WIDTH: usize = 40;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The id of the rule to show
    id: Option<String>,
}

pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    match args.id.as_deref().map(find).transpose().map_err(Failure::Usage)? {
        Some(rule) => console.print(|out, palette| write_page(rule, palette, out))?,
        None => console.print(|out, palette| write_list(palette, out))?,
    }
    Ok(Status::Clean)
}

pub fn find(id: &str) -> Result<&'static Rule, String> {
    RULES.iter().find(|rule| rule.id() == id).ok_or_else(|| {
        let Fault { message, help, .. } = Fault::unknown_rule(id, RULES.iter().map(Rule::id));
        format!("{message}; {}", help.unwrap_or_default())
    })
}

fn write_page(rule: &Rule, palette: Palette, out: &mut Output) -> io::Result<()> {
    let mut is_in_code = false;
    let mut lines = rule.page.lines().peekable();
    while let Some(line) = lines.next() {
        is_in_code ^= line.starts_with("```");
        if line.starts_with('#') {
            out.line(palette.strong(line))?;
        } else if is_in_code || !is_prose(line) || palette.width.is_none() {
            out.line(line)?;
        } else {
            let mut paragraph = Printable::of(line);
            while let Some(next) = lines.next_if(|next| is_prose(next) && !next.starts_with("- ")) {
                paragraph.push(compose!(" {next}", next = next.trim_start()));
            }
            let width = palette.width.map(|width| width.min(MAX_PROSE_WIDTH));
            out.line(paragraph.wrapped(width, if line.starts_with("- ") { 2 } else { 0 }))?;
        }
    }
    Ok(())
}

fn is_prose(line: &str) -> bool {
    !line.is_empty() && !line.starts_with('|') && !line.starts_with("```")
}

fn write_list(palette: Palette, out: &mut Output) -> io::Result<()> {
    let width = RULES.iter().map(|rule| rule.id().len()).max().unwrap_or_default();
    let summary_column = width + "  ".len() + "  warning  unsafe  ".len();
    let is_narrow = palette.width.is_some_and(|all| all < summary_column + MIN_SUMMARY_WIDTH);
    for group in Group::ALL {
        out.line(palette.strong(group.title()))?;
        for rule in RULES.iter().filter(|rule| rule.group == group) {
            let default = rule.info.default;
            let start = compose!(
                "  {id:width$}  {default}  {fixes:6}",
                id = rule.id(),
                width,
                default = palette.severity(default, compose!("{default:7}", default)),
                fixes = rule.fixes.name(),
            );
            if is_narrow {
                out.line(start)?;
                out.line(compose!("    {text}", text = rule.summary()).wrapped(palette.width, 4))?;
            } else {
                let line = compose!("{start}  {summary}", start, summary = rule.summary());
                out.line(line.wrapped(palette.width, summary_column))?;
            }
        }
        out.line("")?;
    }
    for line in [
        "Each rule is shown with its default severity and its kind of fix. `--fix` applies the safe \
         fixes, and `--unsafe-fixes` adds the others.",
        "`rangelint rule ID` prints a rule's page.",
    ] {
        out.line(Printable::of(line).wrapped(palette.width, 0))?;
    }
    Ok(())
}
