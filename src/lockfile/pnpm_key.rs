//! The keys of pnpm's packages, and the references that lead to them.
//!
//! | Format | Key | Reference | Reference of an alias |
//! | --- | --- | --- | --- |
//! | 5 | `/a/1.0.0_peer@2.0.0` | `1.0.0_peer@2.0.0` | the key |
//! | 6 | `/a@1.0.0(peer@2.0.0)` | `1.0.0(peer@2.0.0)` | the key |
//! | 9 | `a@1.0.0(peer@2.0.0)` | `1.0.0(peer@2.0.0)` | the key |

use crate::semver::Version;
use crate::specifier::split_name;

/// Appends the key that the dependency `name` with this `reference` refers to.
pub(super) fn write_key(key: &mut String, format: u32, name: &str, reference: &str) {
    let bare = without_peers(reference);
    if format >= 9 {
        if !is_key_of_format_9(bare) {
            key.extend([name, "@"]);
        }
    } else if !bare.contains('/') && !bare.starts_with("file:") {
        key.extend(["/", name, if format == 5 { "/" } else { "@" }]);
    }
    key.push_str(reference);
}

/// An `@` after a colon belongs to a URL.
fn is_key_of_format_9(reference: &str) -> bool {
    reference.bytes().find(|byte| matches!(byte, b'@' | b':')) == Some(b'@')
}

/// The name in a key, and its version or source.
pub(super) fn split_key(key: &str) -> (&str, &str) {
    let bare = without_peers(key);
    if let Some(path) = bare.strip_prefix('/')
        && let Some(parts) = split_key_of_format_5(path)
    {
        return parts;
    }
    let (name, source) = split_name(bare.trim_start_matches('/'));
    (name, source.unwrap_or_default())
}

fn split_key_of_format_5(path: &str) -> Option<(&str, &str)> {
    let (name, rest) = path.rsplit_once('/')?;
    let version = rest.split('_').next()?;
    let is_only_a_scope = name.starts_with('@') && !name.contains('/');
    if is_only_a_scope || version.contains('@') { None } else { Some((name, version)) }
}

/// The registry version that a reference represents, in any format.
pub(super) fn version_in_reference(reference: &str) -> Option<Version> {
    let bare = without_peers(reference);
    if bare.starts_with(|first: char| first.is_ascii_digit())
        && let Ok(version) = bare.split('_').next()?.parse()
    {
        return Some(version);
    }
    if bare.contains(':') { None } else { split_key(bare).1.parse().ok() }
}

pub(super) fn without_peers(key: &str) -> &str {
    &key[..key.bytes().position(|byte| byte == b'(').unwrap_or(key.len())]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_leads_to_its_key_in_each_format() {
        for (format, reference, expected) in [
            (5, "1.0.0_p@2.0.0", "/@s/a/1.0.0_p@2.0.0"),
            (5, "/b/1.0.0", "/b/1.0.0"),
            (6, "1.0.0(@s/p@2.0.0)", "/@s/a@1.0.0(@s/p@2.0.0)"),
            (6, "/b@1.0.0", "/b@1.0.0"),
            (6, "file:a.tgz", "file:a.tgz"),
            (9, "1.0.0(p@2.0.0)", "@s/a@1.0.0(p@2.0.0)"),
            (9, "@s/b@1.0.0", "@s/b@1.0.0"),
            (9, "git+ssh://git@h.example/a.git#1", "@s/a@git+ssh://git@h.example/a.git#1"),
        ] {
            let mut key = String::new();
            write_key(&mut key, format, "@s/a", reference);
            assert_eq!(key, expected);
        }
    }

    #[test]
    fn a_key_has_a_name_and_a_version_in_each_format() {
        for key in ["/@s/a/1.0.0_@s+p@2.0.0", "/@s/a@1.0.0(@s/p@2.0.0)", "@s/a@1.0.0(p@2.0.0)"] {
            assert_eq!(split_key(key), ("@s/a", "1.0.0"), "{key}");
            assert_eq!(version_in_reference(key), "1.0.0".parse().ok(), "{key}");
        }
    }
}
