//! A package, or some versions of one, that the team has banned.

use std::borrow::Borrow;

use serde::Deserialize;

use crate::config::{ByName, Glob, RuleOptions, StrictRange, joined};
use crate::phrase::quoted;
use crate::resolve::catalogs;
use crate::rules::api::{Check, Context, Finding};
use crate::specifier::split_name;
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(|_| true, check);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// From a name glob, or name@range, to the message that explains the ban.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    packages: Option<ByName<Ban, String>>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["packages"];

    /// Of two bans the first counts, so the later config goes first.
    fn followed_by(self, later: Self) -> Self {
        Self { packages: joined(later.packages, self.packages, ByName::followed_by) }
    }
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    // A catalog's users are not blamed for its entry.
    if catalogs::entry(dependency).is_some() {
        return None;
    }
    let bans = cx.option(dependency, |options: &Options| options.packages.as_ref())?;
    let target = dependency.request.target();
    let (ban, reason) = bans.matching(target).find(|(ban, _)| match &ban.versions {
        Some(banned) => dependency.range().is_some_and(|range| range.intersects(&banned.0)),
        None => true,
    })?;
    let through = if target == dependency.name() {
        String::new()
    } else {
        format!(", here as {}", quoted(dependency.name()))
    };
    let finding = match ban.versions.as_ref().zip(dependency.range()) {
        Some((banned, range)) => cx
            .report(
                dependency,
                format!("{} is banned at {}{through}", quoted(target), quoted(banned.0.text())),
            )
            .at(dependency.selector_span())
            .label(format!("admits {}", range.set().intersection(banned.0.set()).describe())),
        None => {
            let span =
                if through.is_empty() { dependency.key_span() } else { dependency.value_span() };
            cx.report(dependency, format!("{} is banned{through}", quoted(target)))
                .at(span)
                .label("banned by the config")
        }
    };
    Some(finding.help(if reason.is_empty() { "remove it" } else { reason }))
}

/// `name` or `name@range`, where the name is a glob.
#[derive(Debug, Deserialize)]
#[serde(try_from = "String")]
struct Ban {
    name: Glob,
    versions: Option<StrictRange>,
}

impl Borrow<Glob> for Ban {
    fn borrow(&self) -> &Glob {
        &self.name
    }
}

impl TryFrom<String> for Ban {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let (name, versions) = split_name(&text);
        let versions = versions.map(|range| range.to_owned().try_into()).transpose()?;
        Ok(Self { name: name.to_owned().try_into()?, versions })
    }
}
