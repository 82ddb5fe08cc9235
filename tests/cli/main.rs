//! Drives the real executable, on projects that each test lays out for itself.
#![allow(clippy::unwrap_used, clippy::panic)]

mod amendments;
mod audit;
mod baseline;
mod config;
mod deno;
mod discovery;
mod exposure;
mod extends;
mod fixes;
mod formats;
mod habits;
mod harmless;
mod help;
mod installed;
mod layers;
mod limits;
mod locked_sources;
mod locked_versions;
mod lockfile_formats;
mod manifests;
mod npm_answers;
mod output;
mod overrides;
mod pages;
mod project;
mod publishing;
mod releases;
mod secrets;
mod settings;
mod specifiers;
mod staleness;
#[cfg(unix)]
mod system;
mod workspace;
mod writes;
