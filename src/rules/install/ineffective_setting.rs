//! A known setting that the project's package manager does not read in that place.

use super::line::{self, NewValue};
use crate::manager::policy::{
    Home, PolicyRow, Purpose, ROWS, UNKNOWN_TO_PNPM, ValueKind, has_same_words,
};
use crate::manager::{Answer, Feature, Manager};
use crate::phrase::quoted;
use crate::resolve::policy::{self, Placed, Protections, UnlistedScripts, duration};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::syntax::scalar;
use crate::workspace::{Decision, Evidence, Field, PolicyValue, Role, Standing, Workspace};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let unread: Vec<Placed> =
        policy::settings(cx.workspace).filter(|placed| placed.row().is_none()).collect();
    if unread.is_empty() {
        return Vec::new();
    }
    let Some(protections) = cx.protections() else {
        return Vec::new();
    };
    let read: Vec<Placed> = policy::in_effect(cx.workspace).collect();
    let reported = unread
        .into_iter()
        .filter(|&placed| is_refused(placed) || matters(placed, &read, protections));
    reported.map(|placed| report(cx, placed, &read, protections)).collect()
}

/// Whether the manager fails on the key, because it does not know it and no plugin may add it.
fn is_refused(placed: Placed) -> bool {
    let Workspace { manager, settings, .. } = placed.workspace;
    let key = &*placed.setting.key.text;
    if !manager.has(Feature::RefusesUnknownSetting) {
        return false;
    }
    match placed.setting.home {
        Home::YarnrcYml => !settings.has_yarn_plugins(),
        Home::PnpmWorkspace => {
            let mut rows = manager.policy_rows_of_any_release(placed.purpose());
            let is_known =
                rows.any(|row| has_same_words(row.key, key)) && !UNKNOWN_TO_PNPM.contains(&key);
            !is_known && settings.evidence == Evidence::Manifest
        }
        _ => false,
    }
}

fn matters(placed: Placed, read: &[Placed], protections: &Protections) -> bool {
    let workspace = placed.workspace;
    let is_known_to_manager =
        workspace.manager.policy_rows_of_any_release(placed.purpose()).next().is_some();
    let is_set_elsewhere = read.iter().any(|other| other.purpose() == placed.purpose());
    match placed.purpose() {
        _ if requests_nothing(placed) => false,
        _ if placed.document.role == Role::Member => {
            is_meant_for_this_install(placed) && has_unlisted(placed, protections)
        }
        Purpose::Approvals if placed.displacing_setting().is_some() => {
            has_unlisted(placed, protections)
        }
        _ if is_set_elsewhere => false,
        // This pair of settings is a way to keep people from running npm.
        Purpose::EngineStrict
            if workspace.root_manifest().is_some_and(|root| {
                workspace
                    .dependencies_named(root, "npm")
                    .any(|entry| entry.field() == Field::Engines)
            }) =>
        {
            false
        }
        Purpose::IgnoreScripts | Purpose::ReleaseAge => true,
        // Under a manager without such a setting, the key is there for some other tool.
        _ => is_known_to_manager,
    }
}

/// An empty list or a switch that is off protects nothing, wherever it is.
fn requests_nothing(placed: Placed) -> bool {
    let setting = placed.setting;
    let is_inverted = own_row(placed).is_some_and(|row| row.value == ValueKind::InvertedFlag);
    match &setting.value {
        PolicyValue::Empty => true,
        PolicyValue::Scalar(text) if is_inverted => **text == *"true",
        PolicyValue::Scalar(text) => matches!(&**text, "false" | "off" | "0" | ""),
        PolicyValue::List(entries) | PolicyValue::Map(entries) => entries.is_empty(),
    }
}

/// A template, or a member with a lockfile, is also installed alone. Its settings count then.
fn is_meant_for_this_install(placed: Placed) -> bool {
    let Placed { workspace, document, .. } = placed;
    let has_lockfile = workspace
        .locks
        .iter()
        .any(|lock| lock.owner == document.id && lock.standing != Standing::Foreign);
    let mut rows = workspace.manager.policy_rows_of_any_release(placed.purpose());
    !document.is_sample && !has_lockfile && rows.any(|row| placed.matches(row))
}

fn has_unlisted(placed: Placed, protections: &Protections) -> bool {
    placed.setting.entries().iter().any(|entry| {
        let name = &*entry.name.text;
        !protections.approved.contains(name) && !protections.denied.contains(name)
    })
}

/// The row that defines what the value means. It is that of the project's manager if that knows the key.
fn own_row(placed: Placed) -> Option<&'static PolicyRow> {
    let named = ROWS.iter().filter(|row| has_same_words(row.key, &placed.setting.key.text));
    named.min_by_key(|row| (!placed.matches(row), !placed.workspace.manager.is(row.tool)))
}

fn report<'w>(
    cx: &Context<'w>,
    placed: Placed<'w>,
    read: &[Placed],
    protections: &Protections,
) -> Finding<'w> {
    let manager = cx.manager();
    let key = quoted(&placed.setting.key.text);
    let home = placed.setting.home.name();
    let effect = effect(placed.purpose(), protections);
    let message = if is_refused(placed) {
        format!("{} does not know {key} in {home}, so the install fails", subject(placed))
    } else if placed.document.role == Role::Member {
        format!("{manager} reads {key} only at the workspace root{effect}")
    } else if placed.displacing_setting().is_some() {
        format!("{key} in package.json replaces the one in {home}{effect}")
    } else {
        format!("{} does not read {key} in {home}{effect}", subject(placed))
    };
    let finding = super::report(cx, placed, message).label("has no effect");
    let is_set_elsewhere = read.iter().any(|other| other.purpose() == placed.purpose());
    if placed.displacing_setting().is_some() {
        return finding.help("move the entries of package.json here, and remove that list");
    }
    if is_refused(placed) && is_set_elsewhere {
        return finding.help("remove it; the setting that is read is already there");
    }
    let Some(row) = replacement(placed) else {
        return finding.help(help_without_a_row(manager, placed.purpose()));
    };
    let Some(value) = translated(placed, row) else {
        return finding.help(format!("set `{}` in {}", row.key, row.home.name()));
    };
    let root = if placed.document.role == Role::Member { ", at the root" } else { "" };
    let text = line::for_help(row, &value);
    let finding = finding.help(format!("write `{text}` in {}{root}", row.home.name()));
    if is_set_elsewhere { finding } else { finding.fix(rewrite(placed, row, &value)) }
}

/// Says "this release of" if others do read the setting.
fn subject(placed: Placed) -> String {
    let manager = placed.workspace.manager;
    let mut rows = manager.policy_rows_of_any_release(placed.purpose());
    if rows.any(|row| placed.matches(row)) {
        format!("this release of {manager}")
    } else {
        manager.to_string()
    }
}

/// What the manager does instead, as the end of a sentence.
fn effect(purpose: Purpose, protections: &Protections) -> String {
    let clause = match (purpose, protections.unlisted_scripts) {
        (Purpose::IgnoreScripts | Purpose::Approvals, _) if protections.ignores_scripts => {
            "no install script runs"
        }
        (
            Purpose::IgnoreScripts | Purpose::Approvals | Purpose::StrictScripts,
            UnlistedScripts::Run,
        ) => "every install script runs",
        (Purpose::IgnoreScripts, _) => "approved install scripts, and the project's own, still run",
        (Purpose::Approvals | Purpose::AllowAllScripts, UnlistedScripts::FailTheInstall) => {
            "an install script that is not approved fails the install"
        }
        (
            Purpose::Approvals | Purpose::AllowAllScripts | Purpose::StrictScripts,
            UnlistedScripts::Skipped,
        ) => "install scripts that are not approved are skipped",
        (Purpose::Approvals, UnlistedScripts::RunIfBuiltIn) => {
            "Bun's built-in list decides which scripts run"
        }
        (Purpose::ReleaseAge, _) => match protections.release_age.seconds() {
            Some(0.0) => "it installs a version as soon as it is published",
            Some(seconds) => {
                return format!(", so its default of {} applies", duration::in_words(seconds));
            }
            None => return String::new(),
        },
        (Purpose::AgeExceptions | Purpose::TrustExceptions, _) => "these packages are not exempt",
        (Purpose::TrustPolicy, _) => {
            "it accepts a release that is less trusted than an earlier one"
        }
        (Purpose::EngineStrict, _) => {
            "it installs packages that do not support the running Node.js"
        }
        (Purpose::Linking, _) => "a plain range gets the registry's copy of a sibling",
        _ => return String::new(),
    };
    format!(", so {clause}")
}

/// The row to recommend. It is one that every likely release reads, if there is one.
fn replacement(placed: Placed) -> Option<&'static PolicyRow> {
    let manager = placed.workspace.manager;
    let has_denials_only = matches!(own_row(placed)?.value, ValueKind::Denials { .. });
    let mut rows: Vec<&PolicyRow> = manager.policy_rows(placed.purpose()).collect();
    rows.retain(|row| match row.value {
        ValueKind::Denials { .. } => has_denials_only,
        ValueKind::List(_) => !has_denials_only,
        ValueKind::Path => false,
        _ => true,
    });
    rows.into_iter().min_by_key(|row| {
        (
            manager.is_within(row.releases) != Answer::Yes,
            !has_same_words(row.key, &placed.setting.key.text),
        )
    })
}

fn help_without_a_row(manager: Manager, purpose: Purpose) -> String {
    match manager.policy_rows_of_any_release(purpose).next() {
        Some(row) => format!(
            "upgrade {manager}: its releases `{}` read `{}` in {}",
            row.releases,
            row.key,
            row.home.name()
        ),
        None if purpose == Purpose::IgnoreScripts && manager.has(Feature::SkipsUnlistedScripts) => {
            format!("{manager} has no such setting; it runs only the scripts that you approve")
        }
        None => format!(
            "{manager} has no such setting: remove it, or use a package manager that has one"
        ),
    }
}

/// The value that means the same for `row`.
fn translated<'w>(placed: Placed<'w>, row: &PolicyRow) -> Option<NewValue<'w>> {
    let setting = placed.setting;
    let own = own_row(placed)?;
    match (own.value, row.value) {
        (ValueKind::Duration(own_unit, _), ValueKind::Duration(unit, _)) => {
            let seconds = duration::meant(setting.scalar()?, own_unit)?;
            Some(NewValue::Literal(duration::in_unit(seconds, unit)))
        }
        (_, ValueKind::Flag | ValueKind::InvertedFlag) => {
            let flips =
                (own.value == ValueKind::InvertedFlag) != (row.value == ValueKind::InvertedFlag);
            Some(NewValue::Literal((setting.flag()? != flips).to_string()))
        }
        (_, ValueKind::Choice(_)) if setting.flag().is_some() => {
            Some(NewValue::Literal(setting.scalar()?.to_owned()))
        }
        (_, ValueKind::Choice(_)) => Some(NewValue::Text(setting.scalar()?)),
        _ => {
            let mut packages = Vec::new();
            for entry in setting.entries() {
                let is_allowed = matches!(entry.decision, Decision::Yes)
                    && !matches!(own.value, ValueKind::Denials { .. });
                packages.push((&*entry.name.text, is_allowed));
            }
            if packages.is_empty() { None } else { Some(NewValue::Packages(packages)) }
        }
    }
}

/// Replaces the setting in place, if that is where the new one belongs.
fn rewrite<'w>(placed: Placed<'w>, row: &PolicyRow, value: &NewValue) -> Option<Fix<'w>> {
    let Placed { document, setting, .. } = placed;
    let text = &document.source.text;
    // Two settings that both become `row` would leave its key twice.
    let rivals = document
        .policy
        .iter()
        .filter(|other| other.purpose == setting.purpose && other.home == setting.home);
    if row.home != setting.home
        || document.role == Role::Member
        || setting.is_shared
        || rivals.count() > 1
    {
        return None;
    }
    let description = format!("write `{}`", row.key);
    let is_same_kind =
        matches!((own_row(placed)?.value, row.value), (ValueKind::List(_), ValueKind::List(_)));
    if is_same_kind && setting.home != Home::Npmrc && !row.key.contains('.') {
        let written = setting.key.span.text(text);
        let key = if written.starts_with(['"', '\'']) {
            scalar::write_like(written, row.key, document.source.language())
        } else {
            row.key.to_owned()
        };
        return Some(Fix::edit(Safety::Unsafe, &description, document, setting.key.span, key));
    }
    let end = setting
        .entries()
        .last()
        .map_or(setting.value_span, |entry| entry.span)
        .max(setting.value_span);
    let is_in_brackets = setting.value_span.text(text).starts_with(['[', '{']);
    let span = setting.key.span.through(if is_in_brackets { setting.value_span } else { end });
    // A comment says why a package is listed, and must not be lost.
    if span.text(text).contains('#') {
        return None;
    }
    let line_break = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let new_text = line::for_fix(row, value, line_break)?;
    Some(Fix::edit(Safety::Unsafe, &description, document, span, new_text))
}
