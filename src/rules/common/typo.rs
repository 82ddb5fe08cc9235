//! The mistakes behind findings, so that the help names the cause and not the symptom.

use crate::phrase::quoted;
use crate::rules::api::{Context, Finding};
use crate::semver::Range;
use crate::specifier::{name_fault, split_name};
use crate::workspace::{Dependency, Workspace};

/// What to say if the specifier is a well-known typo.
pub fn explain_typo(dependency: Dependency) -> Option<String> {
    let text = dependency.text().trim();
    let (cause, meant) = protocol_without_colon(text)
        .or_else(|| command_line_spelling(text, dependency.name()))
        .or_else(|| address_without_protocol(text))?;
    Some(format!("{cause}: write {}", quoted(&meant)))
}

/// Recognises `workspace*` and `catalog`, and gives the cause and the intended text.
fn protocol_without_colon(text: &str) -> Option<(&'static str, String)> {
    let (protocol, rest) = ["workspace", "catalog"]
        .into_iter()
        .find_map(|known| Some((known, text.strip_prefix(known)?)))?;
    let meant = match rest.trim_start_matches([';', ' ', '@']) {
        "" if protocol == "workspace" => "*",
        rest if matches!(rest, "" | "^" | "~") || is_range(rest) => rest,
        _ => return None,
    };
    Some(("the colon is missing", format!("{protocol}:{meant}")))
}

/// `lodash@^4`, as `npm install` accepts it, and `npm:^4`.
fn command_line_spelling(text: &str, own_name: &str) -> Option<(&'static str, String)> {
    if let Some(range) = text.strip_prefix("npm:").filter(|rest| is_range(rest)) {
        return Some(("`npm:` must be followed by a package name here", range.to_owned()));
    }
    let (name, range) = split_name(text);
    let range = range.filter(|range| is_range(range) && name_fault(name).is_none())?;
    Some(if name == own_name {
        ("the package name belongs only in the key", range.to_owned())
    } else {
        ("an alias starts with `npm:`", format!("npm:{text}"))
    })
}

/// Recognises `github.com/user/repo`, and gives the cause and the intended text.
fn address_without_protocol(text: &str) -> Option<(&'static str, String)> {
    let (host, _) = text.split_once('/')?;
    let is_host = [".com", ".org"].iter().any(|ending| host.ends_with(ending));
    (is_host && !host.contains([':', '@']) && !host.starts_with('.'))
        .then(|| ("without a protocol, this is read as a folder", format!("git+https://{text}")))
}

fn is_range(text: &str) -> bool {
    !text.is_empty() && text.parse().is_ok_and(|range: Range| range.is_strict())
}

/// The finding for a `workspace:` or `catalog:` in a package that is within a workspace but is not a
/// member.
pub fn outside_workspace<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let declaration = cx.workspace.nesting.outer_declaration.as_ref()?;
    let protocol = dependency.specifier().protocol()?;
    let message =
        format!("this package is not a workspace member, so `{protocol}:` cannot be resolved");
    let help = format!(
        "add its folder to the members in {declaration}; \
         if it is a fixture that is never installed here, put it under `exclude`"
    );
    Some(cx.report(dependency, message).label("works only in a workspace member").help(help))
}

/// What to say if the workspace file's name, or one of these settings, is misspelled.
pub fn misspelled_setting(workspace: &Workspace, settings: &[&str]) -> Option<String> {
    let mut typos = workspace.root_documents().iter().flat_map(|document| &document.misspellings);
    let typo = typos
        .find(|misspelling| misspelling.key.is_none() || settings.contains(&misspelling.meant))?;
    Some(format!("{} is never read: rename it to {}", quoted(&typo.written), quoted(typo.meant)))
}
