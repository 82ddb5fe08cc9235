//! Folders and tarballs on the same disk.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalProtocol {
    /// `../a`
    Bare,
    File,
    Link,
    Portal,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub protocol: LocalProtocol,
    pub path: Box<str>,
}

impl Local {
    pub(super) fn new(protocol: LocalProtocol, written: &str) -> Self {
        // npm reads `file://../a` and `file:/./a` as relative paths, and `file:///a` as `/a`.
        let bare = written.trim_start_matches('/');
        let is_relative = bare.split('/').next().is_some_and(|first| matches!(first, "." | ".."));
        let path = match written.len() - bare.len() {
            0 => written,
            _ if protocol == LocalProtocol::File && (is_relative || has_drive(bare)) => bare,
            slashes => &written[slashes - 1..],
        };
        Self { protocol, path: path.into() }
    }

    pub fn is_tarball(&self) -> bool {
        matches!(self.protocol, LocalProtocol::Bare | LocalProtocol::File) && is_tarball(&self.path)
    }

    pub(super) fn kind(&self) -> &'static str {
        match self.protocol {
            LocalProtocol::Link => "link",
            LocalProtocol::Portal => "portal",
            _ if self.is_tarball() => "tarball",
            _ => "directory",
        }
    }
}

pub(super) fn starts_like_path(text: &str) -> bool {
    text.starts_with(['.', '/']) || text.starts_with("~/") || has_drive(text)
}

fn has_drive(text: &str) -> bool {
    matches!(text.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

pub(super) fn is_tarball(path: &str) -> bool {
    let path = path.to_ascii_lowercase();
    [".tgz", ".tar.gz", ".tar"].iter().any(|extension| path.ends_with(extension))
}
