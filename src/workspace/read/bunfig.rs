//! bunfig.toml, of which one setting bears on us. Its text is never kept, since it holds tokens.

use super::npmrc::unreadable_settings;
use crate::syntax::Source;
use crate::workspace::{Document, Settings};

/// A document only if the file cannot be read, so that this does not go unsaid.
pub fn read_bunfig(source: Source, settings: &mut Settings) -> Option<Document> {
    let cause = match (&source.failure, source.text.parse::<toml::Table>()) {
        (Some(failure), _) => failure.to_string(),
        (None, Err(error)) => {
            let line = source.position(error.span().unwrap_or_default().start).line;
            format!("line {line} is not valid TOML")
        }
        (None, Ok(table)) => {
            let linking =
                table.get("install").and_then(|install| install.get("linkWorkspacePackages"));
            settings.links_ranges = linking.and_then(toml::Value::as_bool);
            return None;
        }
    };
    Some(unreadable_settings(source, &cause))
}
