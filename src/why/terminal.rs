//! The explanation for a terminal. Every list has a limit, so that it fits on a screen or two.

use std::cmp::Reverse;
use std::io;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::{Dependent, Explanation, LockedVersion};
use crate::lockfile::Package;
use crate::phrase::{counted, listed, listed_briefly, one_line, quoted};
use crate::report::{Output, Palette, say};
use crate::resolve::Exposure;
use crate::resolve::tree::{MemberPath, PATH_SEPARATOR};
use crate::syntax::{compose, printable, shorten};

const MAX_DEPENDENT_LINES: usize = 10;
const MAX_PATH_LINES: usize = 12;
const MAX_NAMES_PER_LINE: usize = 3;
/// Of a longer path, only the start and the end are named.
const MAX_NAMED_STEPS: usize = 10;

/// The names that share one line, by the rest of that line.
type Groups<Key> = IndexMap<Key, Vec<String>, RandomState>;

pub(super) fn write(
    explanation: &Explanation,
    palette: Palette,
    out: &mut Output,
) -> io::Result<()> {
    if explanation.is_empty() {
        return out.line(printable(&not_found(explanation)));
    }
    for (index, locked) in explanation.versions.iter().enumerate() {
        if index > 0 {
            out.line("")?;
        }
        write_heading(locked, palette, out)?;
        write_dependents(locked, palette, out)?;
        write_paths(locked, palette, out)?;
    }
    Ok(())
}

fn not_found(explanation: &Explanation) -> String {
    let question = explanation.question;
    let name = quoted(&question.name);
    let versions = explanation.all_versions();
    let in_range = versions
        .iter()
        .any(|version| question.range.as_ref().is_none_or(|range| range.contains(version)));
    let is_member = explanation
        .trees
        .iter()
        .any(|tree| tree.workspace.siblings_named(&question.name).next().is_some());
    if in_range {
        format!("{name} is locked, but only for packages outside the given paths.")
    } else if !versions.is_empty() {
        let versions = listed(versions.iter().map(ToString::to_string), "and");
        format!("No locked version of {name} is within the range. The lockfile has {versions}.")
    } else if is_member {
        format!("{name} is a workspace member. To see what uses it, run `rangelint audit -d NAME`.")
    } else if let Some(similar) = explanation.similar_name() {
        format!("No locked package is named {name}. Did you mean {}?", quoted(similar))
    } else {
        format!("No locked package is named {name}.")
    }
}

fn write_heading(locked: &LockedVersion, palette: Palette, out: &mut Output) -> io::Result<()> {
    let reach = match locked.exposure {
        Some(Exposure::Shipped) => "a published package needs it at run time",
        Some(Exposure::Run) => "needed at run time",
        Some(Exposure::Tool) => "only development tools need it",
        Some(Exposure::Sample) => "only samples need it",
        None => "no manifest depends on it",
    };
    let file = printable(&locked.tree.lock.document.source.name);
    say!(
        out,
        "{title} {file}: {reach}",
        title = palette.strong(printable(&shorten(&locked.package.title()))),
        file = palette.faint(compose!("in {file}", file)),
        reach,
    )?;
    if let Some(notice) = locked.package.deprecation {
        let notice = one_line(locked.tree.lockfile.excerpt(notice));
        say!(out, "  Deprecated. {notice}", notice = printable(&notice))?;
    }
    if locked.package.has_install_script {
        out.line("  It has an install script.")?;
    }
    Ok(())
}

fn write_dependents(locked: &LockedVersion, palette: Palette, out: &mut Output) -> io::Result<()> {
    let mut groups: Groups<String> = Groups::default();
    for dependent in &locked.dependents {
        let name = match dependent.version {
            Some(version) => format!("{}@{version}", dependent.name),
            None => dependent.name.to_owned(),
        };
        groups.entry(request(dependent)).or_default().push(name);
    }
    if !groups.is_empty() {
        say!(out, "  {heading}", heading = palette.faint("Required by"))?;
    }
    for (request, names) in groups.iter().take(MAX_DEPENDENT_LINES) {
        // Without a range, the names are all that the line has to say.
        let limit = if request.is_empty() { MAX_NAMES_PER_LINE + 1 } else { MAX_NAMES_PER_LINE };
        let line = format!("{}{request}", names_on_a_line(names, limit));
        say!(out, "    {line}", line = printable(&line))?;
    }
    write_rest(
        groups.values().skip(MAX_DEPENDENT_LINES).map(Vec::len).sum(),
        "more dependent",
        palette,
        out,
    )
}

/// " at `^1.0.0`, as a peer"
fn request(dependent: &Dependent) -> String {
    let mut text =
        dependent.specifier.map(|text| format!(" at {}", quoted(text))).unwrap_or_default();
    if let Some(replacement) = dependent.overridden_by {
        text += &format!(", overridden with {}", quoted(replacement));
    }
    text += match (dependent.field, dependent.is_optional) {
        ("peerDependencies", true) => ", as an optional peer",
        ("peerDependencies", false) => ", as a peer",
        (_, true) => ", optionally",
        _ => "",
    };
    text
}

fn write_paths(locked: &LockedVersion, palette: Palette, out: &mut Output) -> io::Result<()> {
    let mut groups: Groups<_> = Groups::default();
    let mut first_paths = Vec::new();
    let mut hidden = 0;
    for (member, paths, more) in locked.members() {
        hidden += more;
        for (rank, path) in paths.iter().enumerate() {
            let key = (path.first, path.dependency.name(), &*path.dependency.section().name);
            let names = groups.entry(key).or_default();
            if names.is_empty() {
                first_paths.push((rank, path));
            }
            names.push(member.title().to_owned());
        }
    }
    let mut lines: Vec<_> = first_paths.into_iter().zip(groups.into_values()).collect();
    // Every member gets its shortest path before any member gets a second one.
    lines.sort_by_key(|&((rank, path), _)| {
        (rank > 0, path.first.is_none(), Reverse(path.exposure), path.length)
    });
    if !lines.is_empty() {
        say!(out, "  {heading}", heading = palette.faint("Shortest paths"))?;
    }
    for ((_, path), members) in lines.iter().take(MAX_PATH_LINES) {
        let field = printable(&path.dependency.section().name);
        say!(
            out,
            "    {members} {field}{separator}{steps}",
            members = printable(&names_on_a_line(members, MAX_NAMES_PER_LINE)),
            field = palette.faint(compose!("({field})", field)),
            separator = PATH_SEPARATOR,
            steps = printable(&steps(locked, path)),
        )?;
    }
    hidden += lines.iter().skip(MAX_PATH_LINES).map(|(_, members)| members.len()).sum::<usize>();
    write_rest(hidden, "more path", palette, out)
}

fn steps(locked: &LockedVersion, path: &MemberPath) -> String {
    if path.first.is_none() {
        return format!("{} (workspace member){PATH_SEPARATOR}…", path.dependency.name());
    }
    let mut steps: Vec<String> = locked.packages_on(path).map(Package::title).collect();
    if steps.len() > MAX_NAMED_STEPS {
        let middle = MAX_NAMED_STEPS / 2..steps.len() - MAX_NAMED_STEPS / 2 + 1;
        let gap = format!("… {} more …", middle.len());
        steps.splice(middle, [gap]);
    }
    steps.join(PATH_SEPARATOR)
}

fn names_on_a_line(names: &[String], limit: usize) -> String {
    listed_briefly(names.iter().map(|name| shorten(name).into_owned()), limit)
}

fn write_rest(count: usize, noun: &str, palette: Palette, out: &mut Output) -> io::Result<()> {
    if count == 0 {
        return Ok(());
    }
    let rest = printable(&format!("and {}", counted(count, noun)));
    say!(out, "    {rest}", rest = palette.faint(rest))
}
