//! A registry range in a style that the team does not use.

use super::kit::{Check, Context, Finding, Fix, Safety, listed, quoted};
use crate::semver::Style;
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Plain | Form::Alias(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let range = dependency.range()?;
    let allowed = cx.allowed_styles(dependency)?;
    let style = range.style();
    if style.is_some_and(|style| allowed.contains(&style)) || dependency.stays_in_workspace() {
        return None;
    }
    let wanted = listed(allowed.iter().map(Style::to_string), "or");
    let lowest = range.lowest()?;
    let preferred = allowed.iter().find(|style| style.suits(lowest));
    let rewritten =
        preferred.filter(|_| style.is_some() && range.is_bounded()).map(|it| it.write(lowest));
    let (name, text) = (quoted(dependency.name()), quoted(range.text()));
    let finding = cx
        .report(dependency, format!("{text} for {name} is not in an allowed style: {wanted}"))
        .at(dependency.selector_span())
        .label(range.set().describe())
        .help(
            rewritten
                .as_ref()
                .map_or(format!("write it as a {wanted} range"), |it| format!("write `{it}`")),
        );
    let keeps_versions = preferred.is_some_and(|style| style.around(lowest) == *range.set());
    let safety = if keeps_versions { Safety::Safe } else { Safety::Unsafe };
    Some(finding.fix(rewritten.and_then(|text| Fix::range(safety, dependency, &text))))
}
