//! What the writers of all formats share.

use foldhash::HashMap;

use super::respecified::{ByName, Respecified};
use crate::lockfile::Lockfile;
use crate::span::Span;
use crate::syntax::{Member, Node};
use crate::workspace::{Lock, Workspace};

/// One lockfile, and the changes to record in it.
pub(super) struct Update<'w> {
    pub lock: &'w Lock,
    pub lockfile: Lockfile<'w>,
    /// The workspace after the fixes.
    pub fixed: &'w Workspace,
    /// A writer removes the names that it cannot record.
    pub groups: ByName<'w>,
}

/// New text for a part of the lockfile.
#[derive(PartialEq, Eq)]
pub(super) struct Replacement {
    pub span: Span,
    pub text: String,
}

impl<'w> Update<'w> {
    pub fn new(
        lock: &'w Lock,
        lockfile: Lockfile<'w>,
        fixed: &'w Workspace,
        groups: ByName<'w>,
    ) -> Self {
        Self { lock, lockfile, fixed, groups }
    }

    /// Collects the edits for each change. If `edits_for` returns `None`, the change cannot be
    /// recorded, and every change of that name is dropped.
    pub fn collect<T>(
        &mut self,
        edits_for: impl Fn(&Self, Respecified<'w>) -> Option<Vec<T>>,
    ) -> Vec<T> {
        let mut all = Vec::new();
        for (name, group) in std::mem::take(&mut self.groups) {
            let edits: Option<Vec<_>> = group.iter().map(|&it| edits_for(self, it)).collect();
            if let Some(edits) = edits {
                all.extend(edits.into_iter().flatten());
                self.groups.insert(name, group);
            }
        }
        all
    }

    /// The folder under which the lockfile records the changed manifest.
    pub fn importer_key(&self, change: Respecified) -> String {
        change.old.workspace.importer_key(self.lock, change.old.document)
    }
}

/// `None` if two replacements overlap.
pub(super) fn replace(text: &str, mut replacements: Vec<Replacement>) -> Option<String> {
    replacements.sort_by_key(|replacement| replacement.span);
    replacements.dedup();
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for replacement in &replacements {
        result.extend([text.get(done..replacement.span.start())?, &replacement.text]);
        done = replacement.span.end();
    }
    result.push_str(text.get(done..)?);
    Some(result)
}

/// Replaces a recorded specifier, which `write` turns into a literal. There is nothing to do if it is
/// not recorded, and the result is `None` if the record is not that of the old specifier.
pub(super) fn replace_specifier(
    record: Option<&Node>,
    change: Respecified,
    write: fn(&str) -> String,
) -> Option<Vec<Replacement>> {
    let Some(record) = record else {
        return Some(Vec::new());
    };
    if !change.has_new_text() {
        return Some(Vec::new());
    }
    if record.is_shared || record.as_text() != Some(change.old.text()) {
        return None;
    }
    Some(vec![Replacement { span: record.span, text: write(change.new.text()) }])
}

pub(super) fn json_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// A lookup table for a large map.
pub(super) fn by_key<'n, 't>(members: &'n [Member<'t>]) -> HashMap<&'n str, &'n Node<'t>> {
    members.iter().map(|member| (&*member.key, &member.node)).collect()
}
