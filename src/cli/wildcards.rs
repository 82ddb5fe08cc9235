//! Expands `*` and `?` in a path, which the shells of Windows leave to the program.

use std::path::{Path, PathBuf};

use globset::Glob;

use crate::files::{Files, paths};

/// The paths that `pattern` matches, sorted. A path that exists or matches nothing stays as it is.
pub fn expand(files: &Files, pattern: &Path) -> Vec<PathBuf> {
    let absolute = paths::resolve(&files.working_directory, pattern);
    if !has_wildcard(&pattern.to_string_lossy()) || files.exists(&absolute) {
        return vec![pattern.to_owned()];
    }
    let mut matches = vec![PathBuf::new()];
    for component in absolute.components() {
        let part = component.as_os_str();
        let mut longer = Vec::new();
        for folder in &matches {
            match part.to_str() {
                Some(part) if has_wildcard(part) && folder.has_root() => {
                    longer.extend(matching_children(files, folder, part));
                }
                _ => longer.push(folder.join(part)),
            }
        }
        matches = longer;
    }
    matches.retain(|path| files.exists(path));
    matches.sort();
    if matches.is_empty() { vec![pattern.to_owned()] } else { matches }
}

fn has_wildcard(text: &str) -> bool {
    text.contains(['*', '?'])
}

/// As in a shell, a wildcard does not match a leading dot.
fn matching_children(files: &Files, folder: &Path, pattern: &str) -> Vec<PathBuf> {
    let Ok(glob) = Glob::new(pattern) else {
        return Vec::new();
    };
    let matcher = glob.compile_matcher();
    let mut children = Vec::new();
    for entry in files.list(folder).unwrap_or_default() {
        let is_hidden = entry.name.as_encoded_bytes().starts_with(b".");
        if matcher.is_match(&entry.name) && (!is_hidden || pattern.starts_with('.')) {
            children.push(folder.join(&entry.name));
        }
    }
    children
}
