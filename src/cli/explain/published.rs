//! `explain --online`: the published versions that a specifier allows.

use foldhash::HashSet;
use serde::Serialize;

use crate::cli::Failure;
use crate::discover::{Target, discover};
use crate::files::Files;
use crate::lint::Online;
use crate::manager::Manager;
use crate::manager::files::PACKAGE_JSON;
use crate::phrase::{counted, quoted};
use crate::registry::{Published, Query, SettingsRoot, own_names};
use crate::semver::Range;
use crate::specifier::{Form, Registry, Specifier, name_fault, split_name};

/// A longer list of versions shows only this many at each end.
const MAX_AT_AN_END: usize = 5;

/// The `published` of the JSON format.
#[derive(Default, Serialize)]
pub struct VersionList {
    exists: bool,
    latest: Option<String>,
    /// What npm would install.
    pick: Option<String>,
    /// Lowest first.
    versions: Vec<Match>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Match {
    version: String,
    deprecated: Option<String>,
    too_young: bool,
    /// The titles of the advisories. Null if the registry gave no data for them.
    advisories: Option<Vec<String>>,
}

/// `react@^18`, `react` or `npm:react@^18`, as the package and its specifier.
pub fn split(argument: &str) -> Result<(String, Specifier), Failure> {
    let whole = Specifier::parse(argument);
    let (name, rest) = split_name(argument);
    let specifier = match whole.form {
        Form::Alias(_) => whole,
        _ => Specifier::parse(rest.unwrap_or("*")),
    };
    let name = specifier.package.as_deref().unwrap_or(name).to_owned();
    let is_for_registry = matches!(specifier.form, Form::Plain | Form::Alias(Registry::Npm));
    let is_a_range = rest.is_none() && argument.parse::<Range>().is_ok() && name == argument;
    if name_fault(&name).is_some() || is_a_range || !is_for_registry {
        let cause = format!("{} is not a package name with a range or a tag", quoted(argument));
        return Err(Failure::Usage(format!("{cause}; with --online, use the form `react@^18`")));
    }
    Ok((name, specifier))
}

impl VersionList {
    /// Queries the registry, with the settings of the project around the working directory. Returns
    /// `None` if that fails.
    pub fn ask(
        online: &Online,
        files: &Files,
        name: &str,
        specifier: &Specifier,
    ) -> Result<Option<Self>, Failure> {
        let mut manifests =
            files.working_directory.ancestors().map(|folder| folder.join(PACKAGE_JSON));
        let nearest = manifests.find(|manifest| files.exists(manifest)).map(Target::File);
        let (workspaces, _) = discover(files, nearest.as_slice(), false);
        if workspaces.iter().flat_map(own_names).collect::<HashSet<_>>().contains(name) {
            let cause =
                "is a private or linked workspace member, so its name is never sent to a registry";
            return Err(Failure::Usage(format!("{} {cause}", quoted(name))));
        }
        let root = match workspaces.first() {
            Some(workspace) => {
                SettingsRoot { files, folder: &workspace.root, manager: workspace.manager }
            }
            None => {
                SettingsRoot { files, folder: &files.working_directory, manager: Manager::UNKNOWN }
            }
        };
        let query = Query { names: [(name, vec![specifier])].into(), ..Query::default() };
        let answers = online.registries.query(&[(root, query)]);
        Ok(answers.first().and_then(|answers| match answers.named(name) {
            Some(published) => Some(Self::of(published, specifier)),
            None => answers.absence_of(name).map(|_| Self::default()),
        }))
    }

    fn of(published: Published, specifier: &Specifier) -> Self {
        let versions = published.matching(specifier).map(|release| {
            let titles = published.advisories_for(release).map(|it| it.title.to_string());
            Match {
                version: release.version.to_string(),
                deprecated: release.deprecation.as_deref().map(str::to_owned),
                too_young: published.is_too_young(release),
                advisories: published.has_advisories_checked().then(|| titles.collect()),
            }
        });
        let [latest, pick] = [published.latest(), published.pick(specifier)]
            .map(|release| release.map(|release| release.version.to_string()));
        Self { exists: true, latest, pick, versions: versions.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.versions.is_empty()
    }

    /// The lines of the pretty output, each with a title and a text.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        if !self.exists {
            return vec![(
                "published",
                "nothing: the package does not exist, or is private".into(),
            )];
        }
        let matching = self.versions_where(|_| true);
        let facts = [
            ("matches", matching.or(Some("no published version".into()))),
            ("deprecated", self.versions_where(|found| found.deprecated.is_some())),
            ("vulnerable", self.versions_where(Match::is_vulnerable)),
            ("too recent", self.versions_where(|found| found.too_young)),
            ("npm picks", Some(self.describe_pick())),
            ("latest", self.latest.clone()),
        ];
        facts.into_iter().filter_map(|(title, text)| Some((title, text?))).collect()
    }

    fn versions_where(&self, condition: fn(&Match) -> bool) -> Option<String> {
        let found = self.versions.iter().filter(|found| condition(found));
        abridged(found.map(|found| found.version.as_str()).collect())
    }

    fn describe_pick(&self) -> String {
        let Some(pick) = &self.pick else { return "nothing".to_owned() };
        let picked = self.versions.iter().find(|found| found.version == *pick);
        match picked.and_then(|found| found.deprecated.as_ref()) {
            Some(note) => format!("{pick}, deprecated: \"{note}\""),
            None => pick.clone(),
        }
    }
}

impl Match {
    fn is_vulnerable(&self) -> bool {
        self.advisories.as_ref().is_some_and(|all| !all.is_empty())
    }
}

fn abridged(mut versions: Vec<&str>) -> Option<String> {
    let count = versions.len();
    if count <= 2 * MAX_AT_AN_END + 1 {
        return (count > 0).then(|| versions.join(", "));
    }
    versions.splice(MAX_AT_AN_END..count - MAX_AT_AN_END, ["…"]);
    Some(format!("{} ({})", versions.join(", "), counted(count, "version")))
}
