//! YAML to a tree with byte spans, aliases and merge keys resolved.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use saphyr_parser::{Event, Parser, ScalarStyle};

use super::error::{MAX_DEPTH, SyntaxError, character_at};
use super::node::{Member, Node, Value};
use super::scalar;
use crate::span::Span;

/// The most that anchors and aliases may copy, counting a node as 64 bytes plus its text.
const MAX_COPIED_BYTES: usize = 16 << 20;

/// Every document in the text.
pub fn parse(text: &str) -> Result<Vec<Node<'_>>, SyntaxError> {
    let offsets = (!text.is_ascii()).then(|| text.char_indices().map(|(at, _)| at).collect());
    let mut builder = TreeBuilder {
        text,
        offsets,
        parser: Parser::new_from_str(text),
        anchors: HashMap::default(),
        copied_bytes: 0,
    };
    builder.documents().map_err(|error| SyntaxError::merge_conflict(text).unwrap_or(error))
}

/// The first document that is not empty.
pub fn parse_first(text: &str) -> Result<Option<Node<'_>>, SyntaxError> {
    Ok(parse(text)?.into_iter().find(|document| !document.is_null()))
}

struct TreeBuilder<'a> {
    text: &'a str,
    /// The parser counts characters; these are their byte offsets, unless the two are the same.
    offsets: Option<Vec<usize>>,
    parser: Parser<'a, saphyr_parser::StrInput<'a>>,
    anchors: HashMap<usize, Node<'a>>,
    copied_bytes: usize,
}

impl<'a> TreeBuilder<'a> {
    fn documents(&mut self) -> Result<Vec<Node<'a>>, SyntaxError> {
        let mut documents = Vec::new();
        loop {
            match self.next_event()? {
                (Event::StreamEnd, _) => return Ok(documents),
                (event, span) => documents.extend(self.node(event, span, 0)?),
            }
        }
    }

    fn offset(&self, marker: saphyr_parser::Marker) -> usize {
        let offset = match &self.offsets {
            Some(offsets) => offsets.get(marker.index()).copied().unwrap_or(usize::MAX),
            None => marker.index(),
        };
        offset.min(self.text.len())
    }

    fn next_event(&mut self) -> Result<(Event<'a>, Span), SyntaxError> {
        match self.parser.next_event() {
            None => Ok((Event::StreamEnd, Span::default())),
            Some(Ok((event, at))) => {
                Ok((event, Span::new(self.offset(at.start), self.offset(at.end))))
            }
            Some(Err(error)) => {
                let span = character_at(self.text, self.offset(*error.marker()));
                Err(match span.text(self.text) {
                    "*" | "@" | ">" | "!" => SyntaxError::new(
                        span,
                        format!(
                            "a leading `{}` has a special meaning in YAML",
                            span.text(self.text)
                        ),
                        "put the value in quotes",
                    ),
                    _ => {
                        SyntaxError::new(span, error.info(), "check the indentation and the quotes")
                    }
                })
            }
        }
    }

    /// `None` at the end of the enclosing list or map.
    fn next_node(&mut self, depth: usize, end: &mut Span) -> Result<Option<Node<'a>>, SyntaxError> {
        let (event, span) = self.next_event()?;
        let node = self.node(event, span, depth)?;
        if let Some(node) = &node {
            *end = node.span;
        } else if matches!(span.text(self.text).as_bytes(), [b'}' | b']', ..]) {
            *end = character_at(self.text, span.start());
        }
        Ok(node)
    }

    fn node(
        &mut self,
        event: Event<'a>,
        span: Span,
        depth: usize,
    ) -> Result<Option<Node<'a>>, SyntaxError> {
        let (mut node, anchor) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                (self.scalar(text, style, tag.is_some(), span), anchor)
            }
            Event::Alias(anchor) => return self.alias(anchor, span, depth).map(Some),
            Event::SequenceStart(..) | Event::MappingStart(..) if depth >= MAX_DEPTH => {
                return Err(SyntaxError::too_deep(span));
            }
            Event::SequenceStart(anchor, _) => (self.list(span, depth + 1)?, anchor),
            Event::MappingStart(anchor, _) => (self.map(span, depth + 1)?, anchor),
            _ => return Ok(None),
        };
        if anchor != 0 {
            self.share(&mut node, depth)?;
            self.anchors.insert(anchor, node.clone());
        }
        Ok(Some(node))
    }

    fn scalar(&self, text: Cow<'a, str>, style: ScalarStyle, tagged: bool, at: Span) -> Node<'a> {
        let written = match style {
            ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => {
                scalar::quoted_prefix(at.text(self.text))
            }
            _ => at.text(self.text).trim_end(),
        };
        let span = Span::new(at.start(), at.start() + written.len());
        let is_block = matches!(style, ScalarStyle::Literal | ScalarStyle::Folded);
        let is_typed = style == ScalarStyle::Plain && !tagged;
        let value = if is_typed { scalar::plain_value(text) } else { Value::String(text) };
        Node { span, value, is_shared: is_block }
    }

    fn alias(&mut self, anchor: usize, span: Span, depth: usize) -> Result<Node<'a>, SyntaxError> {
        let Some(anchored) = self.anchors.get(&anchor) else {
            return Err(SyntaxError::new(
                span,
                "an alias refers to itself",
                "replace the alias with its value",
            ));
        };
        let mut node = Node { span, ..anchored.clone() };
        self.share(&mut node, depth)?;
        Ok(node)
    }

    /// Marks a copied tree, and counts its size against the limit.
    fn share(&mut self, node: &mut Node<'a>, depth: usize) -> Result<(), SyntaxError> {
        node.is_shared = true;
        self.copied_bytes += 64 + node.as_text().map_or(0, str::len);
        if self.copied_bytes > MAX_COPIED_BYTES {
            let limit = MAX_COPIED_BYTES >> 20;
            let cause = format!("its aliases expand beyond rangelint's limit of {limit} MiB");
            return Err(SyntaxError::new(node.span, cause, "use fewer nested aliases"));
        }
        match &mut node.value {
            _ if depth > MAX_DEPTH => Err(SyntaxError::too_deep(node.span)),
            Value::List(items) => items.iter_mut().try_for_each(|node| self.share(node, depth + 1)),
            Value::Map(members) => members.iter_mut().try_for_each(|member| {
                self.copied_bytes += member.key.len();
                self.share(&mut member.node, depth + 1)
            }),
            _ => Ok(()),
        }
    }

    fn list(&mut self, start: Span, depth: usize) -> Result<Node<'a>, SyntaxError> {
        let mut items = Vec::new();
        let mut end = start;
        while let Some(item) = self.next_node(depth, &mut end)? {
            items.push(item);
        }
        Ok(Node::new(start.through(end), Value::List(items)))
    }

    fn map(&mut self, start: Span, depth: usize) -> Result<Node<'a>, SyntaxError> {
        let mut members = Vec::new();
        let mut merged = Vec::new();
        let mut end = start;
        while let Some(key) = self.next_node(depth, &mut end)?
            && let Some(node) = self.next_node(depth, &mut end)?
        {
            let written = key.span.text(self.text);
            if written == "<<" {
                let maps = node.items().iter().chain([&node]);
                merged.extend(maps.flat_map(Node::members).cloned());
                continue;
            }
            let name = if let Value::String(name) = key.value { name } else { written.into() };
            members.push(Member { key: name, key_span: key.span, node });
        }
        if !merged.is_empty() {
            let mut taken: HashSet<Cow<str>> =
                members.iter().map(|member| member.key.clone()).collect();
            members.extend(merged.into_iter().filter(|member| taken.insert(member.key.clone())));
        }
        Ok(Node::new(start.through(end), Value::Map(members)))
    }
}
