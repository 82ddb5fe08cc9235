//! No output shows a secret. Every one here is made up, and each of its parts says "hush".

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

use crate::formats::every_output;
use crate::project::*;

const BASELINE: &str = "rangelint-baseline.json";
const SCHEME: &str = "(git\\+https|https|http|git\\+ssh|git|file)://";
const PASSWORD: &str = "(1)?hush(([/#@:+=?&!$ ]|%2F|%40|://)hush){0,3}=?";
const PLACE: &str =
    "(h\\.example|intranet|10\\.0\\.0\\.1:8443)/(a\\.git|@s/a/-/a\\.tgz|a\\.git#main)";

fn address() -> impl Strategy<Value = String> {
    let forms = [
        format!("{SCHEME}(bot|kim\\.lee|):{PASSWORD}@{PLACE}"),
        format!("{SCHEME}hush([/+=]hush){{0,2}}@{PLACE}"),
        "(bot:hush([/#@]hush)?|hush)@h\\.example:a/b\\.git".to_owned(),
        format!("{SCHEME}h\\.example/a\\.tgz\\?(v=1&)?([a-z_]{{1,6}}=)?hush(&x=hush)?(#abc)?"),
    ];
    let forms = forms.map(|form| prop::string::string_regex(&form).unwrap());
    (prop::strategy::Union::new(forms), 0..8).prop_map(|(address, wrapping)| match wrapping {
        0 => format!("npm:b@{address}"),
        1 => format!("^1.0.0 {address}"),
        2 => format!("patch:a@{}#./a.patch", address.replace('%', "%25").replace(':', "%3A")),
        _ => address,
    })
}

#[track_caller]
fn assert_silent(project: &Project, mut outputs: Vec<String>) {
    outputs.extend(every_output(project));
    project.git_output("init");
    for arguments in
        ["changes", "changes --format json", "changes --format markdown", "--format markdown"]
    {
        outputs.push(project.run(arguments).stdout);
    }
    project.run("--write-baseline");
    outputs.push(project.read(BASELINE));
    for output in outputs {
        let leak = output.lines().find(|line| line.contains("hush"));
        assert_eq!(leak, None, "{}", project.read("package.json"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, max_shrink_iters: 0, ..Default::default() })]

    #[test]
    fn no_output_shows_the_secret_of_an_address(
        addresses in prop::collection::vec(address(), 12),
        manager in prop::sample::select(&[NPM, PNPM, BERRY, BUN]),
    ) {
        let mut manifest = json!({ "name": "a", "version": "1.0.0", "packageManager": manager, "repository": addresses[0] });
        for (nth, address) in addresses.iter().enumerate() {
            let field = ["dependencies", "peerDependencies", "resolutions"][nth % 3];
            manifest[field][format!("d{nth}")] = address.as_str().into();
            manifest[field][format!("d{nth}-fixable")] = "^0.0.3".into();
        }
        let project = Project::new(manifest).config(json!({ "rules": { "unsorted-dependencies": "error" } }));
        let explain = |address: &String| Run::of(project.command("explain").arg(address)).stdout;
        assert_silent(&project, addresses.iter().map(explain).collect());
    }
}

#[test]
fn no_output_shows_the_credential_of_a_setting() {
    for setting in [
        "npmAuthToken: hush",
        "npmAuthIdent:\n  'bot:hush'",
        "npmScopes: { s: { npmAuthToken: hush } }",
        "httpsProxy: http://bot:hush@h.example",
        "  npmAuthToken: npm_hush",
        "npmAuthToken: hush: [",
    ] {
        let project =
            Project::new(json!({ "packageManager": BERRY, "dependencies": { "a": "catalog:" } }))
                .file(".yarnrc.yml", format!("catalog:\n  a: ^0.0.3\n{setting}\n"));
        assert_silent(&project, Vec::new());
    }
}

#[test]
fn a_baseline_that_holds_a_secret_keeps_matching_and_loses_it_when_written() {
    let urls = [
        "https://kim.lee:ab%2Fhush@h.example/a.tgz",
        "https://h.example/a.tgz?id=hush&token=hush",
        "https://kim:a@b/hush@h/a.tgz",
    ];
    let stored =
        [urls[0], "https://h.example/a.tgz?id=hush&token=***", "https://***@b/hush@h/a.tgz"];
    let entries = ["a", "b", "c"].iter().zip(stored).map(|(name, specifier)| {
        json!({ "file": "package.json", "rule": "remote-tarball", "field": "dependencies", "dependency": name, "specifier": specifier })
    });
    let baseline = json!({ "version": 1, "findings": entries.collect::<Vec<_>>() });
    for writing in ["--write-baseline", "--prune-baseline"] {
        let project =
            Project::with_dependencies(json!({ "a": urls[0], "b": urls[1], "c": urls[2] }))
                .json(BASELINE, baseline.clone());
        assert_eq!(project.findings("--rule embedded-credentials=off"), NOTHING);
        project.run(writing);
        assert!(!project.read(BASELINE).contains("hush"));
        assert_eq!(project.findings("--rule embedded-credentials=off"), NOTHING);
    }
}

#[test]
fn a_patch_avoids_a_masked_line_where_it_can() {
    let manifest = "{\n\"funding\": \"https://h.example/?a=hush\",\n\"dependencies\": {\n\"a\": \"^0.0.3\"\n}\n}\n";
    let patch = Project::empty().file("package.json", manifest).run("--diff").stdout;
    assert!(patch.contains("@@ -3,4 +3,4 @@") && !patch.contains("funding"), "{patch}");
}
