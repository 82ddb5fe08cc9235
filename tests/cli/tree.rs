//! Builds a project whose package-lock.json has a given tree.

use serde_json::{Value, json};

use crate::project::{HASH, NPM, Project};

/// `packages` maps a folder below node_modules to its entry. A version represents an entry with
/// nothing else, and every entry gets a hash.
pub fn locked(manifest: Value, packages: Value) -> Project {
    Project::empty().with_tree(manifest, packages)
}

/// `outer` needs `middle`, which needs `inner` with this entry.
pub fn chain(inner: Value) -> Value {
    json!({
        "outer": needs("1.0.0", json!({ "middle": "^1.0.0" })),
        "middle": needs("1.0.0", json!({ "inner": "^1.0.0" })),
        "inner": inner,
    })
}

pub fn needs(version: &str, dependencies: Value) -> Value {
    json!({ "version": version, "dependencies": dependencies })
}

impl Project {
    pub fn with_tree(self, mut manifest: Value, packages: Value) -> Self {
        let mut entries = json!({ "": manifest });
        for (folder, entry) in packages.as_object().unwrap() {
            let mut entry =
                if entry.is_string() { json!({ "version": entry }) } else { entry.clone() };
            entry.as_object_mut().unwrap().entry("integrity").or_insert(HASH.into());
            entries[format!("node_modules/{folder}")] = entry;
        }
        let fields = manifest.as_object_mut().unwrap();
        fields.entry("name").or_insert("app".into());
        fields.entry("packageManager").or_insert(NPM.into());
        let lockfile = json!({ "lockfileVersion": 3, "packages": entries });
        self.json("package.json", manifest).json("package-lock.json", lockfile)
    }
}
