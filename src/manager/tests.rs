use std::collections::BTreeSet;
use std::fs;

use super::feature::{Basis, FeatureRow};
use super::sources::SOURCES;
use super::*;

fn read(path: &str) -> String {
    fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn pnpm(versions: &str) -> Manager {
    Manager::new(Tool::Pnpm, Some(&versions.parse().unwrap()))
}

#[test]
fn an_answer_is_certain_only_if_it_holds_for_every_possible_version() {
    use Answer::{No, Unknown, Yes};
    for (versions, answer) in [
        ("11.25.0", No),
        ("^11.26.0", Yes),
        ("12.1.0", No),
        ("12.2.0-rc.1", Yes),
        (">=11.26", Unknown),
        ("19.0.0", Yes),
    ] {
        assert_eq!(pnpm(versions).answer(Feature::WorkspaceInCatalog), answer, "{versions}");
    }
    assert_eq!(Manager::UNKNOWN.answer(Feature::WorkspaceProtocol), Unknown);
    assert_eq!(
        ["*", "<9"].map(|release| pnpm(release).has_by_default(Feature::LinksRanges)),
        [false, true]
    );
    assert_eq!(
        ["*", "12.99.0", "13.0.0"].map(|release| pnpm(release).newer_than_verified().is_some()),
        [false, false, true]
    );
}

#[test]
fn every_range_in_the_table_is_strict() {
    for (row, cell) in ROWS.iter().flat_map(|row| row.cells.map(|cell| (row, cell))) {
        if let Cell::In(releases) = cell {
            assert!(releases.parse::<Range>().is_ok_and(|range| range.is_strict()), "{}", row.name);
        }
    }
}

#[test]
fn the_rows_that_ran_are_those_with_a_probe() {
    let probes = ["probes", "changes", "damage", "settings.test"]
        .map(|name| read(&format!("tools/managers/{name}.mjs")))
        .concat();
    let words: BTreeSet<&str> =
        probes.split('"').filter_map(|text| text.split('/').next()).collect();
    for row in ROWS {
        assert_eq!(words.contains(row.name), row.evidence == Basis::Ran, "{}", row.name);
    }
}

#[test]
fn the_verified_releases_are_among_those_that_are_run() {
    let pinned = read("tools/managers/package.json");
    for release in VERIFIED {
        assert!(pinned.contains(&format!("@{release}\"")), "{release}");
    }
}

#[test]
fn every_source_belongs_to_a_row_without_a_probe() {
    for &(name, source) in SOURCES {
        assert!(ROWS.iter().any(|row| row.name == name && row.evidence == Basis::Read), "{name}");
        if let Some(path) = source.strip_prefix("../") {
            assert!(!read(path).is_empty(), "{source}");
        }
    }
}

fn source_mark(row: &FeatureRow) -> String {
    if row.evidence == Basis::Ran {
        return String::new();
    }
    match SOURCES.iter().find(|(name, _)| *name == row.name) {
        Some((_, source)) => format!(" [†]({source})"),
        None => " †".to_owned(),
    }
}

/// `UPDATE_SCHEMA=1 cargo test` rewrites the page from its first table on.
#[test]
fn the_manual_shows_the_table() {
    let line = |first: &str, cells: [String; 6]| format!("| {first} | {} |\n", cells.join(" | "));
    let heading = |first: &str| {
        line(first, Tool::ALL.map(|tool| title(tool).into()))
            + &line("---", Tool::ALL.map(|_| "---".into()))
    };
    let mut tables = heading("Release") + &line("The newest verified", VERIFIED.map(Into::into));
    for rows in ROWS.chunk_by(|a, b| a.topic == b.topic) {
        tables += &format!("\n## {}\n\n{}", rows[0].topic, heading("Behaviour"));
        for row in rows {
            let cells = row.cells.map(|cell| match cell {
                Cell::Yes => "yes".into(),
                Cell::No => "no".into(),
                Cell::Unknown => "?".into(),
                Cell::In(releases) => format!("`{}`", releases.replace('|', "\\|")),
            });
            tables += &line(&format!("{}{}", row.description.trim(), source_mark(row)), cells);
        }
    }
    assert_page_ends_with("docs/support.md", "| Release |", &tables);
}

#[test]
fn every_policy_key_has_a_strict_range_and_a_scenario() {
    let scenarios = read("tools/managers/protections.mjs");
    for row in policy::ROWS {
        assert!(row.releases.parse::<Range>().is_ok_and(|range| range.is_strict()), "{}", row.key);
        assert!(row.key.split('.').all(|key| scenarios.contains(key)), "{}", row.key);
    }
}

/// `UPDATE_SCHEMA=1 cargo test` rewrites the page after its "Settings" heading.
#[test]
fn the_manual_shows_the_policy_table() {
    const HEADING: &str = "## Settings\n";
    let mut tables = HEADING.to_owned();
    for rows in policy::ROWS.chunk_by(|a, b| a.tool == b.tool) {
        tables += &format!("\n### {}\n\n", title(rows[0].tool));
        tables += "| Key | Read in | Releases | Value |\n| --- | --- | --- | --- |\n";
        for row in rows {
            let releases =
                if row.releases == "*" { "all".to_owned() } else { format!("`{}`", row.releases) };
            let value = describe(row.value);
            tables += &format!("| `{}` | {} | {releases} | {value} |\n", row.key, row.home.name());
        }
    }
    assert_page_ends_with("docs/install-protections.md", HEADING, &tables);
}

fn describe(value: policy::ValueKind) -> String {
    use policy::{DurationText, Support, ValueKind};
    if let Some(syntax) = value.name_syntax() {
        let mut forms = vec!["names"];
        for (form, support) in
            [("globs", syntax.glob), ("exact versions", syntax.version), ("ranges", syntax.range)]
        {
            if support == Support::Works {
                forms.push(form);
            }
        }
        let shape = if matches!(value, ValueKind::List(_)) { "List" } else { "Map" };
        let prefix = if syntax.prefix.is_empty() { "" } else { ", each starting with `npm:`" };
        return format!("{shape} of {}{prefix}", forms.join(", "));
    }
    match value {
        ValueKind::Duration(unit, other_text) => {
            let other = match other_text {
                DurationText::Suffix => ", or text such as `3d`",
                DurationText::Iso => ", or text such as `P3D`",
                _ => "",
            };
            let units = [(1, "Seconds"), (policy::MINUTE, "Minutes"), (policy::DAY, "Days")];
            format!("{}{other}", units.iter().find(|(seconds, _)| *seconds == unit).unwrap().1)
        }
        ValueKind::Choice(choices) => format!("`{}`", choices.join("`, `")),
        ValueKind::Denials { .. } => "List of names".to_owned(),
        ValueKind::Path => "Path".to_owned(),
        _ => "Boolean".to_owned(),
    }
}

fn title(tool: Tool) -> &'static str {
    if tool == Tool::YarnBerry { "Yarn 2+" } else { tool.profile().title }
}

#[track_caller]
fn assert_page_ends_with(page: &str, marker: &str, generated: &str) {
    let expected = read(page).split(marker).next().unwrap().to_owned() + generated;
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        fs::write(format!("{}/{page}", env!("CARGO_MANIFEST_DIR")), &expected).unwrap();
    }
    assert!(read(page) == expected, "run UPDATE_SCHEMA=1 cargo test");
}
