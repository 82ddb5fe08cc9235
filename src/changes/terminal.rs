//! The changes for a terminal.

use std::io;

use super::Changes;
use super::locked::{Concern, Group, LockChange, count_to_show};
use super::verdict::Kind;
use super::words::ChangeLine;
use crate::config::Severity;
use crate::report::{Output, Palette, say};
use crate::syntax::{compose, printable, shorten};

/// Of the packages below one direct dependency, this many are named.
const MAX_IN_GROUP: usize = 4;

pub(super) fn write(changes: &Changes, palette: Palette, out: &mut Output) -> io::Result<()> {
    for alike in changes.lines().chunk_by(|a, b| a.kind == b.kind) {
        for line in alike {
            write_line(line, palette, out)?;
        }
        out.line("")?;
    }
    out.line(printable(&changes.summary()))?;
    for sentence in changes.toolchain_sentences() {
        say!(out, "{sentence}.", sentence = printable(&sentence))?;
    }
    if !changes.loosenings.is_empty() {
        out.line("\nThe install protections were loosened:")?;
    }
    for sentence in changes.loosening_sentences() {
        say!(
            out,
            "  {sentence}",
            sentence = palette.severity(Severity::Warning, printable(&sentence))
        )?;
    }
    for lock in &changes.locks {
        write_lockfile(changes, lock, palette, out)?;
    }
    for file in &changes.unreadable {
        let summary = palette.severity(Severity::Warning, printable(&file.summary()));
        say!(out, "{summary}.", summary)?;
    }
    Ok(())
}

fn write_line(line: &ChangeLine, palette: Palette, out: &mut Output) -> io::Result<()> {
    let is_risky = line.kind < Kind::Added && !line.is_patch;
    let severity = if is_risky { Severity::Warning } else { Severity::Info };
    say!(
        out,
        "{kind}  {name} {specifiers} {places}",
        kind = palette.severity(severity, compose!("{kind:9}", kind = line.kind.name())),
        name = palette.strong(printable(&shorten(&line.dependency))),
        specifiers = printable(&line.specifiers),
        places = palette.faint(compose!("in {places}", places = printable(&line.places))),
    )?;
    if !line.effect.is_empty() {
        say!(out, "{indent:9}  {effect}", indent = "", effect = printable(&line.effect))?;
    }
    Ok(())
}

fn write_lockfile(
    changes: &Changes,
    lock: &LockChange,
    palette: Palette,
    out: &mut Output,
) -> io::Result<()> {
    say!(out, "\n{summary}.", summary = printable(&lock.summary()))?;
    for news in lock.news() {
        say!(out, "  {news}", news = palette.severity(Severity::Warning, printable(&news)))?;
    }
    for (concern, packages) in lock.concerns() {
        let severity =
            if concern < Concern::NewDependency { Severity::Warning } else { Severity::Info };
        let label = palette.severity(severity, compose!("{label:9}", label = concern.label()));
        let limit = count_to_show(&packages);
        for package in packages.iter().take(limit) {
            say!(
                out,
                "  {label}  {line}",
                label,
                line = printable(&package.describe_with_leads())
            )?;
        }
        if let more @ 1.. = packages.len().saturating_sub(limit) {
            say!(
                out,
                "  {label}  {rest}",
                label,
                rest = palette.faint(compose!("and {more} more", more))
            )?;
        }
    }
    for group in changes.groups_to_show(lock) {
        write_group(&group, palette, out)?;
    }
    Ok(())
}

fn write_group(group: &Group, palette: Palette, out: &mut Output) -> io::Result<()> {
    say!(out, "  {title}", title = printable(&group.title()))?;
    // A line that only counts one package would save nothing.
    let limit = if group.below.len() == MAX_IN_GROUP + 1 { MAX_IN_GROUP + 1 } else { MAX_IN_GROUP };
    for package in group.below.iter().take(limit) {
        say!(out, "    {line}", line = palette.faint(printable(&package.describe())))?;
    }
    if let more @ 1.. = group.below.len().saturating_sub(limit) {
        say!(out, "    {rest}", rest = palette.faint(compose!("and {more} more", more)))?;
    }
    Ok(())
}
