//! The changes for a pull request's comment or a step summary.

use std::io;

use super::Changes;
use super::verdict::Kind;
use super::words::ChangeLine;
use crate::report::Output;
use crate::report::markdown_writer::{Comment, Item, MAX_OPEN_ITEMS, code, prose};
use crate::syntax::{Printable, compose, printable};

pub(super) fn write(changes: &Changes, out: &mut Output) -> io::Result<()> {
    let mut comment = Comment::default();
    comment.paragraph("### Dependency changes");
    comment.paragraph(prose(&changes.summary()));

    let unreadable = changes.unreadable.iter().map(|file| sentence(file.summary()));
    comment.list("Not compared", MAX_OPEN_ITEMS, unreadable);
    // Before the specifiers, so that a long list of those cannot push a new host out.
    let locks =
        changes.locks.iter().flat_map(|change| [change.summary()].into_iter().chain(change.news()));
    comment.list("Lockfile", MAX_OPEN_ITEMS, locks.map(sentence));

    for alike in changes.lines().chunk_by(|a, b| a.kind == b.kind) {
        let kind = alike[0].kind;
        let count = alike.iter().map(|line| line.count).sum::<usize>();
        let open = if kind == Kind::Respelled { 0 } else { MAX_OPEN_ITEMS };
        let heading = compose!("{title} ({count})", title = title(kind), count);
        comment.list(heading, open, alike.iter().map(item));
    }
    comment.write("change", out)
}

fn title(kind: Kind) -> Printable {
    let name = if kind == Kind::Source { "another source" } else { kind.name() };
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
