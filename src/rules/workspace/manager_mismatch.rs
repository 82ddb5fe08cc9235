//! A `packageManager` that pins no version, or that the project itself contradicts.

use crate::manager::Feature;
use crate::phrase::{listed, quoted};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::LockState;
use crate::semver::{Range, Version};
use crate::span::Span;
use crate::specifier::holds_template_tag;
use crate::workspace::{Dependency, Document, Field, Mention, Request, Role, Standing, Toolchain};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let mut findings = check_version(cx);
    findings.extend(check_lockfile(cx));
    findings
}

/// The manifest names one manager, and only another has a lockfile.
fn check_lockfile<'w>(cx: &Context<'w>) -> Option<Finding<'w>> {
    let pinned = cx.workspace.settings.pin_without_lockfile?;
    let root = cx.workspace.root_manifest()?;
    let others = cx
        .lock_reports()
        .filter(|(lock, _)| matches!(lock.standing, Standing::Candidate | Standing::Foreign));
    let (lock, state) = others
        .map(|(lock, report)| (lock, LockState::of(lock, report)))
        .min_by_key(|(_, state)| state.is_failing())?;
    let (field, span) = match &root.package.toolchain {
        Some(toolchain) => ("packageManager", toolchain.pinned.span),
        None => ("devEngines", Span::default()),
    };
    let message = format!(
        "`{field}` names {pinned}, which has no lockfile here; {} is for {} and {}",
        lock.document.source.file_name(),
        lock.manager,
        state.describe()
    );
    let help = format!(
        "if the project uses {}, name that in `{field}`; to move to {pinned}, run `{}` and commit \
         its lockfile",
        lock.manager,
        pinned.commands().install
    );
    let finding = cx.report_in(root, span, message).concerning(Some(field), None);
    Some(finding.detail("lockfile").label("installs without the locked versions").help(help))
}

fn check_version<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let root = cx.workspace.root_manifest();
    let Some((root, toolchain)) =
        root.zip(root.and_then(|document| document.package.toolchain.as_deref()))
    else {
        return Vec::new();
    };
    let pinned = &toolchain.pinned;
    let (name, reference) = pinned.text.split_once('@').unwrap_or((&pinned.text, ""));
    // Corepack takes a URL too, and that says nothing of the version.
    if pinned.text.is_empty() || reference.contains("://") || holds_template_tag(&pinned.text) {
        return Vec::new();
    }
    let Ok(version) = reference.parse::<Version>() else {
        let finding = cx.report_in(
            root,
            pinned.span,
            format!("{} pins no exact version", quoted(&pinned.text)),
        );
        let help = "write `name@1.2.3`; a range belongs in `devEngines.packageManager`";
        return vec![
            finding
                .concerning(Some("packageManager"), None)
                .label("Corepack refuses this")
                .help(help),
        ];
    };
    let report = |document: &'w Document, field: &'static str, span: Span, wanted: String| {
        let message = format!(
            "`packageManager` pins {}, but `{field}` asks for {wanted}",
            quoted(&format!("{name}@{version}"))
        );
        cx.report_in(document, span, message)
            .concerning(Some(field), Some(name))
            .label("rules out the pinned version")
            .note(root, pinned.span, "the pin")
            .help("make the two agree, or the install may fail or run with another version")
    };
    let rules_out = |request: &Request| {
        *request.name == *name
            && request.specifier.range().is_some_and(|range| !admits(range, &version))
    };
    let is_checked = |dependency: &Dependency| {
        dependency.field() == Field::Engines
            && (dependency.document.role == Role::Root
                || cx.manager().lacks(Feature::UnmetEnginesOfMembers))
    };
    let by_engines = cx.workspace.uses_of(rules_out).filter(is_checked).map(|dependency| {
        report(dependency.document, "engines", dependency.value_span(), quoted(dependency.text()))
    });
    let by_dev_engines = conflict_with_dev_engines(toolchain, name, &version)
        .map(|(span, wanted)| report(root, "devEngines", span, wanted));
    by_engines.chain(by_dev_engines).collect()
}

/// Where `devEngines` rules the pin out, and what it asks for instead.
fn conflict_with_dev_engines(
    toolchain: &Toolchain,
    name: &str,
    version: &Version,
) -> Option<(Span, String)> {
    let takes = |(wanted, versions): &(Mention, Option<Mention>)| {
        let range = versions.as_ref().and_then(|mention| mention.text.parse::<Range>().ok());
        &*wanted.text == name && range.is_none_or(|range| admits(&range, version))
    };
    let (first, versions) =
        toolchain.required.first().filter(|_| !toolchain.required.iter().any(takes))?;
    let wanted = toolchain.required.iter().map(|(name, versions)| match versions {
        Some(versions) => quoted(&format!("{}@{}", name.text, versions.text)),
        None => quoted(&name.text),
    });
    let span = versions.as_ref().filter(|_| &*first.text == name).unwrap_or(first).span;
    Some((span, listed(wanted, "or")))
}

/// The managers hold their own prereleases to a range as if they were releases.
fn admits(range: &Range, version: &Version) -> bool {
    range.including_prereleases().contains(version) || range.contains(&version.release())
}
