//! Quick fixes, fix-all, and "ignore this finding".

use std::collections::BTreeMap;
use std::path::Path;

use gen_lsp_types::{
    CodeAction, CodeActionKind, CreateFile, Diagnostic, DocumentChange,
    OptionalVersionedTextDocumentIdentifier, Range, TextDocumentEdit, TextDocumentIdentifier,
    TextEdit, WorkspaceEdit,
};

use super::analysis::Found;
use super::buffers::Buffers;
use super::capabilities::{Capabilities, FIX_ALL};
use super::diagnostics;
use crate::config::{FILE_NAME, NewIgnore};
use crate::fix::{self, FileChange, Fixer};
use crate::lint::{Plan, Session};
use crate::rules::{Finding, Safety};
use crate::span::Span;
use crate::syntax::{Source, printable};
use crate::workspace::Workspace;

pub(super) struct Actions<'a> {
    pub found: Found<'a>,
    pub buffers: &'a Buffers,
    pub capabilities: Capabilities,
}

impl Actions<'_> {
    /// `only` are the kinds that were requested, and `shown` the file's diagnostics.
    pub fn at(
        &self,
        range: Range,
        only: Option<&[String]>,
        shown: &[Diagnostic],
    ) -> Vec<CodeAction> {
        let is_at_a_finding = shown.iter().any(|diagnostic| touches(range, diagnostic.range));
        let wants_quick = is_at_a_finding && is_requested(only, "quickfix") != Some(false);
        let wants_all = !shown.is_empty() && is_requested(only, FIX_ALL).unwrap_or(is_at_a_finding);
        let session = &self.found.run.session;
        // Editors send this request at every cursor move. Nothing is written while the workspace is
        // uncertain.
        if !(wants_quick || wants_all)
            || self.found.run.is_blocked
            || session.cause_of_guessing().is_some()
        {
            return Vec::new();
        }
        let outcome = session.lint();
        let path = &*self.found.document.source.path;
        let own: Vec<&Finding> = outcome
            .findings
            .iter()
            .filter(|finding| finding.document().source.path == path)
            .collect();
        let here = own.iter().filter(|finding| {
            wants_quick
                && touches(range, self.buffers.range(&finding.document().source, finding.span))
        });
        let mut actions: Vec<CodeAction> =
            here.clone().filter_map(|finding| self.fix(finding)).collect();
        actions.extend(here.filter_map(|finding| self.ignore(finding)));
        let has_safe_fix = own
            .iter()
            .any(|finding| finding.fix.as_ref().is_some_and(|fix| fix.safety == Safety::Safe));
        if wants_all && has_safe_fix {
            actions.extend(self.fix_all(path));
        }
        actions
    }

    fn fix(&self, finding: &Finding) -> Option<CodeAction> {
        let fix = finding.fix.as_ref()?;
        let is_safe = fix.safety == Safety::Safe;
        let caution = if is_safe { "" } else { " (changes which versions match)" };
        let mut edits = Vec::new();
        for edit in &fix.edits {
            let source = &edit.document.source;
            let range = self.buffers.range(source, edit.span);
            edits.push((&*source.path, TextEdit { range, new_text: edit.text.clone() }));
        }
        let run = self.found.run;
        let changes = self.fixer(&run.plan).lockfile_changes(&run.session, fix).ok()?;
        edits.extend(changes.iter().flat_map(|change| self.changed_lines(change)));
        let title = format!("{}: {}{caution}", finding.rule.id(), fix.description);
        Some(CodeAction {
            is_preferred: Some(is_safe),
            ..self.quick(finding, &title, self.edit(edits, false))
        })
    }

    fn ignore(&self, finding: &Finding) -> Option<CodeAction> {
        let Found { run, project, .. } = self.found;
        let config = run.session.config_of(project);
        let source = config.document.as_ref().map(|document| &document.source);
        let is_in_config = config
            .document
            .as_ref()
            .is_some_and(|document| std::ptr::eq(document, finding.document()));
        let can_write = source.is_some() || self.capabilities.creates_files;
        if is_in_config || !can_write || finding.document().fatal_defect().is_some() {
            return None;
        }
        let rule = finding.rule.id();
        let spans_packages = !finding.groups.is_empty();
        let base = if source.is_some() { &config.base } else { &project.workspace.root };
        let text =
            NewIgnore { rule, subject: finding.subject, spans_packages }.added_to(source, base)?;
        let edit = match source {
            Some(source) => self.edit([(&*source.path, self.rewrite(source, &text))], false),
            None => self.edit(
                [(&*base.join(FILE_NAME), TextEdit { range: Range::default(), new_text: text })],
                true,
            ),
        };
        Some(self.quick(finding, &format!("{rule}: ignore this finding"), edit))
    }

    /// The action that leaves the file as `--fix` would, however many rounds that takes.
    fn fix_all(&self, path: &Path) -> Option<CodeAction> {
        let run = self.found.run;
        let plan =
            Plan { editable: Some([path.to_owned()].into_iter().collect()), ..run.plan.clone() };
        let session = Session::load(&run.files, &plan).ok()?;
        let changes = self.fixer(&plan).apply_fixes(session, |_| (), |fixed| fixed.changes).ok()?;
        if changes.is_empty() {
            return None;
        }
        let edits = changes.iter().flat_map(|change| self.changed_lines(change));
        Some(CodeAction {
            title: "Apply rangelint's safe fixes to this file".into(),
            kind: Some(CodeActionKind::new(FIX_ALL)),
            edit: Some(self.edit(edits, false)),
            ..CodeAction::default()
        })
    }

    fn fixer<'f>(&'f self, plan: &'f Plan) -> Fixer<'f> {
        let files = &self.found.run.files;
        Fixer { files, plan, least_safety: Safety::Safe, updates_any_lockfile: true }
    }

    /// One edit for each run of changed lines, so that a large lockfile is not sent whole.
    fn changed_lines<'c>(&self, change: &'c FileChange) -> Vec<(&'c Path, TextEdit)> {
        let mut documents = self.found.run.session.workspaces().flat_map(Workspace::files);
        let Some(document) = documents.find(|document| document.source.path == change.path) else {
            return Vec::new();
        };
        let mut edits = Vec::new();
        for (span, new_text) in fix::changed_lines(change) {
            let range = self.buffers.range(&document.source, span);
            edits.push((&*change.path, TextEdit { range, new_text }));
        }
        edits
    }

    fn quick(&self, finding: &Finding, title: &str, edit: WorkspaceEdit) -> CodeAction {
        CodeAction {
            title: printable(title).into(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostics::of_finding(finding, self.buffers)]),
            edit: Some(edit),
            ..CodeAction::default()
        }
    }

    /// One edit, from the first line that differs to the last.
    fn rewrite(&self, source: &Source, text: &str) -> TextEdit {
        let start =
            shared_length(source.text.split_inclusive('\n').zip(text.split_inclusive('\n')));
        let old = &source.text[start..];
        let new = &text[start..];
        let end =
            shared_length(old.split_inclusive('\n').rev().zip(new.split_inclusive('\n').rev()));
        let range = self.buffers.range(source, Span::new(start, source.text.len() - end));
        TextEdit { range, new_text: new[..new.len() - end].into() }
    }

    fn edit<'p>(
        &self,
        edits: impl IntoIterator<Item = (&'p Path, TextEdit)>,
        creates: bool,
    ) -> WorkspaceEdit {
        let mut by_file = BTreeMap::<&Path, Vec<TextEdit>>::new();
        edits.into_iter().for_each(|(path, edit)| by_file.entry(path).or_default().push(edit));
        if !self.capabilities.has_versioned_edits && !creates {
            let changes = by_file.into_iter().map(|(path, edits)| (self.buffers.uri(path), edits));
            return WorkspaceEdit { changes: Some(changes.collect()), ..WorkspaceEdit::default() };
        }
        let changes = by_file.into_iter().flat_map(|(path, edits)| {
            let uri = self.buffers.uri(path);
            let creation = creates.then(|| CreateFile {
                uri: uri.clone(),
                options: None,
                annotation_id: None,
            });
            let text_document = OptionalVersionedTextDocumentIdentifier {
                version: self.buffers.get(path).map(|buffer| buffer.version),
                text_document_identifier: TextDocumentIdentifier { uri },
            };
            let edit = TextDocumentEdit {
                text_document,
                edits: edits.into_iter().map(Into::into).collect(),
            };
            creation.map(DocumentChange::from).into_iter().chain([edit.into()])
        });
        WorkspaceEdit { document_changes: Some(changes.collect()), ..WorkspaceEdit::default() }
    }
}

/// The length of the leading pairs of lines that are equal.
fn shared_length<'t>(pairs: impl Iterator<Item = (&'t str, &'t str)>) -> usize {
    pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
}

fn touches(range: Range, other: Range) -> bool {
    other.start <= range.end && range.start <= other.end
}

/// `None` if the client does not restrict the kinds.
fn is_requested(only: Option<&[String]>, kind: &str) -> Option<bool> {
    only.map(|only| only.iter().any(|wanted| format!("{kind}.").starts_with(&format!("{wanted}."))))
}
