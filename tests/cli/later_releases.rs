//! What the second and third releases stored and printed still works. Each release wrote the baseline
//! and answers.json in its own fixture, so they must never be regenerated.

use serde_json::Value;

use crate::compatibility::{fingerprints, key_paths, strings};
use crate::project::{NOTHING, Project};

const RELEASES: [&str; 2] = ["second-release", "third-release"];

/// Each of these files has an earlier state beside it, with the suffix `.before`.
const CHANGED: [&str; 3] = ["package.json", "package-lock.json", "apps/web/package.json"];

fn answer(release: &str, key: &str) -> Value {
    Project::fixture(release).read_json("answers.json")[key].take()
}

/// A repository whose last commit has the earlier state, and whose working tree has the later one.
fn with_history(release: &str) -> Project {
    let later = Project::fixture(release);
    let mut project = Project::fixture(release);
    for path in CHANGED {
        project = project.file(path, later.read(&format!("{path}.before")));
    }
    project = project.commit();
    for path in CHANGED {
        project = project.file(path, later.read(path));
    }
    project
}

/// A later release may add findings of new rules.
#[test]
fn their_configs_still_give_their_findings() {
    for release in RELEASES {
        let project = Project::fixture(release);
        let findings = project.graded("--no-baseline");
        for finding in strings(&answer(release, "findings")) {
            assert!(findings.iter().any(|found| found == finding), "{release}: {finding}");
        }
        let present = fingerprints(&project);
        for fingerprint in strings(&answer(release, "fingerprints")) {
            assert!(present.iter().any(|found| found == fingerprint), "{release}: {fingerprint}");
        }
    }
}

#[test]
fn their_baselines_hide_every_finding_of_their_rules() {
    for release in RELEASES {
        let rules = answer(release, "rules");
        let mut reported = Project::fixture(release).values("", &["rule"]);
        reported.retain(|rule| strings(&rules).contains(&rule.as_str()));
        assert_eq!(reported, NOTHING, "{release}");
    }
}

#[test]
fn their_json_keys_are_still_there() {
    for release in RELEASES {
        let project = with_history(release);
        for (arguments, keys) in answer(release, "keys").as_object().unwrap() {
            let present = key_paths(&project.run(&format!("{arguments} --format json")).json(), "");
            let mut missing = strings(keys);
            missing.retain(|&key| !present.contains(key));
            assert_eq!(missing, NOTHING, "{release}: {arguments}");
        }
    }
}

#[test]
fn their_rules_can_still_be_named() {
    for release in RELEASES {
        let mut arguments = "--no-baseline --fail-on error".to_owned();
        for id in strings(&answer(release, "rules")) {
            arguments += &format!(" --rule {id}=off");
        }
        assert_eq!(Project::fixture(release).run(&arguments).code, 0, "{release}");
    }
}
