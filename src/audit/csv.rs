//! The inventory for a spreadsheet.

use std::io::{self, Write};

use super::freshness::Freshness;
use super::inventory::{Inventory, Noted};
use crate::resolve::{Exposure, Redirect};
use crate::syntax::printable;

const COLUMNS: [&str; 14] = [
    "workspace",
    "package",
    "field",
    "name",
    "specifier",
    "kind",
    "resolvesTo",
    "via",
    "float",
    "locked",
    "findings",
    "file",
    "line",
    "exposure",
];

const ONLINE_COLUMNS: [&str; 5] = ["newest", "latest", "majorsBehind", "deprecated", "advisories"];

pub(super) fn write(inventory: &Inventory, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    let online = if inventory.is_online() { ONLINE_COLUMNS.len() } else { 0 };
    writer.write_record(COLUMNS.iter().chain(&ONLINE_COLUMNS[..online])).map_err(cause)?;
    let mut record =
        |cells: [&str; 12], line: usize, exposure: &str, freshness: Option<Freshness>| {
            let own = [line.to_string(), exposure.to_owned()];
            let published =
                freshness.as_ref().map(online_cells).unwrap_or_default().into_iter().take(online);
            writer
                .write_record(cells.into_iter().map(as_text).chain(own).chain(published))
                .map_err(cause)
        };
    for row in &inventory.rows {
        let dependency = row.dependency;
        let Redirect { target: resolves_to, via } = Redirect::of(dependency).unwrap_or_default();
        let locked = row.locked.as_ref().map(ToString::to_string).unwrap_or_default();
        let findings = inventory.findings_of(row).map(Noted::brief).collect::<Vec<_>>().join("; ");
        let workspace = &inventory.workspaces[row.workspace].0;
        let package = dependency.document.package_name().unwrap_or_default();
        let field = &dependency.section().name;
        let float = row.float.name();
        let file = &dependency.document.source.name;
        record(
            [
                workspace,
                package,
                field,
                dependency.name(),
                dependency.text(),
                row.kind(),
                &resolves_to,
                via,
                float,
                &locked,
                &findings,
                file,
            ],
            row.line(),
            Exposure::of(dependency).name(),
            inventory.freshness(row),
        )?;
    }
    for document in &inventory.unread {
        let Some(defect) = document.fatal_defect() else { continue };
        let line = document.source.position(defect.span.start()).line;
        record(
            ["", "", "", "", "", "unread", "", "", "", "", &defect.message, &document.source.name],
            line,
            "",
            None,
        )?;
    }
    writer.flush()
}

fn online_cells(freshness: &Freshness) -> [String; 5] {
    let [newest, latest] = [freshness.newest, freshness.latest]
        .map(|version| as_text(&version.map(ToString::to_string).unwrap_or_default()));
    let behind = freshness.majors_behind().map(|count| count.to_string()).unwrap_or_default();
    let note = freshness.deprecation.map_or("", |note| if note.is_empty() { "yes" } else { note });
    let advisories = freshness.advisory_titles().collect::<Vec<_>>().join("; ");
    [newest, latest, behind, as_text(note), as_text(&advisories)]
}

/// Puts an apostrophe before whatever a spreadsheet would take for a formula or a number, and
/// before an apostrophe, so that dropping the first one always gives the text back.
fn as_text(cell: &str) -> String {
    let cell = printable(cell);
    let is_number = cell.starts_with(|c: char| c.is_ascii_digit())
        && (cell.parse::<f64>().is_ok()
            || cell.bytes().all(|b| b.is_ascii_digit() || b" -/:".contains(&b)));
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    if is_number || is_formula { format!("'{cell}") } else { cell.into_owned() }
}

/// Keeps the kind of a failed write, so that a closed pipe is still known for one.
fn cause(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
