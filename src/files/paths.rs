//! Path arithmetic that follows no links, with `/` on every platform.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

pub(super) const GIT: &str = ".git";

/// Joins `path` to `base`, and removes `.` and `..`.
pub fn resolve(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                resolved.pop();
            }
            other => resolved.push(other),
        }
    }
    resolved
}

/// The path from the folder `from` to `to`, both absolute. It is empty if they are the same.
pub fn relative(from: &Path, to: &Path) -> String {
    // Nearly every path is below the working directory, and bytes compare faster than components.
    let below = to.as_os_str().as_encoded_bytes().strip_prefix(from.as_os_str().as_encoded_bytes());
    if let Some([separator, rest @ ..]) = below
        && char::from(*separator) == MAIN_SEPARATOR
    {
        return with_slashes(String::from_utf8_lossy(rest).into_owned());
    }
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let mut path = PathBuf::new();
    // Two Windows drives share nothing, and no relative path leads from one to the other.
    if shared > 0 {
        path.extend(from.components().skip(shared).map(|_| Component::ParentDir));
    }
    path.extend(to.components().skip(shared));
    with_slashes(path.to_string_lossy().into_owned())
}

fn with_slashes(path: String) -> String {
    if MAIN_SEPARATOR == '/' { path } else { path.replace(MAIN_SEPARATOR, "/") }
}

/// The top of the git repository that holds `folder`. It is the same in every snapshot.
pub fn repository_root(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|ancestor| ancestor.join(GIT).exists())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_between_folders() {
        for (from, to, expected) in [
            ("/a", "/a/b/c", "b/c"),
            ("/a/b", "/a/bc", "../bc"),
            ("/", "/a", "a"),
            ("/a", "/a", ""),
        ] {
            assert_eq!(relative(Path::new(from), Path::new(to)), expected);
        }
        assert_eq!(resolve(Path::new("/a/b"), "../c/./d"), Path::new("/a/c/d"));
    }
}
