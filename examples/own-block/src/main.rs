//! Verifies, packages and measures two cores of a user's own.

mod g3ruh;
mod homing;

use orbitgate_kit::{Checks, Result};

fn main() -> Result {
    for core in [g3ruh::modem()?, homing::homing()?] {
        println!("{}", core.verify(&Checks::default())?);
        println!("Wrote {}", core.generate("build")?.display());
        println!("{}", core.synth("ice40-hx8k")?);
    }
    Ok(())
}
