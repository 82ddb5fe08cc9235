//! The keys of overrides: `a@1>b`, `**/a`, `a/b@^2`. Each manager has a syntax of its own.

use crate::manager::{Feature, Manager};
use crate::semver::Version;
use crate::specifier::{name_fault, split_name};
use crate::syntax::Node;
use crate::workspace::{Field, KeyFault};

const GROUPS: [(&str, Field); 3] =
    [(":prod", Field::Dependencies), (":optional", Field::Optional), (":peer", Field::Peer)];

/// A key in any manager's syntax.
#[derive(Debug)]
pub(super) struct OverrideKey<'k> {
    text: &'k str,
    /// The package whose version is set.
    pub name: &'k str,
    pub selector: Option<&'k str>,
    pub group: Option<Field>,
    /// The text before `>`.
    arrow_parent: Option<&'k str>,
    /// The text before the last `/`.
    path: Vec<&'k str>,
}

impl<'k> OverrideKey<'k> {
    pub fn parse(text: &'k str) -> Self {
        let grouped =
            GROUPS.iter().find_map(|(suffix, field)| Some((text.strip_suffix(suffix)?, *field)));
        let rest = grouped.map_or(text, |(rest, _)| rest);
        let child = after_arrow(rest);
        let mut path = steps(child.unwrap_or(rest));
        let (name, selector) = split_name(path.pop().unwrap_or_default());
        let arrow_parent = child.map(|child| &rest[..rest.len() - child.len() - 1]);
        Self { text, name, selector, group: grouped.map(|(_, field)| field), arrow_parent, path }
    }

    pub fn has_parent(&self) -> bool {
        self.arrow_parent.is_some() || self.path.iter().any(|step| *step != "**")
    }

    /// The one direct parent, if nothing else comes before the name.
    pub fn parent(&self) -> Option<&'k str> {
        match (self.arrow_parent, self.path.as_slice()) {
            (Some(parent), []) => Some(parent),
            (None, [parent]) if *parent != "**" => Some(parent),
            _ => None,
        }
    }

    /// Why `manager` refuses or ignores the key, which has `value` and is inside `depth` other keys.
    pub fn fault(&self, manager: Manager, depth: usize, value: &Node) -> Option<KeyFault> {
        if let Some((feature, advice)) = self.first_unsupported(manager, depth, value) {
            let help = match manager.releases_with(feature) {
                Some(releases) => format!("{advice}; or use {manager} `{releases}`"),
                None => advice,
            };
            let is_ignored =
                feature == Feature::WildcardKeys || manager.has(Feature::UnknownKeyIsIgnored);
            return Some(if is_ignored {
                KeyFault::Ignored(help)
            } else {
                KeyFault::Refused(help)
            });
        }
        let text = value.as_str().unwrap_or_default();
        if text == "-" && manager.has(Feature::RemovalIsIgnored) {
            return Some(KeyFault::Ignored(
                "only pnpm removes a package with `-`: override it with an empty package instead"
                    .into(),
            ));
        }
        let converges = self.selector == Some("") && manager.has(Feature::ConvergenceKeys);
        if converges
            && (self.has_parent()
                || !(Version::parse_loose(text).is_ok() || text.starts_with("catalog:")))
        {
            return Some(KeyFault::Refused(
                "a key that ends in `@` cannot have a parent, and needs an exact version".into(),
            ));
        }
        let parent = self.arrow_parent.map(|parent| split_name(parent).0);
        if !manager.lacks(Feature::UnknownKeyIsIgnored) {
            return None;
        }
        let fault = parent.into_iter().chain([self.name]).find_map(name_fault)?;
        Some(KeyFault::Refused(fault.into()))
    }

    /// The first part of its syntax that `manager` lacks, and what to write instead.
    fn first_unsupported(
        &self,
        manager: Manager,
        depth: usize,
        value: &Node,
    ) -> Option<(Feature, String)> {
        let child = format!("write {}", manager.profile().child_override);
        let has_arrow = self.arrow_parent.is_some();
        let parents = depth
            + usize::from(has_arrow)
            + usize::from(after_arrow(self.name).is_some())
            + self.path.iter().filter(|step| **step != "**").count();
        let has_wildcard = self.name.contains('*')
            || self.arrow_parent.is_some_and(|parent| split_name(parent).0.contains('*'));
        let parts = [
            (
                self.text.starts_with("//"),
                Feature::CommentKeys,
                "move the comment to a top-level \"//\" key",
            ),
            (value.is_map(), Feature::NestedOverrides, &child),
            (has_arrow, Feature::ArrowKeys, &child),
            (self.path.contains(&"**"), Feature::AnyParentKeys, "remove `**/`"),
            (!self.path.is_empty(), Feature::PathKeys, &child),
            (parents > 1, Feature::DeepOverrides, "name the direct parent only"),
            (self.group.is_some(), Feature::GroupKeys, "remove the `:` and what follows it"),
            (
                self.selector.is_some(),
                Feature::VersionedKeys,
                "write the name alone, with no `@range`",
            ),
            (
                has_wildcard,
                Feature::WildcardKeys,
                "`*` is not a wildcard here: write a key for each package",
            ),
        ];
        let mut used = parts.into_iter().filter(|(is_used, ..)| *is_used);
        used.find(|(_, feature, _)| manager.lacks(*feature))
            .map(|(_, feature, advice)| (feature, advice.to_owned()))
    }
}

/// The package whose version the override with this key sets.
pub fn overridden_name(key: &str) -> &str {
    OverrideKey::parse(key).name
}

/// What follows pnpm's `>`. After a space, `|` or `@` it is a comparison, as in `a@>1`.
fn after_arrow(key: &str) -> Option<&str> {
    let mut arrows = key.match_indices('>').map(|(index, _)| index);
    let arrow = arrows.find(|&index| index > 0 && !key[..index].ends_with([' ', '|', '@']))?;
    Some(&key[arrow + 1..])
}

/// The packages along `a/@s/b/c`. Slashes after a protocol belong to the selector.
fn steps(path: &str) -> Vec<&str> {
    let mut steps = Vec::new();
    let mut start = 0;
    for (at, _) in path.match_indices('/') {
        let step = &path[start..at];
        let is_scope = step.starts_with('@') && !step.contains('/');
        let in_location = step.split_once(':').is_some_and(|(head, _)| !head.ends_with("@npm"));
        if !is_scope && !in_location && !step.contains("@npm:@") {
            steps.push(step);
            start = at + 1;
        }
    }
    steps.push(&path[start..]);
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_name_the_package_that_is_set() {
        let url = "https://h.example/a/b.git";
        for (text, name, selector, has_parent, parent) in [
            ("@s/a", "@s/a", None, false, None),
            ("a@>1", "a", Some(">1"), false, None),
            ("a@>=1 <2>b:prod", "b", None, true, Some("a@>=1 <2")),
            ("@s/p@1>@s/b@<2", "@s/b", Some("<2"), true, Some("@s/p@1")),
            ("**/@s/a", "@s/a", None, false, None),
            ("@s/p/**/a", "a", None, true, None),
            ("p@npm:1/@s/a@npm:^2", "@s/a", Some("npm:^2"), true, Some("p@npm:1")),
            (&format!("a@{url}"), "a", Some(url), false, None),
        ] {
            let key = OverrideKey::parse(text);
            assert_eq!(
                (key.name, key.selector, key.has_parent(), key.parent()),
                (name, selector, has_parent, parent),
                "{text}"
            );
        }
    }
}
