//! Members whose ranges for one package share no version.

use super::kit::{Check, Context, Finding, disputes};

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    disputes(cx, |dispute| {
        if !dispute.common().is_empty() {
            return None;
        }
        let message = format!(
            "no one version of {} suits the whole workspace: {}",
            dispute.name(),
            dispute.tally()
        );
        let help = "agree on one range; to keep a second major on purpose, give it an `npm:` alias";
        Some(dispute.report(cx, message).help(help))
    })
}
