//! A `packageManager` that pins no version, or that the project itself contradicts.

use crate::manager::Feature;
use crate::phrase::{listed, quoted};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::LockState;
use crate::semver::{Range, Version};
use crate::span::Span;
use crate::specifier::holds_template_tag;
use crate::workspace::{Document, Field, Request, Role, Standing, Toolchain};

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
            format!("{} does not pin an exact version", quoted(&pinned.text)),
        );
        let help = "write `NAME@VERSION`, with an exact version; a range belongs in `devEngines.packageManager`";
        return vec![
            finding
                .concerning(Some("packageManager"), None)
                .label("Corepack refuses this")
                .help(help),
        ];
    };
    let pin = Pin { root, span: pinned.span, name, version };
    let mut findings = Vec::new();
    for entry in cx.workspace.uses_of(|request| pin.is_ruled_out_by(request)) {
        let is_checked =
            entry.document.role == Role::Root || cx.manager().lacks(Feature::UnmetEnginesOfMembers);
        if entry.field() == Field::Engines && is_checked {
            findings.push(pin.report(
                cx,
                entry.document,
                "engines",
                entry.value_span(),
                quoted(entry.text()),
            ));
        }
    }
    if let Some((span, wanted)) = conflict_with_dev_engines(toolchain, name, &pin.version) {
        findings.push(pin.report(cx, root, "devEngines", span, wanted));
    }
    findings
}

impl<'w> Pin<'w> {
    fn is_ruled_out_by(&self, request: &Request) -> bool {
        *request.name == *self.name
            && request.specifier.range().is_some_and(|range| !allows(range, &self.version))
    }

    fn report(
        &self,
        cx: &Context<'w>,
        document: &'w Document,
        field: &'static str,
        span: Span,
        wanted: String,
    ) -> Finding<'w> {
        let pinned = quoted(&format!("{}@{}", self.name, self.version));
        let message = format!("`packageManager` pins {pinned}, but `{field}` requires {wanted}");
        cx.report_in(document, span, message)
            .concerning(Some(field), Some(self.name))
            .label("excludes the pinned version")
            .note(self.root, self.span, "the pin")
            .help("make the two agree, or the install may fail or run with another version")
    }
}

/// The value of `packageManager`.
struct Pin<'w> {
    root: &'w Document,
    span: Span,
    name: &'w str,
    version: Version,
}

/// Where `devEngines` rules the pin out, and what it requests instead.
fn conflict_with_dev_engines(
    toolchain: &Toolchain,
    name: &str,
    version: &Version,
) -> Option<(Span, String)> {
    for (wanted, versions) in &toolchain.required {
        let range = versions.as_ref().and_then(|mention| mention.text.parse::<Range>().ok());
        if &*wanted.text == name && range.is_none_or(|range| allows(&range, version)) {
            return None;
        }
    }
    let (first, versions) = toolchain.required.first()?;
    let wanted = toolchain.required.iter().map(|(name, versions)| match versions {
        Some(versions) => quoted(&format!("{}@{}", name.text, versions.text)),
        None => quoted(&name.text),
    });
    let span = match versions {
        Some(versions) if &*first.text == name => versions.span,
        _ => first.span,
    };
    Some((span, listed(wanted, "or")))
}

/// The managers match their own prereleases against a range as if they were releases.
fn allows(range: &Range, version: &Version) -> bool {
    range.including_prereleases().contains(version) || range.contains(&version.release())
}
