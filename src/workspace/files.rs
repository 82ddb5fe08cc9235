//! The one place where files are read: safely, within limits, and from memory where overlaid.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::paths;
use crate::syntax::{Encoding, ReadFailure, Source};

/// The largest manifests on the registry are a few hundred KiB.
const MANIFEST_LIMIT_MIB: u64 = 8;
/// For lockfiles and baselines, which grow with the workspace.
const RECORD_LIMIT_MIB: u64 = 256;

#[derive(Clone, Debug)]
pub struct Files {
    /// The process's own.
    pub working_directory: PathBuf,
    overlay: HashMap<PathBuf, (String, Encoding)>,
}

impl Files {
    pub fn new(working_directory: PathBuf) -> Self {
        Self { working_directory, overlay: HashMap::default() }
    }

    /// From now on `path` reads as `text`.
    pub fn overlay(&mut self, path: PathBuf, text: String, encoding: Encoding) {
        self.overlay.insert(path, (text, encoding));
    }

    /// `None` if nothing has that name. Any other failure is kept in the source.
    pub fn read(&self, path: PathBuf) -> Option<Source> {
        self.read_within(path, MANIFEST_LIMIT_MIB)
    }

    /// Like `read`, for a file that may well not be there. In a folder that cannot be entered,
    /// `read` would report every name that we try.
    pub fn read_if_listed(&self, path: PathBuf) -> Option<Source> {
        path.symlink_metadata().ok().and_then(|_| self.read(path))
    }

    /// Like `read`, for a baseline or a lockfile.
    pub fn read_record(&self, path: PathBuf) -> Option<Source> {
        self.read_within(path, RECORD_LIMIT_MIB)
    }

    fn read_within(&self, path: PathBuf, limit_mib: u64) -> Option<Source> {
        let name = self.name(&path);
        // The kernel checks each folder on the way, so the shorter path opens faster.
        let is_exact = !name.starts_with("..") && !name.contains(char::REPLACEMENT_CHARACTER);
        let shortest = if is_exact { Path::new(&name) } else { &path };
        let overlaid = if self.overlay.is_empty() { None } else { self.overlay.get(&path) };
        let text = match overlaid {
            Some(text) => Ok(text.clone()),
            None => read_bytes(shortest, limit_mib).transpose()?.map(Encoding::decode),
        };
        Some(Source::new(path, name, text))
    }

    /// Stands in for a folder that could not be listed.
    pub(super) fn unreadable(&self, path: &Path, error: &io::Error) -> Source {
        Source::new(path.to_owned(), self.name(path), Err(system_failure(error)))
    }

    /// The path as reports show it.
    pub fn name(&self, path: &Path) -> String {
        let name = paths::relative(&self.working_directory, path);
        if name.is_empty() { ".".to_owned() } else { name }
    }
}

/// The text of a small file that is only consulted.
pub(super) fn read_text(path: &Path) -> Option<String> {
    Some(Encoding::decode(read_bytes(path, MANIFEST_LIMIT_MIB).ok()??).0)
}

/// The first few lines of a file, which tell the kinds of lockfile apart.
pub(super) fn read_head(path: &Path) -> Option<String> {
    let mut head = Vec::new();
    open(path).ok()?.take(512).read_to_end(&mut head).ok()?;
    Some(String::from_utf8_lossy(&head).into_owned())
}

fn read_bytes(path: &Path, limit_mib: u64) -> Result<Option<Vec<u8>>, ReadFailure> {
    let mut file = match open(path) {
        Ok(file) => file,
        Err(error) => return explain_failure(path, &error).map_or(Ok(None), Err),
    };
    let metadata = file.metadata().map_err(|error| system_failure(&error))?;
    if let Some(failure) = wrong_kind(&metadata) {
        return Err(failure);
    }
    let size = usize::try_from(metadata.len()).ok().filter(|_| metadata.len() <= limit_mib << 20);
    let mut bytes = vec![0; size.ok_or(ReadFailure::TooLarge(limit_mib))?];
    file.read_exact(&mut bytes).map_err(|error| system_failure(&error))?;
    Ok(Some(bytes))
}

fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    // Opening a pipe would otherwise wait for a writer for ever.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    options.read(true).open(path)
}

/// `None` if there simply is no such file.
fn explain_failure(path: &Path, error: &io::Error) -> Option<ReadFailure> {
    if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) {
        return path.is_symlink().then_some(ReadFailure::NotAFile("a link that leads nowhere"));
    }
    let kind = fs::metadata(path).ok().and_then(|metadata| wrong_kind(&metadata));
    Some(kind.unwrap_or_else(|| system_failure(error)))
}

fn wrong_kind(metadata: &fs::Metadata) -> Option<ReadFailure> {
    let kind = if metadata.is_dir() { "a folder" } else { "a pipe, socket or device" };
    (!metadata.is_file()).then_some(ReadFailure::NotAFile(kind))
}

fn system_failure(error: &io::Error) -> ReadFailure {
    ReadFailure::System(error.to_string())
}
