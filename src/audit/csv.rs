//! The inventory for a spreadsheet.

use std::io::{self, Write};

use csv::QuoteStyle;

use super::freshness::Freshness;
use super::inventory::{Inventory, Noted};
use super::row::Row;
use crate::report::Output;
use crate::resolve::{Exposure, Redirect};
use crate::syntax::printable;
use crate::workspace::Document;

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

#[expect(clippy::disallowed_methods, reason = "every cell goes through `as_text`")]
pub(super) fn write(inventory: &Inventory, out: &mut Output) -> io::Result<()> {
    let out = out.unchecked();
    let mut header = COLUMNS.to_vec();
    if inventory.is_online() {
        header.extend(ONLINE_COLUMNS);
    }
    write_row(out, &header)?;
    let rows = inventory.rows.iter().map(|row| dependency_cells(inventory, row));
    let unread = inventory.unread.iter().filter_map(|document| unread_cells(document));
    for mut cells in rows.chain(unread) {
        cells.resize(header.len(), String::new());
        write_row(out, &cells)?;
    }
    Ok(())
}

/// A spreadsheet may also split at semicolons, and what follows one could be a formula. The writer
/// cannot quote single cells, so it quotes the whole row then.
fn write_row(out: &mut dyn Write, cells: &[impl AsRef<str>]) -> io::Result<()> {
    const BYTES_PER_ROW: usize = 256;
    let has_semicolon = cells.iter().any(|cell| cell.as_ref().contains(';'));
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(BYTES_PER_ROW)
        .quote_style(if has_semicolon { QuoteStyle::Always } else { QuoteStyle::Necessary })
        .from_writer(Vec::new());
    writer.write_record(cells.iter().map(AsRef::as_ref))?;
    out.write_all(&writer.into_inner().map_err(|failure| failure.into_error())?)
}

fn dependency_cells(inventory: &Inventory, row: &Row) -> Vec<String> {
    let dependency = row.dependency;
    let redirect = Redirect::of(dependency).unwrap_or_default();
    let findings: Vec<String> = inventory.findings_of(row).map(Noted::brief).collect();
    let texts = [
        &inventory.workspaces[row.workspace].0,
        dependency.document.package_name().unwrap_or_default(),
        &dependency.section().name,
        dependency.name(),
        dependency.text(),
        row.kind(),
        &redirect.target,
        redirect.via,
        row.float.name(),
        &or_empty(row.locked.as_ref()),
        &findings.join("; "),
        &dependency.document.source.name,
    ];
    let mut cells = Vec::from(texts.map(as_text));
    cells.push(row.line().to_string());
    cells.push(Exposure::of(dependency).name().to_owned());
    if let Some(freshness) = inventory.freshness(row) {
        cells.extend(online_cells(&freshness));
    }
    cells
}

/// A file that could not be read has a row too, so that the spreadsheet does not look complete.
fn unread_cells(document: &Document) -> Option<Vec<String>> {
    let defect = document.fatal_defect()?;
    let source = &document.source;
    let texts = ["", "", "", "", "", "unread", "", "", "", "", &defect.message, &source.name];
    let mut cells = Vec::from(texts.map(as_text));
    cells.push(source.position(defect.span.start()).line.to_string());
    Some(cells)
}

fn online_cells(freshness: &Freshness) -> [String; 5] {
    let deprecation = match freshness.deprecation {
        None => "",
        Some("") => "yes",
        Some(note) => note,
    };
    [
        as_text(&or_empty(freshness.newest)),
        as_text(&or_empty(freshness.latest)),
        or_empty(freshness.majors_behind()),
        as_text(deprecation),
        as_text(&freshness.advisory_titles().collect::<Vec<_>>().join("; ")),
    ]
}

fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// Puts an apostrophe before text that a spreadsheet would read as a formula or a number, and
/// before an apostrophe. Removing the first apostrophe then always restores the text.
fn as_text(cell: &str) -> String {
    let cell = printable(cell);
    let is_number = cell.starts_with(|c: char| c.is_ascii_digit())
        && (cell.parse::<f64>().is_ok()
            || cell.bytes().all(|b| b.is_ascii_digit() || b" -/:".contains(&b)));
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    if is_number || is_formula { format!("'{cell}") } else { cell.into() }
}
