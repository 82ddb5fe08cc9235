//! What is published. This is the only floor that uses the network, and only `--online` leads here.
//!
//! `questions` says which names may be sent, `settings` where each goes, and `lookup` asks through
//! `http` and `cache`. Rules then read the [`Answers`], and do no I/O.

mod advisories;
mod answers;
mod cache;
mod http;
mod lookup;
mod package;
mod packument;
mod questions;
mod settings;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;

pub use answers::{Answers, Published};
pub use lookup::Progress;
pub use package::{Advisory, Release};
pub use questions::{Advisories, Questions, own_names};

use self::cache::Cache;
use self::lookup::{Gap, Job, Lookup, Reply};
use self::settings::{Machine, Route, Settings};
use crate::files::Files;
use crate::manager::Manager;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The project's own settings may do all that the user's may.
    pub trusts_project: bool,
    /// No cached answer is taken without asking whether it still holds.
    pub refreshes: bool,
}

/// The registries of one run. It asks for each name once, however often the run loads a workspace.
pub struct Registry {
    options: Options,
    machine: Machine,
    progress: Box<dyn Progress>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    replies: HashMap<(Arc<Route>, Box<str>), Reply>,
    remarks: Remarks,
}

/// What the user must be told beside the findings.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// For each cause, the names that it kept from being asked about in full.
    pub unasked: BTreeMap<String, BTreeSet<Box<str>>>,
    /// Settings that were passed over, and services that a registry does not have.
    pub notes: BTreeSet<String>,
}

/// A project, as far as its settings go.
#[derive(Clone, Copy)]
pub struct Asker<'a> {
    pub files: &'a Files,
    pub root: &'a Path,
    pub manager: Manager,
}

impl Registry {
    pub fn new(files: &Files, options: Options, progress: Box<dyn Progress>) -> Self {
        Self { options, machine: Machine::new(files), progress, state: Mutex::default() }
    }

    /// One set of answers for each project.
    pub fn ask(&self, projects: &[(Asker, Questions)]) -> Vec<Answers> {
        let mut state = self.state();
        let mut jobs: BTreeMap<(&str, Arc<Route>), Job> = BTreeMap::new();
        let mut routed = Vec::new();
        for (asker, questions) in projects {
            let mut settings = Settings::read(&self.machine, *asker, self.options.trusts_project);
            let (age, mut routes, mut is_routed) = (settings.release_age(), Vec::new(), true);
            for (&name, specifiers) in &questions.names {
                let route = match settings.route(name) {
                    Ok(Some(route)) => route,
                    Ok(None) => continue,
                    Err(cause) => {
                        state.remarks.add_unasked(&cause, name, questions);
                        is_routed = false;
                        continue;
                    }
                };
                if !questions.is_for_base
                    && !state.replies.contains_key(&(route.clone(), name.into()))
                {
                    let job = jobs.entry((name, route.clone())).or_insert(Job::new(&route, name));
                    job.add(specifiers, age.cutoff_for(name), questions.advisories);
                }
                routes.push((route, Box::from(name)));
            }
            state.remarks.notes.append(&mut settings.notes);
            routed.push((routes, Answers::new(age, is_routed)));
        }

        let jobs: Vec<Job> = jobs.into_values().collect();
        let cache = Cache::new(self.machine.cache_folder());
        let replies = Lookup::new(cache, self.options.refreshes, &*self.progress).run(&jobs);
        state.replies.extend(jobs.into_iter().map(|job| (job.route, job.name.into())).zip(replies));

        let State { replies, remarks } = &mut *state;
        let answers =
            routed.into_iter().zip(projects).map(|((routes, mut answers), (_, questions))| {
                for key @ (route, name) in &routes {
                    let Some(reply) = replies.get(key) else { continue };
                    remarks.add(reply, route, name, questions);
                    answers.add(name, reply, route.is_anonymous());
                }
                answers
            });
        answers.collect()
    }

    pub fn remarks(&self) -> Remarks {
        self.state().remarks.clone()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Remarks {
    fn add(&mut self, reply: &Reply, route: &Route, name: &str, questions: &Questions) {
        let no_service = || format!("{} has no service for advisories", route.host());
        match reply {
            Reply::Failed(cause) | Reply::Found(_, Some(Gap::Failed(cause))) => {
                self.add_unasked(cause, name, questions);
            }
            Reply::Found(_, Some(Gap::NoService)) => match questions.advisories {
                Advisories::Required => self.add_unasked(&no_service(), name, questions),
                Advisories::Wanted => {
                    self.notes
                        .insert(no_service() + ", so `vulnerable-range` cannot judge its packages");
                }
                Advisories::Unwanted => {}
            },
            Reply::Found(_, None) | Reply::Absent => {}
        }
    }

    fn add_unasked(&mut self, cause: &str, name: &str, questions: &Questions) {
        if !questions.is_for_base {
            self.unasked.entry(cause.to_owned()).or_default().insert(name.into());
        }
    }
}

/// A registry holds credentials, so its debug form shows nothing.
impl fmt::Debug for Registry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Registry").finish_non_exhaustive()
    }
}
