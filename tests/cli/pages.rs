//! Runs the examples on every rule's page.

use std::fs;

use crate::fixes::assert_fixes_hold;
use crate::mock::Mock;
use crate::project::{HASH, OTHER_HASH, Project, entries, files_below, repository};

fn rule_ids() -> Vec<String> {
    let list = Project::empty().run("rule").stdout;
    let mut ids: Vec<String> = list
        .lines()
        .filter(|line| line.starts_with("  "))
        .map(|line| line.split_whitespace().next().unwrap().into())
        .collect();
    ids.sort();
    ids
}

fn page(id: &str) -> String {
    fs::read_to_string(repository().join(format!("rules/{id}.md"))).unwrap()
}

fn section<'p>(page: &'p str, title: &str) -> Option<&'p str> {
    page.split("\n## ").find_map(|section| section.strip_prefix(title)?.strip_prefix('\n'))
}

/// Each code block is a file, named on the line before it, or what the registry has.
fn example(page: &str, title: &str) -> Project {
    let parts: Vec<&str> = section(page, title).unwrap().split("```").collect();
    let mut project = Project::empty();
    for block in parts.chunks_exact(2) {
        // The pages shorten each hash, for the reader's sake.
        let text = block[1].split_once('\n').unwrap().1;
        let text = text.replace("sha512-…", HASH).replace("sha512-other…", OTHER_HASH);
        let heading = block[0].trim();
        project = if heading == "The registry" {
            project.online(&Mock::new(text.parse().unwrap()))
        } else if let Some(name) = heading.strip_suffix(" in the base commit") {
            project.file(name.trim_matches('`'), text).commit()
        } else {
            project.file(heading.trim_matches('`'), text)
        };
    }
    project
}

/// The arguments that an example needs.
fn arguments(project: &Project) -> &'static str {
    if project.path(".git").exists() { "--since HEAD" } else { "" }
}

#[test]
fn every_rule_has_a_page_and_every_page_a_rule() {
    let mut pages: Vec<String> = files_below(&repository().join("rules"))
        .iter()
        .filter(|page| !page.ends_with("README.md"))
        .map(|page| page.file_stem().unwrap().to_str().unwrap().into())
        .collect();
    pages.sort();
    assert_eq!(pages, rule_ids());

    for id in pages {
        let page = page(&id);
        assert!(page.starts_with(&format!("# {id}\n\n")), "{id}");
        for title in
            ["What it finds", "Why it matters", "Flagged", "Accepted", "What to write instead"]
        {
            assert!(section(&page, title).is_some(), "{id} lacks {title}");
        }
        assert_eq!(Project::empty().run(&format!("rule {id}")).stdout, page);
    }
}

#[test]
fn flagged_examples_are_flagged_by_their_rule_alone() {
    let mut output = String::new();
    for id in rule_ids() {
        let project = example(&page(&id), "Flagged");
        let report = project.report(arguments(&project));
        assert!(
            !entries(&report).is_empty()
                && entries(&report).iter().all(|finding| finding["rule"] == *id),
            "{id}: {report:#}"
        );
        output += &format!(
            "{}\n",
            project
                .run(&format!("--rule {id}=error {}", arguments(&project)))
                .stdout
                .split("`rangelint rule")
                .next()
                .unwrap()
                .trim_end()
        );
        output.push('\n');
    }
    insta::assert_snapshot!(output);
}

#[test]
fn accepted_examples_are_clean() {
    for id in rule_ids() {
        let project = example(&page(&id), "Accepted");
        let report = project.report(arguments(&project));
        assert!(entries(&report).is_empty(), "{id}: {report:#}");
    }
}

#[test]
fn fixes_are_as_their_page_says_and_hold() {
    let list = Project::fixture("readme").run("rule").stdout;
    for id in rule_ids() {
        let page = page(&id);
        let project = example(&page, "Flagged");
        let report = project.report(arguments(&project));
        let offered: Vec<&str> = entries(&report)
            .iter()
            .filter_map(|finding| finding["fix"]["safety"].as_str())
            .collect();
        let promised = section(&page, "Fix").unwrap_or_default();
        let listed = list.lines().find(|line| line.starts_with(&format!("  {id} "))).unwrap();
        let declared = listed.split_whitespace().nth(2).unwrap();
        for (safety, word) in [("safe", "Safe"), ("unsafe", "Unsafe")] {
            assert_eq!([safety, "both"].contains(&declared), promised.contains(word), "{id}");
            assert_eq!(offered.contains(&safety), promised.contains(word), "{id}: {safety}");
        }
        assert_fixes_hold(&project);
    }
}
