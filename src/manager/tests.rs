use std::collections::BTreeSet;
use std::fs;

use super::feature::Basis;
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

/// `UPDATE_SCHEMA=1 cargo test` rewrites the page from its first table on.
#[test]
fn the_manual_shows_the_table() {
    const PAGE: &str = "docs/support.md";
    let line = |first: &str, cells: [String; 6]| format!("| {first} | {} |\n", cells.join(" | "));
    let heading = |first: &str| {
        let title =
            |tool: Tool| if tool == Tool::YarnBerry { "Yarn 2+" } else { tool.profile().title };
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
            let mark = if row.evidence == Basis::Read { " †" } else { "" };
            tables += &line(&format!("{}{mark}", row.description.trim()), cells);
        }
    }
    let page = read(PAGE);
    let generated = page.split("| Release |").next().unwrap().to_owned() + &tables;
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        fs::write(format!("{}/{PAGE}", env!("CARGO_MANIFEST_DIR")), &generated).unwrap();
    }
    assert!(read(PAGE) == generated, "run UPDATE_SCHEMA=1 cargo test");
}
