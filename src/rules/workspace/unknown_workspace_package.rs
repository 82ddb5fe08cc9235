//! `workspace:` without a matching member.

use crate::discover::Suggestion;
use crate::manager::files::{LERNA_JSON, PNPM_WORKSPACE};
use crate::phrase::quoted;
use crate::resolve::{links, local};
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{misspelled_setting, outside_workspace};
use crate::specifier::{Form, SiblingTarget};
use crate::workspace::{Dependency, Request, Workspace};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Workspace(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Form::Workspace(target) = dependency.form() else { return None };
    if links::sibling(dependency).is_some()
        || local::links_any_folder(dependency)
        || !cx.workspace.knows_all_members
    {
        return None;
    }
    if let Some(outside) = outside_workspace(cx, dependency) {
        return Some(outside);
    }
    let wanted = dependency.request.target();
    let (message, help) = match target {
        SiblingTarget::RelativePath(path) | SiblingTarget::RootPath(path) => (
            format!(
                "there is no workspace member in the folder {}",
                dependency.specifier().quote_part(path)
            ),
            "correct the path, or write `workspace:*`".to_owned(),
        ),
        _ => (format!("there is no workspace member named {}", quoted(wanted)), help(cx, wanted)),
    };
    let finding =
        cx.report(dependency, message).label("`workspace:` never falls back to the registry");
    Some(cx.refusal(finding.help(help)))
}

fn help(cx: &Context, wanted: &str) -> String {
    let workspace = cx.workspace;
    if let Some(typo) = misspelled_setting(workspace, &["packages", "workspaces", "workspace"]) {
        return typo;
    }
    match cx.suggest_sibling(wanted) {
        _ if workspace.siblings_named(wanted).any(|document| workspace.is_unlisted(document)) => {
            format!(
                "only lerna.json lists it: add its folder to the members that {} reads",
                workspace.manager
            )
        }
        Some(Suggestion::Misspelled(meant)) => format!("did you mean {}?", quoted(meant)),
        Some(Suggestion::Unlisted(folder)) => match member_list(workspace) {
            Some(list) => format!("it is in {}: add that to {list}", quoted(folder)),
            None => {
                format!(
                    "it is in {}: declare a workspace that includes that folder",
                    quoted(folder)
                )
            }
        },
        None if workspace.settings.is_declared => {
            "add its folder to the workspace, or write a registry range".into()
        }
        None => "declare a workspace that includes both packages, or write a range".into(),
    }
}

/// The place to add a member to, as the end of a sentence.
fn member_list(workspace: &Workspace) -> Option<String> {
    let mut files = workspace
        .root_documents()
        .iter()
        .filter(|document| document.source.file_name() != LERNA_JSON);
    let pnpm = files.clone().find(|document| document.source.file_name() == PNPM_WORKSPACE);
    match (files.rfind(|document| document.member_list.is_some()), pnpm) {
        (Some(list), _) if pnpm.is_none() || !list.is_manifest() => {
            Some(format!("the members in {}", list.source.name))
        }
        _ => pnpm.map(|file| format!("`packages` in {}", file.source.name)),
    }
}
