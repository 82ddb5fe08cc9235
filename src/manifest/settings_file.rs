//! Parses any manager's settings file to the same kind of tree.

use crate::manager::SettingsFile;
use crate::syntax::{Encoding, Node, Source, SyntaxError, ini, toml, yaml};
use crate::workspace::{Defect, Document, Effect, PolicySetting, Role};

/// Returns `None` for a YAML file without content.
pub fn parse_settings(file: SettingsFile, text: &str) -> Result<Option<Node<'_>>, SyntaxError> {
    match file {
        SettingsFile::Npmrc => Ok(Some(ini::parse(text))),
        SettingsFile::Yarnrc => Ok(Some(ini::parse_yarnrc(text))),
        SettingsFile::Bunfig => toml::parse(text).map(Some),
        SettingsFile::PnpmWorkspace | SettingsFile::YarnrcYml => yaml::parse_first(text),
    }
}

/// Lets `read` take settings from a file that may hold tokens. Returns a document only if there may
/// be something to report: the file has an install policy, or it cannot be read.
pub(super) fn read_with_credentials(
    file: SettingsFile,
    mut source: Source,
    read: impl FnOnce(&Node) -> Vec<PolicySetting>,
) -> Option<Document> {
    if let Some(failure) = &source.failure {
        return Some(unreadable(&source, &failure.to_string()));
    }
    let policy = match parse_settings(file, &source.text) {
        Ok(top) => read(&top?),
        // Of these files, only bunfig.toml can have a syntax error.
        Err(error) => {
            let line = source.position(error.span.start()).line;
            return Some(unreadable(&source, &format!("line {line} is not valid TOML")));
        }
    };
    if policy.is_empty() {
        return None;
    }
    source.may_hold_credentials = true;
    Some(Document { policy, ..Document::new(source, Role::Settings) })
}

fn unreadable(source: &Source, cause: &str) -> Document {
    let defect = Defect {
        effect: Effect::Unknown,
        message: format!("cannot be read, so its settings are ignored: {cause}"),
        help: "make it a valid, readable file below the size limit".into(),
        ..Defect::default()
    };
    let blank = Source::new(
        source.path.clone(),
        source.name.to_string(),
        Ok((String::new(), Encoding::PLAIN)),
    );
    Document { defects: vec![defect], ..Document::new(blank, Role::Settings) }
}
