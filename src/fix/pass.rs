//! One round of fixes: as many as do not overlap. The rest are found again in the next round.

use std::collections::BTreeMap;

use foldhash::HashMap;
use rayon::prelude::*;

use super::{FileChange, FixError};
use crate::lint::Outcome;
use crate::manager::SettingsFile;
use crate::manifest::parse_settings;
use crate::rules::{Edit, Fix, Safety};
use crate::syntax::{Language, Source, json, json5, yaml};

pub(super) struct Pass {
    pub changes: Vec<FileChange>,
    /// The rule of each fix that was applied.
    pub rules: Vec<&'static str>,
}

/// A file's edits, by start position.
type Edits<'e> = BTreeMap<usize, &'e Edit<'e>>;

pub(super) fn apply(outcome: &Outcome, least_safety: Safety) -> Result<Pass, FixError> {
    let offered = outcome
        .findings
        .iter()
        .filter_map(|finding| Some((finding.rule.id(), finding.fix.as_ref()?)));
    let mut offered: Vec<_> = offered.filter(|(_, fix)| fix.safety <= least_safety).collect();
    // Edits of values come before the wider edits that move them, and safe fixes before unsafe
    // ones.
    offered.sort_by_key(|(_, fix)| (fix.safety, fix.edits.len()));
    apply_in_order(offered)
}

pub(super) fn apply_in_order(offered: Vec<(&'static str, &Fix)>) -> Result<Pass, FixError> {
    let mut by_file: HashMap<*const Source, (&Source, Edits)> = HashMap::default();
    let mut rules = Vec::new();
    for (rule, fix) in offered {
        if fix.edits.iter().all(|edit| is_free(edit, &by_file)) {
            rules.push(rule);
            for edit in &fix.edits {
                let source = &edit.document.source;
                by_file
                    .entry(source)
                    .or_insert((source, Edits::new()))
                    .1
                    .insert(edit.span.start(), edit);
            }
        }
    }
    let files: Vec<(&Source, Edits)> = by_file.into_values().collect();
    let changes = files.par_iter().map(|(source, edits)| edited(source, edits));
    Ok(Pass { changes: changes.collect::<Result<_, _>>()?, rules })
}

/// Whether the edit overlaps none that is already taken.
fn is_free(edit: &Edit, by_file: &HashMap<*const Source, (&Source, Edits)>) -> bool {
    let taken = by_file.get(&std::ptr::from_ref(&edit.document.source));
    let previous = taken.and_then(|(_, edits)| edits.range(..edit.span.end()).next_back());
    previous.is_none_or(|(_, previous)| previous.span.end() <= edit.span.start())
}

fn edited(source: &Source, edits: &Edits) -> Result<FileChange, FixError> {
    let Some(after) = with_edits(&source.text, edits).filter(|after| still_parses(source, after))
    else {
        return Err(FixError::BreaksSyntax(source.name.to_string()));
    };
    Ok(FileChange::new(source, after))
}

fn with_edits(text: &str, edits: &Edits) -> Option<String> {
    let mut after = String::with_capacity(text.len());
    let mut done = 0;
    for edit in edits.values() {
        after.extend([text.get(done..edit.span.start())?, &edit.text]);
        done = edit.span.end();
    }
    after.push_str(text.get(done..)?);
    Some(after)
}

fn still_parses(source: &Source, after: &str) -> bool {
    if let Some(file) = SettingsFile::ALL.into_iter().find(|file| file.name() == source.file_name())
    {
        return parse_settings(file, after).is_ok();
    }
    match source.language() {
        Language::Yaml => yaml::parse(after).is_ok(),
        Language::Json => {
            is_strict_json(after) || (!is_strict_json(&source.text) && json5::parse(after).is_ok())
        }
    }
}

fn is_strict_json(text: &str) -> bool {
    json::parse(text, |_| false).is_ok()
}
