//! A running `git cat-file --batch`, which returns one object after another.

use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

#[derive(Debug)]
pub(super) struct CatFile {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl CatFile {
    /// `git` is a git command without a subcommand.
    pub fn start(mut git: Command) -> io::Result<Self> {
        git.args(["cat-file", "--batch"]);
        git.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = git.spawn()?;
        let replies = process.stdout.take().ok_or(ErrorKind::BrokenPipe)?;
        Ok(Self { process, replies: BufReader::new(replies) })
    }

    /// The id of the object that `name` refers to.
    pub fn id_of(&mut self, name: &str) -> io::Result<String> {
        Ok(self.request(name, 0)?.0)
    }

    /// The object's bytes, or `None` if there are more than `limit`.
    pub fn read(&mut self, id: &str, limit: u64) -> io::Result<Option<Vec<u8>>> {
        Ok(self.request(id, limit)?.1)
    }

    fn request(&mut self, name: &str, limit: u64) -> io::Result<(String, Option<Vec<u8>>)> {
        let requests = self.process.stdin.as_mut().ok_or(ErrorKind::BrokenPipe)?;
        requests.write_all(format!("{name}\n").as_bytes())?;
        // The header reads "ID TYPE SIZE", or "NAME missing".
        let mut header = String::new();
        self.replies.read_line(&mut header)?;
        let [id, _, size] = header.split_whitespace().collect::<Vec<_>>()[..] else {
            return Err(ErrorKind::NotFound.into());
        };
        let size: u64 = size.parse().map_err(|_| ErrorKind::InvalidData)?;
        let mut object = None;
        if size <= limit {
            self.replies.read_exact(object.insert(vec![0; size as usize]))?;
        } else {
            io::copy(&mut self.replies.by_ref().take(size), &mut io::sink())?;
        }
        let mut newline = [0];
        self.replies.read_exact(&mut newline)?;
        Ok((id.to_owned(), object))
    }
}

impl Drop for CatFile {
    fn drop(&mut self) {
        // `wait` closes the standard input, which ends the process.
        self.process.wait().ok();
    }
}
