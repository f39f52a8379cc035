//! What other tools, and readers, make of the generated Verilog.

mod description;
mod four_state;
mod library;
mod lint;
mod memory;
mod mistakes;
mod names;
mod strict;
mod text;

use std::path::Path;
use std::process::Command;

use orbitgate_hdl::{Design, Rtl};

/// Every circuit, with each of its options and at widths that take each of its shapes.
fn cores() -> Design {
    Design::examples()
}

fn rtl_of(name: &str, core: &str) -> Rtl {
    let design = Design::parse("design", format!("cores: {{{name}: {core}}}").as_bytes());
    design.unwrap().cores()[0].rtl()
}

/// Writes the file into `folder`, and returns its name.
fn save(folder: &Path, rtl: &Rtl) -> String {
    let name = format!("{}.v", rtl.top());
    std::fs::write(folder.join(&name), rtl.verilog()).unwrap();
    name
}

/// Everything that a tool prints. It must succeed.
fn run(folder: &Path, tool: &str, arguments: &[&str]) -> String {
    let output = Command::new(tool)
        .args(arguments)
        .current_dir(folder)
        .output();
    let output = output.unwrap_or_else(|cause| panic!("{tool}: {cause}; run ci/setup"));
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(
        output.status.success(),
        "{tool} {arguments:?} failed:\n{text}"
    );
    text
}
