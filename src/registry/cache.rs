//! Answers kept between runs, one file each. A cache that fails only makes a run slower.

use std::fs::{self, DirBuilder};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::advisories;
use super::package::Metadata;
use super::settings::Route;

pub(super) struct Cache {
    folder: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct CacheEntry {
    pub etag: Option<String>,
    /// From when to when the answer is reused without revalidation, in Unix seconds.
    pub fresh: (i64, i64),
    pub package: Metadata,
}

/// The answer to a request for the advisories of locked versions.
#[derive(Serialize, Deserialize)]
pub(super) struct CachedAudit {
    pub fresh: (i64, i64),
    pub advisories: advisories::ByName,
}

impl Cache {
    pub fn new(folder: Option<PathBuf>) -> Self {
        // Increase this number whenever the stored types change.
        Self { folder: folder.map(|folder| folder.join("registry-1")) }
    }

    /// `name` is a package's name, or the body of a request for advisories.
    pub fn read<Entry: DeserializeOwned>(&self, route: &Route, name: &str) -> Option<Entry> {
        serde_json::from_slice(&fs::read(self.path(route, name)?).ok()?).ok()
    }

    pub fn write(&self, route: &Route, name: &str, entry: &impl Serialize) {
        if let Some(folder) = &self.folder
            && let Some(path) = self.path(route, name)
        {
            replace(folder, &path, entry).ok();
        }
    }

    /// The credential is part of what is hashed, so a cached response is never shared between users.
    fn path(&self, route: &Route, name: &str) -> Option<PathBuf> {
        let key = [route.url.as_str(), name, route.authorization().unwrap_or_default()].join("\n");
        let name: String = Sha256::digest(key).iter().map(|byte| format!("{byte:02x}")).collect();
        Some(self.folder.as_ref()?.join(name))
    }
}

fn replace(folder: &Path, path: &Path, entry: &impl Serialize) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&serde_json::to_vec(entry)?)?;
    file.persist(path)?;
    Ok(())
}
