//! The install protections of a workspace, in words and as data.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::phrase::listed;
use crate::resolve::policy::{Protections, ReleaseAge, UnlistedScripts, duration};

/// This type is part of the audit's JSON format.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ProtectionsJson<'s> {
    pub workspace: String,
    unlisted_scripts: &'static str,
    ignores_scripts: bool,
    approved_scripts: BTreeSet<&'s str>,
    denied_scripts: BTreeSet<&'s str>,
    release_age_seconds: Option<u64>,
    release_age_exceptions: BTreeSet<&'s str>,
    trust_policy: bool,
    trust_exceptions: BTreeSet<&'s str>,
    /// What the terminal and the page show.
    pub lines: Vec<ProtectionLine>,
}

#[derive(Serialize)]
pub struct ProtectionLine {
    pub title: &'static str,
    pub text: String,
}

impl<'s> ProtectionsJson<'s> {
    pub fn new(workspace: String, protections: Protections<'s>) -> Self {
        Self {
            workspace,
            lines: lines(&protections),
            unlisted_scripts: match protections.unlisted_scripts {
                UnlistedScripts::Run => "run",
                UnlistedScripts::Unknown => "unknown",
                UnlistedScripts::RunIfBuiltIn => "built-in-list",
                UnlistedScripts::Skipped => "skipped",
                UnlistedScripts::FailTheInstall => "fail",
            },
            ignores_scripts: protections.ignores_scripts,
            approved_scripts: protections.approved,
            denied_scripts: protections.denied,
            release_age_seconds: protections
                .release_age
                .seconds()
                .map(|seconds| seconds.round() as u64),
            release_age_exceptions: protections.age_exceptions,
            trust_policy: protections.has_trust_policy,
            trust_exceptions: protections.trust_exceptions,
        }
    }
}

fn lines(protections: &Protections) -> Vec<ProtectionLine> {
    let trust = if protections.has_trust_policy {
        "no release may be less trusted than an earlier one"
    } else {
        ""
    };
    let has_age = protections.release_age.seconds() != Some(0.0);
    let mut lines = Vec::new();
    for (title, text, is_relevant) in [
        ("Install scripts", scripts(protections).to_owned(), true),
        ("Allowed to run scripts", approved(protections), !protections.ignores_scripts),
        ("Not allowed to run scripts", names(&protections.denied), !protections.ignores_scripts),
        ("Minimum release age", release_age(protections.release_age), true),
        ("Exempt from the age", names(&protections.age_exceptions), has_age),
        ("Trust policy", trust.to_owned(), true),
        (
            "Exempt from the trust policy",
            names(&protections.trust_exceptions),
            protections.has_trust_policy,
        ),
    ] {
        if is_relevant && !text.is_empty() {
            lines.push(ProtectionLine { title, text });
        }
    }
    lines
}

fn scripts(protections: &Protections) -> &'static str {
    match protections.unlisted_scripts {
        _ if protections.ignores_scripts => "no package may run them",
        UnlistedScripts::Run if protections.denied.is_empty() => "every package may run them",
        UnlistedScripts::Run => "every package may run them, unless it is denied",
        UnlistedScripts::Unknown => "depends on the package manager's release, which is not pinned",
        UnlistedScripts::RunIfBuiltIn => "only the packages on Bun's built-in list may run them",
        UnlistedScripts::Skipped => "only approved packages may run them",
        UnlistedScripts::FailTheInstall => {
            "only approved packages may run them; an unlisted one fails the install"
        }
    }
}

fn approved(protections: &Protections) -> String {
    let of_file = protections.approvals_file.map(|file| format!("those in {file}"));
    listed(protections.approved.iter().map(|name| (*name).to_owned()).chain(of_file), "and")
}

fn names(names: &BTreeSet<&str>) -> String {
    listed(names.iter().map(|name| (*name).to_owned()), "and")
}

fn release_age(age: ReleaseAge) -> String {
    match age {
        ReleaseAge::Unknown => "not known from the project's files".to_owned(),
        ReleaseAge::Default(0.0) => "none".to_owned(),
        ReleaseAge::Set(0.0, file) => format!("none, set in {file}"),
        ReleaseAge::Default(seconds) => {
            format!("{}, the package manager's default", duration::in_words(seconds))
        }
        ReleaseAge::Set(seconds, file) => format!("{}, set in {file}", duration::in_words(seconds)),
    }
}
