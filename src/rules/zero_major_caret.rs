//! `^0.2.3`, which stops before the next minor.

use super::kit::{Check, Context, Finding, quoted};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| {
        range.is_sole_caret() && range.lowest().is_some_and(|it| it.major == 0)
    })
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let lowest = range.lowest()?;
    let end = lowest.next_minor();
    if range.set().releases().first()?.high.as_ref() != Some(&end)
        || !dependency.meets_registry()
        || dependency.tracks_sibling()
    {
        return None;
    }
    let (name, text) = (quoted(dependency.name()), quoted(range.text()));
    let finding = cx.report(
        dependency,
        format!("{text} holds {name} below {end}: under 1.0.0 a caret takes only patches"),
    );
    Some(
        finding
            .at(dependency.selector_span())
            .label(range.set().describe())
            .help(format!("nothing to do if that is meant; `~{lowest}` says it outright")),
    )
}
