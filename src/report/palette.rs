//! The colours and the width of the output.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::config::Severity;
use crate::syntax::Harmless;

#[derive(Clone, Copy, Debug)]
pub struct Palette {
    pub is_colored: bool,
    /// The number of columns, if the output is a terminal.
    pub width: Option<usize>,
}

/// Text with the escape codes of its style around it.
pub struct Styled<T> {
    style: Style,
    text: T,
}

impl Palette {
    pub const PLAIN: Self = Self { is_colored: false, width: None };

    pub fn severity<T: Harmless>(self, severity: Severity, text: T) -> Styled<T> {
        let color = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Info | Severity::Off => AnsiColor::Cyan,
        };
        self.paint(color.on_default().bold(), text)
    }

    pub fn good<T: Harmless>(self, text: T) -> Styled<T> {
        self.paint(AnsiColor::Green.on_default().bold(), text)
    }

    pub fn strong<T: Harmless>(self, text: T) -> Styled<T> {
        self.paint(Style::new().bold(), text)
    }

    pub fn faint<T: Harmless>(self, text: T) -> Styled<T> {
        self.paint(Style::new().dimmed(), text)
    }

    fn paint<T>(self, style: Style, text: T) -> Styled<T> {
        Styled { style: if self.is_colored { style } else { Style::new() }, text }
    }
}

impl<T: Display> Display for Styled<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { style, text } = self;
        write!(formatter, "{style}{text}{style:#}")
    }
}

impl<T: Harmless> Harmless for Styled<T> {}
impl Harmless for Severity {}
