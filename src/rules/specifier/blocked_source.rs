//! Git or a URL that the manager refuses unless the project allows it.

use crate::manager::{Feature, Manager};
use crate::phrase::quoted;
use crate::resolve::{self, Resolution};
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::Form;
use crate::url;
use crate::wildcard;
use crate::workspace::{Dependency, Field, Request, Settings};

pub const CHECK: Check = Check::Dependency(suspects, check);

/// Each allowed pattern is tried on every git source, so a longer list is assumed to allow them
/// all.
const MAX_PATTERNS: usize = 100;

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Git(_) | Form::Url)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let settings = &cx.workspace.settings;
    let text = dependency.text();
    let (what, permission) = match dependency.form() {
        Form::Git(_)
            if is_blocked(manager, Feature::Git, Feature::GitByDefault)
                && !is_allowed_git(settings, text) =>
        {
            ("git", manager.profile().git_permission)
        }
        Form::Url
            if is_blocked(manager, Feature::Tarballs, Feature::UrlsByDefault)
                && !settings.allows_urls =>
        {
            ("a URL", "set `allow-remote=root` in .npmrc")
        }
        _ => return None,
    };
    if !resolve::is_installed(dependency)
        || matches!(Resolution::of(dependency), Resolution::Overridden { .. })
    {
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

fn is_blocked(manager: Manager, supported: Feature, by_default: Feature) -> bool {
    manager.has(supported) && manager.lacks(by_default)
}

/// Yarn normalises an address before it matches it, so only the part after the host is compared.
fn is_allowed_git(settings: &Settings, specifier: &str) -> bool {
    let address = url::repository_path(specifier);
    settings.allowed_git.len() > MAX_PATTERNS
        || settings.allowed_git.iter().any(|allowed| {
            // A pattern with any other syntax is assumed to match.
            allowed.contains(['{', '(', '!', '?', '['])
                || wildcard::matches(url::repository_path(allowed), address)
        })
}
