//! Imports run one way.

use std::fs;
use std::path::{Path, PathBuf};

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
    let floor = |name: &str| FLOORS.iter().position(|floor| *floor == name);
    let source = repository().join("src");
    for file in files_below(&source)
        .iter()
        .filter(|file| file.extension().is_some_and(|extension| extension == "rs"))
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

/// A folder's mod.rs ties its files together, so only what they name directly counts.
#[test]
fn no_files_of_one_folder_import_each_other() {
    let sources = files_below(&repository().join("src"));
    let imported = |file: &Path| -> Vec<PathBuf> {
        let text = fs::read_to_string(file).unwrap();
        let names =
            text.split("use super::").skip(1).filter_map(|path| path.split([':', ';']).next());
        names
            .map(|name| file.with_file_name(format!("{name}.rs")))
            .filter(|sibling| sources.contains(sibling))
            .collect()
    };
    let is_leaf = |file: &&PathBuf| {
        file.extension().is_some_and(|extension| extension == "rs") && !file.ends_with("mod.rs")
    };
    let circular = sources.iter().filter(is_leaf).filter(|&start| {
        let mut reached = imported(start);
        let mut done = 0;
        while let Some(next) = reached.get(done) {
            let new: Vec<PathBuf> =
                imported(next).into_iter().filter(|file| !reached.contains(file)).collect();
            reached.extend(new);
            done += 1;
        }
        reached.contains(start)
    });
    assert_eq!(circular.collect::<Vec<_>>(), [] as [&PathBuf; 0]);
}
