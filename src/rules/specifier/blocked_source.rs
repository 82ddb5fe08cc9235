//! Git or a URL that the manager refuses unless the project allows it.

use crate::manager::Feature;
use crate::rules::common::{Check, Context, Finding, quoted};
use crate::specifier::{Form, repository_path};
use crate::workspace::{Dependency, Field, Request, Settings};

pub const CHECK: Check = Check::Dependency(suspects, check);

/// Each allowed pattern is tried on every git source, so a longer list is taken to allow them all.
const MOST_PATTERNS: usize = 100;

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Git(_) | Form::Url)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let (manager, settings, text) = (cx.manager(), &cx.workspace.settings, dependency.text());
    let is_blocked = |supported: Feature, by_default: Feature| {
        manager.has(supported) && manager.lacks(by_default)
    };
    let (what, permission) = match dependency.form() {
        Form::Git(_)
            if is_blocked(Feature::Git, Feature::GitByDefault)
                && !is_allowed_git(settings, text) =>
        {
            ("git", manager.profile().git_permission)
        }
        Form::Url
            if is_blocked(Feature::Tarballs, Feature::UrlsByDefault) && !settings.allows_urls =>
        {
            ("a URL", "set `allow-remote=root` in .npmrc")
        }
        _ => return None,
    };
    if !dependency.is_installed() || dependency.is_replaced() {
        return None;
    }
    let message = format!(
        "{manager} refuses to fetch {} from {what} unless the project allows it",
        quoted(dependency.name())
    );
    let label =
        if dependency.field() == Field::Optional { "never installed" } else { "the install fails" };
    let help = format!("depend on a registry release; or, if you trust this source, {permission}");
    Some(cx.refusal(cx.report(dependency, message).label(label).help(help)))
}

/// Yarn respells an address before it matches it, so only the part after the host is compared.
fn is_allowed_git(settings: &Settings, specifier: &str) -> bool {
    let address = repository_path(specifier);
    settings.allowed_git.len() > MOST_PATTERNS
        || settings.allowed_git.iter().any(|allowed| {
            let is_plain_glob = !allowed.contains(['{', '(', '!']);
            let pattern = glob::Pattern::new(&repository_path(allowed).replace("**", "*"));
            !is_plain_glob || pattern.ok().is_none_or(|pattern| pattern.matches(address))
        })
}
