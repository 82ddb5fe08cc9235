//! A kind of specifier that the project's manager cannot install.

use crate::config::Severity;
use crate::manager::Feature;
use crate::phrase::{nearest, quoted};
use crate::resolve::{self, catalogs, links};
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::{Form, LocalProtocol, Registry, SiblingTarget};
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
            "{manager} does not support {what}, and gets by only because it never resolves {name} here"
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

/// A protocol that the manager has to be taught, in a project that does not teach it.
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
    use Feature::*;

    let manager = dependency.workspace.manager;
    let settings = &dependency.workspace.settings;
    let star = "write `workspace:*`";
    let file = "write `file:` instead";
    let full_url = "write the full `git+https://` URL";
    let mut needs: Vec<Need> = Vec::new();
    let mut need =
        |applies: bool, feature: Feature, what: Option<&'static str>, help: &'static str| {
            needs.extend(applies.then_some((feature, what, help)));
        };
    match dependency.form() {
        Form::Workspace(target) => {
            let is_from_root =
                manager.has(WorkspacePathFromRoot) && links::sibling(dependency).is_some();
            need(
                true,
                WorkspaceProtocol,
                None,
                "write a plain range that the sibling's version satisfies; it is then linked",
            );
            need(*target == SiblingTarget::Bare, BareWorkspace, Some("a bare `workspace:`"), star);
            need(
                dependency.specifier().package.is_some(),
                WorkspaceAlias,
                Some("`workspace:name@range`"),
                "write the sibling's folder from the root: `workspace:packages/name`",
            );
            need(
                matches!(target, SiblingTarget::RelativePath(_)) && !is_from_root,
                WorkspacePathFromPackage,
                Some("a path from the package after `workspace:`"),
                star,
            );
            need(
                matches!(target, SiblingTarget::RootPath(path) if path.contains('/')),
                WorkspacePathFromRoot,
                Some("a path from the root after `workspace:`"),
                star,
            );
        }
        Form::Catalog(_) => {
            need(!settings.has_yarn_plugins(), Catalogs, None, "write the range itself")
        }
        Form::Alias(Registry::Jsr) => need(
            true,
            JsrProtocol,
            None,
            "write `npm:@jsr/scope__name@range`, with JSR's registry set for the @jsr scope",
        ),
        Form::Local(local) => {
            // Where only some releases take a path, the others take the name of a global link.
            let is_path =
                manager.releases_with(LinkProtocol).is_none() || local.path.starts_with(['.', '/']);
            need(local.protocol == LocalProtocol::Link && is_path, LinkProtocol, None, file);
            need(local.protocol == LocalProtocol::Portal, PortalProtocol, None, file);
            need(
                local.protocol == LocalProtocol::Bare,
                BarePath,
                Some("a bare path"),
                "put `file:` before it",
            );
            need(local.is_tarball(), Tarballs, Some("tarballs"), "unpack it into a folder");
        }
        Form::Patch(_) => need(
            true,
            PatchProtocol,
            None,
            "write the range itself, and apply the patch with `patchedDependencies` or patch-package",
        ),
        Form::Url => need(true, Tarballs, Some("URLs"), "depend on a registry release"),
        Form::Git(git) => {
            let written = protocol(dependency);
            need(true, Git, Some("git sources"), "depend on a registry release");
            need(written == "gitlab" || written == "bitbucket", GitlabShorthand, None, full_url);
            need(written == "gist", GistShorthand, None, full_url);
            need(written == "sourcehut", SourcehutShorthand, None, full_url);
            need(written == "ssh" && !git.is_hosted, GitOnAnyHost, None, "write `git+ssh://`");
        }
        Form::Other | Form::Alias(Registry::Named) => need(true, AddedProtocols, None, OTHERWISE),
        Form::Plain | Form::Alias(Registry::Npm) | Form::Invalid(_) => {}
    }
    needs
}
