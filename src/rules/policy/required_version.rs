//! A range that strays outside the one the team requires.

use serde::Deserialize;

use crate::config::{ByName, Glob, RuleOptions, StrictRange, joined};
use crate::phrase::quoted;
use crate::resolve::Resolution;
use crate::rules::api::{Check, Context, Finding};
use crate::workspace::Dependency;

pub const CHECK: Check = Check::Dependency(|_| true, check);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// From a name glob to the range that it must stay within. Later entries win.
    #[cfg_attr(test, schemars(with = "Option<std::collections::BTreeMap<String, String>>"))]
    versions: Option<ByName<Glob, StrictRange>>,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["versions"];

    fn followed_by(self, later: Self) -> Self {
        Self { versions: joined(self.versions, later.versions, ByName::followed_by) }
    }
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let requirements = cx.option(dependency, |options: &Options| options.versions.as_ref())?;
    let target = dependency.request.target();
    let required = &requirements.matching(target).next_back()?.1.0;
    let label = match (dependency.range(), dependency.specifier().tag()) {
        (Some(range), _) if !range.is_subset_of(required) => range.set().describe(),
        (_, Some(_)) => "a dist-tag can point anywhere".to_owned(),
        _ => return None,
    };
    if Resolution::of(dependency) != Resolution::Registry {
        return None;
    }
    let name = quoted(target);
    let within = quoted(required.text());
    let finding = cx
        .report(dependency, format!("{name} must stay within {within}"))
        .at(dependency.selector_span());
    Some(finding.label(label).help(format!("write {within}, or a range inside it")))
}
