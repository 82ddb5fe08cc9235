//! One round of fixes: as many as do not overlap. The rest are found again in the next round.

use std::collections::BTreeMap;

use foldhash::HashMap;
use rayon::prelude::*;

use super::{FileChange, FixError};
use crate::lint::Outcome;
use crate::rules::{Edit, Safety};
use crate::syntax::{Language, Source, json, json5, yaml};

pub(super) struct Pass {
    pub changes: Vec<FileChange>,
    /// The rule of each fix that was applied.
    pub rules: Vec<&'static str>,
}

/// A file's edits, by where they start.
type Edits<'e> = BTreeMap<usize, &'e Edit<'e>>;

pub(super) fn apply(outcome: &Outcome, least_safety: Safety) -> Result<Pass, FixError> {
    let offered = outcome
        .findings
        .iter()
        .filter_map(|finding| Some((finding.rule.id(), finding.fix.as_ref()?)));
    let mut offered: Vec<_> = offered.filter(|(_, fix)| fix.safety <= least_safety).collect();
    // Values go before the wider edits that move them about, and safe fixes before unsafe ones.
    offered.sort_by_key(|(_, fix)| (fix.safety, fix.edits.len()));

    let mut by_file: HashMap<*const Source, (&Source, Edits)> = HashMap::default();
    let mut rules = Vec::new();
    for (rule, fix) in offered {
        let is_free = |edit: &Edit| {
            let taken = by_file.get(&std::ptr::from_ref(&edit.document.source));
            let previous = taken.and_then(|(_, edits)| edits.range(..edit.span.end()).next_back());
            previous.is_none_or(|(_, previous)| previous.span.end() <= edit.span.start())
        };
        if fix.edits.iter().all(is_free) {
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

fn edited(source: &Source, edits: &Edits) -> Result<FileChange, FixError> {
    let broken = || FixError::BreaksSyntax(source.name.to_string());
    let mut after = String::with_capacity(source.text.len());
    let mut done = 0;
    for edit in edits.values() {
        after.extend([source.text.get(done..edit.span.start()).ok_or_else(broken)?, &edit.text]);
        done = edit.span.end();
    }
    after.push_str(source.text.get(done..).ok_or_else(broken)?);
    let is_strict_json = |text: &str| json::parse(text, |_| false).is_ok();
    let still_parses = match source.language() {
        Language::Yaml => yaml::parse(&after).is_ok(),
        Language::Json => {
            is_strict_json(&after)
                || (!is_strict_json(&source.text) && json5::parse(&after).is_ok())
        }
    };
    still_parses
        .then(|| FileChange {
            path: source.path.clone(),
            name: source.name.to_string(),
            encoding: source.encoding,
            before: source.text.clone(),
            after,
        })
        .ok_or_else(broken)
}
