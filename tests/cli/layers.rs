//! Imports run one way.

use std::fs;

use crate::project::{files_below, repository};

/// From the ground up, as in docs/architecture.md.
const FLOORS: [&str; 23] = [
    "span",
    "atomic",
    "glob_index",
    "semver",
    "syntax",
    "phrase",
    "files",
    "specifier",
    "manager",
    "lockfile",
    "workspace",
    "frozen",
    "registry",
    "config",
    "rules",
    "lint",
    "fix",
    "report",
    "audit",
    "changes",
    "server",
    "cli",
    "fuzzing",
];

#[test]
fn each_floor_imports_only_from_those_below_it() {
    let floor = |name: &str| FLOORS.iter().position(|it| *it == name);
    let source = repository().join("src");
    for file in files_below(&source).iter().filter(|it| it.extension().is_some_and(|it| it == "rs"))
    {
        let top = file
            .strip_prefix(&source)
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        if top == "lib" || top == "main" {
            continue;
        }
        let own = floor(top).unwrap_or_else(|| panic!("{top} is on no floor"));
        for path in fs::read_to_string(file).unwrap().split("crate::").skip(1) {
            let name = path.split(|c: char| !c.is_ascii_lowercase() && c != '_').next().unwrap();
            assert!(
                floor(name).is_none_or(|used| used <= own),
                "{} imports {name}",
                file.display()
            );
        }
    }
}
