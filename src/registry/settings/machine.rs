//! Where settings are on this machine, and in which order each manager reads them.

use std::env;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::layer::Layer;
use super::{bun, npm, pnpm, yarn};
use crate::files::{Files, paths};
use crate::manager::Feature;
use crate::registry::Asker;
use crate::syntax::{ReadFailure, Source};

pub(in crate::registry) struct Machine {
    disk: Files,
    home: Option<PathBuf>,
    /// The environment variables that are set and not empty.
    variables: Vec<(String, String)>,
    npm_registry: OnceLock<Result<String, String>>,
}

/// A settings file with its format, which is the name that such a file has in a project.
type File = (&'static str, PathBuf);
type Setter = fn(&mut Layer, &str, &str);

impl Machine {
    pub fn new(files: &Files) -> Self {
        let variables = env::vars_os()
            .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
        let mut variables: Vec<_> = variables.filter(|(_, value)| !value.is_empty()).collect();
        // Of two the later wins, and pnpm lets its JSON win.
        variables.sort_by_cached_key(|(name, _)| {
            (name.eq_ignore_ascii_case(pnpm::AUTH_VARIABLE), name.clone())
        });
        Self {
            disk: Files::new(files.working_directory.clone()),
            home: env::home_dir(),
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
        let usual = || match env::consts::OS {
            "windows" => self.path_in("LOCALAPPDATA"),
            "macos" => self.in_home("Library/Caches"),
            _ => self.in_home(".cache"),
        };
        let shared = || Some(self.path_in("XDG_CACHE_HOME").or_else(usual)?.join("rangelint"));
        self.path_in("RANGELINT_CACHE_DIR").or_else(shared)
    }

    /// The weakest first: for each format the user's files and the project's, then the environment.
    pub(super) fn layers(&self, asker: Asker, trusts_project: bool) -> Vec<Layer> {
        let formats = asker.manager.profile().registry_settings;
        let own: Vec<File> = formats.iter().flat_map(|format| self.user_files(format)).collect();
        let is_own = |path: &Path| {
            let real = self.disk.real_path(path);
            real.is_some() && own.iter().any(|(_, own)| self.disk.real_path(own) == real)
        };
        let of_user = own.iter().filter_map(|(format, path)| {
            Some((*format, read(self.disk.read_if_listed(path.clone())?, format, true)))
        });
        let of_project = formats.iter().flat_map(|format| project_files(asker, format));
        let of_project = of_project.filter_map(|(format, path)| {
            // Naming the project's file as the user's own is a way to trust it.
            let is_trusted = trusts_project || is_own(&path);
            Some((format, read(asker.files.read_if_listed(path)?, format, is_trusted)))
        });
        let mut files: Vec<(&str, Layer)> = of_user.chain(of_project).collect();
        let is_npmrc_last = asker.manager.has(Feature::NpmrcOutranksOwnFile);
        files.sort_by_key(|(format, _)| (*format == ".npmrc") == is_npmrc_last);
        let of_environment = formats.iter().map(|format| self.environment(format));
        let mut layers: Vec<Layer> =
            files.into_iter().map(|(_, layer)| layer).chain(of_environment).collect();
        layers.iter_mut().for_each(Layer::tie_credentials);
        layers
    }

    /// The user's counterparts of the project's file `name`.
    fn user_files(&self, name: &'static str) -> Vec<File> {
        let pnpm = |file: &str| Some(self.pnpm_folder()?.join(file));
        let chosen =
            ["pnpm_config_npmrc_auth_file", "pnpm_config_userconfig", "npm_config_userconfig"];
        let paths = match name {
            ".npmrc" => [
                (self.path_in("npm_config_globalconfig"))
                    .or_else(|| Some(self.path_in("npm_config_prefix")?.join("etc/npmrc"))),
                chosen
                    .iter()
                    .find_map(|variable| self.path_in(variable))
                    .or_else(|| self.in_home(name)),
            ],
            "pnpm-workspace.yaml" => [pnpm("auth.ini"), pnpm("config.yaml")],
            "bunfig.toml" => [
                self.in_home(".bunfig.toml"),
                self.path_in("XDG_CONFIG_HOME").map(|folder| folder.join(".bunfig.toml")),
            ],
            _ => [self.in_home(name), None],
        };
        let format = |path: &Path| if path.ends_with("auth.ini") { ".npmrc" } else { name };
        paths.into_iter().flatten().map(|path| (format(&path), path)).collect()
    }

    fn pnpm_folder(&self) -> Option<PathBuf> {
        let usual = || match env::consts::OS {
            "windows" => Some(self.path_in("LOCALAPPDATA")?.join("pnpm/config")),
            "macos" => self.in_home("Library/Preferences/pnpm"),
            _ => self.in_home(".config/pnpm"),
        };
        let shared = || self.path_in("XDG_CONFIG_HOME").map(|folder| folder.join("pnpm"));
        self.path_in("PNPM_CONFIG_HOME").or_else(shared).or_else(usual)
    }

    /// The variables that stand for the keys of the file `name`.
    fn environment(&self, name: &str) -> Layer {
        let (prefix, set): (&str, Setter) = match name {
            "pnpm-workspace.yaml" => ("pnpm_config_", pnpm::set_from_variable),
            ".yarnrc.yml" => ("yarn_", yarn::set_from_variable),
            ".yarnrc" => ("yarn_", npm::set_from_variable),
            "bunfig.toml" => ("bun_config_", bun::set_from_variable),
            _ => ("npm_config_", npm::set_from_variable),
        };
        let mut layer = Layer::new("the environment".into(), true);
        for (name, value) in &self.variables {
            if let Some((start, rest)) = name.split_at_checked(prefix.len())
                && start.eq_ignore_ascii_case(prefix)
            {
                set(&mut layer, rest, value);
            }
        }
        layer
    }

    /// npm's own default, for when no setting names a registry.
    pub(super) fn npm_registry(&self) -> Result<&str, String> {
        self.npm_registry.get_or_init(npm::default_registry).as_deref().map_err(Clone::clone)
    }
}

/// The weakest first. Yarn also looks in the folders above, and Rush in one of its own.
fn project_files(asker: Asker, name: &'static str) -> Vec<File> {
    let reach = if name.starts_with(".yarnrc") { usize::MAX } else { 1 };
    let mut folders: Vec<PathBuf> =
        asker.root.ancestors().take(reach).map(Path::to_owned).collect();
    if asker.files.exists(&asker.root.join("rush.json")) {
        folders = vec![asker.root.join("common/config/rush")];
    }
    folders.iter().rev().map(|folder| (name, folder.join(name))).collect()
}

fn read(source: Source, format: &str, is_trusted: bool) -> Layer {
    let reader = match format {
        "pnpm-workspace.yaml" => pnpm::read,
        ".yarnrc.yml" => yarn::read,
        ".yarnrc" => yarn::read_classic,
        "bunfig.toml" => bun::read,
        _ => npm::read,
    };
    let name = if source.name.starts_with("..") {
        source.path.to_string_lossy()
    } else {
        (*source.name).into()
    };
    let mut layer = Layer::new(name.into_owned(), is_trusted);
    match &source.failure {
        // A device such as /dev/null is a common way to have no settings.
        Some(ReadFailure::NotAFile(_)) => {}
        Some(failure) => layer.mark_unreadable(&failure.to_string()),
        None => reader(&mut layer, &source.text),
    }
    layer
}
