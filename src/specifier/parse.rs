//! Decides which form a text has, in npm's order.

use super::dialect::Dialect;
use super::form::{Form, Reading, ReadingResult, Registry};
use super::local::{Local, LocalProtocol};
use super::selector::Selector;
use super::{alias, git, local, yarn_patch};
use crate::span::Span;

/// Real specifiers are under 300 bytes. This leaves room for several thousand alternatives.
const MAX_LENGTH: usize = 64 * 1024;

pub(super) fn classify(text: &str, dialect: Dialect) -> ReadingResult {
    if text.len() > MAX_LENGTH {
        return Err(format!("it is longer than rangelint's limit of {} KiB", MAX_LENGTH / 1024));
    }
    if local::starts_like_path(text) {
        return path(LocalProtocol::Bare, text);
    }
    let Some((protocol, rest)) = split_protocol(text) else {
        return match git::without_protocol(text, dialect) {
            Some(outcome) => outcome,
            None if text.contains('/') || local::is_tarball(text) => {
                path(LocalProtocol::Bare, text)
            }
            None => plain(text, dialect),
        };
    };
    match protocol.to_ascii_lowercase().as_str() {
        "file" => path(LocalProtocol::File, rest),
        "link" => path(LocalProtocol::Link, rest),
        "portal" => path(LocalProtocol::Portal, rest),
        "npm" => alias::registry(Registry::Npm, text, rest, dialect),
        "jsr" => alias::registry(Registry::Jsr, text, rest, dialect),
        "gh" | "npmjs" => alias::registry(Registry::Named, text, rest, dialect),
        "workspace" => alias::workspace(text, rest, dialect),
        "catalog" => Ok(Form::Catalog(rest.trim().into()).into()),
        "patch" => yarn_patch::read(text, rest),
        other => git::with_protocol(other, text, rest, dialect).unwrap_or(Ok(Form::Other.into())),
    }
}

fn path(protocol: LocalProtocol, path: &str) -> ReadingResult {
    Ok(Form::Local(Local::new(protocol, path)).into())
}

fn plain(text: &str, dialect: Dialect) -> ReadingResult {
    let selector = Selector::parse(text, Span::new(0, text.len()), dialect.grammar)?;
    Ok(Reading { form: Form::Plain, package: None, selector: Some(selector) })
}

/// `("git+ssh", "//host/a")`. A protocol starts with a letter and has no dots, so that
/// `host.com:a/b` has none.
pub(super) fn split_protocol(text: &str) -> Option<(&str, &str)> {
    let (protocol, rest) = text.split_once(':')?;
    let is_word = protocol.starts_with(|c: char| c.is_ascii_alphabetic())
        && protocol.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-".contains(&byte));
    is_word.then_some((protocol, rest))
}
