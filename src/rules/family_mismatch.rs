//! Packages that are released in lockstep, at ranges that share no version.

use super::kit::{Check, Context, Finding, quoted};
use crate::config::Glob;
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Workspace(check);

/// Packages that need each other at the same version, the one to go by first.
const FAMILIES: [&[&str]; 9] = [
    &["react", "react-dom", "react-test-renderer"],
    &["vue", "@vue/compiler-sfc", "@vue/server-renderer", "vue-template-compiler"],
    &[
        "@angular/core",
        "@angular/common",
        "@angular/compiler",
        "@angular/compiler-cli",
        "@angular/forms",
        "@angular/platform-browser",
        "@angular/router",
    ],
    &[
        "vitest",
        "@vitest/browser",
        "@vitest/coverage-istanbul",
        "@vitest/coverage-v8",
        "@vitest/ui",
    ],
    &["@typescript-eslint/parser", "@typescript-eslint/eslint-plugin"],
    &["prisma", "@prisma/client"],
    &["@playwright/test", "playwright", "playwright-core"],
    &["@trpc/server", "@trpc/client", "@trpc/next", "@trpc/react-query"],
    &["react-router", "react-router-dom"],
];

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let configured: Vec<&[Glob]> = cx
        .config
        .all_settings(cx.rule.id())
        .filter_map(|it| it.families.as_ref())
        .flatten()
        .map(Vec::as_slice)
        .collect();
    let is_kin = |name: &str| {
        built_in(name).is_some() || configured.iter().any(|family| is_in(family, name))
    };
    let takes_part = cx.participation();
    let members: Vec<Dependency> = (cx.workspace.uses_of(|request| is_kin(&request.name)))
        .filter(|&it| {
            it.field().is_direct() && takes_part(it) && it.installed_by(it.document) == Some(it)
        })
        .filter(|it| it.resolved().request.target() == it.name())
        .collect();
    let by_manifest = members.chunk_by(|a, b| std::ptr::eq(a.document, b.document));
    by_manifest.flat_map(|members| check_manifest(cx, members)).collect()
}

/// Each is compared with the first of its family, so that one stray gives one finding.
fn check_manifest<'w>(cx: &Context<'w>, members: &[Dependency<'w>]) -> Vec<Finding<'w>> {
    let mut ranked = members.to_vec();
    ranked.sort_by_key(|it| built_in(it.name()).map_or(usize::MAX, |(_, rank)| rank));
    let mismatch = |(index, &member): (usize, &Dependency<'w>)| {
        let own = cx
            .option(member, |options| options.families.as_ref())
            .map(Vec::as_slice)
            .unwrap_or_default();
        let are_kin = |a: &str, b: &str| {
            built_in(a).zip(built_in(b)).is_some_and(|(a, b)| a.0 == b.0)
                || own.iter().any(|family| is_in(family, a) && is_in(family, b))
        };
        let head = *ranked[..index].iter().find(|it| are_kin(it.name(), member.name()))?;
        let (ours, theirs) = (member.versions()?, head.versions()?);
        if ours.intersects(&theirs) || ours.is_empty() || theirs.is_empty() {
            return None;
        }
        let (name, other) = (quoted(member.name()), quoted(head.name()));
        let finding = cx
            .report(
                member,
                format!(
                    "{name} is released in lockstep with {other}, but their ranges share no version"
                ),
            )
            .label(ours.describe())
            .note(head.document, head.value_span(), theirs.describe());
        Some(finding.help("give both the same range"))
    };
    ranked.iter().enumerate().filter_map(mismatch).collect()
}

fn is_in(family: &[Glob], name: &str) -> bool {
    Glob::takes(family.iter(), |glob| glob.matches_name(name))
}

/// The family, and the rank within it.
fn built_in(name: &str) -> Option<(usize, usize)> {
    let mut families = FAMILIES.iter().enumerate();
    families.find_map(|(index, family)| Some((index, family.iter().position(|it| *it == name)?)))
}
