//! A project in a temporary folder, and runs of rangelint on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::mock::Mock;

pub const NPM: &str = "npm@11.0.0";
pub const PNPM: &str = "pnpm@10.34.0";
pub const CLASSIC: &str = "yarn@1.22.22";
pub const BERRY: &str = "yarn@4.18.0";
pub const BUN: &str = "bun@1.4.0";
/// For a lockfile that holds only what a test is about.
pub const LENIENT: &str =
    "--rule stale-lockfile=off --rule lockfile-drift=off --rule missing-integrity=off";
/// A well-formed hash, for lockfiles that a test writes.
pub const HASH: &str = "sha512-AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA==";
pub const OTHER_HASH: &str = "sha512-BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBA==";

pub const NOTHING: [&str; 0] = [];

/// With a home folder of its own once it is online.
pub struct Project(TempDir, Option<TempDir>);

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Project {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap(), None)
    }

    pub fn new(manifest: Value) -> Self {
        Self::empty().json("package.json", manifest)
    }

    pub fn with_dependencies(dependencies: Value) -> Self {
        Self::new(json!({ "dependencies": dependencies }))
    }

    /// A workspace of `p/*`, declared the way `manager` wants it.
    pub fn workspace(manager: &str) -> Self {
        if manager.starts_with("pnpm") {
            Self::new(json!({ "packageManager": manager }))
                .file("pnpm-workspace.yaml", "packages: [p/*]\n")
        } else {
            Self::new(json!({ "packageManager": manager, "workspaces": ["p/*"] }))
        }
    }

    /// A copy of a folder under fixtures/.
    pub fn fixture(name: &str) -> Self {
        let source = repository().join("fixtures").join(name);
        files_below(&source).iter().fold(Self::empty(), |project, file| {
            project.file(file.strip_prefix(&source).unwrap(), fs::read(file).unwrap())
        })
    }

    /// A private member at 1.0.0, unless `fields` say otherwise.
    pub fn member(self, name: &str, fields: Value) -> Self {
        let mut manifest = json!({ "name": name, "version": "1.0.0", "private": true });
        manifest.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        self.json(&format!("p/{name}/package.json"), manifest)
    }

    /// From now on every run has `--online`, and the user's .npmrc names `registry`.
    pub fn online(mut self, registry: &Mock) -> Self {
        self.1 = Some(tempfile::tempdir().unwrap());
        self.user_file(".npmrc", &format!("registry={}\n", registry.url()))
    }

    /// Adds to a file in the home folder.
    pub fn user_file(self, name: &str, text: &str) -> Self {
        let path = self.home().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, fs::read_to_string(&path).unwrap_or_default() + text).unwrap();
        self
    }

    pub fn home(&self) -> &Path {
        self.1.as_ref().unwrap().path()
    }

    pub fn config(self, config: Value) -> Self {
        self.json("rangelint.json", config)
    }

    pub fn json(self, path: &str, value: Value) -> Self {
        self.file(path, format!("{value:#}\n"))
    }

    pub fn file(self, path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    /// Changes a JSON file.
    pub fn edit(self, path: &str, change: impl FnOnce(&mut Value)) -> Self {
        let mut value = self.read_json(path);
        change(&mut value);
        self.json(path, value)
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// The bytes of every file.
    pub fn contents(&self) -> Vec<Vec<u8>> {
        files_below(self.0.path()).iter().map(|file| fs::read(file).unwrap()).collect()
    }

    pub fn read_json(&self, path: &str) -> Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    /// Arguments are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.offline_command(arguments);
        command.args(self.1.as_ref().map(|_| "--online"));
        command
    }

    pub fn offline_command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rangelint"));
        if let Some(home) = &self.1 {
            let kept = std::env::vars()
                .filter(|(name, _)| matches!(&*name.to_uppercase(), "PATH" | "SYSTEMROOT"));
            command
                .env_clear()
                .envs(kept)
                .envs(["HOME", "USERPROFILE"].map(|name| (name, home.path())));
            command.env("XDG_CACHE_HOME", home.path().join("cache"));
            command.env("XDG_CONFIG_HOME", home.path().join(".config"));
        }
        for variable in [
            "GITHUB_ACTIONS",
            "GITHUB_WORKSPACE",
            "CI_PROJECT_DIR",
            "NO_COLOR",
            "CLICOLOR_FORCE",
            "COLUMNS",
        ] {
            command.env_remove(variable);
        }
        without_own_git(&mut command);
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn run_in(&self, folder: &str, arguments: &str) -> Run {
        Run::of(self.command(arguments).current_dir(self.path(folder)))
    }

    pub fn report(&self, arguments: &str) -> Value {
        self.run(&format!("--format json {arguments}")).json()
    }

    /// "rule dependency" for each finding, sorted.
    pub fn findings(&self, arguments: &str) -> Vec<String> {
        names(&self.report(arguments))
    }

    /// "severity rule dependency" for each finding, sorted.
    pub fn graded(&self, arguments: &str) -> Vec<String> {
        self.values(arguments, &["severity", "rule", "dependency"])
    }

    /// The values of `keys`, joined by spaces, for each finding, sorted.
    pub fn values(&self, arguments: &str, keys: &[&str]) -> Vec<String> {
        values(&self.report(arguments), keys)
    }

    /// The help of the only finding.
    #[track_caller]
    pub fn help(&self, arguments: &str) -> String {
        let helps = self.values(arguments, &["help"]);
        assert_eq!(helps.len(), 1, "{helps:#?}");
        helps[0].clone()
    }

    /// The folders of the manifests that were linted, sorted.
    pub fn linted(&self, arguments: &str) -> Vec<String> {
        let report = self.report(arguments);
        let files = report["files"].as_array().unwrap().iter().map(|file| file.as_str().unwrap());
        let mut folders: Vec<String> = files
            .filter_map(|file| file.strip_suffix("package.json"))
            .map(|folder| folder.trim_end_matches('/').into())
            .collect();
        folders.sort();
        folders
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        let run = Self {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        };
        assert!(run.code <= 2, "{}", run.stderr);
        run
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert_eq!(self.code, 2, "{}", self.stdout);
        assert!(self.stderr.contains(words), "{}", self.stderr);
    }
}

/// The tests may run in a hook, and on a machine with any git settings.
pub fn without_own_git(command: &mut Command) -> &mut Command {
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("GIT_")) {
        command.env_remove(name);
    }
    command
        .env("GIT_CONFIG_NOSYSTEM", "1")
        .env("GIT_CONFIG_GLOBAL", repository().join("no-such-file"))
}

pub fn entries(report: &Value) -> &[Value] {
    report["findings"].as_array().unwrap()
}

pub fn names(report: &Value) -> Vec<String> {
    values(report, &["rule", "dependency"])
}

pub fn values(report: &Value, keys: &[&str]) -> Vec<String> {
    let line = |entry: &Value| {
        keys.iter().filter_map(|&key| entry[key].as_str()).collect::<Vec<_>>().join(" ")
    };
    let mut lines: Vec<String> = entries(report).iter().map(line).collect();
    lines.sort();
    lines
}

pub fn uses(name: &str, specifier: &str) -> Value {
    json!({ "dependencies": { name: specifier } })
}

/// A published member's fields.
pub fn ships(field: &str, name: &str, specifier: &str) -> Value {
    json!({ "private": false, field: { name: specifier } })
}

pub fn place(finding: &Value) -> String {
    format!("{}:{}:{}", finding["file"].as_str().unwrap(), finding["line"], finding["column"])
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let entries = walkdir::WalkDir::new(folder).into_iter().map(Result::unwrap);
    let mut files: Vec<PathBuf> = entries
        .filter(|entry| entry.file_type().is_file())
        .map(|entry| entry.into_path())
        .collect();
    files.sort();
    files
}
