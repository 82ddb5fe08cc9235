//! Locked packages with no hash, or only a weak one, to check the download against.

use crate::lockfile::{Integrity, Lockfile, Origin, Package};
use crate::phrase::listed_briefly;
use crate::rules::common::{Check, Context, Finding, counted, quoted};
use crate::workspace::Document;

pub const CHECK: Check = Check::Workspace(|cx| {
    cx.lockfiles().filter_map(|(document, lockfile)| report(cx, document, lockfile)).collect()
});

fn report<'w>(
    cx: &Context<'w>,
    document: &'w Document,
    lockfile: Lockfile<'w>,
) -> Option<Finding<'w>> {
    let with = |integrity: Integrity| {
        let packages =
            lockfile.model.packages.iter().filter(|package| {
                package.origin == Origin::Registry && package.integrity == integrity
            });
        Some((integrity, packages.collect::<Vec<&Package>>()))
            .filter(|(_, packages)| !packages.is_empty())
    };
    let (integrity, packages) = with(Integrity::Missing).or_else(|| with(Integrity::Sha1))?;
    let (count, names) = (
        counted(packages.len(), "package"),
        listed_briefly(packages.iter().map(|package| quoted(&package.title())), 3),
    );
    let help = "delete their entries and the manager's cache, install again, and check which versions moved";
    let report = |what: &str| {
        cx.report_locked(
            document,
            packages[0].span,
            format!("the lockfile has {what} for {count}: {names}"),
        )
        .folding(packages.iter().map(|package| package.name.to_string()))
        .help(help)
    };
    Some(match integrity {
        Integrity::Sha1 => {
            report("only a SHA-1 hash").label("a hash that can be forged").advisory()
        }
        _ => report("no integrity hash").label("whatever the registry serves is installed"),
    })
}
