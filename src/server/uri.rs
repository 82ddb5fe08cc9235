//! `file:` URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::files::paths;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` for anything but a file.
pub(super) fn to_path(uri: &str) -> Option<PathBuf> {
    let path = PathBuf::from(decode(uri, cfg!(windows))?);
    path.is_absolute().then(|| paths::resolve(&path, ""))
}

pub(super) fn from_path(path: &Path) -> Uri {
    encode(&path.to_string_lossy(), cfg!(windows)).into()
}

fn decode(uri: &str, is_windows: bool) -> Option<String> {
    let (scheme, rest) = uri.split_once(':')?;
    if !scheme.eq_ignore_ascii_case("file") {
        return None;
    }
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", rest),
    };
    let path = percent_decode_str(path).decode_utf8().ok()?;
    let host = percent_decode_str(host).decode_utf8().ok()?;
    let is_local = matches!(&*host, "" | "localhost");
    if !is_windows {
        return is_local.then(|| path.into_owned());
    }
    let path = match path.as_bytes() {
        // Editors differ on the drive's letter case.
        [b'/', drive, b':', ..] if is_local => {
            format!("{}{}", char::from(*drive).to_ascii_uppercase(), &path[2..])
        }
        _ => format!("//{host}{path}"),
    };
    Some(path.replace('/', "\\"))
}

fn encode(path: &str, is_windows: bool) -> String {
    let path = if is_windows { path.replace('\\', "/") } else { path.to_owned() };
    match path.split_once(':') {
        _ if is_windows && path.starts_with("//") => format!("file:{}", escaped(&path)),
        Some((drive, rest)) if is_windows => format!("file:///{drive}:{}", escaped(rest)),
        _ => format!("file://{}", escaped(&path)),
    }
}

fn escaped(text: &str) -> String {
    utf8_percent_encode(text, ESCAPED).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_survive_a_round_trip_on_either_system() {
        for (is_windows, path, uri) in [
            (false, "/a b/é#1/package.json", "file:///a%20b/%C3%A9%231/package.json"),
            (true, r"C:\a b\package.json", "file:///C:/a%20b/package.json"),
            (true, r"\\host\share\package.json", "file://host/share/package.json"),
            (true, r"\\wsl$\Debian\package.json", "file://wsl%24/Debian/package.json"),
        ] {
            assert_eq!(
                (encode(path, is_windows).as_str(), decode(uri, is_windows).as_deref()),
                (uri, Some(path))
            );
        }
        assert_eq!(decode("file:///c%3A/a", true).as_deref(), Some(r"C:\a"));
        assert_eq!(decode("file:/a b", false).as_deref(), Some("/a b"));
        assert_eq!(
            ["untitled:a", "git:/a", "file://host/a"].map(|uri| decode(uri, false)),
            [None, None, None]
        );
    }
}
