//! A kind of specifier that the project's manager cannot install.

use super::kit::{Check, Context, Finding, quoted};
use crate::specifier::{Form, LocalProtocol, Registry, SiblingTarget};
use crate::syntax::secret_spans;
use crate::workspace::{Dependency, Field, Request, Role, Tool};

pub const CHECK: Check = Check::Verdict(suspects, check);

fn suspects(request: &Request) -> bool {
    !matches!(request.specifier.form, Form::Plain)
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let (what, help) = refusal(cx, dependency)?;
    let (manager, name) = (cx.manager(), quoted(dependency.name()));
    if is_never_resolved(cx.manager().tool, dependency) {
        let message = format!(
            "{manager} does not support {what}, and gets by only because it never resolves {name} here"
        );
        return Some(
            cx.report(dependency, message).label("fails anywhere else").help(help).advisory(),
        );
    }
    let message = format!("{manager} cannot install {name}: it does not support {what}");
    Some(cx.report(dependency, message).label(format!("unknown to {manager}")).help(help))
}

/// npm links a member for the root whatever the root asks for, and Yarn 1 installs no peers.
fn is_never_resolved(tool: Tool, dependency: Dependency) -> bool {
    let is_root_link = dependency.document.role == Role::Root
        && dependency.request.names_sibling()
        && dependency.field() != Field::Override;
    let is_peer = dependency.field() == Field::Peer;
    !dependency.is_shipped()
        && ((tool == Tool::Npm && is_root_link) || (tool == Tool::YarnClassic && is_peer))
}

/// What the manager lacks, and what to write instead.
fn refusal(cx: &Context, dependency: Dependency) -> Option<(String, &'static str)> {
    use Tool::{Bun, Deno, Npm, Pnpm, Unknown, YarnBerry, YarnClassic};

    let manager = cx.manager();
    let written = dependency.specifier().protocol().unwrap_or_default().to_ascii_lowercase();
    // In `user:password@host:path`, what reads as a protocol is the start of the login.
    let is_login =
        secret_spans(dependency.text()).first().is_some_and(|secret| secret.start() == 0);
    let protocol = |help: &'static str| match is_login {
        true => Some(("an address with no protocol".to_owned(), "write `git+ssh://git@host/path`")),
        false => Some((quoted(&format!("{written}:")), help)),
    };
    let until = |release: &str| {
        Some((
            format!("`{written}:` before version {release}"),
            "upgrade it, or write the range out",
        ))
    };
    let form = |what: &str, help: &'static str| Some((what.to_owned(), help));
    match (dependency.form(), manager.tool) {
        (_, Unknown) => None,
        (Form::Workspace(_), Npm | YarnClassic) => {
            protocol("write a plain range that the sibling's version satisfies; it is then linked")
        }
        (Form::Workspace(SiblingTarget::Bare), _) if manager.is_before(Pnpm, (10, 29)) => {
            form("a bare `workspace:` before version 10.29", "write `workspace:*`")
        }
        (Form::Workspace(_), YarnBerry) if dependency.specifier().package.is_some() => form(
            "`workspace:name@range`",
            "write the sibling's folder from the root: `workspace:packages/name`",
        ),
        (Form::Workspace(SiblingTarget::RelativePath(_)), YarnBerry | Deno)
            if manager.tool == Deno || dependency.sibling().is_none() =>
        {
            form("a path from the package after `workspace:`", "write `workspace:*`")
        }
        (Form::Workspace(SiblingTarget::RootPath(path)), Pnpm | Deno) if path.contains('/') => {
            form("a path from the root after `workspace:`", "write `workspace:*`")
        }
        (Form::Catalog(_), Npm | YarnClassic) => protocol("write the range itself"),
        (Form::Catalog(_), _) if manager.is_before(Pnpm, (9, 5)) => until("9.5"),
        (Form::Catalog(_), _)
            if manager.is_before(YarnBerry, (4, 10)) && !cx.workspace.settings.has_yarn_plugins =>
        {
            until("4.10")
        }
        (Form::Alias(Registry::Jsr), Npm | YarnClassic | Bun) => protocol(
            "write `npm:@jsr/scope__name@range`, with JSR's registry set for the @jsr scope",
        ),
        (Form::Alias(Registry::Jsr), _) if manager.is_before(Pnpm, (10, 9)) => until("10.9"),
        (Form::Local(local), tool) => match (local.protocol, tool) {
            (LocalProtocol::Link, Npm | Deno) => protocol("write `file:` instead"),
            (LocalProtocol::Portal, _) if tool != YarnBerry => protocol("write `file:` instead"),
            (LocalProtocol::Bare, Deno) => form("a bare path", "put `file:` before it"),
            (_, Deno) if local.is_tarball() => form("tarballs", "unpack it into a folder"),
            _ => None,
        },
        (Form::Patch(_), tool) if tool != YarnBerry => protocol(
            "write the range itself, and apply the patch with `patchedDependencies` or patch-package",
        ),
        (Form::Git(_) | Form::Url, Deno) => {
            form("git sources or URLs", "depend on a registry release")
        }
        (Form::Git(git), tool) => match (written.as_str(), tool) {
            ("gitlab" | "bitbucket", YarnBerry)
            | ("gist", YarnBerry | Pnpm)
            | ("sourcehut", YarnBerry | Pnpm | YarnClassic) => {
                protocol("write the full `git+https://` URL")
            }
            ("ssh", Npm) if !git.is_hosted => protocol("write `git+ssh://`"),
            _ => None,
        },
        // Plugins and named registries add protocols to the other two.
        (Form::Other | Form::Alias(Registry::Named), Npm | YarnClassic | Bun | Deno) => {
            protocol("write a range, or an `npm:`, `file:` or git specifier")
        }
        _ => None,
    }
}
