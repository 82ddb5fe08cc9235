//! A local folder, tarball or patch that is not there.

use super::kit::{Check, Context, Finding, quoted};
use crate::specifier::{Form, LocalProtocol};
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Local(_) | Form::Patch(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let (written, _) = dependency.missing_path()?;
    let is_link =
        matches!(dependency.form(), Form::Local(local) if local.protocol == LocalProtocol::Link);
    // Linking a package to nowhere is how Yarn's users remove it from the tree.
    if is_link && dependency.field() == Field::Override && cx.manager().is_yarn() {
        return None;
    }
    let help = if written.contains('@') && written.contains(':') {
        "npm takes this for a folder; for git, write `git+ssh://git@host/path`"
    } else {
        "correct the path, or commit what it points at"
    };
    let message = format!(
        "{} points at {}, which does not exist",
        quoted(dependency.name()),
        quoted(written)
    );
    Some(cx.report(dependency, message).label("nothing is there").help(help))
}
