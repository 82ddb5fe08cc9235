//! A local folder, tarball or patch that is not there.

use super::kit::{Check, Context, Finding, name_the_slip, quoted};
use crate::specifier::{Form, LocalProtocol, SiblingTarget};
use crate::workspace::{Dependency, Field, Request, paths};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(
        request.specifier.form,
        Form::Local(_) | Form::Patch(_) | Form::Workspace(SiblingTarget::RelativePath(_))
    )
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let (written, _) = dependency.missing_path()?;
    let is_link =
        matches!(dependency.form(), Form::Local(local) if local.protocol == LocalProtocol::Link);
    // Linking a package to nowhere is how Yarn's users remove it from the tree.
    if is_link && dependency.field() == Field::Override && cx.manager().is_yarn() {
        return None;
    }
    let help = name_the_slip(dependency).unwrap_or_else(|| help(dependency, written));
    let message = format!(
        "{} points at {}, which does not exist",
        quoted(dependency.name()),
        dependency.specifier().quote_part(written)
    );
    Some(cx.report(dependency, message).label("nothing is there").help(help))
}

fn help(dependency: Dependency, written: &str) -> String {
    if written.contains('@') && written.contains(':') {
        return "npm takes this for a folder; for git, write `git+ssh://git@host/path`".to_owned();
    }
    let member = dependency.workspace.siblings_named(dependency.name()).next();
    match member.filter(|it| !std::ptr::eq(*it, dependency.document)) {
        Some(member) => {
            let way = paths::relative(dependency.document.source.folder(), member.source.folder());
            format!(
                "a path starts from this file's folder, and from there the member is at {}",
                quoted(&way)
            )
        }
        None => "correct the path or commit what it points at; if a build makes it, gitignore it"
            .to_owned(),
    }
}
