//! A range that is not within the one that the team requires.

use serde::Deserialize;

use crate::config::{ByName, Glob, RuleOptions, StrictRange, joined};
use crate::phrase::quoted;
use crate::resolve::Resolution;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::rules::common::allowed_styles;
use crate::semver::{Range, Style};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(|_| true, check);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// From a name glob to the range that it must stay within. Later entries win.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    versions: Option<ByName<Glob, StrictRange>>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["versions"];

    fn followed_by(self, later: Self) -> Self {
        Self { versions: joined(self.versions, later.versions, ByName::followed_by) }
    }
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let requirements = cx.option(dependency, |options: &Options| options.versions.as_ref())?;
    let target = dependency.request.target();
    let required = &requirements.matching(target).next_back()?.1.0;
    let label = match (dependency.range(), dependency.specifier().tag()) {
        (Some(range), _) if !range.is_subset_of(required) => range.set().describe(),
        (_, Some(_)) => "a dist-tag can point to any version".to_owned(),
        _ => return None,
    };
    if Resolution::of(dependency) != Resolution::Registry {
        return None;
    }
    let name = quoted(target);
    let within = quoted(required.text());
    let finding = cx
        .report(dependency, format!("{name} must stay within {within}"))
        .at(dependency.selector_span());
    let fix = range_to_write(cx, dependency, required)
        .and_then(|range| Fix::range(Safety::Unsafe, dependency, &range));
    Some(finding.label(label).help(format!("write {within}, or a range inside it")).fix(fix))
}

/// The required range, but never with a lower bound below the dependency's own. `None` if another
/// rule would report the result.
fn range_to_write(cx: &Context, dependency: Dependency, required: &Range) -> Option<String> {
    let own_lowest = dependency.range().and_then(Range::lowest);
    let text = match own_lowest
        .filter(|&lowest| required.contains(lowest) && Some(lowest) > required.lowest())
    {
        Some(lowest) => required.with_lower_bound(lowest),
        None => required.text().to_owned(),
    };
    let range: Range = text.parse().ok()?;
    if range.is_bounded()
        && allowed_styles(cx, dependency)
            .is_none_or(|allowed| range.style().is_some_and(|style| allowed.contains(&style)))
    {
        return Some(text);
    }
    // The required range is only a limit, so the dependency keeps a usual style inside it.
    let lowest = range.lowest().filter(|lowest| lowest.numbers() != (0, 0, 0))?;
    let mut styles = allowed_styles(cx, dependency).unwrap_or(&[Style::Caret, Style::Tilde]).iter();
    let style = styles
        .find(|style| style.suits(lowest) && style.around(lowest).is_subset_of(required.set()))?;
    Some(style.write(lowest))
}
