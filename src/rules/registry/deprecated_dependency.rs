//! A range that allows only deprecated versions.

use crate::phrase::quoted;
use crate::resolve::locked;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{has_selector, in_own_style, well_formed};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(has_selector, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let published = well_formed(cx, dependency)?;
    if published.matching(dependency.specifier()).any(|release| release.deprecation.is_none()) {
        return None;
    }
    let matching: Vec<_> = published.matching(dependency.specifier()).collect();
    let newest = matching.last()?;
    let name = quoted(dependency.request.target());
    let note = newest.deprecation.as_deref().filter(|note| !note.is_empty());
    let note = note.map(|note| format!(": \"{note}\"")).unwrap_or_default();
    let (subject, label) = match matching.len() {
        1 => (format!("{name} {}", newest.version), "the only version that this allows".to_owned()),
        count => (
            format!("every version of {name} that {} allows", quoted(dependency.text())),
            format!("{count} versions, up to {}", newest.version),
        ),
    };
    let help = match published.newest_offer().filter(|offer| offer.version > newest.version) {
        Some(offer) => format!(
            "{} is not deprecated: upgrade to {}",
            offer.version,
            quoted(&in_own_style(dependency, &offer.version))
        ),
        None => {
            "no later release can replace it: follow the publisher's notice, or use another package"
                .into()
        }
    };
    let mut finding = cx.report(dependency, format!("{subject} is deprecated{note}"));
    if let Some(version) = locked::version_in_use(dependency) {
        finding =
            finding.overlapping(format!("deprecated {}@{version}", dependency.request.target()));
    }
    Some(finding.at(dependency.selector_span()).label(label).help(help))
}
