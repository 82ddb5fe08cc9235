//! The yarn.lock of Yarn 1. Its syntax is its own: `key value`, nested by two spaces per level.

use super::builder::{Builder, broken};
use super::{EdgeKind, Graph, Integrity, LockFormat, Origin, Package, Unreadable};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::split_name;

const FIELD_INDENT: usize = 2;

pub(super) fn read(source: &str) -> Result<Graph, Unreadable> {
    let mut builder = Builder::new(source, LockFormat::YarnClassic);
    let mut lines = source.lines().map(str::trim_end).filter(|line| is_content(line)).peekable();
    while let Some(header) = lines.next() {
        let span = Span::of(header, source);
        let key = match header.strip_suffix(':') {
            Some(key) if indent_of(header) == 0 => key,
            _ => return Err(broken(span, "expected the start of an entry")),
        };
        match lines.peek().copied().filter(|line| indent_of(line) > 0) {
            None => return Err(truncated(key, span)),
            Some(first) if indent_of(first) != FIELD_INDENT => {
                return Err(broken(Span::of(first, source), "expected an indent of two spaces"));
            }
            Some(_) => {}
        }
        let body = std::iter::from_fn(|| lines.next_if(|line| indent_of(line) > 0));
        let Some(package) = read_entry(&mut builder, source, key, body) else {
            return Err(truncated(key, span));
        };
        let id = builder.add_package(Package { span, ..package });
        for (name, range) in split_descriptors(key) {
            builder.add_slot(name, range.strip_prefix("npm:").unwrap_or(range), id);
        }
    }
    Ok(builder.finish())
}

fn is_content(line: &str) -> bool {
    !line.is_empty() && !line.trim_start().starts_with('#')
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches(' ').len()
}

fn truncated(key: &str, span: Span) -> Unreadable {
    broken(span, &format!("the entry for {} is incomplete", quoted(key)))
}

/// `None` if a quote is left open.
fn read_entry<'l>(
    builder: &mut Builder,
    source: &str,
    key: &str,
    body: impl Iterator<Item = &'l str>,
) -> Option<Package> {
    let mut package = Package::default();
    let mut edge_kind = None;
    let first_edge = builder.next_edge();
    for line in body {
        let (field, value) = split_field(line.trim_start())?;
        if indent_of(line) > FIELD_INDENT {
            if let Some(kind) = edge_kind {
                builder.add_edge(field, value, "", kind);
            }
            continue;
        }
        edge_kind = None;
        match field {
            "version" => package.version = value.parse().ok(),
            "resolved" => package.url = Some((value.into(), Span::of(value, source))),
            "integrity" => {
                package.integrity = Integrity::of_hashes(Some(value));
                package.hash = builder.excerpt(Some(value));
            }
            "dependencies" => edge_kind = Some(EdgeKind::Prod),
            "optionalDependencies" => edge_kind = Some(EdgeKind::Optional),
            _ => {}
        }
    }
    package.edges = first_edge..builder.next_edge();
    package.name = real_name(key)?.into();
    let url = package.url.as_ref().map_or("", |(url, _)| url);
    // The target of a resolution also has the ranges that it replaces in its key.
    let is_from_elsewhere = split_descriptors(key)
        .any(|(_, range)| !range.starts_with("npm:") && range.contains([':', '/']));
    package.origin = if is_from_elsewhere { Origin::Other } else { Origin::of_url(url) };
    if package.integrity == Integrity::Missing && url.contains('#') {
        package.integrity = Integrity::Sha1;
    }
    Some(package)
}

fn real_name(key: &str) -> Option<&str> {
    match split_descriptors(key).find_map(|(_, range)| range.strip_prefix("npm:")) {
        Some(alias) => Some(split_name(alias).0),
        None => split_descriptors(key).next().map(|(name, _)| name),
    }
}

/// The names and ranges in `a@^1, "a@>=1, <2"`.
fn split_descriptors(key: &str) -> impl Iterator<Item = (&str, &str)> {
    split_key(key).map(split_name).map(|(name, range)| (name, range.unwrap_or_default()))
}

/// The descriptors in a key, without their quotes.
pub(super) fn split_key(key: &str) -> impl Iterator<Item = &str> {
    let mut rest = key;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([',', ' ']);
        let (descriptor, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"').unwrap_or((quoted, "")),
            None if rest.is_empty() => return None,
            None => rest.split_once(',').unwrap_or((rest, "")),
        };
        rest = after;
        Some(descriptor)
    })
}

/// `None` if a quote is left open.
fn split_field(line: &str) -> Option<(&str, &str)> {
    let (key, rest) = match line.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => line.split_at(line.find([' ', ':']).unwrap_or(line.len())),
    };
    let value = rest.trim_start_matches(':').trim_start();
    match value.strip_prefix('"') {
        Some(quoted) => Some((key, quoted.strip_suffix('"')?)),
        None => Some((key, value)),
    }
}
