//! The audit on one screen, or the uses of the dependencies that were asked about.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use super::float::Float;
use super::freshness::Freshness;
use super::inventory::Inventory;
use super::row::Row;
use super::tally::Counts;
use crate::config::Severity;
use crate::phrase::{counted, listed, listed_briefly};
use crate::report::{Palette, Unasked};
use crate::resolve::{self, Exposure, Redirect};
use crate::syntax::{printable, shorten};

const BAR_WIDTH: usize = 30;
const NAME_WIDTH: usize = 34;
const MAX_RULES: usize = 6;
const MAX_LINES: usize = 5;
const MAX_DEPENDENTS: usize = 4;

struct Screen<'o> {
    palette: Palette,
    out: &'o mut dyn Write,
}

pub(super) fn write(
    inventory: &Inventory,
    palette: Palette,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut screen = Screen { palette, out };
    screen.headline(inventory)?;
    if inventory.asks_for_uses {
        screen.uses(inventory)?;
        screen.dependents(inventory)?;
    } else {
        screen.floats(inventory)?;
        screen.rules(inventory)?;
        screen.riskiest(inventory)?;
        screen.fragmented(inventory)?;
        screen.duplicated(inventory)?;
        screen.published(inventory)?;
    }
    if let Some(sentence) = Unasked::sentence(&inventory.unasked) {
        writeln!(screen.out, "\n{sentence}")?;
    }
    screen.unread(inventory)
}

impl Screen<'_> {
    fn headline(&mut self, inventory: &Inventory) -> io::Result<()> {
        let noun = if inventory.is_filtered { "matching dependency" } else { "dependency" };
        let rows = counted(inventory.rows.len(), noun);
        let packages = counted(inventory.packages, "package");
        let workspaces = match inventory.workspaces.len() {
            0 | 1 => String::new(),
            count => format!(" of {count} workspaces"),
        };
        let findings = self.counts(inventory.totals());
        writeln!(self.out, "{} in {packages}{workspaces}: {findings}", self.palette.strong(rows))
    }

    fn heading(&mut self, title: &str, shown: usize, total: usize) -> io::Result<()> {
        let cut = if total > shown { format!(" (top {shown} of {total})") } else { String::new() };
        if total > 0 {
            writeln!(self.out, "\n{}{}", self.palette.strong(title), self.palette.faint(cut))
        } else {
            Ok(())
        }
    }

    fn floats(&mut self, inventory: &Inventory) -> io::Result<()> {
        let total = inventory.rows.len();
        self.heading("How far they may float", total, total)?;
        for (float, count) in inventory.by_float().into_iter().filter(|(_, count)| *count > 0) {
            let share = match (count * 100 + total / 2) / total {
                0 => "<1".to_owned(),
                percent => percent.to_string(),
            };
            let severity = match float {
                Float::Unbounded | Float::MutableSource => Severity::Error,
                Float::SeveralMajors | Float::Unknown => Severity::Warning,
                _ => Severity::Info,
            };
            let name = float.name().replace('-', " ");
            let bar = self.palette.severity(severity, bar(count, total));
            writeln!(self.out, "  {name:<NAME_WIDTH$} {bar} {count:>6} {share:>3}%")?;
        }
        Ok(())
    }

    fn rules(&mut self, inventory: &Inventory) -> io::Result<()> {
        let rules = inventory.by_rule();
        let size =
            |counts: Counts| counts.errors + counts.warnings + counts.infos + counts.hidden();
        let largest =
            rules.iter().take(MAX_RULES).map(|(_, counts)| size(*counts)).max().unwrap_or(1);
        self.heading("Findings by rule", MAX_RULES, rules.len())?;
        for &(rule, counts) in rules.iter().take(MAX_RULES) {
            let worst = counts
                .reported()
                .into_iter()
                .find(|tally| tally.1 > 0)
                .map_or(Severity::Info, |tally| tally.0);
            let bar = self.palette.severity(worst, bar(size(counts), largest));
            writeln!(self.out, "  {rule:<NAME_WIDTH$} {bar} {}", self.counts(counts))?;
        }
        Ok(())
    }

    fn riskiest(&mut self, inventory: &Inventory) -> io::Result<()> {
        let packages = inventory.riskiest();
        self.heading("Riskiest packages", MAX_LINES, packages.len())?;
        for &(document, counts) in packages.iter().take(MAX_LINES) {
            writeln!(self.out, "  {} {}", column(document.title()), self.counts(counts))?;
        }
        Ok(())
    }

    fn fragmented(&mut self, inventory: &Inventory) -> io::Result<()> {
        let all = inventory.fragmented();
        self.heading("Most fragmented dependencies", MAX_LINES, all.len())?;
        for fragmented in all.iter().take(MAX_LINES) {
            let verdict =
                if fragmented.common.is_empty() { ", with no version in common" } else { "" };
            let ranges = counted(fragmented.fragments.len(), "range");
            let uses = counted(fragmented.uses(), "use");
            writeln!(self.out, "  {} {ranges} in {uses}{verdict}", column(fragmented.name))?;
        }
        Ok(())
    }

    fn duplicated(&mut self, inventory: &Inventory) -> io::Result<()> {
        self.heading("Locked at the most versions", MAX_LINES, inventory.duplicated.len())?;
        for (_, package) in inventory.duplicated.iter().take(MAX_LINES) {
            let versions =
                listed(package.copies.iter().map(|copy| copy.version.to_string()), "and");
            writeln!(self.out, "  {} {versions}", column(package.name))?;
        }
        Ok(())
    }

    fn published(&mut self, inventory: &Inventory) -> io::Result<()> {
        // Each list has a name once, with its worst use.
        let mut lists: [BTreeMap<&str, (u64, String)>; 3] = Default::default();
        for row in inventory.rows.iter().filter(|row| resolve::is_installed(row.dependency)) {
            let Some(freshness) = inventory.freshness(row) else { continue };
            let advisories = freshness.advisory_titles().count() as u64;
            let measures = [
                (advisories, freshness.advisory_titles().next()),
                (freshness.deprecation.is_some().into(), freshness.deprecation.map(Into::into)),
                (freshness.majors_behind().unwrap_or(0), Some(versions(&freshness))),
            ];
            for (list, (weight, words)) in
                lists.iter_mut().zip(measures).filter(|pair| pair.1.0 > 0)
            {
                let worst = list
                    .entry(resolve::deciding_entry(row.dependency).request.target())
                    .or_default();
                *worst = std::mem::take(worst).max((weight, words.unwrap_or_default()));
            }
        }
        for (title, list) in
            ["With advisories", "Deprecated", "Most majors behind"].iter().zip(lists)
        {
            let mut list = Vec::from_iter(list);
            list.sort_by_key(|(_, (weight, _))| Reverse(*weight));
            self.heading(title, MAX_LINES, list.len())?;
            for (name, (_, words)) in list.iter().take(MAX_LINES) {
                writeln!(self.out, "  {} {}", column(name), printable(&shorten(words)))?;
            }
        }
        Ok(())
    }

    fn dependents(&mut self, inventory: &Inventory) -> io::Result<()> {
        for (lockfile, package) in &inventory.duplicated {
            let title = format!(
                "{} is locked at {}",
                printable(package.name),
                counted(package.copies.len(), "version")
            );
            writeln!(
                self.out,
                "\n{} {}",
                self.palette.strong(title),
                self.palette.faint(format!("({})", printable(&lockfile.source.name)))
            )?;
            for copy in &package.copies {
                let dependents = listed_briefly(
                    copy.dependents.iter().map(|dependent| printable(dependent).into_owned()),
                    MAX_DEPENDENTS,
                );
                writeln!(self.out, "  {:<16} {dependents}", copy.version.to_string())?;
            }
        }
        Ok(())
    }

    fn uses(&mut self, inventory: &Inventory) -> io::Result<()> {
        let mut groups: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
        for row in &inventory.rows {
            let dependency = row.dependency;
            let wanted = resolve::definition(row.dependency);
            let lowest = wanted.range().and_then(|range| range.lowest());
            groups
                .entry((
                    wanted.request.target(),
                    lowest,
                    dependency.name(),
                    dependency.text(),
                    Redirect::of(row.dependency),
                ))
                .or_default()
                .push(row);
        }
        for ((_, _, name, text, redirect), rows) in groups {
            let leads_to = redirect.map(|to| format!(" → {}", to.target)).unwrap_or_default();
            let title = printable(&format!("{name} {text}{leads_to}")).into_owned();
            let about = format!(
                "({}, {})",
                rows[0].float.name().replace('-', " "),
                counted(rows.len(), "use")
            );
            writeln!(self.out, "\n{} {}", self.palette.strong(title), self.palette.faint(about))?;
            if let Some(freshness) = inventory.freshness(rows[0]) {
                writeln!(self.out, "  {}", self.palette.faint(versions(&freshness)))?;
            }
            rows.into_iter().try_for_each(|row| self.one_use(inventory, row))?;
        }
        Ok(())
    }

    fn one_use<'s>(&mut self, inventory: &Inventory<'s>, row: &Row<'s>) -> io::Result<()> {
        let document = row.dependency.document;
        let package = column(document.title());
        let field = printable(&row.dependency.section().name);
        let place =
            self.palette.faint(format!("{}:{}", printable(&document.source.name), row.line()));
        let exposure = Exposure::of(row.dependency).name();
        write!(self.out, "  {package} {field:<20} {exposure:<7} {place}")?;
        if let Some(locked) = &row.locked {
            write!(self.out, "  locked {locked}")?;
        }
        if let Some(freshness) = inventory.freshness(row) {
            let advisories = freshness.advisory_titles().count();
            let advisories = (advisories > 0).then(|| counted(advisories, "advisory"));
            for alert in
                freshness.deprecation.map(|_| "deprecated".to_owned()).into_iter().chain(advisories)
            {
                write!(self.out, "  {}", self.palette.severity(Severity::Warning, alert))?;
            }
        }
        for noted in inventory.findings_of(row) {
            write!(
                self.out,
                "  {}",
                self.palette.severity(noted.finding.severity, printable(&noted.brief()))
            )?;
        }
        writeln!(self.out)
    }

    fn unread(&mut self, inventory: &Inventory) -> io::Result<()> {
        self.heading("Unread, and so missing above", MAX_LINES, inventory.unread.len())?;
        for document in inventory.unread.iter().take(MAX_LINES) {
            let cause =
                document.fatal_defect().map(|defect| defect.message.as_str()).unwrap_or_default();
            writeln!(self.out, "  {}: {}", printable(&document.source.name), printable(cause))?;
        }
        Ok(())
    }

    fn counts(&self, counts: Counts) -> String {
        let reported = counts.reported().into_iter().filter(|tally| tally.1 > 0);
        let reported = reported.map(|(level, count)| {
            self.palette.severity(level, counted(count, level.name())).to_string()
        });
        let hidden = [(counts.ignored, "ignored"), (counts.baselined, "baselined")]
            .into_iter()
            .filter(|tally| tally.0 > 0);
        let text =
            listed(reported.chain(hidden.map(|(count, how)| format!("{count} {how}"))), "and");
        if text.is_empty() { "no findings".to_owned() } else { text }
    }
}

/// "newest match 2.30.0, latest 4.1.0, 2 majors behind"
fn versions(freshness: &Freshness) -> String {
    let behind = freshness.majors_behind().filter(|&count| count > 0);
    let parts = [
        Some(
            freshness.newest.map_or("no match".into(), |version| format!("newest match {version}")),
        ),
        freshness.latest.map(|version| format!("latest {version}")),
        behind.map(|count| format!("{} behind", counted(count as usize, "major"))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// A bar for `count` out of `whole`, exact to an eighth of a cell, and never empty for a count
/// above zero.
fn bar(count: usize, whole: usize) -> String {
    const PARTS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = (count * BAR_WIDTH * 8).div_ceil(whole.max(1));
    format!("{:<BAR_WIDTH$}", "█".repeat(eighths / 8) + PARTS[eighths % 8])
}

/// A long name loses its start, since names tend to differ at the end.
fn column(name: &str) -> String {
    let name = printable(name);
    match name.chars().count().checked_sub(NAME_WIDTH) {
        Some(excess @ 1..) => format!("…{}", name.chars().skip(excess + 1).collect::<String>()),
        _ => format!("{name:<NAME_WIDTH$}"),
    }
}
