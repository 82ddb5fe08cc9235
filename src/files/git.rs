//! The `git` program. Only commands that read are run, and none of them may fetch.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::paths;
use crate::phrase::quoted;

const FULL_HISTORY: &str = "run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`";

/// What a hook sets for its own repository, and a submodule must not inherit.
const LOCAL_VARIABLES: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"];

#[derive(Clone, Debug, thiserror::Error)]
pub enum GitError {
    #[error("cannot run git: {0}; install git and put it on PATH")]
    CannotStart(String),
    #[error("{0} is in no git repository; run this in one, or run `git init`")]
    NoRepository(String),
    #[error("{0} is outside the git repository; name only paths of one repository")]
    Outside(String),
    #[error("git knows no commit {}; {cure}", quoted(.reference))]
    UnknownReference { reference: String, cure: String },
    #[error("this shallow clone does not reach the merge base of {} and HEAD; {FULL_HISTORY}", quoted(.0))]
    Shallow(String),
    #[error("{} and HEAD have no commit in common; name the branch that this one started from", quoted(.0))]
    Unrelated(String),
    #[error("{0} has a merge conflict in the index; resolve it and run `git add`")]
    Unmerged(String),
    #[error(
        "git does not have an earlier {0}, and rangelint fetches nothing; \
         in a partial clone, `git diff --stat` against the same commit fetches it"
    )]
    MissingObject(String),
    #[error("git failed: {0}")]
    Failed(String),
}

#[derive(Debug)]
pub struct Repository {
    pub top: PathBuf,
    is_submodule: bool,
    /// `git cat-file --batch`, started for the first object that is needed.
    batch: Mutex<Option<Batch>>,
    /// A read has no way to stop the run, so its failure is kept for later. Submodules share it.
    failure: Arc<OnceLock<GitError>>,
}

#[derive(Debug)]
struct Batch {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Repository {
    /// The one that holds `folder`, which reports call `name`.
    pub fn around(folder: &Path, name: &str) -> Result<Arc<Self>, GitError> {
        // A hook in a linked worktree sets GIT_DIR, and git then takes its own folder for the top.
        let found = paths::repository_root(folder);
        let mut repository = Self::at(found.unwrap_or(folder).to_owned());
        let top = match repository.line(&["rev-parse", "--show-toplevel"]) {
            Err(GitError::Failed(_)) if found.is_none() => Err(GitError::NoRepository(name.into())),
            answer => answer,
        }?;
        repository.top = dunce::canonicalize(&top).unwrap_or(repository.top);
        Ok(Arc::new(repository))
    }

    fn at(top: PathBuf) -> Self {
        Self { top, is_submodule: false, batch: Mutex::default(), failure: Arc::default() }
    }

    /// `None` unless it is checked out.
    pub(super) fn submodule(&self, top: PathBuf) -> Option<Arc<Self>> {
        let failure = Arc::clone(&self.failure);
        let is_there = top.join(paths::GIT).exists();
        is_there.then(|| Arc::new(Self { is_submodule: true, failure, ..Self::at(top) }))
    }

    /// The commit where HEAD left `reference`. `None` before the first commit.
    pub fn merge_base(&self, reference: &str) -> Result<Option<String>, GitError> {
        let Some(commit) = self.commit(reference) else {
            let branch = || self.line(&["symbolic-ref", "--short", "HEAD"]).ok();
            let is_unborn = reference == "HEAD" || branch().is_some_and(|name| name == reference);
            return if is_unborn { Ok(None) } else { Err(self.unknown(reference)) };
        };
        match self.line(&["merge-base", &commit, "HEAD"]) {
            Ok(base) => Ok(Some(base)),
            Err(_) if self.commit("HEAD").is_none() => Ok(None),
            Err(_) if self.is_shallow() => Err(GitError::Shallow(reference.into())),
            Err(GitError::Failed(cause)) if cause.is_empty() => {
                Err(GitError::Unrelated(reference.into()))
            }
            Err(error) => Err(error),
        }
    }

    fn commit(&self, reference: &str) -> Option<String> {
        // Git would take it for an option.
        if reference.starts_with(['-', '^']) {
            return None;
        }
        self.line(&["rev-parse", "--verify", "--quiet", &format!("{reference}^{{commit}}")]).ok()
    }

    fn is_shallow(&self) -> bool {
        self.line(&["rev-parse", "--is-shallow-repository"]).is_ok_and(|answer| answer == "true")
    }

    fn unknown(&self, reference: &str) -> GitError {
        let remote = format!("origin/{reference}");
        let cure = match self.commit(&remote) {
            Some(_) => format!("did you mean {}?", quoted(&remote)),
            None if self.is_shallow() => {
                "this clone is shallow: fetch that branch with its history, \
                 or give actions/checkout `fetch-depth: 0`"
                    .to_owned()
            }
            None => "check the name, or fetch it first".to_owned(),
        };
        GitError::UnknownReference { reference: reference.into(), cure }
    }

    pub(super) fn line(&self, arguments: &[&str]) -> Result<String, GitError> {
        Ok(self.output(arguments)?.trim_end_matches(['\r', '\n']).to_owned())
    }

    pub(super) fn output(&self, arguments: &[&str]) -> Result<String, GitError> {
        let output = self.command(arguments).stdin(Stdio::null()).output().map_err(cannot_start)?;
        if !output.status.success() {
            let complaint = String::from_utf8_lossy(&output.stderr);
            let words = complaint.split_whitespace().filter(|&word| word != "fatal:");
            return Err(GitError::Failed(words.collect::<Vec<_>>().join(" ")));
        }
        Ok(String::from_utf8(output.stdout)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("git");
        command.current_dir(&self.top).args(["-c", "core.fsmonitor=false"]).args(arguments);
        // A partial clone would fetch what it lacks. Older gits know only the second variable.
        command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "none");
        for variable in LOCAL_VARIABLES.iter().filter(|_| self.is_submodule) {
            command.env_remove(variable);
        }
        command
    }

    /// The bytes of the file `name`, or `None` if there are more than `limit`.
    pub(super) fn blob(
        &self,
        id: &str,
        name: &str,
        limit: u64,
    ) -> Result<Option<Vec<u8>>, GitError> {
        let mut slot = self.batch.lock().unwrap_or_else(PoisonError::into_inner);
        let batch = slot.take().map_or_else(|| self.start_batch(), Ok);
        let bytes = batch.and_then(|mut batch| {
            let bytes = batch.ask(id, limit).map_err(|_| GitError::MissingObject(name.into()))?;
            *slot = Some(batch);
            Ok(bytes)
        });
        bytes.inspect_err(|error| self.fail(error.clone()))
    }

    fn start_batch(&self) -> Result<Batch, GitError> {
        let mut command = self.command(&["cat-file", "--batch"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().map_err(cannot_start)?;
        let replies = process.stdout.take().ok_or_else(|| GitError::Failed("no pipe".into()))?;
        Ok(Batch { process, replies: BufReader::new(replies) })
    }

    pub(super) fn fail(&self, error: GitError) {
        self.failure.get_or_init(|| error);
    }

    pub(super) fn failure(&self) -> Option<GitError> {
        self.failure.get().cloned()
    }
}

impl Batch {
    fn ask(&mut self, id: &str, limit: u64) -> io::Result<Option<Vec<u8>>> {
        let requests = self.process.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?;
        requests.write_all(format!("{id}\n").as_bytes())?;
        // "ID blob SIZE", or "ID missing".
        let mut header = String::new();
        self.replies.read_line(&mut header)?;
        let size = header.split_whitespace().nth(2).and_then(|size| size.parse::<u64>().ok());
        let size = size.ok_or(io::ErrorKind::NotFound)?;
        let bytes = match usize::try_from(size).ok().filter(|_| size <= limit) {
            Some(size) => {
                let mut bytes = vec![0; size];
                self.replies.read_exact(&mut bytes)?;
                Some(bytes)
            }
            None => io::copy(&mut (&mut self.replies).take(size), &mut io::sink()).map(|_| None)?,
        };
        self.replies.read_exact(&mut [0]).map(|()| bytes)
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        // Waiting closes its input, and that ends it.
        self.process.wait().ok();
    }
}

fn cannot_start(error: io::Error) -> GitError {
    GitError::CannotStart(error.to_string())
}
