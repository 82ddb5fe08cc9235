//! What the readers of YAML settings share.

use super::layer::Layer;
use crate::syntax::{Node, Value, yaml};

pub(super) fn top<'t>(layer: &mut Layer, text: &'t str) -> Option<Node<'t>> {
    let documents = yaml::parse(text).map_err(|_| layer.mark_unreadable("it is not valid YAML"));
    documents.ok()?.into_iter().next()
}

/// One value, or each of a list's, as text.
pub(super) fn scalars<'n>(node: Option<&'n Node>) -> impl Iterator<Item = &'n str> {
    let nodes = node.into_iter().flat_map(|node| node.items().iter().chain([node]));
    nodes.filter_map(|node| match node.value {
        Value::Bool(flag) => Some(if flag { "true" } else { "false" }),
        _ => node.as_text(),
    })
}
