//! `catalog` and `catalogs`, which look the same in every manager's file.

use super::reader::Reader;
use crate::manager::Feature;
use crate::syntax::{Member, Node};
use crate::workspace::Field;

impl Reader<'_> {
    pub(super) fn read_catalogs(&mut self, holder: &Node) {
        let default = self.field(holder, "catalog");
        self.read_catalogs_with(default, holder);
    }

    /// `default` is the default catalog, wherever that is defined.
    pub(super) fn read_catalogs_with(&mut self, default: Option<&Member>, holder: &Node) {
        if let Some(default) = default {
            self.read_section(default, Field::Catalog, Field::Catalog.name().into());
        }
        let Some(catalogs) = self.field(holder, "catalogs") else { return };
        self.read_named_catalogs(catalogs);
        if let Some((default, twin)) = default.zip(catalogs.node.member("default")) {
            self.note_two_defaults(default, twin);
        }
    }

    pub(super) fn read_named_catalogs(&mut self, catalogs: &Member) {
        if !catalogs.node.is_map() {
            let help = "give each catalog a name, and put its entries under that name";
            return self.wrong_type(&catalogs.key, &catalogs.node, "an object", help);
        }
        for catalog in self.distinct(&catalogs.node, "catalogs") {
            if catalog.node.as_text().is_some() {
                let help = "`catalogs` is for named catalogs: for the default one, write `catalog`";
                self.wrong_type(
                    &format!("catalogs.{}", catalog.key),
                    &catalog.node,
                    "an object",
                    help,
                );
            } else if !catalog.node.is_null() {
                self.read_section(
                    catalog,
                    Field::Catalog,
                    format!("catalogs.{}", catalog.key).into(),
                );
            }
        }
    }

    /// pnpm refuses `catalog` beside `catalogs.default`; Bun only a name that is in both.
    fn note_two_defaults(&mut self, default: &Member, twin: &Member) {
        if self.manager.lacks(Feature::TwoDefaultCatalogs) {
            self.winner(default, twin, None);
        } else if self.manager.has(Feature::TwoDefaultCatalogs)
            && self.manager.has_by_default(Feature::DefaultCatalogByName)
        {
            for first in default.node.members() {
                if let Some(second) = twin.node.member(&first.key) {
                    self.winner(first, second, Some(Field::Catalog.name()));
                }
            }
        }
    }
}
