//! `audit --format json`, which is also what the page is drawn from. These types are the format.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use serde::Serialize;

use super::fragmentation::Fragmented;
use super::freshness::Freshness;
use super::inventory::{Inventory, Noted};
use super::locked::LockedRow;
use super::protections::ProtectionsJson;
use super::row::Row;
use super::tally::Counts;
use crate::registry::Advisory;
use crate::report::json_writer::{self, Lazy};
use crate::report::{NotQueried, Output};
use crate::resolve::{Exposure, Redirect};
use crate::semver::{Version, VersionSet};

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct AuditJson<'i, Rows, Findings> {
    version: u32,
    summary: SummaryJson,
    workspaces: Vec<WorkspaceJson<'i>>,
    rules: Vec<RuleJson>,
    riskiest: Vec<PackageJson<'i>>,
    fragmented: Vec<SpreadJson<'i>>,
    duplicated: Vec<DuplicatedJson<'i>>,
    locked: Vec<LockedRowJson<'i>>,
    protections: &'i [ProtectionsJson<'i>],
    unread: Vec<UnreadJson<'i>>,
    unasked: &'i [NotQueried],
    findings: Findings,
    dependencies: Rows,
}

#[derive(Serialize)]
struct SummaryJson {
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
struct WorkspaceJson<'i> {
    root: &'i str,
    name: &'i str,
    manager: Option<String>,
}

#[derive(Serialize)]
struct RuleJson {
    rule: &'static str,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct PackageJson<'i> {
    package: Option<&'i str>,
    file: &'i str,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize)]
struct SpreadJson<'i> {
    name: &'i str,
    uses: usize,
    /// Every version that is named below, in order of precedence.
    versions: Vec<String>,
    latest: Option<String>,
    common: Vec<IntervalJson>,
    ranges: Vec<SpreadRangeJson<'i>>,
}

#[derive(Serialize)]
struct SpreadRangeJson<'i> {
    range: &'i str,
    uses: usize,
    admits: Vec<IntervalJson>,
    locked: Vec<String>,
}

/// `to` is exclusive, null for no end, and equal to `from` for a single version.
#[derive(Serialize)]
struct IntervalJson {
    from: String,
    to: Option<String>,
}

#[derive(Serialize)]
struct DuplicatedJson<'i> {
    name: &'i str,
    file: &'i str,
    versions: Vec<LockedVersionJson<'i>>,
}

#[derive(Serialize)]
struct LockedVersionJson<'i> {
    version: String,
    dependents: Vec<&'i str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct LockedRowJson<'i> {
    name: &'i str,
    version: Option<String>,
    file: &'i str,
    direct: bool,
    exposure: Option<&'static str>,
    path: &'i [String],
    install_script: bool,
    deprecated: Option<&'i str>,
    advisories: Option<Vec<AdvisoryJson<'i>>>,
}

#[derive(Serialize)]
struct UnreadJson<'i> {
    file: &'i str,
    reason: Option<&'i str>,
}

#[derive(Serialize)]
struct FindingJson<'i> {
    #[serde(flatten)]
    mark: MarkJson<'i>,
    message: &'i str,
    help: &'i str,
    exposure: Option<&'static str>,
    file: &'i str,
    line: usize,
}

#[derive(Serialize)]
struct MarkJson<'i> {
    /// Its index in `findings`.
    id: usize,
    rule: &'static str,
    severity: &'static str,
    status: &'static str,
    reason: Option<&'i str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct DependencyJson<'i> {
    workspace: &'i str,
    package: Option<&'i str>,
    field: &'i str,
    name: &'i str,
    specifier: &'i str,
    kind: &'static str,
    resolves_to: Option<String>,
    via: Option<&'static str>,
    float: &'static str,
    exposure: &'static str,
    locked: Option<String>,
    findings: Vec<MarkJson<'i>>,
    file: &'i str,
    line: usize,
    /// Only under `--online`.
    #[serde(flatten)]
    published: Option<PublishedJson<'i>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct PublishedJson<'i> {
    newest: Option<String>,
    latest: Option<String>,
    majors_behind: Option<u64>,
    deprecated: Option<&'i str>,
    advisories: Option<Vec<AdvisoryJson<'i>>>,
}

#[derive(Serialize)]
struct AdvisoryJson<'i> {
    title: &'i str,
    severity: &'i str,
    url: &'i str,
}

pub(super) fn write(inventory: &Inventory, out: &mut Output) -> io::Result<()> {
    json_writer::write(&document(inventory), out)
}

pub(super) fn document<'i>(inventory: &'i Inventory) -> impl Serialize + 'i {
    let workspaces = inventory.workspaces.iter().map(|(root, workspace)| WorkspaceJson {
        root,
        name: workspace.title(),
        manager: workspace.manager.tool.map(|_| workspace.manager.to_string()),
    });
    let riskiest = inventory.riskiest().into_iter().map(|(document, counts)| PackageJson {
        package: document.package_name(),
        file: &document.source.name,
        counts,
    });
    let unread = inventory.unread.iter().map(|document| UnreadJson {
        file: &document.source.name,
        reason: document.fatal_defect().map(|defect| defect.message.as_str()),
    });
    let duplicated = inventory.duplicated.iter().map(|(lockfile, package)| {
        let versions = package.copies.iter().map(|copy| LockedVersionJson {
            version: copy.version.to_string(),
            dependents: copy.dependents.iter().map(AsRef::as_ref).collect(),
        });
        DuplicatedJson {
            name: package.name,
            file: &lockfile.source.name,
            versions: versions.collect(),
        }
    });
    AuditJson {
        version: FORMAT_VERSION,
        summary: SummaryJson {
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
            .map(|(rule, counts)| RuleJson { rule, counts })
            .collect(),
        riskiest: riskiest.collect(),
        fragmented: inventory.fragmented().iter().map(spread).collect(),
        duplicated: duplicated.collect(),
        locked: inventory.locked.iter().map(locked).collect(),
        protections: &inventory.protections,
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

fn mark(id: usize, noted: Noted) -> MarkJson {
    let rule = noted.finding.rule.id();
    let severity = noted.finding.severity.name();
    MarkJson { id, rule, severity, status: noted.status(), reason: noted.reason() }
}

fn finding(id: usize, noted: Noted) -> FindingJson {
    let finding = noted.finding;
    let source = &noted.finding.document().source;
    FindingJson {
        mark: mark(id, noted),
        message: &finding.message,
        help: &finding.help,
        exposure: finding.exposure.map(Exposure::name),
        file: &source.name,
        line: source.position(finding.span.start()).line,
    }
}

fn dependency<'i>(inventory: &'i Inventory, row: &'i Row) -> DependencyJson<'i> {
    let dependency = row.dependency;
    let (resolves_to, via) = Redirect::of(dependency).map(|to| (to.target, to.via)).unzip();
    DependencyJson {
        workspace: &inventory.workspaces[row.workspace].0,
        package: dependency.document.package_name(),
        field: &dependency.section().name,
        name: dependency.name(),
        specifier: dependency.text(),
        kind: row.kind(),
        resolves_to,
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

fn locked<'i>(row: &'i LockedRow) -> LockedRowJson<'i> {
    LockedRowJson {
        name: &row.package.name,
        version: row.package.version.as_ref().map(Version::to_string),
        file: &row.lockfile.source.name,
        direct: row.is_direct,
        exposure: row.exposure.map(Exposure::name),
        path: &row.path,
        install_script: row.package.has_install_script,
        deprecated: row.deprecation.as_deref(),
        advisories: row.advisories.as_deref().map(advisories),
    }
}

fn advisories<'i>(all: &[&'i Advisory]) -> Vec<AdvisoryJson<'i>> {
    let each = all.iter().map(|advisory| AdvisoryJson {
        title: &advisory.title,
        severity: &advisory.severity,
        url: &advisory.url,
    });
    each.collect()
}

fn published(freshness: Freshness) -> PublishedJson {
    PublishedJson {
        newest: freshness.newest.map(Version::to_string),
        latest: freshness.latest.map(Version::to_string),
        majors_behind: freshness.majors_behind(),
        deprecated: freshness.deprecation,
        advisories: freshness.advisories.as_deref().map(advisories),
    }
}

fn spread<'i>(fragmented: &Fragmented<'i>) -> SpreadJson<'i> {
    let mut named = NamedVersions::default();
    let common = named.intervals(&fragmented.common);
    let mut ranges = Vec::new();
    for fragment in &fragmented.fragments {
        ranges.push(SpreadRangeJson {
            range: fragment.range.text(),
            uses: fragment.uses,
            admits: named.intervals(fragment.range.set()),
            locked: fragment.locked.iter().map(|version| named.name(version)).collect(),
        });
    }
    let latest = fragmented.latest.map(|version| named.name(version));
    let versions = named.0.iter().map(Version::to_string).collect();
    SpreadJson { name: fragmented.name, uses: fragmented.uses(), versions, latest, common, ranges }
}

/// Remembers each version that it turns into text.
#[derive(Default)]
struct NamedVersions(BTreeSet<Version>);

impl NamedVersions {
    fn name(&mut self, version: &Version) -> String {
        self.0.insert(version.clone());
        version.to_string()
    }

    fn intervals(&mut self, set: &VersionSet) -> Vec<IntervalJson> {
        let mut intervals = Vec::new();
        for (from, to) in set.outline() {
            intervals
                .push(IntervalJson { from: self.name(&from), to: to.map(|to| self.name(&to)) });
        }
        intervals
    }
}
