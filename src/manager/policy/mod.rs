//! The settings that protect an install: their keys, files and units, and the releases that read them.

mod table;

use super::{Answer, Manager, Tool};
use crate::semver::Range;
pub use table::{ROWS, UNKNOWN_TO_PNPM};

pub const MINUTE: u32 = 60;
pub const HOUR: u32 = 60 * MINUTE;
pub const DAY: u32 = 24 * HOUR;

/// What a setting is for. Settings with one purpose can substitute for each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    IgnoreScripts,
    /// The packages that may, or may not, run install scripts.
    Approvals,
    AllowAllScripts,
    /// A script that is not listed fails the install.
    StrictScripts,
    ReleaseAge,
    AgeExceptions,
    TrustPolicy,
    TrustExceptions,
    TrustAge,
    BlockExoticSources,
    EngineStrict,
    Linking,
}

/// A file, or a part of one, that holds settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Npmrc,
    Manifest,
    /// `pnpm` in package.json
    PnpmField,
    PnpmWorkspace,
    Yarnrc,
    YarnrcYml,
    /// `[install]` in bunfig.toml
    BunfigInstall,
    /// The top level of bunfig.toml, where no such setting is read.
    BunfigTop,
    DenoJson,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueKind {
    Flag,
    /// `false` turns the purpose on.
    InvertedFlag,
    /// A number of units, each of so many seconds, or else text.
    Duration(u32, DurationText),
    /// A list of packages that are allowed or exempt.
    List(NameSyntax),
    /// A list of packages that may not run scripts. All others then may, if it is `exclusive`.
    Denials {
        exclusive: bool,
    },
    /// Maps packages to `true` or `false`, directly or in an object with this key.
    Decisions(NameSyntax, Option<&'static str>),
    Choice(&'static [&'static str]),
    Path,
}

/// How a manager reads a duration that is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DurationText {
    Fails,
    /// The default applies.
    Ignored,
    /// `3d` is read as `3`.
    DropsSuffix,
    /// `3d`
    Suffix,
    /// `P3D`, or a date
    Iso,
}

/// What happens to each form of entry in a list of packages. A plain name always works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NameSyntax {
    pub glob: Support,
    pub version: Support,
    pub range: Support,
    /// What each entry starts with.
    pub prefix: &'static str,
    pub unprefixed: Support,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Works,
    NeverMatches,
    Fails,
}

/// One key in one place, as some releases of one manager read it.
#[derive(Debug)]
pub struct PolicyRow {
    pub tool: Tool,
    pub releases: &'static str,
    pub home: Home,
    pub key: &'static str,
    pub purpose: Purpose,
    pub value: ValueKind,
}

/// The purpose of a key that some manager knows, in any spelling of its words.
pub fn purpose_of(key: &str) -> Option<Purpose> {
    ROWS.iter().find(|row| has_same_words(row.key, key)).map(|row| row.purpose)
}

/// Whether the keys differ only in case and separators, as `a-b` and `aB` do.
pub fn has_same_words(key: &str, other: &str) -> bool {
    letters(key).eq(letters(other))
}

fn letters(key: &str) -> impl Iterator<Item = u8> {
    key.bytes().filter(|byte| !matches!(byte, b'-' | b'_')).map(|byte| byte.to_ascii_lowercase())
}

impl Manager {
    /// The rows for `purpose` that hold for some release that the project may use. The place that
    /// the newest releases read comes first.
    pub fn policy_rows(self, purpose: Purpose) -> impl Iterator<Item = &'static PolicyRow> {
        self.policy_rows_of_any_release(purpose)
            .filter(move |row| self.is_within(row.releases) != Answer::No)
    }

    pub fn policy_rows_of_any_release(
        self,
        purpose: Purpose,
    ) -> impl Iterator<Item = &'static PolicyRow> {
        ROWS.iter().filter(move |row| row.purpose == purpose && self.is(row.tool))
    }

    /// Whether the project's release of the manager is within `releases`.
    pub fn is_within(self, releases: &str) -> Answer {
        let (Ok(releases), Some(own)) = (releases.parse::<Range>(), self.releases()) else {
            return Answer::Unknown;
        };
        if own.is_subset_of(releases.set()) {
            Answer::Yes
        } else if own.intersects(releases.set()) {
            Answer::Unknown
        } else {
            Answer::No
        }
    }
}

impl Home {
    /// The name for use in a sentence, after "in".
    pub fn name(self) -> &'static str {
        match self {
            Self::Npmrc => ".npmrc",
            Self::Manifest => "package.json",
            Self::PnpmField => "the `pnpm` field of package.json",
            Self::PnpmWorkspace => "pnpm-workspace.yaml",
            Self::Yarnrc => ".yarnrc",
            Self::YarnrcYml => ".yarnrc.yml",
            Self::BunfigInstall => "the `[install]` table of bunfig.toml",
            Self::BunfigTop => "the top level of bunfig.toml",
            Self::DenoJson => "deno.json",
        }
    }
}

impl ValueKind {
    pub fn name_syntax(self) -> Option<NameSyntax> {
        match self {
            Self::List(syntax) | Self::Decisions(syntax, _) => Some(syntax),
            _ => None,
        }
    }
}
