//! A sibling that is asked for without `workspace:`.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::{Link, links};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Dependency(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Plain) && request.names_sibling()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if cx.manager().lacks(Feature::WorkspaceProtocol) || !dependency.field().is_direct() {
        return None;
    }
    let (link, sibling) = links::outcome(dependency)?;
    let is_decoupled = link == Link::Declined && dependency.range().is_some();
    if is_decoupled || link == Link::Unlisted || std::ptr::eq(sibling, dependency.document) {
        return None;
    }
    let text = match dependency.range() {
        Some(range) if link != Link::Missed && range.is_bounded() => {
            format!("workspace:{}", range.text().trim())
        }
        _ => "workspace:*".to_owned(),
    };

    let finding = cx
        .report(
            dependency,
            format!("the sibling {} is asked for without `workspace:`", quoted(dependency.name())),
        )
        .label("can resolve to the registry's package of that name")
        .help(format!("write {}", quoted(&text)));
    if link == Link::Missed || !cx.manager().has(Feature::WorkspaceProtocol) {
        return Some(finding);
    }
    Some(finding.fix(Fix::specifier(Safety::Unsafe, dependency, &text)))
}
