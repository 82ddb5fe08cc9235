//! A specifier in plain words.

use super::{
    Choice, Form, LocalProtocol, Misreading, Registry, SiblingTarget, Specifier, evident_meaning,
};
use crate::phrase::quoted;
use crate::semver::Range;

impl Specifier {
    /// `range` is its own, perhaps read with prereleases included.
    pub(crate) fn meaning(&self, range: Option<&Range>) -> String {
        let versions = match self.tag() {
            Some(tag) => {
                format!("whichever version has the dist-tag {} at install time", quoted(tag))
            }
            None => range.map(|range| range.set().describe()).unwrap_or_default(),
        };
        let package =
            self.package.as_deref().map_or("the package of the same name".to_owned(), quoted);
        match &self.form {
            Form::Plain => versions,
            Form::Alias(Registry::Npm) => format!("{package} under another name: {versions}"),
            Form::Alias(Registry::Jsr) => format!("{package} from JSR: {versions}"),
            Form::Alias(Registry::Named) => {
                format!("{package} from one of pnpm's named registries: {versions}")
            }
            Form::Git(_) if range.is_some() => {
                format!("the git repository's highest tag among: {versions}")
            }
            Form::Git(git) => match git.reference.as_deref() {
                Some(commit) if git.is_pinned() => {
                    format!("a git repository at the commit {commit}")
                }
                Some(name) => format!(
                    "a git repository at {}, which can move to another commit",
                    self.quote_part(name)
                ),
                None => "a git repository's default branch, at its latest commit".to_owned(),
            },
            Form::Url => "the tarball that this address serves at install time".to_owned(),
            Form::Local(local) => match local.protocol {
                _ if local.is_tarball() => format!("the tarball {}", self.quote_part(&local.path)),
                LocalProtocol::Link => {
                    format!("a link to {}, without its dependencies", self.quote_part(&local.path))
                }
                _ => format!("the package in the folder {}", self.quote_part(&local.path)),
            },
            Form::Workspace(target) => match target {
                SiblingTarget::Range => format!("{package} in the workspace, at: {versions}"),
                SiblingTarget::Bare => format!("{package} in the workspace, at any version"),
                SiblingTarget::Current(operator) => {
                    format!(
                        "{package} in the workspace, at any version; at 1.4.0 it is published as `{operator}1.4.0`"
                    )
                }
                SiblingTarget::RelativePath(path) | SiblingTarget::RootPath(path) => {
                    format!("the workspace member in {}", self.quote_part(path))
                }
            },
            Form::Catalog(name) if name.is_empty() => {
                "the entry for this name in the default catalog".to_owned()
            }
            Form::Catalog(name) => {
                format!("the entry for this name in the catalog {}", self.quote_part(name))
            }
            Form::Patch(_) if versions.is_empty() => {
                "a package with a Yarn patch applied".to_owned()
            }
            Form::Patch(_) => format!("{package} with a Yarn patch applied: {versions}"),
            Form::Other => "a protocol that npm does not know; another package manager or a \
                 plugin may support it"
                .to_owned(),
            Form::Invalid(reason) => format!("nothing, because {reason}"),
        }
    }

    /// What its author might not expect.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let Some(selector) = &self.selector else {
            return match self.form {
                Form::Invalid(_) => Vec::from_iter(did_you_mean(self.text())),
                _ => Vec::new(),
            };
        };
        let (text, dropped) = match &selector.choice {
            Choice::Range(range) => (range.text(), range.dropped()),
            Choice::Tag(tag) => (&**tag, &[][..]),
        };
        let dropped = dropped
            .iter()
            .map(|word| format!("npm silently ignores {}", self.quote_part(word.text(text))));
        let misread = match &selector.misreading {
            Some(Misreading::BlankAlternative) => {
                Some("the empty side of `||` matches everything".to_owned())
            }
            Some(Misreading::AccidentalPrerelease(version)) => {
                Some(format!("npm reads the prerelease {version} here"))
            }
            Some(Misreading::AccidentalTag) => {
                Some("this is not a valid range, so npm reads it as a dist-tag".to_owned())
            }
            Some(Misreading::DroppedWord(_)) | None => None,
        };
        let advice = match &selector.misreading {
            Some(_) => did_you_mean(text),
            None => selector
                .simpler
                .as_deref()
                .map(|simpler| format!("{} allows the same versions", quoted(simpler))),
        };
        dropped.chain(misread).chain(advice).collect()
    }
}

fn did_you_mean(text: &str) -> Option<String> {
    evident_meaning(text).map(|range| format!("did you mean {}?", quoted(&range)))
}
