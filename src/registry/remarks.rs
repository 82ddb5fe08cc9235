//! The notes about the queries that are printed beside the findings.

use std::collections::{BTreeMap, BTreeSet};

use super::lookup::{AdvisoryGap, Reply};
use super::query::Advisories;
use super::settings::Route;

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// For each cause, the names that it kept from being queried in full.
    pub not_queried: BTreeMap<String, BTreeSet<Box<str>>>,
    /// Settings that were ignored, and services that a registry does not have.
    pub notes: BTreeSet<String>,
}

impl Remarks {
    pub(super) fn add(&mut self, reply: &Reply, route: &Route, name: &str, need: Advisories) {
        match reply {
            Reply::Failed(cause) => self.add_not_queried(cause, name),
            Reply::Found(_, Some(gap)) => self.add_gap(gap, route, name, need),
            Reply::Found(_, None) | Reply::Absent => {}
        }
    }

    pub(super) fn add_gap(
        &mut self,
        gap: &AdvisoryGap,
        route: &Route,
        name: &str,
        need: Advisories,
    ) {
        match gap {
            AdvisoryGap::Failed(cause) if need == Advisories::Optional => self.add_unchecked(
                cause,
                "`vulnerable-version` did not check its packages",
                name,
                need,
            ),
            AdvisoryGap::Failed(cause) => self.add_not_queried(cause, name),
            AdvisoryGap::NoService(status) => {
                let answer = match status {
                    200 => "it answered with an empty list".to_owned(),
                    300..400 => "it redirects the request to another host".to_owned(),
                    _ => format!("it answered {status}"),
                };
                let cause = format!("{} has no service for advisories ({answer})", route.host());
                let effect =
                    "`vulnerable-range` and `vulnerable-version` cannot check its packages";
                self.add_unchecked(&cause, effect, name, need);
            }
        }
    }

    /// A locked package comes from `host`, and the settings name another registry for it.
    pub(super) fn add_other_host(&mut self, host: &str, name: &str, need: Advisories) {
        let cause = format!(
            "the lockfile fetches packages from {host}, which is not their configured registry"
        );
        self.add_unchecked(&cause, "`vulnerable-version` does not check them", name, need);
    }

    fn add_unchecked(&mut self, cause: &str, effect: &str, name: &str, need: Advisories) {
        match need {
            Advisories::Required => self.add_not_queried(cause, name),
            Advisories::Optional | Advisories::Wanted => {
                self.notes.insert(format!("{cause}, so {effect}"));
            }
            Advisories::Unwanted => {}
        }
    }

    pub(super) fn add_not_queried(&mut self, cause: &str, name: &str) {
        self.not_queried.entry(cause.to_owned()).or_default().insert(name.into());
    }
}
