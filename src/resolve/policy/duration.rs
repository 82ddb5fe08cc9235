//! Durations in each manager's unit, and in plain words.

use jiff::{Span, SpanRelativeTo, Unit};

use crate::manager::policy::{DAY, DurationText, HOUR, MINUTE};
use crate::phrase::counted;

const YEAR: u32 = 365 * DAY;

const SUFFIXES: [(&str, f64); 6] = [
    ("ms", 0.001),
    ("s", 1.0),
    ("m", MINUTE as f64),
    ("h", HOUR as f64),
    ("d", DAY as f64),
    ("w", 7.0 * DAY as f64),
];

/// How a manager reads a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    Seconds(f64),
    /// A date or a switch, which the manager accepts.
    NotADuration,
    Refused,
}

pub fn read(text: &str, unit: u32, other_text: DurationText) -> Reading {
    if let Some(number) = number(text) {
        return Reading::Seconds(number * f64::from(unit));
    }
    let seconds = match other_text {
        DurationText::Fails | DurationText::Ignored => None,
        DurationText::DropsSuffix => {
            split_suffix(text).map(|(number, _)| number.trunc() * f64::from(unit))
        }
        DurationText::Suffix => with_suffix(text),
        DurationText::Iso if is_date_or_switch(text) => return Reading::NotADuration,
        DurationText::Iso => iso(text),
    };
    seconds.map_or(Reading::Refused, Reading::Seconds)
}

/// The duration that the author most likely meant by a value for a setting in `unit`.
pub fn meant(text: &str, unit: u32) -> Option<f64> {
    let Some(number) = number(text) else {
        return with_suffix(text).or_else(|| iso(text));
    };
    Some(number * f64::from(likely_unit(number, unit).unwrap_or(unit)))
}

/// The unit that `number` was probably intended in, if it is implausible in `unit`.
pub fn likely_unit(number: f64, unit: u32) -> Option<u32> {
    let looks_like_days = (1.0..=30.0).contains(&number);
    let looks_like_seconds = number >= f64::from(DAY);
    let is_days_in_minutes = number > 0.0 && number % f64::from(DAY / MINUTE) == 0.0;
    match unit {
        DAY | MINUTE if looks_like_seconds => Some(1),
        DAY if number >= 365.0 => Some(MINUTE),
        DAY => None,
        _ if looks_like_days => Some(DAY),
        1 if is_days_in_minutes && !looks_like_seconds && number % f64::from(HOUR) != 0.0 => {
            Some(MINUTE)
        }
        _ => None,
    }
}

pub fn number(text: &str) -> Option<f64> {
    text.trim().replace('_', "").parse().ok().filter(|number: &f64| number.is_finite())
}

fn split_suffix(text: &str) -> Option<(f64, &str)> {
    let digits = text.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    Some((number(digits)?, &text[digits.len()..]))
}

/// `3d`, and also `3 days`.
pub fn with_suffix(text: &str) -> Option<f64> {
    let (number, suffix) = split_suffix(text)?;
    let word = ["second", "minute", "hour", "day", "week"]
        .into_iter()
        .find(|word| suffix.trim_end_matches('s') == *word);
    let short = word.map_or(suffix, |word| &word[..1]);
    SUFFIXES.iter().find(|(known, _)| *known == short).map(|(_, seconds)| number * seconds)
}

fn iso(text: &str) -> Option<f64> {
    let span: Span = text.strip_prefix('P').and(text.parse().ok())?;
    span.total((Unit::Second, SpanRelativeTo::days_are_24_hours())).ok()
}

fn is_date_or_switch(text: &str) -> bool {
    let is_date =
        text.parse::<jiff::Timestamp>().is_ok() || text.parse::<jiff::civil::Date>().is_ok();
    is_date || text == "false"
}

/// "3 days", "90 minutes" or "about 12 years"
pub fn in_words(seconds: f64) -> String {
    let whole = seconds.max(0.0).round() as u64;
    if whole >= u64::from(YEAR) {
        return format!("about {}", counted((seconds / f64::from(YEAR)).round() as usize, "year"));
    }
    for unit in [DAY, HOUR, MINUTE] {
        if whole > 0 && whole.is_multiple_of(u64::from(unit)) {
            return counted((whole / u64::from(unit)) as usize, unit_name(unit));
        }
    }
    counted(whole as usize, "second")
}

pub fn unit_name(unit: u32) -> &'static str {
    match unit {
        DAY => "day",
        HOUR => "hour",
        MINUTE => "minute",
        _ => "second",
    }
}

/// The number to write for `seconds`. Only days, which are npm's unit, may have a fraction.
pub fn in_unit(seconds: f64, unit: u32) -> String {
    let number = seconds / f64::from(unit);
    if unit == DAY {
        ((number * 1000.0).ceil() / 1000.0).to_string()
    } else {
        number.ceil().to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_manager_reads_a_suffix_in_its_own_way() {
        for (kind, expected) in [
            (DurationText::Fails, Reading::Refused),
            (DurationText::DropsSuffix, Reading::Seconds(180.0)),
            (DurationText::Suffix, Reading::Seconds(259_200.0)),
            (DurationText::Iso, Reading::Refused),
        ] {
            assert_eq!(read("3d", MINUTE, kind), expected, "{kind:?}");
        }
        assert_eq!(read("P3D", MINUTE, DurationText::Iso), Reading::Seconds(259_200.0));
        assert_eq!(read("2025-09-16", MINUTE, DurationText::Iso), Reading::NotADuration);
    }

    #[test]
    fn only_an_implausible_number_has_another_unit() {
        for (number, unit, expected) in [
            (3.0, MINUTE, Some(DAY)),
            (0.0, MINUTE, None),
            (60.0, MINUTE, None),
            (259_200.0, MINUTE, Some(1)),
            (4320.0, DAY, Some(MINUTE)),
            (30.0, DAY, None),
            (4320.0, 1, Some(MINUTE)),
            (7200.0, 1, None),
            (259_200.0, 1, None),
        ] {
            assert_eq!(likely_unit(number, unit), expected, "{number} in {unit}");
        }
    }
}
