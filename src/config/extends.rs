//! Resolves an entry of `extends` to a file.

use std::path::Path;

use super::error::Fault;
use super::locate::config_in;
use crate::files::{Files, paths};
use crate::manager::files::PACKAGE_JSON;
use crate::phrase::quoted;
use crate::syntax::{Source, json5};

/// `from` is the file that has the entry. No code of a package is ever run.
pub(super) fn find(files: &Files, entry: &str, from: &Source) -> Result<Source, Fault> {
    if entry.starts_with('.') || Path::new(entry).is_absolute() {
        let path = paths::resolve(from.folder(), entry.replace('\\', "/"));
        return at(files, &path)
            .ok_or_else(|| not_found(entry, "paths are relative to this file's folder"));
    }
    // pnpm keeps a package's own dependencies beside its real folder.
    let real = files.real_path(from.folder()).unwrap_or_else(|| from.folder().to_owned());
    let stores =
        from.folder().ancestors().chain(real.ancestors()).map(|folder| folder.join("node_modules"));
    match stores.map(|store| paths::resolve(&store, entry)).find(|path| files.exists(path)) {
        Some(path) => at(files, &path).ok_or_else(|| {
            not_found(entry, "the package needs a rangelint.json, or a `main` that is JSON")
        }),
        None if files.exists(&from.folder().join(entry)) => {
            Err(not_found(entry, "start a path with `./`"))
        }
        None => Err(not_found(entry, "the package is not in node_modules: run an install first")),
    }
}

fn not_found(entry: &str, help: &str) -> Fault {
    Fault::new(format!("cannot find the config {}", quoted(entry))).help(help)
}

fn at(files: &Files, path: &Path) -> Option<Source> {
    if !files.is_folder(path) {
        return files.read(path.to_owned());
    }
    config_in(files, path).or_else(|| {
        let manifest = files.read(path.join(PACKAGE_JSON))?;
        let top = json5::parse(&manifest.text).ok()?;
        let main = top
            .get("main")?
            .as_str()
            .filter(|main| main.ends_with(".json") || main.ends_with(".jsonc"))?;
        files.read(paths::resolve(path, main))
    })
}
