//! The defaults that depend on how npm is installed.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// Relative to npm's prefix.
pub(super) const GLOBAL_NPMRC: &str = "etc/npmrc";

pub(super) fn default_registry() -> Result<String, String> {
    npm_config("registry").ok_or_else(|| {
        "no setting names a registry, and `npm config get registry` could not be run; \
         set `registry` in .npmrc, or the equivalent setting of your package manager"
            .to_owned()
    })
}

/// In the usual layout, the prefix is the folder above the one that holds Node.js. Running npm is
/// slow, so it is run only for other layouts: shims, Windows, and those of Linux distributions.
pub(super) fn default_global_npmrc() -> Option<PathBuf> {
    let node =
        find_program(if cfg!(windows) { "node.exe" } else { "node" })?.canonicalize().ok()?;
    let prefix = node.parent()?.parent()?;
    let npm = prefix.join("lib/node_modules/npm");
    // A file named `npmrc` inside npm can move the prefix.
    let is_usual = npm.is_dir() && !npm.join("npmrc").exists();
    let usual = prefix.join(GLOBAL_NPMRC);
    if is_usual || usual.exists() {
        Some(usual)
    } else {
        npm_config("globalconfig").map(Into::into)
    }
}

/// The folders of PATH, without those where a project could have installed a program.
fn trusted_folders() -> Vec<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = env::split_paths(&path);
    folders.filter(|it| it.is_absolute() && !it.ends_with("node_modules/.bin")).collect()
}

fn find_program(name: &str) -> Option<PathBuf> {
    trusted_folders().iter().map(|folder| folder.join(name)).find(|program| program.is_file())
}

/// Runs npm in a folder where no project's .npmrc applies.
fn npm_config(key: &str) -> Option<String> {
    let program = find_program(if cfg!(windows) { "npm.cmd" } else { "npm" })?;
    let output = Command::new(&program)
        .args(["config", "get", key])
        .current_dir(program.ancestors().last()?)
        .env("PATH", env::join_paths(trusted_folders()).ok()?)
        .env("npm_config_update_notifier", "false")
        .stdin(Stdio::null())
        .output()
        .ok()?;
    if !output.status.success() {
        return None;
    }
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}
