//! Asks for many packages at once: first their metadata, and then their advisories.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use jiff::Timestamp;

use super::cache::{Cache, Entry};
use super::http::{Client, Request, Response};
use super::package::{Advisory, Package};
use super::questions::Advisories;
use super::settings::Route;
use super::{advisories, packument};
use crate::specifier::Specifier;

pub(super) const AT_A_TIME: usize = 16;
/// How long an answer is reused at most, which is as long as npm's registry allows.
const MOST_FRESH_SECONDS: i64 = 300;

const ABBREVIATED: &str =
    "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";
const FULL: &str = "application/json";

/// Is told how far the asking has come.
pub trait Progress: Send + Sync {
    fn start(&self, total: usize);
    fn advance(&self);
    fn finish(&self);
}

/// One name at one registry.
pub(super) struct Job<'w> {
    pub route: Arc<Route>,
    pub name: &'w str,
    specifiers: Vec<&'w Specifier>,
    /// The earliest that any project has.
    cutoff: Option<i64>,
    wants_advisories: bool,
}

pub(super) enum Reply {
    Found(Arc<Package>, Option<Gap>),
    Absent,
    /// The registry could not be asked, for this cause.
    Failed(String),
}

/// Why a package has no word on advisories.
#[derive(Clone)]
pub(super) enum Gap {
    NoService,
    Failed(String),
}

/// A package on its way to a reply.
struct Found {
    entry: Entry,
    is_changed: bool,
    gap: Option<Gap>,
}

pub(super) struct Lookup<'l> {
    cache: Cache,
    client: Client,
    refreshes: bool,
    progress: &'l dyn Progress,
    now: i64,
}

impl<'w> Job<'w> {
    pub fn new(route: &Arc<Route>, name: &'w str) -> Self {
        Self {
            route: route.clone(),
            name,
            specifiers: Vec::new(),
            cutoff: None,
            wants_advisories: false,
        }
    }

    pub fn add(
        &mut self,
        specifiers: &[&'w Specifier],
        cutoff: Option<i64>,
        advisories: Advisories,
    ) {
        self.specifiers.extend(specifiers);
        self.cutoff = self.cutoff.into_iter().chain(cutoff).min();
        self.wants_advisories |= advisories != Advisories::Unwanted;
    }

    /// The abbreviated form has no times, but what has not changed since the cutoff needs none.
    fn lacks_times(&self, package: &Package) -> bool {
        let may_be_young = |cutoff| package.modified.is_none_or(|modified| modified > cutoff);
        !package.has_times && self.cutoff.is_some_and(may_be_young)
    }
}

impl<'l> Lookup<'l> {
    pub fn new(cache: Cache, refreshes: bool, progress: &'l dyn Progress) -> Self {
        let now = Timestamp::now().as_second();
        Self { cache, client: Client::default(), refreshes, progress, now }
    }

    /// A reply for each job, in the order of `jobs`.
    pub fn run(&self, jobs: &[Job]) -> Vec<Reply> {
        if jobs.is_empty() {
            return Vec::new();
        }
        self.progress.start(jobs.len());
        let mut results = in_parallel(jobs, |job| {
            let result = self.find(job);
            self.progress.advance();
            result
        });
        let pairs = jobs.iter().zip(&mut results);
        let mut found: Vec<(&Job, &mut Found)> = pairs
            .filter_map(|(job, result)| Some((job, result.as_mut().ok()?.as_mut()?)))
            .collect();
        self.add_advisories(&mut found);
        found.retain(|(_, found)| found.is_changed);
        in_parallel(&found, |(job, found)| self.cache.write(&job.route, job.name, &found.entry));
        self.progress.finish();

        let replies = results.into_iter().map(|result| match result {
            Ok(Some(found)) => Reply::Found(Arc::new(found.entry.package), found.gap),
            Ok(None) => Reply::Absent,
            Err(cause) => Reply::Failed(cause),
        });
        replies.collect()
    }

    /// `None` if the registry has no such package.
    fn find(&self, job: &Job) -> Result<Option<Found>, String> {
        let cached = match self.cache.read(&job.route, job.name) {
            Some(entry) if self.suffices(job, &entry) => {
                return Ok(Some(Found { entry, is_changed: false, gap: None }));
            }
            cached => cached,
        };
        let Some(mut entry) = self.fetch(job, ABBREVIATED, cached)? else {
            // Some registries know only the full form, so it is asked for next, as npm does.
            return Ok(self.fetch(job, FULL, None)?.and_then(Found::of));
        };
        if job.lacks_times(&entry.package) {
            let Some(full) = self.fetch(job, FULL, None)? else { return Ok(None) };
            entry.package = full.package;
        }
        Ok(Found::of(entry))
    }

    /// What was published a moment ago must not be called missing, so no error rests on the cache.
    fn suffices(&self, job: &Job, Entry { fresh, package, .. }: &Entry) -> bool {
        !self.refreshes
            && (fresh.0..fresh.1).contains(&self.now)
            && !job.lacks_times(package)
            && job.specifiers.iter().all(|specifier| !package.matching(specifier).is_empty())
    }

    fn fetch(
        &self,
        job: &Job,
        accept: &str,
        cached: Option<Entry>,
    ) -> Result<Option<Entry>, String> {
        let etag = cached.as_ref().and_then(|entry| entry.etag.as_deref());
        let request = Request { path: &job.name.replace('/', "%2f"), accept, etag, body: None };
        let response = self.client.send(&job.route, &request)?;
        let (etag, package) = match (response.status, cached) {
            (304, Some(Entry { etag: Some(etag), package, .. })) => {
                (Some(etag), Package { advisories: None, ..package })
            }
            // A proxy may answer so to a request that had no condition.
            (304, _) if accept == ABBREVIATED => return Ok(None),
            (404, _) => return Ok(None),
            (200, _) => {
                let mut package = packument::parse(&response.body).ok_or_else(|| {
                    format!(
                        "{} answered with something other than a package's metadata",
                        job.route.host()
                    )
                })?;
                package.has_times |= accept == FULL;
                (response.etag, package)
            }
            (status, _) => return Err(job.route.explain(status)),
        };
        let seconds =
            response.max_age.map_or(MOST_FRESH_SECONDS, |age| age.min(MOST_FRESH_SECONDS));
        Ok(Some(Entry { etag, fresh: (self.now, self.now + seconds), package }))
    }

    /// Each registry is asked about its own packages, so that no other learns their names.
    fn add_advisories(&self, found: &mut [(&Job, &mut Found)]) {
        let lacking = |(job, found): &(&Job, &mut Found)| {
            job.wants_advisories && found.entry.package.advisories.is_none()
        };
        let mut places: Vec<usize> = (0..found.len()).filter(|&at| lacking(&found[at])).collect();
        places.sort_by_key(|&at| &found[at].0.route);
        let mut versions = 0;
        let batches = places.chunk_by(|&last, &next| {
            versions += found[last].1.entry.package.releases.len();
            let goes_on =
                found[last].0.route == found[next].0.route && versions < advisories::MOST_VERSIONS;
            versions *= usize::from(goes_on);
            goes_on
        });
        let batches: Vec<&[usize]> = batches.collect();
        let answers = in_parallel(&batches, |batch| {
            let packages = batch.iter().map(|&at| (found[at].0.name, &found[at].1.entry.package));
            self.fetch_advisories(&found[batch[0]].0.route, &advisories::request(packages))
        });
        for (batch, mut answer) in batches.into_iter().zip(answers) {
            for &at in batch {
                let (job, found) = &mut found[at];
                match &mut answer {
                    Ok(by_name) => {
                        found.entry.package.advisories =
                            Some(by_name.remove(job.name).unwrap_or_default());
                        found.is_changed = true;
                    }
                    Err(gap) => found.gap = Some(gap.clone()),
                }
            }
        }
    }

    fn fetch_advisories(
        &self,
        route: &Route,
        body: &[u8],
    ) -> Result<foldhash::HashMap<String, Vec<Advisory>>, Gap> {
        let failed = |cause: String| Gap::Failed(format!("for advisories, {cause}"));
        let request =
            Request { path: advisories::PATH, accept: FULL, etag: None, body: Some(body) };
        match self.client.send(route, &request).map_err(failed)? {
            Response { status: 200, body, .. } => advisories::parse(&body)
                .ok_or_else(|| failed(format!("{} answered with something else", route.host()))),
            Response { status: 404 | 405 | 501, .. } => Err(Gap::NoService),
            Response { status, .. } => Err(failed(route.explain(status))),
        }
    }
}

impl Found {
    /// What was unpublished leaves a stub with no releases.
    fn of(entry: Entry) -> Option<Self> {
        (!entry.package.releases.is_empty()).then_some(Self { entry, is_changed: true, gap: None })
    }
}

/// The work is waiting, so it has more threads than there are cores. It needs none but this one.
fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let worker = || loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(result) = items.get(index).map(&work) else { break };
        done.lock().unwrap_or_else(PoisonError::into_inner).push((index, result));
    };
    std::thread::scope(|scope| {
        for _ in 1..AT_A_TIME.min(items.len()) {
            std::thread::Builder::new().spawn_scoped(scope, worker).ok();
        }
        worker();
    });
    let mut done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}
