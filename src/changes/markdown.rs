//! The changes for a pull request's comment or a step summary.
//!
//! A comment has a size limit, and the end is cut first. So the lockfile's concerns come before the
//! specifiers, and its ordinary changes after them.

use std::io;

use super::Changes;
use super::locked::{Concern, Group, LockChange, count_to_show};
use super::verdict::Kind;
use super::words::ChangeLine;
use crate::report::Output;
use crate::report::markdown_writer::{Comment, Item, MAX_OPEN_ITEMS, code, prose};
use crate::syntax::{Printable, compose, printable};

/// Of the packages below one direct dependency, this many are named.
const MAX_IN_GROUP: usize = 20;
/// Hundreds of packages with one concern must not push the specifiers out of the comment.
const MAX_FOLDED: usize = 40;

pub(super) fn write(changes: &Changes, out: &mut Output) -> io::Result<()> {
    let mut comment = Comment::default();
    comment.paragraph("### Dependency changes");
    comment.paragraph(prose(&changes.summary()));

    let unreadable = changes.unreadable.iter().map(|file| sentence(file.summary()));
    comment.list("Not compared", MAX_OPEN_ITEMS, unreadable);
    let loosenings = changes.loosening_sentences();
    comment.list(
        "Loosened install protections",
        loosenings.len(),
        loosenings.into_iter().map(sentence),
    );
    let toolchain = changes.toolchain_sentences().into_iter().map(sentence);
    comment.list("Package manager and Node.js", MAX_OPEN_ITEMS, toolchain);
    let locks =
        changes.locks.iter().flat_map(|change| [change.summary()].into_iter().chain(change.news()));
    comment.list("Lockfile", MAX_OPEN_ITEMS, locks.map(sentence));
    add_concerns(changes, &mut comment);

    for alike in changes.lines().chunk_by(|a, b| a.kind == b.kind) {
        let kind = alike[0].kind;
        let count = alike.iter().map(|line| line.count).sum::<usize>();
        let breaking = alike.iter().filter(|line| line.may_break).count();
        let open = if kind == Kind::Respelled { 0 } else { MAX_OPEN_ITEMS.max(breaking) };
        let heading = compose!("{title} ({count})", title = title(kind), count);
        comment.list(heading, open, alike.iter().map(item));
    }

    let groups = changes.locks.iter().flat_map(|lock| changes.groups_to_show(lock));
    let items: Vec<Item> = groups.map(|group| group_item(&group)).collect();
    let count = items.iter().map(|item| item.count).sum::<usize>();
    comment.list(compose!("Other locked packages ({count})", count), 0, items.into_iter());
    comment.write("change", out)
}

fn add_concerns(changes: &Changes, comment: &mut Comment) {
    let by_lockfile: Vec<_> = changes.locks.iter().map(|lock| (lock, lock.concerns())).collect();
    for concern in Concern::ALL {
        let mut items = Vec::new();

        let mut folded = Vec::new();
        for (lock, concerns) in &by_lockfile {
            let packages = concerns.get(&concern).map_or(&[][..], Vec::as_slice);
            let shown = count_to_show(packages);
            for (index, package) in packages.iter().enumerate() {
                let list = if index < shown { &mut items } else { &mut folded };
                list.push(sentence(package.describe_with_leads() + &place(changes, lock)));
            }
        }
        let open = items.len();
        let count = open + folded.len();
        let rest = folded.split_off(folded.len().min(MAX_FOLDED)).len();
        items.append(&mut folded);
        if rest > 0 {
            items.push(Item { lines: vec![compose!("and {rest} more", rest)], count: rest });
        }
        let heading = compose!("{title} ({count})", title = concern.heading(), count);
        comment.list(heading, open, items.into_iter());
    }
}

/// Names the lockfile if there are several.
fn place(changes: &Changes, lock: &LockChange) -> String {
    if changes.locks.len() > 1 {
        format!(" in `{}`", lock.document.source.name)
    } else {
        String::new()
    }
}

fn title(kind: Kind) -> Printable {
    let name = if kind == Kind::Source { "changed source" } else { kind.name() };
    printable(&(name[..1].to_uppercase() + &name[1..]))
}

fn sentence(text: String) -> Item {
    Item { lines: vec![prose(&text)], count: 1 }
}

fn item(line: &ChangeLine) -> Item {
    let mut lines = vec![compose!(
        "**{name}** {specifiers} in {places}",
        name = code(&line.dependency),
        specifiers = prose(&line.specifiers),
        places = prose(&line.places),
    )];
    if !line.effect.is_empty() {
        lines.push(prose(&line.effect));
    }
    Item { lines, count: line.count }
}

fn group_item(group: &Group) -> Item {
    let mut lines = vec![prose(&group.title())];
    for package in group.below.iter().take(MAX_IN_GROUP) {
        lines.push(compose!("↳ {line}", line = prose(&package.describe())));
    }
    if let more @ 1.. = group.below.len().saturating_sub(MAX_IN_GROUP) {
        lines.push(compose!("↳ and {more} more", more));
    }
    Item { lines, count: group.below.len() + usize::from(group.own.is_some()) }
}
