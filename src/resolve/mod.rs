//! Resolves a dependency through catalogs, overrides and links, to a locked version.
//!
//! Each module builds on those before it: `catalogs`, `references`, `overrides`, `local`, `locked`,
//! `links`. [`Resolution`] summarises them for the rules.

mod assemble;
pub mod catalogs;
mod exposure;
pub mod interrupted;
pub mod links;
pub mod local;
pub mod locked;
mod mismatch;
pub mod overrides;
pub mod policy;
mod references;
pub mod registries;
mod resolution;
pub mod samples;
mod target;
pub mod tree;

pub use assemble::assemble;
pub use exposure::Exposure;
pub use links::Link;
pub use mismatch::{Mismatch, find_mismatches};
pub use overrides::deciding_entry;
pub use references::{definition, referent};
pub use resolution::{Resolution, is_installed, serves_a_peer};
pub use target::{Redirect, versions};
