//! A range that no published version fits, or a tag that does not exist.

use crate::phrase::{listed, nearest, quoted};
use crate::registry::Published;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{failing_install, has_selector, in_own_style, well_formed};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(has_selector, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let published = well_formed(cx, dependency)?;
    if !published.matching(dependency.specifier()).is_empty() {
        return None;
    }
    let name = quoted(dependency.request.target());
    let finding = match (dependency.range(), dependency.specifier().tag()) {
        (Some(range), _) => {
            let message = format!("no published version of {name} fits {}", quoted(range.text()));
            cx.report(dependency, message)
                .label(range.set().describe())
                .help(advise(dependency, published))
        }
        (None, tag) => {
            let tag = tag?;
            let help = match nearest(tag, published.tags()) {
                Some(meant) => {
                    format!("did you mean {}? Better still, write a range", quoted(meant))
                }
                None => format!(
                    "write a range; its tags are {}",
                    listed(published.tags().map(quoted), "and")
                ),
            };
            let message = format!("{name} has no dist-tag {}", quoted(tag));
            cx.report(dependency, message).label("no such tag").help(help)
        }
    };
    Some(failing_install(dependency, finding.at(dependency.selector_span())))
}

fn advise(dependency: Dependency, published: Published) -> String {
    let releases = published.releases();
    let lowest = dependency.range().and_then(|range| range.lowest());
    let above = releases.partition_point(|release| Some(&release.version) < lowest);
    let neighbours = releases[..above].last().into_iter().chain(releases.get(above));
    let neighbours = listed(neighbours.map(|release| release.version.to_string()), "and");
    match published.newest_offer() {
        Some(newest) => format!(
            "the registry comes closest with {neighbours}; for the newest, write {}",
            quoted(&in_own_style(dependency, &newest.version))
        ),
        None => format!("the registry comes closest with {neighbours}"),
    }
}
