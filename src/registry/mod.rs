//! Data about published packages. This is the only layer that uses the network, and only with
//! `--online`.
//!
//! `query` says which names may be sent, `settings` where each goes, and `lookup` fetches them
//! through `http` and `cache`. `locked` and `audit` do the same for a whole locked tree. Rules then read the [`Answers`].

mod advisories;
mod answers;
mod audit;
mod cache;
mod http;
mod locked;
mod lookup;
mod package;
mod packument;
mod parallel;
mod query;
mod remarks;
mod settings;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

pub use answers::{Answers, Published};
pub use locked::{LockedAdvisories, LockedQuery};
pub use lookup::Progress;
pub use package::{Advisory, Release};
pub use query::{Advisories, Query, own_names, queried_name};
pub use remarks::Remarks;
pub use settings::SettingsRoot;

use self::cache::Cache;
use self::locked::Checked;
use self::lookup::{Job, Lookup, Reply};
use self::settings::{Machine, RegistrySettings, Route};
use crate::files::Files;

#[derive(Clone, Copy, Debug)]
pub struct RegistryOptions {
    /// The project's own settings have the same permissions as the user's.
    pub trusts_project: bool,
    /// Every cached answer is revalidated.
    pub refreshes: bool,
}

/// The registries of one run. Each name is fetched once, however often the run loads a workspace.
pub struct Registries {
    options: RegistryOptions,
    machine: Machine,
    progress: Box<dyn Progress>,
    known: Mutex<Known>,
}

/// A name at one registry.
type RoutedName = (Arc<Route>, Box<str>);

/// The jobs to run, sorted by name.
type Jobs<'w> = BTreeMap<(&'w str, Arc<Route>), Job<'w>>;

/// What the run has learned so far.
#[derive(Default)]
struct Known {
    replies: HashMap<RoutedName, Reply>,
    checked: HashMap<RoutedName, Checked>,
    remarks: Remarks,
}

/// A query whose names have their registries, and whose answers are still empty.
struct RoutedQuery {
    names: Vec<RoutedName>,
    answers: Answers,
}

impl Registries {
    pub fn new(files: &Files, options: RegistryOptions, progress: Box<dyn Progress>) -> Self {
        Self { options, machine: Machine::new(files), progress, known: Mutex::default() }
    }

    /// Returns one set of answers for each project.
    pub fn query(&self, projects: &[(SettingsRoot, Query)]) -> Vec<Answers> {
        let mut known = self.known();
        let mut jobs = Jobs::new();
        let mut routed = Vec::new();
        for (root, query) in projects {
            let settings =
                RegistrySettings::read(&self.machine, *root, self.options.trusts_project);
            routed.push(known.route(query, settings, &mut jobs));
        }

        let jobs: Vec<Job> = jobs.into_values().collect();
        let cache = Cache::new(self.machine.cache_folder());
        let replies = Lookup::new(cache, self.options.refreshes, &*self.progress).run(&jobs);
        for (job, reply) in jobs.into_iter().zip(replies) {
            known.replies.insert((job.route, job.name.into()), reply);
        }
        routed
            .into_iter()
            .zip(projects)
            .map(|(routed, (_, query))| known.answer(query, routed))
            .collect()
    }

    pub fn remarks(&self) -> Remarks {
        self.known().remarks.clone()
    }

    fn known(&self) -> MutexGuard<'_, Known> {
        self.known.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Known {
    /// Finds the registry of each name, and adds a job for each name that has no reply yet.
    fn route<'w>(
        &mut self,
        query: &Query<'w>,
        mut settings: RegistrySettings,
        jobs: &mut Jobs<'w>,
    ) -> RoutedQuery {
        let age = settings.release_age();
        let mut names = Vec::new();
        let mut is_complete = true;
        for (&name, specifiers) in &query.names {
            let route = match settings.route(name) {
                Ok(Some(route)) => route,
                Ok(None) => continue,
                Err(cause) => {
                    if !query.is_for_base {
                        self.remarks.add_not_queried(&cause, name);
                    }
                    is_complete = false;
                    continue;
                }
            };
            let routed = (Arc::clone(&route), name.into());
            if !query.is_for_base && !self.replies.contains_key(&routed) {
                let job = jobs.entry((name, Arc::clone(&route))).or_insert(Job::new(route, name));
                job.add(specifiers, age.cutoff_for(name), query.advisories);
                job.wants_dependencies |= query.with_dependencies.contains(name);
            }
            names.push(routed);
        }
        self.remarks.notes.append(&mut settings.notes);
        RoutedQuery { names, answers: Answers::new(age, is_complete) }
    }

    fn answer(
        &mut self,
        query: &Query,
        RoutedQuery { names, mut answers }: RoutedQuery,
    ) -> Answers {
        for routed in &names {
            let Some(reply) = self.replies.get(routed) else {
                continue;
            };
            let (route, name) = routed;
            if !query.is_for_base {
                self.remarks.add(reply, route, name, query.advisories);
            }
            answers.add(name, reply, route.is_anonymous());
        }
        answers
    }
}

/// The settings hold credentials, so the debug form shows nothing.
impl fmt::Debug for Registries {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registries").finish_non_exhaustive()
    }
}
