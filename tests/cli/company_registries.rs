//! Private registries: services that they lack, and the settings that lead to them.

use serde_json::json;

use crate::mock::{Mock, Reply};
use crate::project::{BERRY, CLASSIC, NOTHING, NPM, PNPM, Project, Run};

fn registry() -> Mock {
    Mock::new(json!({ "@s/b": { "versions": ["1.0.0"] } }))
}

fn project(manager: &str, registry: &Mock) -> Project {
    Project::new(json!({ "packageManager": manager, "dependencies": { "@s/b": "1.0.0" } }))
        .online(registry)
}

#[test]
fn a_missing_advisory_service_is_a_note() {
    let other = registry();
    for (status, body) in [(200, "[]"), (400, ""), (500, ""), (307, "")] {
        let location = other.url();
        let own = registry().failing(move |request| {
            let reply = Reply::new(status, body).with("location", location.clone());
            if request.is_for_advisories() { Some(reply) } else { None }
        });
        let run = project(NPM, &own).run("");
        assert_eq!(run.code, 0, "{}", run.stderr);
        assert!(run.stderr.contains("no service for advisories"));
    }
    assert!(other.requests().is_empty());
}

#[test]
fn the_default_that_yarn_1_exports_does_not_override_a_file() {
    let own = registry();
    let project = project(CLASSIC, &own);
    let mut command = project.command("");
    command.env("npm_config_user_agent", "yarn/1.22.22 npm/? node/v24.0.0");
    command.env("npm_config_registry", "https://registry.yarnpkg.com");
    // If the variable were used, the request would end at this closed port.
    command.env("https_proxy", "http://127.0.0.1:1").env("no_proxy", "127.0.0.1");
    assert_eq!(Run::of(&mut command).code, 0);
    assert_eq!(own.asked(), ["@s%2fb"]);
}

#[test]
fn the_global_npmrc_is_found_through_the_users_settings() {
    for (setting, file) in [("prefix=~/g", "g/etc/npmrc"), ("globalconfig=~/other", "other")] {
        let public = registry();
        let private = registry();
        let scope = format!("@s:registry={}", private.url());
        project(NPM, &public).user_file(".npmrc", setting).user_file(file, &scope).run("");
        assert_eq!((public.asked().len(), private.asked().len()), (0, 1), "{setting}");
    }
}

#[test]
fn yarn_1_reads_an_npmrc_above_the_project() {
    let public = registry();
    let private = registry();
    let manifest = json!({ "packageManager": CLASSIC, "dependencies": { "@s/b": "1.0.0" } });
    let project = Project::empty().online(&public).json("app/package.json", manifest);
    project.file(".npmrc", format!("@s:registry={}", private.url())).run_in("app", "");
    assert_eq!((public.asked().len(), private.asked().len()), (0, 1));
}

#[test]
fn yarn_sends_its_top_level_token_to_a_scope_that_the_user_chose() {
    for is_users in [true, false] {
        let public = registry();
        let private = registry();
        let top = format!("npmRegistryServer: {}\nnpmAuthToken: hush-hush\n", public.url());
        let scope = format!("npmScopes: {{ s: {{ npmRegistryServer: '{}' }} }}\n", private.url());
        let project = project(BERRY, &public).user_file(".yarnrc.yml", &top);
        let project = if is_users {
            project.user_file(".yarnrc.yml", &scope)
        } else {
            project.file(".yarnrc.yml", scope)
        };
        project.run("");
        assert_eq!(private.requests()[0].header("authorization").is_some(), is_users);
    }
}

#[test]
fn a_package_that_is_hidden_from_a_withheld_token_counts_as_not_queried() {
    let hiding = registry().failing(|request| match request.header("authorization") {
        Some(_) => None,
        None => Some(Reply::new(404, "{}")),
    });
    let key = format!("//{}/:_authToken", hiding.host);
    let project = project(NPM, &hiding).file(".npmrc", format!("{key}=${{NPM_TOKEN}}"));
    let run = project.run("--format json");
    run.assert_refused("uses the variable `NPM_TOKEN`");
    assert_eq!(run.json()["summary"]["unasked"][0]["package"], "@s/b");

    let run = project.user_file(".npmrc", &format!("{key}=hush-hush")).run("");
    assert_eq!((run.code, &*run.stderr), (0, ""));
}

#[test]
fn a_range_with_only_young_versions_is_reported_if_the_install_would_fail() {
    let times = json!({ "0.9.0": "2020-01-01T00:00:00Z", "1.0.0": "2999-01-01T00:00:00Z" });
    let registry = Mock::new(json!({ "@s/b": { "versions": ["0.9.0", "1.0.0"], "times": times } }));
    let age = "minimumReleaseAge: 4320\n";
    let with = |settings: &str| project(PNPM, &registry).file("pnpm-workspace.yaml", settings);
    assert_eq!(with(age).graded(""), ["warning no-matching-version @s/b"]);
    for exception in ["@s/*", "@s/b@1.0.0"] {
        let settings = format!("{age}minimumReleaseAgeExclude: ['{exception}']");
        assert_eq!(with(&settings).findings(""), NOTHING);
    }
    let unread = project(PNPM, &registry).file(".npmrc", "min-release-age=3");
    assert_eq!(unread.values("", &["rule"]), ["ineffective-setting"]);
}
