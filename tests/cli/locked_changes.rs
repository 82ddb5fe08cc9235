//! What `changes` and `--since` say about the packages of a lockfile.

use serde_json::{Value, json};

use crate::project::{HASH, NOTHING, OTHER_HASH, PNPM, Project, uses};
use crate::recording::trials;
use crate::tree::{chain, locked, needs};

fn between(before: Value, after: Value) -> Project {
    let manifest = uses("outer", "^1.0.0");
    locked(manifest.clone(), before).commit().with_tree(manifest, after)
}

/// "name change flags" for each package.
fn packages(project: &Project) -> Vec<String> {
    let report = project.run("changes --format json").json();
    let mut lines = Vec::new();
    for package in report["lockfiles"][0]["packages"].as_array().into_iter().flatten() {
        let words = [&package["name"], &package["change"]]
            .into_iter()
            .chain(package["flags"].as_array().unwrap());
        lines.push(words.map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" "));
    }
    lines
}

fn busy_change() -> Project {
    let below =
        json!({ "hashed": "^1.0.0", "scripted": "^1.0.0", "lower": "^1.0.0", "plain": "^1.0.0" });
    let before = json!({
        "outer": needs("1.0.0", below.clone()), "hashed": "1.0.0", "scripted": "1.0.0", "lower": "1.5.0",
        "plain": "1.0.0", "framework": "1.0.0", "pinned": "1.0.0", "legacy": needs("1.0.0", json!({ "framework": "^1.0.0" })),
    });
    let after = json!({
        "outer": needs("1.1.0", below), "hashed": { "version": "1.0.0", "integrity": OTHER_HASH },
        "scripted": { "version": "1.0.1", "hasInstallScript": true }, "lower": "1.4.0",
        "plain": { "version": "1.1.0", "deprecated": "old" }, "framework": "2.0.0", "pinned": "1.0.1", "fresh": "1.0.0",
        "legacy": before["legacy"], "legacy/node_modules/framework": "1.0.0",
    });
    let mut manifest = json!({
        "dependencies": { "framework": "^1.0.0", "legacy": "^1.0.0", "outer": "^1.0.0", "pinned": "1.0.0" },
        "engines": { "node": ">=20" },
    });
    let project = locked(manifest.clone(), before).commit();
    manifest["dependencies"]["framework"] = "^2.0.0".into();
    manifest["dependencies"]["pinned"] = "1.0.1".into();
    manifest["dependencies"]["fresh"] = "^1.0.0".into();
    manifest["engines"]["node"] = ">=22".into();
    manifest["packageManager"] = "npm@11.6.0+sha512.00".into();
    project.with_tree(manifest, after)
}

#[test]
fn the_riskiest_packages_come_first_in_every_format() {
    let project = busy_change();
    insta::assert_snapshot!(
        project.run("changes").stdout + "\n" + &project.run("changes --format markdown").stdout
    );
    assert_eq!(
        packages(&project),
        [
            "hashed modified integrity-changed",
            "scripted upgraded new-install-script",
            "lower downgraded",
            "framework upgraded new-duplicate",
            "fresh added",
            "outer upgraded",
            "pinned upgraded",
            "plain upgraded deprecated",
        ]
    );
    let report = project.run("changes --format json").json();
    assert_eq!(
        report["lockfiles"][0]["packages"][1],
        json!({
            "name": "scripted", "before": ["1.0.0"], "after": ["1.0.1"], "change": "upgraded",
            "direct": false, "via": ["outer"], "flags": ["new-install-script"],
        })
    );
    assert_eq!(report["toolchain"][0]["after"], "npm@11.6.0");
}

#[test]
fn dropping_the_higher_of_two_versions_is_not_a_downgrade() {
    let mut before = chain(json!("1.0.0"));
    before["extra"] = needs("1.0.0", json!({ "inner": "^3.0.0" }));
    before["extra/node_modules/inner"] = "3.0.0".into();
    assert_eq!(
        packages(&between(before.clone(), chain(json!("1.0.0")))),
        ["extra removed", "inner removed"]
    );
    assert_eq!(
        packages(&between(before, chain(json!("1.1.0")))),
        ["extra removed", "inner upgraded"]
    );
}

#[test]
fn a_package_that_only_moves_to_another_folder_has_not_changed() {
    let mut after = chain(json!("1.0.0"));
    after["middle/node_modules/inner"] = after.as_object_mut().unwrap().remove("inner").unwrap();
    assert_eq!(packages(&between(chain(json!("1.0.0")), after)), NOTHING);
}

#[test]
fn a_script_that_an_earlier_version_had_is_not_new() {
    let scripted = |version| chain(json!({ "version": version, "hasInstallScript": true }));
    assert_eq!(packages(&between(scripted("1.0.0"), scripted("1.1.0"))), ["inner upgraded"]);
}

#[test]
fn a_bun_lockfile_that_starts_to_mark_scripts_has_gained_none() {
    let lockfile = |fields: Value| json!({ "lockfileVersion": 1, "workspaces": { "": uses("a", "^1.0.0") }, "packages": { "a": ["a@1.0.0", "", fields, HASH] } });
    let project = Project::new(uses("a", "^1.0.0")).json("bun.lock", lockfile(json!({}))).commit();
    assert_eq!(
        packages(&project.json("bun.lock", lockfile(json!({ "hasInstallScript": true })))),
        NOTHING
    );
}

#[test]
fn only_hashes_of_one_algorithm_are_compared() {
    let sha1 = format!("sha1-{}=", "A".repeat(27));
    let with = |hash: &str| chain(json!({ "version": "1.0.0", "integrity": hash }));
    for (before, after, flags, is_changed) in [
        (HASH, OTHER_HASH, Some("integrity-changed"), true),
        (HASH, &*format!("{HASH} {OTHER_HASH}"), Some("integrity-changed"), true),
        (HASH, "", Some("integrity-changed"), false),
        (HASH, &sha1, Some("integrity-weakened"), false),
        (&sha1, HASH, None, false),
        ("", HASH, None, false),
    ] {
        let project = between(with(before), with(after));
        assert_eq!(
            packages(&project),
            Vec::from_iter(flags.map(|flag| format!("inner modified {flag}")))
        );
        assert_eq!(
            project.findings("--since HEAD").contains(&"changed-integrity inner".into()),
            is_changed
        );
        assert!(!project.findings("").contains(&"changed-integrity inner".into()));
    }
}

#[test]
fn unchanged_copies_with_different_hashes_are_not_a_change() {
    let sha1 = format!("sha1-{}=", "A".repeat(27));
    let with = |outer: &str| {
        json!({
            "outer": needs(outer, json!({ "inner": "^1.0.0" })),
            "inner": "1.0.0",
            "outer/node_modules/inner": { "version": "1.0.0", "integrity": sha1 },
        })
    };
    assert_eq!(packages(&between(with("1.0.0"), with("1.0.1"))), ["outer upgraded"]);
}

#[test]
fn a_swapped_hash_is_found_in_every_format() {
    for (manager, file, prefix) in [
        ("npm-12", "package-lock.json", "sha512-"),
        ("pnpm-10", "pnpm-lock.yaml", "sha512-"),
        ("yarn-1", "yarn.lock", "sha512-"),
        ("yarn-4", "yarn.lock", "10c0/"),
        ("bun-1.4", "bun.lock", "sha512-"),
        ("deno-2", "deno.lock", "sha512-"),
    ] {
        let project = trials(manager)[0].project().commit();
        let mut text = project.read(file);
        let digest = text.find(prefix).unwrap() + prefix.len();
        text.replace_range(digest..digest + 8, "00000000");
        let rules = project.file(file, text).values("--since HEAD", &["rule"]);
        assert_eq!(rules, ["changed-integrity"], "{manager}");
    }
}

#[test]
fn yarn_checksums_under_another_cache_key_are_not_compared() {
    let project = trials("yarn-4")[0].project().commit();
    let text = project
        .read("yarn.lock")
        .replace("10c0/", "10/0")
        .replace("cacheKey: 10c0", "cacheKey: 10");
    assert_eq!(packages(&project.file("yarn.lock", text)), NOTHING);
}

#[test]
fn a_major_is_not_folded_behind_smaller_bumps() {
    let pins = |patch: u32, last: &str| {
        let mut pins: Value =
            (0..30).map(|number| (format!("a{number}"), format!("1.0.{patch}"))).collect();
        pins["z"] = last.into();
        json!({ "dependencies": pins })
    };
    let project = Project::new(pins(0, "1.0.0")).commit().json("package.json", pins(1, "2.0.0"));
    let markdown = project.run("changes --format markdown").stdout;
    assert!(markdown.find("**`z`**").unwrap() < markdown.find("<details>").unwrap());
    assert_eq!(project.run("changes").stdout.lines().count(), 34);
}

#[test]
fn a_sibling_that_stays_linked_keeps_its_source() {
    for (setting, expected) in [("true", "respelled"), ("false", "source")] {
        let project = Project::workspace(PNPM)
            .file(
                "pnpm-workspace.yaml",
                format!("packages: [p/*]\nlinkWorkspacePackages: {setting}\n"),
            )
            .member("ui", json!({}))
            .member("app", uses("ui", "^1.0.0"))
            .commit()
            .member("app", uses("ui", "workspace:^"));
        assert_eq!(project.run("changes --format json").json()["changes"][0]["change"], expected);
    }
}

#[test]
fn a_later_prerelease_still_allows_prereleases() {
    let project = Project::new(uses("a", "^2.0.0-beta.1"))
        .commit()
        .json("package.json", uses("a", "^2.0.0-beta.2"));
    let description = &project.run("changes --format json").json()["changes"][0]["description"];
    assert_eq!(description, "no longer allows 2.0.0-beta.1 up to, not including, 2.0.0-beta.2");
}
