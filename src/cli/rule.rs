//! `rangelint rule`

use std::io::{self, Write};

use super::{Console, Failure, Status};
use crate::config::Fault;
use crate::report::Palette;
use crate::rules::{Group, RULES, Rule};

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

fn write_page(rule: &Rule, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    for line in rule.page.lines() {
        if line.starts_with('#') {
            writeln!(out, "{}", palette.strong(line))?
        } else {
            writeln!(out, "{line}")?
        }
    }
    Ok(())
}

fn write_list(palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    let width = RULES.iter().map(|rule| rule.id().len()).max().unwrap_or_default();
    for group in Group::ALL {
        writeln!(out, "{}", palette.strong(group.title()))?;
        for rule in RULES.iter().filter(|rule| rule.group == group) {
            let default = palette.severity(rule.info.default, format!("{:7}", rule.info.default));
            writeln!(
                out,
                "  {:width$}  {default}  {:6}  {}",
                rule.id(),
                rule.fixes.name(),
                rule.summary()
            )?;
        }
        writeln!(out)?;
    }
    writeln!(
        out,
        "After each id: its default, and its fix. `--fix` applies the safe ones, `--unsafe-fixes` the rest."
    )?;
    writeln!(out, "`rangelint rule ID` prints a rule's page.")
}
