//! What the rules about patches and extensions share.

use foldhash::{HashMap, HashSet};

use super::lock_problems::lock_problems;
use crate::frozen::Verdict;
use crate::manager::Feature;
use crate::phrase::{listed, quoted};
use crate::resolve::{self, locked};
use crate::rules::api::{Context, Finding};
use crate::semver::{Range, Version};
use crate::workspace::{Amendment, AmendmentKind, Amendments, Dependency, Document};

/// The lists of this kind that the manager never reads, and the keys that select nothing.
pub fn ineffective_amendments<'w>(cx: &Context<'w>, kind: AmendmentKind) -> Vec<Finding<'w>> {
    let documents =
        cx.workspace.documents.iter().filter(|document| !document.amendments.is_empty());
    let lists =
        documents.flat_map(|document| document.amendments.iter().map(move |list| (document, list)));
    let lists: Vec<(&Document, &Amendments)> =
        lists.filter(|(_, list)| list.kind == kind).collect();
    let mut users: HashMap<&str, Vec<Dependency>> = lists
        .iter()
        .flat_map(|(_, list)| &list.entries)
        .map(|amendment| (amendment.name(), Vec::new()))
        .collect();
    if !users.is_empty() {
        let direct = cx
            .workspace
            .uses_of(|request| users.contains_key(request.target()))
            .filter(|dependency| dependency.field().is_direct());
        // A range that a thousand members share is tried once.
        let mut seen = HashSet::default();
        let distinct: Vec<Dependency> = direct
            .filter(|dependency| {
                seen.insert(resolve::deciding_entry(*dependency).request_id().index())
            })
            .collect();
        for user in distinct {
            users.entry(user.request.target()).or_default().push(user);
        }
    }
    let mut findings = Vec::new();
    for (document, list) in lists {
        findings.extend(list.unread_because.as_ref().map(|reason| {
            cx.report_in(
                document,
                list.key,
                format!("{} has no effect: {reason}", quoted(list.name)),
            )
            .concerning(Some(list.name), None)
            .label("ignored")
            .help("move its entries to the setting that is read, or remove it")
        }));
        findings.extend(list.entries.iter().filter_map(|entry| {
            let (cause, help) = unsupported_key(cx, kind, entry)
                .or_else(|| missed(cx, document, entry, &users[entry.name()]))?;
            let message = format!(
                "the {} for {} is never applied: {cause}",
                noun(kind),
                quoted(&entry.key.text)
            );
            let finding = cx
                .report_in(document, entry.key.span, message)
                .label("matches no package")
                .help(help);
            Some(finding.concerning(Some(list.name), Some(entry.name())).detail(&*entry.key.text))
        }));
    }
    findings
}

fn noun(kind: AmendmentKind) -> &'static str {
    if kind == AmendmentKind::Patch { "patch" } else { "extension" }
}

/// Why a key misses its package, and the help for that.
type Miss = (String, &'static str);

fn unsupported_key(cx: &Context, kind: AmendmentKind, entry: &Amendment) -> Option<Miss> {
    let manager = cx.manager();
    let is_exact = entry
        .selector()
        .is_some_and(|text| text.parse::<Version>().is_ok() || text.parse::<Range>().is_err());
    match kind {
        AmendmentKind::Patch if !is_exact && manager.lacks(Feature::PatchesByRange) => Some((
            format!("{manager} needs an exact version in the key"),
            "write the key as `name@version`",
        )),
        AmendmentKind::Extension
            if entry.selector().is_none() && manager.lacks(Feature::ExtensionsByName) =>
        {
            Some((
                format!("{manager} needs a range in the key"),
                "write the key as `name@*` to match every version",
            ))
        }
        _ => None,
    }
}

/// A lockfile shows every version in use. Without one, only what the members request is known.
fn missed(
    cx: &Context,
    document: &Document,
    entry: &Amendment,
    users: &[Dependency],
) -> Option<Miss> {
    let workspace = cx.workspace;
    let selector = entry.selector().unwrap_or("*").parse::<Range>().ok()?.including_prereleases();
    if !workspace.is_complete()
        || workspace.siblings_named(entry.name()).next().is_some()
        || users.iter().any(|&user| may_fit(user, &selector))
    {
        return None;
    }
    let help = "check whether it is still needed, and then change the key to the \
        version in use, or remove it";
    if !workspace.has_lockfile() {
        return Some((
            format!(
                "the workspace depends on {}",
                quoted(resolve::deciding_entry(*users.first()?).text())
            ),
            help,
        ));
    }
    if !workspace.settings.has_shared_lockfile() {
        return None;
    }
    let lock = workspace.lock_of(document)?;
    let locked = lock.versions_of(entry.name())?;
    // An extension of a package that is gone does no harm, but such a patch fails most installs.
    if entry.file.is_some()
        && users.is_empty()
        && lock.has_package(entry.name()) == Some(false)
        && is_only_difference(cx, entry.name())
    {
        return Some(("the lockfile has no such package".to_owned(), "remove it"));
    }
    if locked.is_empty() || locked.iter().any(|version| selector.contains(version)) {
        return None;
    }
    let versions = listed(locked.iter().map(ToString::to_string), "and");
    Some((format!("the lockfile has {versions}"), help))
}

fn may_fit(user: Dependency, selector: &Range) -> bool {
    resolve::versions(user).is_none_or(|set| set.intersects(selector.set()))
        && locked::version(user).is_none_or(|version| selector.contains(&version))
}

/// Whether the lockfile is in sync apart from `name`. Otherwise the next install may add anything.
fn is_only_difference(cx: &Context, name: &str) -> bool {
    let problems = lock_problems(cx).map(|found| found.problem);
    let mut differences = problems.filter(|problem| problem.verdict > Verdict::Skipped);
    differences.all(|problem| problem.name.as_deref() == Some(name))
}
