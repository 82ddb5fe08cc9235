//! A dist-tag in place of a range.

use crate::phrase::quoted;
use crate::resolve::Resolution;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{explain_typo, help_without_a_version, installed_today};
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    request.specifier.tag().is_some()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let tag = dependency.specifier().tag()?;
    if !Resolution::of(dependency).meets_registry() {
        return None;
    }
    let message = format!(
        "{} follows the dist-tag {}, which can move to any version{}",
        quoted(dependency.name()),
        quoted(tag),
        installed_today(cx, dependency)
    );
    let finding = cx
        .report(dependency, message)
        .at(dependency.selector_span())
        .label("the publisher can move this tag to any version, including a breaking one");
    let typo = match tag {
        "-" => Some("`-` removes a package only in pnpm's overrides; write a range".to_owned()),
        _ if is_named_after_a_tag(dependency, tag) => Some(
            "the alias suggests that this is intentional: if so, add it to `ignore` in the config, \
             with the reason".to_owned(),
        ),
        _ => explain_typo(dependency),
    };
    Some(match typo {
        Some(help) => finding.help(help),
        None => finding.help(help_without_a_version(dependency)).narrowed_by_lockfile(),
    })
}

/// `"a-beta": "npm:a@beta"` exists to test the newest prerelease, so a range would defeat its
/// purpose.
fn is_named_after_a_tag(dependency: Dependency, tag: &str) -> bool {
    let last_word = dependency.name().rsplit('-').next().unwrap_or_default();
    dependency.request.target() != dependency.name()
        && [tag, "canary", "nightly"].contains(&last_word)
}
