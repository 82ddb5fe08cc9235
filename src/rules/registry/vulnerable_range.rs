//! A range that allows only versions with an advisory, or that starts at one where that matters.

use super::vulnerable_version::{fact, is_accepted};
use crate::phrase::{counted, quoted};
use crate::registry::{Advisory, Published, Release};
use crate::resolve::{self, Exposure, locked};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::{has_selector, in_own_style, well_formed};
use crate::semver::Style;
use crate::workspace::{Dependency, Field};

pub const CHECK: Check = Check::Dependency(has_selector, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let published = well_formed(cx, dependency)?;
    let lower_bound = published.matching(dependency.specifier()).next()?;
    if !published.is_vulnerable(lower_bound) {
        return None;
    }
    let matching: Vec<_> = published.matching(dependency.specifier()).collect();
    let newest = *matching.last()?;
    let name = quoted(dependency.request.target());
    let text = quoted(dependency.text());
    let (claim, affected, advice) =
        if matching.iter().rev().all(|release| published.is_vulnerable(release)) {
            let claim = format!("every version of {name} that {text} allows has an advisory");
            (claim, newest, move_past(dependency, published, newest))
        } else if lower_bound_matters(dependency) {
            let claim = format!(
                "{text} still allows {name} {}, which has an advisory",
                lower_bound.version
            );
            (claim, lower_bound, raise_lower_bound(dependency, published, &matching))
        } else {
            return None;
        };
    let mut advisories = published
        .advisories_for(affected)
        .filter(|advisory| !is_accepted(cx, dependency.into(), advisory));
    let Advisory { title, severity, url, .. } = advisories.next()?;
    let link = if url.is_empty() { String::new() } else { format!("; see {url}") };
    let finding = cx
        .report(dependency, format!("{claim}: \"{title}\" ({severity})"))
        .at(dependency.selector_span())
        .label(format!("{} has {}", affected.version, counted(advisories.count() + 1, "advisory")))
        .help(advice.words + &link);
    let fix = advice.range.and_then(|range| Fix::range(Safety::Unsafe, dependency, &range));
    Some(with_overlap(finding.fix(fix), dependency, published, affected))
}

/// `vulnerable-version` reports the same advisory if the locked version has it too.
fn with_overlap<'w>(
    finding: Finding<'w>,
    dependency: Dependency,
    published: Published<'w>,
    affected: &'w Release,
) -> Finding<'w> {
    match locked::version_in_use(dependency) {
        Some(version)
            if published.advisories_for(affected).any(|advisory| advisory.affects(&version)) =>
        {
            finding.overlapping(fact(&format!("{}@{version}", dependency.request.target())))
        }
        _ => finding,
    }
}

struct Advice {
    words: String,
    /// What a fix may write.
    range: Option<String>,
}

/// A project with a lockfile does not install its own lower bounds. The host chooses a peer's version,
/// and a range with no lower bound at all has a finding of its own.
fn lower_bound_matters(dependency: Dependency) -> bool {
    let has_lower_bound = dependency
        .range()
        .and_then(|range| range.lowest())
        .is_some_and(|version| version.numbers() != (0, 0, 0));
    let is_shipped =
        Exposure::of(dependency) == Exposure::Shipped && resolve::is_installed(dependency);
    has_lower_bound && (is_shipped || dependency.field() == Field::Override)
}

/// The advice for an affected range. A fix is offered only if a compatible release is free of
/// advisories.
fn move_past<'w>(dependency: Dependency, published: Published<'w>, newest: &Release) -> Advice {
    let Some(patched) =
        published.after(&newest.version).find(|release| is_patched(published, release))
    else {
        let words = "no usable later release is free of advisories: replace the package, or add it \
            to `ignore` with the reason why it is harmless";
        return Advice { words: words.into(), range: None };
    };
    let range = in_own_style(dependency, &patched.version);
    let version = &patched.version;
    let is_compatible = Style::Caret.around(&newest.version).contains(version);
    let step =
        if is_compatible { ": write" } else { ", but may have breaking changes: upgrade to" };
    let words = format!("{version} has no advisory{step} {}", quoted(&range));
    Advice { words, range: (is_compatible && dependency.range().is_some()).then_some(range) }
}

/// Prefers a safe version in the lower bound's own release line, and otherwise takes a later line.
fn raise_lower_bound<'w>(
    dependency: Dependency,
    published: Published<'w>,
    matching: &[&'w Release],
) -> Advice {
    let line = Style::Caret.around(&matching[0].version);
    let own = &matching[..matching.partition_point(|release| line.contains(&release.version))];
    let last_vulnerable = own.iter().rposition(|release| published.is_vulnerable(release));
    let mut candidates = own[last_vulnerable.unwrap_or(0)..].iter().chain(matching);
    let patched = candidates.find(|release| is_patched(published, release));
    let range = patched
        .zip(dependency.range())
        .map(|(patched, range)| range.with_lower_bound(&patched.version));
    let words = match &range {
        Some(range) => format!("raise the lower bound: write {}", quoted(range)),
        None => "the versions without an advisory are deprecated or too recent".into(),
    };
    Advice { words, range }
}

fn is_patched<'w>(published: Published<'w>, release: &'w Release) -> bool {
    published.may_offer(release) && !published.is_vulnerable(release)
}
