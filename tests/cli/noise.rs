//! True findings that few people would act on are infos, and one cause is one finding.

use serde_json::{Value, json};

use crate::project::{NOTHING, NPM, PNPM, Project, ships, uses};
use crate::tree::{chain, locked};

fn tools(dependencies: Value) -> Value {
    json!({ "devDependencies": dependencies })
}

#[test]
fn an_override_that_only_holds_a_locked_package_back_is_an_info() {
    let manifest =
        json!({ "dependencies": { "outer": "^1.0.0" }, "overrides": { "inner": "<2.0.0" } });
    assert_eq!(Project::new(manifest.clone()).graded(""), ["warning missing-lower-bound inner"]);
    assert_eq!(
        locked(manifest, chain(json!("1.2.0"))).graded(""),
        ["info missing-lower-bound inner"]
    );
}

#[test]
fn a_prerelease_bound_is_harmless_once_a_release_is_locked() {
    for (version, severity) in [("1.0.0-rc.2", "warning"), ("1.1.0", "info")] {
        let project = locked(uses("a", "^1.0.0-rc.1"), json!({ "a": version }));
        assert_eq!(project.graded(""), [format!("{severity} prerelease-range a")]);
    }
}

#[test]
fn types_may_differ_between_private_packages_that_never_meet() {
    let workspace =
        || Project::workspace(PNPM).member("api", tools(json!({ "@types/node": "^22.0.0" })));
    for (web, severity) in [
        (tools(json!({ "@types/node": "^24.0.0" })), "info"),
        (tools(json!({ "@types/node": "^24.0.0", "api": "workspace:*" })), "warning"),
        (ships("dependencies", "@types/node", "^24.0.0"), "warning"),
    ] {
        let project = workspace().member("web", web);
        assert_eq!(project.graded(""), [format!("{severity} version-conflict @types/node")]);
        assert!(!project.help("").contains("alias"));
    }
}

#[test]
fn a_second_copy_of_the_overrides_is_an_info_if_it_adds_nothing() {
    for (copy, severity) in [("1.0.0", "info"), ("2.0.0", "warning")] {
        let manifest = json!({ "packageManager": NPM, "overrides": { "a": "1.0.0" }, "resolutions": { "**/a": copy } });
        assert_eq!(Project::new(manifest).graded(""), [format!("{severity} ineffective-override")]);
    }
    let project = Project::workspace(PNPM)
        .member("a", json!({}))
        .edit("package.json", |root| root["workspaces"] = json!(["p/*"]));
    assert_eq!(project.help(""), "remove it, unless another tool needs it");
}

#[test]
fn the_odd_member_of_a_family_gets_the_one_finding() {
    let family = |nx: &str, jest: &str| {
        Project::new(tools(
            json!({ "nx": nx, "@nx/jest": jest, "@nx/js": "21.6.5", "@nx/workspace": "21.6.5" }),
        ))
    };
    assert_eq!(family("21.2.1", "21.6.5").findings(""), ["family-mismatch nx"]);
    assert_eq!(family("21.6.5", "21.2.1").findings(""), ["family-mismatch @nx/jest"]);
}

#[test]
fn a_family_that_misses_its_own_peer_range_is_one_finding() {
    let packages = json!({
        "@types/react": "18.0.0",
        "@types/react-dom": { "version": "19.0.0", "peerDependencies": { "@types/react": "^19.0.0" } },
    });
    let project = locked(
        tools(json!({ "@types/react": "^18.0.0", "@types/react-dom": "^19.0.0" })),
        packages,
    );
    assert_eq!(
        project.file(".npmrc", "legacy-peer-deps=true").findings(""),
        ["family-mismatch @types/react-dom"]
    );
}

#[test]
fn an_empty_stub_is_not_offered_as_the_sibling_to_link() {
    let with_sibling =
        |fields| Project::workspace(PNPM).member("web", uses("ms", "^2.1.0")).member("ms", fields);
    let stub = with_sibling(json!({ "version": "0.0.0" }));
    assert_eq!(stub.graded(""), ["info unlinked-sibling ms"]);
    assert!(!stub.help("").contains("workspace:"));
    assert!(
        with_sibling(json!({ "version": "0.0.0", "main": "index.js" }))
            .help("")
            .contains("workspace:^")
    );
}

#[test]
fn an_electron_application_is_not_published() {
    let manifest = json!({ "name": "a", "version": "1.0.0", "dependencies": { "b": "file:b" } });
    for (key, value, is_published) in [
        ("devDependencies", json!({ "electron": "^38.0.0" }), true),
        ("devDependencies", json!({ "electron": "^38.0.0", "electron-builder": "^26.0.0" }), false),
        ("productName", json!("A"), false),
    ] {
        let project = Project::new(manifest.clone())
            .json("b/package.json", json!({}))
            .edit("package.json", |manifest| manifest[key] = value);
        assert_eq!(project.findings("") == ["published-local-path b"], is_published, "{key}");
    }
}

#[test]
fn help_invents_no_version() {
    for specifier in ["*", "latest", ">2.0.0", "1.2.3.4", "^^1"] {
        let help = Project::new(uses("a", specifier)).help("");
        assert!(!help.contains("1.2.3`") && !help.contains("2.0.1"), "{help}");
    }
}

#[test]
fn the_line_that_bun_init_writes_is_explained() {
    let manifest = tools(json!({ "@types/bun": "latest" }));
    assert!(
        Project::new(manifest.clone())
            .help("")
            .starts_with("`bun init` wrote this line: run `bun install`")
    );
    let help = locked(manifest, json!({ "@types/bun": "1.3.1" })).help("");
    assert!(help.starts_with("`bun init` wrote this line") && help.contains("`^1.3.1`"));
}

#[test]
fn a_bump_within_an_old_conflict_is_new_only_if_it_adds_an_incompatible_group() {
    let conflict = || {
        let project = Project::workspace(NPM).member("old", uses("a", "1.0.0"));
        project.member("x", uses("a", "^2.1.0")).member("y", uses("a", "^2.0.0")).commit()
    };
    for (member, range) in [("x", "^2.2.0"), ("old", "1.0.1"), ("new", "^2.3.0")] {
        assert_eq!(
            conflict().member(member, uses("a", range)).findings("--since HEAD"),
            NOTHING,
            "{member}"
        );
    }
    let project = conflict().member("y", uses("a", "^3.0.0"));
    assert_eq!(
        project.values("--since HEAD", &["rule", "file"]),
        ["version-conflict p/y/package.json"]
    );
}

#[test]
fn peers_of_members_that_fail_the_install_are_reported_under_npm() {
    let peer = |name: &str, range: &str| json!({ "peerDependencies": { name: range } });
    for (x, y) in [
        (json!({ "version": "5.0.0" }), peer("x", "^4.0.0")),
        (peer("a", "^2.0.0"), peer("a", "^1.0.0")),
    ] {
        let under =
            |manager| Project::workspace(manager).member("x", x.clone()).member("y", y.clone());
        assert_eq!(
            under(NPM).values("", &["severity", "rule", "package"]),
            ["warning peer-mismatch y"]
        );
        assert_eq!(under(NPM).file(".npmrc", "legacy-peer-deps=true").findings(""), NOTHING);
        assert_eq!(under(PNPM).findings(""), NOTHING);
    }
}

#[test]
fn a_peer_that_the_root_installs_is_tested() {
    for (range, is_tested) in [("^1.2.0", true), ("^2.0.0", false)] {
        let project = Project::workspace(NPM)
            .edit("package.json", |root| root["devDependencies"] = json!({ "a": range }))
            .member("x", json!({ "peerDependencies": { "a": "^1.0.0" } }));
        assert_eq!(project.findings("--rule untested-peer=error").is_empty(), is_tested);
    }
}
