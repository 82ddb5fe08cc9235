//! A run-time dependency that nothing needs at run time.

use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::{Dependency, Field, Role};

pub const CHECK: Check = Check::Dependency(|_| true, check);

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let document = dependency.document;
    let name = dependency.name();
    let is_root = document.role == Role::Root && !cx.workspace.members().is_empty();
    let label = match dependency.field() {
        Field::Dependencies if is_root && !document.is_published() => {
            "a workspace root is not deployed or published"
        }
        Field::Dependencies if document.package.is_private && name.starts_with("@types/") => {
            "no other project compiles against a private package's types"
        }
        _ => return None,
    };
    let finding = cx.report(dependency, format!("{} belongs in devDependencies", quoted(name)));
    Some(
        finding
            .at(dependency.key_span())
            .label(label)
            .help("move it there, or to the package that needs it at run time"),
    )
}
