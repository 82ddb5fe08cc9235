//! Protocols that hold a package and a range: `npm:`, `jsr:` and `workspace:`.

use super::dialect::Dialect;
use super::form::{Form, Reading, ReadingResult, Registry, SiblingTarget};
use super::local::{is_tarball, starts_like_path};
use super::name::{name_fault, split_name};
use super::selector::Selector;
use crate::span::Span;

/// `rest` is the part of `text` after the protocol.
pub(super) fn registry(
    registry: Registry,
    text: &str,
    rest: &str,
    dialect: Dialect,
) -> ReadingResult {
    let (name, versions) = split_name(rest);
    if versions.is_none() && !name.is_empty() && !name.starts_with('@') {
        let is_npm = registry == Registry::Npm;
        let own = if !is_npm || dialect.npm_prefix_takes_tag {
            Selector::parse(rest, Span::of(rest, text), dialect.grammar).ok()
        } else if dialect.npm_prefix_takes_range {
            Selector::parse_range(rest, Span::of(rest, text), dialect.grammar)
        } else {
            None
        };
        if let Some(selector) = own {
            return Ok(Reading {
                form: Form::Alias(registry),
                package: None,
                selector: Some(selector),
            });
        }
    }
    let versions = versions.unwrap_or(&rest[rest.len()..]);
    if [name, versions].iter().any(|part| part.to_ascii_lowercase().starts_with("npm:")) {
        return Err("an alias cannot point at another alias".into());
    }
    if versions.contains(['/', ':']) || starts_like_path(versions) || is_tarball(versions) {
        return Err("an alias must point at a registry package, not a path or a URL".into());
    }
    if name_fault(name).is_some() || (!name.starts_with('@') && is_tarball(name)) {
        return Err("an alias must name a package, as in `npm:name@^1.0.0`".into());
    }
    let selector = Selector::parse(versions, Span::of(versions, text), dialect.grammar)?;
    Ok(Reading {
        form: Form::Alias(registry),
        package: Some(name.into()),
        selector: Some(selector),
    })
}

pub(super) fn workspace(text: &str, rest: &str, dialect: Dialect) -> ReadingResult {
    let rest = rest.trim();
    if rest.starts_with('.') {
        return Ok(Form::Workspace(SiblingTarget::RelativePath(rest.into())).into());
    }
    let (package, versions) = match split_name(rest) {
        (name, Some(versions)) if name_fault(name).is_none() => (Some(name), versions),
        _ => (None, rest),
    };
    // A peer may read `workspace:^ || ^1.0.0`; the shorthand alone decides what links.
    let (target, selector) = match versions.split("||").next().unwrap_or_default().trim() {
        "" => (SiblingTarget::Bare, None),
        "*" => (SiblingTarget::Current(""), None),
        "^" => (SiblingTarget::Current("^"), None),
        "~" => (SiblingTarget::Current("~"), None),
        _ => match Selector::parse_range(versions, Span::of(versions, text), dialect.grammar) {
            Some(selector) => (SiblingTarget::Range, Some(selector)),
            None if package.is_none() && !versions.starts_with(['^', '~', '<', '>', '=']) => {
                (SiblingTarget::RootPath(versions.into()), None)
            }
            None => return Err("`workspace:` takes `*`, `^`, `~`, a range or a path".into()),
        },
    };
    Ok(Reading { form: Form::Workspace(target), package: package.map(Into::into), selector })
}
