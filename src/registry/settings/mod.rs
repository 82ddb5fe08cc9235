//! Which registry has a name, and how it is reached.
//!
//! `stack` finds the files and variables, a reader for each format turns one into a `layer`, and
//! `route`, `network` and `age` each read their part from the layers. A repository may be
//! untrusted, so `layer` refuses its settings that could leak the user's credentials.

mod address;
mod age;
mod bun;
mod layer;
mod machine;
mod network;
mod npm;
mod npm_program;
mod pnpm;
mod route;
mod stack;
mod variables;
mod yarn;

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;

pub(super) use address::origin;
pub(super) use age::ReleaseAge;
pub(super) use machine::Machine;
pub(super) use network::Network;
pub(super) use route::Route;
pub use stack::SettingsRoot;

use self::layer::{SettingKey, SettingsLayer, value_of};
use crate::manager::Manager;

/// One project's registry settings.
pub(super) struct RegistrySettings<'m> {
    machine: &'m Machine,
    manager: Manager,
    /// The files and variables that were read, the strongest first.
    layers: Vec<SettingsLayer>,
    network: Arc<Network>,
    /// The route of each scope so far. The scope of an unscoped name is empty.
    routes: HashMap<String, Result<Arc<Route>, String>>,
    pub notes: BTreeSet<String>,
}

impl<'m> RegistrySettings<'m> {
    pub fn read(machine: &'m Machine, root: SettingsRoot, trusts_project: bool) -> Self {
        let mut layers = stack::read_layers(machine, root, trusts_project);
        let notes = layers.iter_mut().flat_map(|layer| std::mem::take(&mut layer.notes)).collect();
        let network = Arc::new(Network::new(machine, &layers));
        Self { machine, manager: root.manager, layers, network, routes: HashMap::default(), notes }
    }

    /// `None` for a package on JSR that no setting gives a registry.
    pub fn route(&mut self, name: &str) -> Result<Option<Arc<Route>>, String> {
        let scope = name.split_once('/').map_or("", |(scope, _)| scope);
        if scope == "@jsr" && value_of(&self.layers, &SettingKey::Registry(scope.into())).is_none()
        {
            return Ok(None);
        }
        if let Some(known) = self.routes.get(scope) {
            return known.clone().map(Some);
        }
        let route = self.work_out_route(scope);
        self.routes.insert(scope.into(), route.clone());
        route.map(Some)
    }

    pub fn release_age(&self) -> ReleaseAge {
        ReleaseAge::new(&self.layers, self.manager)
    }
}
