//! A sibling that is asked for without `workspace:`.

use super::kit::{Check, Context, Finding, Fix, Safety, quoted};
use crate::specifier::Form;
use crate::workspace::{Dependency, Link, Request, Tool};

pub const CHECK: Check = Check::Dependency(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Plain) && request.names_sibling()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let has_protocol = !matches!(cx.manager().tool, Tool::Npm | Tool::YarnClassic);
    if !has_protocol || !dependency.field().is_direct() {
        return None;
    }
    let (link, sibling) = dependency.link()?;
    let is_decoupled = link == Link::Declined && dependency.range().is_some();
    if is_decoupled || std::ptr::eq(sibling, dependency.document) {
        return None;
    }
    let text = match dependency.range() {
        Some(range) if link != Link::Missed && range.is_bounded() => {
            format!("workspace:{}", range.text().trim())
        }
        _ => "workspace:*".to_owned(),
    };
    let is_fixable = link != Link::Missed && cx.manager().tool != Tool::Unknown;
    let finding = cx
        .report(
            dependency,
            format!("the sibling {} is asked for without `workspace:`", quoted(dependency.name())),
        )
        .label("can resolve to the registry's package of that name")
        .help(format!("write {}", quoted(&text)));
    Some(finding.fix(Fix::specifier(Safety::Unsafe, dependency, &text).filter(|_| is_fixable)))
}
