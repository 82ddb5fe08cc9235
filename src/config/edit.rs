//! Adds an entry to a config's `ignore`, and leaves its comments and layout as they are.

use std::path::Path;

use jsonc_parser::ParseOptions;
use jsonc_parser::cst::{CstInputValue, CstRootNode};

use super::locate::MANIFEST_KEY;
use super::selector::Subject;
use crate::manager::files::PACKAGE_JSON;
use crate::syntax::{Source, mask};

/// A blank reason would be an error.
const REASON: &str = "TODO: say why this is acceptable";

/// The narrowest `ignore` that the config can have for a finding.
pub struct NewIgnore<'i> {
    pub rule: &'i str,
    pub subject: Subject<'i>,
    /// The finding is about several packages, so it names none.
    pub spans_packages: bool,
}

impl NewIgnore<'_> {
    /// The text of `config` with this entry added, or of a new config. Folders are relative to
    /// `base`.
    pub fn added_to(&self, config: Option<&Source>, base: &Path) -> Option<String> {
        let text = config.map(|source| source.text.as_str()).filter(|text| !text.trim().is_empty());
        let file = CstRootNode::parse(text.unwrap_or("{}\n"), &ParseOptions::default()).ok()?;
        let mut top = file.object_value()?;
        if config.is_some_and(|source| source.file_name() == PACKAGE_JSON) {
            top = top.object_value(MANIFEST_KEY)?;
        }
        let mut entry = vec![("rule".to_owned(), CstInputValue::String(self.rule.into()))];
        if !self.spans_packages {
            let package = match self.subject.document.package_name() {
                Some(name) => name.into(),
                None => self.subject.folder(base),
            };
            entry.push(selector("packages", &package));
        }
        if let Some(name) = self.subject.dependency
            && mask(name) == name
        {
            entry.push(selector("dependencies", name));
        }
        entry.push(("reason".to_owned(), CstInputValue::String(REASON.into())));
        top.array_value_or_create("ignore")?.append(CstInputValue::Object(entry));
        Some(file.to_string())
    }
}

fn selector(key: &str, name: &str) -> (String, CstInputValue) {
    (key.to_owned(), CstInputValue::Array(vec![CstInputValue::String(as_glob(name))]))
}

/// The glob that matches just `name`. A leading `!` would make it a negation.
fn as_glob(name: &str) -> String {
    let escaped = globset::escape(name);
    escaped.strip_prefix('!').map_or(escaped.clone(), |rest| format!("{{!}}{rest}"))
}
