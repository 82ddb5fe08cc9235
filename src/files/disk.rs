//! The disk, read safely and within limits.

use std::ffi::OsString;
use std::fs::{self, File, FileType};
use std::io::{self, Read};
use std::path::Path;

use crate::syntax::ReadFailure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Also a pipe, a socket or a device.
    File,
    Folder,
    Link,
}

/// Something in a folder.
#[derive(Debug)]
pub struct Entry {
    pub name: OsString,
    pub kind: Kind,
}

impl From<FileType> for Kind {
    fn from(kind: FileType) -> Self {
        match (kind.is_dir(), kind.is_symlink()) {
            (true, _) => Self::Folder,
            (_, true) => Self::Link,
            _ => Self::File,
        }
    }
}

pub(super) const DANGLING_LINK: ReadFailure = ReadFailure::NotAFile("a link that leads nowhere");
pub(super) const FOLDER: ReadFailure = ReadFailure::NotAFile("a folder");

pub(super) fn kind(path: &Path) -> io::Result<Kind> {
    Ok(path.metadata()?.file_type().into())
}

pub(super) fn own_kind(path: &Path) -> Option<Kind> {
    Some(path.symlink_metadata().ok()?.file_type().into())
}

pub(super) fn list(folder: &Path) -> io::Result<Vec<Entry>> {
    let entries = fs::read_dir(folder)?.map(|entry| {
        let entry = entry?;
        Ok(Entry { kind: entry.file_type()?.into(), name: entry.file_name() })
    });
    entries.collect()
}

/// `None` if there simply is no such file.
pub(super) fn read(path: &Path, limit_mib: u64) -> Option<Result<Vec<u8>, ReadFailure>> {
    match open(path) {
        Ok(file) => Some(read_whole(file, limit_mib)),
        Err(error) => explain_failure(path, &error).map(Err),
    }
}

pub(super) fn read_head(path: &Path, bytes: usize) -> Option<String> {
    let mut head = Vec::new();
    open(path).ok()?.take(bytes as u64).read_to_end(&mut head).ok()?;
    Some(String::from_utf8_lossy(&head).into_owned())
}

fn read_whole(mut file: File, limit_mib: u64) -> Result<Vec<u8>, ReadFailure> {
    let metadata = file.metadata().map_err(|error| system_failure(&error))?;
    if let Some(failure) = wrong_kind(&metadata) {
        return Err(failure);
    }
    let size = usize::try_from(metadata.len()).ok().filter(|_| metadata.len() <= limit_mib << 20);
    let mut bytes = vec![0; size.ok_or(ReadFailure::TooLarge(limit_mib))?];
    file.read_exact(&mut bytes).map_err(|error| system_failure(&error))?;
    Ok(bytes)
}

fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    // Opening a pipe would otherwise wait for a writer for ever.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    options.read(true).open(path)
}

fn explain_failure(path: &Path, error: &io::Error) -> Option<ReadFailure> {
    if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) {
        return path.is_symlink().then_some(DANGLING_LINK);
    }
    let kind = fs::metadata(path).ok().and_then(|metadata| wrong_kind(&metadata));
    Some(kind.unwrap_or_else(|| system_failure(error)))
}

fn wrong_kind(metadata: &fs::Metadata) -> Option<ReadFailure> {
    let special = ReadFailure::NotAFile("a pipe, socket or device");
    (!metadata.is_file()).then(|| if metadata.is_dir() { FOLDER } else { special })
}

fn system_failure(error: &io::Error) -> ReadFailure {
    ReadFailure::System(error.to_string())
}
