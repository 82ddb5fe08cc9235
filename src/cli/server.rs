//! `rangelint server`

use std::ffi::OsString;
use std::io::{self, BufReader};

use super::{Failure, Status};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Start the server, even if there is a folder named `server`
    #[arg(long)]
    stdio: bool,
    /// Ignored. The server exits when the editor closes its input
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<String>,
    /// An editor cannot show a usage error, so any other flags that it passes are ignored
    #[arg(hide = true, allow_hyphen_values = true, requires = "stdio")]
    others: Vec<OsString>,
}

pub fn run() -> Result<Status, Failure> {
    let served = crate::server::serve(BufReader::new(io::stdin()), io::stdout().lock());
    // The protocol's exit codes: 0 after `shutdown`, and otherwise 1.
    let was_shut_down = served.map_err(|error| Failure::Output("to the editor".into(), error))?;
    Ok(if was_shut_down { Status::Clean } else { Status::Findings })
}
