//! The user's environment variables, and where the user's settings are on this machine.

use std::env;
use std::path::PathBuf;
use std::sync::OnceLock;

use super::variables::expand;
use super::{npm_program, pnpm};
use crate::files::{Files, paths};
use crate::manager::SettingsFile;
use crate::manifest::parse_settings;
use crate::url;

pub(in crate::registry) struct Machine {
    pub(super) disk: Files,
    home: Option<PathBuf>,
    /// The environment variables that are set and not empty.
    variables: Vec<(String, String)>,
    global_npmrc: OnceLock<Option<PathBuf>>,
    npm_registry: OnceLock<Result<String, String>>,
}

impl Machine {
    pub fn new(files: &Files) -> Self {
        let variables = env::vars_os()
            .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
        let mut variables: Vec<_> = variables.filter(|(_, value)| !value.is_empty()).collect();
        drop_default_of_yarn_1(&mut variables);
        // Of two variables the later wins, and pnpm's JSON variable must win over all others.
        variables.sort_by_cached_key(|(name, _)| {
            (name.eq_ignore_ascii_case(pnpm::AUTH_VARIABLE), name.clone())
        });
        Self {
            disk: Files::new(files.working_directory.clone()),
            // npm prefers HOME on Windows too.
            home: env::var_os("HOME")
                .map(PathBuf::from)
                .filter(|it| it.is_absolute())
                .or_else(env::home_dir),
            global_npmrc: OnceLock::new(),
            variables,
            npm_registry: OnceLock::new(),
        }
    }

    /// The value of an environment variable, whatever the letter case of its name.
    pub(super) fn variable(&self, name: &str) -> Option<&str> {
        let found = self.variables.iter().find(|(other, _)| other.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }

    /// A path as the user wrote it.
    fn path(&self, written: &str) -> PathBuf {
        match written.strip_prefix("~/").zip(self.home.as_ref()) {
            Some((rest, home)) => home.join(rest),
            None => paths::resolve(&self.disk.working_directory, written),
        }
    }

    pub(super) fn read_text(&self, written: &str) -> Option<String> {
        self.disk.read_text(&self.path(written))
    }

    fn path_in(&self, variable: &str) -> Option<PathBuf> {
        self.variable(variable).map(|written| self.path(written))
    }

    fn in_home(&self, name: &str) -> Option<PathBuf> {
        Some(self.home.as_ref()?.join(name))
    }

    pub fn cache_folder(&self) -> Option<PathBuf> {
        if let Some(chosen) = self.path_in("RANGELINT_CACHE_DIR") {
            return Some(chosen);
        }
        let shared = self.path_in("XDG_CACHE_HOME").or_else(|| match env::consts::OS {
            "windows" => self.path_in("LOCALAPPDATA"),
            "macos" => self.in_home("Library/Caches"),
            _ => self.in_home(".cache"),
        });
        Some(shared?.join("rangelint"))
    }

    /// The files in which the user has the settings that a project has in `file`, the weakest first.
    pub(super) fn user_files(&self, file: SettingsFile) -> Vec<(SettingsFile, PathBuf)> {
        let candidates = match file {
            SettingsFile::Npmrc => vec![(file, self.global_npmrc()), (file, self.user_npmrc())],
            SettingsFile::PnpmWorkspace => vec![
                (SettingsFile::Npmrc, self.pnpm_folder().map(|folder| folder.join("auth.ini"))),
                (file, self.pnpm_folder().map(|folder| folder.join("config.yaml"))),
            ],
            SettingsFile::Bunfig => vec![
                (file, self.in_home(".bunfig.toml")),
                (file, self.path_in("XDG_CONFIG_HOME").map(|folder| folder.join(".bunfig.toml"))),
            ],
            SettingsFile::Yarnrc | SettingsFile::YarnrcYml => {
                vec![(file, self.in_home(file.name()))]
            }
        };
        candidates.into_iter().filter_map(|(format, path)| Some((format, path?))).collect()
    }

    fn global_npmrc(&self) -> Option<PathBuf> {
        self.global_npmrc.get_or_init(|| self.find_global_npmrc()).clone()
    }

    fn find_global_npmrc(&self) -> Option<PathBuf> {
        if let Some(file) = self.own_npm_setting("globalconfig") {
            return Some(file);
        }
        match self.own_npm_setting("prefix").or_else(|| self.path_in("PREFIX")) {
            Some(prefix) => Some(prefix.join(npm_program::GLOBAL_NPMRC)),
            None => npm_program::default_global_npmrc(),
        }
    }

    /// A path from the environment or the user's .npmrc. A repository cannot set these.
    fn own_npm_setting(&self, key: &str) -> Option<PathBuf> {
        if let Some(path) = self.path_in(&format!("npm_config_{key}")) {
            return Some(path);
        }
        let text = self.disk.read_text(&self.user_npmrc()?)?;
        let top = parse_settings(SettingsFile::Npmrc, &text).ok()??;
        Some(self.path(&expand(top.text_at(key)?, |name| env::var(name).ok()).ok()?))
    }

    fn user_npmrc(&self) -> Option<PathBuf> {
        let variables =
            ["pnpm_config_npmrc_auth_file", "pnpm_config_userconfig", "npm_config_userconfig"];
        let chosen = variables.iter().find_map(|variable| self.path_in(variable));
        chosen.or_else(|| self.in_home(SettingsFile::Npmrc.name()))
    }

    fn pnpm_folder(&self) -> Option<PathBuf> {
        if let Some(chosen) = self.path_in("PNPM_CONFIG_HOME") {
            return Some(chosen);
        }
        if let Some(shared) = self.path_in("XDG_CONFIG_HOME") {
            return Some(shared.join("pnpm"));
        }
        match env::consts::OS {
            "windows" => Some(self.path_in("LOCALAPPDATA")?.join("pnpm/config")),
            "macos" => self.in_home("Library/Preferences/pnpm"),
            _ => self.in_home(".config/pnpm"),
        }
    }

    /// The variables whose names start with `prefix` in any letter case, each without the prefix.
    pub(super) fn variables_with(&self, prefix: &str) -> impl Iterator<Item = (&str, &str)> {
        self.variables.iter().filter_map(move |(name, value)| {
            let (start, rest) = name.split_at_checked(prefix.len())?;
            start.eq_ignore_ascii_case(prefix).then_some((rest, value.as_str()))
        })
    }

    /// npm's own default, for when no setting names a registry.
    pub(super) fn npm_registry(&self) -> Result<&str, String> {
        self.npm_registry
            .get_or_init(npm_program::default_registry)
            .as_deref()
            .map_err(Clone::clone)
    }
}

/// `yarn run` of Yarn 1 exports Yarn's default registry even if an .npmrc names another one. As a variable
/// it would take precedence over that file, and private names would go to the public registry.
fn drop_default_of_yarn_1(variables: &mut Vec<(String, String)>) {
    let is_run_by_yarn_1 = variables.iter().any(|(name, value)| {
        name.eq_ignore_ascii_case("npm_config_user_agent") && value.starts_with("yarn/1.")
    });
    if is_run_by_yarn_1 {
        variables.retain(|(name, value)| {
            !name.eq_ignore_ascii_case("npm_config_registry")
                || !url::host(value).is_some_and(url::is_public_registry)
        });
    }
}
