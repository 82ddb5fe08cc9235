//! A value of an install setting that fails the install, or that can never match.

use super::line::{self, NewValue};
use crate::manager::policy::{DurationText, NameSyntax, PolicyRow, Support, ValueKind};
use crate::manager::{Feature, Manager};
use crate::phrase::{listed, nearest, quoted};
use crate::resolve::policy::duration::{self, Reading};
use crate::resolve::policy::pattern::Pattern;
use crate::resolve::policy::{self, Placed};
use crate::rules::api::{Check, Context, Finding, Fix, Fold, Safety};
use crate::workspace::{Decision, PolicyEntry, PolicyValue};

pub const CHECK: Check = Check::Workspace(check);

/// pnpm writes this for each package whose script it did not run.
const PLACEHOLDER: &str = "set this to true or false";

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for placed in policy::settings(cx.workspace).filter(|placed| !placed.setting.has_variable()) {
        // If the release is not pinned, a value is only reported if no release accepts it.
        let rows = placed.rows();
        let Some(&row) = rows.first() else {
            continue;
        };
        if rows.iter().all(|row| value_fault(cx, placed, row).is_some()) {
            findings.extend(value_fault(cx, placed, row));
            continue;
        }
        for entry in placed.setting.entries() {
            if rows.iter().all(|row| entry_fault(cx, placed, row, entry).is_some()) {
                findings.extend(entry_fault(cx, placed, row, entry));
            }
        }
    }
    findings
}

fn value_fault<'w>(cx: &Context<'w>, placed: Placed<'w>, row: &PolicyRow) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let setting = placed.setting;
    let key = quoted(&setting.key.text);
    match (row.value, &setting.value) {
        (ValueKind::Duration(unit, other_text), PolicyValue::Scalar(text)) => {
            if duration::read(text, unit, other_text) != Reading::Refused
                || matches!(&**text, "" | "null")
            {
                return None;
            }
            let effect = if other_text == DurationText::Ignored {
                "it has no effect"
            } else {
                "the install fails"
            };
            let message = format!(
                "{manager} cannot read {} as the value of {key}, so {effect}",
                quoted(text)
            );
            let label = format!("takes a number of {}s", duration::unit_name(unit));
            let meant = duration::meant(text, unit).map(|seconds| duration::in_unit(seconds, unit));
            let finding = super::report(cx, placed, message).label(&label);
            Some(with_value(
                finding.help(format!("write a number of {}s", duration::unit_name(unit))),
                placed,
                row,
                meant,
            ))
        }
        (ValueKind::Choice(choices), PolicyValue::Scalar(text))
            if !choices.contains(&&**text) && !choices.contains(&"true") =>
        {
            let effect = if manager.has(Feature::RefusesUnknownChoice) {
                "the install fails"
            } else {
                "the policy is off"
            };
            let message = format!("{} is not a value of {key}, so {effect}", quoted(text));
            let choices_text = listed(choices.iter().map(|choice| quoted(choice)), "or");
            let finding = super::report(cx, placed, message)
                .label("unknown value")
                .help(format!("write {choices_text}"));
            Some(with_value(
                finding,
                placed,
                row,
                nearest(text, choices.iter().copied()).map(str::to_owned),
            ))
        }
        (ValueKind::Decisions(..), PolicyValue::List(entries)) if !entries.is_empty() => {
            let effect = if manager.has(Feature::FailsOnUnlistedScripts) {
                "the install fails"
            } else {
                "it approves nothing"
            };
            let packages = entries.iter().map(|entry| (&*entry.name.text, true)).collect();
            let text = line::for_help(row, &NewValue::Packages(packages));
            let message = format!(
                "{key} is a list, but {manager} needs a map from names to booleans, so {effect}"
            );
            Some(super::report(cx, placed, message).label("a list").help(format!("write `{text}`")))
        }
        _ => None,
    }
}

/// Says to write `value`, and offers that as a fix.
pub(super) fn with_value<'w>(
    finding: Finding<'w>,
    placed: Placed<'w>,
    row: &PolicyRow,
    value: Option<String>,
) -> Finding<'w> {
    let Some(value) = value else {
        return finding;
    };
    let description = format!("write `{}`", line::for_help(row, &NewValue::Literal(value.clone())));
    let fix =
        Fix::edit(Safety::Unsafe, &description, placed.document, placed.setting.value_span, value);
    finding.help(description).fix(if placed.setting.is_shared { None } else { Some(fix) })
}

fn entry_fault<'w>(
    cx: &Context<'w>,
    placed: Placed<'w>,
    row: &PolicyRow,
    entry: &'w PolicyEntry,
) -> Option<Finding<'w>> {
    let (kind, finding) = match &entry.decision {
        Decision::Unclear(_) => ("value", unclear_decision(cx, placed, row, entry)?),
        _ => ("name", unsupported_name(cx, placed, row.value.name_syntax()?, entry)?),
    };
    let key = &placed.setting.key.text;
    let mut finding = finding.at(entry.name.span).concerning(Some(key), Some(&entry.name.text));
    // A folded finding shows only one fix, and the next round of `--fix` gets the next.
    if finding.fix.is_none() {
        finding =
            finding.folded(Fold::in_file(format!("{key} {kind}"), "entry").note("also this entry"));
    }
    Some(finding)
}

fn unclear_decision<'w>(
    cx: &Context<'w>,
    placed: Placed<'w>,
    row: &PolicyRow,
    entry: &PolicyEntry,
) -> Option<Finding<'w>> {
    let Decision::Unclear(value) = &entry.decision else {
        return None;
    };
    let manager = cx.manager();
    // Yarn converts the text of a boolean, and pnpm's `permissions` may grow other values.
    if matches!(row.value, ValueKind::Decisions(_, Some(_))) {
        return None;
    }
    let what = if *value.text == *PLACEHOLDER {
        "still has pnpm's placeholder"
    } else {
        "is not a boolean"
    };
    let message = format!(
        "the entry for {} in {} {what}, so {}",
        quoted(&entry.name.text),
        quoted(&placed.setting.key.text),
        effect_of_no_entry(manager)
    );
    let finding = super::report(cx, placed, message).label("neither allowed nor denied");
    if !matches!(&*value.text, "true" | "false") || placed.setting.is_shared {
        return Some(
            finding.help("review the package's install script, and write `true` or `false`"),
        );
    }
    let help = format!("write `{}` without quotes", value.text);
    Some(
        finding
            .fix(Some(Fix::edit(
                Safety::Unsafe,
                &help,
                placed.document,
                value.span,
                value.text.to_string(),
            )))
            .help(help),
    )
}

fn effect_of_no_entry(manager: Manager) -> &'static str {
    if manager.has(Feature::FailsOnUnlistedScripts) {
        "the install can fail"
    } else {
        "it counts as unlisted"
    }
}

fn unsupported_name<'w>(
    cx: &Context<'w>,
    placed: Placed<'w>,
    syntax: NameSyntax,
    entry: &PolicyEntry,
) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let text = &entry.name.text;
    let key = quoted(&placed.setting.key.text);
    let pattern = Pattern::parse(text);
    let (support, form) = pattern.support(syntax);
    let effect = match support {
        Support::Works => return None,
        Support::NeverMatches => "it never matches",
        Support::Fails => "the install fails",
    };
    let message = format!(
        "{} is {form}, which {manager} does not accept in {key}, so {effect}",
        quoted(text)
    );
    let help = match (pattern.is_glob(), syntax.glob, syntax.version) {
        _ if !syntax.prefix.is_empty() => {
            format!("write {}", quoted(&format!("{}{text}", syntax.prefix)))
        }
        (true, Support::Works, _) => {
            "write the glob without a version, or list each package with its version".to_owned()
        }
        (true, ..) => "list each package by its name".to_owned(),
        (false, _, Support::Works) => format!(
            "write {} for every version, or exact versions after the `@`",
            quoted(pattern.name)
        ),
        (false, ..) => format!("write {}, which covers every version", quoted(pattern.name)),
    };
    Some(super::report(cx, placed, message).label(form).help(help))
}
