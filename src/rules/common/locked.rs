//! Help and a fix from the version in use, or else from the one that the registry offers. This runs
//! last, because it is only needed for a finding that is shown.

use super::styles::allowed_styles;
use super::styles::allows_style;
use crate::config::Severity;
use crate::phrase::{listed, quoted};
use crate::registry::Release;
use crate::resolve::{self, Exposure, interrupted, links, locked, overrides};
use crate::rules::api::{Context, Finding, Fix, LockfileUse, Safety};
use crate::semver::{Range, Style, Version};
use crate::workspace::{Dependency, Field};

/// An override that leads to more versions than this gets advice for the highest one only.
const MAX_VERSIONS: usize = 50;

const BUN_INIT: &str = "`bun init` wrote this line";

/// A version that a dependency is, or was last, installed at.
struct InUse {
    version: Version,
    /// How the help introduces the version, such as "the lockfile has".
    evidence: &'static str,
    /// The version was chosen for this very specifier.
    is_certain: bool,
}

/// The help for an open specifier, until the lockfile or the registry shows a version.
pub fn help_without_a_version(dependency: Dependency) -> String {
    if is_from_bun_init(dependency) {
        return format!("{BUN_INIT}: run `bun install`, and then `rangelint --fix --unsafe-fixes`");
    }
    "write a caret range: `^` followed by the version that you use".to_owned()
}

fn is_from_bun_init(dependency: Dependency) -> bool {
    dependency.name() == "@types/bun" && dependency.text() == "latest"
}

pub fn advise_a_version<'w>(cx: &Context<'w>, finding: &mut Finding<'w>) {
    let Some((dependency, wanted)) = finding.dependency.zip(finding.lockfile_use) else { return };
    // The help of an info is seldom read, and a lockfile can be large.
    if wanted == LockfileUse::Help && finding.severity == Severity::Info {
        return;
    }
    if wanted == LockfileUse::HelpAndFix
        && let Some((versions, range)) = around_several(dependency)
    {
        finding.help = format!("the lockfile has {versions}: write {}", quoted(&range));
        if locked::candidates(dependency).all(|version| may_offer(cx, dependency, version)) {
            finding.fix = Fix::range(Safety::Unsafe, dependency, &range);
        }
        return;
    }
    let Some(InUse { version, evidence, is_certain }) = to_offer(cx, dependency) else {
        return;
    };
    let range = bounded_around(cx, dependency, &version);
    let whole = dependency.specifier().with_range(&range).unwrap_or_else(|| range.clone());
    let whole = quoted(&whole);
    let is_overridden = overrides::winner(dependency).is_some();
    finding.help = match (resolve::serves_a_peer(dependency), resolve::is_installed(dependency)) {
        (false, _) if is_overridden => format!(
            "{evidence} {version}, because of an override that your users do not get: list the major \
             versions that you support, including {whole}"
        ),
        (false, _) if is_from_bun_init(dependency) => format!(
            "{BUN_INIT}, and {evidence} {version}: write {whole}, or run `rangelint --fix --unsafe-fixes`"
        ),
        (false, _) => format!("{evidence} {version}: write {whole}"),
        (true, false) => format!("list every major version that you support; {evidence} {version}"),
        (true, true) => format!(
            "{evidence} {version}, but peers use this entry too: \
                 give the peers their own range or catalog, and then write {whole}"
        ),
    };
    if wanted == LockfileUse::HelpAndFix && is_certain && !is_overridden {
        finding.fix = Fix::range(Safety::Unsafe, dependency, &range);
    }
}

/// An open override may have led to several versions. The range keeps them all, and has an upper bound.
fn around_several(dependency: Dependency) -> Option<(String, String)> {
    let range = dependency.range()?;
    if dependency.field() != Field::Override
        || range.is_bounded()
        || range.alternatives().len() != 1
    {
        return None;
    }
    let mut versions: Vec<&Version> =
        locked::candidates(dependency).take(MAX_VERSIONS + 1).collect();
    versions.reverse();
    if versions.len() < 2 || versions.len() > MAX_VERSIONS {
        return None;
    }
    let mut lines = versions.clone();
    lines.dedup_by(|later, first| Style::Caret.around(first).contains(later));

    Some((
        listed(versions.iter().map(ToString::to_string), "and"),
        lines.into_iter().map(caret_or_exact).collect::<Vec<_>>().join(" || "),
    ))
}

fn caret_or_exact(version: &Version) -> String {
    let style = if Style::Caret.suits(version) { Style::Caret } else { Style::Exact };
    style.write(version)
}

/// The version in use, unless the registry was queried and has a better version to offer.
fn to_offer(cx: &Context, dependency: Dependency) -> Option<InUse> {
    let in_use = in_use(cx, dependency);
    let Some(published) = cx.published(dependency) else { return in_use };
    if links::linked_sibling(dependency).is_some() {
        return in_use;
    }
    match in_use {
        Some(locked) if locked.is_certain && may_offer(cx, dependency, &locked.version) => {
            Some(locked)
        }
        Some(locked) if locked.is_certain => {
            let compatible = Style::Caret.around(&locked.version);
            let next = published.after(&locked.version).find(|release| {
                compatible.contains(&release.version)
                    && allows(dependency, release)
                    && published.may_offer(release)
            });
            let Some(next) = next else { return Some(InUse { is_certain: false, ..locked }) };
            Some(offer(
                next,
                "the locked version is deprecated or too recent, and the registry has",
            ))
        }
        guess => match published.pick(dependency.specifier()) {
            Some(pick) if published.may_offer(pick) && allows(dependency, pick) => {
                Some(offer(pick, "the registry has"))
            }
            _ => guess,
        },
    }
}

fn offer(release: &Release, evidence: &'static str) -> InUse {
    InUse { version: release.version.clone(), evidence, is_certain: true }
}

fn allows(dependency: Dependency, release: &Release) -> bool {
    dependency.range().is_none_or(|range| range.contains(&release.version))
}

fn may_offer(cx: &Context, dependency: Dependency, version: &Version) -> bool {
    cx.published(dependency).is_none_or(|published| {
        published.release(version).is_none_or(|release| published.may_offer(release))
    })
}

fn in_use(cx: &Context, dependency: Dependency) -> Option<InUse> {
    let (version, evidence, is_certain) = match links::linked_sibling(dependency) {
        Some(sibling) => (sibling.released_version()?.clone(), "the sibling is at", true),
        None => match locked::version(dependency) {
            Some(version) => (version, "the lockfile has", true),
            None => match interrupted_fix(cx, dependency) {
                Some(version) => (version.clone(), "the lockfile has", true),
                None => (locked::candidates(dependency).next()?.clone(), "the lockfile has", false),
            },
        },
    };
    let fits = dependency.range().is_none_or(|range| range.contains(&version));
    fits.then_some(InUse { version, evidence, is_certain })
}

fn interrupted_fix<'w>(cx: &Context, dependency: Dependency<'w>) -> Option<&'w Version> {
    locked::candidates(dependency).take(MAX_VERSIONS).find(|&version| {
        interrupted::is_locked_as(dependency, &bounded_around(cx, dependency, version), version)
    })
}

fn bounded_around(cx: &Context, dependency: Dependency, version: &Version) -> String {
    // Any other tag may be holding the package back, and even the next minor could be too new.
    if dependency.specifier().tag().is_some_and(|tag| tag != "latest")
        && allows_style(cx, dependency, Style::Exact)
    {
        return version.to_string();
    }
    let styles = allowed_styles(cx, dependency);
    if styles.is_none()
        && Exposure::of(dependency) == Exposure::Shipped
        && let Some(capped) = dependency.range().and_then(|range| with_upper_bound(range, version))
    {
        return capped;
    }
    let preferred = styles.unwrap_or(&[Style::Caret, Style::Tilde]).iter().copied().find(|style| {
        dependency.range().is_none_or(|range| style.around(version).is_subset_of(range.set()))
    });
    preferred.filter(|style| style.suits(version)).unwrap_or(Style::Exact).write(version)
}

/// A published lower bound is a promise to users, so an open range keeps it and only gains an upper bound.
fn with_upper_bound(range: &Range, version: &Version) -> Option<String> {
    let open = range.set().releases().last().filter(|run| run.high.is_none())?;
    if open.low.numbers() == (0, 0, 0) || !Style::Caret.suits(version) || *version < open.low {
        return None;
    }
    let compatible = Style::Caret.around(version);
    let upper_bound = compatible.releases().first()?.high.as_ref()?;
    let last = if Style::Caret.around(&open.low).contains(version) {
        Style::Caret.write(&open.low)
    } else {
        format!(">={} <{upper_bound}", open.low)
    };
    let closed = range.text().split("||").map(str::trim);
    let closed = closed.filter(|part| part.parse().is_ok_and(|range: Range| range.is_bounded()));
    Some(closed.chain([last.as_str()]).collect::<Vec<_>>().join(" || "))
}
