//! `workspace:` with no member behind it.

use super::kit::{Check, Context, Finding, quoted};
use crate::specifier::Form;
use crate::specifier::SiblingTarget;
use crate::workspace::{Dependency, Request, Workspace};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Workspace(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Form::Workspace(target) = dependency.form() else { return None };
    if dependency.sibling().is_some() || !cx.workspace.knows_all_members {
        return None;
    }
    let wanted = dependency.request.target();
    let (message, help) = match target {
        SiblingTarget::RelativePath(path) | SiblingTarget::RootPath(path) => (
            format!("no member of the workspace is in the folder {}", quoted(path)),
            "correct the path, or write `workspace:*`".to_owned(),
        ),
        _ => (
            format!("no member of the workspace is named {}", quoted(wanted)),
            help(cx.workspace, wanted),
        ),
    };
    Some(
        cx.report(dependency, message)
            .label("`workspace:` never falls back to the registry")
            .help(help),
    )
}

fn help(workspace: &Workspace, wanted: &str) -> String {
    match workspace.suggest_sibling(wanted) {
        Some(meant) => format!("did you mean {}?", quoted(meant)),
        None if workspace.settings.is_declared => {
            "add its folder to the workspace, or write a registry range".into()
        }
        None => "declare a workspace that holds both packages, or write a range".into(),
    }
}
