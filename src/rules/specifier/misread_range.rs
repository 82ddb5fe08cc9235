//! Text that the manager accepts, but not as intended.

use crate::manager::Feature;
use crate::phrase::quoted;
use crate::rules::api::{Check, Context, Finding, Fix, Safety};
use crate::semver::Range;
use crate::specifier::{Choice, Form, Misreading, Selector, evident_meaning};
use crate::workspace::{Dependency, Field, Request};

pub const CHECK: Check = Check::Syntax(suspects, check);

fn suspects(request: &Request) -> bool {
    !request.specifier.is_strict_range() || request.specifier.selector.as_ref().is_some_and(is_odd)
}

fn is_odd(selector: &Selector) -> bool {
    selector.misreading.is_some() || selector.simpler.is_some()
}

fn check<'w>(cx: &Context<'w>, dependency: Dependency<'w>) -> Option<Finding<'w>> {
    let manager = cx.manager();
    let is_peer = dependency.field() == Field::Peer;
    if is_peer && manager.has(Feature::RewritesOddPeers) && is_rewritten_by_yarn(dependency) {
        return Some(report_rewritten(cx, dependency));
    }
    let selector = dependency.specifier().selector.as_ref()?;
    if let Some(misreading) = &selector.misreading {
        let reader = if manager.lacks(Feature::NpmRangeParser) {
            "npm".to_owned()
        } else {
            manager.to_string()
        };
        let mut finding = report(cx, dependency, &reader, misreading, &selector.choice);
        if manager.lacks(Feature::NpmRangeParser) {
            finding.message +=
                &format!("; {manager} has its own parser, and may read it differently");
        }
        return (!dependency.is_peer_reference()).then_some(finding);
    }
    // The users of a published package may have a manager whose parser rejects this range.
    if !manager.lacks(Feature::NpmRangeParser) || !dependency.is_shipped() {
        return None;
    }
    let range: Range = selector.span.text(dependency.text()).parse().ok()?;
    let misreading = Misreading::of_range(&range)?;
    Some(report(cx, dependency, "once published, npm", &misreading, &Choice::Range(range)))
}

fn report_rewritten<'w>(cx: &Context<'w>, peer: Dependency<'w>) -> Finding<'w> {
    let name = quoted(peer.name());
    let text = quoted(peer.text());
    cx.report(peer, format!("Yarn rewrites {text} for the peer {name} to `*`"))
        .label("not a strict range, so it becomes any version")
        .help("write the range that you support")
}

fn is_rewritten_by_yarn(peer: Dependency) -> bool {
    match peer.form() {
        Form::Plain => peer.range().is_none(),
        // A protocol that we do not know may be a plugin's, with rules of its own.
        form => !matches!(form, Form::Workspace(_) | Form::Other),
    }
}

fn report<'w>(
    cx: &Context<'w>,
    dependency: Dependency<'w>,
    reader: &str,
    misreading: &Misreading,
    choice: &Choice,
) -> Finding<'w> {
    let place = dependency.specifier().selector_span();
    let written = place.text(dependency.text());
    let (reading, meaning) = match choice {
        Choice::Range(range) => (range.set().describe(), range.text()),
        Choice::Tag(tag) => (format!("the dist-tag {}", quoted(tag)), &**tag),
    };
    let (span, label, help) = match misreading {
        Misreading::DroppedWord(word) => (
            if meaning == written { word.shifted(place.start()) } else { place },
            format!(
                "{} is silently ignored",
                dependency.specifier().quote_part(word.text(meaning))
            ),
            "separate bounds with a space and alternatives with `||`; a dist-tag cannot be part of a range",
        ),
        Misreading::BlankAlternative => {
            (place, "the empty side of `||` matches everything".to_owned(), "remove the stray `||`")
        }
        Misreading::AccidentalPrerelease(version) => (
            place,
            format!("this is the prerelease {version}"),
            "a version has three numbers, and a hyphen range needs spaces: `1.0.0 - 2.0.0`",
        ),
        Misreading::AccidentalTag => (
            place,
            "not a valid range, so it is looked up as a tag".to_owned(),
            "write a range with at most three numbers: `^MAJOR.MINOR.PATCH`",
        ),
    };
    let message = format!(
        "{reader} reads {} for {} as {reading}",
        quoted(written),
        quoted(dependency.name())
    );
    let finding = cx.report(dependency, message).at(dependency.span_of(span)).label(label);
    let Some(meant) = evident_meaning(written) else {
        let has_no_range = *misreading == Misreading::AccidentalTag;
        return if has_no_range {
            finding.help(help).advised_by_lockfile()
        } else {
            finding.help(help)
        };
    };
    let fix = Fix::range(Safety::Unsafe, dependency, &meant);
    finding.help(format!("write {}", quoted(&meant))).fix(fix)
}
