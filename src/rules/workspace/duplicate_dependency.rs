//! One name in two of the fields that a package installs.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Document};

pub const CHECK: Check = Check::Document(check);

fn check<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let direct =
        cx.workspace.repeated_in(document).filter(|dependency| dependency.field().is_direct());
    direct.filter_map(|dependency| report(cx, dependency)).collect()
}

fn report<'w>(cx: &Context<'w>, loser: Dependency<'w>) -> Option<Finding<'w>> {
    let winner = loser.installed_by(loser.document).filter(|winner| *winner != loser)?;
    let name = quoted(loser.name());
    let lost = loser.field().name();
    let kept = winner.field().name();
    let message =
        format!("{name} is in both {lost} and {kept}; {} uses the one in {kept}", cx.manager());
    let finding = cx.report(loser, message).at(loser.key_span()).label("this one is ignored");
    Some(
        finding.note(winner.document, winner.key_span(), "this one is used").help(
            "keep one: dependencies if it is needed at run time, devDependencies if it is not",
        ),
    )
}
