//! Parses a file as its manager would, and notes what the manager would refuse.

use crate::manager::files::DENO_MANIFESTS;
use crate::manager::{Feature, Manager};
use crate::syntax::{
    Encoding, Language, Node, ReadFailure, Source, SyntaxError, json, json5, yaml,
};
use crate::workspace::{Damage, Defect, Role};

/// The tree of a file that is only consulted, if it has one.
pub fn peek(source: &Source) -> Option<Node<'_>> {
    match source.language() {
        Language::Json => {
            json::parse(&source.text, |_| true).or_else(|_| json5::parse(&source.text)).ok()
        }
        Language::Yaml => yaml::parse(&source.text).ok()?.pop(),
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
        defects.push(saved_as_utf16());
    }
    let parsed = match source.language() {
        Language::Yaml => yaml::parse_first(&source.text),
        Language::Json if source.name.ends_with(".json5") => json5::parse(&source.text).map(Some),
        Language::Json => parse_json(source, role, manager, wanted, defects),
    };
    match parsed {
        Ok(None) => {}
        Ok(Some(top)) if top.is_map() => return Some(top),
        Ok(Some(top)) => defects.push(not_an_object(&top)),
        Err(error) => defects.push(malformed(source, error, Damage::Everything)),
    }
    None
}

/// A file with comments or trailing commas is still read, even where that is a defect.
fn parse_json<'s>(
    source: &'s Source,
    role: Role,
    manager: Manager,
    wanted: fn(&str) -> bool,
    defects: &mut Vec<Defect>,
) -> Result<Option<Node<'s>>, SyntaxError> {
    let strict_error = match json::parse(&source.text, wanted) {
        Ok(top) => return Ok(Some(top)),
        Err(error) => error,
    };
    if source.text.trim().is_empty()
        && manager.tool.is_some()
        && !manager.lacks(Feature::EmptyManifest)
    {
        return Ok(None);
    }
    let must_be_strict = role != Role::Settings
        && !DENO_MANIFESTS.contains(&source.file_name())
        && !manager.has(Feature::RelaxedJson);
    match json5::parse(&source.text) {
        Ok(top) if top.is_map() => {
            if must_be_strict {
                defects.push(malformed(source, strict_error, Damage::Nothing));
            }
            Ok(Some(top))
        }
        Err(relaxed_error) if !must_be_strict => Err(relaxed_error),
        _ => Err(strict_error),
    }
}

fn saved_as_utf16() -> Defect {
    Defect {
        message: "the file is saved as UTF-16, which no package manager reads".into(),
        label: "encoded as UTF-16".into(),
        help: "save it as UTF-8; Windows PowerShell's `>` writes UTF-16".into(),
        ..Defect::default()
    }
}

fn not_an_object(top: &Node) -> Defect {
    Defect {
        span: top.span,
        damage: Damage::Everything,
        message: format!("expected an object, but the file contains {}", top.type_name()),
        label: "not an object".into(),
        help: "the top level must map keys to values".into(),
        ..Defect::default()
    }
}

fn malformed(source: &Source, error: SyntaxError, damage: Damage) -> Defect {
    let language = if source.language() == Language::Json { "JSON" } else { "YAML" };
    Defect {
        span: error.span,
        damage,
        message: format!("the file cannot be read as {language}: {}", error.cause),
        label: "here".into(),
        help: error.help.into(),
        ..Defect::default()
    }
}

fn unreadable(failure: &ReadFailure) -> Defect {
    let help = match failure {
        ReadFailure::System(_) => "check its permissions, or skip it with --exclude",
        _ => "replace it with a real manifest, or skip it with --exclude",
    };
    Defect {
        damage: Damage::Everything,
        message: format!("cannot be read: {failure}"),
        help: help.into(),
        ..Defect::default()
    }
}
