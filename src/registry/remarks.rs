//! What the user must be told about the queries, beside the findings.

use std::collections::{BTreeMap, BTreeSet};

use super::lookup::{AdvisoryGap, Reply};
use super::query::{Advisories, Query};
use super::settings::Route;

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// For each cause, the names that it kept from being queried in full.
    pub not_queried: BTreeMap<String, BTreeSet<Box<str>>>,
    /// Settings that were ignored, and services that a registry does not have.
    pub notes: BTreeSet<String>,
}

impl Remarks {
    pub(super) fn add(&mut self, reply: &Reply, route: &Route, name: &str, query: &Query) {
        match reply {
            Reply::Failed(cause) | Reply::Found(_, Some(AdvisoryGap::Failed(cause))) => {
                self.add_not_queried(cause, name, query);
            }
            Reply::Found(_, Some(AdvisoryGap::NoService)) => {
                let cause = format!("{} has no service for advisories", route.host());
                match query.advisories {
                    Advisories::Required => self.add_not_queried(&cause, name, query),
                    Advisories::Wanted => {
                        self.notes.insert(format!(
                            "{cause}, so `vulnerable-range` cannot judge its packages"
                        ));
                    }
                    Advisories::Unwanted => {}
                }
            }
            Reply::Found(_, None) | Reply::Absent => {}
        }
    }

    pub(super) fn add_not_queried(&mut self, cause: &str, name: &str, query: &Query) {
        if !query.is_for_base {
            self.not_queried.entry(cause.to_owned()).or_default().insert(name.into());
        }
    }
}
