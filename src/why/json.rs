//! `why --format json`. These types are the format: a key, once released, stays.

use std::io;

use serde::Serialize;

use super::{Dependent, Explanation, LockedVersion};
use crate::lockfile::Package;
use crate::report::{Output, json_writer};
use crate::resolve::tree::MemberPath;
use crate::resolve::{Exposure, links};
use crate::semver::Version;

const FORMAT_VERSION: u32 = 1;

#[derive(Serialize)]
struct WhyJson<'e> {
    version: u32,
    name: &'e str,
    range: Option<&'e str>,
    packages: Vec<LockedJson<'e>>,
}

#[derive(Serialize)]
struct LockedJson<'e> {
    name: &'e str,
    version: Option<String>,
    file: &'e str,
    exposure: Option<&'static str>,
    dependents: Vec<DependentJson<'e>>,
    members: Vec<MemberJson<'e>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct DependentJson<'e> {
    name: &'e str,
    version: Option<String>,
    member: bool,
    field: &'e str,
    optional: bool,
    specifier: Option<&'e str>,
    overridden_by: Option<&'e str>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct MemberJson<'e> {
    package: Option<&'e str>,
    file: &'e str,
    paths: Vec<PathJson<'e>>,
    more_paths: usize,
}

#[derive(Serialize)]
struct PathJson<'e> {
    dependency: &'e str,
    field: &'e str,
    exposure: &'static str,
    /// The manifest of the sibling that the path continues at.
    sibling: Option<&'e str>,
    packages: Vec<String>,
}

pub(super) fn write(explanation: &Explanation, out: &mut Output) -> io::Result<()> {
    let question = explanation.question;
    let document = WhyJson {
        version: FORMAT_VERSION,
        name: &question.name,
        range: question.range.as_ref().map(|range| range.text()),
        packages: explanation.versions.iter().map(locked).collect(),
    };
    json_writer::write(&document, out)
}

fn locked<'e>(locked: &'e LockedVersion) -> LockedJson<'e> {
    let members = locked.members().map(|(document, paths, more_paths)| MemberJson {
        package: document.package_name(),
        file: &document.source.name,
        paths: paths.iter().map(|member_path| path(locked, member_path)).collect(),
        more_paths,
    });
    LockedJson {
        name: &locked.package.name,
        version: locked.package.version.as_ref().map(Version::to_string),
        file: &locked.tree.lock.document.source.name,
        exposure: locked.exposure.map(Exposure::name),
        dependents: locked.dependents.iter().map(dependent).collect(),
        members: members.collect(),
    }
}

fn dependent<'e>(dependent: &'e Dependent) -> DependentJson<'e> {
    DependentJson {
        name: dependent.name,
        version: dependent.version.map(Version::to_string),
        member: !dependent.is_locked_package,
        field: dependent.field,
        optional: dependent.is_optional,
        specifier: dependent.specifier,
        overridden_by: dependent.overridden_by,
    }
}

fn path<'e>(locked: &LockedVersion, path: &MemberPath<'e>) -> PathJson<'e> {
    let dependency = path.dependency;
    PathJson {
        dependency: dependency.name(),
        field: &dependency.section().name,
        exposure: path.exposure.name(),
        sibling: links::linked_sibling(dependency).map(|sibling| &*sibling.source.name),
        packages: locked.packages_on(path).map(Package::title).collect(),
    }
}
