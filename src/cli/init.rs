//! `rangelint init`: a config that holds the repository to what it already does.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use super::{Console, Failure, Status, selection};
use crate::config::{ConfigChoice, FILE_NAME, Severity, config_in};
use crate::lint::{BaselineChoice, Plan, Session};
use crate::phrase::counted;
use crate::semver::Style;
use crate::specifier::Form;
use crate::syntax::printable;
use crate::workspace::{Field, Files, Target, Tool, Workspace};

const SCHEMA: &str = "./node_modules/rangelint/rangelint.schema.json";

/// A policy that could suit a workspace: its id, what it is for, and when it makes sense.
type Offer = (&'static str, &'static str, fn(&Workspace) -> bool);

const OFFERS: [Offer; 3] = [
    ("missing-workspace-protocol", "Siblings are asked for with the workspace protocol", |it| {
        !it.members().is_empty()
            && !matches!(it.manager.tool, Tool::Npm | Tool::YarnClassic | Tool::Unknown)
    }),
    ("catalog-bypass", "What a catalog has comes from the catalog", |it| {
        it.root_documents()
            .iter()
            .flat_map(|it| &it.sections)
            .any(|section| section.field == Field::Catalog)
    }),
    ("unsorted-dependencies", "Dependencies stay in the order that the manager writes", |_| true),
];

pub fn run(console: Console) -> Result<Status, Failure> {
    let files = selection::files()?;
    let here = &files.working_directory;
    let mut session = survey(&files, here)?;
    let enclosing =
        session.projects.iter().map(|it| &it.workspace.root).find(|root| here.starts_with(root));
    let root = enclosing.unwrap_or(here).clone();
    if let Some(existing) = config_in(&files, &root) {
        return Err(Failure::Usage(format!(
            "{} already holds a config, which is left as it is",
            existing.name
        )));
    }
    if root != *here {
        session = survey(&files, &root)?;
    }
    let (path, text) = (root.join(FILE_NAME), starter(&session, &root));
    let name = files.name(&path);
    let written = File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes()));
    written.map_err(|error| Failure::Output(name.clone(), error))?;
    console.print(|out, _| {
        writeln!(out, "Wrote {}. Run `rangelint` to lint with it.", printable(&name))
    })?;
    Ok(Status::Clean)
}

fn survey(files: &Files, folder: &Path) -> Result<Session, Failure> {
    let plan = Plan {
        targets: vec![Target::Folder(folder.to_owned())],
        config: ConfigChoice::None,
        baseline: BaselineChoice::None,
        forced: OFFERS.map(|(id, ..)| (id, Severity::Warning)).into(),
        ..Plan::default()
    };
    Ok(Session::load(files, &plan)?)
}

fn starter(session: &Session, root: &Path) -> String {
    let outcome = session.lint();
    let mut lines = vec!["{".to_owned()];
    if root.join(SCHEMA).exists() {
        lines.push(format!("  \"$schema\": \"{SCHEMA}\","));
    }
    let mut add = |text: &str| lines.push(text.to_owned());
    add("  // Files and folders to leave out, as in .gitignore.");
    add("  \"exclude\": [],");
    add("  // `rangelint rule` lists the rules, and `rangelint rule ID` explains one.");
    add("  \"rules\": {");
    let (style, strays) = usual_style(session);
    let setting =
        format!("\"range-style\": {{ \"severity\": \"warning\", \"allow\": [\"{style}\"] }}");
    add(&offer(&format!("Ranges are written in one style, here mostly {style}"), &setting, strays));
    for (id, purpose, _) in
        OFFERS.iter().filter(|it| session.projects.iter().any(|project| it.2(&project.workspace)))
    {
        let found = outcome.findings.iter().filter(|finding| finding.rule.id() == *id).count();
        add(&offer(purpose, &format!("\"{id}\": \"warning\""), found));
    }
    add("    // Under 1.0.0 a caret takes only patches. Turn this off if that is no news.");
    add("    \"zero-major-caret\": \"info\"");
    add("  },");
    add(
        "  // Such as { \"rule\": \"dist-tag\", \"dependencies\": [\"typescript\"], \"reason\": \"we test nightlies\" }",
    );
    add("  \"ignore\": []");
    add("}\n");
    lines.join("\n")
}

/// On where the repository already keeps to it, and commented out where it does not.
fn offer(purpose: &str, setting: &str, findings: usize) -> String {
    match findings {
        0 => format!("    // {purpose}.\n    {setting},"),
        _ => {
            format!("    // {purpose} ({} today).\n    // {setting},", counted(findings, "finding"))
        }
    }
}

/// The style of most registry ranges, and how many have another.
fn usual_style(session: &Session) -> (Style, usize) {
    let styles: Vec<Option<Style>> = (session.projects.iter())
        .flat_map(|it| {
            it.workspace
                .uses_of(|request| matches!(request.specifier.form, Form::Plain | Form::Alias(_)))
        })
        .filter(|it| it.is_installed() && !it.stays_in_workspace())
        .filter_map(|it| it.range().map(|range| range.style()))
        .collect();
    let strays = |style: Style| styles.iter().filter(|&&it| it != Some(style)).count();
    let counted = [Style::Caret, Style::Tilde, Style::Exact].map(|style| (style, strays(style)));
    counted.into_iter().min_by_key(|(_, strays)| *strays).unwrap_or((Style::Caret, 0))
}
