//! The audit on one screen, or the uses of the dependencies that were requested.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io;

use super::float::Float;
use super::freshness::Freshness;
use super::inventory::Inventory;
use super::locked::LockedRow;
use super::row::Row;
use super::tally::Counts;
use crate::config::Severity;
use crate::phrase::{counted, listed, listed_briefly};
use crate::report::{NotQueried, Output, Palette, say};
use crate::resolve::tree::PATH_SEPARATOR;
use crate::resolve::{self, Exposure, Redirect};
use crate::semver::Range;
use crate::syntax::{Printable, compose, printable, shorten};

const MAX_BAR_WIDTH: usize = 30;
const MAX_NAME_WIDTH: usize = 34;
/// In a narrower terminal, the names and the bars shrink.
const FULL_WIDTH: usize = 100;
const MAX_RULES: usize = 6;
const MAX_LINES: usize = 5;
const MAX_DEPENDENTS: usize = 4;
const MAX_TRANSITIVE: usize = 40;
const MAX_WORKSPACES: usize = 3;

struct Screen<'s, 'w> {
    palette: Palette,
    out: &'s mut Output<'w>,
}

/// For each package name, the weight and the description of its worst use.
#[derive(Default)]
struct Ranking<'i>(BTreeMap<&'i str, (u64, String)>);

pub(super) fn write(inventory: &Inventory, palette: Palette, out: &mut Output) -> io::Result<()> {
    let mut screen = Screen { palette, out };
    screen.headline(inventory)?;
    if inventory.requests_uses {
        screen.uses(inventory)?;
        screen.transitive(inventory)?;
        screen.dependents(inventory)?;
    } else {
        screen.floats(inventory)?;
        screen.rules(inventory)?;
        screen.riskiest(inventory)?;
        screen.fragmented(inventory)?;
        screen.duplicated(inventory)?;
        screen.published(inventory)?;
        screen.protections(inventory)?;
    }
    if let Some(sentence) = NotQueried::sentence(&inventory.unasked) {
        say!(screen.out, "\n{sentence}", sentence = printable(&sentence))?;
    }
    screen.unread(inventory)
}

impl Screen<'_, '_> {
    fn headline(&mut self, inventory: &Inventory) -> io::Result<()> {
        let noun = if inventory.is_filtered { "matching dependency" } else { "dependency" };
        let mut scope = counted(inventory.packages, "package");
        if inventory.workspaces.len() > 1 {
            scope += &format!(" of {} workspaces", inventory.workspaces.len());
        }
        let line = compose!(
            "{rows} in {scope}: {findings}",
            rows = self.palette.strong(printable(&counted(inventory.rows.len(), noun))),
            scope = printable(&scope),
            findings = counts_text(inventory.totals(), self.palette),
        );
        self.out.line(line.wrapped(self.palette.width, 2))
    }

    /// An empty section has no heading.
    fn heading(&mut self, title: &'static str, shown: usize, total: usize) -> io::Result<()> {
        if total == 0 {
            return Ok(());
        }
        let mut cut = Printable::default();
        if total > shown {
            cut = compose!(" (top {shown} of {total})", shown, total);
        }
        let title = self.palette.strong(title);
        say!(self.out, "\n{title}{cut}", title, cut = self.palette.faint(cut))
    }

    /// The heading of a list that is about one dependency.
    fn subject(&mut self, title: &str, remark: &str) -> io::Result<()> {
        let title = self.palette.strong(printable(title));
        let remark = self.palette.faint(compose!("({remark})", remark = printable(remark)));
        say!(self.out, "\n{title} {remark}", title, remark)
    }

    fn row(&mut self, name: &str, text: Printable) -> io::Result<()> {
        let width = self.scaled(MAX_NAME_WIDTH);
        let line = compose!("  {name} {text}", name = column(name, width), text);
        self.out.line(line.wrapped(self.palette.width, width + 3))
    }

    fn scaled(&self, columns: usize) -> usize {
        columns * self.palette.width.unwrap_or(FULL_WIDTH).min(FULL_WIDTH) / FULL_WIDTH
    }

    fn floats(&mut self, inventory: &Inventory) -> io::Result<()> {
        let total = inventory.rows.len();
        self.heading("How far the versions can move", total, total)?;
        for (float, count) in inventory.by_float() {
            if count == 0 {
                continue;
            }
            let share = match (count * 100 + total / 2) / total {
                0 => Printable::of("<1"),
                percent => Printable::of(percent),
            };
            let severity = match float {
                Float::Unbounded | Float::MutableSource => Severity::Error,
                Float::SeveralMajors | Float::Unknown => Severity::Warning,
                _ => Severity::Info,
            };
            let bar =
                self.palette.severity(severity, bar(count, total, self.scaled(MAX_BAR_WIDTH)));
            let text = compose!("{bar} {count:>6} {share:>3}%", bar, count, share);
            self.row(&float.name().replace('-', " "), text)?;
        }
        Ok(())
    }

    fn rules(&mut self, inventory: &Inventory) -> io::Result<()> {
        let rules = inventory.by_rule();
        let shown = &rules[..rules.len().min(MAX_RULES)];
        let largest = shown.iter().map(|(_, counts)| counts.total()).max().unwrap_or(1);
        self.heading("Findings by rule", MAX_RULES, rules.len())?;
        for &(rule, counts) in shown {
            let bar = self
                .palette
                .severity(counts.worst(), bar(counts.total(), largest, self.scaled(MAX_BAR_WIDTH)));
            let counts = counts_text(counts, self.palette);
            self.row(rule, compose!("{bar} {counts}", bar, counts))?;
        }
        Ok(())
    }

    fn riskiest(&mut self, inventory: &Inventory) -> io::Result<()> {
        let packages = inventory.riskiest();
        self.heading("Riskiest packages", MAX_LINES, packages.len())?;
        for &(document, counts) in packages.iter().take(MAX_LINES) {
            self.row(document.title(), counts_text(counts, self.palette))?;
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
            self.row(fragmented.name, printable(&format!("{ranges} in {uses}{verdict}")))?;
        }
        Ok(())
    }

    fn duplicated(&mut self, inventory: &Inventory) -> io::Result<()> {
        self.heading("Locked at the most versions", MAX_LINES, inventory.duplicated.len())?;
        for (_, package) in inventory.duplicated.iter().take(MAX_LINES) {
            let versions = package.copies.iter().map(|copy| copy.version.to_string());
            self.row(package.name, printable(&listed(versions, "and")))?;
        }
        Ok(())
    }

    fn protections(&mut self, inventory: &Inventory) -> io::Result<()> {
        let all = &inventory.protections;
        self.heading("Install protections", MAX_WORKSPACES, all.len())?;
        for protections in all.iter().take(MAX_WORKSPACES) {
            if inventory.workspaces.len() > 1 {
                say!(
                    self.out,
                    "  {root}",
                    root = self.palette.faint(printable(&protections.workspace))
                )?;
            }
            for line in &protections.lines {
                self.row(line.title, printable(&line.text))?;
            }
        }
        Ok(())
    }

    fn published(&mut self, inventory: &Inventory) -> io::Result<()> {
        let mut vulnerable = Ranking::default();
        let mut deprecated = Ranking::default();
        let mut behind = Ranking::default();
        for row in inventory.rows.iter().filter(|row| resolve::is_installed(row.dependency)) {
            let Some(freshness) = inventory.freshness(row) else { continue };
            let name = resolve::deciding_entry(row.dependency).request.target();
            if let Some(title) = freshness.advisory_titles().next() {
                vulnerable.add(name, freshness.advisory_titles().count() as u64, title);
            }
            if let Some(note) = freshness.deprecation {
                deprecated.add(name, 1, note.to_owned());
            }
            if let Some(majors @ 1..) = freshness.majors_behind() {
                behind.add(name, majors, versions(&freshness));
            }
        }
        for row in &inventory.locked {
            if let Some(advisories @ [worst, ..]) = row.advisories.as_deref() {
                let mut description = format!("{}: {}", worst.severity, worst.title);
                if let (false, Some(direct)) = (row.is_direct, row.path.get(1)) {
                    description += &format!(" (through {direct})");
                }
                vulnerable.add(&row.package.name, advisories.len() as u64, description);
            }
        }
        self.ranking("With advisories", vulnerable)?;
        self.ranking("Deprecated", deprecated)?;
        self.ranking("Most majors behind", behind)
    }

    fn ranking(&mut self, title: &'static str, ranking: Ranking) -> io::Result<()> {
        let mut list = Vec::from_iter(ranking.0);
        list.sort_by_key(|(_, (weight, _))| Reverse(*weight));
        self.heading(title, MAX_LINES, list.len())?;
        for (name, (_, description)) in list.iter().take(MAX_LINES) {
            self.row(name, printable(&shorten(description)))?;
        }
        Ok(())
    }

    fn transitive(&mut self, inventory: &Inventory) -> io::Result<()> {
        let rows: Vec<&LockedRow> = inventory.locked.iter().filter(|row| !row.is_direct).collect();
        self.heading("Transitive packages", MAX_TRANSITIVE, rows.len())?;
        for row in rows.into_iter().take(MAX_TRANSITIVE) {
            let steps = match row.path.split_last() {
                Some((_, above)) => above.join(PATH_SEPARATOR),
                None => format!("no manifest depends on it in {}", row.lockfile.source.name),
            };
            let exposure = row.exposure.map_or("", Exposure::name);
            let mut text = compose!(
                "{exposure:<7} {steps}",
                exposure,
                steps = self.palette.faint(printable(&steps))
            );
            for alert in locked_alerts(row) {
                text.push("  ");
                text.push(self.palette.severity(Severity::Warning, printable(&alert)));
            }
            self.row(&row.package.title(), text)?;
        }
        Ok(())
    }

    fn dependents(&mut self, inventory: &Inventory) -> io::Result<()> {
        for (lockfile, package) in &inventory.duplicated {
            let versions = counted(package.copies.len(), "version");
            let title = format!("{} is locked at {versions}", package.name);
            self.subject(&title, &lockfile.source.name)?;
            for copy in &package.copies {
                let dependents = copy.dependents.iter().map(ToString::to_string);
                let line = compose!(
                    "  {version:<16} {dependents}",
                    version = Printable::of(copy.version),
                    dependents = printable(&listed_briefly(dependents, MAX_DEPENDENTS)),
                );
                self.out.line(line.wrapped(self.palette.width, 19))?;
            }
        }
        Ok(())
    }

    fn uses(&mut self, inventory: &Inventory) -> io::Result<()> {
        let mut groups: BTreeMap<_, Vec<&Row>> = BTreeMap::new();
        for row in &inventory.rows {
            let dependency = row.dependency;
            let definition = resolve::definition(dependency);
            let order = (definition.request.target(), definition.range().and_then(Range::lowest));
            let key = (order, dependency.name(), dependency.text(), Redirect::of(dependency));
            groups.entry(key).or_default().push(row);
        }
        for ((_, name, text, redirect), rows) in groups {
            let title = match redirect {
                Some(redirect) => format!("{name} {text} → {}", redirect.target),
                None => format!("{name} {text}"),
            };
            let float = rows[0].float.name().replace('-', " ");
            self.subject(&title, &format!("{float}, {}", counted(rows.len(), "use")))?;
            if let Some(freshness) = inventory.freshness(rows[0]) {
                let versions = self.palette.faint(printable(&versions(&freshness)));
                say!(self.out, "  {versions}", versions)?;
            }
            for row in rows {
                self.one_use(inventory, row)?;
            }
        }
        Ok(())
    }

    fn one_use<'s>(&mut self, inventory: &Inventory<'s>, row: &Row<'s>) -> io::Result<()> {
        let document = row.dependency.document;
        let place = format!("{}:{}", document.source.name, row.line());
        let mut text = compose!(
            "{field:<20} {exposure:<7} {place}",
            field = printable(&row.dependency.section().name),
            exposure = Exposure::of(row.dependency).name(),
            place = self.palette.faint(printable(&place)),
        );
        if let Some(locked) = row.locked.as_deref() {
            text.push(compose!("  locked {locked}", locked));
        }
        for (severity, alert) in alerts(inventory, row) {
            text.push("  ");
            text.push(self.palette.severity(severity, printable(&alert)));
        }
        self.row(document.title(), text)
    }

    fn unread(&mut self, inventory: &Inventory) -> io::Result<()> {
        self.heading(
            "Files that could not be read, and are not counted above",
            MAX_LINES,
            inventory.unread.len(),
        )?;
        for document in inventory.unread.iter().take(MAX_LINES) {
            let cause = document.fatal_defect().map_or("", |defect| &defect.message);
            let name = printable(&document.source.name);
            say!(self.out, "  {name}: {cause}", name, cause = printable(cause))?;
        }
        Ok(())
    }
}

impl<'i> Ranking<'i> {
    fn add(&mut self, name: &'i str, weight: u64, description: String) {
        let candidate = (weight, description);
        let worst = self.0.entry(name).or_default();
        if candidate > *worst {
            *worst = candidate;
        }
    }
}

/// The problems that the registry and the rules report for one use.
fn alerts<'s>(inventory: &Inventory<'s>, row: &Row<'s>) -> Vec<(Severity, String)> {
    let mut alerts = Vec::new();
    if let Some(freshness) = inventory.freshness(row) {
        if freshness.deprecation.is_some() {
            alerts.push((Severity::Warning, "deprecated".to_owned()));
        }
        if let count @ 1.. = freshness.advisory_titles().count() {
            alerts.push((Severity::Warning, counted(count, "advisory")));
        }
    }
    for noted in inventory.findings_of(row) {
        alerts.push((noted.finding.severity, noted.brief()));
    }
    alerts
}

fn locked_alerts(row: &LockedRow) -> Vec<String> {
    let mut alerts = Vec::new();
    if row.deprecation.is_some() {
        alerts.push("deprecated".to_owned());
    }
    if row.package.has_install_script {
        alerts.push("install script".to_owned());
    }
    if let Some(advisories @ [_, ..]) = row.advisories.as_deref() {
        alerts.push(counted(advisories.len(), "advisory"));
    }
    alerts
}

/// "1 error, 2 warnings and 3 baselined"
fn counts_text(counts: Counts, palette: Palette) -> Printable {
    let mut parts = Vec::new();
    for (severity, count) in counts.reported() {
        if count > 0 {
            let text = printable(&counted(count, severity.name()));
            parts.push(Printable::of(palette.severity(severity, text)));
        }
    }
    if counts.ignored > 0 {
        parts.push(compose!("{count} ignored", count = counts.ignored));
    }
    if counts.baselined > 0 {
        parts.push(compose!("{count} baselined", count = counts.baselined));
    }
    if parts.is_empty() { Printable::of("no findings") } else { Printable::listed(parts) }
}

/// "newest match 2.30.0, latest 4.1.0, 2 majors behind"
fn versions(freshness: &Freshness) -> String {
    let mut text = match freshness.newest {
        Some(version) => format!("newest match {version}"),
        None => "no match".to_owned(),
    };
    if let Some(version) = freshness.latest {
        text += &format!(", latest {version}");
    }
    if let Some(count @ 1..) = freshness.majors_behind() {
        text += &format!(", {} behind", counted(count as usize, "major"));
    }
    text
}

/// A bar for `count` out of `whole`, exact to an eighth of a cell, and never empty for a count
/// above zero.
fn bar(count: usize, whole: usize, width: usize) -> Printable {
    const PARTS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = (count * width * 8).div_ceil(whole.max(1));
    printable(&format!("{:<width$}", "█".repeat(eighths / 8) + PARTS[eighths % 8]))
}

/// A long name loses its start, since names tend to differ at the end.
fn column(name: &str, width: usize) -> Printable {
    let name = printable(name);
    match name.width().checked_sub(width) {
        Some(excess @ 1..) => {
            let end: String = name.chars().skip(excess + 1).collect();
            compose!("…{end}", end = printable(&end))
        }
        _ => compose!("{name:width$}", name, width),
    }
}
