//! The yarn.lock of Yarn 1, in a syntax of its own: `key value`, nested by indentation.

use super::builder::{Builder, incomplete};
use super::{EdgeKind, Format, Integrity, Model, Origin, Package, Unreadable};
use crate::phrase::quoted;
use crate::span::Span;
use crate::specifier::split_name;

pub(super) fn read(text: &str) -> Result<Model, Unreadable> {
    let mut builder = Builder::new(text, Format::YarnClassic);
    let is_content = |line: &&str| !line.is_empty() && !line.trim_start().starts_with('#');
    let mut lines = text.lines().map(str::trim_end).filter(is_content).peekable();
    while let Some(header) = lines.next() {
        let span = Span::of(header, text);
        let descriptors = header.strip_suffix(':').filter(|_| !header.starts_with(' '));
        let descriptors =
            descriptors.ok_or_else(|| incomplete(span, "this line starts no entry"))?;
        let body = std::iter::from_fn(|| lines.next_if(|line| line.starts_with(' ')));
        let package = builder.read_classic_entry(text, descriptors, body);
        let package = package.ok_or_else(|| {
            incomplete(span, &format!("the entry for {} is cut short", quoted(descriptors)))
        })?;
        let package = builder.add_package(Package { span, ..package });
        for (name, range) in split_descriptors(descriptors) {
            builder.add_slot(name, range.strip_prefix("npm:").unwrap_or(range), package);
        }
    }
    Ok(builder.finish())
}

impl Builder<'_> {
    fn read_classic_entry<'l>(
        &mut self,
        text: &str,
        descriptors: &str,
        body: impl Iterator<Item = &'l str>,
    ) -> Option<Package> {
        let (mut package, mut version, mut kind) = (Package::default(), None, None);
        let first_edge = self.model.edges.len();
        for line in body {
            let (key, value) = split_field(line.trim_start())?;
            match key {
                _ if line.starts_with("   ") => {
                    kind.into_iter().for_each(|kind| self.add_edge(key, value, "", kind))
                }
                "version" => version = Some(value),
                "resolved" => package.url = Some((value.into(), Span::of(value, text))),
                "integrity" => package.integrity = Integrity::of(Some(value)),
                _ => {
                    kind = EdgeKind::FIELDS
                        .into_iter()
                        .find(|(field, _)| *field == key)
                        .map(|(_, kind)| kind)
                }
            }
        }
        let url = package.url.as_ref().map_or("", |(url, _)| url);
        // A resolution files its target under the ranges that it replaces too.
        let is_elsewhere = split_descriptors(descriptors)
            .any(|(_, range)| !range.starts_with("npm:") && range.contains([':', '/']));
        let mut aliases =
            split_descriptors(descriptors).filter_map(|(_, range)| range.strip_prefix("npm:"));
        let name =
            aliases
                .next()
                .map(|alias| split_name(alias).0)
                .or(split_descriptors(descriptors).next().map(|(name, _)| name));
        Some(Package {
            name: name?.into(),
            version: version?.parse().ok(),
            origin: if is_elsewhere { Origin::Other } else { Origin::of_url(url) },
            integrity: if package.integrity == Integrity::Missing && url.contains('#') {
                Integrity::Sha1
            } else {
                package.integrity
            },
            edges: first_edge..self.model.edges.len(),
            ..package
        })
    }
}

/// The names and ranges in `a@^1, "a@>=1, <2"`.
fn split_descriptors(header: &str) -> impl Iterator<Item = (&str, &str)> {
    let parts = header.split('"').enumerate();
    let descriptors = parts.flat_map(|(nth, part)| {
        part.split(move |c| c == ',' && nth % 2 == 0)
            .map(move |descriptor| if nth % 2 == 0 { descriptor.trim() } else { descriptor })
    });
    descriptors
        .filter(|descriptor| !descriptor.is_empty())
        .map(split_name)
        .map(|(name, range)| (name, range.unwrap_or_default()))
}

/// `None` if a quote is left open.
fn split_field(line: &str) -> Option<(&str, &str)> {
    let (key, rest) = match line.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => line.split_at(line.find([' ', ':']).unwrap_or(line.len())),
    };
    let value = rest.trim_start_matches(':').trim_start();
    Some((key, value.strip_prefix('"').map_or(Some(value), |quoted| quoted.strip_suffix('"'))?))
}
