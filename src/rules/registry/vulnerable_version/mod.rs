//! A locked package, at any depth, that has a security advisory.

mod help;
mod remedy;

use serde::Deserialize;

use self::remedy::Search;
use crate::config::{RuleOptions, Subject, joined};
use crate::lockfile::PackageId;
use crate::phrase::{counted, listed, quoted};
use crate::registry::{Advisory, Answers};
use crate::resolve::tree::Tree;
use crate::rules::api::{Check, Context, Finding};
use crate::rules::common::TreeReporter;

pub const CHECK: Check = Check::Workspace(check);

const ID: &str = "vulnerable-version";

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// The ids of advisories to accept, such as GHSA-xxxx-xxxx-xxxx.
    ignore: Option<Vec<String>>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["ignore"];

    fn followed_by(self, later: Self) -> Self {
        Self { ignore: joined(self.ignore, later.ignore, |first, second| [first, second].concat()) }
    }
}

/// Whether this rule's options, or the manager's own settings, accept the advisory.
pub fn is_accepted(cx: &Context, subject: Subject, advisory: &Advisory) -> bool {
    let options = cx.config.options::<Options>(ID, &[subject]);
    let of_config = options.flat_map(|options| options.ignore.iter().flatten()).map(String::as_str);
    let of_manager = cx.workspace.settings.exemptions.advisories.iter().map(|id| &**id);
    of_config.chain(of_manager).any(|id| advisory.has_id(id))
}

/// The fact that this rule and `vulnerable-range` may both report.
pub fn fact(title: &str) -> String {
    format!("vulnerable {title}")
}

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    let Some(answers) = cx.answers else {
        return Vec::new();
    };
    let mut findings = Vec::new();
    for tree in Tree::all(cx.workspace) {
        let reporter = TreeReporter::new(cx, &tree);
        for mut copies in
            tree.lockfile.versions().into_values().flat_map(|versions| versions.into_values())
        {
            copies.retain(|&id| answers.locked.is_affected(tree.package(id)));
            findings.extend(report(cx, answers, &tree, &reporter, &copies));
        }
    }
    findings
}

/// `copies` have one name and version.
fn report<'w>(
    cx: &Context<'w>,
    answers: &'w Answers,
    tree: &Tree<'w>,
    reporter: &TreeReporter<'_, 'w>,
    copies: &[PackageId],
) -> Option<Finding<'w>> {
    let package = tree.package(*copies.first()?);
    let subject = reporter.subject(copies);
    let mut advisories = answers.locked.of(package)?;
    advisories.retain(|advisory| !is_accepted(cx, subject, advisory));
    let worst = advisories.first()?;
    let predicate = format!("has a security advisory: \"{}\" ({})", worst.title, worst.severity);
    let mut finding = reporter.report(copies, &predicate);
    for advisory in &advisories {
        finding = finding.cause(advisory.id());
    }
    let search = Search { cx, answers, tree, routes: &reporter.routes, subject };
    let remedy = search.remedy(copies);
    let mut help = help::describe(cx, tree, package, &remedy) + &others(&advisories);
    if !worst.url.is_empty() {
        help += &format!("; see {}", worst.url);
    }
    let fix = help::fix(&remedy);
    Some(finding.overlapping(fact(&package.title())).help(help).fix(fix))
}

/// Names every advisory if there are several, so that each can be looked up or accepted.
fn others(advisories: &[&Advisory]) -> String {
    if advisories.len() < 2 {
        return String::new();
    }
    let ids = listed(advisories.iter().map(|advisory| quoted(&advisory.id())), "and");
    format!("; this version has {}: {ids}", counted(advisories.len(), "advisory"))
}
