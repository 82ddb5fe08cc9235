//! The destination of a report. It does not implement `Write`, so it accepts only masked text.

use std::io::{self, Write};

use crate::syntax::Harmless;

pub struct Output<'w>(&'w mut dyn Write);

impl<'w> Output<'w> {
    pub fn new(writer: &'w mut dyn Write) -> Self {
        Self(writer)
    }

    pub fn text(&mut self, text: impl Harmless) -> io::Result<()> {
        write!(self.0, "{text}")
    }

    pub fn line(&mut self, text: impl Harmless) -> io::Result<()> {
        writeln!(self.0, "{text}")
    }

    /// For a writer that masks in its own way. Clippy refuses each use that gives no reason.
    pub fn unchecked(&mut self) -> &mut dyn Write {
        self.0
    }
}

/// Like `writeln!`, with the arguments of `compose!`.
macro_rules! say {
    ($out:expr, $($arguments:tt)*) => { $out.line($crate::syntax::compose!($($arguments)*)) };
}
pub(crate) use say;
