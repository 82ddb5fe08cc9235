//! A local folder, tarball or patch that is not there.

use crate::files::paths;
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::local;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::explain_typo;
use crate::specifier::{Form, LocalProtocol, SiblingTarget};
use crate::workspace::{Amendment, Dependency, Document, Field, Request};

pub const CHECK: Check =
    Check::Several(&[Check::Verdict(suspects, check), Check::Document(check_patches)]);

fn suspects(request: &Request) -> bool {
    matches!(
        request.specifier.form,
        Form::Local(_) | Form::Patch(_) | Form::Workspace(SiblingTarget::RelativePath(_))
    )
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let (written, _) = local::missing_path(dependency)?;
    let is_link =
        matches!(dependency.form(), Form::Local(local) if local.protocol == LocalProtocol::Link);
    if is_link && dependency.field() == Field::Override && cx.manager().has(Feature::RemovalByLink)
    {
        return None;
    }
    let help = explain_typo(dependency).unwrap_or_else(|| help(dependency, written));
    let message = format!(
        "{} points at {}, which does not exist",
        quoted(dependency.name()),
        dependency.specifier().quote_part(written)
    );
    Some(cx.report(dependency, message).label("does not exist").help(help))
}

fn check_patches<'w>(cx: &Context<'w>, document: &'w Document) -> Vec<Finding<'w>> {
    let mut findings = Vec::new();
    for list in &document.amendments {
        for patch in &list.entries {
            findings.extend(check_patch(cx, document, list.name, patch));
        }
    }
    findings
}

fn check_patch<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    field: &'w str,
    patch: &'w Amendment,
) -> Option<Finding<'w>> {
    let file = patch.file.as_ref()?;
    let path = paths::resolve(document.source.folder(), &*file.text);
    if !local::is_missing(cx.workspace, &path, false) {
        return None;
    }
    let message = format!(
        "the patch for {} is at {}, which does not exist",
        quoted(patch.name()),
        quoted(&file.text)
    );
    let finding = cx
        .report_in(document, file.span, message)
        .concerning(Some(field), Some(patch.name()))
        .detail(&*patch.key.text)
        .label("does not exist, so the install fails")
        .help("correct the path, commit the patch, or remove this entry");
    Some(finding)
}

fn help(dependency: Dependency, written: &str) -> String {
    if written.contains('@') && written.contains(':') {
        return "npm reads this as a folder; for git, write `git+ssh://git@host/path`".to_owned();
    }
    let member = dependency.workspace.siblings_named(dependency.name()).next();
    match member.filter(|document| !std::ptr::eq(*document, dependency.document)) {
        Some(member) => {
            let way = paths::relative(dependency.document.source.folder(), member.source.folder());
            format!(
                "paths are relative to this file's folder, so the member is at {}",
                quoted(&way)
            )
        }
        None => {
            "correct the path, or commit its target; if a build creates it, add it to .gitignore"
                .to_owned()
        }
    }
}
