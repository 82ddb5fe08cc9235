//! No fix does harm, in any workspace.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rangelint::{Range, Specifier};
use serde_json::{Value, json};

use crate::project::*;

const ALL: &str = "--fix --unsafe-fixes";
const FIELDS: [&str; 3] = ["dependencies", "devDependencies", "peerDependencies"];
/// A family, an unrelated package and a member.
const NAMES: [&str; 4] = ["react", "react-dom", "x", "a"];
const LOCKED: &str = "1.2.1";
const RANGE: &str = "(\\^|\\^|\\^|~|>=|=|)1\\.[0-2]\\.[01]|\\^0\\.0\\.3|\\*|latest|>=1\\.0\\.0,? <2\\.0\\.0|>=0\\.0\\.3 <0\\.0\\.4";

type Entries = BTreeMap<(&'static str, &'static str), String>;

fn specifiers() -> impl Strategy<Value = Entries> {
    let key = (prop::sample::select(&FIELDS), prop::sample::select(&NAMES));
    prop::collection::btree_map(key, prop_oneof![4 => RANGE, 1 => "catalog:"], 0..6)
}

fn lay_out(
    manager: &str,
    members: &[(bool, Entries)],
    catalog: &[String],
    overridden: Option<String>,
) -> Project {
    let catalog: BTreeMap<&str, &String> = NAMES.into_iter().zip(catalog).collect();
    let overrides: BTreeMap<&str, String> =
        overridden.map(|range| ("x", range)).into_iter().collect();
    let locked = |text: &str| json!({ "specifier": text, "version": LOCKED });
    let mut project = Project::workspace(manager);
    let mut lock = json!({ "lockfileVersion": "9.0" });
    for (name, (private, entries)) in ["a", "b", "c-example"].into_iter().zip(members) {
        let mut fields = json!({ "private": private, "version": "1.1.0" });
        for ((field, dependency), text) in entries {
            let text =
                if manager == NPM && text == "catalog:" { catalog[dependency] } else { text };
            fields[field][dependency] = text.as_str().into();
            lock["importers"][format!("p/{name}")]["dependencies"][dependency] = locked(text);
        }
        project = project.member(name, fields);
    }
    if manager == NPM {
        return project.json(
            "package.json",
            json!({ "packageManager": NPM, "workspaces": ["p/*"], "overrides": overrides }),
        );
    }
    catalog.iter().for_each(|(name, text)| lock["catalogs"]["default"][name] = locked(text));
    let settings = json!({ "packages": ["p/*"], "catalog": catalog, "overrides": overrides });
    project.json("pnpm-workspace.yaml", settings).json("pnpm-lock.yaml", lock)
}

/// Each dependency of a member, by its package, field and name, with `catalog:` looked up.
fn declared(project: &Project) -> BTreeMap<[String; 3], String> {
    let audit = project.run("audit --format json").json();
    let rows = audit["dependencies"].as_array().unwrap();
    let text = |row: &Value, key: &str| row[key].as_str().unwrap().to_owned();
    let entry = |row: &Value| {
        rows.iter().find(|other| other["field"] == "catalog" && other["name"] == row["name"])
    };
    let resolved = |row: &Value| {
        text(entry(row).filter(|_| row["kind"] == "catalog").unwrap_or(row), "specifier")
    };
    let of_members = rows.iter().filter(|row| row["package"].is_string());
    of_members
        .map(|row| (["package", "field", "name"].map(|key| text(row, key)), resolved(row)))
        .collect()
}

fn range(text: &str) -> Option<Range> {
    Specifier::parse(text).range().cloned()
}

fn warnings(report: &Value) -> Vec<String> {
    let mut loud = values(report, &["severity", "rule", "file", "field", "dependency"]);
    loud.retain(|finding| !finding.starts_with("info"));
    loud
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_fix_narrows_a_peer_or_unpins_and_no_safe_one_brings_a_warning(
        manager in prop::sample::select(&[NPM, PNPM]),
        members in prop::collection::vec((any::<bool>(), specifiers()), 3),
        catalog in prop::collection::vec(RANGE, NAMES.len()),
        overridden in prop::option::weighted(0.3, RANGE),
    ) {
        let project = lay_out(manager, &members, &catalog, overridden);
let before = declared(&project);
let known = warnings(&project.report(""));
        for warning in warnings(&project.report("--fix")) {
            prop_assert!(known.contains(&warning), "{warning}");
        }
        prop_assert!(project.run(ALL).code < 2);
        for (key, now) in declared(&project) {
            let was = &before[&key];
            if key[1] == "peerDependencies" && now != *was {
                let is_kept = range(was).zip(range(&now)).is_some_and(|(was, now)| was.is_subset_of(&now));
                prop_assert!(is_kept, "{key:?}: {was} to {now}");
            }
            // A pin that misses its sibling is moved to it.
            if Specifier::parse(was).kind() == "version" {
                prop_assert_eq!(Specifier::parse(&now).kind(), "version");
                prop_assert!(key[2] == "a" || range(was) == range(&now), "{key:?}: {was} to {now}");
            }
        }
    }
}

/// What `x` is in each member after every fix.
fn fixed(members: &[Value]) -> Vec<String> {
    let project = (members.iter().enumerate())
        .fold(Project::workspace(NPM), |project, (nth, fields)| {
            project.member(&format!("m{nth}"), fields.clone())
        });
    project.run(ALL);
    declared(&project).into_iter().filter(|(key, _)| key[2] == "x").map(|(_, text)| text).collect()
}

#[test]
fn drift_raises_lower_bounds_and_keeps_pins_and_styles() {
    let ranges = ["^1.0.0", "~1.2.0", "^1.2.3", "1.2.5", "~1"].map(|range| uses("x", range));
    assert_eq!(fixed(&ranges), ["^1.2.3", "~1.2.3", "^1.2.3", "1.2.5", "~1"]);
}

#[test]
fn drift_moves_a_shipped_range_only_for_another_that_is_shipped() {
    let shipped = |range| ships("dependencies", "x", range);
    let members = [shipped("^1.0.0"), shipped("^1.1.0"), uses("x", "^1.5.0"), uses("x", "^1.2.0")];
    assert_eq!(fixed(&members), ["^1.1.0", "^1.1.0", "^1.5.0", "^1.5.0"]);
}

#[test]
fn drift_splits_no_family_and_leaves_no_peer_range() {
    let project = Project::workspace(NPM)
        .member("a", json!({ "dependencies": { "react": "^18.2.0", "react-dom": "^18.2.0" } }))
        .member("b", uses("react-dom", "^18.3.0"));
    assert_eq!(project.report(ALL)["summary"]["fixed"], 0);

    let user = json!({ "dependencies": { "m0": "*", "x": "^1.0.0" } });
    let members = [json!({ "peerDependencies": { "x": "~1.0.0" } }), user, uses("x", "^1.5.0")];
    assert_eq!(fixed(&members), ["~1.0.0", "^1.0.0", "^1.5.0"]);
}

#[test]
fn a_safe_fix_revives_no_baseline_entry_and_activates_no_resolution() {
    let project =
        Project::workspace(NPM).member("a", uses("x", "=1.0.0")).member("b", uses("x", "2.0.0"));
    project.run("--write-baseline --rule unusual-range=off");
    assert_eq!(project.findings("--fix"), ["unusual-range x"]);

    let manifest = json!({ "packageManager": BERRY, "dependencies": { "x": "^0.0.3" }, "resolutions": { "x@npm:0.0.3": "1.0.0" } });
    assert_eq!(Project::new(manifest).findings("--fix"), ["pinned-caret x"]);
}
