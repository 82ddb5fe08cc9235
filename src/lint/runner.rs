//! Runs every rule that is on over one workspace.

use std::sync::Arc;

use rayon::prelude::*;

use super::session::Project;
use crate::config::{Config, Severity};
use crate::rules::{Check, Context, Finding, Group, Mismatches, RULES, Rule};
use crate::workspace::{Dependency, Document, Field, Request, Role, Scope};

/// One check of one rule.
type Step<'w> = (Context<'w>, Check);

/// The findings that touch the selection, each with its severity, in no particular order.
pub(super) fn run<'w>(project: &'w Project, config: &'w Config) -> Vec<Finding<'w>> {
    let workspace = &project.workspace;
    let can_run = |rule: &&Rule| rule.group != Group::Registry || project.answers.is_some();
    let running = RULES.iter().filter(can_run).filter(|rule| config.may_run(rule.info));
    let mismatches: Arc<Mismatches> = Arc::default();
    let checks = running.flat_map(|rule| rule.checks().iter().map(move |&check| (rule, check)));
    let steps: Vec<Step> = checks
        .map(|(rule, check)| {
            (Context { mismatches: mismatches.clone(), ..project.context(config, rule) }, check)
        })
        .collect();
    let of_documents = steps.iter().filter_map(|(cx, check)| match check {
        Check::Document(check) => Some((cx, check)),
        _ => None,
    });
    let of_documents: Vec<_> = of_documents.collect();
    let by_request: Vec<Vec<&Step>> =
        workspace.requests.par_iter().map(|request| suspecting(&steps, request)).collect();
    let of_document = |document: &'w Document| {
        let mut findings = Vec::new();
        for dependency in workspace.dependencies_of(document) {
            let suspecting = &by_request[dependency.request_index()];
            if !suspecting.is_empty() {
                check_dependency(suspecting, dependency, &mut findings);
            }
        }
        for (cx, check) in &of_documents {
            findings.extend(
                check(cx, document).into_iter().filter_map(|finding| graded(config, finding)),
            );
        }
        findings
    };
    let of_workspace = |(cx, check): &Step<'w>| match check {
        Check::Workspace(check) => check(cx),
        _ => Vec::new(),
    };
    let documents =
        workspace.documents.par_iter().filter(|document| document.scope != Scope::Excluded);
    let spanning =
        steps.par_iter().flat_map_iter(of_workspace).filter_map(|finding| graded(config, finding));
    spanning.chain(documents.flat_map_iter(of_document)).filter(touches_selection).collect()
}

/// The rules that suspect `request`, in the order of the list. For most requests there are none.
fn suspecting<'c, 'w>(steps: &'c [Step<'w>], request: &Request) -> Vec<&'c Step<'w>> {
    let suspects = |(_, check): &&Step| match check {
        Check::Verdict(suspects, _)
        | Check::Syntax(suspects, _)
        | Check::Dependency(suspects, _) => suspects(request),
        _ => false,
    };
    steps.iter().filter(suspects).collect()
}

fn check_dependency<'w>(
    steps: &[&Step<'w>],
    dependency: Dependency<'w>,
    findings: &mut Vec<Finding<'w>>,
) {
    if dependency.is_directive() || dependency.field() == Field::Alternative {
        return;
    }
    let is_never_read = dependency.is_replaced() || dependency.is_template_placeholder();
    let mut verdict: Option<Finding> = None;
    for (cx, check) in steps {
        let (check, is_verdict) = match check {
            Check::Syntax(_, check) => (check, true),
            _ if dependency.field() == Field::Engines => continue,
            Check::Verdict(_, check) => (check, true),
            Check::Dependency(_, check) => (check, false),
            _ => continue,
        };
        // A policy is about how the text is written, whatever becomes of it.
        if is_verdict && is_never_read && cx.rule.group != Group::Policy {
            continue;
        }
        let Some(finding) = check(cx, dependency).and_then(|finding| graded(cx.config, finding))
        else {
            continue;
        };
        if !is_verdict {
            findings.push(finding);
        } else if verdict.as_ref().is_none_or(|earlier| earlier.severity < finding.severity) {
            verdict = Some(finding);
        }
    }
    findings.extend(verdict);
}

/// `None` where the rule is off.
pub(super) fn graded<'w>(config: &Config, mut finding: Finding<'w>) -> Option<Finding<'w>> {
    let chosen = config.chosen_severity(finding.rule.info, &finding.selected_by(finding.subject));
    finding.fail_on = config.fail_on();
    finding.severity = chosen.unwrap_or(finding.default_severity());
    (finding.severity != Severity::Off).then_some(finding)
}

fn touches_selection(finding: &Finding) -> bool {
    let document = finding.document();
    // What is wrong with the root's files may have skewed the verdict on any member.
    let affects_every_member =
        || document.role != Role::Member && !document.is_complete() && finding.dependency.is_none();
    let is_in_use = |dependency: Dependency| {
        dependency.field() == Field::Catalog
            && dependency.catalog_users().any(|user| user.document.is_selected())
    };
    match document.scope {
        Scope::Selected => true,
        Scope::Excluded => false,
        Scope::Context => {
            affects_every_member()
                || (finding.leaves_lockfile_unchecked && finding.severity == Severity::Info)
                || finding.related().any(|(other, ..)| other.is_selected())
                || finding.dependency.is_some_and(is_in_use)
        }
    }
}
