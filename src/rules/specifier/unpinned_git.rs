//! A git source that can change under the same specifier.

use crate::phrase::quoted;
use crate::resolve::{Resolution, interrupted, locked};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::semver::Version;
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Dependency(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Git(_)) && request.specifier.range().is_none()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Form::Git(git) = dependency.form() else { return None };
    if git.is_pinned()
        || matches!(Resolution::of(dependency), Resolution::Overridden { .. })
        || Resolution::of(dependency).is_placeholder()
    {
        return None;
    }
    let label = match git.reference.as_deref() {
        None => "the latest commit on the default branch at install time".to_owned(),
        Some(short) if short.len() >= 7 && short.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            "a short hash can become ambiguous, and a branch with the same name takes precedence"
                .to_owned()
        }
        Some(reference) => {
            format!(
                "{} is a branch or tag, and either can be moved",
                dependency.specifier().quote_part(reference)
            )
        }
    };
    let message =
        format!("{} comes from git without a full commit hash", quoted(dependency.name()));
    let mut finding = cx
        .report(dependency, message)
        .label(label)
        .help("append `#` and the full 40-character commit hash, or depend on a registry release");
    let commit = locked::commit(dependency).or_else(|| {
        interrupted::pinned_commit(dependency, |commit| pinned_to(dependency.text(), commit))
    });
    if let Some(commit) = commit {
        finding = finding
            .help(format!("the lockfile has the commit {commit}: end the URL with `#{commit}`"))
            .fix(
                pinned_to(dependency.text(), commit)
                    .and_then(|text| Fix::specifier(Safety::Unsafe, dependency, &text)),
            );
    }
    // A release tag is expected to stay fixed, and a branch is expected to move.
    let is_release =
        git.reference.as_deref().is_some_and(|reference| Version::parse_loose(reference).is_ok());
    Some(if is_release { finding.advisory() } else { finding })
}

/// `None` if the fragment holds more than a branch or tag, such as a folder.
fn pinned_to(specifier: &str, commit: &str) -> Option<String> {
    let (address, fragment) = specifier.split_once('#').unwrap_or((specifier, ""));
    if fragment.contains(['&', ':', '=']) { None } else { Some(format!("{address}#{commit}")) }
}
