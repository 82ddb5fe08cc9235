//! Reads manifests and settings files into documents. Each kind of file has one reader here, and
//! `settings_file` has the one parser of each settings file, which `registry` uses too.

mod amendments;
mod batch;
mod bunfig;
mod catalogs;
mod deno;
mod exemptions;
mod lerna;
mod node_version;
mod npmrc;
mod override_key;
mod overrides;
mod package_json;
mod parse;
mod pnpm;
mod pnpm_include;
mod policy;
mod reader;
mod rush;
mod settings_file;
mod spelling;
mod unread;
mod yarnrc;

pub use batch::{Batch, RequestTexts};
pub use bunfig::read_bunfig;
pub use deno::read_deno_json;
pub use lerna::read_lerna_json;
pub use node_version::read_node_version_file;
pub use npmrc::{read_classic_yarnrc, read_npmrc};
pub use override_key::overridden_name;
pub use package_json::{read_member_manifest, read_root_manifest};
pub use parse::peek;
pub use pnpm::{read_misnamed_workspace_file, read_pnpm_workspace};
pub use rush::{RushProject, read_common_versions, read_pnpm_config, read_rush_json};
pub use settings_file::parse_settings;
pub use unread::{why_amendments_are_unread, why_overrides_are_unread};
pub use yarnrc::{read_outer_yarnrc, read_yarnrc};
