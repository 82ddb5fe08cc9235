//! Findings as an editor shows them.

use std::path::PathBuf;
use std::sync::Arc;

use gen_lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Range};
use rayon::prelude::*;

use super::buffers::Buffers;
use crate::config::Severity;
use crate::lint::LoadError;
use crate::rules::Finding;
use crate::syntax::printable;

/// A conflict may have thousands of places.
const MAX_RELATED: usize = 10;

/// One file's diagnostics. They are shared, since an edit leaves those of most files as they are.
pub(super) type Diagnostics = Arc<[Diagnostic]>;

pub(super) type ByFile = Vec<(PathBuf, Diagnostics)>;

/// `findings` are sorted by file.
pub(super) fn of_findings(findings: &[Finding], buffers: &Buffers) -> ByFile {
    let by_file =
        findings.par_chunk_by(|a, b| a.document().source.path == b.document().source.path);
    by_file.map(|findings| of_one_file(findings, buffers)).collect()
}

fn of_one_file(findings: &[Finding], buffers: &Buffers) -> (PathBuf, Diagnostics) {
    let diagnostics = findings.iter().map(|finding| of_finding(finding, buffers)).collect();
    (findings[0].document().source.path.clone(), diagnostics)
}

pub(super) fn of_finding(finding: &Finding, buffers: &Buffers) -> Diagnostic {
    // One use of each group comes first, so that the limit removes no group.
    let firsts = finding.groups.iter().skip(1).filter_map(|group| {
        group.uses.first().map(|user| (user.document, user.value_span(), group.label.as_str()))
    });
    let mut related: Vec<DiagnosticRelatedInformation> = Vec::new();
    for (document, span, message) in firsts.chain(finding.related()).take(MAX_RELATED) {
        let location = buffers.location(&document.source, span);
        if related.iter().all(|known| known.location != location) {
            related.push(DiagnosticRelatedInformation {
                location,
                message: printable(message).into(),
            });
        }
    }
    let severity = match finding.severity {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        Severity::Info | Severity::Off => DiagnosticSeverity::Information,
    };
    let range = buffers.range(&finding.document().source, finding.span);
    Diagnostic {
        severity: Some(severity),
        code: Some(finding.rule.id().to_owned().into()),
        related_information: Some(related).filter(|related| !related.is_empty()),
        ..error(range, &finding.message, Some(&finding.help))
    }
}

/// A config or a baseline that cannot be used gets its diagnostic in that file.
pub(super) fn of_failure(failure: &LoadError, buffers: &Buffers) -> ByFile {
    let found = match failure {
        LoadError::Config(config) => {
            let source = &config.file;
            let fault = &config.fault;
            let range = buffers.range(source, fault.span.unwrap_or_default());
            Some((
                source.path.clone(),
                [error(range, &fault.message, fault.help.as_deref())].into(),
            ))
        }
        LoadError::Baseline(baseline) => Some((
            baseline.path.clone(),
            [error(Range::default(), &baseline.to_string(), None)].into(),
        )),
        LoadError::NothingFound(_) | LoadError::AllExcluded(_) => None,
    };
    found.into_iter().collect()
}

fn error(range: Range, message: &str, help: Option<&str>) -> Diagnostic {
    let help =
        help.filter(|help| !help.is_empty()).map(|help| format!("\nhelp: {}", printable(help)));
    Diagnostic {
        range,
        severity: Some(DiagnosticSeverity::Error),
        source: Some("rangelint".into()),
        message: format!("{}{}", printable(message), help.unwrap_or_default()).into(),
        code: None,
        code_description: None,
        tags: None,
        related_information: None,
        data: None,
    }
}
