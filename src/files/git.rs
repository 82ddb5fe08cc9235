//! The `git` program. Only commands that read are run, and none of them may fetch.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::cat_file::CatFile;
use super::paths;
use crate::phrase::quoted;

const FULL_HISTORY: &str = "run `git fetch --unshallow`, or give actions/checkout `fetch-depth: 0`";

const MERGE_HEAD: &str = "MERGE_HEAD";

/// A hook sets these for its own repository, so a submodule must not inherit them.
const LOCAL_VARIABLES: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"];

#[derive(Clone, Debug, thiserror::Error)]
pub enum GitError {
    #[error("cannot run git: {0}; install git and put it on PATH")]
    CannotStart(String),
    #[error("{0} is not in a git repository; run the command in a repository, or run `git init`")]
    NoRepository(String),
    #[error("{0} is outside the git repository; all paths must be in one repository")]
    Outside(String),
    #[error("cannot find the commit {}; {advice}", quoted(.reference))]
    UnknownReference { reference: String, advice: String },
    #[error("this shallow clone does not reach the merge base of {} and HEAD; {FULL_HISTORY}", quoted(.0))]
    Shallow(String),
    #[error("{} and HEAD have no commit in common; name the branch that this one started from", quoted(.0))]
    Unrelated(String),
    #[error("{0} has a merge conflict in the index; resolve it and run `git add`")]
    Unmerged(String),
    #[error(
        "git does not have the earlier version of {0}, and rangelint does not fetch; \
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
    /// Started for the first object that is needed.
    cat_file: Mutex<Option<CatFile>>,
    /// A read cannot stop the run, so its failure is kept for later. Submodules share this.
    failure: Arc<OnceLock<GitError>>,
}

impl Repository {
    /// The repository that holds `folder`. An error calls the folder `name`.
    pub fn around(folder: &Path, name: &str) -> Result<Arc<Self>, GitError> {
        // A hook in a linked worktree sets GIT_DIR, and git then treats its working directory as
        // the top.
        let root = paths::repository_root(folder);
        let mut repository = Self::at(root.unwrap_or(folder).to_owned());
        let top = match repository.line(&["rev-parse", "--show-toplevel"]) {
            Ok(top) => top,
            Err(GitError::Failed(_)) if root.is_none() => {
                return Err(GitError::NoRepository(name.into()));
            }
            Err(error) => return Err(error),
        };
        if let Ok(top) = dunce::canonicalize(top) {
            repository.top = top;
        }
        Ok(Arc::new(repository))
    }

    fn at(top: PathBuf) -> Self {
        Self { top, is_submodule: false, cat_file: Mutex::default(), failure: Arc::default() }
    }

    /// Returns `None` if the submodule is not checked out.
    pub(super) fn submodule(&self, top: PathBuf) -> Option<Arc<Self>> {
        if !top.join(paths::GIT).exists() {
            return None;
        }
        let failure = Arc::clone(&self.failure);
        Some(Arc::new(Self { is_submodule: true, failure, ..Self::at(top) }))
    }

    /// The commit at which HEAD branched off `reference`, or `None` before the first commit.
    pub fn merge_base(&self, reference: &str) -> Result<Option<String>, GitError> {
        // Hooks and plain `changes` pass HEAD, and each git process costs milliseconds.
        if reference == "HEAD"
            && let Some(head) = self.head()
        {
            return Ok(Some(head));
        }
        let Some(commit) = self.commit(reference) else {
            if self.names_head(reference) {
                return Ok(None);
            }
            let advice = self.advice_for_unknown(reference);
            return Err(GitError::UnknownReference { reference: reference.into(), advice });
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

    /// The other parents of the next commit, while a merge is in progress.
    pub fn commits_being_merged(&self) -> Vec<String> {
        // Running git costs a process, so it is run only where `.git` is not a plain folder.
        let mut path = self.top.join(paths::GIT).join(MERGE_HEAD);
        if !self.top.join(paths::GIT).is_dir()
            && let Ok(elsewhere) = self.line(&["rev-parse", "--git-path", MERGE_HEAD])
        {
            path = self.top.join(elsewhere);
        }
        let text = std::fs::read_to_string(path).unwrap_or_default();
        text.lines().filter_map(|line| self.commit(line)).collect()
    }

    /// With `core.symlinks=false`, git checks out a link as a file that holds its target.
    pub(super) fn checks_out_links(&self) -> bool {
        !self.line(&["config", "--type=bool", "core.symlinks"]).is_ok_and(|value| value == "false")
    }

    fn commit(&self, reference: &str) -> Option<String> {
        // Git would read these as an option or as a negation.
        if reference.starts_with(['-', '^']) {
            return None;
        }
        self.line(&["rev-parse", "--verify", "--quiet", &format!("{reference}^{{commit}}")]).ok()
    }

    /// Queries the process that will also supply the changed files.
    fn head(&self) -> Option<String> {
        self.with_cat_file(|cat_file| cat_file.id_of("HEAD^{commit}")).ok()?.ok()
    }

    fn names_head(&self, reference: &str) -> bool {
        reference == "HEAD"
            || self
                .line(&["symbolic-ref", "--short", "HEAD"])
                .is_ok_and(|branch| branch == reference)
    }

    fn is_shallow(&self) -> bool {
        self.line(&["rev-parse", "--is-shallow-repository"]).is_ok_and(|answer| answer == "true")
    }

    fn advice_for_unknown(&self, reference: &str) -> String {
        let remote = format!("origin/{reference}");
        if let Some((start, _)) = reference.split_once("..") {
            let start = quoted(if start.is_empty() { "HEAD" } else { start });
            format!("name one commit, such as {start}, and check out the other")
        } else if self.commit(&remote).is_some() {
            format!("did you mean {}?", quoted(&remote))
        } else if self.is_shallow() {
            "this clone is shallow: fetch that branch with its history, \
             or give actions/checkout `fetch-depth: 0`"
                .to_owned()
        } else {
            "check the name, or fetch it first".to_owned()
        }
    }

    pub(super) fn line(&self, arguments: &[&str]) -> Result<String, GitError> {
        Ok(self.output(arguments)?.trim_end_matches(['\r', '\n']).to_owned())
    }

    pub(super) fn output(&self, arguments: &[&str]) -> Result<String, GitError> {
        let output =
            self.git().args(arguments).stdin(Stdio::null()).output().map_err(cannot_start)?;
        if !output.status.success() {
            let message = String::from_utf8_lossy(&output.stderr);
            let words: Vec<&str> =
                message.split_whitespace().filter(|&word| word != "fatal:").collect();
            return Err(GitError::Failed(words.join(" ")));
        }
        match String::from_utf8(output.stdout) {
            Ok(text) => Ok(text),
            Err(error) => Ok(String::from_utf8_lossy(error.as_bytes()).into_owned()),
        }
    }

    fn git(&self) -> Command {
        let mut git = Command::new("git");
        git.current_dir(&self.top).args(["-c", "core.fsmonitor=false"]);
        // A partial clone would fetch what it lacks. Older releases know only the second variable.
        git.env("GIT_NO_LAZY_FETCH", "1").env("GIT_ALLOW_PROTOCOL", "none");
        if self.is_submodule {
            for variable in LOCAL_VARIABLES {
                git.env_remove(variable);
            }
        }
        git
    }

    /// The bytes of the file `name`, or `None` if there are more than `limit`.
    pub(super) fn blob(
        &self,
        id: &str,
        name: &str,
        limit: u64,
    ) -> Result<Option<Vec<u8>>, GitError> {
        self.read_blob(id, name, limit).inspect_err(|error| self.record_failure(error.clone()))
    }

    fn read_blob(&self, id: &str, name: &str, limit: u64) -> Result<Option<Vec<u8>>, GitError> {
        let bytes = self.with_cat_file(|cat_file| cat_file.read(id, limit))?;
        bytes.map_err(|_| GitError::MissingObject(name.into()))
    }

    /// After a failed query the state of the process is unknown, so it is not used again.
    fn with_cat_file<T>(
        &self,
        query: impl FnOnce(&mut CatFile) -> io::Result<T>,
    ) -> Result<io::Result<T>, GitError> {
        let mut slot = self.cat_file.lock().unwrap_or_else(PoisonError::into_inner);
        let mut cat_file = match slot.take() {
            Some(running) => running,
            None => CatFile::start(self.git()).map_err(cannot_start)?,
        };
        let answer = query(&mut cat_file);
        if answer.is_ok() {
            *slot = Some(cat_file);
        }
        Ok(answer)
    }

    /// Keeps only the first failure.
    pub(super) fn record_failure(&self, error: GitError) {
        self.failure.get_or_init(|| error);
    }

    pub(super) fn failure(&self) -> Option<GitError> {
        self.failure.get().cloned()
    }
}

fn cannot_start(error: io::Error) -> GitError {
    GitError::CannotStart(error.to_string())
}
