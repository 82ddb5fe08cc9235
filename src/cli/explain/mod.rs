//! `rangelint explain`

mod published;

use std::collections::BTreeMap;
use std::io;

use serde::Serialize;

use self::published::VersionList;
use super::{Console, Failure, Status, online, selection};
use crate::config::Severity;
use crate::phrase::quoted;
use crate::report::{Output, Palette, json_writer, say};
use crate::semver::{Range, Version};
use crate::specifier::{Form, Specifier, name_fault, split_name};
use crate::syntax::{Printable, compose, printable};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// A specifier as it is written in package.json; quote it for the shell. With --online:
    /// NAME@SPECIFIER
    spec: String,
    /// Versions to test against the specifier
    #[arg(value_name = "VERSION")]
    versions: Vec<String>,
    /// Match prereleases as npm's includePrerelease option does
    #[arg(long)]
    include_prerelease: bool,
    /// Output format
    #[arg(long, default_value = "pretty")]
    format: ExplainFormat,
    #[command(flatten)]
    online: online::Args,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ExplainFormat {
    Pretty,
    Json,
}

/// The JSON format. If the specifier is not a range, whether a version matches is null.
#[derive(Serialize)]
struct Explanation<'e> {
    specifier: &'e str,
    kind: &'static str,
    meaning: String,
    package: Option<&'e str>,
    range: Option<String>,
    lowest: Option<String>,
    bounded: Option<bool>,
    notes: Vec<String>,
    matches: BTreeMap<&'e str, Option<bool>>,
    reasons: BTreeMap<&'e str, String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    published: Option<VersionList>,
}

pub fn run(args: &Args, console: Console) -> Result<Status, Failure> {
    let files = selection::files()?;
    let online = args.online.open(&files, true);
    let (name, specifier) = match &online {
        Some(_) => published::split(&args.spec).map(|(name, specifier)| (Some(name), specifier))?,
        None => (None, Specifier::parse(&args.spec)),
    };
    let widened = match specifier.range() {
        Some(range) if args.include_prerelease => Some(range.including_prereleases()),
        _ => None,
    };
    let range = widened.as_ref().or(specifier.range());
    let mut explanation = Explanation {
        specifier: specifier.text(),
        kind: specifier.kind(),
        meaning: specifier.meaning(range),
        package: name.as_deref().or(specifier.package.as_deref()),
        range: range.map(Range::to_string),
        lowest: range.and_then(Range::lowest).map(Version::to_string),
        bounded: range.map(Range::is_bounded),
        notes: specifier.caveats(),
        matches: BTreeMap::new(),
        reasons: BTreeMap::new(),
        published: None,
    };
    if let (name, Some(range)) = split_name(specifier.text())
        && name_fault(name).is_none()
        && Specifier::parse(range).selector.is_some()
    {
        let note = format!(
            "expected a specifier without a package name: try `rangelint explain '{range}'`, or --online"
        );
        explanation.notes.push(note);
    }
    for text in &args.versions {
        let version = Version::parse_loose(text).map_err(|error| {
            Failure::Usage(format!("{} is not a version: {error}", quoted(text)))
        })?;
        let reason = match range {
            Some(range) => range.reason(&version),
            None => "the specifier has no range to compare with".to_owned(),
        };
        explanation.matches.insert(text, range.map(|range| range.contains(&version)));
        explanation.reasons.insert(text, reason);
    }
    if let Some((online, name)) = online.as_ref().zip(name.as_deref()) {
        explanation.published = VersionList::ask(online, &files, name, &specifier)?;
    }
    console.print(|out, palette| match args.format {
        ExplainFormat::Json => json_writer::write(&explanation, out),
        ExplainFormat::Pretty => write_pretty(&explanation, &args.versions, palette, out),
    })?;
    let fails = matches!(specifier.form, Form::Invalid(_))
        || explanation.published.as_ref().is_some_and(VersionList::is_empty);
    Ok(online::conclude(
        online.as_ref(),
        if fails { Status::Findings } else { Status::Clean },
        console,
    ))
}

fn write_pretty(
    explanation: &Explanation,
    versions: &[String],
    palette: Palette,
    out: &mut Output,
) -> io::Result<()> {
    let specifier = palette.strong(printable(&quoted(explanation.specifier)));
    say!(out, "{specifier} ({kind})", specifier, kind = explanation.kind)?;
    for (title, text) in explanation.facts() {
        let title = palette.faint(compose!("{title:<11}", title));
        say!(out, "  {title} {text}", title, text = printable(&text))?;
    }
    if !versions.is_empty() {
        out.line("")?;
    }
    let width = versions.iter().map(String::len).max().unwrap_or_default();
    for version in versions {
        let answer = match explanation.matches[version.as_str()] {
            Some(true) => Printable::of(palette.good("yes")),
            Some(false) => Printable::of(palette.severity(Severity::Error, "no ")),
            None => Printable::of("?  "),
        };
        say!(
            out,
            "  {answer} {version:width$}  {reason}",
            answer,
            version = printable(version),
            width,
            reason = printable(&explanation.reasons[version.as_str()]),
        )?;
    }
    Ok(())
}

impl Explanation<'_> {
    /// The lines of the pretty output, each with a title and a text.
    fn facts(&self) -> Vec<(&'static str, String)> {
        let mut facts = vec![("means", self.meaning.clone())];
        if let Some(range) = &self.range {
            facts.push(("expands to", range.clone()));
        }
        for note in &self.notes {
            facts.push(("note", note.clone()));
        }
        if let Some(listing) = &self.published {
            facts.extend(listing.facts());
        }
        facts
    }
}
