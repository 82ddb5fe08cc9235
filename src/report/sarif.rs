//! SARIF 2.1.0, for code scanning.

use std::cmp::Reverse;
use std::io;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use super::Output;
use super::Report;
use super::fingerprint::fingerprints;
use super::json_writer::{self, Lazy};
use super::place::Place;
use crate::config::Severity;
use crate::phrase::counted;
use crate::rules::{Finding, Fix, RULES, Rule};
use crate::syntax::{mask, secret_spans};

/// A conflict can have thousands of uses. GitHub refuses a file with too many on one result.
const MAX_RELATED: usize = 10;
/// GitHub refuses a run with more.
pub const MAX_RESULTS: usize = 25_000;

const IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b'@');

#[derive(Serialize)]
struct Log<Results> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    version: &'static str,
    runs: [SarifRun<Results>; 1],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct SarifRun<Results> {
    tool: SarifTool,
    column_kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    invocations: Option<Value>,
    results: Results,
}

#[derive(Serialize)]
struct SarifTool {
    driver: Driver,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Driver {
    name: &'static str,
    rules: Vec<Descriptor>,
    semantic_version: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Descriptor {
    default_configuration: Value,
    full_description: Value,
    help: Help,
    id: &'static str,
    short_description: Value,
}

/// A raw value is not masked. The passwords in a rule's page are examples, and must be shown.
#[derive(Serialize)]
struct Help {
    markdown: Box<RawValue>,
    text: Box<RawValue>,
}

pub(super) fn write(report: &Report, out: &mut Output) -> io::Result<()> {
    let fingerprints = fingerprints(report);
    let mut kept: Vec<(&&Finding, &String)> = report.findings.iter().zip(&fingerprints).collect();
    let left_out = kept.len().saturating_sub(MAX_RESULTS);
    if left_out > 0 {
        kept.sort_by_key(|(finding, _)| Reverse(finding.severity));
        kept.truncate(MAX_RESULTS);
    }
    let driver = Driver {
        name: "rangelint",
        semantic_version: env!("CARGO_PKG_VERSION"),
        rules: RULES.iter().map(descriptor).collect::<Result<_, _>>()?,
    };
    let log = Log {
        schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        version: "2.1.0",
        runs: [SarifRun {
            tool: SarifTool { driver },
            column_kind: "unicodeCodePoints",
            invocations: invocations(left_out),
            results: Lazy(|| {
                kept.iter().map(|(finding, print)| result(finding, print, report.repository))
            }),
        }],
    };
    json_writer::write(&log, out)
}

/// Tells the reader how many results were left out, if any.
fn invocations(left_out: usize) -> Option<Value> {
    if left_out == 0 {
        return None;
    }
    let findings = counted(left_out, "least severe finding");
    let text = format!("Omitted, to stay within {MAX_RESULTS} results: the {findings}.");
    let notification = json!({ "level": "warning", "message": { "text": text } });
    Some(json!([{ "executionSuccessful": true, "toolExecutionNotifications": [notification] }]))
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Info => "note",
        // GitHub does not support `none`. A rule that is off is marked as not enabled instead.
        Severity::Off | Severity::Warning => "warning",
        Severity::Error => "error",
    }
}

fn descriptor(rule: &Rule) -> serde_json::Result<Descriptor> {
    let default = rule.info.default;
    let page = to_raw_value(rule.page)?;
    Ok(Descriptor {
        id: rule.id(),
        short_description: json!({ "text": rule.summary() }),
        full_description: json!({ "text": rule.summary() }),
        help: Help { text: page.clone(), markdown: page },
        default_configuration: json!({ "enabled": default != Severity::Off, "level": level(default) }),
    })
}

fn result(finding: &Finding, fingerprint: &str, repository: &Path) -> Value {
    // GitHub shows a related place only where the message links to it.
    let mut links = Vec::new();
    let mut related = Vec::new();
    for (index, (place, text)) in related_places(finding).into_iter().enumerate() {
        let id = index + 1;
        let name = format!("{}:{}", place.path_from(repository), place.start().line);
        links.push(format!("[{}]({id})", escaped(&name)));
        let location = physical_location(place, repository);
        related.push(json!({ "id": id, "physicalLocation": location, "message": message(text) }));
    }
    let mut text = escaped(&format!("{}. Help: {}.", finding.message, finding.help));
    if !links.is_empty() {
        text += &format!(" See {}.", links.join(", "));
    }
    let mut result = json!({
        "ruleId": finding.rule.id(),
        "ruleIndex": RULES.element_offset(finding.rule),
        "level": level(finding.severity),
        "message": { "text": text },
        "locations": [{ "physicalLocation": physical_location(Place::of(finding), repository) }],
        "partialFingerprints": {
            "primaryLocationLineHash": format!("{fingerprint}:1"),
            "rangelint/v1": fingerprint,
        },
    });
    if !related.is_empty() {
        result["relatedLocations"] = related.into();
    }
    // A fix that moves a secret would write the mask in place of the secret.
    if let Some(fix) = &finding.fix
        && fix.edits.iter().all(|edit| secret_spans(&edit.text).is_empty())
    {
        result["fixes"] = json!([changes(fix, repository)]);
    }
    result
}

/// One use of each group comes before a second use of any.
fn related_places<'f>(finding: &'f Finding) -> Vec<(Place<'f>, &'f str)> {
    let notes = finding
        .notes
        .iter()
        .map(|note| (Place::new(note.document, note.span), note.message.as_str()));
    let uses = (0..=MAX_RELATED).flat_map(|nth| {
        finding.groups.iter().filter_map(move |group| {
            group.uses.get(nth).map(|dependency| {
                (Place::new(dependency.document, dependency.value_span()), group.label.as_str())
            })
        })
    });
    notes.chain(uses.skip(1)).take(MAX_RELATED).collect()
}

fn changes(fix: &Fix, repository: &Path) -> Value {
    let mut edits: Vec<_> = fix.edits.iter().collect();
    edits.sort_by_key(|edit| (&edit.document.source.name, edit.span));
    let by_file = edits.chunk_by(|a, b| std::ptr::eq(a.document, b.document)).map(|edits| {
        let replacements = edits.iter().map(|edit| {
            json!({
                "deletedRegion": region(Place::new(edit.document, edit.span)),
                "insertedContent": { "text": &edit.text },
            })
        });
        let file = artifact(Place::new(edits[0].document, edits[0].span), repository);
        json!({ "artifactLocation": file, "replacements": replacements.collect::<Value>() })
    });
    let description = message(&format!("{} ({})", fix.description, fix.safety.name()));
    json!({ "description": description, "artifactChanges": by_file.collect::<Value>() })
}

fn message(text: &str) -> Value {
    json!({ "text": escaped(text) })
}

/// In a message, braces mark placeholders and brackets mark links. Masks first, because the escapes
/// could hide a secret from the JSON writer.
fn escaped(text: &str) -> String {
    let masked = mask(text).replace('\\', "\\\\");
    masked.replace('{', "{{").replace('}', "}}").replace('[', "\\[").replace(']', "\\]")
}

fn physical_location(place: Place, repository: &Path) -> Value {
    json!({ "artifactLocation": artifact(place, repository), "region": region(place) })
}

fn artifact(place: Place, repository: &Path) -> Value {
    let uri = utf8_percent_encode(&place.path_from(repository), IN_URI).to_string();
    json!({ "uri": uri, "uriBaseId": "%SRCROOT%" })
}

fn region(place: Place) -> Value {
    let start = place.start();
    let end = place.end();
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}
