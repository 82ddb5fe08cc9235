//! Real git repositories for the tests.

use std::process::Command;

use crate::project::*;

impl Project {
    /// Arguments are split at spaces.
    #[track_caller]
    pub fn git(self, arguments: &str) -> Self {
        self.git_output(arguments);
        self
    }

    #[track_caller]
    pub fn git_output(&self, arguments: &str) -> String {
        let mut command = Command::new("git");
        without_own_git(&mut command).current_dir(self.path("")).env("GIT_ALLOW_PROTOCOL", "file");
        command.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]);
        let output = command.args(arguments.split_whitespace()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    pub fn init(self) -> Self {
        self.git("init --quiet --initial-branch main")
    }

    /// Commits everything, in a new repository if need be.
    pub fn commit(self) -> Self {
        let project = if self.path(".git").exists() { self } else { self.init() };
        project.git("add --all").git("commit --quiet --allow-empty --message change")
    }

    /// How many findings were inherited, and how many were fixed.
    pub fn past(&self, arguments: &str) -> (u64, u64) {
        let summary = &self.report(arguments)["summary"];
        (summary["inherited"].as_u64().unwrap(), summary["mended"].as_u64().unwrap())
    }
}
