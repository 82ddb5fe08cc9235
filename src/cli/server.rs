//! `rangelint server`

use std::io::{self, BufReader};

use super::{Failure, Status};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Changes nothing; some editors pass it
    #[arg(long)]
    stdio: bool,
}

pub fn run() -> Result<Status, Failure> {
    let served = crate::server::serve(BufReader::new(io::stdin()), io::stdout().lock());
    // The protocol's exit codes: 0 after `shutdown`, and otherwise 1.
    let was_shut_down = served.map_err(|error| Failure::Output("to the editor".into(), error))?;
    Ok(if was_shut_down { Status::Clean } else { Status::Findings })
}
