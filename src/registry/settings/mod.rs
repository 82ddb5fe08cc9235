//! Which registry has a name, and how it is reached.
//!
//! `machine` finds the files and variables, a reader for each format turns one into a `layer`, and
//! `route`, `network` and `age` each take their part from the layers. A repository's own layers
//! may be a stranger's, so `layer` keeps from them whatever could betray the user.

mod address;
mod age;
mod bun;
mod layer;
mod machine;
mod network;
mod npm;
mod pnpm;
mod route;
mod yaml;
mod yarn;

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;

pub(super) use address::origin;
pub(super) use age::ReleaseAge;
pub(super) use machine::Machine;
pub(super) use network::Network;
pub(super) use route::Route;

use self::layer::{Key, Layer};
use super::Asker;
use crate::manager::Manager;

/// One project's registry settings.
pub(super) struct Settings<'m> {
    machine: &'m Machine,
    manager: Manager,
    /// The files and variables that were read, the strongest first.
    layers: Vec<Layer>,
    network: Arc<Network>,
    /// The route of each scope so far. The scope of an unscoped name is empty.
    routes: HashMap<String, Result<Arc<Route>, String>>,
    pub notes: BTreeSet<String>,
}

impl<'m> Settings<'m> {
    pub fn read(machine: &'m Machine, asker: Asker, trusts_project: bool) -> Self {
        let mut layers = machine.layers(asker, trusts_project);
        layers.reverse();
        let notes = layers.iter_mut().flat_map(|layer| std::mem::take(&mut layer.notes)).collect();
        let network = Arc::new(Network::new(machine, &layers));
        Self { machine, manager: asker.manager, layers, network, routes: HashMap::default(), notes }
    }

    /// `None` for a package on JSR that no setting gives a registry.
    pub fn route(&mut self, name: &str) -> Result<Option<Arc<Route>>, String> {
        let scope = name.split_once('/').map_or("", |(scope, _)| scope);
        if scope == "@jsr" && strongest(&self.layers, &Key::Registry(scope.into())).is_none() {
            return Ok(None);
        }
        let route = self.routes.get(scope).cloned().unwrap_or_else(|| self.work_out_route(scope));
        self.routes.entry(scope.into()).or_insert(route).clone().map(Some)
    }

    pub fn release_age(&self) -> ReleaseAge {
        ReleaseAge::new(&self.layers, self.manager)
    }
}

/// The value that counts, and the layer that has it.
fn strongest<'l>(
    layers: impl IntoIterator<Item = &'l Layer>,
    key: &Key,
) -> Option<(&'l str, &'l Layer)> {
    layers.into_iter().find_map(|layer| Some((layer.get(key)?, layer)))
}
