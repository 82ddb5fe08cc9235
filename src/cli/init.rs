//! `rangelint init`: a config that enforces what the repository already does.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::{Console, Failure, Status, selection};
use crate::config::{ConfigChoice, FILE_NAME, Forced, Severity, config_in};
use crate::discover::Target;
use crate::files::Files;
use crate::lint::{BaselineChoice, Outcome, Plan, Session};
use crate::lockfile::Lockfile;
use crate::manager::Feature;
use crate::phrase::counted;
use crate::report::{Output, say};
use crate::resolve::{self, Resolution};
use crate::semver::Style;
use crate::specifier::Form;
use crate::syntax::printable;
use crate::url;
use crate::workspace::{Field, Lock, Workspace};

const SCHEMA: &str = "./node_modules/rangelint/rangelint.schema.json";

/// These are warnings by default. As errors, they stop a commit that would fail in CI.
const LOCKFILE_ERRORS: [&str; 2] =
    [r#""stale-lockfile": "error""#, r#""invalid-lockfile": "error""#];

/// A policy that `init` may propose: its id, its purpose, and when it applies.
type Offer = (&'static str, &'static str, fn(&Workspace) -> bool);

const OFFERS: [Offer; 3] = [
    (
        "missing-workspace-protocol",
        "Dependencies on workspace members must use `workspace:`",
        |workspace| {
            !workspace.members().is_empty() && workspace.manager.has(Feature::WorkspaceProtocol)
        },
    ),
    ("catalog-bypass", "A dependency that is in a catalog must use `catalog:`", |workspace| {
        workspace
            .root_documents()
            .iter()
            .flat_map(|document| &document.sections)
            .any(|section| section.field == Field::Catalog)
    }),
    (
        "unsorted-dependencies",
        "Dependencies must be sorted as the package manager sorts them",
        |_| true,
    ),
];

pub fn run(console: Console) -> Result<Status, Failure> {
    let files = selection::files()?;
    let here = &files.working_directory;
    let mut session = survey(&files, here)?;
    let enclosing = session
        .projects
        .iter()
        .map(|project| &project.workspace.root)
        .find(|root| here.starts_with(root));
    let root = enclosing.unwrap_or(here).clone();
    if let Some(existing) = config_in(&files, &root) {
        return Err(Failure::Usage(format!(
            "{} already has a config, so nothing was changed",
            existing.name
        )));
    }
    if root != *here {
        session = survey(&files, &root)?;
    }
    if let Some(guessing) = Failure::of_guessing(&session) {
        return Err(guessing);
    }
    let policies = policies(&session);
    let path = root.join(FILE_NAME);
    let text = starter(&files, &policies, &session, &root);
    let name = files.name(&path);
    let written = File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| Failure::Output(name.clone(), error))?;
    console.print(|out, _| write_summary(&name, &policies, out))?;
    Ok(Status::Clean)
}

fn write_summary(name: &str, policies: &[Policy], out: &mut Output) -> io::Result<()> {
    say!(out, "Wrote {name}. Run `rangelint` to lint with it.", name = printable(name))?;
    let errors = printable(&LOCKFILE_ERRORS.join(", "));
    say!(out, "  on   A lockfile that fails the frozen install fails the run: {errors}", errors)?;
    for Policy { purpose, setting, findings } in policies {
        let line = match *findings {
            0 => format!("  on   {purpose}: {setting}"),
            count => format!("  off  {purpose} ({} today): {setting}", counted(count, "finding")),
        };
        out.line(printable(&line))?;
    }
    Ok(())
}

fn survey(files: &Files, folder: &Path) -> Result<Session, Failure> {
    let plan = Plan {
        targets: vec![Target::Folder(folder.to_owned())],
        config: ConfigChoice::None,
        baseline: BaselineChoice::None,
        forced: Forced {
            rules: OFFERS.map(|(id, ..)| (id, Severity::Warning)).into(),
            fail_on: None,
        },
        ..Plan::default()
    };
    Ok(Session::load(files, &plan)?)
}

/// A rule to offer. It is turned on if the repository already follows it.
struct Policy {
    purpose: String,
    /// The policy's line under `rules` in the config.
    setting: String,
    findings: usize,
}

fn policies(session: &Session) -> Vec<Policy> {
    let outcome = session.lint();
    let (style, strays) = usual_style(session);
    let range_style = Policy {
        purpose: format!("Ranges must use one style; most here use {style}"),
        setting: format!(r#""range-style": {{ "severity": "warning", "allow": ["{style}"] }}"#),
        findings: strays,
    };
    let suiting = OFFERS
        .iter()
        .filter(|(.., suits)| session.projects.iter().any(|project| suits(&project.workspace)));
    let others = suiting.map(|&(id, purpose, _)| Policy {
        purpose: purpose.to_owned(),
        setting: format!(r#""{id}": "warning""#),
        findings: outcome.findings.iter().filter(|finding| finding.rule.id() == id).count(),
    });
    [range_style].into_iter().chain(others).chain(host_policy(session, &outcome)).collect()
}

/// Lists the hosts in use. One that is private or unexpected is left out, and so keeps the rule off.
fn host_policy(session: &Session, outcome: &Outcome) -> Option<Policy> {
    let unexpected =
        outcome.findings.iter().filter(|finding| finding.rule.id() == "unexpected-host");
    let unexpected: BTreeSet<&str> =
        unexpected.filter_map(|finding| finding.detail.as_deref()).collect();
    let lockfiles =
        session.workspaces().flat_map(|workspace| &workspace.locks).filter_map(Lock::lockfile);
    let urls = lockfiles.flat_map(Lockfile::packages).filter_map(|package| package.url.as_ref());
    let hosts: BTreeSet<&str> =
        urls.filter_map(|(url, _)| url::host(url)).filter(|host| !host.is_empty()).collect();
    let (listed, left_out): (Vec<&str>, Vec<&str>) = hosts.into_iter().partition(|host| {
        is_plain_host(host) && !url::is_private(host) && !unexpected.contains(host)
    });
    if listed.is_empty() {
        return None;
    }
    let names: BTreeSet<String> =
        listed.iter().map(|host| format!("\"{}\"", host.to_ascii_lowercase())).collect();
    let names = Vec::from_iter(names).join(", ");
    Some(Policy {
        purpose: "Lockfiles may fetch only from the hosts that they use now".to_owned(),
        setting: format!(r#""lockfile-host": {{ "severity": "warning", "hosts": [{names}] }}"#),
        findings: left_out.len(),
    })
}

/// Whether the host means the same as a glob, and needs no escape in JSON.
fn is_plain_host(host: &str) -> bool {
    host.chars().all(|character| character.is_ascii_alphanumeric() || ".-:".contains(character))
}

/// Plain JSON, indented like the root manifest, so that the project's formatter accepts it.
fn starter(files: &Files, policies: &[Policy], session: &Session, root: &Path) -> String {
    let manifest = session.selected().find(|document| document.is_manifest());
    let second_line =
        manifest.and_then(|document| document.source.text.lines().nth(1)).unwrap_or_default();
    let indent =
        &second_line[..second_line.len() - second_line.trim_start_matches([' ', '\t']).len()];
    let indent = if indent.is_empty() { "  " } else { indent };

    let kept = policies.iter().filter(|policy| policy.findings == 0).map(|policy| &*policy.setting);
    let rules: Vec<&str> =
        kept.chain(LOCKFILE_ERRORS).chain([r#""zero-major-caret": "info""#]).collect();
    let rules = format!(
        "\"rules\": {{\n{indent}{indent}{}\n{indent}}}",
        rules.join(&format!(",\n{indent}{indent}"))
    );
    let schema = files.exists(&root.join(SCHEMA)).then(|| format!(r#""$schema": "{SCHEMA}""#));
    let keys =
        schema.into_iter().chain([r#""exclude": []"#.into(), rules, r#""ignore": []"#.into()]);
    format!("{{\n{indent}{}\n}}\n", keys.collect::<Vec<_>>().join(&format!(",\n{indent}")))
}

/// The style of most registry ranges, and how many have another.
fn usual_style(session: &Session) -> (Style, usize) {
    let styles: Vec<Option<Style>> = (session.projects.iter())
        .flat_map(|project| {
            project
                .workspace
                .uses_of(|request| matches!(request.specifier.form, Form::Plain | Form::Alias(_)))
        })
        .filter(|&dependency| {
            resolve::is_installed(dependency) && !Resolution::of(dependency).is_linked()
        })
        .filter_map(|dependency| dependency.range().map(|range| range.style()))
        .collect();
    let counts = [Style::Caret, Style::Tilde, Style::Exact]
        .map(|style| (style, styles.iter().filter(|&&used| used != Some(style)).count()));
    counts.into_iter().min_by_key(|(_, others)| *others).unwrap_or((Style::Caret, 0))
}
