//! Writes a package for each core of `design.yaml` into `OUT_DIR`.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs, process};

use orbitgate_hdl::Design;
use orbitgate_package::{Options, Overwrite, Package};

const DESIGN: &str = "design.yaml";

fn main() {
    println!("cargo::rerun-if-changed={DESIGN}");
    if let Err(error) = generate() {
        eprintln!("error: {error}");
        process::exit(1);
    }
}

fn generate() -> Result<(), Box<dyn Error>> {
    let design = Design::parse(DESIGN, &fs::read(DESIGN)?)?;
    let package = |core| Package::new(core, &Options::default());
    let packages: Result<Vec<_>, _> = design.cores().iter().map(package).collect();
    let output = PathBuf::from(env::var("OUT_DIR")?);
    Ok(orbitgate_package::write(
        &output,
        &packages?,
        Overwrite::Always,
    )?)
}
