//! The files that are generated from the list. `UPDATE_SCHEMA=1 cargo test` rewrites them.

use std::path::Path;
use std::{env, fs};

use super::{Group, RULES, Rule};

const INTRODUCTION: &str = "\
# Rules

`rangelint rule ID` prints a page in the terminal. `--fix` applies the *safe* fixes, which keep the
same versions, and `--fix --unsafe-fixes` also the *unsafe* ones; *both* means that it depends on
the case. A default may be [lower for tools and samples](../docs/judging.md), and
[the config](../docs/configuration.md) changes it.
";

fn assert_current(name: &str, generated: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(name);
    if env::var_os("UPDATE_SCHEMA").is_some() {
        fs::write(&path, generated).unwrap();
    }
    assert_eq!(fs::read_to_string(path).unwrap(), generated, "run UPDATE_SCHEMA=1 cargo test");
}

#[test]
fn the_published_schema_is_current() {
    let rules: Vec<_> = RULES.iter().map(|rule| (rule.info, rule.summary())).collect();
    assert_current(
        "rangelint.schema.json",
        &format!("{:#}\n", crate::config::schema::generate(&rules)),
    );
}

#[test]
fn the_index_of_rules_is_current() {
    let row = |rule: &Rule| {
        let id = rule.id();
        let summary = rule.summary().replace('|', "\\|");
        format!("| [{id}]({id}.md) | {} | {} | {summary} |\n", rule.info.default, rule.fixes.name())
    };
    let tables = Group::ALL.map(|group| {
        let rows: String = RULES.iter().filter(|rule| rule.group == group).map(row).collect();
        format!(
            "\n## {}\n\n| Rule | Default | Fix | Finds |\n| --- | --- | --- | --- |\n{rows}",
            group.title()
        )
    });
    assert_current("rules/README.md", &(INTRODUCTION.to_owned() + &tables.concat()));
}
