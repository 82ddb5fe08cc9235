//! A sibling that is requested without `workspace:`.

use serde::Deserialize;

use crate::config::RuleOptions;
use crate::manager::Feature;
use crate::phrase::quoted;
use crate::resolve::{Link, links};
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::specifier::Form;
use crate::workspace::{Dependency, Request};

pub const CHECK: Check = Check::Dependency(suspects, check);

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct Options {
    /// The one specifier that every sibling must be requested with.
    specifier: Option<SiblingSpecifier>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
enum SiblingSpecifier {
    #[serde(rename = "workspace:*")]
    Exact,
    #[serde(rename = "workspace:^")]
    Caret,
    #[serde(rename = "workspace:~")]
    Tilde,
}

impl RuleOptions for Options {
    const KEYS: &[&str] = &["specifier"];

    fn followed_by(self, later: Self) -> Self {
        Self { specifier: later.specifier.or(self.specifier) }
    }
}

impl SiblingSpecifier {
    fn text(self) -> &'static str {
        match self {
            Self::Exact => "workspace:*",
            Self::Caret => "workspace:^",
            Self::Tilde => "workspace:~",
        }
    }
}

fn suspects(request: &Request) -> bool {
    matches!(request.specifier.form, Form::Plain | Form::Workspace(_)) && request.names_sibling()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    if cx.manager().lacks(Feature::WorkspaceProtocol) || !dependency.field().is_direct() {
        return None;
    }
    let (link, sibling) = links::outcome(dependency)?;
    let is_decoupled = link == Link::Declined && dependency.range().is_some();
    if is_decoupled || link == Link::Unlisted || std::ptr::eq(sibling, dependency.document) {
        return None;
    }
    let required =
        cx.option(dependency, |options: &Options| options.specifier).map(SiblingSpecifier::text);
    if matches!(dependency.form(), Form::Workspace(_)) {
        return report_other_form(cx, dependency, required?);
    }
    let text = match dependency.range() {
        _ if let Some(required) = required => required.to_owned(),
        Some(range) if link != Link::Missed && range.is_bounded() => {
            format!("workspace:{}", range.text().trim())
        }
        _ => "workspace:*".to_owned(),
    };

    let finding = cx
        .report(
            dependency,
            format!(
                "the dependency on the sibling {} does not use `workspace:`",
                quoted(dependency.name())
            ),
        )
        .label("can resolve to the registry's package of that name")
        .help(format!("write {}", quoted(&text)));
    if link == Link::Missed || !cx.manager().has(Feature::WorkspaceProtocol) {
        return Some(finding);
    }
    Some(finding.fix(Fix::specifier(Safety::Unsafe, dependency, &text)))
}

fn report_other_form<'w>(
    cx: &Context<'w>,
    dependency: Dependency<'w>,
    required: &str,
) -> Option<Finding<'w>> {
    if dependency.text() == required {
        return None;
    }
    let finding = cx
        .report(
            dependency,
            format!(
                "the dependency on the sibling {} must use `{required}`",
                quoted(dependency.name())
            ),
        )
        .label("not the required form")
        .help(format!("write `{required}`"));
    Some(finding.fix(Fix::specifier(Safety::Unsafe, dependency, required)))
}
