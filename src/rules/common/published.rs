//! What the rules that read the registry's answers share.

use crate::config::Severity;
use crate::registry::Published;
use crate::resolve::catalogs;
use crate::rules::api::{Context, Finding};
use crate::semver::{Range, Style, Version};
use crate::workspace::{Dependency, Field, Request};

pub fn has_selector(request: &Request) -> bool {
    request.specifier.selector.is_some()
}

/// What is published under the dependency's name. `None` for a misread or empty range, which has a
/// finding that comes first.
pub fn well_formed<'w>(cx: &Context<'w>, dependency: Dependency) -> Option<Published<'w>> {
    let specifier = dependency.specifier();
    let is_misread = specifier.selector.as_ref()?.misreading.is_some();
    if is_misread || specifier.range().is_some_and(Range::is_empty) {
        return None;
    }
    cx.published(dependency)
}

/// Grades a finding about something that the registry cannot supply: an error only where an install
/// needs it.
pub fn failing_install<'w>(dependency: Dependency<'w>, finding: Finding<'w>) -> Finding<'w> {
    let mut users = catalogs::users(dependency).peekable();
    let is_exempt =
        if users.peek().is_some() { users.all(is_optional) } else { is_optional(dependency) };
    if is_exempt || !dependency.workspace.gets_installed() {
        finding.at_most(Severity::Warning)
    } else {
        finding
    }
}

fn is_optional(user: Dependency) -> bool {
    user.field() == Field::Optional || user.is_optional_peer()
}

/// "; today it installs 4.17.21", or nothing.
pub fn installed_today(cx: &Context, dependency: Dependency) -> String {
    let pick =
        cx.published(dependency).and_then(|published| published.pick(dependency.specifier()));
    pick.map(|release| format!("; today it installs {}", release.version)).unwrap_or_default()
}

/// A range around `version`, written as `dependency` is.
pub fn in_own_style(dependency: Dependency, version: &Version) -> String {
    let style = dependency.range().and_then(Range::style).unwrap_or(Style::Caret);
    if style.suits(version) { style } else { Style::Exact }.write(version)
}
