//! Imports run one way.

use std::fs;

use crate::project::{files_below, repository};

/// From the lowest up, as in docs/architecture.md.
const LAYERS: [&str; 29] = [
    "span",
    "atomic",
    "glob_index",
    "wildcard",
    "semver",
    "syntax",
    "phrase",
    "url",
    "files",
    "specifier",
    "manager",
    "lockfile",
    "workspace",
    "manifest",
    "resolve",
    "discover",
    "frozen",
    "registry",
    "config",
    "rules",
    "lint",
    "fix",
    "report",
    "audit",
    "changes",
    "why",
    "server",
    "cli",
    "fuzzing",
];

fn height(layer: &str) -> Option<usize> {
    LAYERS.iter().position(|known| *known == layer)
}

/// The first segment of each path from `crate::`, also inside `use crate::{…}`.
fn imported_layers(code: &str) -> Vec<&str> {
    let mut layers = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let Some(group) = rest.strip_prefix('{') else {
            layers.push(first_word(rest));
            continue;
        };
        layers.push(first_word(group));
        let mut depth = 1;
        for (index, character) in group.char_indices() {
            match character {
                '{' => depth += 1,
                '}' if depth == 1 => break,
                '}' => depth -= 1,
                ',' if depth == 1 => layers.push(first_word(&group[index + 1..])),
                _ => {}
            }
        }
    }
    layers
}

fn first_word(code: &str) -> &str {
    code.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()
}

#[test]
fn grouped_imports_are_seen() {
    let code = "use crate::{a::{b, c}, d,\n e::f};\nuse crate::g::h;";
    assert_eq!(imported_layers(code), ["a", "d", "e", "g"]);
}

#[test]
fn each_layer_imports_only_from_those_below_it() {
    let source = repository().join("src");
    for file in files_below(&source) {
        let top = file.strip_prefix(&source).unwrap().iter().next().unwrap();
        let layer = top.to_str().unwrap().trim_end_matches(".rs");
        if layer == "lib" || layer == "main" || file.extension().unwrap() != "rs" {
            continue;
        }
        let own = height(layer).unwrap_or_else(|| panic!("{layer} is not among the layers"));
        for imported in imported_layers(&fs::read_to_string(&file).unwrap()) {
            assert!(height(imported) <= Some(own), "{} imports {imported}", file.display());
        }
    }
}
