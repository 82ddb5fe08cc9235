//! The audit as one HTML file: the page under page/, with its styles, scripts and data inlined.

use std::io;

use super::inventory::Inventory;
use super::json;
use crate::report::{Output, json_writer};

const PAGE: &str = include_str!("page/index.html");
const STYLES: &str = include_str!("page/style.css");

/// Modules, each importing only from those before it. They are joined into one, so an import
/// takes a single line and no two of them have a top-level name in common.
const SCRIPTS: [&str; 9] = [
    include_str!("page/dom.js"),
    include_str!("page/columns.js"),
    include_str!("page/table.js"),
    include_str!("page/overview.js"),
    include_str!("page/axes.js"),
    include_str!("page/duplicates.js"),
    include_str!("page/locked.js"),
    include_str!("page/protections.js"),
    include_str!("page/main.js"),
];

#[expect(
    clippy::disallowed_methods,
    reason = "the page is ours, and the JSON writer masks the data"
)]
pub(super) fn write(inventory: &Inventory, out: &mut Output) -> io::Result<()> {
    let lines = SCRIPTS.iter().flat_map(|script| script.split_inclusive('\n'));
    let script: String = lines.filter(|line| !line.starts_with("import ")).collect();
    let page = PAGE
        .replace("<!-- styles -->", &format!("<style>\n{STYLES}</style>"))
        .replace("<!-- scripts -->", &format!("<script type=\"module\">\n{script}</script>"));
    // The data goes in last, so that nothing in it can be mistaken for a placeholder.
    let (before, after) = page.split_once("<!-- data -->").unwrap_or((&page, ""));
    write!(out.unchecked(), "{before}<script id=\"audit\" type=\"application/json\">")?;
    json_writer::write_for_page(&json::document(inventory), out)?;
    write!(out.unchecked(), "</script>{after}")
}
