//! `--format json`. These types are the format: a key, once released, stays.

use std::io;

use serde::Serialize;

use super::Output;
use super::json_writer::{self, Lazy};
use super::place::Place;
use super::{Report, Summary};
use crate::resolve::Exposure;
use crate::rules::Finding;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct ReportJson<'r, Findings, Files> {
    version: u32,
    findings: Findings,
    files: Files,
    summary: &'r Summary,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct FindingJson<'f> {
    rule: &'f str,
    severity: &'f str,
    message: &'f str,
    help: &'f str,
    file: &'f str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    package: Option<&'f str>,
    field: Option<&'f str>,
    dependency: Option<&'f str>,
    specifier: Option<&'f str>,
    exposure: Option<&'static str>,
    related: Vec<RelatedJson<'f>>,
    fix: Option<FixJson<'f>>,
}

#[derive(Serialize)]
struct RelatedJson<'f> {
    file: &'f str,
    line: usize,
    column: usize,
    message: &'f str,
}

#[derive(Serialize)]
struct FixJson<'f> {
    safety: &'f str,
    description: &'f str,
}

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let document = ReportJson {
        version: FORMAT_VERSION,
        findings: Lazy(|| report.findings.iter().map(|finding| entry(finding))),
        files: Lazy(|| report.files.iter().map(|file| &file.source.name)),
        summary: report.summary,
    };
    json_writer::write(&document, out)
}

fn entry<'f>(finding: &'f Finding) -> FindingJson<'f> {
    let place = Place::of(finding);
    let subject = finding.subject;
    let start = place.start();
    let end = place.end();
    let related = finding.related().map(|(document, span, message)| {
        let start = Place::new(document, span).start();
        RelatedJson { file: &document.source.name, line: start.line, column: start.column, message }
    });
    FindingJson {
        rule: finding.rule.id(),
        severity: finding.severity.name(),
        message: &finding.message,
        help: &finding.help,
        file: &place.source.name,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        package: subject.document.package_name(),
        field: subject.field,
        dependency: subject.dependency,
        specifier: subject.specifier,
        exposure: finding.exposure.map(Exposure::name),
        related: related.collect(),
        fix: finding
            .fix
            .as_ref()
            .map(|fix| FixJson { safety: fix.safety.name(), description: &fix.description }),
    }
}
