//! `^0.2.3`, which stops before the next minor.

use crate::phrase::{listed, quoted};
use crate::resolve::{Resolution, links};
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.range().is_some_and(|range| {
        range.is_sole_caret() && range.lowest().is_some_and(|version| version.major == 0)
    })
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let lowest = range.lowest()?;
    let end = lowest.next_minor();
    if range.set().releases().first()?.high.as_ref() != Some(&end)
        || !Resolution::of(dependency).meets_registry()
        || links::tracks_sibling(dependency)
    {
        return None;
    }
    let name = quoted(dependency.name());
    let text = quoted(range.text());
    let missed = missed_releases(cx, dependency);
    let finding = cx.report(
        dependency,
        format!(
            "{text} keeps {name} below {end}: before 1.0.0, a caret allows only patch \
            updates{missed}"
        ),
    );
    Some(
        finding.at(dependency.selector_span()).label(range.set().describe()).help(format!(
            "no action is needed if that is intended; `~{lowest}` makes it explicit"
        )),
    )
}

/// ", so it misses 0.3.0 and 1.0.0", or nothing.
fn missed_releases(cx: &Context, dependency: Dependency) -> String {
    let missed = cx.published(dependency).zip(dependency.range()).and_then(|(published, range)| {
        let later = published.after(range.lowest()?).map(|release| &release.version);
        Some(later.filter(|version| !range.contains(version)).collect::<Vec<_>>())
    });
    match missed.unwrap_or_default()[..] {
        [] => String::new(),
        ref all @ [first, _, _, .., last] => {
            format!(", so it misses {} releases, from {first} to {last}", all.len())
        }
        ref few => format!(", so it misses {}", listed(few.iter().map(ToString::to_string), "and")),
    }
}
