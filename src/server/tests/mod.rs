//! The server, over an in-memory connection, on projects in temporary folders.

mod actions;
mod client;
mod diagnostics;
mod lookups;
mod protocol;
