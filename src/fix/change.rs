//! A file's old and new text, and writing the new one without losing anyone's work.

use std::path::PathBuf;
use std::{fs, io};

use rayon::prelude::*;

use crate::atomic;
use crate::syntax::Encoding;

const MAX_WRITERS: usize = 16;

#[derive(Debug)]
pub struct FileChange {
    pub path: PathBuf,
    pub name: String,
    pub encoding: Encoding,
    pub before: String,
    pub after: String,
}

#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    #[error("{0} changed after it was read, so it was left alone; run again")]
    Outdated(String),
    #[error("cannot write {0}, which is left as it was: {1}")]
    Failed(String, io::Error),
}

/// Writes each file that can be written, and returns the failures.
pub fn write_all(changes: &[FileChange]) -> Vec<WriteError> {
    // Each write waits for the disk, so more of them than there are cores can be under way.
    let writers =
        rayon::ThreadPoolBuilder::new().num_threads(changes.len().clamp(1, MAX_WRITERS)).build();
    match writers {
        Ok(pool) => pool.install(|| write_in_parallel(changes)),
        Err(_) => write_in_parallel(changes),
    }
}

fn write_in_parallel(changes: &[FileChange]) -> Vec<WriteError> {
    changes.par_iter().filter_map(|change| change.write().err()).collect()
}

impl FileChange {
    fn write(&self) -> Result<(), WriteError> {
        let present =
            fs::read(&self.path).map_err(|error| WriteError::Failed(self.name.clone(), error))?;
        let wanted = self.encoding.encode(&self.after);
        if present == self.encoding.encode(&self.before) {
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
            before,
            after,
        };

        assert!(matches!(write_all(&[change])[..], [WriteError::Outdated(_)]));
        assert_eq!(fs::read_to_string(path).unwrap(), "edited meanwhile");
    }
}
