//! Colours, or their absence.

use std::fmt::{self, Display};

use anstyle::{AnsiColor, Style};

use crate::config::Severity;

#[derive(Clone, Copy, Debug)]
pub struct Palette {
    pub is_colored: bool,
}

impl Palette {
    pub const PLAIN: Self = Self { is_colored: false };

    pub fn paint(self, style: Style, text: impl Display) -> impl Display {
        let style = if self.is_colored { style } else { Style::new() };
        fmt::from_fn(move |f| write!(f, "{style}{text}{style:#}"))
    }

    pub fn severity(self, severity: Severity, text: impl Display) -> impl Display {
        let color = match severity {
            Severity::Error => AnsiColor::Red,
            Severity::Warning => AnsiColor::Yellow,
            Severity::Info | Severity::Off => AnsiColor::Cyan,
        };
        self.paint(color.on_default().bold(), text)
    }

    pub fn good(self, text: impl Display) -> impl Display {
        self.paint(AnsiColor::Green.on_default().bold(), text)
    }

    pub fn strong(self, text: impl Display) -> impl Display {
        self.paint(Style::new().bold(), text)
    }

    pub fn faint(self, text: impl Display) -> impl Display {
        self.paint(Style::new().dimmed(), text)
    }
}
