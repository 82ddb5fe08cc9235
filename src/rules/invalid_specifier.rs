//! A specifier that the manager refuses.

use super::kit::{Check, Context, Finding, Fix, Safety, name_the_slip, quoted};
use crate::specifier::{Form, LocalProtocol, evident_meaning};
use crate::workspace::{Dependency, Field, Manager, Request, Tool};

pub const CHECK: Check = Check::Syntax(suspects, check);

fn suspects(request: &Request) -> bool {
    !request.specifier.is_strict_range()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let (reason, help) = match (dependency.field(), dependency.form()) {
        (Field::Engines, _) => return check_engine(cx, dependency),
        (Field::Peer, _) if is_refused_pnpm_peer(cx.manager(), dependency) => (
            "pnpm takes only a strict range, `workspace:` or `catalog:` as a peer",
            "write the range that you support, and install the rest under devDependencies",
        ),
        // Yarn rewrites such a peer instead of failing, which is a misreading.
        (Field::Peer, Form::Invalid(_)) if cx.manager().tool == Tool::YarnBerry => return None,
        (_, Form::Invalid(reason)) => (reason.as_str(), "write a version range, such as `^1.2.3`"),
        (Field::Catalog, Form::Catalog(_))
            if cx.manager().tool == Tool::Pnpm && is_refused_pnpm_entry(dependency) =>
        {
            (
                "an entry cannot refer to a catalog",
                "write the range here; `catalog:` belongs in the packages that use the entry",
            )
        }
        (Field::Catalog, _)
            if cx.manager().tool == Tool::Pnpm && is_refused_pnpm_entry(dependency) =>
        {
            (
                "pnpm takes no `workspace:`, `file:` or `link:` in a catalog",
                "write this specifier in the packages that need it",
            )
        }
        _ => return None,
    };
    let (name, text) = (quoted(dependency.name()), quoted(dependency.text()));
    let message = format!("{} refuses {text} as the specifier of {name}", cx.manager());
    Some(suggest(cx.report(dependency, message).label(reason).help(help), dependency))
}

fn check_engine<'w>(cx: &Context<'w>, engine: Dependency<'w>) -> Option<Finding<'w>> {
    // `"npm": "please-use-yarn"` is meant to match nothing.
    let is_a_notice = ["npm", "yarn", "pnpm", "bun"].contains(&engine.name())
        && engine.text().starts_with(|c: char| c.is_alphabetic() || !c.is_ascii())
        && engine.text() != "latest";
    if is_a_notice {
        return None;
    }
    let message = format!(
        "{} is not a valid range for the engine {}",
        quoted(engine.text()),
        quoted(engine.name())
    );
    let finding =
        cx.report(engine, message).label("engines are read strictly, so no version satisfies this");
    Some(suggest(finding.help("write a range, such as `>=20.0.0`"), engine))
}

fn suggest<'w>(finding: Finding<'w>, dependency: Dependency<'w>) -> Finding<'w> {
    let Some(meant) = evident_meaning(dependency.text()) else {
        let is_bare =
            dependency.field() != Field::Engines && dependency.specifier().protocol().is_none();
        return match name_the_slip(dependency) {
            Some(help) => finding.help(help),
            None if is_bare => finding.advised_by_lockfile(),
            None => finding,
        };
    };
    finding.help(format!("write {}", quoted(&meant))).fix(Fix::specifier(
        Safety::Unsafe,
        dependency,
        &meant,
    ))
}

fn is_refused_pnpm_peer(manager: Manager, peer: Dependency) -> bool {
    if manager.tool != Tool::Pnpm
        || manager.is_before(Tool::Pnpm, (10, 0))
        || peer.is_pnpm_peer_reference()
    {
        return false;
    }
    !peer.text().contains(':') || manager.is_before(Tool::Pnpm, (11, 14))
}

/// pnpm looks at an entry only when something refers to it.
fn is_refused_pnpm_entry(entry: Dependency) -> bool {
    entry.catalog_users().next().is_some()
        && match entry.form() {
            Form::Local(local) => {
                matches!(local.protocol, LocalProtocol::File | LocalProtocol::Link)
            }
            form => matches!(form, Form::Workspace(_) | Form::Catalog(_)),
        }
}
