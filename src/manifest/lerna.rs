//! lerna.json.

use super::Batch;
use crate::syntax::Source;
use crate::workspace::{Document, Settings};

pub fn read_lerna_json(batch: &mut Batch, source: Source, settings: &mut Settings) -> Document {
    settings.is_lerna = true;
    batch.read_settings(source, |reader, top| {
        if let Some(packages) = reader.field(top, "packages") {
            reader.read_member_list(packages);
        }
        reader.note_misspellings(top, &["packages"]);
    })
}
