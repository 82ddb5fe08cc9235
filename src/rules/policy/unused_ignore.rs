//! An `ignore` entry that has expired or lets nothing through.

use crate::config::Ignore;
use crate::phrase::quoted;
use crate::rules::api::{Check, Finding, Rule};
use crate::workspace::Document;

pub const CHECK: Check = Check::Ignore(check);

fn check<'w>(
    rule: &'static Rule,
    config: &'w Document,
    ignore: &'w Ignore,
    is_idle: bool,
) -> Option<Finding<'w>> {
    let (state, help) = match &ignore.until {
        Some(day) if ignore.has_expired() => (
            format!("expired after {}", day.0),
            "fix what it let through and remove it, or move `until`",
        ),
        _ if is_idle => ("matches no finding".to_owned(), "remove it, before it hides a new one"),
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
