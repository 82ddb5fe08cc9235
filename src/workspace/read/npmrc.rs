//! .npmrc, of which only a few settings bear on us. Its text is never kept, since it holds tokens.

use crate::syntax::{Encoding, Source};
use crate::workspace::{Defect, Document, Effect, Role, Settings};

/// A document only if the file cannot be read, so that this does not go unsaid.
pub fn read_npmrc(source: Source, settings: &mut Settings) -> Option<Document> {
    let Some(failure) = &source.failure else {
        settings.links_ranges =
            value(&source.text, "link-workspace-packages").map(|it| it != "false");
        return None;
    };
    let defect = Defect {
        effect: Effect::Unknown,
        message: format!("cannot be read, so its settings are not taken into account: {failure}"),
        help: "make it a readable file of an ordinary size".into(),
        ..Defect::default()
    };
    let blank = Source::new(source.path, source.name.into(), Ok((String::new(), Encoding::PLAIN)));
    Some(Document { defects: vec![defect], ..Document::new(blank, Role::Settings) })
}

/// The last one counts. A key alone is true, and `;` or `#` starts a comment.
fn value<'t>(text: &'t str, key: &str) -> Option<&'t str> {
    let lines = text.split(['\n', '\r']).filter_map(|line| line.split([';', '#']).next());
    let mut settings = lines.map(|line| line.split_once('=').unwrap_or((line, "true")));
    let (_, value) = settings.rfind(|(name, _)| name.trim() == key)?;
    Some(value.trim().trim_matches(['"', '\'']))
}
