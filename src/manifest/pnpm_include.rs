//! The sources under `include` in pnpm-workspace.yaml.

use std::collections::BTreeSet;

use super::reader::key_mention;
use crate::files::{Files, paths};
use crate::phrase::quoted;
use crate::syntax::{Member, Source};
use crate::workspace::{Damage, Defect, Document, Mention, Settings};

pub(super) struct Include {
    written: Mention,
    may_list_members: bool,
}

/// Each source is given `'*'`, or a list of the settings that it may hold.
pub(super) fn includes(sources: &[Member]) -> Vec<Include> {
    let mut includes = Vec::new();
    for source in sources {
        let may_list_members =
            source.node.as_str().is_some() || source.node.strings().any(|key| key == "packages");
        includes.push(Include { written: key_mention(source), may_list_members });
    }
    includes
}

/// The files that can be read. What the others may hold is noted in `settings`.
pub(super) fn find_included(
    files: &Files,
    own: &mut Document,
    includes: Vec<Include>,
    settings: &mut Settings,
) -> Vec<Source> {
    let folder = own.source.folder();
    let mut sources = Vec::new();
    let mut seen = BTreeSet::from([own.source.path.clone()]);
    for Include { written, may_list_members } in includes {
        let path = paths::resolve(folder, &*written.text);
        // Any other source is a config dependency, or a file outside the project that a report must
        // not show.
        let is_own = written.text.starts_with('.')
            && !written.text.contains("node_modules")
            && path.starts_with(folder)
            && path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml");
        if !is_own {
            settings.pnpm.has_config_dependencies = true;
            settings.may_have_more_members |= may_list_members;
        } else if seen.insert(path.clone()) {
            if let Some(source) = files.read(path) {
                sources.push(source);
            } else {
                settings.may_have_more_members |= may_list_members;
                own.defects.push(missing_include(&written));
            }
        }
    }
    sources
}

fn missing_include(written: &Mention) -> Defect {
    Defect {
        span: written.span,
        damage: Damage::Part,
        field: Some("include".into()),
        message: format!("the included file {} does not exist", quoted(&written.text)),
        label: "the install fails".into(),
        help: "correct the path, or commit the file".into(),
        ..Defect::default()
    }
}

pub(super) fn nested_include(include: &Member) -> Defect {
    Defect {
        span: include.key_span,
        damage: Damage::Part,
        field: Some("include".into()),
        message: "an included file cannot include another".into(),
        label: "the install fails".into(),
        help: "list every source in pnpm-workspace.yaml".into(),
        ..Defect::default()
    }
}
