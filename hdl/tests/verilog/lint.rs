//! No tool has anything to say.

use std::path::Path;

use orbitgate_hdl::Rtl;

use crate::{cores, run, save};

pub fn assert_clean(folder: &Path, rtl: &Rtl) {
    let file = save(folder, rtl);
    let script = format!(
        "read_verilog {file}; hierarchy -check -top {}; proc; check -assert; \
         select -assert-none t:$dlatch t:$adlatch t:$dlatchsr t:$sr",
        rtl.top()
    );
    let said = [
        run(
            folder,
            "verilator",
            &["--lint-only", "-Wall", "-Wno-DECLFILENAME", &file],
        ),
        run(folder, "iverilog", &["-g2005", "-Wall", "-tnull", &file]),
        run(folder, "yosys", &["-q", "-p", &script]),
    ];
    // Newer Verilators sign off with a report, each line of which starts with a dash.
    let said: Vec<_> = said
        .iter()
        .flat_map(|text| text.lines())
        .filter(|line| !line.starts_with("- "))
        .collect();
    assert!(said.is_empty(), "{file}: {said:#?}");
}

#[test]
fn every_core_passes_verilator_icarus_and_yosys_in_silence() {
    let folder = tempfile::tempdir().unwrap();
    for core in cores().cores() {
        assert_clean(folder.path(), &core.rtl());
    }
}

#[test]
fn all_the_cores_compile_together() {
    let folder = tempfile::tempdir().unwrap();
    let files: Vec<_> = cores()
        .cores()
        .iter()
        .map(|core| save(folder.path(), &core.rtl()))
        .collect();
    let mut arguments = vec!["-g2005", "-tnull"];
    arguments.extend(files.iter().map(String::as_str));
    assert_eq!(run(folder.path(), "iverilog", &arguments), "");
}
