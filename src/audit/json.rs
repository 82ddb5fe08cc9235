//! `audit --format json`, which is also what the page is drawn from. These types are the format.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use serde::Serialize;

use super::fragmentation::Fragmented;
use super::freshness::Freshness;
use super::inventory::{Inventory, Noted};
use super::row::Row;
use super::tally::Counts;
use crate::report::Unasked;
use crate::report::json_writer::{self, Lazy, Masked};
use crate::resolve::{Exposure, Redirect};
use crate::semver::{Version, VersionSet};
use crate::syntax::mask;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct Audit<'i, Rows, Findings> {
    version: u32,
    summary: Summary,
    workspaces: Vec<Workspace<'i>>,
    rules: Vec<Rule>,
    riskiest: Vec<Package<'i>>,
    fragmented: Vec<Spread<'i>>,
    duplicated: Vec<Duplicated<'i>>,
    unread: Vec<Unread<'i>>,
    unasked: &'i [Unasked],
    findings: Findings,
    dependencies: Rows,
}

#[derive(Serialize)]
struct Summary {
    workspaces: usize,
    packages: usize,
    dependencies: usize,
    #[serde(flatten)]
    counts: Counts,
    float: BTreeMap<&'static str, usize>,
    filtered: bool,
    online: bool,
}

#[derive(Serialize)]
struct Workspace<'i> {
    root: &'i str,
    name: Masked<'i>,
    manager: Option<String>,
}

#[derive(Serialize)]
struct Rule {
    rule: &'static str,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct Package<'i> {
    package: Option<Masked<'i>>,
    file: &'i str,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct Spread<'i> {
    name: Masked<'i>,
    uses: usize,
    /// Every version that is named below, in order of precedence.
    versions: Vec<String>,
    latest: Option<String>,
    common: Vec<Interval>,
    ranges: Vec<SpreadRange<'i>>,
}

#[derive(Serialize)]
struct SpreadRange<'i> {
    range: Masked<'i>,
    uses: usize,
    admits: Vec<Interval>,
    locked: Vec<String>,
}

/// `to` is exclusive, null for no end, and equal to `from` for a single version.
#[derive(Serialize)]
struct Interval {
    from: String,
    to: Option<String>,
}

#[derive(Serialize)]
struct Duplicated<'i> {
    name: Masked<'i>,
    file: &'i str,
    versions: Vec<LockedVersion<'i>>,
}

#[derive(Serialize)]
struct LockedVersion<'i> {
    version: String,
    dependents: Vec<Masked<'i>>,
}

#[derive(Serialize)]
struct Unread<'i> {
    file: &'i str,
    reason: Option<Masked<'i>>,
}

#[derive(Serialize)]
struct Finding<'i> {
    #[serde(flatten)]
    mark: Mark<'i>,
    message: Masked<'i>,
    help: Masked<'i>,
    exposure: Option<&'static str>,
    file: &'i str,
    line: usize,
}

#[derive(Serialize)]
struct Mark<'i> {
    /// Its index in `findings`.
    id: usize,
    rule: &'static str,
    severity: &'static str,
    status: &'static str,
    reason: Option<Masked<'i>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Dependency<'i> {
    workspace: &'i str,
    package: Option<Masked<'i>>,
    field: Masked<'i>,
    name: Masked<'i>,
    specifier: Masked<'i>,
    kind: &'static str,
    resolves_to: Option<String>,
    via: Option<&'static str>,
    float: &'static str,
    exposure: &'static str,
    locked: Option<String>,
    findings: Vec<Mark<'i>>,
    file: &'i str,
    line: usize,
    /// Only under `--online`.
    #[serde(flatten)]
    published: Option<Published<'i>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Published<'i> {
    newest: Option<String>,
    latest: Option<String>,
    majors_behind: Option<u64>,
    deprecated: Option<Masked<'i>>,
    advisories: Option<Vec<Advisory<'i>>>,
}

#[derive(Serialize)]
struct Advisory<'i> {
    title: Masked<'i>,
    severity: Masked<'i>,
    url: Masked<'i>,
}

pub(super) fn write(inventory: &Inventory, out: &mut dyn Write) -> io::Result<()> {
    json_writer::write(&document(inventory), out)
}

pub(super) fn document<'i>(inventory: &'i Inventory) -> impl Serialize + 'i {
    let workspaces = inventory.workspaces.iter().map(|(root, workspace)| Workspace {
        root,
        name: Masked(workspace.title()),
        manager: workspace.manager.tool.map(|_| workspace.manager.to_string()),
    });
    let riskiest = inventory.riskiest().into_iter().map(|(document, counts)| Package {
        package: document.package_name().map(Masked),
        file: &document.source.name,
        counts,
    });
    let unread = inventory.unread.iter().map(|document| Unread {
        file: &document.source.name,
        reason: document.fatal_defect().map(|defect| Masked(&defect.message)),
    });
    let duplicated = inventory.duplicated.iter().map(|(lockfile, package)| {
        let versions = package.copies.iter().map(|copy| LockedVersion {
            version: copy.version.to_string(),
            dependents: copy.dependents.iter().map(|dependent| Masked(dependent)).collect(),
        });
        Duplicated {
            name: Masked(package.name),
            file: &lockfile.source.name,
            versions: versions.collect(),
        }
    });
    Audit {
        version: FORMAT_VERSION,
        summary: Summary {
            workspaces: inventory.workspaces.len(),
            packages: inventory.packages,
            dependencies: inventory.rows.len(),
            counts: inventory.totals(),
            float: inventory
                .by_float()
                .into_iter()
                .map(|(float, count)| (float.name(), count))
                .collect(),
            filtered: inventory.is_filtered,
            online: inventory.is_online(),
        },
        workspaces: workspaces.collect(),
        rules: inventory
            .by_rule()
            .into_iter()
            .map(|(rule, counts)| Rule { rule, counts })
            .collect(),
        riskiest: riskiest.collect(),
        fragmented: inventory.fragmented().iter().map(spread).collect(),
        duplicated: duplicated.collect(),
        unread: unread.collect(),
        unasked: &inventory.unasked,
        findings: Lazy(move || {
            inventory.findings.iter().enumerate().map(|(id, &noted)| finding(id, noted))
        }),
        dependencies: Lazy(move || {
            inventory.rows.iter().map(move |row| dependency(inventory, row))
        }),
    }
}

fn mark(id: usize, noted: Noted) -> Mark {
    let rule = noted.finding.rule.id();
    let severity = noted.finding.severity.name();
    Mark { id, rule, severity, status: noted.status(), reason: noted.reason().map(Masked) }
}

fn finding(id: usize, noted: Noted) -> Finding {
    let finding = noted.finding;
    let source = &noted.finding.document().source;
    Finding {
        mark: mark(id, noted),
        message: Masked(&finding.message),
        help: Masked(&finding.help),
        exposure: finding.exposure.map(Exposure::name),
        file: &source.name,
        line: source.position(finding.span.start()).line,
    }
}

fn dependency<'i>(inventory: &'i Inventory, row: &'i Row) -> Dependency<'i> {
    let dependency = row.dependency;
    let (resolves_to, via) = Redirect::of(dependency).map(|to| (to.target, to.via)).unzip();
    Dependency {
        workspace: &inventory.workspaces[row.workspace].0,
        package: dependency.document.package_name().map(Masked),
        field: Masked(&dependency.section().name),
        name: Masked(dependency.name()),
        specifier: Masked(dependency.text()),
        kind: row.kind(),
        resolves_to: resolves_to.map(|text| mask(&text).into_owned()),
        via,
        float: row.float.name(),
        exposure: Exposure::of(dependency).name(),
        locked: row.locked.as_ref().map(ToString::to_string),
        findings: row.findings.iter().map(|&id| mark(id, inventory.findings[id])).collect(),
        file: &dependency.document.source.name,
        line: row.line(),
        published: inventory
            .is_online()
            .then(|| published(inventory.freshness(row).unwrap_or_default())),
    }
}

fn published(freshness: Freshness) -> Published {
    let advisories = freshness.advisories.as_ref().map(|all| {
        let each = all.iter().map(|advisory| {
            [&advisory.title, &advisory.severity, &advisory.url].map(|text| Masked(text))
        });
        each.map(|[title, severity, url]| Advisory { title, severity, url }).collect()
    });
    Published {
        newest: freshness.newest.map(Version::to_string),
        latest: freshness.latest.map(Version::to_string),
        majors_behind: freshness.majors_behind(),
        deprecated: freshness.deprecation.map(Masked),
        advisories,
    }
}

fn spread<'i>(fragmented: &Fragmented<'i>) -> Spread<'i> {
    let mut versions: BTreeSet<Version> = BTreeSet::new();
    let mut name = |version: &Version| {
        versions.insert(version.clone());
        version.to_string()
    };
    let common = intervals(&fragmented.common, &mut name);
    let ranges = fragmented.fragments.iter().map(|fragment| SpreadRange {
        range: Masked(fragment.range.text()),
        uses: fragment.uses,
        admits: intervals(fragment.range.set(), &mut name),
        locked: fragment.locked.iter().map(|version| name(version)).collect(),
    });
    let ranges = ranges.collect();
    let latest = fragmented.latest.map(name);
    let versions = versions.iter().map(Version::to_string).collect();
    Spread {
        name: Masked(fragmented.name),
        uses: fragmented.uses(),
        versions,
        latest,
        common,
        ranges,
    }
}

fn intervals(set: &VersionSet, name: &mut impl FnMut(&Version) -> String) -> Vec<Interval> {
    set.outline()
        .iter()
        .map(|(from, to)| Interval { from: name(from), to: to.as_ref().map(&mut *name) })
        .collect()
}
