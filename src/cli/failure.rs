//! Why a command could not be completed.

use std::io;

use crate::config::ConfigError;
use crate::discover::DiscoveryError;
use crate::files::GitError;
use crate::fix::{FixError, WriteError};
use crate::lint::{LoadError, Session};

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Usage(String),
    #[error("cannot determine the working directory: {0}")]
    NoWorkingDirectory(io::Error),
    #[error("cannot read {0}: {1}")]
    Unreadable(String, String),
    #[error("cannot write {0}: {1}")]
    Output(String, io::Error),
    #[error("--output would overwrite {0}, which rangelint reads; name another file")]
    OutputIsInput(String),
    #[error(
        "cannot determine the workspace members because {0} is invalid, so nothing was written; fix \
         that file first"
    )]
    Guessed(String),
    #[error("cannot query the registry for {0}: {1}")]
    NotQueried(String, String),
    #[error("cannot start: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error(transparent)]
    Discovery(#[from] DiscoveryError),
    #[error(transparent)]
    Git(#[from] GitError),
    #[error(transparent)]
    Load(#[from] LoadError),
    #[error(transparent)]
    Fix(#[from] FixError),
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Failure {
    /// The failure to report if `session` is too incomplete to write any file from it.
    pub fn of_guessing(session: &Session) -> Option<Self> {
        session.cause_of_guessing().map(|broken| Self::Guessed(broken.source.name.to_string()))
    }

    /// A bad config is the one failure that has a snippet to show.
    pub fn config_error(&self) -> Option<&ConfigError> {
        match self {
            Self::Load(LoadError::Config(error))
            | Self::Fix(FixError::Load(LoadError::Config(error))) => Some(error),
            _ => None,
        }
    }
}
