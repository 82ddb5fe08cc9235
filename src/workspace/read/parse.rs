//! Parses a file as its manager would, and says what the manager would stumble over.

use crate::manager::{Feature, Manager};
use crate::span::Span;
use crate::syntax::{Encoding, Format, Node, ReadFailure, Source, SyntaxError, json, json5, yaml};
use crate::workspace::document::is_deno_json;
use crate::workspace::{Damage, Defect, Role};

/// The tree of a file that is only consulted, if it has one.
pub fn peek(source: &Source) -> Option<Node<'_>> {
    match source.format() {
        Format::Json => {
            json::parse(&source.text, |_| true).or_else(|_| json5::parse(&source.text)).ok()
        }
        Format::Yaml => yaml::parse(&source.text).ok()?.pop(),
    }
}

/// The top-level map, if there is one to read.
pub(super) fn parse<'s>(
    source: &'s Source,
    role: Role,
    manager: Manager,
    wanted: fn(&str) -> bool,
    defects: &mut Vec<Defect>,
) -> Option<Node<'s>> {
    if let Some(failure) = &source.failure {
        defects.push(unreadable(failure));
        return None;
    }
    if let Encoding::Utf16 { .. } = source.encoding {
        defects.push(Defect {
            span: Span::default(),
            damage: Damage::Nothing,
            message: "the file is saved as UTF-16, which no package manager reads".into(),
            label: "UTF-16 from here on".into(),
            help: "save it as UTF-8; Windows PowerShell's `>` writes UTF-16".into(),
            ..Defect::default()
        });
    }
    let is_strict =
        role != Role::Settings && !is_deno_json(source) && !manager.has(Feature::RelaxedJson);
    let parsed = match source.format() {
        Format::Yaml => {
            yaml::parse(&source.text).map(|all| all.into_iter().find(|node| !node.is_null()))
        }
        Format::Json if source.name.ends_with(".json5") => json5::parse(&source.text).map(Some),
        Format::Json => match json::parse(&source.text, wanted) {
            Ok(node) => Ok(Some(node)),
            Err(_) if source.text.trim().is_empty() && takes_empty_file(manager) => Ok(None),
            Err(strict) => match json5::parse(&source.text) {
                Ok(node) if node.is_map() => {
                    defects.extend(is_strict.then(|| malformed(source, strict, Damage::Nothing)));
                    Ok(Some(node))
                }
                Err(relaxed) if !is_strict => Err(relaxed),
                _ => Err(strict),
            },
        },
    };
    let node = parsed
        .map_err(|error| defects.push(malformed(source, error, Damage::Everything)))
        .ok()??;
    if !node.is_map() {
        defects.push(Defect {
            span: node.span,
            damage: Damage::Everything,
            message: format!("the file holds {}, where an object belongs", node.type_name()),
            label: "not an object".into(),
            help: "the top level must map keys to values".into(),
            ..Defect::default()
        });
    }
    node.is_map().then_some(node)
}

fn takes_empty_file(manager: Manager) -> bool {
    manager.tool.is_some() && !manager.lacks(Feature::EmptyManifest)
}

fn malformed(source: &Source, error: SyntaxError, damage: Damage) -> Defect {
    let format = if source.format() == Format::Json { "JSON" } else { "YAML" };
    Defect {
        span: error.span,
        damage,
        message: format!("the file cannot be read as {format}: {}", error.cause),
        label: "here".into(),
        help: error.help.into(),
        ..Defect::default()
    }
}

fn unreadable(failure: &ReadFailure) -> Defect {
    let help = match failure {
        ReadFailure::System(_) => "check its permissions, or leave it out with --exclude",
        _ => "replace it with a real manifest, or leave it out with --exclude",
    };
    Defect {
        span: Span::default(),
        damage: Damage::Everything,
        message: format!("cannot be read: {failure}"),
        label: String::new(),
        help: help.into(),
        ..Defect::default()
    }
}
