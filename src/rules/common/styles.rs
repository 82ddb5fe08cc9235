//! The styles of range that a project allows. Every fix that writes a range follows them.

use serde::Deserialize;

use crate::config::{Fault, RuleInfo, RuleOptions, Severity, Subject};
use crate::resolve;
use crate::rules::api::Context;
use crate::semver::Style;
use crate::syntax::Node;
use crate::workspace::Dependency;

const RANGE_STYLE: RuleInfo = RuleInfo { id: "range-style", default: Severity::Off, options: None };

#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub struct StyleOptions {
    /// The styles that pass. Fixes write the first.
    #[cfg_attr(test, schemars(length(min = 1)))]
    allow: Option<Vec<Style>>,
}

impl RuleOptions for StyleOptions {
    const KEYS: &[&str] = &["allow"];

    /// The list is replaced, because a config must be able to allow less than the one that it extends.
    fn followed_by(self, later: Self) -> Self {
        Self { allow: later.allow.or(self.allow) }
    }

    fn validate(setting: &Node) -> Result<(), Fault> {
        match setting.get("allow") {
            Some(allow) if allow.items().is_empty() => {
                let fault = Fault::new("`allow` needs a list of at least one style");
                Err(fault.help("write [\"caret\"], for example").at(allow.span))
            }
            _ => Ok(()),
        }
    }
}

/// The styles that `dependency` may have, the preferred one first. `None` if all are allowed.
pub fn allowed_styles<'w>(cx: &Context<'w>, dependency: Dependency) -> Option<&'w [Style]> {
    let subject = [Subject::from(dependency)];
    if !resolve::is_installed(dependency)
        || cx.config.severity(RANGE_STYLE, &subject) == Severity::Off
    {
        return None;
    }
    let mut settings = cx.config.options::<StyleOptions>(RANGE_STYLE.id, &subject);
    Some(settings.find_map(|options| options.allow.as_deref()).unwrap_or(&[Style::Caret]))
}

pub fn allows_style(cx: &Context, dependency: Dependency, style: Style) -> bool {
    allowed_styles(cx, dependency).is_none_or(|allowed| allowed.contains(&style))
}
