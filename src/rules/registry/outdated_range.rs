//! A range that ends below the `latest` version.

use crate::phrase::quoted;
use crate::resolve;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::{has_selector, in_own_style, well_formed};
use crate::semver::Style;
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(has_selector, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let published = well_formed(cx, dependency)?;
    let range = dependency.range()?;
    let newest = &published.matching(dependency.specifier()).next_back()?.version;
    // A range that starts above `latest` is not outdated.
    let latest = &published.latest().filter(|latest| latest.version > *newest)?.version;
    // An alias is how a project keeps an old major on purpose.
    if dependency.request.target() != dependency.name()
        && !Style::Caret.around(newest).contains(latest)
    {
        return None;
    }
    let name = quoted(dependency.request.target());
    let text = quoted(range.text());
    let finding = cx
        .report(dependency, format!("{text} excludes the latest version of {name}, {latest}"))
        .at(dependency.selector_span())
        .label(format!("the newest matching version is {newest}"));
    let Some(offer) = published.newest_offer().filter(|offer| offer.version > *newest) else {
        return Some(
            finding.help("wait: every later version is deprecated, too recent or a prerelease"),
        );
    };
    let moved = in_own_style(dependency, &offer.version);
    if resolve::serves_a_peer(dependency) {
        return Some(
            finding.help(format!("once you support it, add {}", quoted(&format!("|| {moved}")))),
        );
    }
    let fix = Fix::range(Safety::Unsafe, dependency, &moved);
    Some(finding.help(format!("read its changelog, and write {}", quoted(&moved))).fix(fix))
}
