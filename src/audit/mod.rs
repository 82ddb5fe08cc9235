//! `rangelint audit`: every declared dependency, with totals and rankings.

mod csv;
mod filter;
mod float;
mod fragmentation;
mod freshness;
mod html;
mod inventory;
mod json;
mod locked;
mod protections;
mod row;
mod tally;
mod terminal;

use std::io;

pub use filter::Filter;
pub use inventory::Inventory;

use crate::report::{Output, Palette};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum AuditFormat {
    #[value(alias = "pretty")]
    Terminal,
    Json,
    Csv,
    Html,
}

impl AuditFormat {
    pub fn write(
        self,
        inventory: &Inventory,
        palette: Palette,
        out: &mut Output,
    ) -> io::Result<()> {
        match self {
            Self::Terminal => terminal::write(inventory, palette, out),
            Self::Json => json::write(inventory, out),
            Self::Csv => csv::write(inventory, out),
            Self::Html => html::write(inventory, out),
        }
    }
}
