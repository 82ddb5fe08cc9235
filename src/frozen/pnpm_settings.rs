//! The settings that pnpm compares before it looks at any manifest.

use std::collections::BTreeSet;

use super::comparison::{Comparison, Difference, Verdict};
use crate::manager::{Answer, Feature};
use crate::span::Span;
use crate::workspace::{AmendmentKind, Role};

pub(super) fn compare(comparison: &Comparison) -> Vec<Difference> {
    let (workspace, lockfile) = (comparison.workspace, comparison.lockfile);
    // A member's own lockfile repeats these, and the layout of version 13 is still changing.
    if comparison.documents().all(|document| document.role == Role::Member)
        || lockfile.text.trim_start().starts_with('{')
    {
        return Vec::new();
    }
    let mut differences = comparison.compare_catalogs(false);
    differences.extend(switches(comparison));
    // Whether the settings in package.json count depends on a version that is not known.
    let is_in_doubt = |is_in_manifest: bool| {
        is_in_manifest && workspace.manager.answer(Feature::PnpmField) == Answer::Unknown
    };
    let root = workspace.root_manifest();
    // A key at fault has a finding of its own, and no value here to compare.
    let are_keys_sound = workspace
        .root_documents()
        .iter()
        .flat_map(|document| &document.overrides)
        .all(|rule| rule.has_value);
    if are_keys_sound && !is_in_doubt(root.is_some_and(|document| !document.overrides.is_empty())) {
        let mut configured: Vec<_> =
            workspace.overrides().map(|(key, value)| (&*key.path, value)).collect();
        configured.sort_by_key(|(_, value)| value.section().name == "resolutions");
        differences.extend(
            comparison.compare_overrides(lockfile.settings("overrides").collect(), configured),
        );
    }
    if !is_in_doubt(root.is_some_and(|document| !document.amendments.is_empty())) {
        differences.extend(comparison.compare_patches());
        differences.extend(extensions(comparison));
    }
    differences
}

/// Only what the project sets is compared, since the rest may be set on the machine.
fn switches(comparison: &Comparison) -> Vec<Difference> {
    let (settings, lockfile) = (&comparison.workspace.settings, comparison.lockfile);
    let differs = |name: &str, span: Span| {
        comparison.in_lockfile(
            span,
            Verdict::Fails,
            Some(name),
            format!("the lockfile was written with another `{name}`"),
        )
    };
    let changed =
        ["autoInstallPeers", "dedupePeers", "excludeLinksFromLockfile", "injectWorkspacePackages"]
            .into_iter()
            .filter_map(|name| {
                let recorded =
                    lockfile.settings("settings").find(|setting| *setting.key == *name)?;
                (settings.switch(name)? != (&*recorded.value == "true"))
                    .then(|| differs(name, recorded.span))
            });
    let name = "ignoredOptionalDependencies";
    let ignored: BTreeSet<&str> = lockfile.settings(name).map(|setting| &*setting.key).collect();
    let is_same = settings.ignored_optional.is_empty()
        || settings.ignored_optional.iter().map(|glob| &**glob).eq(ignored);
    changed.chain((!is_same).then(|| differs(name, Span::default()))).collect()
}

/// The checksum is of pnpm's own making, so only whether there is one is compared.
fn extensions(comparison: &Comparison) -> Option<Difference> {
    let recorded = comparison
        .lockfile
        .settings("")
        .find(|setting| &*setting.key == "packageExtensionsChecksum");
    match (comparison.workspace.amendments(AmendmentKind::Extension).next(), recorded) {
        (Some((holder, first)), None) => {
            let cause = "the lockfile was written without `packageExtensions`".to_owned();
            Some(comparison.in_document(holder, first.key.span, Verdict::Fails, None, cause))
        }
        (None, Some(checksum)) => {
            let cause = "the lockfile was written with `packageExtensions`".to_owned();
            Some(comparison.in_lockfile(checksum.span, Verdict::Fails, None, cause))
        }
        _ => None,
    }
}
