//! Finds the config that governs a folder, and checks it against the rules that exist.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::decode::decode;
use super::error::{ConfigError, Fault};
use super::file::ConfigFile;
use super::{Config, Excludes, RuleInfo, Severity};
use crate::syntax::{Node, ReadFailure, Source, json5};
use crate::workspace::{Document, Files, Role};

pub const FILE_NAME: &str = "rangelint.json";
const MANIFEST_KEY: &str = "rangelint";

#[derive(Clone, Debug, Default)]
pub enum ConfigChoice {
    #[default]
    Nearest,
    File(PathBuf),
    None,
}

/// The configs of one run, each read once. The first is the default config, or the chosen file.
pub struct Configs<'r> {
    pub all: Vec<Config>,
    files: &'r Files,
    rules: &'r [RuleInfo],
    forced: &'r [(&'static str, Severity)],
    /// `None` when there is no searching to do.
    by_folder: Option<HashMap<PathBuf, usize>>,
}

impl<'r> Configs<'r> {
    pub fn new(
        files: &'r Files,
        rules: &'r [RuleInfo],
        choice: &ConfigChoice,
        forced: &'r [(&'static str, Severity)],
    ) -> Result<Self, ConfigError> {
        let by_folder = matches!(choice, ConfigChoice::Nearest).then(HashMap::default);
        let mut configs = Self { all: Vec::new(), files, rules, forced, by_folder };
        let first = match choice {
            ConfigChoice::File(path) => configs.read_chosen(path)?,
            _ => Config { forced: forced.to_vec(), ..Config::default() },
        };
        configs.all.push(first);
        Ok(configs)
    }

    /// The index of the nearest config at or above `folder`.
    pub fn governing(&mut self, folder: &Path) -> Result<usize, ConfigError> {
        let Some(by_folder) = &self.by_folder else { return Ok(0) };
        if let Some(&known) = by_folder.get(folder) {
            return Ok(known);
        }
        let index = match (config_in(self.files, folder), folder.parent()) {
            (Some(source), _) => {
                self.all.push(self.read(source, folder)?);
                self.all.len() - 1
            }
            (None, Some(parent)) => self.governing(parent)?,
            (None, None) => 0,
        };
        self.by_folder.get_or_insert_default().insert(folder.to_owned(), index);
        Ok(index)
    }

    /// A file that lies aside, such as ci/strict.json, is about the working directory.
    fn read_chosen(&self, path: &Path) -> Result<Config, ConfigError> {
        let missing = || {
            let failure = ReadFailure::System("there is no such file".into());
            Source::new(path.to_owned(), self.files.name(path), Err(failure))
        };
        let source = self.files.read(path.to_owned()).unwrap_or_else(missing);
        let here = self.files.working_directory.as_path();
        let is_at_a_root =
            |folder: &&Path| here.starts_with(folder) || folder.join("package.json").exists();
        self.read(source, path.parent().filter(is_at_a_root).unwrap_or(here))
    }

    fn read(&self, source: Source, base: &Path) -> Result<Config, ConfigError> {
        match self.parse(&source) {
            Ok(file) => Ok(Config {
                document: Some(Document::new(source, Role::Settings)),
                base: base.to_owned(),
                excludes: Excludes::new(base, &file.exclude),
                file,
                forced: self.forced.to_vec(),
            }),
            Err(fault) => Err(ConfigError { file: Box::new(source), fault }),
        }
    }

    fn parse(&self, source: &Source) -> Result<ConfigFile, Fault> {
        if let Some(failure) = &source.failure {
            return Err(Fault::new(format!("cannot be read: {failure}")));
        }
        let top = json5::parse(&source.text)
            .map_err(|error| Fault::new(error.cause).help(error.help).at(error.span))?;
        let node = match top.get(MANIFEST_KEY) {
            Some(node) if source.path.ends_with("package.json") => node,
            _ => &top,
        };
        let entries = |key: &str| node.get(key).map(Node::items).unwrap_or_default();
        for holder in entries("overrides").iter().chain([node]) {
            for setting in holder.get("rules").map(Node::members).unwrap_or_default() {
                let rule = self.rule(&setting.key).map_err(|fault| fault.at(setting.key_span))?;
                check_options(rule, &setting.node)?;
            }
        }
        let mut file: ConfigFile = decode(node)?;
        for (ignore, written) in file.ignore.iter_mut().zip(entries("ignore")) {
            ignore.span = written.get("rule").unwrap_or(written).span;
            self.rule(&ignore.rule).map_err(|fault| fault.at(ignore.span))?;
        }
        Ok(file)
    }

    fn rule(&self, id: &str) -> Result<RuleInfo, Fault> {
        self.rules
            .iter()
            .copied()
            .find(|rule| rule.id == id)
            .ok_or_else(|| Fault::unknown_rule(id, self.rules.iter().map(|rule| rule.id)))
    }
}

/// The folder's rangelint.json, or else its package.json if that has the key.
pub fn config_in(files: &Files, folder: &Path) -> Option<Source> {
    let has_key = |manifest: &Source| {
        manifest.text.contains(MANIFEST_KEY)
            && json5::parse(&manifest.text).is_ok_and(|top| top.get(MANIFEST_KEY).is_some())
    };
    files
        .read_if_listed(folder.join(FILE_NAME))
        .or_else(|| files.read(folder.join("package.json")).filter(has_key))
}

fn check_options(rule: RuleInfo, setting: &Node) -> Result<(), Fault> {
    let known: Vec<&str> = ["severity"].into_iter().chain(rule.option).collect();
    for option in setting.members() {
        if !known.contains(&&*option.key) {
            return Err(Fault::unknown("option", &option.key, &known).at(option.key_span));
        }
        if option.key == "allow" && option.node.items().is_empty() {
            let fault = Fault::new("`allow` needs a list of at least one style");
            return Err(fault.help("write [\"caret\"], for example").at(option.node.span));
        }
    }
    Ok(())
}
