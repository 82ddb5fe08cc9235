//! A specifier that works here, but breaks the package when it is published.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::{self, Exposure, links};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::semver::Range;
use crate::specifier::{Form, SiblingTarget, evident_meaning};
use crate::syntax::json;
use crate::workspace::{Dependency, Document, Request};

pub const CHECK: Check =
    Check::Several(&[Check::Verdict(suspects, check), Check::Document(check_script)]);

fn suspects(request: &Request) -> bool {
    let specifier = &request.specifier;
    match specifier.form {
        Form::Workspace(_) | Form::Catalog(_) | Form::Patch(_) => true,
        Form::Plain | Form::Alias(_) => {
            specifier.selector.as_ref().is_some_and(|selector| selector.simpler.is_some())
                || specifier.range().is_some_and(|range| !range.is_strict())
        }
        _ => false,
    }
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if let Form::Workspace(_) | Form::Catalog(_) = dependency.form() {
        return versionless_sibling(cx, dependency);
    }
    if Exposure::of(dependency) != Exposure::Shipped
        || dependency.is_bundled()
        || !resolve::is_installed(dependency)
    {
        return None;
    }
    let Form::Patch(_) = dependency.form() else { return loose_range(cx, dependency) };
    let message = format!(
        "this package is not marked private, but needs {} through `patch:`",
        quoted(dependency.name())
    );
    let finding =
        cx.report(dependency, message).label("published unchanged, which npm and pnpm refuse");
    Some(finding.help("write the range here and put the patch in the root's `resolutions`, or add `\"private\": true`"))
}

fn versionless_sibling<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let needs_version = matches!(resolve::definition(dependency).form(), Form::Workspace(target) if *target != SiblingTarget::Range);
    let is_packed = dependency.document.is_published()
        && (dependency.field().is_direct() || dependency.field().is_public());
    if !needs_version || !is_packed || !manager.lacks(Feature::PacksVersionlessSibling) {
        return None;
    }
    let sibling = links::sibling(dependency)
        .filter(|document| document.is_complete() && document.package.version_span.is_none())?;
    // `private-dependency` reports a private sibling, and a version would not fix that.
    if dependency.is_shipped() && sibling.package.is_private {
        return None;
    }
    let message = format!(
        "this package is not marked private, but {manager} cannot pack it: the sibling {} has no version",
        quoted(dependency.request.target())
    );
    let finding = cx
        .report(dependency, message)
        .label("is replaced with the sibling's version when packing, even in devDependencies")
        .note(sibling, sibling.identity_span(), "no version here");
    Some(
        finding
            .help("give the sibling a version, such as `0.0.0`, or add `\"private\": true` here"),
    )
}

fn loose_range<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let selector = dependency.specifier().selector.as_ref()?;
    let range = dependency.specifier().sound_range()?;
    let written = selector.span.text(dependency.text());
    if written.parse().is_ok_and(|range: Range| range.is_strict()) {
        return None;
    }
    let message = format!(
        "this package is not marked private, but Yarn refuses its range {} for {}",
        quoted(written),
        quoted(dependency.name())
    );
    let finding = cx
        .report(dependency, message)
        .at(dependency.selector_span())
        .label("not a strict range, so Yarn users cannot install this package");
    let simpler = selector.simpler.as_deref().map(str::to_owned);
    let strict = simpler
        .into_iter()
        .chain(evident_meaning(written))
        .find(|text| text.parse().is_ok_and(|other: Range| other.is_strict() && other == *range));
    Some(match strict {
        Some(strict) => finding.help(format!("write {}", quoted(&strict))).fix(Fix::range(
            Safety::Safe,
            dependency,
            &strict,
        )),
        None => finding.help("separate bounds with a space and alternatives with `||`"),
    })
}

/// One finding per package, at the first specifier that its own script would publish unresolved.
fn check_script<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let manager = cx.manager();
    if !document.is_published()
        || !manager.has(Feature::WorkspaceProtocol)
        || !document.source.text.contains("npm publish")
    {
        return Vec::new();
    }
    Vec::from_iter(report_script(cx, document))
}

fn report_script<'w>(cx: &Context<'w>, document: &'w Document) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let dependency = cx.workspace.dependencies_of(document).find(is_unresolved)?;
    let top = json::parse(&document.source.text, |key| key == "scripts").ok()?;
    let script = top
        .get("scripts")?
        .members()
        .iter()
        .find(|member| member.node.as_str().is_some_and(publishes_with_npm))?;
    let message = format!(
        "`npm publish` publishes {} for {} unchanged, which nobody can install",
        quoted(dependency.text()),
        quoted(dependency.name())
    );
    let finding = cx
        .report(dependency, message)
        .label(format!("only {manager} replaces this when it packs"))
        .note(document, script.node.span, "this script publishes with npm");
    Some(finding.help(format!("publish with {manager}, or pack with it and give npm the tarball")))
}

fn is_unresolved(dependency: &Dependency) -> bool {
    dependency.is_shipped() && matches!(dependency.form(), Form::Workspace(_) | Form::Catalog(_))
}

/// Whether a script has npm pack this very folder, and not a tarball or a build.
fn publishes_with_npm(script: &str) -> bool {
    for command in script.split(['&', ';', '|', '(']) {
        match command.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["cd", ..] => return false,
            ["npm", "publish", rest @ ..] => return !rest.iter().any(|word| is_path(word)),
            _ => {}
        }
    }
    false
}

fn is_path(word: &str) -> bool {
    !word.starts_with('-')
        && (word.contains(['.', '/', '$']) || matches!(word, "dist" | "build" | "lib"))
}
