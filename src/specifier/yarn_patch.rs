//! Yarn's `patch:name@source#file.patch`, whose source is percent-encoded.

use percent_encoding::percent_decode_str;

use super::dialect::Grammar;
use super::form::{Form, Reading, ReadingResult};
use super::name::split_name;
use super::selector::Selector;
use crate::span::Span;

pub(super) fn read(text: &str, rest: &str) -> ReadingResult {
    let without_parameters = rest.split("::").next().unwrap_or_default();
    let (descriptor, files) = without_parameters
        .split_once('#')
        .ok_or("a patch is written `patch:name@range#./file.patch`")?;
    let decoded = decode(descriptor);
    let (name, source) = split_name(&decoded);
    let versions = source.map(|source| source.strip_prefix("npm:").unwrap_or(source));
    let (package, versions) = match versions.map(split_name) {
        Some((aliased, Some(versions))) => (aliased, Some(versions)),
        _ => (name, versions),
    };
    let span = Span::of(split_name(descriptor).1.unwrap_or(descriptor), text);
    // Any other source, such as git or a second patch, has no range to check.
    let selector = versions
        .and_then(|versions| Selector::parse(versions, span, Grammar::STRICT).ok())
        .map(|selector| Selector { is_encoded: true, ..selector });
    let files = decode(files);
    let paths = files.split('&').map(|file| file.rsplit('!').next().unwrap_or(file));
    let on_disk = paths.filter(|path| !path.is_empty() && !path.contains("builtin<"));
    Ok(Reading {
        form: Form::Patch(on_disk.map(Into::into).collect()),
        package: selector.is_some().then(|| package.into()),
        selector,
    })
}

fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}
