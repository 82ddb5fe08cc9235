//! Path arithmetic that follows no links, with `/` on every platform.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

pub(super) const GIT: &str = ".git";

/// `path` as seen from `base`, without `.` and `..`.
pub fn resolve(base: &Path, path: impl AsRef<Path>) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in base.join(path).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => drop(resolved.pop()),
            other => resolved.push(other),
        }
    }
    resolved
}

/// The way from the folder `from` to `to`, both absolute; empty if they are the same.
pub fn relative(from: &Path, to: &Path) -> String {
    // Nearly every path lies below the working directory, and bytes compare faster than components.
    let below = to.as_os_str().as_encoded_bytes().strip_prefix(from.as_os_str().as_encoded_bytes());
    if let Some([separator, rest @ ..]) = below
        && char::from(*separator) == MAIN_SEPARATOR
    {
        return with_slashes(String::from_utf8_lossy(rest).into_owned());
    }
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    // Two Windows drives share nothing, and there is no way from one to the other.
    let up = from.components().skip(shared).filter(|_| shared > 0).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(to.components().skip(shared)).collect();
    with_slashes(way.to_string_lossy().into_owned())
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
    fn the_way_between_folders() {
        let way = |from: &str, to: &str| relative(Path::new(from), Path::new(to));
        assert_eq!(way("/a", "/a/b/c"), "b/c");
        assert_eq!(way("/a/b", "/a/bc"), "../bc");
        assert_eq!(way("/", "/a"), "a");
        assert_eq!(way("/a", "/a"), "");
        assert_eq!(resolve(Path::new("/a/b"), "../c/./d"), Path::new("/a/c/d"));
    }
}
