//! What made a package, and the hash of each of its files.

use std::collections::BTreeMap;

use orbitgate_constraints::Clock;
use orbitgate_hdl::Core;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub const FILE: &str = "manifest.json";

#[derive(Serialize)]
struct Manifest<'a> {
    generator: &'static str,
    version: &'static str,
    core: &'a str,
    r#type: &'static str,
    design: String,
    clock_mhz: Clock,
    sha256: BTreeMap<&'a str, String>,
    /// The hash of this file with an empty string here. It shows an edit to the manifest itself.
    manifest_sha256: String,
}

/// The part that every version can read of any other's.
#[derive(Deserialize)]
struct Hashes {
    sha256: BTreeMap<String, String>,
    manifest_sha256: String,
}

pub fn text(core: &Core, clock: Clock, files: &[(String, String)]) -> String {
    let hashes = files.iter().map(|(name, text)| (&**name, hash(text)));
    let mut manifest = Manifest {
        generator: "orbitgate",
        version: env!("CARGO_PKG_VERSION"),
        core: core.name(),
        r#type: core.kind().core_type().name(),
        design: core.design_text(),
        clock_mhz: clock,
        sha256: hashes.collect(),
        manifest_sha256: String::new(),
    };
    let json = |manifest: &Manifest| {
        serde_json::to_string_pretty(manifest).expect("its keys are strings") + "\n"
    };
    manifest.manifest_sha256 = hash(&json(&manifest));
    json(&manifest)
}

/// The hash of each file that a manifest lists, and of the manifest as it was written.
pub fn hashes(text: &str) -> Option<BTreeMap<String, String>> {
    let mut listed: Hashes = serde_json::from_str(text).ok()?;
    let is_intact = hash(&text.replace(&listed.manifest_sha256, "")) == listed.manifest_sha256;
    let own = if is_intact { hash(text) } else { String::new() };
    // A name that leads out of the folder is none of ours.
    let is_plain = |name: &str| !name.starts_with('.') && !name.contains(['/', '\\', '\0']);
    listed
        .sha256
        .retain(|name, _| !name.is_empty() && is_plain(name));
    listed.sha256.insert(FILE.into(), own);
    Some(listed.sha256)
}

pub fn hash(text: &str) -> String {
    format!("{:x}", Sha256::digest(text))
}
