//! Draws one labelled excerpt with miette.

use std::fmt;

use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError,
    MietteSpanContents, SourceCode, SourceSpan, SpanContents, ThemeStyles,
};

use super::Palette;
use super::excerpt::Excerpt;
use crate::config::Severity;
use crate::span::Span;
use crate::syntax::{Printable, Source, compose, printable};

/// Draws a span with its label. With a severity it is a finding's main place, shown in that colour
/// and with the lines around it.
#[expect(clippy::disallowed_methods, reason = "miette sees only the excerpt, which is masked")]
pub fn snippet(
    source: &Source,
    span: Span,
    label: &str,
    severity: Option<Severity>,
    palette: Palette,
) -> Printable {
    if source.text.trim_start().is_empty() {
        return whole_file(source);
    }
    let name = printable(&source.name).into();
    let excerpt =
        Excerpt::new(source, span, usize::from(severity.is_some() && !source.may_hold_credentials));
    let snippet = Snippet { name, excerpt, label: printable(label).into() };
    let handler =
        GraphicalReportHandler::new_themed(theme(severity, palette)).with_wrap_lines(false);
    let mut drawn = String::new();
    match handler.render_report(&mut drawn, &snippet) {
        // The first line is miette's own heading, and the caller has written a better one.
        Ok(()) => Printable::unchecked(drawn.split_off(drawn.find('\n').map_or(0, |end| end + 1))),
        Err(fmt::Error) => whole_file(source),
    }
}

/// Names a file in place of a snippet.
pub(super) fn whole_file(source: &Source) -> Printable {
    compose!("   ─ {name}\n", name = printable(&source.name))
}

fn theme(severity: Option<Severity>, palette: Palette) -> GraphicalTheme {
    let mut styles = if palette.is_colored { ThemeStyles::ansi() } else { ThemeStyles::none() };
    styles.highlights = vec![match severity {
        Some(Severity::Error) => styles.error,
        Some(Severity::Warning) => styles.warning,
        _ => styles.advice,
    }];
    GraphicalTheme { styles, ..GraphicalTheme::unicode_nocolor() }
}

#[derive(thiserror::Error)]
#[error("")]
struct Snippet {
    name: String,
    excerpt: Excerpt,
    label: String,
}

impl fmt::Debug for Snippet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

impl Diagnostic for Snippet {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let span = self.excerpt.underlined;
        let label = LabeledSpan::new(Some(self.label.clone()), span.start(), span.len());
        Some(Box::new(std::iter::once(label)))
    }
}

impl SourceCode for Snippet {
    /// miette asks with context for the lines to draw, and without for the position to print.
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        context: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let Excerpt { text, first_line, position, .. } = &self.excerpt;
        let (line, column) =
            if context == 0 { (position.line, position.column) } else { (*first_line, 1) };
        let name = self.name.clone();
        let whole = (0, text.len()).into();
        let lines = text.lines().count();
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            text.as_bytes(),
            whole,
            line - 1,
            column - 1,
            lines,
        )))
    }
}
