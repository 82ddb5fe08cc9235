//! A literal range for a package that a catalog has.

use crate::phrase::quoted;
use crate::resolve::catalogs;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Dependency(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Plain | Form::Alias(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_direct() {
        return None;
    }

    let offers = catalogs::offers(dependency)
        .filter(|other| other.request.target() == dependency.request.target());
    let entry = offers.min_by_key(|&offer| overlap(offer, dependency))?;
    let reference = format!("catalog:{}", entry.section().catalog_name()?);
    let finding = cx
        .report(
            dependency,
            format!("{} has its own range, although it is in a catalog", quoted(dependency.name())),
        )
        .label("will not follow the catalog")
        .note(entry.document, entry.value_span(), "the catalog's entry")
        .help(format!("write {}", quoted(&reference)));
    // Making a pin or undoing one is a decision, and not a matter of where the range is written.
    if overlap(entry, dependency) == Overlap::None || is_pin(entry) != is_pin(dependency) {
        return Some(finding);
    }
    Some(finding.fix(Fix::specifier(Safety::Unsafe, dependency, &reference)))
}

/// How many versions two ranges share. The best comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Overlap {
    All,
    Some,
    None,
}

fn overlap(offer: Dependency, dependency: Dependency) -> Overlap {
    match offer.range().zip(dependency.range()) {
        Some((theirs, ours)) if theirs == ours => Overlap::All,
        Some((theirs, ours)) if theirs.intersects(ours) => Overlap::Some,
        _ => Overlap::None,
    }
}

fn is_pin(dependency: Dependency) -> bool {
    dependency.range().is_some_and(|range| range.set().single().is_some())
}
