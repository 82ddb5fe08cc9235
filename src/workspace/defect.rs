//! What is wrong with a file as a file, noted while it is read.

use crate::span::Span;

/// Something in the file that the manager cannot read.
#[derive(Debug, Default)]
pub struct Defect {
    pub span: Span,
    pub damage: Damage,
    pub effect: Effect,
    pub field: Option<Box<str>>,
    pub dependency: Option<Box<str>>,
    pub message: String,
    pub label: String,
    pub help: String,
}

/// What a defect does to an install.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Effect {
    #[default]
    Fails,
    /// The manager may accept it, but rangelint cannot determine that.
    Unknown,
    /// Wrong, but the install succeeds.
    Tolerated,
}

/// How much of the file a defect kept us from reading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Damage {
    #[default]
    Nothing,
    Part,
    Everything,
}

/// A duplicate key.
#[derive(Debug)]
pub struct Duplicate {
    pub key: Box<str>,
    /// The map that holds it; `None` when the key names a map itself.
    pub section: Option<Box<str>>,
    pub lost: Span,
    pub kept: Span,
}

/// A key, or the file's own name, that is nearly one that the manager reads.
#[derive(Debug)]
pub struct Misspelling {
    pub written: Box<str>,
    /// The span of the key, or `None` if it is the file's name that is misspelled.
    pub key: Option<Span>,
    pub meant: &'static str,
}
