//! Fixes update the lockfile. The real managers accepted each lockfile in fixtures/fixes unchanged.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;
use serde_json::json;

use crate::project::{NOTHING, Project, files_below, repository, uses};
use crate::tree::locked;

const FIX: &str = "--fix --unsafe-fixes";
const NPM_LOCK: &str = "package-lock.json";

#[derive(Deserialize)]
struct Recorded {
    name: String,
    files: BTreeMap<String, String>,
    /// After the fixes.
    lockfiles: BTreeMap<String, String>,
}

impl Recorded {
    fn project(&self) -> Project {
        self.files.iter().fold(Project::empty(), |project, (path, text)| project.file(path, text))
    }

    fn lockfile(&self) -> (&str, &str) {
        let (name, text) = self.lockfiles.first_key_value().unwrap();
        (name, text)
    }
}

fn recordings() -> Vec<Recorded> {
    let mut all = Vec::new();
    for file in files_below(&repository().join("fixtures/fixes")) {
        let text = fs::read_to_string(file).unwrap();
        all.extend(text.lines().map(|line| serde_json::from_str::<Recorded>(line).unwrap()));
    }
    all
}

/// One project for each manager.
fn named(name: &str) -> Vec<Recorded> {
    let all: Vec<Recorded> = recordings().into_iter().filter(|it| it.name == name).collect();
    assert!(all.len() > 5);
    all
}

#[test]
fn the_lockfile_is_the_one_that_the_manager_would_write() {
    for recorded in recordings() {
        let (lockfile, expected) = recorded.lockfile();
        let project = recorded.project();
        let output = project.run(FIX).stdout;
        assert_eq!(project.read(lockfile), expected, "{}", recorded.name);
        assert!(!output.contains("need an install"), "{}: {output}", recorded.name);
    }
}

#[test]
fn a_second_run_completes_an_interrupted_one() {
    for recorded in named("open ranges and tags") {
        let (lockfile, fixed) = recorded.lockfile();
        let whole = recorded.project();
        whole.run(FIX);
        let interrupted = recorded.project().file(lockfile, fixed);
        assert_eq!(interrupted.run(FIX).code, 0);
        assert_eq!(interrupted.contents(), whole.contents(), "{lockfile}");
    }
}

#[test]
fn the_line_ends_of_the_lockfile_are_kept() {
    for recorded in named("entries that change places") {
        let (lockfile, expected) = recorded.lockfile();
        let project =
            recorded.project().file(lockfile, recorded.files[lockfile].replace('\n', "\r\n"));
        project.run(FIX);
        assert_eq!(project.read(lockfile), expected.replace('\n', "\r\n"));
    }
}

#[test]
fn a_stale_record_is_left_stale() {
    for recorded in named("plainer spellings") {
        let (lockfile, _) = recorded.lockfile();
        let project = recorded.project();
        let project =
            project.edit("package.json", |root| root["dependencies"]["host"] = json!("=1.0.0"));
        let output = project.run("--fix").stdout;
        assert!(output.contains("install` to update"), "{output}");
        assert!(project.read(lockfile).contains("2.0.0"));
        assert_eq!(project.findings(""), ["stale-lockfile host"], "{lockfile}");
    }
}

#[test]
fn the_patch_includes_the_lockfile() {
    for recorded in named("plainer spellings") {
        let (lockfile, expected) = recorded.lockfile();
        let project = recorded.project().commit();
        let patch = project.run("--diff").stdout;
        let project = project.file("fixes.patch", patch);
        let project = project.git("apply fixes.patch");
        assert_eq!(project.read(lockfile), expected);
    }
}

fn pinned() -> Project {
    locked(uses("a", "=1.1.0"), json!({ "a": "1.1.0" }))
}

#[test]
fn fix_named_edits_the_lockfile_only_if_it_is_named() {
    let project = pinned();
    let before = project.read(NPM_LOCK);
    let output = project.run("--fix-named package.json").stdout;
    assert!(output.contains("run `npm install` to update package-lock.json"), "{output}");
    assert_eq!(project.read(NPM_LOCK), before);

    let project = pinned();
    let output = project.run("--fix-named package.json package-lock.json").stdout;
    assert!(output.contains("Updated package-lock.json"), "{output}");
    assert_eq!(project.findings(""), NOTHING);
}

#[test]
fn a_damaged_or_excluded_lockfile_is_not_edited() {
    let damaged =
        pinned().edit(NPM_LOCK, |lock| lock["packages"]["node_modules/a"]["version"] = json!("x"));
    for (project, arguments) in
        [(damaged, "--fix"), (pinned(), "--fix --exclude package-lock.json")]
    {
        let before = project.read(NPM_LOCK);
        project.run(arguments);
        assert_eq!(project.read(NPM_LOCK), before);
    }
}

#[test]
fn a_project_without_a_lockfile_is_not_told_to_update_one() {
    let output = Project::new(uses("a", "=1.1.0")).run("--fix").stdout;
    assert!(output.contains("Applied 1 fix.") && !output.contains("install"), "{output}");
}
