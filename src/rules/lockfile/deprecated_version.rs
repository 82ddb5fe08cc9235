//! A direct dependency whose locked version the lockfile marks as deprecated.

use foldhash::HashSet;

use crate::phrase::{one_line, quoted};
use crate::resolve::{self, locked};
use crate::rules::api::{Check, Context, Finding, Fold};
use crate::workspace::{Dependency, Scope};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let packages = cx.lockfiles().flat_map(|(_, lockfile)| lockfile.packages());
    let deprecated: HashSet<&str> = packages
        .filter(|package| package.deprecation.is_some())
        .map(|package| &*package.name)
        .collect();
    if deprecated.is_empty() {
        return Vec::new();
    }
    // A catalog entry can be an alias, and its users then have another name.
    let mut names = deprecated.clone();
    for request in
        cx.workspace.requests.iter().filter(|request| deprecated.contains(request.target()))
    {
        names.insert(&request.name);
    }
    let suspects = cx.workspace.uses_of(|request| names.contains(&*request.name));
    suspects.filter_map(|dependency| report(cx, dependency)).collect()
}

fn report<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if !dependency.field().is_direct() || dependency.document.scope == Scope::Excluded {
        return None;
    }
    let (lockfile, id) = locked::package(dependency)?;
    let package = lockfile.package(id);
    let notice = one_line(lockfile.excerpt(package.deprecation?));
    let title = package.title();
    let mut message = format!("{} is deprecated", quoted(&title));
    let mut help = format!("run `npm view {title} deprecated` to read the publisher's notice");
    if !notice.is_empty() {
        message += &format!(": \"{notice}\"");
        help = "follow the publisher's notice: upgrade, replace or remove the package".to_owned();
    }
    let finding = cx
        .report(dependency, message)
        .caused_by(resolve::definition(dependency))
        .folded(Fold::in_workspace(format!("deprecated {title}"), "use").note("also used here"))
        .overlapping(format!("deprecated {title}"))
        .label(format!("locked at {}", package.version.as_ref()?));
    Some(finding.help(help))
}
