//! An `ignore` entry that has expired or hides no finding.

use crate::config::Ignore;
use crate::phrase::quoted;
use crate::rules::api::{Check, Finding, Rule};
use crate::workspace::Document;

pub const CHECK: Check = Check::Ignore(check);

fn check<'w>(
    rule: &'static Rule,
    config: &'w Document,
    ignore: &'w Ignore,
    is_unused: bool,
) -> Option<Finding<'w>> {
    let (state, help) = match &ignore.until {
        Some(day) if ignore.has_expired() => (
            format!("expired after {}", day.0),
            "fix the findings that it hid and remove it, or set a later `until`",
        ),
        _ if is_unused => {
            ("matches no finding".to_owned(), "remove it, so that it cannot hide a new finding")
        }
        _ => return None,
    };
    let finding = Finding::new(
        rule,
        config.into(),
        ignore.span?,
        format!("an ignore for `{}` {state}", ignore.rule),
    );
    let finding = finding.detail(format!("{}: {}", ignore.rule, ignore.reason.0));
    Some(finding.label(format!("its reason: {}", quoted(&ignore.reason.0))).help(help))
}
