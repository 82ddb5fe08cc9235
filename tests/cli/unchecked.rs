//! A lockfile check that is skipped says so, and the others still run.

use serde_json::json;

use crate::project::{NOTHING, Project};
use crate::recording::recorded;

const HOOK: &str = "module.exports = { hooks: { readPackage: (manifest) => manifest } };";

fn rules(project: &Project) -> Vec<String> {
    project.values("", &["severity", "rule"])
}

#[test]
fn a_config_dependency_hides_a_changed_range_but_not_a_missing_entry() {
    let with_hook = |trial: &str| {
        recorded("pnpm-10", trial).edit("pnpm-workspace.yaml", |settings| {
            settings["configDependencies"] = json!({ "pnpm-plugin-a": "1.0.0+sha512-AAAA" });
        })
    };
    assert_eq!(rules(&with_hook("root: a range that misses")), ["info unchecked-lockfile"]);
    let damaged = rules(&with_hook("damage: a transitive dependency deleted"));
    assert!(damaged.contains(&"warning invalid-lockfile".to_owned()), "{damaged:?}");
}

#[test]
fn a_pnpmfile_that_the_lockfile_does_not_know_fails_the_install() {
    let project = recorded("pnpm-10", "nothing").file(".pnpmfile.cjs", HOOK);
    assert!(rules(&project).contains(&"warning stale-lockfile".to_owned()));
}

#[test]
fn only_a_plugin_that_may_change_resolution_stops_the_check_of_yarns_graph() {
    let with_plugin = |spec: &str| {
        let project = recorded("yarn-4", "LeftoverEntryPasses");
        project.file(".yarnrc.yml", format!("plugins:\n  - {{ path: gone.cjs, spec: '{spec}' }}\n"))
    };
    assert_eq!(rules(&with_plugin("@yarnpkg/plugin-workspace-tools")), ["warning stale-lockfile"]);
    assert_eq!(rules(&with_plugin("https://plugins.example/a.js")), ["info unchecked-lockfile"]);
}

#[test]
fn a_problem_that_depends_on_an_unpinned_release_is_a_skip() {
    let pinned = recorded("npm-10", "ForeignBinaryPasses");
    assert_eq!(rules(&pinned), ["warning invalid-lockfile"]);
    let unpinned = pinned.edit("package.json", |root| {
        root.as_object_mut().unwrap().remove("packageManager");
    });
    assert_eq!(rules(&unpinned), ["info unchecked-lockfile"]);
    assert_eq!(unpinned.help(""), "name the exact release in `packageManager`");
}

#[test]
fn a_lockfile_inside_a_member_is_mentioned_unless_it_is_gitignored() {
    let project = recorded("npm-12", "nothing").file("p/ui/yarn.lock", "");
    assert_eq!(project.values("", &["rule", "file"]), ["unchecked-lockfile p/ui/yarn.lock"]);
    assert_eq!(project.init().file(".gitignore", "yarn.lock").findings(""), NOTHING);
}

#[test]
fn a_binary_lockfile_is_not_called_free_of_problems() {
    let run = Project::new(json!({})).file("bun.lockb", "binary").run("");
    assert!(
        run.stdout.contains("bun.lockb was not checked, because it is binary"),
        "{}",
        run.stdout
    );
    assert!(!run.stdout.contains("No problems"));
}
