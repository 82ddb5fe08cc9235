//! `rangelint why`, and the audit's view of the locked tree.

use serde_json::{Value, json};

use crate::project::{BERRY, Project, uses};
use crate::recording::trials;
use crate::tree::{chain, locked, needs};

fn two_versions() -> Project {
    let mut packages = chain(json!({ "version": "1.2.0", "hasInstallScript": true }));
    packages["tool"] = needs("1.0.0", json!({ "inner": "^2.0.0" }));
    packages["tool/node_modules/inner"] = json!({ "version": "2.0.0", "deprecated": "use 3" });
    let manifest =
        json!({ "dependencies": { "outer": "^1.0.0" }, "devDependencies": { "tool": "^1.0.0" } });
    locked(manifest, packages)
}

fn first_path(package: &Value) -> &Value {
    &package["members"][0]["paths"][0]["packages"]
}

#[test]
fn each_version_has_its_dependents_paths_and_exposure() {
    let project = two_versions();
    insta::assert_snapshot!(
        project.run("why inner").stdout + &project.run("why inner@2 --format json").stdout
    );
}

#[test]
fn the_paths_are_the_same_in_every_format() {
    for manager in ["npm-10", "pnpm-12", "yarn-1", "yarn-4", "bun-1.4", "deno-2"] {
        let report = trials(manager)[0].project().run("why leaf --format json").json();
        let packages = report["packages"].as_array().unwrap();
        let dependents: Vec<&Value> =
            packages.iter().flat_map(|leaf| leaf["dependents"].as_array().unwrap()).collect();
        let parent = dependents.iter().find(|dependent| dependent["name"] == "parent").unwrap();
        let has_range = !matches!(manager, "pnpm-12" | "deno-2");
        assert_eq!(parent["specifier"] == "^1.0.0", has_range, "{manager}");
        assert!(packages.iter().all(|leaf| first_path(leaf).is_array()), "{manager}: {report:#}");
    }
}

#[test]
fn a_name_that_is_not_locked_gets_an_explanation() {
    let project = two_versions();
    for (question, words) in [("iner", "Did you mean `inner`?"), ("inner@3", "has 1.2.0 and 2.0.0")]
    {
        let run = project.run(&format!("why {question}"));
        assert!(run.code == 1 && run.stdout.contains(words), "{}", run.stdout);
    }
    project.run("why inner@latest").assert_refused("expected a version or a range");
    Project::new(uses("a", "^1.0.0")).run("why a").assert_refused("cannot find a lockfile");
    project.file("package-lock.json", "{").run("why inner").assert_refused("it is broken");
}

#[test]
fn a_folder_named_why_is_still_linted() {
    let project = Project::empty().json("why/package.json", uses("a", "*"));
    assert_eq!(project.run("why").code, 1);
    assert!(project.run("why --format short").stdout.contains("unbounded-range"));
}

#[test]
fn an_alias_is_found_by_either_name() {
    let project = locked(
        uses("old", "npm:real@^1.0.0"),
        json!({ "old": { "name": "real", "version": "1.0.0" } }),
    );
    for name in ["old", "real"] {
        assert!(project.run(&format!("why {name}")).stdout.starts_with("real@1.0.0"));
    }
}

#[test]
fn an_optional_peer_does_not_make_a_tool_needed_at_run_time() {
    let library = json!({
        "version": "1.0.0",
        "peerDependencies": { "typescript": "*" },
        "peerDependenciesMeta": { "typescript": { "optional": true } },
    });
    let manifest = json!({ "dependencies": { "library": "^1.0.0" }, "devDependencies": { "typescript": "^5.0.0" } });
    let project = locked(manifest, json!({ "library": library, "typescript": "5.0.0" }));
    assert_eq!(
        project.run("why typescript --format json").json()["packages"][0]["exposure"],
        "tool"
    );
}

#[test]
fn a_path_follows_a_resolution_and_a_sibling() {
    let entry = |key: &str, resolution: &str, rest: &str| {
        format!(
            "\n\"{key}\":\n  version: 1.0.0\n  resolution: \"{resolution}\"\n{rest}  linkType: hard\n"
        )
    };
    let lockfile = "__metadata:\n  version: 8\n".to_owned()
        + &entry("inner@npm:1.0.0", "inner@npm:1.0.0", "")
        + &entry(
            "outer@npm:^1.0.0",
            "outer@npm:1.0.0",
            "  dependencies:\n    inner: \"npm:^0.9.0\"\n",
        );
    let project = Project::workspace(BERRY)
        .edit("package.json", |root| root["resolutions"] = json!({ "inner": "1.0.0" }))
        .member("ui", uses("outer", "^1.0.0"))
        .member("web", uses("ui", "workspace:*"))
        .member("unrelated", json!({}))
        .file("yarn.lock", lockfile);
    let members = project.run("why inner --format json").json()["packages"][0]["members"].clone();
    assert_eq!(members[0]["paths"][0]["packages"], json!(["outer@1.0.0", "inner@1.0.0"]));
    assert_eq!(members[1]["paths"][0]["sibling"], "p/ui/package.json");
    assert!(project.run("why inner p/unrelated").stdout.contains("outside the given paths"));
}

#[test]
fn a_tree_with_exponentially_many_paths_fits_on_a_screen() {
    let mut packages = json!({ "a300": "1.0.0", "b300": "1.0.0" });
    for level in 0..300 {
        let below =
            json!({ format!("a{}", level + 1): "^1.0.0", format!("b{}", level + 1): "^1.0.0" });
        for side in ["a", "b"] {
            packages[format!("{side}{level}")] = needs("1.0.0", below.clone());
        }
    }
    let output = locked(uses("a0", "^1.0.0"), packages).run("why b300").stdout;
    assert!(output.lines().count() < 10 && output.contains("… 292 more …"), "{output}");
}

#[test]
fn the_audit_covers_transitive_packages() {
    let project = two_versions();
    let screen = project.run("audit -d inner").stdout;
    assert!(screen.contains("app > outer@1.0.0 > middle@1.0.0  install script"), "{screen}");
    let audit = project.run("audit -d inner --format json").json();
    assert_eq!(
        audit["locked"][1],
        json!({
            "name": "inner", "version": "2.0.0", "file": "package-lock.json", "direct": false,
            "exposure": "tool", "path": ["app", "tool@1.0.0", "inner@2.0.0"],
            "installScript": false, "deprecated": "use 3", "advisories": null,
        })
    );
}
