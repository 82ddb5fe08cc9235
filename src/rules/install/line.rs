//! Writes a setting as its file spells it.

use crate::manager::policy::{Home, PolicyRow, ValueKind};

/// A help line names this many packages of a list.
const MAX_NAMES_IN_HELP: usize = 3;

/// A value for a setting, in no particular file.
pub(super) enum NewValue<'v> {
    /// A boolean or a number.
    Literal(String),
    Text(&'v str),
    /// Each package with its decision.
    Packages(Vec<(&'v str, bool)>),
}

/// The setting on one line. A long list ends in `…`.
pub(super) fn for_help(row: &PolicyRow, value: &NewValue) -> String {
    let NewValue::Packages(packages) = value else {
        return assignment(row, &scalar(row.home, value));
    };
    let mut items = items(row, packages);
    if items.len() > MAX_NAMES_IN_HELP {
        items.truncate(MAX_NAMES_IN_HELP);
        items.push("…".to_owned());
    }
    match (row.home, row.value) {
        (Home::Npmrc, _) => {
            let lines: Vec<String> =
                items.iter().map(|item| format!("{}[]={item}", row.key)).collect();
            lines.join("` and `")
        }
        (_, ValueKind::Decisions(..)) => assignment(row, &format!("{{ {} }}", items.join(", "))),
        _ => assignment(row, &format!("[{}]", items.join(", "))),
    }
}

/// The whole setting as it should be written at the top level of its file. `None` for a list outside
/// YAML, whose layout belongs to the project's formatter.
pub(super) fn for_fix(row: &PolicyRow, value: &NewValue, line_break: &str) -> Option<String> {
    let NewValue::Packages(packages) = value else {
        return Some(assignment(row, &scalar(row.home, value)));
    };
    if !is_yaml(row.home) || packages.is_empty() {
        return None;
    }
    let marker = if matches!(row.value, ValueKind::Decisions(..)) { "" } else { "- " };
    let mut text = format!("{}:", row.key);
    for item in items(row, packages) {
        text += &format!("{line_break}  {marker}{item}");
    }
    Some(text)
}

pub(super) fn is_yaml(home: Home) -> bool {
    matches!(home, Home::PnpmWorkspace | Home::YarnrcYml)
}

fn assignment(row: &PolicyRow, value: &str) -> String {
    let key = row.key;
    match row.home {
        Home::Npmrc => format!("{key}={value}"),
        Home::Yarnrc => format!("{key} {value}"),
        Home::PnpmWorkspace | Home::YarnrcYml => format!("{key}: {value}"),
        Home::BunfigInstall | Home::BunfigTop => format!("{key} = {value}"),
        Home::Manifest | Home::PnpmField | Home::DenoJson => match key.split_once('.') {
            Some((outer, inner)) => format!(r#""{outer}": {{ "{inner}": {value} }}"#),
            None => format!(r#""{key}": {value}"#),
        },
    }
}

fn scalar(home: Home, value: &NewValue) -> String {
    match value {
        NewValue::Literal(text) => text.clone(),
        NewValue::Text(text) => string(home, text),
        NewValue::Packages(_) => String::new(),
    }
}

fn items(row: &PolicyRow, packages: &[(&str, bool)]) -> Vec<String> {
    let prefix = row.value.name_syntax().map_or("", |syntax| syntax.prefix);
    let mut items = Vec::new();
    for &(name, is_allowed) in packages {
        let name = string(row.home, &format!("{prefix}{}", name.trim_start_matches("npm:")));
        match row.value {
            ValueKind::Decisions(_, Some(key)) => {
                items.push(format!("{name}: {{ {}: {is_allowed} }}", string(row.home, key)));
            }
            ValueKind::Decisions(_, None) => items.push(format!("{name}: {is_allowed}")),
            ValueKind::Denials { .. } => items.push(name),
            _ if is_allowed => items.push(name),
            _ => {}
        }
    }
    items
}

fn string(home: Home, text: &str) -> String {
    let is_word = text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.chars().all(|character| character.is_ascii_alphanumeric() || character == '-')
        && !matches!(text, "true" | "false" | "null");
    if home == Home::Npmrc || (is_yaml(home) && is_word) {
        text.to_owned()
    } else {
        serde_json::Value::from(text).to_string()
    }
}
