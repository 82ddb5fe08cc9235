//! A package, or some versions of one, that the team has banned.

use crate::rules::common::{Check, Context, Finding, quoted};
use crate::semver::Range;
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(|_| true, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    // A catalog's users are not blamed for its entry.
    if dependency.catalog_entry().is_some() {
        return None;
    }
    let bans = cx.option(dependency, |options| options.packages.as_ref())?;
    let target = dependency.request.target();
    let (ban, reason) = bans.matching(target).find(|(ban, _)| {
        let admits =
            |banned: &Range| dependency.range().is_some_and(|range| range.intersects(banned));
        ban.versions.as_ref().is_none_or(|banned| admits(&banned.0))
    })?;
    let through = if target == dependency.name() {
        String::new()
    } else {
        format!(", here as {}", quoted(dependency.name()))
    };
    let finding = match ban.versions.as_ref().zip(dependency.range()) {
        Some((banned, range)) => cx
            .report(
                dependency,
                format!("{} is banned at {}{through}", quoted(target), quoted(banned.0.text())),
            )
            .at(dependency.selector_span())
            .label(format!("admits {}", range.set().intersection(banned.0.set()).describe())),
        None => {
            let span =
                if through.is_empty() { dependency.key_span() } else { dependency.value_span() };
            cx.report(dependency, format!("{} is banned{through}", quoted(target)))
                .at(span)
                .label("banned by the config")
        }
    };
    Some(finding.help(if reason.is_empty() { "remove it" } else { reason }))
}
