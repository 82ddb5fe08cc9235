//! Rules about what is published. They run only with `--online`.

pub mod deprecated_dependency;
pub mod no_matching_version;
pub mod outdated_range;
pub mod unknown_package;
pub mod vulnerable_range;
pub mod vulnerable_version;

use super::Group;

pub const GROUP: Group = Group::Registry;
