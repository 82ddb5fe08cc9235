//! One run of the linter, as the command line would make it for one path.

use std::path::{Path, PathBuf};

use super::buffers::{Buffer, Buffers};
use super::diagnostics::{self, ByFile};
use crate::config::ConfigChoice;
use crate::discover::Target;
use crate::files::Files;
use crate::lint::{BaselineChoice, LoadError, Plan, Project, Session};
use crate::workspace::Document;

pub(super) struct Analysis {
    /// A workspace folder of the editor, or an open file that is outside those folders.
    pub target: PathBuf,
    disk: Files,
    pub is_outdated: bool,
    /// `None` where there is nothing to lint.
    pub run: Option<Run>,
    pub diagnostics: ByFile,
}

pub(super) struct Run {
    pub files: Files,
    pub plan: Plan,
    pub session: Session,
    /// The config or the baseline is unusable, so the run only serves to look things up.
    pub is_blocked: bool,
}

/// An open file as a run has it.
#[derive(Clone, Copy)]
pub(super) struct Found<'a> {
    pub run: &'a Run,
    pub project: &'a Project,
    pub document: &'a Document,
}

impl Analysis {
    pub fn new(target: PathBuf, folder: &Path) -> Self {
        let disk = Files::new(folder.to_owned()).remembering();
        Self { target, disk, is_outdated: true, run: None, diagnostics: ByFile::new() }
    }

    pub fn note_change(&mut self, path: &Path) {
        self.is_outdated |= path.starts_with(&self.target)
            || self
                .run
                .as_ref()
                .is_none_or(|run| run.is_blocked || run.session.may_depend_on(path));
    }

    /// A config that cannot be loaded may be waiting for the package that it extends.
    pub fn note_install(&mut self, path: &Path) {
        self.is_outdated |=
            self.run.as_ref().is_some_and(|run| run.is_blocked || run.session.may_extend(path));
    }

    /// Returns the previous run, which takes time to free.
    pub fn update(&mut self, buffers: &Buffers) -> Option<Run> {
        let earlier = self.run.take();
        (self.is_outdated, self.diagnostics) = (false, ByFile::new());
        let files = buffers.over(&self.disk);
        let Ok(target) = Target::new(&files, &self.target) else { return earlier };
        let plan = Plan { targets: vec![target], ..Plan::default() };
        self.run = match Session::load(&files, &plan) {
            Ok(session) => {
                self.diagnostics = diagnostics::of_findings(&session.lint().findings, buffers);
                Some(Run { files, plan, session, is_blocked: false })
            }
            Err(LoadError::NothingFound(_) | LoadError::AllExcluded(_)) => None,
            Err(error) => {
                self.diagnostics = diagnostics::of_failure(&error, buffers);
                let plan =
                    Plan { config: ConfigChoice::None, baseline: BaselineChoice::None, ..plan };
                let session = Session::load(&files, &plan).ok();
                session.map(|session| Run { files, plan, session, is_blocked: true })
            }
        };
        earlier
    }

    pub fn find(&self, buffer: &Buffer) -> Option<Found<'_>> {
        let run = self.run.as_ref()?;
        run.session.projects.iter().find_map(|project| {
            let document = project.workspace.files().find(|document| {
                buffer.paths().any(|path| path.as_os_str() == document.source.path)
            })?;
            Some(Found { run, project, document })
        })
    }
}
