//! Which registry is queried, with which credential, and what a repository may not decide.

use serde_json::json;

use crate::mock::*;
use crate::project::*;

const TOKEN: &str = "hush-hush-token";
const BEARER: &str = "Bearer hush-hush-token";
/// kim:hush-hush
const BASIC: &str = "Basic a2ltOmh1c2gtaHVzaA==";

fn registry() -> Mock {
    Mock::new(json!({ "a": { "versions": ["1.0.0"] }, "@s/b": { "versions": ["1.0.0"] } }))
}

fn project(manager: &str, registry: &Mock) -> Project {
    Project::new(
        json!({ "packageManager": manager, "dependencies": { "a": "1.0.0", "@s/b": "1.0.0" } }),
    )
    .online(registry)
}

fn filled(text: &str, registry: &Mock) -> String {
    text.replace("URL", &registry.url()).replace("HOST", &registry.host)
}

/// "path authorization" for each request for metadata.
fn seen(registry: &Mock) -> Vec<String> {
    let requests = registry.requests().into_iter().filter(|request| !request.is_for_advisories());
    requests
        .map(|request| {
            format!("{} {}", request.path, request.header("authorization").unwrap_or("-"))
        })
        .collect()
}

fn run(project: &Project, arguments: &str) -> Run {
    let run = Run::of(project.command(arguments).env("SECRET", TOKEN));
    assert!(!run.stdout.contains("hush") && !run.stderr.contains("hush"), "{}", run.stderr);
    run
}

/// In each format: the scope has a registry and a token of its own, and the rest has another.
const SETTINGS: [(&str, &str, &str, &str); 6] = [
    (
        NPM,
        ".npmrc",
        ".npmrc",
        "registry=URLall\n@s:registry=\"URLs/\" ; why\n//HOST/s/:_authToken=${SECRET}\n",
    ),
    (
        CLASSIC,
        ".npmrc",
        ".npmrc",
        "registry=URLall/\n@s:registry=URLs\n//HOST/s:_authToken=${SECRET?}\n",
    ),
    (
        PNPM,
        ".config/pnpm/auth.ini",
        ".npmrc",
        "registry=URLall\n@s:registry=URLs\n//HOST/:@s:_authToken=${SECRET}\n",
    ),
    (
        BERRY,
        ".yarnrc.yml",
        ".yarnrc.yml",
        "npmRegistryServer: URLall\nnpmScopes:\n  s:\n    npmRegistryServer: URLs\n    npmAuthToken: ${SECRET:-}\n",
    ),
    (
        BERRY,
        ".yarnrc.yml",
        ".yarnrc.yml",
        "npmRegistryServer: URLall\nnpmScopes: { s: { npmRegistryServer: 'URLs' } }\nnpmRegistries:\n  //HOST/s:\n    npmAuthToken: ${SECRET}\n",
    ),
    (
        BUN,
        ".bunfig.toml",
        "bunfig.toml",
        "[install]\nregistry = 'URLall'\n[install.scopes]\ns = { url = 'URLs', token = '$SECRET' }\n",
    ),
];

#[test]
fn the_users_own_settings_may_use_variables() {
    for (manager, file, _, text) in SETTINGS {
        let registry = registry();
        let project = project(manager, &registry);
        std::fs::remove_file(project.home().join(".npmrc")).unwrap();
        let run = run(&project.user_file(file, &filled(text, &registry)), "");
        assert_eq!(seen(&registry), ["all/a -".into(), format!("s/@s%2fb {BEARER}")], "{text}");
        assert_eq!((run.code, run.stderr.as_str()), (0, ""));
    }
}

#[test]
fn a_repository_may_use_variables_only_if_it_is_trusted() {
    for (manager, _, file, text) in SETTINGS {
        let registry = registry();
        let project = project(manager, &registry).file(file, filled(text, &registry));
        let note = run(&project, "").stderr;
        assert!(
            note.contains("`SECRET`, which a repository may not read; pass --trust-project"),
            "{note}"
        );
        assert_eq!(seen(&registry), ["all/a -", "s/@s%2fb -"], "{text}");
        assert_eq!(run(&project, "--trust-project").stderr, "");
        assert_eq!(seen(&registry), [format!("s/@s%2fb {BEARER}")]);
    }
    let registry = registry();
    let project = project(NPM, &registry).file(".npmrc", filled(SETTINGS[0].3, &registry));
    Run::of(project.command("").env("SECRET", TOKEN).env("NPM_CONFIG_USERCONFIG", ".npmrc"));
    assert_eq!(seen(&registry)[1], format!("s/@s%2fb {BEARER}"));
}

#[test]
fn pnpm_routes_scopes_in_either_shape() {
    for text in [
        "registries:\n  default: URLall\n  '@s': URLs\n",
        "registries:\n  URLall: { scopes: ['@'] }\n  URLs: { scopes: ['@s'] }\n",
        "registry: URLall\nregistries: { '@s': 'URLs' }\n",
    ] {
        let registry = registry();
        project(PNPM, &registry).file("pnpm-workspace.yaml", filled(text, &registry)).run("");
        assert_eq!(registry.asked(), ["all/a", "s/@s%2fb"], "{text}");
    }
}

#[test]
fn the_environment_takes_precedence_over_the_files() {
    for (manager, variables) in [
        (NPM, [("NPM_CONFIG_REGISTRY", "URLenv"), ("npm_config_//HOST/env/:_authToken", TOKEN)]),
        (
            PNPM,
            [
                ("pnpm_config_registry", "URLother"),
                ("pnpm_config__auth", r#"{"URLenv":{"@":{"authToken":"hush-hush-token"}}}"#),
            ],
        ),
        (BERRY, [("YARN_NPM_REGISTRY_SERVER", "URLenv"), ("YARN_NPM_AUTH_TOKEN", TOKEN)]),
        (BUN, [("BUN_CONFIG_REGISTRY", "URLenv"), ("BUN_CONFIG_TOKEN", TOKEN)]),
    ] {
        let registry = registry();
        let project =
            project(manager, &registry).file(".npmrc", filled("registry=URLfile", &registry));
        Run::of(project.command("").envs(
            variables.map(|(name, value)| (filled(name, &registry), filled(value, &registry))),
        ));
        assert_eq!(seen(&registry)[1], format!("env/a {BEARER}"), "{manager}");
    }
}

#[test]
fn a_login_may_be_written_in_three_ways() {
    for text in [
        "//HOST/:_auth=a2ltOmh1c2gtaHVzaA==",
        "//HOST/:username=kim\n//HOST/:_password=\"aHVzaC1odXNo\"",
        "registry=http://kim:hush%2Dhush@HOST/",
    ] {
        let registry = registry();
        project(NPM, &registry).user_file(".npmrc", &filled(text, &registry)).run("");
        assert_eq!(seen(&registry)[1], format!("a {BASIC}"), "{text}");
    }
}

#[test]
fn a_repository_chooses_no_proxy_weakens_no_tls_and_starts_no_helper() {
    let proxy = registry();
    let registry = registry();
    for (manager, file, text, objection) in [
        (NPM, ".npmrc", "proxy=URL", "may not choose a proxy"),
        (NPM, ".npmrc", "strict-ssl=false", "may not weaken TLS"),
        (NPM, ".npmrc", "cafile=./ca.pem", "may not choose which certificates"),
        (NPM, ".npmrc", "userconfig=./.npmrc\nproxy=URL", "`userconfig` in .npmrc is ignored"),
        (PNPM, ".npmrc", "//HOST/:tokenHelper=./helper", "does not run credential helpers"),
        (PNPM, "pnpm-workspace.yaml", "httpsProxy: URL", "may not choose a proxy"),
        (BERRY, ".yarnrc.yml", "httpProxy: URL", "may not choose a proxy"),
        (BERRY, ".yarnrc.yml", "enableStrictSsl: false", "may not weaken TLS"),
        (BUN, "bunfig.toml", "install.cafile = 'ca.pem'", "may not choose which certificates"),
    ] {
        let project = project(manager, &registry).file(file, filled(text, &proxy));
        let run =
            project.user_file(".yarnrc.yml", &filled("npmRegistryServer: URL", &registry)).run("");
        assert!(run.code == 0 && run.stderr.contains(objection), "{text}: {}", run.stderr);
        assert_eq!(registry.asked().len(), 2);
    }
}

#[test]
fn a_registry_that_cannot_be_known_is_replaced_by_no_other() {
    for (manager, file, text, cause) in [
        (NPM, ".npmrc", "@s:registry=URL${SECRET}", "a repository may not read"),
        (NPM, ".npmrc", "@s:registry=http://kim:hush/hush@HOST", "not an http or https URL"),
        (PNPM, "pnpm-workspace.yaml", "registries: [", "is not valid YAML"),
    ] {
        let registry = registry();
        run(&project(manager, &registry).file(file, filled(text, &registry)), "")
            .assert_refused(cause);
        assert!(!registry.asked().iter().any(|path| path.contains("@s")), "{text}");
    }
}

#[test]
fn a_credential_goes_only_to_the_host_that_it_was_set_for() {
    for (manager, own_file, own_text, file, text) in [
        (NPM, ".npmrc", "//HOST/:_authToken=${SECRET}", ".npmrc", "registry=URL"),
        (NPM, ".npmrc", "_authToken=${SECRET}", ".npmrc", "registry=URL\n@s:registry=URL"),
        (
            BERRY,
            ".yarnrc.yml",
            "npmRegistryServer: URL\nnpmAuthToken: ${SECRET}",
            ".yarnrc.yml",
            "npmRegistryServer: URL",
        ),
        (
            BERRY,
            ".yarnrc.yml",
            "npmRegistryServer: URL\nnpmScopes:\n  s:\n    npmAuthToken: ${SECRET}",
            ".yarnrc.yml",
            "npmRegistryServer: URL",
        ),
        (
            BUN,
            ".bunfig.toml",
            "install.registry.token = '$SECRET'",
            "bunfig.toml",
            "install.registry = 'URL'",
        ),
    ] {
        let own = registry();
        let other = registry();
        let project = project(manager, &own).user_file(own_file, &filled(own_text, &own));
        run(&project, "");
        assert_eq!(seen(&own)[0], format!("@s%2fb {BEARER}"), "{own_text}");
        run(&project.file(file, filled(text, &other)), "");
        assert_eq!(seen(&other), ["@s%2fb -", "a -"], "{own_text}");
    }
}

#[test]
fn a_credential_follows_no_redirect_and_is_neither_shown_nor_kept() {
    let other = registry();
    let elsewhere = other.url() + "a";
    let registry = registry().failing(move |request| match request.path.as_str() {
        "a" => Some(Reply::new(307, "").with("location", "/near/a")),
        "near/a" => Some(Reply::new(302, "").with("location", &elsewhere)),
        _ => None,
    });
    registry.publish(
        "@s/b",
        json!({ "versions": ["1.0.0"], "deprecated": { "1.0.0": format!("You sent {TOKEN}") } }),
    );
    let project = project(NPM, &registry)
        .user_file(".npmrc", &filled("//HOST/:_authToken=${SECRET}", &registry));
    assert!(run(&project, "").stdout.contains("You sent ***"));
    assert_eq!(seen(&registry), ["@s%2fb", "a", "near/a"].map(|path| format!("{path} {BEARER}")));
    assert_eq!(seen(&other), ["a -"]);
    let cached = files_below(&project.home().join("cache"));
    assert!(
        cached.len() == 2
            && !cached.iter().any(|file| std::fs::read_to_string(file).unwrap().contains("hush"))
    );

    // Nor does someone without it get what was cached with it.
    project.run("");
    assert_eq!(seen(&registry)[0], "@s%2fb -");
}

#[cfg(unix)]
#[test]
fn without_a_setting_npm_is_run_outside_the_project() {
    use std::os::unix::fs::PermissionsExt;

    let registry = registry();
    let script = |path: &str| {
        format!(
            "#!/bin/sh\n[ \"$PWD $*\" = '/ config get registry' ] && echo {}{path}",
            registry.url()
        )
    };
    let project = project(NPM, &registry)
        .file("node_modules/.bin/npm", script("theirs"))
        .user_file("bin/npm", &script("ours"));
    std::fs::remove_file(project.home().join(".npmrc")).unwrap();
    let folders = [project.path("node_modules/.bin"), project.home().join("bin")];
    for folder in &folders {
        std::fs::set_permissions(folder.join("npm"), PermissionsExt::from_mode(0o755)).unwrap();
    }
    Run::of(project.command("").env("PATH", &folders[0]))
        .assert_refused("no setting names a registry");
    Run::of(project.command("").env("PATH", std::env::join_paths(&folders).unwrap()));
    assert_eq!(registry.asked(), ["ours/@s%2fb", "ours/a"]);
}
