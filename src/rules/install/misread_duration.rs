//! A release age that was probably intended in another unit.

use super::invalid_setting::with_value;
use crate::manager::policy::{DAY, DurationText, PolicyRow, Purpose, ValueKind};
use crate::phrase::quoted;
use crate::resolve::policy::duration::{self, Reading};
use crate::resolve::policy::{self, Placed};
use crate::rules::api::{Check, Context, Finding};

pub const CHECK: Check = Check::Workspace(check);

/// What a value means to the manager, and what it was probably intended to be, in seconds.
struct Misreading {
    actual: f64,
    meant: f64,
    unit: u32,
}

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    policy::settings(cx.workspace).filter_map(|placed| report(cx, placed)).collect()
}

fn report<'w>(cx: &Context<'w>, placed: Placed<'w>) -> Option<Finding<'w>> {
    let text = placed.setting.scalar()?;
    // If the release is not pinned, every release that reads the setting has to misread it.
    let rows = placed.rows();
    if rows.iter().any(|row| misreading(text, row).is_none()) {
        return None;
    }
    let row = rows.first()?;
    let Misreading { actual, meant, unit } = misreading(text, row)?;
    let message = format!(
        "{} is in {}s, so {} means {}",
        quoted(&placed.setting.key.text),
        duration::unit_name(unit),
        quoted(text),
        duration::in_words(actual)
    );
    let label = if actual > meant {
        "excludes almost every version"
    } else {
        "too short to protect anything"
    };
    let finding = super::report(cx, placed, message).label(label);
    let mut finding = with_value(finding, placed, row, Some(duration::in_unit(meant, unit)));
    finding.help = format!("for {}, {}", duration::in_words(meant), finding.help);
    Some(finding)
}

fn misreading(text: &str, row: &PolicyRow) -> Option<Misreading> {
    let ValueKind::Duration(unit, other_text) = row.value else {
        return None;
    };
    let Reading::Seconds(actual) = duration::read(text, unit, other_text) else {
        return None;
    };
    let meant = match duration::number(text) {
        Some(number) => {
            let likely = duration::likely_unit(number, unit)?;
            // Trusting a release only after months is a usual choice.
            if row.purpose == Purpose::TrustAge && likely != DAY {
                return None;
            }
            number * f64::from(likely)
        }
        None if other_text == DurationText::DropsSuffix => duration::with_suffix(text)?,
        None => return None,
    };
    if meant == actual { None } else { Some(Misreading { actual, meant, unit }) }
}
