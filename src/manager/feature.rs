//! The types of the support table.

#[derive(Clone, Copy, Debug)]
pub(super) enum Cell {
    Yes,
    No,
    Unknown,
    /// The range of releases that have it.
    In(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    Ran,
    Read,
}

/// All fields except the cells are for the manual, which a test generates.
#[cfg_attr(not(test), expect(dead_code))]
pub(super) struct FeatureRow {
    pub name: &'static str,
    pub topic: &'static str,
    pub description: &'static str,
    pub evidence: Basis,
    /// The answer for each manager, in the order of `Tool`.
    pub cells: [Cell; 6],
}

macro_rules! table {
    ($($topic:literal { $(#[doc = $description:literal] $name:ident $evidence:ident $npm:tt $pnpm:tt $classic:tt $berry:tt $bun:tt $deno:tt;)* })*) => {
        /// A behaviour that some managers have, or some of their releases.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($(#[doc = $description] $name,)*)*
        }

        /// The table, in the order of `Feature`.
        pub(super) const ROWS: &[FeatureRow] = &[$($(FeatureRow {
            name: stringify!($name),
            topic: $topic,
            description: $description,
            evidence: table!(@ $evidence),
            cells: [table!(@ $npm), table!(@ $pnpm), table!(@ $classic), table!(@ $berry), table!(@ $bun), table!(@ $deno)],
        },)*)*];
    };
    (@ ran) => { Basis::Ran };
    (@ read) => { Basis::Read };
    (@ yes) => { Cell::Yes };
    (@ no) => { Cell::No };
    (@ unknown) => { Cell::Unknown };
    (@ $releases:literal) => { Cell::In($releases) };
}

pub(super) use table;
