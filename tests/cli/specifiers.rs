//! The verdict on one specifier, under each manager.

use serde_json::{Value, json};

use crate::project::*;

const HASH: &str = "0123456789abcdef0123456789abcdef01234567";

/// Each case is a specifier and the rules that report it.
#[track_caller]
fn assert_verdicts(manager: Option<&str>, field: &str, cases: &[(&str, &str)]) {
    let specifiers: Value = cases
        .iter()
        .enumerate()
        .map(|(index, (text, _))| (format!("p{index}"), text.replace("HASH", HASH)))
        .collect();
    let report = Project::new(json!({ "packageManager": manager, field: specifiers }))
        .file("x.patch", "")
        .report("");
    for (index, (text, expected)) in cases.iter().enumerate() {
        let own =
            entries(&report).iter().filter(|finding| finding["dependency"] == format!("p{index}"));
        let mut rules: Vec<&str> = own.map(|finding| finding["rule"].as_str().unwrap()).collect();
        rules.sort_unstable();
        assert_eq!(rules.join(" "), *expected, "{text:?} under {manager:?}");
    }
}

#[test]
fn one_cause_gives_one_finding() {
    assert_verdicts(
        None,
        "dependencies",
        &[
            ("^1.2.3", ""),
            ("~0.1.2", ""),
            ("1.x", ""),
            ("^1 || ^2", ""),
            ("5.0.0-pr1234.3", ""),
            ("1.0.0-0.3.7", ""),
            (">=1.2.3 <3.0.0-0", ""),
            ("1.0.0-rc.1 || 1.0.0", ""),
            ("~0.0.3", ""),
            ("npm:^1.0.0", ""),
            ("made-up:x", ""),
            ("", "unbounded-range"),
            (">=1.0.0-beta", "unbounded-range"),
            ("npm:a", "unbounded-range"),
            ("u/r#semver:>1", "unbounded-range"),
            ("4.x-lts", "dist-tag"),
            ("v2-latest", "dist-tag"),
            ("npm:a@next", "dist-tag"),
            ("^1 | ^2", "misread-range"),
            ("^1.0.0 ||", "misread-range"),
            ("1.2.33.4", "misread-range"),
            ("1.x.3", "misread-range"),
            ("~latest", "misread-range"),
            ("V1.2.3", "misread-range"),
            ("npm:a@>=1, <2", "misread-range"),
            (">=1.2.0 && <1.5.0", "unusual-range"),
            ("1.2.3beta", "unusual-range"),
            ("^latest", "invalid-specifier"),
            ("npm:a@npm:b@1", "invalid-specifier"),
            ("https://", "invalid-specifier"),
            (">1.0.0 <1.0.1", "empty-range"),
            ("<=0.5.0", "missing-lower-bound"),
            (">=0.0.0 <3", "missing-lower-bound"),
            ("~0", "zero-major-span"),
            ("^0.2.3-rc.1", "prerelease-range"),
            ("^0.2", "zero-major-caret"),
            ("u/r#HASH", ""),
            ("u/r#semver:^1", ""),
            ("https://github.com/u/r/tree/HASH", ""),
            ("u/r#0123456", "unpinned-git"),
            ("http://h.example/a.tgz", "insecure-source"),
            ("git://h.example/a.git#HASH", "insecure-source"),
            ("git+https://ghp_madeup@h.example/a.git", "embedded-credentials unpinned-git"),
            ("file:./gone.tgz", "missing-path"),
        ],
    );
}

#[test]
fn a_peer_may_be_wide() {
    assert_verdicts(
        None,
        "peerDependencies",
        &[
            ("*", ""),
            ("<3", ""),
            ("0.x", ""),
            ("^1.0.0-0", ""),
            ("next", "dist-tag"),
            (">2 <1", "empty-range"),
        ],
    );
}

#[test]
fn each_manager_reads_ranges_its_own_way() {
    let field = "dependencies";
    assert_verdicts(
        Some(PNPM),
        field,
        &[("1.x.3", "unusual-range"), ("npm:^1.0.0", "invalid-specifier")],
    );
    assert_verdicts(Some("pnpm@11.22.0"), field, &[("npm:^1.0.0", "")]);
    assert_verdicts(
        Some(BUN),
        field,
        &[
            (">=1.0.0, <3.0.0", "unusual-range"),
            ("^1 | ^2", "unusual-range"),
            ("^", "unbounded-range"),
        ],
    );
    assert_verdicts(
        Some(BERRY),
        field,
        &[
            (">=1.0.0, <3.0.0", "invalid-specifier"),
            ("1.2.3beta", "misread-range"),
            ("npm:bar", "dist-tag"),
            ("npm:^1.0.0", ""),
            ("u/r#commit=HASH&workspace=a", "blocked-source"),
            ("https://h.example/a.git#HASH", "blocked-source"),
            ("patch:a@npm%3A*#~/x.patch", "unbounded-range"),
            ("patch:a@1.0.0#./gone.patch", "missing-path"),
            ("patch:a@1.0.0#optional!builtin<compat/a>", ""),
        ],
    );
}

#[test]
fn each_manager_has_its_own_rules_for_peers() {
    let field = "peerDependencies";
    assert_verdicts(
        Some(PNPM),
        field,
        &[
            ("latest", "invalid-specifier"),
            ("npm:a@^1", "invalid-specifier"),
            ("^1 || workspace:^", ""),
        ],
    );
    assert_verdicts(Some("pnpm@9.0.0"), field, &[("npm:a@^1", "")]);
    assert_verdicts(Some("pnpm@11.14.0"), field, &[("npm:a@^1", "")]);
    assert_verdicts(
        Some(BERRY),
        field,
        &[("npm:a@^1", "misread-range"), ("latest", "misread-range")],
    );
}

#[test]
fn protocols_depend_on_the_manager_and_its_version() {
    let field = "dependencies";
    let no = "unsupported-protocol";
    assert_verdicts(
        Some(NPM),
        field,
        &[
            ("jsr:*", no),
            ("link:.", no),
            ("catalog:", no),
            ("made-up:x", no),
            ("ssh://h.example/a#HASH", no),
        ],
    );
    assert_verdicts(
        Some(PNPM),
        field,
        &[("jsr:^1", ""), ("made-up:x", no), ("portal:.", no), ("patch:a@1#x.patch", no)],
    );
    assert_verdicts(
        Some("pnpm@9.4.0"),
        field,
        &[("jsr:^1", no), ("catalog:", no), ("workspace:", no)],
    );
    assert_verdicts(
        Some(BERRY),
        field,
        &[
            ("made-up:x", no),
            ("gitlab:u/r#HASH", "blocked-source unsupported-protocol"),
            ("workspace:a@*", no),
            ("workspace:../a", no),
        ],
    );
}

#[test]
fn bun_users_do_not_make_commas_safe_to_publish() {
    let manifest = json!({ "name": "a", "version": "1.0.0", "packageManager": BUN, "dependencies": { "x": ">=1.0.0, <3.0.0" } });
    assert_eq!(Project::new(manifest).findings(""), ["misread-range x"]);
}

#[test]
fn engines_are_checked_for_syntax_only() {
    let engines = json!({ "node": ">=18, <21", "bun": ">=2 <1", "npm": "use pnpm", "yarn": "*", "pnpm": "^0.0.3", "other": "?" });
    assert_eq!(
        Project::new(json!({ "engines": engines })).findings(""),
        ["empty-range bun", "invalid-specifier node"]
    );
}

#[test]
fn a_part_is_underlined_without_its_quotes() {
    let report = Project::empty()
        .file("package.json", r#"{"dependencies":{"a":"npm:b@*","c":">=1, <2","d":"*"}}"#)
        .report("");
    let columns: Vec<_> = entries(&report)
        .iter()
        .map(|finding| {
            (finding["column"].as_u64().unwrap(), finding["endColumn"].as_u64().unwrap())
        })
        .collect();
    assert_eq!(columns, [(29, 30), (37, 41), (50, 53)]);
}

#[test]
fn yarn_accepts_names_that_npm_refuses() {
    let dependencies = json!({ "//": "a note", "$utils": "link:." });
    assert_eq!(
        Project::new(json!({ "packageManager": BERRY, "dependencies": dependencies })).findings(""),
        NOTHING
    );
    assert_eq!(
        Project::with_dependencies(dependencies).findings(""),
        ["invalid-name $utils", "invalid-name //"]
    );
}
