//! A range that strays outside the one the team requires.

use crate::rules::common::{Check, Context, Finding, quoted};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(|_| true, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let requirements = cx.option(dependency, |options| options.versions.as_ref())?;
    let target = dependency.request.target();
    let required = &requirements.matching(target).next_back()?.1.0;
    let label = match (dependency.range(), dependency.specifier().tag()) {
        (Some(range), _) if !range.is_subset_of(required) => range.set().describe(),
        (_, Some(_)) => "a dist-tag can point anywhere".to_owned(),
        _ => return None,
    };
    if !dependency.decides_version() {
        return None;
    }
    let (name, within) = (quoted(target), quoted(required.text()));
    let finding = cx
        .report(dependency, format!("{name} must stay within {within}"))
        .at(dependency.selector_span());
    Some(finding.label(label).help(format!("write {within}, or a range inside it")))
}
