//! Help and a fix from the version in use. This runs last, so that only a finding that will be
//! shown causes a lockfile to be read.

use super::{Context, Finding, Fix, Safety, quoted};
use crate::semver::{Style, Version};
use crate::workspace::Dependency;

impl<'w> Finding<'w> {
    /// Asks for the range to be narrowed around the locked version, if there turns out to be one.
    pub fn narrowed_by_lockfile(self) -> Self {
        Self { wants_lockfile: true, ..self }
    }

    pub fn consult_lockfile(&mut self, cx: &Context<'w>) {
        let Some(dependency) = self.dependency.filter(|_| self.wants_lockfile) else { return };
        let linked = dependency.linked_sibling().map(|sibling| sibling.package.version.clone());
        let witness = if linked.is_some() { "the sibling is at" } else { "the lockfile has" };
        let Some(version) = linked.unwrap_or_else(|| dependency.locked_version()) else { return };
        let range = style_around(cx, dependency, &version).write(&version);
        let whole = dependency.specifier().with_range(&range).unwrap_or_else(|| range.clone());
        self.help = format!("{witness} {version}: write {}", quoted(&whole));
        self.fix = Fix::range(Safety::Unsafe, dependency, &range);
    }
}

/// The preferred style that adds no version to the range, and no surprise of its own.
fn style_around(cx: &Context, dependency: Dependency, version: &Version) -> Style {
    let styles = cx.allowed_styles(dependency).unwrap_or(&[Style::Caret, Style::Tilde]);
    let narrows = |style: &Style| {
        dependency.range().is_none_or(|range| style.around(version).is_subset_of(range.set()))
    };
    styles
        .iter()
        .copied()
        .find(narrows)
        .filter(|style| style.suits(version))
        .unwrap_or(Style::Exact)
}
