//! Turns a panic into a request for a bug report.

use std::panic::{self, PanicHookInfo};

use super::{Console, Status};
use crate::config::Severity;
use crate::report::say;
use crate::syntax::printable;

/// What happens after the report is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterPanic {
    Exit,
    /// The language server answers that request with an error, and continues.
    Unwind,
}

pub fn install_hook(console: Console, after: AfterPanic) {
    panic::set_hook(Box::new(move |info| {
        console.remark(|out, palette| {
            let error = palette.severity(Severity::Error, "error");
            say!(out, "{error}: {description}", error, description = printable(&describe(info)))?;
            say!(
                out,
                "This is a bug in rangelint {version} ({os} {arch}), and the run is incomplete. \
                 Please report it with the command that you ran and its output under `--debug`.",
                version = env!("CARGO_PKG_VERSION"),
                os = std::env::consts::OS,
                arch = std::env::consts::ARCH,
            )
        });
        if after == AfterPanic::Exit {
            std::process::exit(Status::Incomplete as i32);
        }
    }));
}

fn describe(info: &PanicHookInfo) -> String {
    let message = info.payload_as_str().unwrap_or("no message");
    match info.location() {
        Some(place) => format!("internal error at {}:{}: {message}", place.file(), place.line()),
        None => format!("internal error: {message}"),
    }
}

#[cfg(test)]
mod tests {
    use std::process::Command;

    use super::*;

    const IN_CHILD: &str = "RANGELINT_TEST_PANICS";

    /// The hook ends the process, so the test runs itself again and watches from outside.
    #[test]
    fn a_panic_asks_for_a_report_and_exits_2() {
        if std::env::var_os(IN_CHILD).is_some() {
            install_hook(Console::new(clap::ColorChoice::Never, false), AfterPanic::Exit);
            panic!("cannot split https://kim:hunter2@host.example/a");
        }
        let child = Command::new(std::env::current_exe().unwrap())
            .arg("a_panic_asks_for_a_report_and_exits_2")
            .env(IN_CHILD, "1")
            .output()
            .unwrap();
        let said = String::from_utf8(child.stderr).unwrap();
        assert_eq!(child.status.code(), Some(2));
        assert!(said.contains("cannot split") && said.contains("Please report it"), "{said}");
        assert!(!said.contains("hunter2"), "{said}");
    }
}
