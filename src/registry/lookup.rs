//! Fetches many packages at once: first their metadata, and then their advisories.

use std::sync::Arc;

use jiff::Timestamp;

use super::cache::{Cache, CacheEntry, CachedAudit};
use super::http::{Client, HttpRequest, Response};
use super::locked::LockedVersions;
use super::package::Metadata;
use super::query::Advisories;
use super::settings::Route;
use super::{advisories, packument, parallel};
use crate::specifier::Specifier;

/// How long an answer is reused at most, which is as long as npm's registry allows.
const MAX_FRESH_SECONDS: i64 = 300;

const ABBREVIATED: &str =
    "application/vnd.npm.install-v1+json; q=1.0, application/json; q=0.8, */*";
const FULL: &str = "application/json";

/// Receives the number of packages that have been fetched.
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
    /// The earliest cutoff for the release age that any project has.
    cutoff: Option<i64>,
    wants_advisories: bool,
    pub wants_dependencies: bool,
}

pub(super) enum Reply {
    Found(Arc<Metadata>, Option<AdvisoryGap>),
    Absent,
    /// The registry could not be queried, for this cause.
    Failed(String),
}

/// Why a package's advisories are not known.
#[derive(Clone)]
pub(super) enum AdvisoryGap {
    /// With the status of the registry's answer.
    NoService(u16),
    Failed(String),
}

type AdvisoryAnswer = Result<advisories::ByName, AdvisoryGap>;

/// A package whose metadata was fetched.
struct Fetched<'j> {
    job: &'j Job<'j>,
    entry: CacheEntry,
    /// The entry differs from what the cache has.
    is_changed: bool,
    gap: Option<AdvisoryGap>,
}

pub(super) struct Lookup<'l> {
    cache: Cache,
    client: Client,
    refreshes: bool,
    progress: &'l dyn Progress,
    now: i64,
}

impl<'w> Job<'w> {
    pub fn new(route: Arc<Route>, name: &'w str) -> Self {
        Self {
            route,
            name,
            specifiers: Vec::new(),
            cutoff: None,
            wants_advisories: false,
            wants_dependencies: false,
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

    /// The abbreviated form has no times, but a package that is unchanged since the cutoff needs none.
    fn lacks_times(&self, package: &Metadata) -> bool {
        let Some(cutoff) = self.cutoff else {
            return false;
        };
        !package.has_times && package.modified.is_none_or(|modified| modified > cutoff)
    }
}

impl<'l> Lookup<'l> {
    pub fn new(cache: Cache, refreshes: bool, progress: &'l dyn Progress) -> Self {
        let now = Timestamp::now().as_second();
        Self { cache, client: Client::default(), refreshes, progress, now }
    }

    /// Returns a reply for each job, in the order of `jobs`.
    pub fn run(&self, jobs: &[Job]) -> Vec<Reply> {
        if jobs.is_empty() {
            return Vec::new();
        }
        self.progress.start(jobs.len());
        let mut results = parallel::map(jobs, |job| {
            let result = self.find(job);
            self.progress.advance();
            result
        });
        let mut fetched: Vec<&mut Fetched> = results.iter_mut().flatten().flatten().collect();
        self.add_advisories(&mut fetched);
        fetched.retain(|package| package.is_changed);
        parallel::map(&fetched, |package| {
            self.cache.write(&package.job.route, package.job.name, &package.entry)
        });
        self.progress.finish();

        let mut replies = Vec::new();
        for (job, result) in jobs.iter().zip(results) {
            replies.push(match result {
                Ok(Some(fetched)) => Reply::Found(Arc::new(fetched.entry.package), fetched.gap),
                Ok(None) => job.route.doubt_absence(job.name).map_or(Reply::Absent, Reply::Failed),
                Err(cause) => Reply::Failed(cause),
            });
        }
        replies
    }

    /// Returns `None` if the registry has no such package.
    fn find<'j>(&self, job: &'j Job) -> Result<Option<Fetched<'j>>, String> {
        let mut cached: Option<CacheEntry> = self.cache.read(&job.route, job.name);
        cached.take_if(|entry| job.wants_dependencies && !entry.package.has_dependencies);
        if let Some(entry) = cached.take_if(|entry| self.suffices(job, entry)) {
            return Ok(Some(Fetched { job, entry, is_changed: false, gap: None }));
        }
        let entry = self.fetch_in_a_form_that_suffices(job, cached)?;
        // A package that was unpublished leaves a stub without releases.
        let entry = entry.filter(|entry| !entry.package.releases.is_empty());
        Ok(entry.map(|entry| Fetched { job, entry, is_changed: true, gap: None }))
    }

    /// A release that was published a moment ago must not be called missing, so no error is based on
    /// the cache.
    fn suffices(&self, job: &Job, CacheEntry { fresh, package, .. }: &CacheEntry) -> bool {
        let (from, until) = *fresh;
        !self.refreshes
            && (from..until).contains(&self.now)
            && !job.lacks_times(package)
            && job.specifiers.iter().all(|specifier| package.matching(specifier).next().is_some())
    }

    fn fetch_in_a_form_that_suffices(
        &self,
        job: &Job,
        cached: Option<CacheEntry>,
    ) -> Result<Option<CacheEntry>, String> {
        let Some(mut entry) = self.fetch(job, ABBREVIATED, cached)? else {
            // Some registries have only the full form, so that is requested next, as npm does.
            return self.fetch(job, FULL, None);
        };
        if job.lacks_times(&entry.package) {
            let Some(full) = self.fetch(job, FULL, None)? else {
                return Ok(None);
            };
            entry.package = full.package;
        }
        Ok(Some(entry))
    }

    fn fetch(
        &self,
        job: &Job,
        accept: &str,
        cached: Option<CacheEntry>,
    ) -> Result<Option<CacheEntry>, String> {
        let etag = cached.as_ref().and_then(|entry| entry.etag.as_deref());
        let request = HttpRequest { path: &job.name.replace('/', "%2f"), accept, etag, body: None };
        let response = self.client.send(&job.route, &request)?;
        let seconds = response.max_age.unwrap_or(MAX_FRESH_SECONDS).min(MAX_FRESH_SECONDS);
        let fresh = (self.now, self.now + seconds);
        match (response.status, cached) {
            (304, Some(mut entry)) if entry.etag.is_some() => {
                entry.package.advisories = None;
                Ok(Some(CacheEntry { fresh, ..entry }))
            }
            // A proxy may answer this to a request that had no condition.
            (304, _) if accept == ABBREVIATED => Ok(None),
            (404, _) => Ok(None),
            (200, _) => {
                let Some(mut package) = packument::parse(&response.body, job.wants_dependencies)
                else {
                    let host = job.route.host();
                    return Err(format!(
                        "{host} answered with something other than a package's metadata"
                    ));
                };
                package.has_times |= accept == FULL;
                Ok(Some(CacheEntry { etag: response.etag, fresh, package }))
            }
            (status, _) => Err(job.route.explain(status)),
        }
    }

    /// Each registry is queried only for its own packages, so that no other learns their names.
    fn add_advisories(&self, fetched: &mut [&mut Fetched]) {
        let lacking = fetched.iter_mut().filter(|package| {
            package.job.wants_advisories && package.entry.package.advisories.is_none()
        });
        let batches = into_batches(lacking.map(|package| &mut **package).collect());
        let answers = parallel::map(&batches, |batch| self.advisories_of_releases(batch));
        for (batch, mut answer) in batches.into_iter().zip(answers) {
            for package in batch {
                match &mut answer {
                    Ok(by_name) => {
                        package.entry.package.advisories =
                            Some(by_name.remove(package.job.name).unwrap_or_default());
                        package.is_changed = true;
                    }
                    Err(gap) => package.gap = Some(gap.clone()),
                }
            }
        }
    }

    /// `batch` is not empty, and has packages of one registry. Sending every version makes the answer
    /// hold for any range, and for any version that a fix might offer.
    fn advisories_of_releases(&self, batch: &[&mut Fetched]) -> AdvisoryAnswer {
        let body = advisories::request(batch.iter().map(|package| {
            let releases = package.entry.package.releases.iter();
            (package.job.name, releases.map(|release| &release.version))
        }));
        self.fetch_advisories(&batch[0].job.route, &body)
    }

    /// Requests the advisories of locked versions, and returns each request with its answer.
    pub fn audit<'w>(
        &self,
        route: &Route,
        locked: LockedVersions<'w>,
    ) -> Vec<(LockedVersions<'w>, AdvisoryAnswer)> {
        let mut batches: Vec<LockedVersions> = Vec::new();
        let mut size = advisories::MAX_VERSIONS;
        for (name, versions) in locked {
            if size >= advisories::MAX_VERSIONS {
                batches.push(LockedVersions::new());
                size = 0;
            }
            size += versions.len();
            if let Some(batch) = batches.last_mut() {
                batch.insert(name, versions);
            }
        }
        let answers = parallel::map(&batches, |batch| self.advisories_of_locked(route, batch));
        batches.into_iter().zip(answers).collect()
    }

    fn advisories_of_locked(&self, route: &Route, locked: &LockedVersions) -> AdvisoryAnswer {
        let body = advisories::request(
            locked.iter().map(|(name, versions)| (*name, versions.iter().copied())),
        );
        let key = String::from_utf8_lossy(&body);
        if let Some(CachedAudit { fresh: (from, until), advisories }) = self.cache.read(route, &key)
            && !self.refreshes
            && (from..until).contains(&self.now)
        {
            return Ok(advisories);
        }
        let fresh = (self.now, self.now + MAX_FRESH_SECONDS);
        let entry = CachedAudit { fresh, advisories: self.fetch_advisories(route, &body)? };
        self.cache.write(route, &key, &entry);
        Ok(entry.advisories)
    }

    fn fetch_advisories(&self, route: &Route, body: &[u8]) -> AdvisoryAnswer {
        let request =
            HttpRequest { path: advisories::PATH, accept: FULL, etag: None, body: Some(body) };
        let cause = match self.client.send(route, &request) {
            Ok(Response { status: 200, body, .. }) => match advisories::parse(&body) {
                Some(by_name) => return Ok(by_name),
                // GitLab's answer.
                None if body.trim_ascii() == b"[]" => return Err(AdvisoryGap::NoService(200)),
                None => {
                    format!("{} sent a response that is not a list of advisories", route.host())
                }
            },
            // Nexus answers 400, and Verdaccio 500. A redirect to another host is not followed.
            Ok(Response { status: status @ (301..=308 | 400 | 404 | 405 | 500 | 501), .. }) => {
                return Err(AdvisoryGap::NoService(status));
            }
            Ok(Response { status, .. }) => route.explain(status),
            Err(cause) => cause,
        };
        Err(AdvisoryGap::Failed(format!("for advisories, {cause}")))
    }
}

/// Splits the packages into requests, each for one registry and of a limited size.
fn into_batches<'p, 'j>(mut packages: Vec<&'p mut Fetched<'j>>) -> Vec<Vec<&'p mut Fetched<'j>>> {
    packages.sort_by_key(|package| &package.job.route);
    let mut batches: Vec<Vec<&mut Fetched>> = Vec::new();
    let mut versions = 0;
    for package in packages {
        let own_versions = package.entry.package.releases.len();
        match batches.last_mut() {
            Some(batch)
                if batch[0].job.route == package.job.route
                    && versions < advisories::MAX_VERSIONS =>
            {
                batch.push(package);
                versions += own_versions;
            }
            _ => {
                batches.push(vec![package]);
                versions = own_versions;
            }
        }
    }
    batches
}
