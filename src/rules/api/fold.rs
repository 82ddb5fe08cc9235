//! Lets a rule report each cause separately, and shows those causes as one finding.
//!
//! Findings are folded after ignores, the baseline and `--since` are applied. So an old cause that
//! is hidden never hides a new one beside it.

/// The findings with one key are shown as one, at the first of those with the highest rank.
#[derive(Debug)]
pub struct Fold {
    pub key: String,
    /// Findings in different files are folded too.
    pub spans_files: bool,
    /// A finding of a lower rank is shown only once those of higher ranks are gone.
    pub rank: u8,
    /// What the others are counted as, such as "package" in "and 3 more packages".
    pub noun: &'static str,
    /// What the shown finding says at the place of this one.
    pub note: String,
}

impl Fold {
    pub fn in_file(key: impl Into<String>, noun: &'static str) -> Self {
        Self { key: key.into(), spans_files: false, rank: 0, noun, note: String::new() }
    }

    pub fn in_workspace(key: impl Into<String>, noun: &'static str) -> Self {
        Self { spans_files: true, ..Self::in_file(key, noun) }
    }

    pub fn rank(self, rank: u8) -> Self {
        Self { rank, ..self }
    }

    pub fn note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }
}
