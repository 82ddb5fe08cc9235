//! Where a workspace lies among other projects.

use std::path::PathBuf;

use super::Workspace;

#[derive(Debug)]
pub struct Nesting {
    /// The top of the repository, or else of the outermost project or walked folder. What lies
    /// above it is the layout of someone's machine, and says nothing about the project.
    pub top: PathBuf,
    /// The file that declares a workspace around it, of which it is no member, as reports name it.
    pub outer_declaration: Option<Box<str>>,
}

impl Workspace {
    /// Whether anything installs it as it stands. A project inside another needs a lockfile.
    pub fn gets_installed(&self) -> bool {
        *self.gets_installed.get_or_init(|| self.root == self.nesting.top || self.has_lockfile())
    }
}
