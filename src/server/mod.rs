//! `rangelint server`: the same lint as the command line, for an editor. It has no rule of its own.
//!
//! `transport` reads messages, `handler` answers them, and `state` keeps the open `buffers` and one
//! `analysis` for each folder. The other files are one feature each.

mod actions;
mod analysis;
mod buffers;
mod capabilities;
mod completion;
mod cursor;
mod diagnostics;
mod handler;
mod hover;
mod state;
mod transport;
mod uri;

#[cfg(test)]
mod tests;

use std::io::{self, BufRead, Write};
use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use self::handler::Handler;
use self::transport::Sender;

/// Edits that follow each other more closely than this are linted as one.
const BURST_GAP: Duration = Duration::from_millis(4);

/// Serves until the client leaves. True if the client sent a shutdown request first.
pub fn serve(mut input: impl BufRead + Send + 'static, output: impl Write) -> io::Result<bool> {
    let (sender, inbox) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        std::iter::from_fn(|| transport::read(&mut input))
            .try_for_each(|message| sender.send(message))
            .ok()
    })?;
    let mut handler = Handler::new(Sender::new(output));
    loop {
        let message = match handler.has_news() {
            true => inbox.recv_timeout(BURST_GAP),
            false => inbox.recv().map_err(Into::into),
        };
        let message = match message {
            Ok(message) => message,
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {
                handler.lint()?;
                // A message that arrived meanwhile may already have made those findings stale.
                match inbox.try_recv() {
                    Ok(message) => message,
                    Err(_) => {
                        handler.publish()?;
                        continue;
                    }
                }
            }
        };
        if handler.handle(message)? == ControlFlow::Break(()) {
            break;
        }
    }
    Ok(handler.is_shut_down())
}
