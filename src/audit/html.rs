//! The audit as one file: the page under page/, with its styles, scripts and data put in.

use std::io::{self, Write};

use super::inventory::Inventory;
use super::json;
use crate::report::json_writer;

const PAGE: &str = include_str!("page/index.html");
const STYLES: &str = include_str!("page/style.css");

/// Plain scripts that share one scope, each using only those before it.
const SCRIPTS: [&str; 5] = [
    include_str!("page/dom.js"),
    include_str!("page/table.js"),
    include_str!("page/overview.js"),
    include_str!("page/axes.js"),
    include_str!("page/main.js"),
];

pub(super) fn write(inventory: &Inventory, out: &mut dyn Write) -> io::Result<()> {
    let page = PAGE.replace("<!-- styles -->", &format!("<style>\n{STYLES}</style>")).replace(
        "<!-- scripts -->",
        &format!("<script type=\"module\">\n{}</script>", SCRIPTS.join("\n")),
    );
    // The data goes in last, so that nothing in it can be taken for a placeholder.
    let (before, after) = page.split_once("<!-- data -->").unwrap_or((&page, ""));
    write!(out, "{before}<script id=\"audit\" type=\"application/json\">")?;
    json_writer::write_for_page(&json::document(inventory), out)?;
    write!(out, "</script>{after}")
}
