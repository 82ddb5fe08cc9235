//! Source text, parsers that keep byte spans, and text made safe to show.

pub mod block_yaml;
mod encoding;
mod error;
pub mod ini;
pub mod json;
pub mod json5;
mod json_error;
mod lines;
mod node;
mod printable;
pub mod scalar;
mod secrets;
mod source;
pub mod toml;
pub mod yaml;

#[cfg(test)]
mod tests;

pub use encoding::Encoding;
pub use error::SyntaxError;
pub use lines::Position;
pub use node::{Member, Node, Value};
pub(crate) use printable::compose;
pub use printable::{Harmless, Printable, harmless, printable, printable_char, shorten};
pub use secrets::{
    MASK, credential_span, file_secret_spans, is_credential_key, mask, mask_spans, secret_spans,
};
pub use source::{Language, ReadFailure, Source};
