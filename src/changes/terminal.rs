//! The changes for a terminal.

use std::io;

use super::Changes;
use super::verdict::Kind;
use super::words::ChangeLine;
use crate::config::Severity;
use crate::report::{Output, Palette, say};
use crate::syntax::{compose, printable, shorten};

pub(super) fn write(changes: &Changes, palette: Palette, out: &mut Output) -> io::Result<()> {
    for alike in changes.lines().chunk_by(|a, b| a.kind == b.kind) {
        for line in alike {
            write_line(line, palette, out)?;
        }
        out.line("")?;
    }
    out.line(printable(&changes.summary()))?;
    for lock in &changes.locks {
        say!(out, "{summary}.", summary = printable(&lock.summary()))?;
        for news in lock.news() {
            say!(out, "  {news}", news = palette.severity(Severity::Warning, printable(&news)))?;
        }
    }
    for file in &changes.unreadable {
        let summary = palette.severity(Severity::Warning, printable(&file.summary()));
        say!(out, "{summary}.", summary)?;
    }
    Ok(())
}

fn write_line(line: &ChangeLine, palette: Palette, out: &mut Output) -> io::Result<()> {
    let severity = if line.kind < Kind::Added { Severity::Warning } else { Severity::Info };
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
