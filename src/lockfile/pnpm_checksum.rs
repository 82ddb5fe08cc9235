//! The checksums that pnpm 10 and later record. Earlier releases use MD5, which is not supported.

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

use crate::syntax::{Node, Value};

const PREFIX: &str = "sha256-";
const HEX_DIGEST_LENGTH: usize = 64;

/// Whether a recorded checksum is of a kind that this module computes.
pub fn is_supported(recorded: &str) -> bool {
    recorded.starts_with(PREFIX) || recorded.len() == HEX_DIGEST_LENGTH
}

pub fn of_patch(text: &str) -> String {
    let digest = Sha256::digest(text.replace("\r\n", "\n"));
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub fn of_pnpmfile(text: &str) -> String {
    with_prefix(&text.replace("\r\n", "\n"))
}

/// `None` if the setting holds a type of value that a valid extension does not have.
pub fn of_extensions(setting: &Node) -> Option<Box<str>> {
    let mut serialized = String::new();
    serialize(setting, &mut serialized)?;
    Some(with_prefix(&serialized).into())
}

fn with_prefix(text: &str) -> String {
    format!("{PREFIX}{}", BASE64_STANDARD.encode(Sha256::digest(text)))
}

/// Writes the text that the `object-hash` package hashes, with the keys of objects sorted.
fn serialize(node: &Node, out: &mut String) -> Option<()> {
    match &node.value {
        Value::String(text) => serialize_string(text, out),
        Value::Bool(flag) => out.push_str(&format!("bool:{flag}")),
        Value::Map(members) => {
            let mut sorted: Vec<_> = members.iter().collect();
            sorted.sort_by_key(|member| &member.key);
            out.push_str(&format!("object:{}:", sorted.len()));
            for member in sorted {
                serialize_string(&member.key, out);
                out.push(':');
                serialize(&member.node, out)?;
                out.push(',');
            }
        }
        Value::Null | Value::Number(_) | Value::List(_) => return None,
    }
    Some(())
}

fn serialize_string(text: &str, out: &mut String) {
    out.push_str(&format!("string:{}:{text}", text.encode_utf16().count()));
}
