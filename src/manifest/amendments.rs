//! `patchedDependencies` and `packageExtensions`, which look the same in every manager's file.

use super::reader::{Reader, key_mention, mention};
use super::unread::why_amendments_are_unread;
use crate::lockfile::pnpm_checksum;
use crate::syntax::{Member, Node, shorten};
use crate::workspace::{Amendment, AmendmentKind, Amendments, Field, Role};

impl Reader<'_> {
    pub(super) fn read_manifest_amendments(&mut self, top: &Node) {
        for kind in AmendmentKind::ALL {
            for (name, holder) in
                [(kind.setting(), Some(top)), (kind.pnpm_setting(), top.get("pnpm"))]
            {
                let Some(map) = holder.and_then(|node| node.member(kind.setting())) else {
                    continue;
                };
                let unread_because = match self.document.role {
                    Role::Member => Some("it is read only at the workspace root".into()),
                    _ => why_amendments_are_unread(self.manager, kind, name),
                };
                self.read_amendments(map, kind, name, unread_because);
            }
        }
    }

    pub(super) fn read_amendments(
        &mut self,
        map: &Member,
        kind: AmendmentKind,
        name: &'static str,
        unread_because: Option<String>,
    ) {
        let members = if unread_because.is_some() { &[] } else { map.node.members() };
        let mut entries = Vec::new();
        for member in members.iter().filter(|member| !member.key.starts_with("//")) {
            let first_section = self.document.sections.len();
            let mut file = None;
            match kind {
                AmendmentKind::Extension => self.read_extension(member, name),
                AmendmentKind::Patch => file = mention(&member.node),
            }
            let sections = first_section..self.document.sections.len();
            entries.push(Amendment { key: key_mention(member), file, sections });
        }
        let pnpm_checksum = match kind {
            AmendmentKind::Extension => pnpm_checksum::of_extensions(&map.node),
            AmendmentKind::Patch => None,
        };
        // An empty list loses nothing by being unread.
        let unread_because =
            if map.node.members().is_empty() { None } else { unread_because.map(Into::into) };
        self.document.amendments.push(Amendments {
            kind,
            name,
            key: map.key_span,
            unread_because,
            entries,
            pnpm_checksum,
        });
    }

    fn read_extension(&mut self, extension: &Member, setting: &str) {
        for (field, kind) in [
            (Field::Dependencies, Field::Extension),
            (Field::Optional, Field::Extension),
            (Field::Peer, Field::ExtensionPeer),
        ] {
            let Some(map) =
                extension.node.member(field.name()).filter(|member| member.node.is_map())
            else {
                continue;
            };
            self.open_section(
                map,
                kind,
                format!("{setting}.{}.{}", shorten(&extension.key), field.name()).into(),
            );
            for member in map.node.members() {
                if let Some(text) = member.node.as_text() {
                    self.add_text(&member.key, text, member);
                }
            }
        }
    }
}
