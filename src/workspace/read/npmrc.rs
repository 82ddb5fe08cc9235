//! .npmrc, of which only a few settings bear on us. Its text is never kept, since it holds tokens.

use crate::manager::{Feature, Manager};
use crate::syntax::{Encoding, Source, ini};
use crate::workspace::{Defect, Document, Effect, Role, Settings, Switch};

/// A document only if the file cannot be read, so that this does not go unsaid.
pub fn read_npmrc(source: Source, manager: Manager, settings: &mut Settings) -> Option<Document> {
    if let Some(failure) = source.failure.as_ref().map(ToString::to_string) {
        return Some(unreadable_settings(source, &failure));
    }
    let value = |key: &str| {
        ini::entries(&source.text).rfind(|(name, _)| *name == key).map(|(_, value)| value)
    };
    let allows = |key: &str| value(key).is_some_and(|allowed| allowed != "none");
    if !manager.lacks(Feature::LinkingInNpmrc) {
        settings.links_ranges = value("link-workspace-packages").map(|switch| switch != "false");
    }
    for (switch, _, key) in Switch::ALL {
        if let Some(text) = value(key) {
            settings.npmrc_switches.insert(switch, !matches!(&*text, "false" | "null" | "0"));
        }
    }
    // pnpm 11 stopped reading these settings here. If the release is not known, they still count.
    if !(manager.profile().reads("pnpm-workspace.yaml") && manager.lacks(Feature::LinkingInNpmrc)) {
        settings.switches.clone_from(&settings.npmrc_switches);
        let pnpm = &mut settings.pnpm;
        pnpm.set_lockfile_dir(source.folder(), value("lockfile-dir").as_deref());
        pnpm.set_pnpmfiles(source.folder(), value("pnpmfile").as_deref());
        pnpm.peers_suffix_max_length = value("peers-suffix-max-length").map(Into::into);
    }
    settings.allowed_git.extend(allows("allow-git").then(|| "**".into()));
    settings.allows_urls = allows("allow-remote");
    None
}

/// Stands in for a file whose text must not be shown.
pub(super) fn unreadable_settings(source: Source, cause: &str) -> Document {
    let defect = Defect {
        effect: Effect::Unknown,
        message: format!("cannot be read, so its settings are not taken into account: {cause}"),
        help: "make it a valid, readable file of an ordinary size".into(),
        ..Defect::default()
    };
    let blank = Source::new(source.path, source.name.into(), Ok((String::new(), Encoding::PLAIN)));
    Document { defects: vec![defect], ..Document::new(blank, Role::Settings) }
}
