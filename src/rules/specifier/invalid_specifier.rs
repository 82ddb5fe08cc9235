//! A specifier that the manager refuses.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::catalogs;
use crate::rules::api::{Check, Context, Finding, Fix, Safety, is_beyond_imports};
use crate::rules::common::explain_typo;
use crate::specifier::{Form, LocalProtocol, evident_meaning};
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Syntax(suspects, check);

fn suspects(request: &Request) -> bool {
    !request.specifier.is_strict_range()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let (reason, help) = match (dependency.field(), dependency.form()) {
        (Field::Engines, _) => return check_engine(cx, dependency),
        (Field::Peer, _) if is_refused_peer(dependency) => (
            "a peer must be a strict range, `workspace:` or `catalog:`",
            "write the range that you support, and put this specifier in devDependencies",
        ),
        // This manager rewrites an invalid peer instead of refusing it, which `misread-range`
        // reports.
        (Field::Peer, Form::Invalid(_)) if manager.has(Feature::RewritesOddPeers) => return None,
        (_, Form::Invalid(reason)) => {
            (reason.as_str(), "write a version range: `^` followed by the version that you use")
        }
        (_, Form::Alias(_))
            if dependency.is_import()
                && is_beyond_imports(dependency.text())
                && !manager.has(Feature::ComparatorsInImports) =>
        {
            let finding = cx.report(
                dependency,
                format!("Deno refuses {} in `imports`", quoted(dependency.text())),
            );
            let finding =
                finding.at(dependency.selector_span()).label("a comparison, or several ranges");
            return Some(cx.refusal(finding.help("write one version, with or without `^` or `~`")));
        }
        (Field::Catalog, Form::Catalog(_)) if is_refused_entry(dependency) => (
            "an entry cannot refer to a catalog",
            "write the range here; `catalog:` belongs in the packages that use the entry",
        ),
        (Field::Catalog, _) if is_refused_entry(dependency) => (
            "this release does not allow this protocol in a catalog",
            "write this specifier in the packages that need it, or upgrade",
        ),
        _ => return None,
    };
    let name = quoted(dependency.name());
    let text = quoted(dependency.text());
    let is_npms_verdict = matches!(dependency.form(), Form::Invalid(_))
        && dependency.specifier().protocol().is_none()
        && manager.lacks(Feature::NpmRangeParser);
    let message = if is_npms_verdict {
        format!(
            "npm refuses {text} as the specifier of {name}, and {manager} may refuse or misread it"
        )
    } else {
        format!("{manager} refuses {text} as the specifier of {name}")
    };
    Some(cx.refusal(suggest(cx.report(dependency, message).label(reason).help(help), dependency)))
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
        return match explain_typo(dependency) {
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

fn is_refused_peer(peer: Dependency) -> bool {
    let manager = peer.workspace.manager;
    let feature =
        if peer.text().contains(':') { Feature::ProtocolAsPeer } else { Feature::TagAsPeer };
    !peer.is_peer_reference() && !manager.has_by_default(feature)
}

/// An entry is looked at only when something refers to it.
fn is_refused_entry(entry: Dependency) -> bool {
    let feature = match entry.form() {
        Form::Local(local)
            if matches!(local.protocol, LocalProtocol::File | LocalProtocol::Link) =>
        {
            Feature::PathInCatalog
        }
        Form::Workspace(_) => Feature::WorkspaceInCatalog,
        Form::Catalog(_) => Feature::CatalogInCatalog,
        _ => return false,
    };
    entry.workspace.manager.lacks(feature) && catalogs::users(entry).next().is_some()
}
