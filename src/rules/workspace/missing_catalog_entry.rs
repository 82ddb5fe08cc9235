//! `catalog:` without a matching catalog entry.

use crate::phrase::{nearest, quoted};
use crate::resolve::catalogs;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::{misspelled_setting, outside_workspace};
use crate::specifier::Form;
use crate::workspace::{Dependency, Document, Request, Section};

pub const CHECK: Check = Check::Verdict(suspects, check);

const LABEL: &str = "cannot be resolved, so the install fails";

/// Each missing entry is compared with at most this many others.
const MAX_COMPARED: usize = 500;

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Catalog(_))
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let Form::Catalog(wanted) = dependency.form() else { return None };
    let workspace = cx.workspace;
    // A plugin may keep catalogs somewhere of its own.
    let is_plugins = workspace.settings.has_yarn_plugins() && !workspace.has_catalogs();
    if catalogs::entry(dependency).is_some()
        || is_plugins
        || workspace.settings.has_hooks()
        || !workspace.root_documents().iter().all(Document::is_complete)
    {
        return None;
    }
    if let Some(outside) = outside_workspace(cx, dependency) {
        return Some(outside);
    }
    let name = quoted(dependency.name());
    let title = if wanted.is_empty() {
        "default catalog".to_owned()
    } else {
        format!("catalog {}", quoted(wanted))
    };
    let catalog = catalogs::named(workspace, wanted, dependency.document).next();
    let default = catalogs::named(workspace, "", dependency.document).next();
    if let Some(reason) = default.and_then(|(_, section)| section.unread_because.as_ref()) {
        let finding =
            cx.report(dependency, format!("there is no {title} to resolve {name} from: {reason}"));
        return Some(cx.refusal(
            finding.label(LABEL).help("add `\"workspaces\": []`, or write the range here"),
        ));
    }
    let help = match catalogs::offers(dependency).find_map(|offer| offer.section().catalog_name()) {
        Some(other) => {
            format!("another catalog has it: write {}", quoted(&format!("catalog:{other}")))
        }
        None => match catalog.and_then(|(holder, section)| misspelled(dependency, holder, section))
        {
            Some(key) => {
                format!("it has {}, which nothing uses: is one of the two misspelled?", quoted(key))
            }
            None => misspelled_setting(workspace, &["catalog", "catalogs"]).unwrap_or_else(|| {
                format!(
                    "add {name} to the {title} in {}, or write a range here",
                    cx.manager().catalog_file()
                )
            }),
        },
    };
    let finding = match catalog {
        Some((holder, section)) => cx
            .report(dependency, format!("the {title} has no entry for {name}"))
            .note(holder, section.key, "this catalog"),
        None => cx.report(dependency, format!("there is no {title} to resolve {name} from")),
    };
    Some(cx.refusal(finding.label(LABEL).help(help)))
}

fn misspelled<'w>(
    dependency: Dependency<'w>,
    holder: &'w Document,
    catalog: &Section,
) -> Option<&'w str> {
    let entries = dependency.workspace.dependencies_in(holder, catalog).take(MAX_COMPARED);
    let unused = entries.filter(|entry| catalogs::users(*entry).next().is_none());
    nearest(dependency.name(), unused.map(Dependency::name))
}
