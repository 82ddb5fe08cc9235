//! The keys of overrides: `a@1>b`, `**/a`, `a/b@^2`. Each manager has a syntax of its own.

use crate::specifier::{name_fault, split_name};
use crate::workspace::{KeyFault, Tool};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum KeySyntax {
    Npm,
    Pnpm,
    YarnClassic,
    YarnBerry,
    /// All of the above, as Bun has it, and as we must where the manager is unknown.
    Any,
}

impl KeySyntax {
    pub fn of(tool: Tool) -> Self {
        match tool {
            Tool::Npm | Tool::Deno => Self::Npm,
            Tool::Pnpm => Self::Pnpm,
            Tool::YarnClassic => Self::YarnClassic,
            Tool::YarnBerry => Self::YarnBerry,
            Tool::Bun | Tool::Unknown => Self::Any,
        }
    }

    /// Whether a value may be a map of further overrides.
    pub fn nests(self) -> bool {
        matches!(self, Self::Npm | Self::Any)
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Key<'k> {
    /// The package whose version is set.
    pub name: &'k str,
    pub selector: Option<&'k str>,
    pub has_parent: bool,
    /// The one direct parent, if that is all that stands before the name.
    pub parent: Option<&'k str>,
    pub fault: Option<KeyFault>,
}

pub(super) fn parse(key: &str, syntax: KeySyntax) -> Key<'_> {
    use KeyFault::{Ignored, Refused};

    let arrow = after_arrow(key);
    let steps = steps(arrow.unwrap_or(key));
    let (name, selector) = split_name(steps.last().copied().unwrap_or_default());
    let (has_arrow, has_path) = (arrow.is_some(), steps.len() > 1);
    let fault = match syntax {
        _ if key.starts_with("//") => (syntax != KeySyntax::Any)
            .then_some(Refused("move the comment to a top-level \"//\" key")),
        KeySyntax::Npm if has_arrow || has_path => {
            Some(Refused("nest the keys instead: { \"parent\": { \"child\": \"1.0.0\" } }"))
        }
        KeySyntax::Pnpm if has_path => Some(Refused("write `child`, or `parent>child`")),
        KeySyntax::YarnClassic if has_arrow => Some(Refused("write `parent/child`")),
        KeySyntax::YarnClassic if selector.is_some() => {
            Some(Refused("Yarn 1 cannot select by version: write the name alone, or `parent/name`"))
        }
        KeySyntax::YarnBerry if has_arrow => Some(Ignored("write `parent/child`")),
        KeySyntax::YarnBerry if steps.contains(&"**") => Some(Ignored("leave out `**/`")),
        KeySyntax::YarnBerry if steps.len() > 2 => {
            Some(Ignored("name the direct parent only: `parent/child`"))
        }
        KeySyntax::Npm | KeySyntax::Pnpm => name_fault(name).map(Refused),
        _ => None,
    };
    let parent = match (arrow, steps.as_slice()) {
        (Some(child), [_]) => key.strip_suffix(child).and_then(|rest| rest.strip_suffix('>')),
        (None, [parent, _]) if *parent != "**" => Some(*parent),
        _ => None,
    };
    Key {
        name,
        selector,
        parent,
        has_parent: has_arrow || (has_path && steps[..steps.len() - 1] != ["**"]),
        fault,
    }
}

/// What follows pnpm's `>`. After a space, `|` or `@` it is a comparison, as in `a@>1`.
fn after_arrow(key: &str) -> Option<&str> {
    let is_arrow = |(at, _): &(usize, &str)| *at > 0 && !key[..*at].ends_with([' ', '|', '@']);
    key.match_indices('>').find(is_arrow).map(|(at, _)| &key[at + 1..])
}

/// The packages along `a/@s/b/c`. Slashes after a protocol belong to the selector.
fn steps(path: &str) -> Vec<&str> {
    let (mut steps, mut start) = (Vec::new(), 0);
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
        for (key, syntax, name, selector, has_parent, parent) in [
            ("@s/a", KeySyntax::Npm, "@s/a", None, false, None),
            ("a@>1", KeySyntax::Pnpm, "a", Some(">1"), false, None),
            ("a@>=1 <2>b", KeySyntax::Pnpm, "b", None, true, Some("a@>=1 <2")),
            ("@s/p@1>@s/b@<2", KeySyntax::Pnpm, "@s/b", Some("<2"), true, Some("@s/p@1")),
            ("**/@s/a", KeySyntax::YarnClassic, "@s/a", None, false, None),
            ("@s/p/**/a", KeySyntax::YarnClassic, "a", None, true, None),
            (
                "p@npm:1/@s/a@npm:^2",
                KeySyntax::YarnBerry,
                "@s/a",
                Some("npm:^2"),
                true,
                Some("p@npm:1"),
            ),
            (&format!("a@{url}"), KeySyntax::YarnBerry, "a", Some(url), false, None),
        ] {
            let expected = Key { name, selector, has_parent, parent, fault: None };
            assert_eq!(parse(key, syntax), expected, "{key}");
        }
    }
}
