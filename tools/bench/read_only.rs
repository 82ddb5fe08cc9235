//! The benchmark's reference: reads `packages/*/package.json` on every core, and does nothing with it.

use std::io::{self, Write};
use std::{fs, path::PathBuf};

use rayon::prelude::*;

fn main() -> io::Result<()> {
    let manifests = fs::read_dir("packages")?.map(|entry| Ok(entry?.path().join("package.json")));
    let manifests: Vec<PathBuf> = manifests.collect::<io::Result<_>>()?;
    let bytes = manifests.par_iter().map(|path| fs::read(path).map(|text| text.len()));
    writeln!(io::stdout(), "{} bytes", bytes.sum::<io::Result<usize>>()?)
}
