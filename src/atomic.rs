//! Replaces a file all at once, so that a crash or a full disk leaves the old one whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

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
    let mut temporary =
        builder.prefix(".rangelint-").tempfile_in(real.parent().unwrap_or(&real))?;
    if let Some(existing) = existing {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away; anyone else is about to own it regardless.
            fchown(temporary.as_file(), Some(existing.uid()), Some(existing.gid())).ok();
        }
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file_mut().write_all(bytes)?;
    temporary.as_file().sync_data()?;
    temporary.persist(&real).map(drop).map_err(|failure| failure.error)
}
