//! A package extension that the manager never applies.

use crate::rules::api::Check;
use crate::rules::common::ineffective_amendments;
use crate::workspace::AmendmentKind;

pub const CHECK: Check =
    Check::Workspace(|cx| ineffective_amendments(cx, AmendmentKind::Extension));
