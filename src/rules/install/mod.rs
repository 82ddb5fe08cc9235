//! Rules about the settings that protect an install.

pub mod ineffective_setting;
pub mod invalid_setting;
pub mod misread_duration;
pub mod unreviewed_script;
pub mod unused_exception;

mod line;
mod removal;

use super::Group;
use super::api::{Context, Finding};
use crate::resolve::policy::Placed;

pub const GROUP: Group = Group::Install;

/// A finding that underlines the key of a setting.
fn report<'w>(cx: &Context<'w>, placed: Placed<'w>, message: String) -> Finding<'w> {
    let key = &placed.setting.key;
    cx.report_in(placed.document, key.span, message).concerning(Some(&key.text), None)
}
