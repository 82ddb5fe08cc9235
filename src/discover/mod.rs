//! Finds the workspaces that hold the requested paths, and loads them.
//!
//! `selection` decides which folders are roots. `root` reads a root's files, `detect` identifies its
//! package manager, `members` expands its patterns, and `load` reads the members and the lockfiles.

mod attach_locks;
mod braces;
mod declaration;
mod detect;
mod lerna;
mod listing;
mod load;
mod locks;
mod members;
mod name_glob;
mod negations;
mod outside;
mod pattern;
mod root;
mod segment;
mod selection;
mod suggestion;
mod target;
mod walk;

pub use attach_locks::MAX_SEARCHED_MEMBERS;
pub use load::reload_as;
pub use outside::outside_projects;
pub use selection::discover;
pub use suggestion::{Suggestion, Suggestions, suggest_siblings};
pub use target::{DiscoveryError, Target, is_linted_by_name, is_read_by_name, names_read};
