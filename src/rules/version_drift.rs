//! Members whose ranges for one package differ, but share a version.

use super::kit::{Check, Context, Dispute, Finding, Fix, Safety, Side, disputes, quoted};
use crate::semver::{Range, Style};
use crate::workspace::Field;

pub const CHECK: Check = Check::Workspace(check);

fn check<'w>(cx: &Context<'w>) -> Vec<Finding<'w>> {
    disputes(cx, |mut dispute| {
        if dispute.common().is_empty() {
            return None;
        }
        // An open range has its own finding, and differs from everything.
        dispute.sides.retain(|side| side.range.is_bounded());
        let dispute = Dispute::between(dispute.sides)?;
        let message =
            format!("the ranges for {} have drifted apart: {}", dispute.name(), dispute.tally());
        let agreed = agreement(&dispute);
        let help = match &agreed {
            Some(range) => format!("write {} everywhere", quoted(range.text())),
            None => format!("agree on one range; all of them take {}", dispute.common().describe()),
        };
        let fix = agreed.and_then(|range| align(cx, &dispute, &range));
        Some(dispute.report(cx, message).help(help).fix(fix))
    })
}

/// The highest floor, so that nobody loses what they rely on, in the style that most use.
/// Ranges of any other shape were written with a purpose, and are left to their authors.
fn agreement(dispute: &Dispute) -> Option<Range> {
    let styled = dispute.sides.iter().map(|side| Some((side.range.style()?, side)));
    let styled: Vec<(Style, &Side)> = styled.collect::<Option<_>>()?;
    let floor = styled.iter().filter_map(|(_, side)| side.range.lowest()).max()?;
    let following = |style: Style| -> usize {
        styled.iter().filter(|(it, _)| *it == style).map(|(_, side)| side.uses.len()).sum()
    };
    // Among equals the last wins, which is the narrowest.
    let style =
        [Style::Caret, Style::Tilde, Style::Exact].into_iter().max_by_key(|&it| following(it))?;
    let set = style.around(floor);
    let written = styled
        .iter()
        .find(|(_, side)| *side.range.set() == set)
        .map(|(_, side)| side.range.clone());
    written.or_else(|| style.write(floor).parse().ok().filter(|_| style.suits(floor)))
}

/// All the uses that differ, or none: a catalog's entry or a peer's bound is not ours to move.
fn align<'w>(cx: &Context<'w>, dispute: &Dispute<'w>, agreed: &Range) -> Option<Fix<'w>> {
    let style = agreed.style()?;
    let mut edits = Vec::new();
    for &dependency in
        dispute.sides.iter().filter(|side| side.range != agreed).flat_map(|side| &side.uses)
    {
        let is_also_peer = dependency.namesakes().any(|it| it.field() == Field::Peer);
        if is_also_peer || !cx.allows(dependency, style) {
            return None;
        }
        edits.append(&mut Fix::range(Safety::Unsafe, dependency, agreed.text())?.edits);
    }
    Some(Fix {
        safety: Safety::Unsafe,
        description: format!("write {} everywhere", quoted(agreed.text())),
        edits,
    })
}
