//! Finds the config that governs a folder, and checks it against the rules that exist.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use super::decode::decode;
use super::error::{ConfigError, Fault};
use super::extends;
use super::file::EVERY_RULE;
use super::file::{ConfigFile, Rules};
use super::locate::{MANIFEST_KEY, config_in};
use super::{Config, Forced, RuleInfo};
use crate::files::Files;
use crate::manager::files::PACKAGE_JSON;
use crate::phrase::quoted;
use crate::span::Span;
use crate::syntax::{Node, ReadFailure, Source, json5};
use crate::workspace::{Document, Role};

/// A longer chain of `extends` is almost certainly a mistake.
const MAX_NESTING: usize = 32;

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
    forced: &'r Forced,
    /// `None` if the config is not searched for.
    by_folder: Option<HashMap<PathBuf, usize>>,
}

impl<'r> Configs<'r> {
    pub fn new(
        files: &'r Files,
        rules: &'r [RuleInfo],
        choice: &ConfigChoice,
        forced: &'r Forced,
    ) -> Result<Self, ConfigError> {
        let by_folder = matches!(choice, ConfigChoice::Nearest).then(HashMap::default);
        let mut configs = Self { all: Vec::new(), files, rules, forced, by_folder };
        let first = match choice {
            ConfigChoice::File(path) => configs.read_chosen(path)?,
            _ => Config::new(ConfigFile::default(), Path::new(""), forced),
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

    /// A file in another folder, such as ci/strict.json, applies to the working directory.
    fn read_chosen(&self, path: &Path) -> Result<Config, ConfigError> {
        let source = self.files.read(path.to_owned()).unwrap_or_else(|| {
            let failure = ReadFailure::System("the file does not exist".into());
            Source::new(path.to_owned(), self.files.name(path), Err(failure))
        });
        let here = self.files.working_directory.as_path();
        let root = path.parent().filter(|folder| {
            here.starts_with(folder) || self.files.exists(&folder.join(PACKAGE_JSON))
        });
        self.read(source, root.unwrap_or(here))
    }

    fn read(&self, source: Source, base: &Path) -> Result<Config, ConfigError> {
        let mut extended = Vec::new();
        let (file, source) = self.read_extending(source, &[], &mut extended)?;
        let document = Some(Document::new(source, Role::Settings));
        Ok(Config { document, extended, ..Config::new(file, base, self.forced) })
    }

    /// Reads `source` on top of the configs that it extends. `chain` holds the files that led to
    /// it, and `done` those that are already included.
    fn read_extending(
        &self,
        source: Source,
        chain: &[PathBuf],
        done: &mut Vec<PathBuf>,
    ) -> Result<(ConfigFile, Source), ConfigError> {
        let (own, places) = match self.parse(&source) {
            Ok(parsed) => parsed,
            Err(fault) => return Err(failed(source, fault)),
        };
        let chain = [chain, &[real_path(self.files, &source)]].concat();
        let mut merged = ConfigFile::default();
        for (entry, place) in own.extends.iter().zip(places) {
            let base = match extends::find(self.files, entry, &source) {
                Err(fault) => return Err(failed(source, fault.at(place))),
                Ok(base) => base,
            };
            let path = real_path(self.files, &base);
            if chain.contains(&path) || chain.len() > MAX_NESTING {
                let message = format!(
                    "{} is circular, or is nested more than {MAX_NESTING} configs deep",
                    quoted(entry)
                );
                return Err(failed(source, Fault::new(message).at(place)));
            }
            if done.contains(&path) {
                continue;
            }
            done.push(path);
            let (mut file, _) = self.read_extending(base, &chain, done)?;
            for ignore in &mut file.ignore {
                ignore.span = None;
            }
            merged = merged.followed_by(file);
        }
        Ok((merged.followed_by(own), source))
    }

    /// The file, and the position of each entry of its `extends`.
    fn parse(&self, source: &Source) -> Result<(ConfigFile, Vec<Span>), Fault> {
        if let Some(failure) = &source.failure {
            return Err(Fault::new(format!("cannot be read: {failure}")));
        }
        let top = json5::parse(&source.text)
            .map_err(|error| Fault::new(error.cause).help(error.help).at(error.span))?;
        let node = match top.get(MANIFEST_KEY) {
            Some(node) if source.path.ends_with(PACKAGE_JSON) => node,
            _ => &top,
        };
        for holder in items_at(node, "overrides").iter().chain([node]) {
            for setting in holder.members_at("rules") {
                let rule = self.rule(&setting.key).map_err(|fault| fault.at(setting.key_span))?;
                check_option_keys(rule, &setting.node)?;
            }
        }
        let mut file: ConfigFile = decode(node)?;
        self.decode_options(&mut file.rules, node)?;
        for (layer, written) in file.overrides.iter_mut().zip(items_at(node, "overrides")) {
            if layer.group.is_none() && written.get("rules").is_none() {
                return Err(
                    Fault::new("this entry has neither `rules` nor `group`").at(written.span)
                );
            }
            self.decode_options(&mut layer.rules, written)?;
        }
        for (ignore, written) in file.ignore.iter_mut().zip(items_at(node, "ignore")) {
            let span = *ignore.span.insert(written.get("rule").unwrap_or(written).span);
            if ignore.rule != EVERY_RULE {
                self.rule(&ignore.rule).map_err(|fault| fault.at(span))?;
            }
        }
        Ok((file, items_at(node, "extends").iter().map(|entry| entry.span).collect()))
    }

    /// `holder` is the object whose `rules` were decoded to `rules`.
    fn decode_options(&self, rules: &mut Rules, holder: &Node) -> Result<(), Fault> {
        for written in holder.members_at("rules").iter().filter(|written| written.node.is_map()) {
            if let Some(options) = self.rule(&written.key)?.options
                && let Some(setting) = rules.get_mut(&*written.key)
            {
                setting.options = Some((options.decode)(&written.node)?);
            }
        }
        Ok(())
    }

    fn rule(&self, id: &str) -> Result<RuleInfo, Fault> {
        self.rules
            .iter()
            .copied()
            .find(|rule| rule.id == id)
            .ok_or_else(|| Fault::unknown_rule(id, self.rules.iter().map(|rule| rule.id)))
    }
}

fn items_at<'n, 't>(node: &'n Node<'t>, key: &str) -> &'n [Node<'t>] {
    node.get(key).map(Node::items).unwrap_or_default()
}

fn real_path(files: &Files, file: &Source) -> PathBuf {
    files.real_path(&file.path).unwrap_or_else(|| file.path.clone())
}

fn failed(source: Source, fault: Fault) -> ConfigError {
    ConfigError { file: Box::new(source), fault }
}

fn check_option_keys(rule: RuleInfo, setting: &Node) -> Result<(), Fault> {
    let mut known = vec!["severity"];
    if let Some(options) = rule.options {
        known.extend(options.keys);
    }
    match setting.members().iter().find(|option| !known.contains(&&*option.key)) {
        Some(unknown) => Err(Fault::unknown("option", &unknown.key, &known).at(unknown.key_span)),
        None => Ok(()),
    }
}
