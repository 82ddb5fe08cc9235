//! The changes for a terminal.

use std::io::{self, Write};

use super::Changes;
use super::verdict::Kind;
use crate::config::Severity;
use crate::report::Palette;
use crate::syntax::{printable, shorten};

pub(super) fn write(changes: &Changes, palette: Palette, out: &mut dyn Write) -> io::Result<()> {
    let alert = |text: &str| palette.severity(Severity::Warning, printable(text)).to_string();
    let lines = changes.lines();
    for alike in lines.chunk_by(|a, b| a.kind == b.kind) {
        for line in alike {
            let severity = if line.kind < Kind::Added { Severity::Warning } else { Severity::Info };
            let kind = palette.severity(severity, format!("{:9}", line.kind.name()));
            let name = palette.strong(printable(&shorten(&line.dependency)).into_owned());
            let specifiers = printable(&line.specifiers);
            let places = printable(&line.places);
            writeln!(out, "{kind}  {name} {specifiers} {}", palette.faint(format!("in {places}")))?;
            if !line.effect.is_empty() {
                writeln!(out, "{:9}  {}", "", printable(&line.effect))?;
            }
        }
        writeln!(out)?;
    }
    writeln!(out, "{}", printable(&changes.summary()))?;
    for lock in &changes.locks {
        writeln!(out, "{}.", printable(&lock.summary()))?;
        lock.news().try_for_each(|news| writeln!(out, "  {}", alert(&news)))?;
    }
    changes.unreadable.iter().try_for_each(|file| writeln!(out, "{}.", alert(&file.summary())))
}
