//! Replaces a file atomically, so that a crash or a full disk leaves the old one intact.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::NamedTempFile;

/// On Windows, a virus scanner or an indexer can hold a file open for a moment, which fails the rename.
const MAX_RETRIES: u32 = 8;
const FIRST_PAUSE: Duration = Duration::from_millis(10);

/// Writes through a symbolic link, and keeps the mode and owner of a file that exists.
pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let real = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&real).ok();
    if let Some(existing) = &existing {
        if !existing.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        // A rename would replace even a file that may not be written.
        File::options().write(true).open(&real)?;
    }
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    // A killed process leaves the file behind. `npm pack` never publishes `.*.swp`.
    builder.prefix(".rangelint-").suffix(".swp");
    let mut temporary = builder.tempfile_in(real.parent().unwrap_or(&real))?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root can change the owner. For any other user this fails, and that user owns the
            // new file.
            fchown(temporary.as_file(), Some(existing.uid()), Some(existing.gid())).ok();
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_data()?;
    rename(temporary, &real)
}

fn rename(mut temporary: NamedTempFile, target: &Path) -> io::Result<()> {
    let retries = if cfg!(windows) { MAX_RETRIES } else { 0 };
    for retry in 0..retries {
        match temporary.persist(target) {
            Ok(_) => return Ok(()),
            Err(failure) => temporary = failure.file,
        }
        std::thread::sleep(FIRST_PAUSE * 2_u32.pow(retry));
    }
    temporary.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Waits until no other process holds a lock for one of `paths`, and holds them until the result is
/// dropped. A file system without locks is written without one.
pub fn lock<'p>(paths: impl Iterator<Item = &'p Path>) -> Vec<File> {
    // Every process locks in the same order, so none can wait for another that waits for it.
    let holders: BTreeSet<PathBuf> = paths.filter_map(lock_holder).collect();
    let files = holders.iter().filter_map(|holder| File::open(holder).ok());
    files.filter(|file| file.lock().is_ok()).collect()
}

/// `write` replaces the file itself, so the lock is on its folder.
fn lock_holder(path: &Path) -> Option<PathBuf> {
    if !cfg!(windows) {
        return path.parent()?.canonicalize().ok();
    }
    // Windows cannot lock a folder, but gives each user a temporary folder.
    let shared = std::env::temp_dir().join("rangelint.lock");
    File::create_new(&shared).ok();
    Some(shared)
}
