//! A file's old and new text, and writing the new one without losing anyone's work.

use std::path::PathBuf;
use std::{fs, io};

use rayon::prelude::*;

use crate::atomic;
use crate::syntax::{Encoding, Source};

const MAX_WRITERS: usize = 16;

#[derive(Debug)]
pub struct FileChange {
    pub path: PathBuf,
    pub name: String,
    pub encoding: Encoding,
    pub is_lockfile: bool,
    pub before: String,
    pub after: String,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("{0} changed after it was read, so it was not written; run the command again")]
    Outdated(String),
    #[error("cannot write {0}, so it is unchanged: {1}")]
    Failed(String, io::Error),
}

/// Writes each file that can be written, and returns the failures.
///
/// The lockfiles come first. If the run is interrupted after them, the manifests still have their
/// findings, so the next run makes the same fixes. In the other order nothing would show that the stale
/// lockfile is safe to update.
pub fn write_all(changes: &[FileChange]) -> Vec<WriteError> {
    let (lockfiles, manifests): (Vec<_>, Vec<_>) = changes.iter().partition(|it| it.is_lockfile);
    let mut failures = write_in_parallel(&lockfiles);
    let failed_manifests = write_in_parallel(&manifests);
    if failed_manifests.len() == manifests.len() {
        failures.extend(lockfiles.iter().filter_map(|lockfile| lockfile.undo().err()));
    }
    failures.extend(failed_manifests);
    failures
}

fn write_in_parallel(changes: &[&FileChange]) -> Vec<WriteError> {
    // Each write waits for the disk, so more of them than there are cores can be under way.
    let writers =
        rayon::ThreadPoolBuilder::new().num_threads(changes.len().clamp(1, MAX_WRITERS)).build();
    let failures = changes.par_iter().filter_map(|change| change.write().err());
    match writers {
        Ok(pool) => pool.install(|| failures.collect()),
        Err(_) => failures.collect(),
    }
}

impl FileChange {
    pub(super) fn new(source: &Source, after: String) -> Self {
        Self {
            path: source.path.clone(),
            name: source.name.to_string(),
            encoding: source.encoding,
            is_lockfile: source.is_lockfile,
            before: source.text.clone(),
            after,
        }
    }

    pub fn is_written(&self) -> bool {
        fs::read(&self.path).is_ok_and(|bytes| bytes == self.encoding.encode(&self.after))
    }

    fn write(&self) -> Result<(), WriteError> {
        self.replace(&self.before, &self.after)
    }

    fn undo(&self) -> Result<(), WriteError> {
        match self.replace(&self.after, &self.before) {
            // It was never written, which has been reported.
            Err(WriteError::Outdated(_)) => Ok(()),
            result => result,
        }
    }

    fn replace(&self, old: &str, new: &str) -> Result<(), WriteError> {
        let present =
            fs::read(&self.path).map_err(|error| WriteError::Failed(self.name.clone(), error))?;
        let wanted = self.encoding.encode(new);
        if present == self.encoding.encode(old) {
            atomic::write(&self.path, &wanted)
                .map_err(|error| WriteError::Failed(self.name.clone(), error))
        } else if present == wanted {
            // Two links led to this file, and it was fixed through the other.
            Ok(())
        } else {
            Err(WriteError::Outdated(self.name.clone()))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_changed_since_it_was_read_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("package.json");
        fs::write(&path, "edited meanwhile").unwrap();
        let before = "as read".to_owned();
        let after = "as fixed".to_owned();
        let change = FileChange {
            path: path.clone(),
            name: "it".into(),
            encoding: Encoding::PLAIN,
            is_lockfile: false,
            before,
            after,
        };

        assert!(matches!(write_all(&[change])[..], [WriteError::Outdated(_)]));
        assert_eq!(fs::read_to_string(path).unwrap(), "edited meanwhile");
    }
}
