//! Runs every rule that is on over one workspace.

use std::sync::Arc;

use rayon::prelude::*;

use super::session::{Project, Session};
use crate::config::{Config, Severity};
use crate::resolve::{Resolution, catalogs};
use crate::rules::{Check, Context, Finding, Group, RULES, SharedResults};
use crate::workspace::{Dependency, Document, Field, Request, Role, Scope};

/// One check of one rule.
struct Step<'w> {
    cx: Context<'w>,
    check: Check,
}

/// The findings that touch the selection, each with its severity, in no particular order.
pub(super) fn run<'w>(session: &'w Session, project: &'w Project) -> Vec<Finding<'w>> {
    let workspace = &project.workspace;
    let steps = steps_of(session, project);
    let of_documents: Vec<&Step> =
        steps.iter().filter(|step| matches!(step.check, Check::Document(_))).collect();
    let by_request: Vec<Vec<&Step>> =
        workspace.requests.par_iter().map(|request| suspecting(&steps, request)).collect();
    let in_documents = workspace.documents.par_iter().flat_map_iter(|document| {
        let mut findings = Vec::new();
        if document.scope != Scope::Excluded {
            for dependency in workspace.dependencies_of(document) {
                check_dependency(
                    &by_request[dependency.request_id().index()],
                    dependency,
                    &mut findings,
                );
            }
            check_document(&of_documents, document, &mut findings);
        }
        findings
    });
    steps
        .par_iter()
        .flat_map_iter(check_workspace)
        .chain(in_documents)
        .filter(touches_selection)
        .collect()
}

fn steps_of<'w>(session: &'w Session, project: &'w Project) -> Vec<Step<'w>> {
    let config = session.config_of(project);
    let shared: Arc<SharedResults> = Arc::default();
    let mut steps = Vec::new();
    for rule in RULES {
        let lacks_answers = rule.group == Group::Registry && project.answers.is_none();
        if lacks_answers || !config.may_run(rule.info) {
            continue;
        }
        for &check in rule.checks() {
            steps.push(Step {
                cx: Context { shared: Arc::clone(&shared), ..session.context(project, rule) },
                check,
            });
        }
    }
    steps
}

/// The steps whose quick test matches `request`, in rule order. For most requests there are none.
fn suspecting<'s, 'w>(steps: &'s [Step<'w>], request: &Request) -> Vec<&'s Step<'w>> {
    let mut suspecting = Vec::new();
    for step in steps {
        if let Check::Verdict(suspects, _)
        | Check::Syntax(suspects, _)
        | Check::Dependency(suspects, _) = step.check
            && suspects(request)
        {
            suspecting.push(step);
        }
    }
    suspecting
}

fn check_workspace<'w>(Step { cx, check }: &Step<'w>) -> Vec<Finding<'w>> {
    let Check::Workspace(check) = check else {
        return Vec::new();
    };
    check(cx).into_iter().filter_map(|finding| graded(cx.config, finding)).collect()
}

fn check_document<'w>(
    steps: &[&Step<'w>],
    document: &'w Document,
    findings: &mut Vec<Finding<'w>>,
) {
    for Step { cx, check } in steps {
        if let Check::Document(check) = check {
            findings.extend(
                check(cx, document).into_iter().filter_map(|finding| graded(cx.config, finding)),
            );
        }
    }
}

fn check_dependency<'w>(
    steps: &[&Step<'w>],
    dependency: Dependency<'w>,
    findings: &mut Vec<Finding<'w>>,
) {
    if steps.is_empty() || dependency.is_directive() || dependency.field() == Field::Alternative {
        return;
    }
    let is_never_read = Resolution::is_never_read(dependency);
    let mut verdict: Option<Finding> = None;
    for Step { cx, check } in steps {
        let (check, is_verdict) = match check {
            Check::Syntax(_, check) => (check, true),
            _ if dependency.field() == Field::Engines => continue,
            Check::Verdict(_, check) => (check, true),
            Check::Dependency(_, check) => (check, false),
            _ => continue,
        };
        // A policy checks how the specifier is written, even if the manager never reads it.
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
    match document.scope {
        Scope::Selected => true,
        Scope::Excluded => false,
        Scope::Context => {
            // A defect in the root's files may have changed the result for any member.
            let affects_every_member = document.role != Role::Member
                && !document.is_complete()
                && finding.dependency.is_none();
            affects_every_member
                || (finding.leaves_lockfile_unchecked && finding.severity == Severity::Info)
                || finding.related().any(|(other, ..)| other.is_selected())
                || finding.dependency.is_some_and(|entry| {
                    catalogs::users(entry).any(|user| user.document.is_selected())
                })
        }
    }
}
