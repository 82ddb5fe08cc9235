//! A kind of specifier that the project's manager cannot install.

use crate::config::Severity;
use crate::manager::Feature;
use crate::phrase::{nearest, quoted};
use crate::resolve::{self, catalogs, links};
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::{Form, Local, LocalProtocol, Registry, SiblingTarget};
use crate::syntax::secret_spans;
use crate::workspace::{Dependency, Field, Request, Role};

pub const CHECK: Check = Check::Verdict(suspects, check);

/// What an unknown protocol may be a typo of.
const COMMON: [&str; 6] = ["catalog", "github", "patch", "portal", "workspace", "file"];

/// A feature that a specifier needs, what to call that if not by its protocol, and what to write
/// instead.
type Need = (Feature, Option<&'static str>, &'static str);

fn suspects(request: &Request) -> bool {
    !matches!(request.specifier.form, Form::Plain)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let Some((feature, what, help)) =
        needs(dependency).into_iter().find(|(feature, ..)| manager.lacks(*feature))
    else {
        return check_unknown(cx, dependency);
    };
    let name = quoted(dependency.name());
    let (what, help) = match (what, manager.releases_with(feature)) {
        _ if is_login(dependency) => {
            ("an address with no protocol".to_owned(), "write `git+ssh://git@host/path`".to_owned())
        }
        (what, releases) => {
            let what =
                what.map_or_else(|| quoted(&format!("{}:", protocol(dependency))), str::to_owned);
            match releases {
                Some(releases) => (
                    format!("{what} at this version"),
                    format!("use {manager} `{releases}`, or {help}"),
                ),
                None => (what, help.to_owned()),
            }
        }
    };
    if is_never_resolved(dependency) {
        let message = format!(
            "{manager} does not support {what}; the install works only because it \
             never resolves {name} here"
        );
        return Some(
            cx.report(dependency, message).label("fails anywhere else").help(help).advisory(),
        );
    }
    let message = format!("{manager} cannot install {name}: it does not support {what}");
    Some(
        cx.refusal(
            cx.report(dependency, message).label(format!("unknown to {manager}")).help(help),
        ),
    )
}

/// A protocol that needs a plugin or a setting, in a project that has neither.
fn check_unknown<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let settings = &cx.workspace.settings;
    let written = protocol(dependency);
    let is_unknown = match (dependency.form(), written.as_str()) {
        (Form::Other, "exec") => manager.lacks(Feature::ExecProtocol),
        (Form::Other, "runtime") => manager.lacks(Feature::RuntimeProtocol),
        (Form::Other, _) => true,
        (form, _) => {
            matches!(form, Form::Alias(Registry::Named)) && manager.lacks(Feature::NamedRegistries)
        }
    };
    if !is_unknown
        || !manager.has(Feature::AddedProtocols)
        || settings.has_yarn_plugins()
        || settings.has_hooks()
        || !resolve::is_installed(dependency)
    {
        return None;
    }
    let what = if is_login(dependency) {
        "its address".to_owned()
    } else {
        quoted(&format!("{written}:"))
    };
    let meant = nearest(&written, COMMON)
        .filter(|known| *known != written && known.len().abs_diff(written.len()) <= 1);
    // A registry's prefix may be set outside the repository.
    let may_be_global = meant.is_none() && !manager.lacks(Feature::NamedRegistries);
    let help = match meant {
        Some(meant) => format!("did you mean `{meant}:`?"),
        None if may_be_global => {
            "if it names a registry, declare that under `namedRegistries` in pnpm-workspace.yaml"
                .to_owned()
        }
        None => OTHERWISE.to_owned(),
    };
    let message = format!(
        "{manager} cannot install {}: nothing in this project defines {what}",
        quoted(dependency.name())
    );
    let finding = cx
        .refusal(cx.report(dependency, message).label(format!("unknown to {manager}")).help(help));
    let is_certain = !may_be_global
        && (dependency.field().is_direct() || catalogs::users(dependency).next().is_some());
    Some(if is_certain { finding } else { finding.at_most(Severity::Warning) })
}

fn protocol(dependency: Dependency) -> String {
    dependency.specifier().protocol().unwrap_or_default().to_ascii_lowercase()
}

/// In `user:password@host:path`, what reads as a protocol is the start of the login.
fn is_login(dependency: Dependency) -> bool {
    secret_spans(dependency.text()).first().is_some_and(|secret| secret.start() == 0)
}

fn is_never_resolved(dependency: Dependency) -> bool {
    let manager = dependency.workspace.manager;
    let is_root_link = dependency.document.role == Role::Root
        && dependency.request.names_sibling()
        && dependency.field() != Field::Override;
    !dependency.is_shipped()
        && ((is_root_link && manager.has(Feature::RootLinksAnyRange))
            || (dependency.field() == Field::Peer && manager.lacks(Feature::ResolvesPeers)))
}

const OTHERWISE: &str = "write a range, or an `npm:`, `file:` or git specifier";

/// The features that a specifier needs of its manager, the more general first.
fn needs(dependency: Dependency) -> Vec<Need> {
    let need = match dependency.form() {
        Form::Workspace(target) => return workspace_needs(dependency, target),
        Form::Local(local) => return local_needs(dependency, local),
        Form::Git(git) => return git_needs(&protocol(dependency), git.is_hosted),
        Form::Catalog(_) if dependency.workspace.settings.has_yarn_plugins() => return Vec::new(),
        Form::Catalog(_) => (Feature::Catalogs, None, "write the range itself"),
        Form::Alias(Registry::Jsr) => (
            Feature::JsrProtocol,
            None,
            "write `npm:@jsr/scope__name@range`, with JSR's registry set for the @jsr scope",
        ),
        Form::Patch(_) => (
            Feature::PatchProtocol,
            None,
            "write the range itself, and apply the patch with `patchedDependencies` or patch-package",
        ),
        Form::Url => (Feature::Tarballs, Some("URLs"), "depend on a registry release"),
        Form::Other | Form::Alias(Registry::Named) => (Feature::AddedProtocols, None, OTHERWISE),
        Form::Plain | Form::Alias(Registry::Npm) | Form::Invalid(_) => return Vec::new(),
    };
    vec![need]
}

fn workspace_needs(dependency: Dependency, target: &SiblingTarget) -> Vec<Need> {
    let star = "write `workspace:*`";
    let help = "write a plain range that the sibling's version satisfies; it is then linked";
    let mut needs = vec![(Feature::WorkspaceProtocol, None, help)];
    if *target == SiblingTarget::Bare {
        needs.push((Feature::BareWorkspace, Some("a bare `workspace:`"), star));
    }
    if dependency.specifier().package.is_some() {
        let help = "write the sibling's folder from the root: `workspace:packages/name`";
        needs.push((Feature::WorkspaceAlias, Some("`workspace:name@range`"), help));
    }
    let is_from_root = dependency.workspace.manager.has(Feature::WorkspacePathFromRoot)
        && links::sibling(dependency).is_some();
    match target {
        SiblingTarget::RelativePath(_) if !is_from_root => {
            let what = "a path from the package after `workspace:`";
            needs.push((Feature::WorkspacePathFromPackage, Some(what), star));
        }
        SiblingTarget::RootPath(path) if path.contains('/') => {
            let what = "a path from the root after `workspace:`";
            needs.push((Feature::WorkspacePathFromRoot, Some(what), star));
        }
        _ => {}
    }
    needs
}

fn local_needs(dependency: Dependency, local: &Local) -> Vec<Need> {
    let file = "write `file:` instead";
    // If only some releases read this as a path, the others read it as the name of a global link.
    let is_path = dependency.workspace.manager.releases_with(Feature::LinkProtocol).is_none()
        || local.path.starts_with(['.', '/']);
    let mut needs = Vec::new();
    match local.protocol {
        LocalProtocol::Link if is_path => needs.push((Feature::LinkProtocol, None, file)),
        LocalProtocol::Portal => needs.push((Feature::PortalProtocol, None, file)),
        LocalProtocol::Bare => {
            needs.push((Feature::BarePath, Some("a bare path"), "put `file:` before it"))
        }
        _ => {}
    }
    if local.is_tarball() {
        needs.push((Feature::Tarballs, Some("tarballs"), "unpack it into a folder"));
    }
    needs
}

fn git_needs(protocol: &str, is_hosted: bool) -> Vec<Need> {
    let full_url = "write the full `git+https://` URL";
    let mut needs = vec![(Feature::Git, Some("git sources"), "depend on a registry release")];
    match protocol {
        "gitlab" | "bitbucket" => needs.push((Feature::GitlabShorthand, None, full_url)),
        "gist" => needs.push((Feature::GistShorthand, None, full_url)),
        "sourcehut" => needs.push((Feature::SourcehutShorthand, None, full_url)),
        "ssh" if !is_hosted => needs.push((Feature::GitOnAnyHost, None, "write `git+ssh://`")),
        _ => {}
    }
    needs
}
