//! Runs every rule that is on over one workspace.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::config::{Config, Severity};
use crate::rules::{Check, Context, DependencyCheck, Finding, RULES};
use crate::workspace::{Dependency, Document, Field, Role, Scope, Workspace};

/// The findings that touch the selection, each with its severity, in no particular order.
pub(super) fn run<'w>(workspace: &'w Workspace, config: &'w Config) -> Vec<Finding<'w>> {
    let running = RULES.iter().filter(|rule| config.may_run(rule.info));
    let contexts: Vec<Context> = running.map(|rule| Context { workspace, config, rule }).collect();
    let checks = DependencyChecks::new(&contexts);
    let of_document = |document: &'w Document| {
        let mut findings = Vec::new();
        for dependency in workspace.dependencies_of(document) {
            checks.run(dependency, &mut findings);
        }
        for cx in &contexts {
            if let Check::Document(check) = cx.rule.check {
                findings
                    .extend(check(cx, document).into_iter().filter_map(|it| graded(config, it)));
            }
        }
        findings
    };
    let of_workspace = |cx: &Context<'w>| match cx.rule.check {
        Check::Workspace(check) => check(cx),
        _ => Vec::new(),
    };
    let documents = workspace.documents.par_iter().filter(|it| it.scope != Scope::Excluded);
    let spanning =
        contexts.par_iter().flat_map_iter(of_workspace).filter_map(|it| graded(config, it));
    documents.flat_map_iter(of_document).chain(spanning).filter(touches_selection).collect()
}

type Bound<'c, 'w> = (&'c Context<'w>, DependencyCheck);

#[derive(Default)]
struct DependencyChecks<'c, 'w> {
    verdicts: Vec<Bound<'c, 'w>>,
    engine_verdicts: Vec<Bound<'c, 'w>>,
    others: Vec<Bound<'c, 'w>>,
}

impl<'c, 'w> DependencyChecks<'c, 'w> {
    fn new(contexts: &'c [Context<'w>]) -> Self {
        let mut checks = Self::default();
        for cx in contexts {
            match cx.rule.check {
                Check::Verdict(check) => checks.verdicts.push((cx, check)),
                Check::Syntax(check) => {
                    checks.verdicts.push((cx, check));
                    checks.engine_verdicts.push((cx, check));
                }
                Check::Dependency(check) => checks.others.push((cx, check)),
                Check::Document(_) | Check::Workspace(_) | Check::Ignore(_) => {}
            }
        }
        checks
    }

    fn run(&self, dependency: Dependency<'w>, findings: &mut Vec<Finding<'w>>) {
        let (verdicts, others): (&[Bound], &[Bound]) = match dependency.field() {
            _ if dependency.is_directive() => return,
            Field::Alternative => return,
            Field::Engines => (&self.engine_verdicts, &[]),
            _ => (&self.verdicts, &self.others),
        };
        let apply = |(cx, check): &Bound<'c, 'w>| graded(cx.config, check(cx, dependency)?);
        findings.extend(verdicts.iter().filter_map(apply).min_by_key(|it| Reverse(it.severity)));
        findings.extend(others.iter().filter_map(apply));
    }
}

/// `None` where the rule is off.
pub(super) fn graded<'w>(config: &Config, mut finding: Finding<'w>) -> Option<Finding<'w>> {
    let default = finding.rule.info.default;
    let chosen = config.chosen_severity(finding.rule.info, &finding.subject);
    finding.severity = chosen.unwrap_or(finding.severity.min(default));
    (finding.severity != Severity::Off).then_some(finding)
}

fn touches_selection(finding: &Finding) -> bool {
    let document = finding.document();
    // What is wrong with the root's files may have skewed the verdict on any member.
    let skews_all =
        || document.role != Role::Member && !document.is_complete() && finding.dependency.is_none();
    let is_in_use = |it: Dependency| {
        it.field() == Field::Catalog && it.catalog_users().any(|user| user.document.is_selected())
    };
    match document.scope {
        Scope::Selected => true,
        Scope::Excluded => false,
        Scope::Context => {
            skews_all()
                || finding.related().any(|(other, ..)| other.is_selected())
                || finding.dependency.is_some_and(is_in_use)
        }
    }
}
