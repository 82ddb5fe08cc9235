//! The changes for a pull request's comment or a step summary.

use std::io::{self, Write};

use super::Changes;
use super::verdict::Kind;
use super::words::Line;
use crate::report::markdown_writer::{Comment, Item, MAX_OPEN_ITEMS, code, prose};

pub(super) fn write(changes: &Changes, out: &mut dyn Write) -> io::Result<()> {
    let mut comment = Comment::default();
    comment.paragraph("### Dependency changes");
    comment.paragraph(&prose(&changes.summary()));

    let sentence = |text: String| Item { lines: vec![prose(&text)], count: 1 };
    let unreadable = changes.unreadable.iter().map(|file| sentence(file.summary()));
    comment.list("Not compared", MAX_OPEN_ITEMS, unreadable);
    // Before the specifiers, so that no flood of those can push a new host out.
    let locks =
        changes.locks.iter().flat_map(|change| [change.summary()].into_iter().chain(change.news()));
    comment.list("Lockfile", MAX_OPEN_ITEMS, locks.map(sentence));

    for alike in changes.lines().chunk_by(|a, b| a.kind == b.kind) {
        let kind = alike[0].kind;
        let count = alike.iter().map(|line| line.count).sum::<usize>();
        let open = if kind == Kind::Respelled { 0 } else { MAX_OPEN_ITEMS };
        comment.list(&format!("{} ({count})", title(kind)), open, alike.iter().map(item));
    }
    comment.write("change", out)
}

fn title(kind: Kind) -> String {
    let name = if kind == Kind::Source { "another source" } else { kind.name() };
    name[..1].to_uppercase() + &name[1..]
}

fn item(line: &Line) -> Item {
    let name = code(&line.dependency);
    let specifiers = prose(&line.specifiers);
    let mut lines = vec![format!("**{name}** {specifiers} in {}", prose(&line.places))];
    lines.extend((!line.effect.is_empty()).then(|| prose(&line.effect)));
    Item { lines, count: line.count }
}
