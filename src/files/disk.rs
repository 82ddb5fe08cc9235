//! Reads the disk, safely and within limits.

use std::ffi::OsString;
use std::fs::{self, File, FileType, Metadata};
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use crate::syntax::ReadFailure;

pub(super) const DANGLING_LINK: ReadFailure = ReadFailure::NotAFile("a broken symbolic link");
pub(super) const FOLDER: ReadFailure = ReadFailure::NotAFile("a folder");
const SPECIAL_FILE: ReadFailure = ReadFailure::NotAFile("a pipe, socket or device");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// Also a pipe, a socket or a device.
    File,
    Folder,
    Link,
}

#[derive(Debug)]
pub struct FolderEntry {
    pub name: OsString,
    pub kind: FileKind,
}

impl From<FileType> for FileKind {
    fn from(file_type: FileType) -> Self {
        if file_type.is_dir() {
            Self::Folder
        } else if file_type.is_symlink() {
            Self::Link
        } else {
            Self::File
        }
    }
}

/// Follows links.
pub(super) fn kind(path: &Path) -> io::Result<FileKind> {
    Ok(path.metadata()?.file_type().into())
}

/// Does not follow a link.
pub(super) fn own_kind(path: &Path) -> Option<FileKind> {
    Some(path.symlink_metadata().ok()?.file_type().into())
}

pub(super) fn list(folder: &Path) -> io::Result<Vec<FolderEntry>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        entries.push(FolderEntry { kind: entry.file_type()?.into(), name: entry.file_name() });
    }
    Ok(entries)
}

/// Returns `None` if the file does not exist.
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
    if metadata.len() > limit_mib << 20 {
        return Err(ReadFailure::TooLarge(limit_mib));
    }
    let mut bytes = vec![0; metadata.len() as usize];
    file.read_exact(&mut bytes).map_err(|error| system_failure(&error))?;
    Ok(bytes)
}

fn open(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    // Opening a pipe would otherwise wait for a writer forever.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, libc::O_NONBLOCK);
    options.read(true).open(path)
}

/// Returns `None` if the file does not exist.
fn explain_failure(path: &Path, error: &io::Error) -> Option<ReadFailure> {
    if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) {
        return if path.is_symlink() { Some(DANGLING_LINK) } else { None };
    }
    if let Ok(metadata) = path.metadata()
        && let Some(failure) = wrong_kind(&metadata)
    {
        return Some(failure);
    }
    Some(system_failure(error))
}

fn wrong_kind(metadata: &Metadata) -> Option<ReadFailure> {
    if metadata.is_file() {
        None
    } else if metadata.is_dir() {
        Some(FOLDER)
    } else {
        Some(SPECIAL_FILE)
    }
}

fn system_failure(error: &io::Error) -> ReadFailure {
    ReadFailure::System(error.to_string())
}
