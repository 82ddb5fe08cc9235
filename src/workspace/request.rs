//! A distinct pair of name and specifier. A workspace repeats a few thousand of them many times, so
//! each is parsed and looked up once.

use std::sync::Arc;

use super::{DocumentId, NameId};
use crate::specifier::{Form, Specifier, holds_template_tag};

#[derive(Debug)]
pub struct Request {
    pub name: Box<str>,
    pub name_id: NameId,
    /// Why npm refuses the name.
    pub name_fault: Option<&'static str>,
    pub specifier: Arc<Specifier>,
    /// Some override sets this name. For most names none does, which decides every use at once.
    pub is_overridden_somewhere: bool,
    /// The member that has the requested name.
    pub sibling: Option<DocumentId>,
    pub sibling_risks: SiblingRisks,
}

/// What some use of a request may be. False rules it out for every use.
#[derive(Clone, Copy, Debug, Default)]
pub struct SiblingRisks {
    pub unlinked_sibling: bool,
    pub private_sibling: bool,
    pub sibling_with_peers: bool,
}

impl Request {
    /// The package that gets installed. With an alias, that differs from `name`.
    pub fn target(&self) -> &str {
        self.specifier.package.as_deref().unwrap_or(&self.name)
    }

    pub fn has_placeholder_name(&self) -> bool {
        self.name_fault.is_some() && holds_template_tag(&self.name)
    }

    /// False only if no use can have a sibling. Where a path or a catalog leads depends on the user.
    pub fn may_lead_to_sibling(&self) -> bool {
        self.sibling.is_some() || !matches!(self.specifier.form, Form::Plain)
    }

    /// Whether it requests a member under the member's own name.
    pub fn names_sibling(&self) -> bool {
        self.sibling.is_some() && self.target() == &*self.name
    }
}
