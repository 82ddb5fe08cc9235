//! `workspace:` with no member behind it.

use crate::rules::common::{
    Check, Context, Finding, misspelled_setting, outside_workspace, quoted,
};
use crate::specifier::{Form, SiblingTarget};
use crate::workspace::{Dependency, Request, Suggestion, Workspace};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Workspace(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Form::Workspace(target) = dependency.form() else { return None };
    if dependency.sibling().is_some()
        || dependency.links_any_folder()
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
                "no member of the workspace is in the folder {}",
                dependency.specifier().quote_part(path)
            ),
            "correct the path, or write `workspace:*`".to_owned(),
        ),
        _ => (
            format!("no member of the workspace is named {}", quoted(wanted)),
            help(cx.workspace, wanted),
        ),
    };
    let finding =
        cx.report(dependency, message).label("`workspace:` never falls back to the registry");
    Some(cx.refusal(finding.help(help)))
}

fn help(workspace: &Workspace, wanted: &str) -> String {
    if let Some(typo) = misspelled_setting(workspace, &["packages", "workspaces", "workspace"]) {
        return typo;
    }
    match workspace.suggest_sibling(wanted) {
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
                format!("it is in {}: declare a workspace with that as a member", quoted(folder))
            }
        },
        None if workspace.settings.is_declared => {
            "add its folder to the workspace, or write a registry range".into()
        }
        None => "declare a workspace that holds both packages, or write a range".into(),
    }
}

/// The place to add a member to, as the end of a sentence.
fn member_list(workspace: &Workspace) -> Option<String> {
    let files = || {
        workspace
            .root_documents()
            .iter()
            .filter(|document| document.source.file_name() != "lerna.json")
    };
    let pnpm = files().find(|document| document.source.file_name() == "pnpm-workspace.yaml");
    match (files().rfind(|document| document.member_list.is_some()), pnpm) {
        (Some(list), _) if pnpm.is_none() || !list.is_manifest() => {
            Some(format!("the members in {}", list.source.name))
        }
        _ => pnpm.map(|file| format!("`packages` in {}", file.source.name)),
    }
}
