//! The sources under `include` in pnpm-workspace.yaml.

use std::collections::BTreeSet;

use super::reader::key_mention;
use crate::files::{Files, paths};
use crate::phrase::quoted;
use crate::syntax::{Member, Node, Source};
use crate::workspace::{Damage, Defect, Document, Mention, Settings};

pub(super) struct Include {
    written: Mention,
    may_list_members: bool,
}

/// Each source is given `'*'`, or a list of the settings that it may hold.
pub(super) fn includes(map: &Node) -> Vec<Include> {
    let include = |source: &Member| {
        let is_listed = source.node.items().iter().any(|key| key.as_str() == Some("packages"));
        Include {
            written: key_mention(source),
            may_list_members: is_listed || source.node.as_str().is_some(),
        }
    };
    map.members().iter().map(include).collect()
}

/// The files that can be read. What the others may hold is noted in `settings`.
pub(super) fn find_included(
    files: &Files,
    own: &mut Document,
    includes: Vec<Include>,
    settings: &mut Settings,
) -> Vec<Source> {
    let folder = own.source.folder();
    let (mut sources, mut seen) = (Vec::new(), BTreeSet::from([own.source.path.clone()]));
    for Include { written, may_list_members } in includes {
        let path = paths::resolve(folder, &*written.text);
        // Any other source is a config dependency, or not the project's own to show in a report.
        let is_own = written.text.starts_with('.')
            && !written.text.contains("node_modules")
            && path.starts_with(folder)
            && path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml");
        if !is_own {
            settings.pnpm.has_config_dependencies = true;
            settings.may_have_more_members |= may_list_members;
        } else if seen.insert(path.clone()) {
            let source = files.read(path);
            settings.may_have_more_members |= may_list_members && source.is_none();
            own.defects.extend(source.is_none().then(|| missing_include(&written)));
            sources.extend(source);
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
