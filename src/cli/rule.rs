//! `rangelint rule`

use std::io;

use super::{Console, Failure, Status};
use crate::config::Fault;
use crate::report::{Output, Palette, say};
use crate::rules::{Group, RULES, Rule};
use crate::syntax::compose;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The rule whose page to print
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
    for line in rule.page.lines() {
        if line.starts_with('#') {
            out.line(palette.strong(line))?;
        } else {
            out.line(line)?;
        }
    }
    Ok(())
}

fn write_list(palette: Palette, out: &mut Output) -> io::Result<()> {
    let width = RULES.iter().map(|rule| rule.id().len()).max().unwrap_or_default();
    for group in Group::ALL {
        out.line(palette.strong(group.title()))?;
        for rule in RULES.iter().filter(|rule| rule.group == group) {
            let default = rule.info.default;
            say!(
                out,
                "  {id:width$}  {default}  {fixes:6}  {summary}",
                id = rule.id(),
                width,
                default = palette.severity(default, compose!("{default:7}", default)),
                fixes = rule.fixes.name(),
                summary = rule.summary(),
            )?;
        }
        out.line("")?;
    }
    out.line(
        "After each id: its default, and its fix. `--fix` applies the safe ones, \
         `--unsafe-fixes` the rest.",
    )?;
    out.line("`rangelint rule ID` prints a rule's page.")
}
