//! The managers read the same workspace pattern differently.

use crate::workspace::{Document, Role, Tool};

/// Whose rules a list is read by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Globbing {
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    Bun,
    Deno,
    Lerna,
    Rush,
}

impl Globbing {
    /// `None` where the manager ignores the list in `document`.
    pub fn of(document: &Document, tool: Tool) -> Option<Self> {
        Some(match (document.source.file_name(), tool) {
            ("rush.json", _) => Self::Rush,
            ("lerna.json", _) => Self::Lerna,
            (_, Tool::Bun) => Self::Bun,
            ("deno.json" | "deno.jsonc", _) | (_, Tool::Deno) => Self::Deno,
            _ if document.role == Role::Settings => Self::Pnpm,
            (_, Tool::Pnpm) => return None,
            (_, Tool::YarnClassic) => Self::YarnClassic,
            (_, Tool::YarnBerry) => Self::YarnBerry,
            (_, Tool::Npm | Tool::Unknown) => Self::Npm,
        })
    }
}
