//! Every reason for which part of a lockfile is not checked, with its id and its wording.
//!
//! Each text says what was skipped and why. Baselines store the ids, so an id must never change.

use super::problem::Cause;
use crate::phrase::quoted;

/// An empty `advice` leaves the frozen install itself as the only way to find out.
fn reason(id: &str, skipped: &str, why: &str, advice: &str) -> Cause {
    Cause::new(id.to_owned(), format!("{skipped}, because {why}")).advice(advice)
}

const PIN_THE_MANAGER: &str = "name the exact release in `packageManager`";

pub(super) fn unusable_file() -> Cause {
    reason("unusable", "the contents were not checked", "the file format is wrong", "")
}

pub(super) fn broken_manifest(file: &str) -> Cause {
    let skipped = format!("the lockfile was not compared with {file}");
    reason("broken-manifest", &skipped, "that file has an error", "fix that error first")
}

pub(super) fn broken_specifier(name: &str) -> Cause {
    let skipped = format!("{} was not compared", quoted(name));
    reason("broken-specifier", &skipped, "its specifier has an error", "")
}

pub(super) fn uncertain_members() -> Cause {
    let why = "a symbolic link or an unreadable file may add or rename a member";
    reason("members", "the list of members was not compared", why, "")
}

/// `what` is a plural noun phrase, such as "the overrides".
pub(super) fn unsupported(id: &str, what: &str, why: &str) -> Cause {
    reason(id, &format!("{what} were not checked"), why, "")
}

/// `hook` names the code, such as ".pnpmfile.cjs".
pub(super) fn hook(what: &str, hook: &str) -> Cause {
    let why = format!("{hook} may change them");
    reason("hook", &format!("{what} were not compared with the lockfile"), &why, "")
}

pub(super) fn yarn_plugin(plugin: &str) -> Cause {
    let why = format!("the plugin {} may change how they resolve", quoted(plugin));
    reason("plugin", "the references between locked packages were not checked", &why, "")
}

pub(super) fn local_contents(name: &str) -> Cause {
    let skipped = format!("the patch or path of {} was not compared with its hash", quoted(name));
    reason("local-contents", &skipped, "only Yarn can compute that hash", "")
}

/// `problem` fails the install under some releases of the manager, and not under others.
pub(super) fn depends_on_release(problem: &Cause) -> Cause {
    Cause::new(
        format!("release {}", problem.id),
        format!("{}; whether that fails the install depends on the release", problem.text),
    )
    .advice(PIN_THE_MANAGER)
}

/// `problem` fails the install or not, depending on choices that the manager makes.
pub(super) fn undecided(problem: &Cause, why: &str) -> Cause {
    Cause::new(
        format!("undecided {}", problem.id),
        format!("{}; whether that fails the install depends on {why}", problem.text),
    )
    .advice("")
}
